"""Runs folders of linear and quadratic programs through minty and each installed peer, and draws profiles.

A problem counts as solved if the solver says so in time, and the checker passes its point: minty's at the
tolerance, and a peer's at ten times that, since each stops by a test of its own. The checker's
test is that by norms, and for minty without "stopping=norms" the entrywise one as well.
"""

import argparse
import os
from pathlib import Path

import numpy as np
from peers.checker import Program
from peers.runs import Row, Suite, installed, report_suite, run_solver

EXAMPLE = "solve_mps"


def standard_suites(data: Path) -> list[Suite]:
    own = ["minty", "minty:first-order-only"]
    highs = ["highs:simplex", "highs:ipm"]
    by_norms = "minty:stopping=norms"
    return [
        Suite(data / "netlib", 1e-8, 5, [*own, *highs, "piqp"]),
        Suite(data / "meszaros_lp", 1e-6, 10, [*own, *highs]),
        Suite(data / "maros_meszaros", 1e-6, 5, [*own, "piqp", "osqp", "scs"]),
        Suite(data / "infeasible", 1e-8, 3, [*own, "highs:simplex"]),
        Suite(data / "large_lp", 1e-4, 30, ["minty", "minty:threads=2", by_norms, "highs:pdlp", *highs]),
        Suite(data / "huge_lp", 1e-4, 60, [by_norms, by_norms + ":threads=2", "highs:pdlp", *highs]),
    ]


def run(build: Path, suite: Suite, file: Path, program: Program, solver: str) -> Row:
    name, *extras = solver.split(":")
    report, numbers = run_solver(build, EXAMPLE, suite, file, solver)
    if report["status"] == "failed":
        return report | {"verdict": "unsolved"}

    n = program.columns
    passed = report["status"] == "infeasible"
    if name == "minty":
        point = [numbers[:n, 0], numbers[n:, 1], numbers[:n, 1]]
        passed = passed and program.excluded_radius(numbers[n:, 2]) > 1e6
    else:
        point = np.split(numbers, [n, n + program.rows])
    row = {key: report.get(key, "") for key in ("status", "seconds", "iterations", "megabytes")}
    if report["status"] == "converged":
        error, entrywise = program.error(*point), program.entrywise_error(*point)
        row |= {"objective": program.objective(point[0]), "error": error, "entrywise_error": entrywise}
        if name == "minty" and "stopping=norms" not in extras:
            error = max(error, entrywise)
        passed = error <= suite.tolerance * (1.001 if name == "minty" else 10)
    expected = "infeasible" if suite.folder.name == "infeasible" else "converged"
    decided = report["status"] in ("converged", "infeasible", "unbounded")
    right = passed and report["status"] == expected
    solved = right and report["seconds"] <= suite.limit
    return row | {"verdict": "solved" if solved else "wrong" if decided and not right else "unsolved"}


def run_suite(build: Path, suite: Suite) -> None:
    solvers = installed(build, EXAMPLE, suite.solvers)
    rows = []
    for file in sorted(suite.folder.iterdir()):
        program = Program(build / "benchmarks/peers/export_model", file)
        for solver in solvers:
            labels = {"problem": file.name.split(".")[0], "solver": solver}
            rows.append(run(build, suite, file, program, solver) | labels)
    report_suite(build, suite, rows, ["objective", "error", "entrywise_error"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folder", type=Path, nargs="?", help="left out: the sets in MINTY_DATA_DIR")
    parser.add_argument("--tolerance", type=float, default=1e-6)
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--solvers", nargs="+", default=["minty", "highs:pdlp", "osqp", "scs"])
    given = parser.parse_args()
    if given.folder:
        run_suite(given.build, Suite(given.folder, given.tolerance, given.time_limit, given.solvers))
    elif os.environ.get("MINTY_DATA_DIR"):
        for suite in standard_suites(Path(os.environ["MINTY_DATA_DIR"])):
            run_suite(given.build, suite)
    else:
        print("skipped: give a folder, or set MINTY_DATA_DIR")


if __name__ == "__main__":
    main()
