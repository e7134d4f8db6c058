"""solve_mps, on a small file and on real problems."""

import csv
import gzip
import importlib
import json
import shutil
import subprocess
import unittest

from example_case import ExampleCase

SMALL = """NAME
ROWS
 N cost
 G =need
COLUMNS
 x cost 2 =need 1
 y cost 3 =need 1
RHS
 rhs =need 4
BOUNDS
 UP b x 3
ENDATA
"""

# Its relaxation has the maximum 25.5, at ship = (4, 1.5), bin = 1 and slack = -2.
MATHPROG = """var ship{i in {"a-1", "b 2"}} >= 0, <= 4;
var bin binary;
var count integer >= 0;
var slack;
maximize gain: 3 * ship["a-1"] + ship["b 2"] + 2 * bin - slack + count;
s.t. band: 1 <= ship["a-1"] + ship["b 2"] <= 5.5;
s.t. floor: slack >= -2;
s.t. cap: count <= 8;
end;
"""

# Evaluations of T. Each is about twice what the problem takes.
CEILINGS = {
    "netlib/afiro": 1000, "netlib/adlittle": 4600, "netlib/degen2": 4600, "netlib/scsd8": 7000,
    "netlib/ship04l": 4600, "netlib/25fv47": 24000, "maros_meszaros/HS118": 350,
    "maros_meszaros/CVXQP1_S": 470, "maros_meszaros/PRIMAL2": 140, "maros_meszaros/AUG3DC": 70,
    "maros_meszaros/QBANDM": 480, "infeasible/galenet": 110, "infeasible/forest6": 4600,
}


