"""Runs a solver on a file, and sums up a folder of such runs in the build's folder programs/."""

import csv
import json
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

SHIFT = 0.01
Row = dict[str, Any]


@dataclass
class Suite:
    folder: Path
    tolerance: float
    limit: float
    solvers: list[str]

    @property
    def name(self) -> str:
        return f"{self.folder.name}_{self.tolerance:.0e}"


def program_of(build: Path, example: str, solver: str) -> Path:
    name = solver.split(":")[0]
    return build / "examples" / example if name == "minty" else build / f"benchmarks/peers/run_{name}"


def installed(build: Path, example: str, solvers: list[str]) -> list[str]:
    return [solver for solver in solvers if program_of(build, example, solver).exists()]


def run_solver(
    build: Path, example: str, suite: Suite, file: Path, solver: str
) -> tuple[Row, NDArray[np.float64]]:
    """A solver is a name, then after colons a peer's method, or flags of minty's example.

    Returns its report and its numbers: the last three columns of minty's table, or all that a peer wrote.
    """
    name, *extras = solver.split(":")
    out = build / "programs" / f"point_{os.getpid()}"
    out.parent.mkdir(exist_ok=True)
    arguments = [str(suite.tolerance), str(suite.limit), str(out), *extras]
    if name == "minty":
        flags = [f"tolerance={suite.tolerance}", f"time-limit={suite.limit}", f"solution={out}", "json"]
        arguments = [f"--{flag}" for flag in flags + extras]
    try:
        command = ["time", "--format=%M", "timeout", "--signal=KILL", str(suite.limit + 5)]
        command += [str(program_of(build, example, solver)), str(file), *arguments]
        output = subprocess.run(command, capture_output=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
        report = json.loads(output.stdout.splitlines()[-1])
        report["megabytes"] = round(int(output.stderr.splitlines()[-1]) * 1024 / 1e6)
    except (IndexError, ValueError):
        return {"status": "failed", "seconds": suite.limit}, np.empty(0)

    if name == "minty":
        with out.open(errors="replace") as table:
            numbers = np.array([row[2:] for row in list(csv.reader(table))[1:]], dtype=float)
    else:
        numbers = np.fromfile(out)
    out.unlink()
    return report, numbers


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


def print_summary(title: str, limit: float, rows: list[Row]) -> dict[str, list[float]]:
    """Returns each solver's times, with an unsolved problem at the limit. Their mean is shifted geometric."""
    times: dict[str, list[float]] = {}
    print(f"\n{title:40} solved  wrong  mean seconds")
    for solver in dict.fromkeys(row["solver"] for row in rows):
        own = [row for row in rows if row["solver"] == solver]
        verdicts = [row["verdict"] for row in own]
        times[solver] = [float(row["seconds"]) if row["verdict"] == "solved" else limit for row in own]
        mean = statistics.geometric_mean(seconds + SHIFT for seconds in times[solver]) - SHIFT
        counts = f"{verdicts.count('solved'):3}/{len(own):<3} {verdicts.count('wrong'):5}"
        print(f"{solver:40}{counts} {mean:13.4f}", flush=True)
    return times


def report_suite(build: Path, suite: Suite, rows: list[Row], measures: list[str]) -> None:
    with (build / "programs" / f"{suite.name}.csv").open("w") as table:
        columns = ["problem", "solver", "verdict", "status", "seconds", "iterations", *measures, "megabytes"]
        writer = csv.DictWriter(table, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)

    times = print_summary(suite.name, suite.limit, rows)
    draw_profile(times, suite, build / "programs" / f"{suite.name}.svg")
    unsupported = {row["problem"] for row in rows if row["status"] == "unsupported"}
    if unsupported and (common := [row for row in rows if row["problem"] not in unsupported]):
        print_summary("those that every solver takes", suite.limit, common)
