"""fit's --standardise and --folds, against a general minimiser and the optimality conditions."""

import json
import unittest
from typing import Any

import numpy as np
from example_case import ExampleCase
from scipy.optimize import minimize
from scipy.special import expit


def losses(fitted: Any, y: Any, loss: str) -> Any:
    return (fitted - y) ** 2 / 2 if loss == "squared" else np.logaddexp(0, -y * fitted)


def slopes(fitted: Any, y: Any, loss: str) -> Any:
    return fitted - y if loss == "squared" else -y * expit(-y * fitted)


def reference(x: Any, y: Any, loss: str, l1: float, l2: float) -> Any:
    """The intercept and the weights, as differences of two parts that are at least 0."""
    n = x.shape[1]

    def objective(z: Any) -> tuple[float, Any]:
        w = z[1:n + 1] - z[n + 1:]
        slope = slopes(x @ w + z[0], y, loss)
        pull = x.T @ slope + l2 * w
        value = losses(x @ w + z[0], y, loss).sum() + l1 * z[1:].sum() + l2 * w @ w / 2
        return value, np.concatenate([[slope.sum()], l1 + pull, l1 - pull])

    bounds: list[Any] = [(None, None)] + 2 * n * [(0, None)]
    z = minimize(objective, np.zeros(2 * n + 1), jac=True, bounds=bounds, tol=1e-15).x
    return z[0], z[1:n + 1] - z[n + 1:]


class FitSelection(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        random = np.random.default_rng(0)
        self.x = random.normal(size=(43, 5)) * [1, 3, 0.2, 1, 2] + [0, 5, 0, 0, 1]
        self.x[:, 3] *= random.random(43) < 0.3
        signal = self.x[:, 0] - 4 * self.x[:, 2] + random.normal(size=43)
        self.y = {"squared": signal, "logistic": np.where(signal > 0.5, 1.0, -1.0)}

    def fit(self, x: Any, y: Any, loss: str, *flags: object) -> Any:
        np.savetxt(self.folder / "data", np.column_stack([x, y]))
        report = self.report("fit", "data", "--loss", loss, *flags, "--tolerance", 1e-11,
                             "--output", "out.json")
        return json.loads((self.folder / "out.json").read_text()) | {"report": report}

    def test_standardised_weights_are_optimal_in_the_units_of_the_file(self) -> None:
        for loss, y in self.y.items():
            for intercept in (), ("--intercept",):
                x = np.column_stack([self.x, np.full(43, -0.7), np.zeros(43)])
                x *= [1e-9, 1, 1e9, 1e-200, 1, 1, 1]
                scales = np.append(self.x.std(0) * [1e-9, 1, 1e9, 1e-200, 1], [0.7, 1])
                fit = self.fit(x, y, loss, "--lambda", 2, "--standardise", *intercept)["fits"][0]
                w = np.array(fit["weights"])
                slope = slopes(x @ w + fit["intercept"], y, loss)
                pull = x.T @ slope / scales
                self.assertTrue(0 < np.count_nonzero(w) < 7)
                np.testing.assert_allclose(pull[w != 0], -2 * np.sign(w[w != 0]), rtol=1e-4)
                self.assertLessEqual(abs(pull[w == 0]).max(), 2)
                self.assertAlmostEqual(slope.sum() if intercept else fit["intercept"], 0, 4)

    def test_an_offset_costs_no_digits(self) -> None:
        x = np.round(4 * self.x)
        flags = "--lambda", 2, "--standardise", "--intercept"
        near, moved = (self.fit(x + [at, 0, 0, 0, 0], self.y["squared"], "squared", *flags)
                       for at in (0, 1.7e12))
        np.testing.assert_allclose(moved["fits"][0]["weights"], near["fits"][0]["weights"], atol=1e-6)

    def test_folds_give_the_losses_of_fits_that_never_saw_the_samples(self) -> None:
        for loss, y in self.y.items():
            for standardise in (), ("--standardise",):
                flags = ["--intercept", "--l2", 0.5, *standardise]
                result = self.fit(self.x, y, loss, "--folds", 4, *flags)
                lambdas, scores = result["validation"]["lambdas"], result["validation"]["losses"]
                best = int(np.argmin(scores))
                folds = np.empty(43, int)
                order = np.argsort(y, kind="stable") if loss == "logistic" else np.arange(43)
                folds[order] = np.arange(43) % 4
                for at in 0, best, 49:
                    total = 0
                    for kept in (folds != fold for fold in range(4)):
                        x = self.x / (self.x[kept].std(0) if standardise else 1)
                        b, w = reference(x[kept], y[kept], loss, lambdas[at] * kept.mean(), 0.5 * kept.mean())
                        total += losses(x[~kept] @ w + b, y[~kept], loss).sum()
                    self.assertAlmostEqual(scores[at] / (total / 43), 1, 4)
                self.assertEqual((result["report"]["lambda"], result["report"]["validation_loss"]),
                                 (lambdas[best], scores[best]))
                alone = self.fit(self.x, y, loss, "--lambda", lambdas[best], *flags)
                self.assertEqual(result["fits"], alone["fits"])

    def test_the_edges_of_cross_validation(self) -> None:
        y = self.y["squared"]
        short_path = self.fit(self.x, y, "squared", "--folds", 3, "--lambda", 9)
        self.assertEqual(short_path["validation"]["lambdas"][-1], 9)
        two_rows = self.fit(self.x[:2], y[:2], "squared", "--folds", 2, "--standardise")
        self.assertEqual(two_rows["report"]["rows"], 2)
        constant = self.fit(self.x, np.full(43, 0.7), "squared", "--folds", 3, "--intercept")
        self.assertEqual(constant["report"]["nonzeros"], 0)
        (self.folder / "data").write_text("u,y\n1,no\n2,yes\n3,no\n")
        cases: list[tuple[str, list[str]]] = [
            ("only 3 samples", ["--folds", "4"]), ("two samples of each class", ["--folds", "2"]),
            ("--folds is 1", ["--folds", "1"]), ("--folds is 2.5", ["--folds", "2.5"]),
            ("--lambda is required", []),
        ]
        for cause, flags in cases:
            self.assert_refused(cause, "fit", "data", "--loss", "logistic", *flags)


if __name__ == "__main__":
    unittest.main()
