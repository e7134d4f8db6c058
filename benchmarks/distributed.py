"""Times shared PDHG on one rank and on two, in turn, on a lasso with 2e7 nonzeros."""

import json
import math
import os
import statistics
import subprocess
import sys
from pathlib import Path


def run(program: Path, ranks: int) -> dict[str, float]:
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
               "OMPI_MCA_hwloc_base_use_hwthreads_as_cpus": "1"}
    command = ["mpiexec", "-n", str(ranks), str(program)]
    report: dict[str, float] = json.loads(subprocess.check_output(command, env=os.environ | allowed))
    return report


def main() -> None:
    program = Path(sys.argv[1], "benchmarks/mpi/shared_lasso")
    rounds = [(run(program, 1), run(program, 2)) for _ in range(3)]
    one, two = ({key: statistics.median(r[key] for r in runs) for key in runs[0]} for runs in zip(*rounds))
    if not math.isclose(one["residual"], two["residual"], rel_tol=1e-8):
        raise SystemExit("one rank and two reach different iterates")
    for ranks, report in enumerate((one, two), 1):
        print(f"{ranks} ranks: {1e3 * report['iteration']:6.1f} ms an iteration, of which",
              f"{1e6 * report['exchange']:.0f} µs to exchange; {report['megabytes']:.0f} MB a rank;",
              f"a plain read runs at {report['bandwidth'] / 1e9:.1f} GB/s")
    print(f"two ranks are {one['iteration'] / two['iteration']:.2f} times as fast,",
          f"with {two['megabytes'] / one['megabytes']:.0%} of the memory each")


if __name__ == "__main__":
    main()
