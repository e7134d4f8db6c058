"""solve_cone, on small files and on real problems, and the checker that judges it."""

import csv
import gzip
import importlib.util
import math
import os
import sys
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from example_case import ExampleCase

sys.path.append(str(Path(__file__).resolve().parents[2] / "benchmarks"))


def cbf(sense: str, sections: str) -> str:
    return f"# A comment.|VER|4|OBJSENSE|{sense}|{sections}|".replace("|", "\n")


def fixing(cone: str, values: dict[int, float], sense: str, variable: int, weights: str = "") -> str:
    """The least or the greatest of one entry of a cone, with the others at these values."""
    size, count = len(values) + 1, len(values)
    picks = "".join(f"|{i} {j} 1" for i, j in enumerate(values))
    sides = "".join(f"|{i} {-value}" for i, value in enumerate(values.values()))
    return cbf(sense, f"{weights}VAR|{size} 1|{cone} {size}|CON|{count} 1|L= {count}|OBJACOORD|1|{variable} 1"
                      f"|ACOORD|{count}{picks}|BCOORD|{count}{sides}")


# max 3x + 4y + 1 with ‖(x, y)‖ ≤ 5 and x ≤ 7.
DISC = cbf("MAX", "VAR|2 1|F 2|CON|4 2|Q 3|L- 1|OBJACOORD|2|0 3|1 4|OBJBCOORD|1|ACOORD|3|1 0 1|2 1 1|3 0 1|"
                  "BCOORD|2|0 5|3 -7")
# min x with xI − [2 1; 1 2] ⪰ 0.
EIGENVALUE = '"The largest eigenvalue\n1\n1\n2\n1\n0 1 1 1 2\n0 1 1 2 1\n0 1 2 2 2\n1 1 1 1 1\n1 1 2 2 1\n'
INFEASIBLE = cbf("MIN", "VAR|3 1|Q 3|CON|2 1|L= 2|ACOORD|2|0 0 1|1 1 1|BCOORD|2|0 -1|1 -2")
UNBOUNDED = cbf("MAX", "VAR|3 1|Q 3|CON|1 1|L= 1|OBJACOORD|1|1 1|ACOORD|1|0 2 1|BCOORD|1|0 -2")

OPTIMA = [
    (DISC, 26),
    (EIGENVALUE, 3),
    (cbf("MAX", "PSDVAR|1|2|CON|1 1|L= 1|OBJFCOORD|3|0 0 0 2|0 1 0 1|0 1 1 2|FCOORD|2|0 0 0 0 1|0 0 1 1 1|"
                "BCOORD|1|0 -1"), 3),
    (fixing("QR", {1: 2, 2: 6}, "MIN", 0), 9),
    (fixing("EXP", {1: 2, 2: 4}, "MIN", 0), 2 * math.exp(2)),
    (fixing("EXP*", {1: -6, 2: -2}, "MIN", 0), 2 * math.exp(2)),
    (fixing("@0:POW", {0: 4, 1: 16, 2: 1, 3: 2.4}, "MAX", 4, "POWCONES|1 3|3|2|1|1|"), 3.2),
    (fixing("@0:POW*", {0: 4, 1: 0.75}, "MAX", 2, "POW*CONES|1 2|2|1|3|"), 2),
    (fixing("GMEAN", {0: 1, 1: 2, 2: 4}, "MAX", 3), 2),
    (fixing("ONENORM", {1: -3, 2: 4}, "MIN", 0), 7),
    (fixing("INFNORM", {1: -5, 2: 4}, "MIN", 0), 5),
    (cbf("MIN", "VAR|1 1|L+ 1|OBJACOORD|1|0 1|OBJBCOORD|2"), 2),
]

REAL = [
    "socp/sambal.cbf", "socp/sssd-strong-30-8.cbf", "exp_power/beck751.cbf", "exp_power/HMCR-n20-m400.cbf",
    "mixed_cones/port_12_9_3_b_1.cbf", "sdplib/truss3.dat-s", "sdplib/theta1.dat-s", "sdplib/infp2.dat-s",
    "sdplib/infd1.dat-s",
]


class ConeCase(ExampleCase):
    def write(self, text: str) -> Path:
        file = self.folder / "program.cbf"
        file.write_text(text)
        return file

    def solution(self) -> dict[str, list[float]]:
        with (self.folder / "out.csv").open() as table:
            return {f"{row[0]} {row[1]}": [*map(float, row[2:])] for row in list(csv.reader(table))[1:]}

    def checker(self, file: Path) -> Any:
        exporter = Path(os.environ["MINTY_EXAMPLES_DIR"]).parent / "benchmarks/peers/export_model"
        if not exporter.exists() or not importlib.util.find_spec("scipy"):
            self.skipTest("the checker needs the benchmarks' export_model and python3-scipy")
        from peers.cone_checker import ConeProgram
        return ConeProgram(exporter, file)


