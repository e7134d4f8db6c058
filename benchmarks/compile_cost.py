"""Times the compiler on the quickstart, and on the same loop written with Eigen alone."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def compile_once(source: Path) -> tuple[float, float]:
    """Seconds, and peak gigabytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ.get("CXX", "g++"), "-std=c++20", "-O2", f"-I{ROOT / 'include'}"]
        start = time.perf_counter()
        process = subprocess.Popen([*command, "-I/usr/include/eigen3", "-c", source, "-o", f"{folder}/out.o"])
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"{source} does not compile")
        return time.perf_counter() - start, usage.ru_maxrss / 2**20


def main() -> None:
    sources = [ROOT / "benchmarks" / "support" / "eigen_quickstart.cpp", ROOT / "examples" / "quickstart.cpp"]
    rounds = [[compile_once(source) for source in sources] for _ in range(2)]
    best = [min(runs) for runs in zip(*rounds)]
    for source, (seconds, gigabytes) in zip(sources, best):
        print(f"{source.name:22} {seconds:5.1f} s  {gigabytes:4.2f} GB  {seconds / best[0][0]:4.2f} times")


if __name__ == "__main__":
    main()