class SolveMps(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "small.mps").write_text(SMALL)

    def test_a_row_of_noise_is_named_and_can_be_dropped(self) -> None:
        text = "Minimize\n x + 2 y\nSubject To\n need: x + y >= 1\n dust: 1e-17 x - 3e-17 y = 0\nEnd\n"
        (self.folder / "noise.lp").write_text(text)
        run = self.run_example("solve_mps", "noise.lp", "--json")
        self.assertRegex(run.stderr, "warning: row dust .* --drop-noise-rows")
        self.assertAlmostEqual(json.loads(run.stdout)["objective"], 1.25, 6)
        run = self.run_example("solve_mps", "noise.lp", "--json", "--drop-noise-rows")
        self.assertNotIn("warning", run.stderr)
        self.assertAlmostEqual(json.loads(run.stdout)["objective"], 1, 6)

    def test_every_policy_solves_a_file_and_the_solution_is_written(self) -> None:
        (self.folder / "packed").write_bytes(gzip.compress(SMALL.encode()))
        for policy in "default", "kim", "proximal-point", "restarted-symplectic", "two-step-inertial":
            report = self.report("solve_mps", "packed", "--policy", policy, "--solution", "out.csv")
            self.assertAlmostEqual(report["objective"], 9, 4)
        with (self.folder / "out.csv").open() as table:
            rows = {row["name"]: (row["value"], row["multiplier"]) for row in csv.DictReader(table)}
        rounded = {name: tuple(round(float(cell), 3) for cell in cells) for name, cells in rows.items()}
        self.assertEqual(rounded, {"x": (3, 1), "y": (1, 0), "'=need": (4, -3)})

    def test_bad_input_is_refused_and_loses_nothing(self) -> None:
        (self.folder / "out.csv").write_text("precious")
        (self.folder / "bad.mps").write_text(SMALL.replace("cost 3", "cost three"))
        (self.folder / "cut.gz").write_bytes(gzip.compress(SMALL.encode())[:-20])
        self.assert_refused("bad.mps: line 7", "solve_mps", "bad.mps", "--solution", "out.csv")
        self.assert_refused("truncated", "solve_mps", "cut.gz", "--solution", "out.csv")
        self.assert_refused("same file", "solve_mps", "small.mps", "--solution", "small.mps")

    def test_a_loose_row_counts_only_in_the_test_by_norms(self) -> None:
        loose = SMALL.replace("COLUMNS", " L cap\nCOLUMNS\n x cap 1").replace("RHS", "RHS\n rhs cap 1e9")
        (self.folder / "loose.mps").write_text(loose)
        default = self.report("solve_mps", "loose.mps")
        by_norms = self.report("solve_mps", "loose.mps", "--stopping", "norms", "--tolerance", 1e-4)
        self.assertAlmostEqual(default["objective"], 9, 4)
        self.assertLess(by_norms["primal_residual"], 1e-8)
        self.assert_refused("entrywise or norms", "solve_mps", "loose.mps", "--stopping", "never")

    def test_bounds_that_cross_are_infeasible_and_name_their_variable(self) -> None:
        (self.folder / "crossed.mps").write_text(SMALL.replace("ENDATA", " LO b x 5\nENDATA"))
        run = self.run_example("solve_mps", "crossed.mps", "--json", "--solution", "out.csv", code=2)
        self.assertEqual(json.loads(run.stdout)["status"], "infeasible")
        self.assertIn('variable "x"', run.stderr)

    def test_a_rounded_hessian_is_solved_with_a_warning(self) -> None:
        rounded = "QUADOBJ\n x x 0.111\n x y 0.222\n y y 0.443\nENDATA"
        (self.folder / "rounded.mps").write_text(SMALL.replace("ENDATA", rounded))
        run = self.run_example("solve_mps", "rounded.mps", "--json")
        self.assertAlmostEqual(json.loads(run.stdout)["objective"], 9 + (0.999 + 1.332 + 0.443) / 2, 4)
        self.assertIn("warning: P is indefinite", run.stderr)

    def test_the_contents_tell_the_format(self) -> None:
        text = "min\n - 3 a - 3 b + [ 2 a^2 + 2 a * b + 2 b^2 ] / 2\nst\n sum: a + b <= 1\nend\n"
        (self.folder / "lp.mps").write_bytes(gzip.compress(("\\ Note\n" + text).encode("utf-16")))
        (self.folder / "lp").write_text(text)
        (self.folder / "mps.lp").write_text(SMALL)
        for name, objective in ("lp.mps", -2.25), ("lp", -2.25), ("mps.lp", 9):
            self.assertAlmostEqual(self.report("solve_mps", name)["objective"], objective, 4)
        (self.folder / "lp").write_text(text.replace("a + b", "[ a^2 ]"))
        self.assert_refused("lp: line 4: quadratic constraints", "solve_mps", "lp")

    def test_a_sense_in_a_comment_is_left_to_the_user(self) -> None:
        text = "*SENSE:Maximize\n" + SMALL.replace(" G ", " L ")
        (self.folder / "sense.mps").write_text(text)
        for flags, objective in (["--json"], 0), (["--json", "--maximise"], 12):
            run = self.run_example("solve_mps", "sense.mps", *flags)
            self.assertAlmostEqual(json.loads(run.stdout)["objective"], objective, 4)
            self.assertEqual("--maximise" in run.stderr, "--maximise" not in flags)

    def test_what_glpsol_writes(self) -> None:
        if not shutil.which("glpsol"):
            self.skipTest("install glpk-utils")
        for constant in 7, 0:
            (self.folder / "model").write_text(MATHPROG.replace("gain:", f"gain: {constant} +"))
            command = "glpsol --check --math model --wlp lp --wmps fixed --wfreemps free".split()
            subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
            self.assertAlmostEqual(self.report("solve_mps", "lp")["objective"], 25.5 + constant, 3)
        for name in "fixed", "free":  # These do not keep the sense.
            self.assertAlmostEqual(self.report("solve_mps", name, "--maximise")["objective"], 25.5, 3)

    def test_what_pulp_writes(self) -> None:
        try:
            pulp = importlib.import_module("pulp")
        except ImportError:
            self.skipTest("install python3-pulp")
        model = pulp.LpProblem("plan", pulp.LpMaximize)
        loads = [pulp.LpVariable(f"load_('depot', {i})", 0, 1e-3) for i in range(30)]
        end, debt = pulp.LpVariable("end", 0, cat="Integer"), pulp.LpVariable("debt", None, -1)
        switch, free = pulp.LpVariable("bin", cat="Binary"), pulp.LpVariable("free")
        model += 1000 * pulp.lpSum(loads) + end + debt + 2 * switch - free
        model += pulp.lpSum(loads) <= 0.02, "bounds"
        model += end <= 6.5
        model += free - debt == -2
        model.writeLP(str(self.folder / "lp"))
        model.writeMPS(str(self.folder / "mps"))
        for arguments in ["lp"], ["mps", "--maximise"]:
            self.assertAlmostEqual(self.report("solve_mps", *arguments)["objective"], 20 + 6.5 + 2 + 2, 3)

    def test_input_past_a_limit_is_refused_before_it_is_read(self) -> None:
        with (self.folder / "huge").open("wb") as file:
            file.truncate(5 << 30)
        (self.folder / "bomb").write_bytes(gzip.compress(b"x" * (1 << 20)) * 10_000)
        for name, cause in ("huge", "4 GiB"), ("bomb", "64 KiB"):
            self.assertIn(cause, self.run_example("solve_mps", name, code=1, timeout=10).stderr)

    def test_real_problems_reach_their_optima_under_their_ceilings(self) -> None:
        with self.data_file("optima.tsv").open() as table:
            rows = csv.DictReader(table, delimiter="\t")
            optima = {f"{row['set']}/{row['name']}": row["objective"] for row in rows}
        for name, ceiling in CEILINGS.items():
            with self.subTest(name):
                flags = ["--tolerance", 1e-8, "--max-iterations", ceiling]
                infeasible = name.startswith("infeasible")
                file = self.data_file(f"{name}.mps.gz")
                report = self.report("solve_mps", file, *flags, code=2 * infeasible)
                self.assertEqual(report["status"], "infeasible" if infeasible else "converged")
                if not infeasible:
                    self.assertAlmostEqual(report["objective"] / float(optima[name]), 1, 5)

    def test_many_small_violations_do_not_pass_for_a_solution(self) -> None:
        """Points that break no row by more than the tolerance have an objective of 25 here."""
        report = self.report("solve_mps", self.data_file("maros_meszaros/LISWET7.mps.gz"))
        self.assertAlmostEqual(report["objective"] / 498.840886, 1, 4)

    def test_each_published_file_agrees_with_its_rewritten_twin(self) -> None:
        originals = sorted(self.data_file("qps_originals").iterdir())
        self.assertTrue(originals)
        for original in originals:
            twin = self.data_file(f"maros_meszaros/{original.stem}.mps.gz")
            first, second = (self.report("solve_mps", file, "--tolerance", 1e-7) for file in (original, twin))
            self.assertAlmostEqual(first["objective"] / second["objective"], 1, 4, original.name)

    def test_two_threads_give_the_same_bits(self) -> None:
        file = self.data_file("large_lp/cre-a.mps.gz")
        for method, code in (["--first-order-only", "--max-iterations=300"], 2), (["--tolerance=1e-6"], 0):
            for threads in 1, 2:
                flags = [*method, "--threads", threads, "--solution", f"{threads}.csv"]
                self.run_example("solve_mps", file, *flags, code=code)
            self.assertEqual((self.folder / "1.csv").read_bytes(), (self.folder / "2.csv").read_bytes())

    def test_ctrl_c_keeps_the_latest_point(self) -> None:
        self.assert_stops_at_ctrl_c("solve_mps", self.data_file("netlib/pilot.mps.gz"))
        self.assertGreater(len((self.folder / "out.csv").read_text().splitlines()), 5000)


if __name__ == "__main__":
    unittest.main()
