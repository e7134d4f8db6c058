"""Which rows and columns fit uses, how it says so, and the limits of its readers."""

import gzip
import json
import resource
import subprocess
import unittest
from functools import partial
from typing import Any

from example_case import ExampleCase

ROWS = [["1.5", "10", "3.25"], ["2.25", "4", "5.5"], ["0.75", "0", "1.125"], ["3", "7.5", "6.75"],
        ["1.25", "2", "3"]]
INDEX = ["7", "2", "30", "0", "4"]
SQUARED = ["--loss", "squared", "--lambda", 0.1, "--intercept"]
LOGISTIC = ["--loss", "logistic", "--lambda", 0.1, "--intercept"]
CAP_MEMORY = partial(resource.setrlimit, resource.RLIMIT_AS, (2**29, 2**29))


def table(header: str, index: list[str] | None = None, delimiter: str = ",") -> str:
    rows = [[name, *row] for name, row in zip(index, ROWS)] if index else ROWS
    return header + "\n" + "".join(delimiter.join(row) + "\n" for row in rows)


def labelled(header: str, labels: str) -> str:
    return header + "\n" + "".join(f"{u},{v},{y}\n" for (u, v, _), y in zip(ROWS, labels.split("|")))


class FitColumns(ExampleCase):
    def fit(self, content: str, *flags: object, **options: Any) -> Any:
        """The output file, with the report and the notes."""
        (self.folder / "data").write_text(content, encoding="utf-8")
        run = self.run_example("fit", "data", *flags, "--output", "out.json", "--json", **options)
        saved = json.loads((self.folder / "out.json").read_text(encoding="utf-8"))
        return saved | {"report": json.loads(run.stdout), "notes": run.stderr}

    def refused(self, cause: str, content: str, *flags: object) -> None:
        (self.folder / "data").write_text(content)
        self.assert_refused(cause, "fit", "data", *SQUARED, *flags)

    def assert_clean(self, content: str, names: str, note: str, *flags: object) -> None:
        expected = self.fit(table("u,v,y"), *SQUARED)["fits"]
        result = self.fit(content, *SQUARED, *flags)
        self.assertEqual((result["fits"], result["features"]), (expected, names.split()), content)
        self.assertIn(note, result["notes"], content)
        self.assertEqual(bool(note), bool(result["notes"]), content)

    def test_row_names_are_left_out_whatever_they_are(self) -> None:
        quoted = [f'"{name}"' for name in INDEX]
        times = [f"2024-01-0{day} 12:30:00" for day in range(1, 6)]
        for content in [
            table(",u,v,y", INDEX), table(",u,v,y", list("abcab")), table(",u,v,y", times),
            table("\tu\tv\ty", times, "\t"), table("Unnamed: 0,u,v,y", INDEX),
            table('"","u","v","y"', quoted), table(",u,v,y\n-,kg,m,s", INDEX), table(",u,v,y\n,m,m,s", INDEX),
            table(",Unnamed: 0,u,v,y", [f"{i},{name}" for i, name in enumerate(INDEX)]),
            table(",,u,v,y", [f"a,{name}" for name in INDEX]), table('"u" "v" "y"', quoted, " "),
            table('"u" "v" "y"', [f'"car {name}"' for name in INDEX], " "), table("u v y", INDEX, " "),
            table("u\tv\ty", list("abcde"), "\t"), table('"u","v","y"', quoted),
        ]:
            self.assert_clean(content, "u v", "--keep-index")
        kept = self.fit(table(",u,v,y", INDEX), *SQUARED, "--keep-index")
        self.assertEqual(kept["fits"], self.fit(table("i,u,v,y", INDEX), *SQUARED)["fits"])

    def test_a_header_may_hold_numbers(self) -> None:
        for header in "0,1,2", "2019,2020,2021", "2020,2019,y", "400.5,401,y":
            self.assert_clean(table(header), " ".join(header.split(",")[:2]), "--no-header")
        self.assert_clean(table(",0,1,2", INDEX), "0 1", "--no-header")
        self.assert_clean(table('"5","3","9"'), "5 3", "")
        self.assert_clean(table('"5" "3" "y"', [f'"{name}"' for name in INDEX], " "), "5 3", "--keep-index")
        self.assert_clean(table("5,3,9"), "5 3", "", "--header")
        self.assertEqual(self.fit(labelled("2019,2020,sold", "a|b|b|a|b"), *LOGISTIC)["report"]["rows"], 5)

    def test_a_row_of_units_leaves_the_names(self) -> None:
        for units in "m,kg,N", "(metres),[kg],km/hour", "m,m,newton":
            self.assert_clean(table(f"length,mass,force\n{units}"), "length mass", "", "--target", "force")
        spelled_out = table("length,mass,force\nmetre,gram,newton")
        self.assert_clean(spelled_out, "metre gram", "", "--target", "force")
        self.assert_clean(table("inputs,,output\nu,v,y"), "u v", "", "--target", "y")
        self.refused('The names are "u", "v", "y"', table("u,v,y"), "--target", "force")

    def test_quoted_row_names_need_no_header(self) -> None:
        for names in INDEX, list("abcde"):
            content = table("", [f'"{name}"' for name in names], " ")
            self.assertEqual(self.fit(content, *SQUARED)["fits"], self.fit(table("u,v,y"), *SQUARED)["fits"])
            self.assertIn("--keep-index", self.fit(content, *SQUARED)["notes"])

    def test_a_header_may_be_a_comment(self) -> None:
        for header, delimiter in ("# u v y", " "), ("# u,v,y", ","), ("# u v y", ","), ("#u\tv\ty", "\t"):
            self.assert_clean(table(header, None, delimiter), "u v", "")
            self.assert_clean("# 1 2\n" * 60 + table(header, None, delimiter) + "# end\n", "u v", "")
        self.assert_clean(table("# 2019 2020 2021", None, " "), "2019 2020", "")

    def test_plain_numbers_keep_their_first_row(self) -> None:
        cases: list[tuple[str, list[str], str]] = [
            (table("5,3,9"), [], ""), (table("0,0,0"), [], ""), (table("1,2,3"), [], "--header"),
            (table("0,1,2"), ["--no-header"], ""), ("0,1,2\n" + "3,1,4\n" * 5, [], "--header"),
            ("2001,2003,2004\n" + "1990,1995,1997\n" * 5, [], "--header"),
            (table("400,410,420"), [], "--header"), (table("0.7,0.6,0.5"), [], "--header"),
            ("0,1,0\n" + "0.5,1.5,2.5\n" * 5, [], "--header"),
            (labelled("1,2,yes", "no|no|no|no|no"), [], "--header"),
            (labelled("1,2,yes", "no|yes|no|no|no"), [], ""),
        ]
        for content, flags, note in cases:
            result = self.fit(content, *(LOGISTIC if "yes" in content else SQUARED), *flags)
            self.assertEqual((result["report"]["rows"], bool(result["notes"])), (6, bool(note)), content)
            self.assertIn(note, result["notes"])
        for first in "1,2,NA", "1,2,3x", ",2.5,1":
            self.refused("give --header", table(first))
        self.refused('row 2, column 3 ("y")', table("u,v,y\n1,2,high"))

    def test_a_mark_that_may_group_thousands_gets_a_note_and_a_flag(self) -> None:
        def areas(second: str, third: str, delimiter: str = ",") -> str:
            return f"u|y\n900|9\n{second}|12\n{third}|15\n".replace("|", delimiter)

        large = self.fit(areas("1200", "1500"), *SQUARED)["fits"]
        small = self.fit(areas("1.2", "1.5"), *SQUARED)["fits"]
        for content, taken, flag, other in [
            (areas("1,200", "1,500", "\t"), small, "point", large),
            (areas("1,200", "1,500", " "), small, "point", large),
            (areas("1.200", "1.500", ";"), small, "comma", large),
            (areas('"1,200"', '"1,500"'), large, "comma", small),
        ]:
            guessed, told = self.fit(content, *SQUARED), self.fit(content, *SQUARED, "--decimal", flag)
            self.assertEqual((guessed["fits"], told["fits"], told["notes"]), (taken, other, ""), content)
            self.assertIn(f"--decimal {flag}", guessed["notes"])
        for content in areas("1.200", "1.500"), areas("1,200", "1,5", ";"):
            result = self.fit(content, *SQUARED)
            self.assertEqual((result["fits"], result["notes"]), (small, ""), content)
        self.refused("point or comma", table("u,v,y"), "--decimal", "dot")

    def test_the_case_and_the_spaces_of_a_label_do_not_matter(self) -> None:
        expected = self.fit(labelled("u,v,y", "1|0|1|0|1"), *LOGISTIC)["fits"]
        for labels in ['Yes|no| yes |"NO "|YES', "Sold|not  sold|sold|Not Sold|SOLD", "Été|x|été|X|ÉTÉ",
                       "a|A|a|A|a"]:
            self.assertEqual(self.fit(labelled("u,v,y", labels), *LOGISTIC)["fits"], expected, labels)
        for cause in '"Yes"', 'row 5 has a third, "maybe"':
            self.refused(cause, labelled("u,v,y", "Yes|no|yes|maybe|no"))
        self.refused('"NA" stands for a missing value', labelled("u,v,y", "EU|NA|EU|NA|EU"))

    def test_the_squared_loss_says_how_it_counts_two_labels(self) -> None:
        result = self.fit(labelled("u,v,y", "5%|10%|5%|10%|5%"), *SQUARED)
        self.assertEqual(result["fits"], self.fit(labelled("u,v,y", "1|-1|1|-1|1"), *SQUARED)["fits"])
        self.assertIn('"10%" is fitted as -1 and "5%" as +1', result["notes"])

    def test_columns_are_dropped_by_name_or_number(self) -> None:
        names = list("abcde")
        for flags in ["--drop", "id"], ["--drop", "1"], ["--drop=@1"]:
            self.assert_clean(table("id,u,v,y", names), "u v", "", *flags)
        self.assert_clean(table("id,u,v,y,note", names).replace("5\n", "5,x\n"), "u v", "",
                          "--drop", "id", "--drop", "note")
        self.assert_clean(table("", [f"{name},b,c,d" for name in names]), "x5 x6", "",
                          *(f"--drop={column}" for column in range(1, 5)))
        self.assertIn("--drop @2", self.fit(table('"2","1","y"'), *SQUARED, "--drop", 2)["notes"])
        self.refused("--drop @1", table("id,u,v,y", names))
        self.refused('--drop is "w"', table("u,v,y"), "--drop", "w")
        self.refused("both name", table("u,v,y"), "--drop", "u", "--target", 1)
        self.refused("no column is left", table("u,v,y"), "--drop", "u", "--drop", "v")
        self.refused("from 1 to 2", "1 1:1 2:3\n", "--drop", 3)

    def test_the_report_says_what_was_used(self) -> None:
        def used(content: str, *flags: object) -> list[object]:
            report = self.fit(content, *SQUARED, *flags)["report"]
            return [report[field] for field in ("rows", "features", "columns", "target")]

        self.assertEqual(used(table(",u,v,y", INDEX), "--target", "u"), [5, 2, '"v", "y"', '"u"'])
        self.assertEqual(used(("0.5," * 99 + "1\n") * 2), [2, 99, "1, 2, 3, ..., 97, 98, 99", "100"])
        self.assertEqual(used("1 2:1 7:3\n2 4:1\n", "--drop", 4), [2, 2, "2, 7", "the label"])

    def test_memory_follows_the_features_that_occur(self) -> None:
        def sparse(first: int, second: int) -> str:
            return "".join(f"{y} {first}:{u} {second}:{v}\n" for u, v, y in ROWS)

        u, v = self.fit(table("u,v,y"), *SQUARED)["fits"][0]["weights"]
        huge = self.fit(sparse(4097, 10**8), *SQUARED, "--path", preexec_fn=CAP_MEMORY)
        self.assertEqual(huge["features"], ["x4097", "x100000000"])
        self.assertAlmostEqual(huge["fits"][-1]["weights"][1], v, 4)
        self.assertEqual(self.fit(sparse(2, 5), *SQUARED)["fits"][0]["weights"], [0, u, 0, 0, v])
        dropped = self.fit(sparse(0, 2).replace("\n", " 1:3 3:1e9\n", 2), *SQUARED,
                           "--drop", 1, "--drop", "x4")
        self.assertEqual(dropped["fits"][0]["weights"], [u, 0, v, 0])

    def test_input_past_a_limit_is_refused_before_its_end(self) -> None:
        limits = {"preexec_fn": CAP_MEMORY, "timeout": 60}
        self.assert_refused("not text", "fit", "/dev/zero", *SQUARED, **limits)
        self.refused("100,000,000", "1 4294967297:1\n")
        for line, cause in ("y", "hold no number"), ("1 100000001:1", "100,000,000"):
            with subprocess.Popen(["yes", line], stdout=subprocess.PIPE) as endless:
                self.assert_refused(cause, "fit", "/dev/stdin", *SQUARED, stdin=endless.stdout, **limits)
        (self.folder / "data").write_bytes(gzip.compress(b"1" * 2**20) * 4096)
        self.assert_refused("64 MiB", "fit", "data", *SQUARED, **limits)


if __name__ == "__main__":
    unittest.main()
