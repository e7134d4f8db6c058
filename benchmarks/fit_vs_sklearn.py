"""Times fit, scikit-learn and glmnet, on one thread, to a relative objective error of 1e-6.

Reading is left out. minty runs to a certified gap of 1e-6, each time in a new process. A peer gets the
loosest power of ten for its tolerance that reaches that error. scikit-learn gets a dense array where a third
of the entries are nonzero, and glmnet the best of the settings in fit_glmnet.R. The three take turns, and a
lead is the median over the rounds. Then a9a is repeated tenfold.
"""

import csv
import gzip
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import mmwrite
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import Lasso, LogisticRegression
from threadpoolctl import threadpool_limits

ERROR = 1e-6

Timer = Callable[[], float]  # Fits once, and returns the seconds.


@dataclass
class Fit:
    x: Any
    y: Any
    loss: str
    weight: float
    optimum: float

    def is_solved_by(self, w: Any) -> bool:
        t = self.x @ w
        terms = (t - self.y) ** 2 / 2 if self.loss == "squared" else np.logaddexp(0, -self.y * t)
        return bool(terms.sum() + self.weight * np.abs(w).sum() <= self.optimum * (1 + ERROR))


def run_minty(build: Path, file: Path, loss: str, weight: float, *flags: object) -> dict[str, Any]:
    command = build / "examples/fit", file, "--loss", loss, "--lambda", weight, "--json", *flags
    report: dict[str, Any] = json.loads(subprocess.check_output(list(map(str, command))))
    assert report["status"] == "converged"
    return report


def minty_timer(build: Path, file: Path, fit: Fit, folder: Path) -> Timer:
    output = folder / "weights.json"
    run_minty(build, file, fit.loss, fit.weight, "--output", output)
    assert fit.is_solved_by(np.array(json.loads(output.read_text())["fits"][0]["weights"]))
    return lambda: float(run_minty(build, file, fit.loss, fit.weight)["seconds"])


def sklearn_timer(fit: Fit) -> Timer:
    x = fit.x.tocsc() if fit.loss == "squared" else fit.x
    if 3 * x.nnz > np.prod(x.shape):
        x = x.toarray(order="F" if fit.loss == "squared" else "C")

    def run(tolerance: float) -> tuple[float, Any]:
        common = {"fit_intercept": False, "tol": tolerance, "max_iter": 10**7, "random_state": 0}
        model = Lasso(alpha=fit.weight / len(fit.y), **common)
        if fit.loss == "logistic":
            model = LogisticRegression(penalty="l1", C=1 / fit.weight, solver="liblinear", **common)
        start = time.perf_counter()
        w = model.fit(x, fit.y).coef_.ravel()
        return time.perf_counter() - start, w

    for tolerance in 10.0 ** -np.arange(1, 13):
        if fit.is_solved_by(run(tolerance)[1]):
            return lambda: run(tolerance)[0]
    raise SystemExit("scikit-learn does not reach the optimum")


@contextmanager
def glmnet_timer(fit: Fit, folder: Path) -> Iterator[tuple[Timer, str]]:
    """With the settings that it chose."""
    features, targets = folder / "features.mtx", folder / "targets.txt"
    mmwrite(features, fit.x, precision=17, symmetry="general")
    np.savetxt(targets, fit.y)
    script = Path(__file__).with_name("fit_glmnet.R")
    command = "Rscript", script, features, targets, fit.loss, fit.weight, fit.optimum * (1 + ERROR)
    pipe = subprocess.PIPE
    with subprocess.Popen(list(map(str, command)), stdin=pipe, stdout=pipe, text=True) as r:
        assert r.stdout
        answers = r.stdout

        def run() -> float:
            print(file=r.stdin, flush=True)
            return float(next(answers))

        settings = next(answers).strip()
        assert fit.is_solved_by(np.array(next(answers).split(), dtype=float))
        yield run, settings


def time_turn(timer: Timer) -> float:
    """A short fit counts at the best of three, since the solver before it has emptied the caches."""
    seconds = timer()
    return min(seconds, timer(), timer()) if seconds < 0.5 else seconds


def take_turns(*timers: Timer) -> Any:
    """Seconds, with a row for each round. There are 9, or as few as 3 where they are slow."""
    rounds: list[list[float]] = []
    while len(rounds) < 3 or (len(rounds) < 9 and np.sum(rounds) < 3):
        rounds.append([time_turn(timer) for timer in timers])
    return np.array(rounds)


def compare(build: Path, file: Path, loss: str, weight: float, optimum: float) -> tuple[float, float, float]:
    """Prints a row. Returns minty's lead over scikit-learn, over glmnet, and over the faster."""
    x, y = load_svmlight_file(str(file))
    fit = Fit(x, y, loss, weight, optimum)
    with tempfile.TemporaryDirectory() as folder, glmnet_timer(fit, Path(folder)) as (glmnet, settings):
        seconds = take_turns(minty_timer(build, file, fit, Path(folder)), sklearn_timer(fit), glmnet)
    times, leads = 1000 * np.median(seconds, axis=0), np.median(seconds / seconds[:, :1], axis=0)
    peers = "".join(f"{times[k]:9.2f} ms {leads[k]:6.1f}x" for k in (1, 2))
    print(f"{file.stem:14}{loss:9}{weight:7g}{times[0]:9.2f} ms{peers}  ({settings})", flush=True)
    return leads[1], leads[2], min(leads[1:])


def peak_megabytes(*command: object) -> float:
    run = subprocess.run(["/usr/bin/time", "-f%M", *map(str, command)], capture_output=True, check=True)
    return int(run.stderr.split()[-1]) / 1024


def report_growth(build: Path, file: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for copies in 1, 10:
            repeated = Path(folder, "repeated")
            repeated.write_bytes(gzip.decompress(file.read_bytes()) * copies)
            for loss, weight in ("squared", 17.5 * copies), ("logistic", 87.6 * copies):
                seconds = min(run_minty(build, repeated, loss, weight)["seconds"] for _ in range(2))
                peak = peak_megabytes(build / "examples/fit", repeated, "--loss", loss, "--lambda", weight)
                print(f"{copies:2} times a9a, {loss:8} {1000 * seconds:8.1f} ms {peak:6.0f} MB")


def main() -> None:
    data = Path(os.environ.get("MINTY_DATA_DIR", ""))
    if not (data / "fits.tsv").exists():
        print("skipped: MINTY_DATA_DIR does not hold fits.tsv")
        return
    build = Path(sys.argv[1])
    warnings.simplefilter("ignore")
    leads: dict[str, list[tuple[float, float, float]]] = {}
    print(f"{'data':14}{'loss':9}{'lambda':>7}{'minty':>12}{'scikit-learn':>20}{'glmnet':>20}")
    with (data / "fits.tsv").open() as table, threadpool_limits(1):
        for name, loss, weight, optimum in list(csv.reader(table, delimiter="\t"))[1:]:
            row = compare(build, data / f"libsvm/{name}.gz", loss, float(weight), float(optimum))
            leads.setdefault(loss, []).append(row)
    for loss, rows in leads.items():
        means = map(statistics.geometric_mean, zip(*rows))
        print(loss, "geometric mean: {:.1f}x scikit-learn, {:.1f}x glmnet, {:.1f}x the faster".format(*means))
    report_growth(build, data / "libsvm/a9a.gz")


if __name__ == "__main__":
    main()
