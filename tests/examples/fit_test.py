"""fit, on real data and on tables as people save them."""

import csv
import gzip
import json
import resource
import unittest
from functools import partial
from typing import Any

import numpy as np
from example_case import ExampleCase

CLEAN = """size,age,price
1.5,10,3.25
2.25,4,5.5
0.75,0,1.125
3,7.5,6.75
1.25,2,3
"""
SQUARED = ["--loss", "squared", "--lambda", 0.1, "--intercept"]


def each_line(text: str, pattern: str) -> str:
    return "".join(pattern.format(line) + "\n" for line in text.splitlines())


class Fit(ExampleCase):
    def fit(self, content: str | bytes, *flags: object) -> Any:
        (self.folder / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        self.run_example("fit", "data", *flags, "--output", "out.json")
        return json.loads((self.folder / "out.json").read_text())

    def refused(self, cause: str, content: str, *flags: object) -> None:
        (self.folder / "data").write_text(content)
        self.assert_refused(cause, "fit", "data", *(flags or SQUARED), "--output", "out.json")

    def test_every_published_fit_is_matched(self) -> None:
        with self.data_file("fits.tsv").open() as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertTrue(rows)
        for row in rows:
            file = self.data_file(f"libsvm/{row['file']}.gz")
            report = self.report("fit", file, "--loss", row["loss"], "--lambda", row["lambda"])
            self.assertLess(abs(report["objective"] / float(row["objective"]) - 1), 1e-6, row)

    def test_a_table_gives_the_same_fit_however_it_was_saved(self) -> None:
        european = CLEAN.replace(",", ";").replace(".", ",")
        body = CLEAN.split("\n", 1)[1]
        variants: list[str | bytes] = [
            "\ufeff" + CLEAN, CLEAN.encode("utf-16"), CLEAN.encode("utf-16-be"),
            gzip.compress(CLEAN.encode()), "sep=;\n" + european,
            CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"), CLEAN.strip(), european,
            CLEAN.replace(",", "\t"), european.replace(";", "\t"), CLEAN.replace(",", " , "),
            european.replace(";", " "), CLEAN.replace(",", ", "), body.replace(",", " ").replace(".", ","),
            CLEAN.replace(",", "   "), each_line(CLEAN.replace(",", '","'), '"{}"'),
            each_line(european.replace(";", '","'), '"{}"'), each_line(CLEAN, "{},,\n,,,,\n"),
            "Houses; sold, in 2020\n\n" + CLEAN, "Houses,,\n" + CLEAN, body, "Houses\n" + body,
            CLEAN.replace("size", "größe").encode("cp1252"),
            "".join(f"{i - 1 if i else ''},{line}\n" for i, line in enumerate(CLEAN.splitlines())),
            "".join("{2} 1:{0} 2:{1}\r\n".format(*line.split(",")) for line in body.splitlines()),
        ]
        expected = self.fit(CLEAN, *SQUARED)
        self.assertEqual(expected["features"], ["size", "age"])
        for variant in variants:
            self.assertEqual(self.fit(variant, *SQUARED)["fits"], expected["fits"], variant)

    def test_nothing_depends_on_where_the_blocks_of_a_long_file_end(self) -> None:
        # Some of the 64 KiB blocks end inside a CRLF, a character or a pair of surrogates.
        rows = [(i % 7, i % 5, "\U0001f642" if (i % 7 + i % 3) % 2 else "süß") for i in range(2**17)]
        table = "u,v,y\r\n" + "".join(f"{u},{v},{y}\r\n" for u, v, y in rows)
        lines = "".join(f"{y} 1:{u} 2:{v}\r\n" for u, v, y in rows)
        features = np.array([row[:2] for row in rows], dtype=float)
        targets = np.array([-1 if y == "süß" else 1 for _, _, y in rows], dtype=float)
        ridge = np.linalg.solve(features.T @ features + np.eye(2), features.T @ targets)
        flags = "--loss", "squared", "--lambda", 0, "--l2", 1, "--tolerance", 1e-12
        for text, place in (table, f"row {len(rows) + 2},"), (lines, f"line {len(rows) + 1}:"):
            plain = text.encode()
            members = gzip.compress(plain[:99_999], 1) + gzip.compress(plain[99_999:], 0)
            for content in plain, text.encode("utf-16"), members:
                result = self.fit(content, *flags)
                self.assertEqual(result["classes"], ["süß", "\U0001f642"])
                np.testing.assert_allclose(result["fits"][0]["weights"], ridge, rtol=1e-6)
            self.refused(place, text + "1 x:,1,1")

    def test_the_last_row_may_decide_the_encoding_and_the_decimal_mark(self) -> None:
        body = "1;1.000;2\n2;3;1\n" * 10_000
        saved = self.fit(f"Ã¼;v;y\n{body}1\xa0000;0,5;0,25\n".encode("cp1252"), *SQUARED)
        self.assertEqual(saved, self.fit(f"Ã¼;v;y\n{body.replace('.', '')}1000;0.5;0.25\n", *SQUARED))

    def test_a_pipe_is_read_and_damage_is_named(self) -> None:
        expected = self.fit(CLEAN, *SQUARED)
        self.run_example("fit", "/dev/stdin", *SQUARED, "--output", "piped.json", input=CLEAN)
        self.assertEqual(json.loads((self.folder / "piped.json").read_text()), expected)
        packed = gzip.compress(b"1 1:2\n" * 50_000, 0)
        for content, cause in (packed[:-9], "truncated"), (packed.replace(b":", b"?", 1), "damaged"):
            (self.folder / "data").write_bytes(content)
            self.assert_refused(cause, "fit", "data", *SQUARED)

    def test_thousands_may_be_grouped(self) -> None:
        expected = self.fit(CLEAN.replace("10", "1200.5"), *SQUARED)
        for cell in '"1,200.5"', "1\u00a0200.5", "1\u202f200.5":
            self.assertEqual(self.fit(CLEAN.replace("10", cell), *SQUARED), expected)

    def test_the_target_is_picked_by_name_or_number_and_any_two_labels_will_do(self) -> None:
        flags = ["--loss", "logistic", "--lambda", 0.1]
        fits = [
            self.fit(f"y,u,v\n{no},1,0\n{yes},2,1\n{no},0,3\n{yes},1,1\n", *flags, "--target", target)["fits"]
            for no, yes, target in [(-1, 1, "y"), (0, 1, 1), (2, 4, 1), ("no", "yes", "y")]
        ]
        self.assertEqual(fits, 4 * fits[:1])
        self.refused("5 values", CLEAN, *flags)
        self.refused("more than 100 values", "".join(f"1,{i}\n" for i in range(200)), *flags)
        self.refused("--target", CLEAN, *flags, "--target", "cost")

    def test_a_bad_cell_is_refused_with_its_place(self) -> None:
        self.refused('row 3, column 2 ("age"): the value is missing', CLEAN.replace(",4,", ",,"))
        self.refused('row 2, column 1 ("size"): "NA"', CLEAN.replace("1.5", "NA"))
        self.refused('row 5, column 3 ("price"): "high"', CLEAN.replace("6.75", "high"))
        self.refused("row 6, column 3", CLEAN.replace("2,3\n", "2\n"))
        self.refused("row 4, column 4", CLEAN.replace("1.125", "1,125"))
        self.refused("never closed", CLEAN.replace("2.25", '"2.25'))
        self.refused("no samples", "size,age,price\n")
        self.refused('line 2: "2:x"', "1 1:2\n2 2:x\n")

    def test_a_huge_index_costs_no_memory_while_the_file_is_read(self) -> None:
        (self.folder / "data").write_text("1 70000000:1\n2 1:1\n3 1:2\n")
        limit = partial(resource.setrlimit, resource.RLIMIT_AS, (2**29, 2**29))
        self.assert_refused("3 values", "fit", "data", "--loss", "logistic", "--lambda", 1, preexec_fn=limit)

    def test_names_stay_text(self) -> None:
        table = CLEAN.replace("size", '"=1+""2"""').replace("age", "007")
        self.assertEqual(self.fit(table, *SQUARED)["features"], ['=1+"2"', "007"])
        self.run_example("fit", "data", *SQUARED, "--output", "out.csv")
        with (self.folder / "out.csv").open() as written:
            self.assertEqual([row[0] for row in csv.reader(written)][2:], ["'=1+\"2\"", "'007"])
        broken = CLEAN.replace("age", '"age,\n\nyears"').replace("\n", "\r\n")
        self.assertEqual(self.fit(broken, *SQUARED)["features"], ["size", "age,\n\nyears"])

    def test_a_date_column_and_a_constant_target(self) -> None:
        rows = [(1, 9.1, 5.23), (2, 3.9, -0.09), (4, 1, -0.49), (7, 6.5, 4.4), (8, 2.2, 1.7), (11, 7.7, 6.1)]

        def fitted(offset: int, constant: bool) -> tuple[float, list[float]]:
            lines = [f"{day + offset},{rain},{0.7 if constant else crop}\n" for day, rain, crop in rows]
            flags = "--loss", "squared", "--lambda", 0.1, "--intercept"
            fit = self.fit("day,rain,crop\n" + "".join(lines), *flags)["fits"][0]
            return fit["objective"], fit["weights"]

        for offset in 20240100, 1700000000000:
            self.assertAlmostEqual(fitted(offset, False)[0] / fitted(0, False)[0], 1, 5)
            self.assertEqual(fitted(offset, True), (0, [0, 0]))

    def test_a_path_ends_at_the_single_fit_under_any_policy(self) -> None:
        single = self.fit(CLEAN, *SQUARED)["fits"][0]
        for policy in "default", "restarted-kim", "restarted-halpern", "two-step-inertial", "symplectic":
            path = self.fit(CLEAN, *SQUARED, "--path", "--policy", policy)["fits"]
            self.assertEqual(len(path), 50)
            self.assertAlmostEqual(path[-1]["objective"] / single["objective"], 1, 5)


if __name__ == "__main__":
    unittest.main()
