"""What the programs' outputs keep. They share their writer, so solve_cone stands for all."""

import os
import resource
import struct
import subprocess
import unittest
from pathlib import Path
from typing import Any

from example_case import ExampleCase

# The least sum of 500 variables that are at least 0. Its table takes over 8 KB.
MODEL = "VER\n3\nOBJSENSE\nMIN\nVAR\n500 1\nL+ 500\nOBJACOORD\n500\n"
MODEL += "".join(f"{j} 1\n" for j in range(500))
NOBODY = 65534


def limit_file_size() -> None:
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


class OutputCase(ExampleCase):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "model").write_text(MODEL)
        self.out = self.folder / "out.csv"
        self.solve("out.csv")
        self.table = self.out.read_text()
        self.out.write_text("earlier\n")

    def solve(self, output: str, **options: Any) -> str:
        return self.run_example("solve_cone", "model", "--solution", output, **options).stdout

    def assert_fails_and_keeps_all(self) -> None:
        before = self.files()
        run = self.run_example("solve_cone", "model", "--solution", "out.csv", code=1,
                               preexec_fn=limit_file_size)
        self.assertIn("solve_cone: cannot write out.csv: File too large\n", run.stderr)
        self.assertEqual(self.files(), before)


class Appending(OutputCase):
    def shell(self, line: str) -> None:
        program = str(Path(os.environ["MINTY_EXAMPLES_DIR"], "solve_cone"))
        script = f'solve() {{ "$0" model --json --solution "$@"; }}; {line}'
        subprocess.run(["sh", "-ec", script, program], cwd=self.folder, check=True, capture_output=True)

    def test_a_log_on_standard_output_gets_all_in_order(self) -> None:
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "out.csv", "/dev/fd/3 3>&1":
            piped = name.replace("out.csv", "link")
            for line in (f"echo earlier >out.csv; solve >>out.csv {name}; echo later >>out.csv",
                         f"{{ echo earlier; solve {name}; echo later; }} >out.csv",
                         f"{{ echo earlier; solve {piped}; echo later; }} | cat >out.csv"):
                with self.subTest(line):
                    self.shell(line)
                    *front, report, last = self.out.read_text().splitlines(keepends=True)
                    self.assertEqual("".join(front), "earlier\n" + self.table)
                    self.assertIn('"converged"', report)
                    self.assertEqual(last, "later\n")

    def test_other_descriptors_are_appended_to(self) -> None:
        for line in ("solve /dev/stderr 2>>out.csv", "solve out.csv 2>>out.csv", "solve /dev/fd/5 5>>out.csv",
                     "solve /proc/self/fd/5 5<>out.csv",
                     "exec 5>>out.csv; (exec 5>&-; solve /proc/$$/fd/5); :"):
            with self.subTest(line):
                self.out.write_text("earlier\n")
                self.shell(line)
                self.assertRegex(self.out.read_text(), r"\Aearlier\n")
                self.assertTrue(self.out.read_text().endswith(self.table))

    def test_a_descriptor_that_is_closed_or_for_reading_is_refused(self) -> None:
        for name in "/dev/stdin", "/dev/fd/99":
            with self.out.open() as file:
                self.assert_refused("Bad file descriptor", "solve_cone", "model", "--solution", name,
                                    stdin=file)


class Replacing(OutputCase):
    def test_a_dangling_link_gets_its_target(self) -> None:
        (self.folder / "sub").mkdir()
        (self.folder / "first").symlink_to("sub/second")
        (self.folder / "sub/second").symlink_to("new.csv")
        self.solve("first", umask=0o027)
        self.assertTrue((self.folder / "first").is_symlink() and (self.folder / "sub/second").is_symlink())
        self.assertEqual((self.folder / "sub/new.csv").read_text(), self.table)
        self.assertEqual((self.folder / "sub/new.csv").stat().st_mode & 0o777, 0o640)

    def test_a_link_that_leads_nowhere_is_refused(self) -> None:
        for name, target, cause in ("lost", "absent/new", "No such file"), ("loop", "loop", "symbolic link"):
            (self.folder / name).symlink_to(target)
            self.assert_refused(cause, "solve_cone", "model", "--solution", name)

    def test_hard_links_get_the_new_contents(self) -> None:
        os.link(self.out, self.folder / "twin")
        for old in "short", "long" * 9000:
            self.out.write_text(old)
            self.solve("out.csv")
            self.assertEqual([self.out.read_text(), (self.folder / "twin").read_text()], [self.table] * 2)

    def test_owner_group_and_mode_stay(self) -> None:
        if os.geteuid() == 0:
            os.chown(self.out, NOBODY, NOBODY - 1)
        self.out.chmod(0o2750)
        before = self.out.stat()
        self.solve("out.csv")
        after = self.out.stat()
        for field in "st_uid", "st_gid", "st_mode":
            self.assertEqual(getattr(after, field), getattr(before, field))
        self.assertEqual(self.out.read_text(), self.table)

    def test_extended_attributes_stay_and_none_is_inherited(self) -> None:
        entries = [(1, 6, -1), (2, 6, NOBODY), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        for path, name, value in [(self.out, "user.note", b"a\0b"),
                                  (self.folder, "system.posix_acl_default", acl)]:
            try:
                os.setxattr(path, name, value)
            except OSError:
                self.skipTest(f"the file system has no {name}")
            before = {key: os.getxattr(self.out, key) for key in os.listxattr(self.out)}
            self.solve("out.csv")
            self.assertEqual({key: os.getxattr(self.out, key) for key in os.listxattr(self.out)}, before)

    def test_a_failure_keeps_the_old_contents(self) -> None:
        self.assert_fails_and_keeps_all()
        os.link(self.out, self.folder / "twin")
        for old in "short", "x" * 6000, "long" * 9000:
            self.out.write_text(old)
            self.assert_fails_and_keeps_all()
        self.out.unlink()
        self.assert_fails_and_keeps_all()


if __name__ == "__main__":
    unittest.main()
