"""fit_mpi on 1, 2 and 3 ranks, against the published optima and against fit."""

import csv
import json
import os
import subprocess
import unittest
from pathlib import Path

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
