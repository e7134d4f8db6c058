"""fit_mpi on 1, 2 and 3 ranks, against the published optima and against fit."""

import csv
import json
import os
import subprocess
import unittest
from pathlib import Path

import numpy as np
from example_case import ExampleCase

TWO_SAMPLES = "size,age,sold\n1.5,10,no\n2.25,4,yes\n"


class FitMpi(ExampleCase):
    def launch(self, ranks: int, *arguments: object, code: int = 0) -> subprocess.CompletedProcess[str]:
        program = Path(os.environ["MINTY_EXAMPLES_DIR"], "fit_mpi")
        command = [os.environ["MINTY_MPIEXEC"], "-n", str(ranks), str(program), *map(str, arguments)]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=200)
        self.assertEqual(run.returncode, code, run.stdout + run.stderr)
        return run

    def test_the_published_fits_are_matched(self) -> None:
        with self.data_file("fits.tsv").open() as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        rows = [row for row in rows if row["file"] in ("a9a", "housing_scale")]
        self.assertTrue(rows)
        for ranks in 1, 2, 3:
            for row in rows:
                file = self.data_file(f"libsvm/{row['file']}.gz")
                run = self.launch(ranks, file, "--loss", row["loss"], "--lambda", row["lambda"], "--json")
                self.assertLess(abs(json.loads(run.stdout)["objective"] / float(row["objective"]) - 1), 1e-6)

    def test_it_writes_what_fit_writes_even_with_more_ranks_than_samples(self) -> None:
        (self.folder / "data.csv").write_text(TWO_SAMPLES)
        for loss in "squared", "logistic":
            flags = ["data.csv", "--loss", loss, "--lambda", 0.1, "--l2", 0.5, "--intercept", "--path"]
            self.run_example("fit", *flags, "--tolerance", 1e-10, "--output", "serial.json")
            self.launch(3, *flags, "--tolerance", 1e-10, "--output", "shared.json")
            serial, shared = (json.loads(file.read_text()) for file in sorted(self.folder.glob("*.json")))
            self.assertEqual((shared["features"], shared["classes"]), (["size", "age"], ["no", "yes"]))
            self.assertEqual(len(shared["fits"]), 50)
            for ours, theirs in zip(shared["fits"], serial["fits"]):
                self.assertAlmostEqual(ours["objective"], theirs["objective"], 8)
                self.assertAlmostEqual(ours["weights"][1], theirs["weights"][1], 4)

    def test_what_one_share_decides_holds_for_all(self) -> None:
        # Only the second rank has index 0, the last index and the larger label; or a decimal comma.
        for text in "2 1:1 2:3\n4 0:1 5:2\n2 2:1e-9\n2 1:-1\n", "u;v;y\n1.000;2;b\n0,5;1,25;a\n3;1;b\n":
            (self.folder / "data").write_text(text)
            flags = ["data", "--loss", "logistic", "--lambda", 0.1, "--l2", 0.5, "--tolerance", 1e-10]
            self.run_example("fit", *flags, "--output", "serial.json")
            self.launch(2, *flags, "--output", "shared.json")
            serial, shared = (json.loads(file.read_text()) for file in sorted(self.folder.glob("*.json")))
            self.assertEqual((shared["features"], shared["classes"]), (serial["features"], serial["classes"]))
            for ours, theirs in zip(shared["fits"][0]["weights"], serial["fits"][0]["weights"]):
                self.assertAlmostEqual(ours, theirs, 4)

    def test_folds_and_scales_do_not_depend_on_the_ranks(self) -> None:
        rows = [(i % 7 * 100, i * i % 5, i % 3, int(i % 7 + i % 4 > 4)) for i in range(23)]
        (self.folder / "data").write_text("".join(f"{y} 3:{u} 8:{v} 99999999:{w}\n" for u, v, w, y in rows))
        for loss in "squared", "logistic":
            flags = ["data", "--loss", loss, "--folds", 3, "--lambda", 0.3, "--standardise", "--intercept",
                     "--drop", 8, "--tolerance", 1e-10]
            self.run_example("fit", *flags, "--output", "serial.json")
            self.launch(2, *flags, "--output", "shared.json")
            serial, shared = (json.loads(file.read_text()) for file in sorted(self.folder.glob("*.json")))
            self.assertEqual(shared["features"], ["x3", "x99999999"])
            np.testing.assert_allclose(shared["validation"]["losses"], serial["validation"]["losses"], 1e-4)
            np.testing.assert_allclose(shared["fits"][0]["weights"], serial["fits"][0]["weights"], 1e-3)

    def test_the_first_fault_is_named_whichever_share_it_is_in(self) -> None:
        flags = ["data", "--loss", "logistic", "--lambda", 1]
        for text, cause in ("1 1:2\n\n1 1:x\n1 y\n", 'line 3: "1:x"'), ("1 1:1\n2 1:1\n3 1:1\n", "3 values"):
            (self.folder / "data").write_text(text)
            errors = self.launch(2, *flags, code=1).stderr
            self.assertEqual((errors.count("fit_mpi: "), errors.count(cause)), (1, 1), errors)
        os.mkfifo(self.folder / "pipe")
        self.assertIn("it is a pipe", self.launch(2, "pipe", *flags[1:], code=1).stderr)

    def test_an_error_is_printed_once_and_loses_nothing(self) -> None:
        (self.folder / "data.csv").write_text(TWO_SAMPLES)
        flags = ["data.csv", "--loss", "squared", "--lambda", 1]
        for extra, cause in (["--output", "data.csv"], "same file"), (["--target", "cost"], "--target"):
            run = self.launch(2, *flags, *extra, code=1)
            self.assertEqual((run.stdout, run.stderr.count("fit_mpi: ")), ("", 1))
            self.assertIn(cause, run.stderr)
        self.assertEqual((self.folder / "data.csv").read_text(), TWO_SAMPLES)


if __name__ == "__main__":
    unittest.main()
