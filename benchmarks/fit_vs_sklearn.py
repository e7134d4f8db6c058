"""Times fit and scikit-learn, on one thread, to a relative objective error of 1e-6. Reading is left out.

scikit-learn gets the loosest power of ten for its tolerance that reaches that error, and a dense array where
a third of the entries are nonzero. minty runs to a certified gap of 1e-6. Then a9a is repeated tenfold.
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
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import Lasso, LogisticRegression
from threadpoolctl import threadpool_limits


def run_minty(build: Path, file: Path, loss: str, weight: float) -> dict[str, Any]:
    command = [str(build / "examples/fit"), str(file), "--loss", loss, "--lambda", str(weight), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        report: dict[str, Any] = json.load(process.stdout)
    assert report["status"] == "converged"
    return report


def run_sklearn(x: Any, y: Any, loss: str, weight: float, tolerance: float) -> tuple[float, float]:
    """Seconds, and the objective."""
    common = {"fit_intercept": False, "tol": tolerance, "max_iter": 10**7}
    model = Lasso(alpha=weight / len(y), **common)
    if loss == "logistic":
        model = LogisticRegression(penalty="l1", C=1 / weight, solver="liblinear", random_state=0, **common)
    start = time.perf_counter()
    w = model.fit(x, y).coef_.ravel()
    seconds = time.perf_counter() - start
    terms = (x @ w - y) ** 2 / 2 if loss == "squared" else np.logaddexp(0, -y * (x @ w))
    return seconds, float(terms.sum() + weight * np.abs(w).sum())


def compare(build: Path, file: Path, loss: str, weight: float, optimum: float) -> tuple[float, float]:
    x, y = load_svmlight_file(str(file))
    x = np.asfortranarray(x.toarray()) if 3 * x.nnz > np.prod(x.shape) else x
    x = x.tocsc() if loss == "squared" and not isinstance(x, np.ndarray) else x
    for tolerance in 10.0 ** -np.arange(1, 13):
        seconds, objective = run_sklearn(x, y, loss, weight, tolerance)
        if objective <= optimum * (1 + 1e-6):
            break
    else:
        raise SystemExit(f"scikit-learn does not reach the optimum of {file.name}")
    theirs = [seconds] + [run_sklearn(x, y, loss, weight, tolerance)[0] for _ in range(4 * (seconds < 1))]
    ours = [run_minty(build, file, loss, weight) for _ in range(5)]
    assert abs(ours[0]["objective"] / optimum - 1) <= 1e-6
    return statistics.median(report["seconds"] for report in ours), statistics.median(theirs)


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
    gains = []
    with (data / "fits.tsv").open() as table, threadpool_limits(1):
        for name, loss, weight, optimum in list(csv.reader(table, delimiter="\t"))[1:]:
            ours, theirs = compare(build, data / f"libsvm/{name}.gz", loss, float(weight), float(optimum))
            times = f"minty {1000 * ours:7.2f} ms  scikit-learn {1000 * theirs:9.2f} ms"
            print(f"{name:14}{loss:9}{weight:>7}  {times}  {theirs / ours:7.1f} times as fast", flush=True)
            gains += [theirs / ours] * (loss == "squared")
    print(f"geometric mean over the squared loss: {statistics.geometric_mean(gains):.1f} times as fast")
    report_growth(build, data / "libsvm/a9a.gz")


if __name__ == "__main__":
    main()
