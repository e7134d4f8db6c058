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
        self.assertEqual(len(self.run_example("mpc").stdout.splitlines()), 12)

    def test_help(self) -> None:
        self.assertIn("restarted-kim", self.run_example("denoise", "--help").stdout)
        self.assertIn("PICTURE", self.run_example("demo", "--help").stdout)
        self.assert_refused("IN is required", "denoise")


if __name__ == "__main__":
    unittest.main()
