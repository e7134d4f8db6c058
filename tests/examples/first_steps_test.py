"""What a new user runs first: the quickstart, the demo and --help."""

import csv
import re
import unittest

import numpy as np
from example_case import ExampleCase
from PIL import Image


class FirstSteps(ExampleCase):
    def test_the_quickstart_recovers_its_sparse_vector(self) -> None:
        found = dict(re.findall(r"x\[(\d+)\] = (\S+),", self.run_example("quickstart").stdout))
        self.assertEqual({i: round(float(x), 2) for i, x in found.items()}, {"3": 2, "17": -1})

    def test_the_demo_denoises_a_picture_and_traces_each_row_of_its_table(self) -> None:
        noisy = np.random.default_rng(0).normal(128, 15, (30, 50, 3)).astype(np.uint8)
        Image.fromarray(noisy).save(self.folder / "mine.png")
        output = self.run_example("demo", "mine.png", "--output", "results").stdout

        table = dict(re.findall(r"^([a-z-]+) +(\d+) ", output, re.MULTILINE))
        self.assertLessEqual({"default", "kim", "restarted-symplectic"}, set(table))
        with (self.folder / "results/residuals.csv").open() as traces:
            self.assertEqual({row["policy"]: row["iteration"] for row in csv.DictReader(traces)}, table)
        with Image.open(self.folder / "results/denoised.png") as denoised:
            self.assertLess(np.asarray(denoised).std(), noisy.std() / 5)

    def test_the_short_examples_check_their_own_answers(self) -> None:
        self.assertIn("0.25  0.5 0.25", self.run_example("matrix_game").stdout)
        self.assertIn("Drag: passed", self.run_example("extending").stdout)
        self.assertIn("converged", self.run_example("matrix_completion").stdout)
        self.assertIn("converged: make 4.5 4.5, and earn 360", self.run_example("tutorial").stdout)
        self.assertEqual(len(self.run_example("mpc").stdout.splitlines()), 12)

    def test_the_imaging_examples_draw_the_truth_again(self) -> None:
        panels = {}
        for name in "fourier_recovery", "robust_pca":
            self.assertIn("converged", self.run_example(name).stdout)
            with Image.open(self.folder / f"{name}.png") as picture:
                sheet = np.asarray(picture, dtype=float)
            height, width = sheet.shape[:2]
            panels[name] = [sheet[:, left:left + height] for left in range(0, width, height + 8)]
        truth, zero_filled, recovered = panels["fourier_recovery"]
        self.assertLessEqual(np.abs(recovered - truth).max(), 1)
        self.assertGreater(np.abs(zero_filled - truth).max(), 50)
        data, low_rank, rest = panels["robust_pca"]
        self.assertLessEqual(np.abs(np.abs(data - low_rank) - rest).max(), 1)
        self.assertEqual(np.linalg.matrix_rank(low_rank, tol=50), 3)

    def test_the_portfolio_meets_the_optimality_conditions(self) -> None:
        table = np.loadtxt(self.run_example("portfolio").stdout.splitlines()[1:])
        np.testing.assert_allclose(table[:, 0], [0.05, 0.1, 0.15, 0.2])
        returns = np.array([0.03, 0.06, 0.1])
        covariance = np.array([[16, 4, 0], [4, 144, 72], [0, 72, 400]]) / 1e4
        for risk, x, price in zip(table[:, 0], table[:, 2:5], table[:, 5]):
            # Every asset that is held has the best return net of its risk, to the three printed decimals.
            net = returns - price * covariance @ x / risk
            np.testing.assert_allclose(net[x > 0], net.max(), atol=1e-3)

    def test_the_equilibria_are_the_published_ones(self) -> None:
        market = np.loadtxt(self.run_example("cournot").stdout.splitlines()[1:])
        np.testing.assert_allclose(market[0, 2:], [0, 36.933, 41.818, 43.707, 42.659, 39.179], atol=1e-3)
        np.testing.assert_allclose(market[1:, 3:].sum(axis=1), market[1:, 0], atol=3e-3)
        self.assertIn("2550.0 there and 2640.0 back", self.run_example("traffic").stdout)
        # A binomial tree gives 6.090, and the boundary falls from the strike to about 81.
        value = re.findall(r"at the money +(\S+)", self.run_example("american_option").stdout)
        self.assertAlmostEqual(float(value[0]), 6.090, delta=0.005)
        boundary = np.loadtxt(self.folder / "boundary.csv", delimiter=",")[:, 1]
        self.assertTrue((np.diff(boundary) <= 0).all() and 95 < boundary[0] and 80 < boundary[-1] < 82)

    def test_help(self) -> None:
        self.assertIn("restarted-kim", self.run_example("denoise", "--help").stdout)
        self.assertIn("PICTURE", self.run_example("demo", "--help").stdout)
        self.assert_refused("IN is required", "denoise")


if __name__ == "__main__":
    unittest.main()
