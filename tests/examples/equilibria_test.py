"""The complementarity problems of MINTY_DATA_DIR, judged by the benchmark's own check of their conditions."""

import os
import sys
import unittest
from pathlib import Path

import numpy as np
from example_case import ExampleCase

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "benchmarks"))
from equilibria import MINTY, run  # noqa: E402
from peers.complementarity import Complementarity, obstacle_in_a_flow  # noqa: E402
from peers.runs import Suite  # noqa: E402


class Equilibria(ExampleCase):
    def assert_solved(self, problem: Complementarity) -> None:
        build = Path(os.environ["MINTY_EXAMPLES_DIR"]).parent
        row = run(build, Suite(self.folder, 1e-8, 600, []), problem, MINTY)
        self.assertEqual(row["verdict"], "solved", row)

    def test_an_obstacle_problem_is_solved_and_its_obstacle_is_no_solution(self) -> None:
        problem = obstacle_in_a_flow(30)
        self.assert_solved(problem)
        self.assertGreater(problem.error(problem.lower), 1e-3)
        self.assertGreater(problem.error(np.zeros(900)), 1e-3)

    def test_all_of_the_set_are_solved(self) -> None:
        for file in sorted(self.data_file("equilibria").iterdir()):
            with self.subTest(file.name):
                self.assert_solved(Complementarity.read(file))


if __name__ == "__main__":
    unittest.main()
