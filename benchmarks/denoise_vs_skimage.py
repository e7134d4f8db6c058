"""Times minty and scikit-image, on one thread, to a relative objective error of 1e-4 on a noisy photograph.

Each runs the fewest iterations that reach that error. Usage: denoise_vs_skimage.py BUILD_FOLDER
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from skimage.io import imread
from skimage.restoration import denoise_tv_chambolle

WEIGHT = 0.1
ERROR = 1e-4
Image = NDArray[np.float64]


def objective(denoised: Image, noisy: Image) -> float:
    down = np.diff(denoised, axis=0, append=denoised[-1:])
    across = np.diff(denoised, axis=1, append=denoised[:, -1:])
    return float(np.sum((denoised - noisy) ** 2) / 2 + WEIGHT * np.sum(np.hypot(down, across)))


def fewest_iterations(suffice: Callable[[int], bool]) -> int:
    """To within 2%, by doubling and then bisection."""
    enough = 64
    while not suffice(enough):
        enough *= 2
    too_few = enough // 2 if enough > 64 else 0
    while enough - too_few > max(1, enough // 50):
        middle = (enough + too_few) // 2
        too_few, enough = (too_few, middle) if suffice(middle) else (middle, enough)
    return enough


def run_minty(build: Path, picture: Path, *flags: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(build / "examples" / "denoise"), str(picture), str(Path(folder) / "out.png"), "--json"]
        run = subprocess.run([*command, "--weight", str(WEIGHT), *flags], capture_output=True, check=False)
    report: dict[str, float] = json.loads(run.stdout)
    return report


def main() -> None:
    picture = Path(os.environ.get("MINTY_DATA_DIR", "")) / "images" / "camera_noisy.png"
    if not picture.exists():
        print("skipped: MINTY_DATA_DIR does not hold images/camera_noisy.png")
        return
    build = Path(sys.argv[1])
    noisy: Image = imread(picture) / 255
    target = run_minty(build, picture, "--tolerance", "1e-7")["objective"] * (1 + ERROR)

    def minty(count: int) -> dict[str, float]:
        return run_minty(build, picture, "--tolerance", "0", "--max-iterations", str(count))

    def skimage(count: int) -> dict[str, float]:
        start = time.perf_counter()
        denoised = denoise_tv_chambolle(noisy, weight=WEIGHT, eps=0, max_num_iter=count)
        return {"seconds": time.perf_counter() - start, "objective": objective(denoised, noisy)}

    ours = fewest_iterations(lambda count: minty(count)["objective"] <= target)
    theirs = fewest_iterations(lambda count: skimage(count)["objective"] <= target)
    rounds = [
        (skimage(theirs), minty(ours), run_minty(build, picture, "--tolerance", str(ERROR))) for _ in range(3)
    ]
    seconds = [statistics.median(run["seconds"] for run in runs) for runs in zip(*rounds)]
    names = ["scikit-image", "minty", "minty, stopping on its gap"]
    for name, count, taken in zip(names, [theirs, ours, rounds[0][2]["iterations"]], seconds):
        print(f"{name:27} {count:5} iterations {taken:7.3f} s  {seconds[0] / taken:6.1f} times as fast")


if __name__ == "__main__":
    main()
