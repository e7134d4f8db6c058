"""Compares one rank with two: the time of shared PDHG on a lasso with 2e7 nonzeros and on the huge LPs,
and the memory of a rank of fit_mpi, reading included, on generated files with 1e7 values."""

import gzip
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

# Runs the program in its arguments, and writes the peak of its memory in kB to a file of its own.
METER = """
import os, resource, subprocess, sys
subprocess.run(sys.argv[2:], close_fds=False)
with open(os.path.join(sys.argv[1], str(os.getpid())), "w") as file:
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=file)
"""


def run(ranks: int, *command: object) -> dict[str, float]:
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
               "OMPI_MCA_hwloc_base_use_hwthreads_as_cpus": "1"}
    words = ["mpiexec", "-n", str(ranks), *map(str, command)]
    report: dict[str, float] = json.loads(subprocess.check_output(words, env=os.environ | allowed))
    return report


def sparse_lines() -> Iterator[str]:
    for _ in range(500_000):
        entries = (f"{j}:{random.random():.4f}" for j in sorted(random.sample(range(1, 10_001), 20)))
        yield f"{random.random():.4f} {' '.join(entries)}\n"


def dense_lines() -> Iterator[str]:
    for _ in range(100_000):
        yield ",".join(f"{random.random() - 0.5:.4f}" for _ in range(101)) + "\n"


def fit(program: Path, file: Path, ranks: int) -> tuple[float, float]:
    """The objective, and the megabytes of the rank that needs most."""
    with tempfile.TemporaryDirectory() as peaks:
        flags = "--loss", "squared", "--lambda", 30, "--tolerance", 1e-4, "--json"
        report = run(ranks, sys.executable, "-c", METER, peaks, program, file, *flags)
        if str(report["status"]) != "converged":
            raise SystemExit(f"the fit to {file.name} did not converge")
        return report["objective"], max(int(peak.read_text()) for peak in Path(peaks).iterdir()) * 1024 / 1e6


def compare_memory(program: Path) -> None:
    random.seed(1)
    for name, lines in ("sparse.libsvm", sparse_lines), ("dense.csv", dense_lines):
        with tempfile.TemporaryDirectory() as folder:
            plain, packed = Path(folder, name), Path(folder, name + ".gz")
            plain.write_text("".join(lines()))
            packed.write_bytes(gzip.compress(plain.read_bytes(), 1))
            for file in plain, packed:
                (objective, one), (shared_objective, two) = fit(program, file, 1), fit(program, file, 2)
                if not math.isclose(objective, shared_objective, rel_tol=1e-4):
                    raise SystemExit("one rank and two reach different objectives")
                print(f"fit_mpi on {file.name}, of {file.stat().st_size / 1e6:.0f} MB:",
                      f"{one:.0f} MB on one rank, and {two:.0f} MB, or {two / one:.0%}, on each of two")


def compare_time(program: Path) -> None:
    rounds = [(run(1, program), run(2, program)) for _ in range(3)]
    one, two = ({key: statistics.median(r[key] for r in runs) for key in runs[0]} for runs in zip(*rounds))
    if not math.isclose(one["residual"], two["residual"], rel_tol=1e-8):
        raise SystemExit("one rank and two reach different iterates")
    for ranks, report in enumerate((one, two), 1):
        print(f"{ranks} ranks: {1e3 * report['iteration']:6.1f} ms an iteration, of which",
              f"{1e6 * report['exchange']:.0f} µs to exchange; {report['megabytes']:.0f} MB a rank;",
              f"a plain read runs at {report['bandwidth'] / 1e9:.1f} GB/s")
    print(f"two ranks are {one['iteration'] / two['iteration']:.2f} times as fast,",
          f"with {two['megabytes'] / one['megabytes']:.0%} of the memory each")


def compare_programs(program: Path) -> None:
    if not os.environ.get("MINTY_DATA_DIR"):
        print("mpi::LinearProgram is skipped, as MINTY_DATA_DIR is not set")
        return
    for file in sorted(Path(os.environ["MINTY_DATA_DIR"], "huge_lp").iterdir()):
        one, two = run(1, program, file), run(2, program, file)
        for ranks, report in enumerate((one, two), 1):
            print(f"{file.name} on {ranks} ranks: {report['status']} in {report['seconds']:.2f} s and",
                  f"{report['iterations']} iterations, with the objective {report['objective']:.9g}")
        print(f"two ranks are {one['seconds'] / two['seconds']:.2f} times as fast")


def main() -> None:
    compare_time(Path(sys.argv[1], "benchmarks/mpi/shared_lasso"))
    compare_programs(Path(sys.argv[1], "benchmarks/mpi/shared_program"))
    compare_memory(Path(sys.argv[1], "examples/fit_mpi"))


if __name__ == "__main__":
    main()
