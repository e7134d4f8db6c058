"""Runs folders of linear and quadratic programs through minty and each installed peer, and draws profiles.

A problem counts as solved if the solver says so in time, and the checker passes its point: minty's at the
tolerance, and a peer's at ten times that, since each stops by a test of its own. The checker's
test is that by norms, and for minty without "stopping=norms" the entrywise one as well.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from peers.checker import Program

SHIFT = 0.01


@dataclass
class Suite:
    folder: Path
    tolerance: float
    limit: float
    solvers: list[str]

    @property
    def name(self) -> str:
        return f"{self.folder.name}_{self.tolerance:.0e}"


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


def program_of(build: Path, solver: str) -> Path:
    name = solver.split(":")[0]
    return build / "examples/solve_mps" if name == "minty" else build / f"benchmarks/peers/run_{name}"


def run(build: Path, suite: Suite, file: Path, program: Program, solver: str) -> dict[str, str | float]:
    """A solver is a name, then after colons a peer's method, or flags of solve_mps."""
    name, *extras = solver.split(":")
    out = build / "programs" / f"point_{os.getpid()}"
    arguments = [str(suite.tolerance), str(suite.limit), str(out), *extras]
    if name == "minty":
        flags = [f"tolerance={suite.tolerance}", f"time-limit={suite.limit}", f"solution={out}", "json"]
        arguments = [f"--{flag}" for flag in flags + extras]
    try:
        command = ["time", "--format=%M", "timeout", "--signal=KILL", str(suite.limit + 5)]
        command += [str(program_of(build, solver)), str(file), *arguments]
        output = subprocess.run(command, capture_output=True)
        report = json.loads(output.stdout.splitlines()[-1])
        report["megabytes"] = round(int(output.stderr.splitlines()[-1]) * 1024 / 1e6)
    except (IndexError, ValueError):
        return {"status": "failed", "seconds": suite.limit, "verdict": "unsolved"}

    n = program.columns
    passed = report["status"] == "infeasible"
    if name == "minty":
        with out.open(errors="replace") as table:
            cells = np.array([row[2:] for row in list(csv.reader(table))[1:]], dtype=float)
        point = [cells[:n, 0], cells[n:, 1], cells[:n, 1]]
        passed = passed and program.excluded_radius(cells[n:, 2]) > 1e6
    else:
        point = np.split(np.fromfile(out), [n, n + program.rows])
    out.unlink()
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


def draw_profile(times: dict[str, list[float]], suite: Suite, path: Path) -> None:
    """The share of problems that each solver solves within a factor of the fastest."""
    fastest = np.min(list(times.values()), axis=0)
    script = [
        "set terminal svg size 640,480 font 'DejaVu Sans,12' noenhanced background 'white'",
        f"set output '{path}'; set title '{suite.folder.name}, tolerance {suite.tolerance:g}'",
        "set logscale x; set xrange [1:1000]; set yrange [0:1.02]; set key below; set grid",
        "set xlabel 'time over that of the fastest'; set ylabel 'share solved'",
        "plot " + ", ".join(f"'-' with steps lw 2 title '{solver}'" for solver in times),
    ]
    for seconds in times.values():
        ratios = sorted(taken / best for taken, best in zip(seconds, fastest) if taken < suite.limit)
        points = [(1, 0), *zip(ratios, range(1, len(ratios) + 1)), (1e9, len(ratios))]
        script += [f"{ratio:.3g} {count / len(seconds):.3f}" for ratio, count in points] + ["e"]
    subprocess.run(["gnuplot"], input="\n".join(script), text=True, check=True)


def run_suite(build: Path, suite: Suite) -> None:
    solvers = [solver for solver in suite.solvers if program_of(build, solver).exists()]
    rows = []
    for file in sorted(suite.folder.iterdir()):
        program = Program(build / "benchmarks/peers/export_model", file)
        for solver in solvers:
            labels = {"problem": file.name.split(".")[0], "solver": solver}
            rows.append(run(build, suite, file, program, solver) | labels)
    with (build / "programs" / f"{suite.name}.csv").open("w") as table:
        columns = ["problem", "solver", "verdict", "status", "seconds", "iterations", "objective"]
        columns += ["error", "entrywise_error", "megabytes"]
        writer = csv.DictWriter(table, columns)
        writer.writeheader()
        writer.writerows(rows)

    times: dict[str, list[float]] = {}
    print(f"\n{suite.name:40} solved  wrong  mean seconds")
    for solver in solvers:
        own = [row for row in rows if row["solver"] == solver]
        verdicts = [row["verdict"] for row in own]
        times[solver] = [float(row["seconds"]) if row["verdict"] == "solved" else suite.limit for row in own]
        mean = statistics.geometric_mean(seconds + SHIFT for seconds in times[solver]) - SHIFT
        counts = f"{verdicts.count('solved'):3}/{len(own):<3} {verdicts.count('wrong'):5}"
        print(f"{solver:40}{counts} {mean:13.4f}", flush=True)
    draw_profile(times, suite, build / "programs" / f"{suite.name}.svg")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folder", type=Path, nargs="?", help="left out: the sets in MINTY_DATA_DIR")
    parser.add_argument("--tolerance", type=float, default=1e-6)
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--solvers", nargs="+", default=["minty", "highs:pdlp", "osqp", "scs"])
    given = parser.parse_args()
    (given.build / "programs").mkdir(exist_ok=True)
    if given.folder:
        run_suite(given.build, Suite(given.folder, given.tolerance, given.time_limit, given.solvers))
    elif os.environ.get("MINTY_DATA_DIR"):
        for suite in standard_suites(Path(os.environ["MINTY_DATA_DIR"])):
            run_suite(given.build, suite)
    else:
        print("skipped: give a folder, or set MINTY_DATA_DIR")


if __name__ == "__main__":
    main()
