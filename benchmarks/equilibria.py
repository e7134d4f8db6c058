"""Runs complementarity problems through minty, PETSc and Siconos, and QPs with their P passed as F.

A problem counts as solved if the solver says so in time, and the natural residual of its point is within the
tolerance: ten times that for a peer, which stops by a test of its own. The peers get equilibrated data, and
that takes none of their time.
"""

import argparse
import glob
import json
import os
import statistics
import subprocess
from pathlib import Path

import numpy as np
from peers.complementarity import Complementarity, obstacle_in_a_flow
from peers.runs import Row, Suite, installed, print_summary, report_suite, run_solver

MINTY = "inequality"
PETSC = [f"petsc:{kind},{lu}" for kind in ("vinewtonrsls", "vinewtonssls") for lu in ("umfpack", "petsc")]
SICONOS = [f"siconos:{method}" for method in ("lemke", "newton-min", "newton-fb", "pgs")]


def run(build: Path, suite: Suite, problem: Complementarity, solver: str) -> Row:
    given, factors = (problem, np.ones(len(problem.q))) if solver == MINTY else problem.equilibrated()
    file = build / "programs" / f"problem_{os.getpid()}"
    file.parent.mkdir(exist_ok=True)
    given.write_raw(file)
    report, x = run_solver(build, "", suite, file, solver)
    file.unlink()
    if report["status"] != "converged":
        return report | {"solver": solver, "verdict": "unsolved"}
    error = problem.error(factors * x)
    passed = error <= suite.tolerance * (1 if solver == MINTY else 10)
    verdict = "wrong" if not passed else "solved" if report["seconds"] <= suite.limit else "unsolved"
    return report | {"solver": solver, "verdict": verdict, "error": error}


def seconds_of(row: Row) -> float:
    return float(row["seconds"]) if row["verdict"] == "solved" else np.inf


def compare_with_peers(build: Path, suite: Suite) -> None:
    rows: list[Row] = []
    for file in sorted(suite.folder.iterdir()):
        name, problem, own = file.name.split(".")[0], Complementarity.read(file), []
        for solver in suite.solvers:
            runs = [run(build, suite, problem, solver)]
            while len(runs) < 5 and seconds_of(runs[0]) < 0.5:
                runs.append(run(build, suite, problem, solver))
            own.append(min(runs, key=seconds_of) | {"problem": name})
        best = min(own[1:] or own, key=seconds_of)
        times = f"minty {seconds_of(own[0]):7.4f} s   best peer {seconds_of(best):7.4f} s"
        print(f"{name:24}{times}  {best['solver'] if best['verdict'] == 'solved' else ''}", flush=True)
        rows += own
    report_suite(build, suite, rows, ["error"])
    problems = dict.fromkeys(row["problem"] for row in rows)
    for peer in "petsc", "siconos":
        runs = [row | {"solver": peer} for row in rows if row["solver"].startswith(peer)]
        if runs:
            fastest = [min((row for row in runs if row["problem"] == p), key=seconds_of) for p in problems]
            print_summary("its best method on each problem", suite.limit, fastest)


def compare_with_quadratic_programs(build: Path, folder: Path) -> None:
    program = build / "benchmarks/peers/hessian_as_operator"
    runs = {f.name: json.loads(subprocess.check_output([program, f])) for f in sorted(folder.iterdir())}
    same = [name for name, r in runs.items() if r["solved"] and r["difference"] <= 1e-5]
    ratios = {name: runs[name]["ratio"] for name in same}
    print(f"\n{folder.name}, with P as F: {len(same)} of {len(runs)} have the same optimum")
    print("  the others:", *(name for name in runs if name not in same))
    print(f"  time over the QP's: {statistics.geometric_mean(ratios.values()):.2f} in the geometric mean")
    print("  above 2:", *(f"{name} {ratio:.1f}" for name, ratio in ratios.items() if ratio > 2))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("parts", nargs="*", default=["peers", "programs", "grid"])
    given = parser.parse_args()
    data = os.environ.get("MINTY_DATA_DIR")
    if data and "peers" in given.parts:
        has_petsc = bool(glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages/petsc4py"))
        solvers = installed(given.build, "", [MINTY, *(PETSC if has_petsc else []), *SICONOS])
        compare_with_peers(given.build, Suite(Path(data, "equilibria"), 1e-8, 5, solvers))
    if data and "programs" in given.parts:
        compare_with_quadratic_programs(given.build, Path(data, "maros_meszaros"))
    if not data:
        print("the sets of problems are skipped: set MINTY_DATA_DIR")
    if "grid" in given.parts:
        row = run(given.build, Suite(Path(), 1e-8, 120, []), obstacle_in_a_flow(500), MINTY)
        print(f"\n250,000 unknowns on a grid: {row['verdict']} in {row['seconds']:.1f} s", end="")
        print(f" and {row.get('megabytes')} MB")


if __name__ == "__main__":
    main()
