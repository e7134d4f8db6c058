"""Runs folders of cone programs through minty and each installed peer.

A problem counts as solved if the status is the right one, in time, and the objective of the point is within
1% of the one in cone_optima.tsv, beside the folder. Where that is unknown, any status counts. minty's status
must also pass the checker. With "stopping=norms" minty is judged as the peers are.
"""

import argparse
import csv
import math
import os
from pathlib import Path

from peers.cone_checker import ConeProgram
from peers.runs import Row, Suite, installed, report_suite, run_solver

EXAMPLE = "solve_cone"
PEERS = {
    "socp": ["scs", "ecos"], "exp_power": ["scs", "ecos"], "mixed_cones": ["scs"], "sdplib": ["scs", "csdp"],
}
# An optimum below the first stands for zero, and allows the second as its error.
ZERO, ERROR_AT_ZERO = 1e-8, 1e-3


def optima_of(folder: Path) -> dict[str, str]:
    """A number, "infeasible", "unbounded", or "nan" where it is unknown."""
    path = folder.parent / "cone_optima.tsv"
    if not path.exists():
        return {}
    with path.open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        return {row["name"]: row["objective"] for row in rows if row["set"] == folder.name}


def agrees(row: Row, optimum: str) -> bool:
    if optimum in ("infeasible", "unbounded"):
        return bool(row["status"] == optimum)
    if math.isnan(best := float(optimum)):
        return True
    allowed = ERROR_AT_ZERO if abs(best) < ZERO else abs(best) / 100
    return bool(row["status"] == "converged" and abs(row["objective"] - best) <= allowed)


def run(build: Path, suite: Suite, file: Path, program: ConeProgram, solver: str, optimum: str) -> Row:
    row, numbers = run_solver(build, EXAMPLE, suite, file, solver)
    row["objective"] = math.nan
    if row["status"] not in ("converged", "infeasible", "unbounded"):
        return row | {"verdict": "unsolved"}
    name, *extras = solver.split(":")
    if row["status"] == "converged":
        values = numbers[:, 0] if name == "minty" else numbers
        row["objective"] = program.objective(values[: program.columns])
    if name == "minty" and "stopping=norms" not in extras:
        faults = program.faults(row["status"], numbers, suite.tolerance)
        row["faults"] = " ".join(f"{measure}={value:.1e}" for measure, value in faults.items())
    if row.get("faults") or not agrees(row, optimum):
        return row | {"verdict": "wrong"}
    return row | {"verdict": "solved" if row["seconds"] <= suite.limit else "unsolved"}


def run_suite(build: Path, suite: Suite, problems: list[str] | None) -> None:
    optima = optima_of(suite.folder)
    rows = []
    for file in sorted(suite.folder.iterdir()):
        problem = file.name.removesuffix(".gz").rsplit(".", 1)[0]
        if problems and problem not in problems:
            continue
        program = ConeProgram(build / "benchmarks/peers/export_model", file)
        for solver in installed(build, EXAMPLE, suite.solvers):
            row = run(build, suite, file, program, solver, optima.get(problem, "nan"))
            rows.append(row | {"problem": problem, "solver": solver})
            print(f"{problem:28} {solver:8} {row['verdict']:9}{row['status']:16}{row['seconds']:8.4f} s",
                  f"{row['objective']:14.7g} {row.get('faults', '')}", flush=True)
    if rows:
        report_suite(build, suite, rows, ["objective", "faults"])
        print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folders", type=Path, nargs="*", help="left out: the sets in MINTY_DATA_DIR")
    parser.add_argument("--tolerance", type=float, default=1e-4)
    parser.add_argument("--time-limit", type=float, default=3)
    parser.add_argument("--solvers", nargs="+", help="of minty[:FLAG...], scs, ecos and csdp; left out: all")
    parser.add_argument("--problems", nargs="+", help="their names; left out: all")
    given = parser.parse_args()
    data = os.environ.get("MINTY_DATA_DIR")
    folders = given.folders or [Path(data, name) for name in PEERS if data]
    if not folders:
        print("skipped: give a folder, or set MINTY_DATA_DIR")
    for folder in folders:
        peers = PEERS.get(folder.name, ["scs", "ecos", "csdp"])
        chosen = [s for s in given.solvers or ["minty", *peers] if s.split(":")[0] in ("minty", *peers)]
        run_suite(given.build, Suite(folder, given.tolerance, given.time_limit, chosen), given.problems)


if __name__ == "__main__":
    main()