class SolveCone(ConeCase):
    def assert_checked(self, file: Path, status: str) -> Any:
        program = self.checker(file)
        flags = ["--tolerance", 1e-4, "--solution", "out.csv"]
        report = self.report("solve_cone", file, *flags, code=0 if status == "converged" else 2)
        self.assertEqual(report["status"], status)
        self.assertEqual(program.faults(status, np.array([*self.solution().values()]), 1e-4), {})
        return report

    def test_each_cone_reaches_its_optimum_in_the_files_own_sense(self) -> None:
        for text, optimum in OPTIMA:
            with self.subTest(text):
                report = self.report("solve_cone", self.write(text))
                self.assertAlmostEqual(report["objective"] / optimum, 1, 4)

    def test_every_policy_solves_a_file_and_the_solution_is_written(self) -> None:
        for policy in "kim", "proximal-point", "restarted-symplectic", "two-step-inertial", "default":
            report = self.report("solve_cone", self.write(DISC), "--policy", policy, "--solution", "out.csv")
            self.assertAlmostEqual(report["objective"], 26, 3)
        rounded = {name: [round(cell, 2) for cell in cells[:2]] for name, cells in self.solution().items()}
        self.assertEqual(rounded, {"column x0": [3, 0], "column x1": [4, 0], "row r0": [3, 0],
                                   "cone k0_0": [5, -5], "cone k0_1": [3, 3], "cone k0_2": [4, 4]})

    def test_the_contents_tell_the_format(self) -> None:
        for text, optimum in (DISC, 26), (EIGENVALUE, 3):
            for saved in gzip.compress(text.encode()), text.replace("\n", "\r\n").encode("utf-16"):
                (self.folder / "unnamed").write_bytes(saved)
                self.assertAlmostEqual(self.report("solve_cone", "unnamed")["objective"], optimum, 3)

    def test_integers_are_relaxed_with_a_warning(self) -> None:
        run = self.run_example("solve_cone", self.write(DISC.replace("CON\n", "INT\n1\n0\nCON\n")))
        self.assertIn("warning: line 11: integer variables are relaxed", run.stderr)

    def test_bad_input_is_refused_and_loses_nothing(self) -> None:
        (self.folder / "out.csv").write_text("precious")
        for text, cause in [(DISC.replace("1 4", "1 four"), "program.cbf: line 16"), ("", "empty"),
                            (EIGENVALUE[:-4], "line 10: the column is missing"), ("NAME\n", "with VER")]:
            self.assert_refused(cause, "solve_cone", self.write(text), "--solution", "out.csv")
        self.assert_refused("same file", "solve_cone", self.write(DISC), "--solution", "program.cbf")
        self.assert_refused("entrywise or norms", "solve_cone", "program.cbf", "--stopping", "never")

    def test_a_program_with_no_solution_gets_its_proof(self) -> None:
        self.assert_checked(self.write(INFEASIBLE), "infeasible")
        self.assert_checked(self.write(UNBOUNDED), "unbounded")

    def test_real_problems_reach_their_optima_and_pass_the_checker(self) -> None:
        with self.data_file("cone_optima.tsv").open() as table:
            optima = {row["name"]: row["objective"] for row in csv.DictReader(table, delimiter="\t")}
        for name in REAL:
            with self.subTest(name):
                file, optimum = self.data_file(f"{name}.gz"), optima[Path(name).stem]
                if optimum in ("infeasible", "unbounded"):
                    self.assert_checked(file, optimum)
                else:
                    objective = self.assert_checked(file, "converged")["objective"]
                    self.assertAlmostEqual(objective / float(optimum), 1, delta=1e-3)

    def test_ctrl_c_keeps_the_latest_point(self) -> None:
        self.assert_stops_at_ctrl_c("solve_cone", self.data_file("sdplib/theta3.dat-s.gz"))
        self.assertEqual(len(self.solution()), 1106 + 150 * 151 // 2)


class Checker(ConeCase):
    def test_nearest_points_split_a_vector_as_moreau_says(self) -> None:
        from peers.cone_geometry import Cone, Kind
        generator = np.random.default_rng(0)
        for cone in [*(Cone(kind, 3) for kind in Kind), Cone(Kind.POWER, 3, 0.05)]:
            shape = 500, cone.rows
            points = generator.normal(size=shape) * 10 ** generator.uniform(-2, 2, shape)
            points /= np.linalg.norm(points, axis=1, keepdims=True)
            inside, polar = cone.nearest(points, False), -cone.nearest(-points, True)
            self.assertLess(np.abs(inside + polar - points).max(), 1e-6, cone)
            self.assertLess(np.abs((inside * polar).sum(axis=1)).max(), 1e-6, cone)

    def test_each_fault_of_a_point_is_found(self) -> None:
        program = self.checker(self.write(DISC))
        right = np.array([[3, 0, 0], [4, 0, 0], [3, 0, 0], [5, -5, 0], [3, 3, 0], [4, 4, 0]], dtype=float)
        self.assertEqual(program.faults("converged", right, 1e-9), {})
        for place, value, fault in [((0, 0), 3.1, "primal_error"), ((0, 0), 2.9, "gap_error"),
                                    ((3, 1), -4.9, "dual_cone_error"), ((4, 1), 2.9, "balance_error")]:
            wrong = right.copy()
            wrong[place] = value
            self.assertIn(fault, program.faults("converged", wrong, 1e-4))

    def test_only_a_true_certificate_passes(self) -> None:
        for text, status, right, wrong in [
            (INFEASIBLE, "infeasible", [0.0, 0, 0, 1, -1, 1, -1, 0], [0.0, 0, 0, 1, -2, 1, -2, 0]),
            (UNBOUNDED, "unbounded", [1.0, 1, 0, 0, 0, 0, 0], [1, 1.1, 0, 0, 0, 0, 0]),
        ]:
            program = self.checker(self.write(text))
            self.assertEqual(program.faults(status, np.outer(right, [0, 0, 1.0]), 1e-4), {})
            self.assertIn("radius", program.faults(status, np.outer(wrong, [0, 0, 1.0]), 1e-4))


if __name__ == "__main__":
    unittest.main()
