"""Times deblur and a plain PDHG in NumPy and SciPy, on one thread, to a relative objective error of 1e-3.

Both solve the same model of a blurred photograph of 512 by 512 pixels, with an exact prox by real FFTs. NumPy
takes the textbook steps τ = σ = 0.99/√8, and starts from the blurred picture. Each runs the fewest iterations
that reach the error. Usage: deblur_vs_numpy.py BUILD_FOLDER
"""

import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from denoise_vs_skimage import fewest_iterations
from numpy.typing import NDArray
from scipy import fft, ndimage
from skimage.data import camera
from skimage.io import imsave

SIGMA = 2
NOISE = 0.005
WEIGHT = 0.001
ERROR = 1e-3
TEXTBOOK_STEP = 0.99 / 8**0.5
# Of the margin that deblur adds to this picture, in all along each axis.
MARGIN = 28
Image = NDArray[np.float64]


def blur(image: Image) -> Image:
    blurred: Image = ndimage.gaussian_filter(image, SIGMA, mode="wrap")
    return blurred


def with_margin(picture: Image) -> Image:
    """As in examples/support/pictures/blur.cpp."""
    framed = picture
    for _ in range(2):
        fade = np.linspace(framed[-1], framed[0], MARGIN + 2)[1:-1]
        framed = np.roll(np.vstack([framed, fade]), MARGIN // 2, axis=0).T
    return np.ascontiguousarray(framed)


def gradient(image: Image) -> Image:
    field = np.zeros((2, *image.shape))
    field[0, :-1] = image[1:] - image[:-1]
    field[1, :, :-1] = image[:, 1:] - image[:, :-1]
    return field


def gradient_adjoint(field: Image) -> Image:
    image: Image = -field[0] - field[1]
    image[1:] += field[0, :-1]
    image[:, 1:] += field[1, :, :-1]
    return image


def objective(image: Image, blurred: Image) -> float:
    return float(np.sum((blur(image) - blurred) ** 2) / 2 + WEIGHT * np.sum(np.hypot(*gradient(image))))


def plain_pdhg(blurred: Image, step: float = TEXTBOOK_STEP) -> Iterator[Image]:
    dual_step = TEXTBOOK_STEP**2 / step
    point = np.zeros_like(blurred)
    point[0, 0] = 1
    gains = fft.rfft2(blur(point))
    shift, scale = step * np.conj(gains) * fft.rfft2(blurred), 1 / (1 + step * np.abs(gains) ** 2)
    image, field = blurred, np.zeros((2, *blurred.shape))
    while True:
        previous = image
        image = fft.irfft2((fft.rfft2(image - step * gradient_adjoint(field)) + shift) * scale, image.shape)
        field += dual_step * gradient(2 * image - previous)
        field /= np.maximum(1, np.sqrt(field[0] ** 2 + field[1] ** 2) / WEIGHT)
        yield image


def run_numpy(blurred: Image, target: float) -> dict[str, float]:
    """The objective is looked at after every tenth iteration, off the clock."""
    images = plain_pdhg(blurred)
    report = {"seconds": 0.0, "iterations": 0, "objective": np.inf}
    while report["objective"] > target:
        start = time.perf_counter()
        image = next(itertools.islice(images, 9, None))
        report["seconds"] += time.perf_counter() - start
        report["iterations"] += 10
        report["objective"] = objective(image, blurred)
    return report


def run_minty(build: Path, picture: Path, *flags: str) -> dict[str, float]:
    """The seconds are those of the whole program, with its files."""
    command = [str(build / "examples" / "deblur"), str(picture), str(picture.with_name("out.png")), "--json"]
    model = ["--sigma", str(SIGMA), "--weight", str(WEIGHT)]
    start = time.perf_counter()
    run = subprocess.run([*command, *model, *flags], capture_output=True, check=False)
    report: dict[str, float] = json.loads(run.stdout)
    return report | {"seconds": time.perf_counter() - start}


def compare(build: Path, picture: Path) -> None:
    noisy = np.random.default_rng(0).normal(ndimage.gaussian_filter(camera() / 255, SIGMA), NOISE)
    samples = np.round(255 * noisy.clip(0, 1)).astype(np.uint8)
    imsave(picture, samples)
    blurred = with_margin(samples / 255)

    def minty(count: int) -> dict[str, float]:
        return run_minty(build, picture, "--tolerance", "0", "--max-iterations", str(count))

    # With a step that is tuned for this picture, NumPy too reaches the least objective.
    least = minty(1000)["objective"]
    theirs = objective(next(itertools.islice(plain_pdhg(blurred, step=10), 600, None)), blurred)
    if abs(theirs / least - 1) > ERROR / 10:
        sys.exit(f"the models differ: their least objectives are {least} and {theirs}")

    target = least * (1 + ERROR)
    ours = fewest_iterations(lambda count: minty(count)["objective"] <= target)
    rounds = [(run_numpy(blurred, target), minty(ours), run_minty(build, picture)) for _ in range(3)]
    seconds = [statistics.median(run["seconds"] for run in runs) for runs in zip(*rounds)]
    names = ["NumPy and SciPy", "deblur", "deblur, stopping by itself"]
    for name, run, taken in zip(names, rounds[0], seconds):
        error = run["objective"] / least - 1
        print(f"{name:27} {run['iterations']:5} iterations  error {error:.1e} {taken:7.3f} s  "
              f"{seconds[0] / taken:6.1f} times as fast")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(sys.argv[1]), Path(folder) / "blurred.png")


if __name__ == "__main__":
    main()
