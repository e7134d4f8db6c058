"""Times fit, scikit-learn and glmnet, on one thread, to a relative objective error of 1e-6.

Reading is left out. minty runs to a certified gap of 1e-6, each time in a new process. A peer gets the
loosest power of ten for its tolerance that reaches that error. scikit-learn gets a dense array where a third
of the entries are nonzero, and glmnet the best of the settings in fit_glmnet.R. Then a9a is repeated tenfold.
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
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import mmwrite
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import Lasso, LogisticRegression
from threadpoolctl import threadpool_limits

ERROR = 1e-6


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


def time_minty(build: Path, file: Path, fit: Fit) -> float:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "weights.json")
        reports = [run_minty(build, file, fit.loss, fit.weight, "--output", output) for _ in range(5)]
        assert fit.is_solved_by(np.array(json.loads(output.read_text())["fits"][0]["weights"]))
    return statistics.median(float(report["seconds"]) for report in reports)


def time_sklearn(fit: Fit) -> float:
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
        seconds, w = run(tolerance)
        if fit.is_solved_by(w):
            return statistics.median([seconds] + [run(tolerance)[0] for _ in range(4 * (seconds < 1))])
    raise SystemExit("scikit-learn does not reach the optimum")


def time_glmnet(fit: Fit) -> tuple[float, str]:
    """Seconds, and the settings."""
    with tempfile.TemporaryDirectory() as folder:
        features, targets = Path(folder, "features.mtx"), Path(folder, "targets.txt")
        mmwrite(features, fit.x, precision=17, symmetry="general")
        np.savetxt(targets, fit.y)
        script = Path(__file__).with_name("fit_glmnet.R")
        command = "Rscript", script, features, targets, fit.loss, fit.weight, fit.optimum * (1 + ERROR)
        seconds, settings, w = subprocess.check_output(list(map(str, command)), text=True).splitlines()
    assert fit.is_solved_by(np.array(w.split(), dtype=float))
    return float(seconds), settings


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
            file = data / f"libsvm/{name}.gz"
            x, y = load_svmlight_file(str(file))
            fit = Fit(x, y, loss, float(weight), float(optimum))
            ours, sklearn = time_minty(build, file, fit), time_sklearn(fit)
            glmnet, settings = time_glmnet(fit)
            peers = "".join(f"{1000 * theirs:9.2f} ms {theirs / ours:6.1f}x" for theirs in (sklearn, glmnet))
            print(f"{name:14}{loss:9}{weight:>7}{1000 * ours:9.2f} ms{peers}  ({settings})", flush=True)
            leads.setdefault(loss, []).append((sklearn / ours, glmnet / ours, min(sklearn, glmnet) / ours))
    for loss, rows in leads.items():
        means = map(statistics.geometric_mean, zip(*rows))
        print(loss, "geometric mean: {:.1f}x scikit-learn, {:.1f}x glmnet, {:.1f}x the faster".format(*means))
    report_growth(build, data / "libsvm/a9a.gz")


if __name__ == "__main__":
    main()
