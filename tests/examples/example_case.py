"""Runs the built examples in a scratch folder."""

import json
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any


class ExampleCase(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def data_file(self, name: str) -> Path:
        if not os.environ.get("MINTY_DATA_DIR"):
            self.skipTest(f"set MINTY_DATA_DIR to a folder that holds {name}")
        return Path(os.environ["MINTY_DATA_DIR"], name).resolve()

    def run_example(
        self, name: str, *arguments: object, code: int = 0, **options: Any
    ) -> subprocess.CompletedProcess[str]:
        command = [str(Path(os.environ["MINTY_EXAMPLES_DIR"], name)), *map(str, arguments)]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(run.returncode, code, run.stdout + run.stderr)
        return run

    def report(self, name: str, *arguments: object, code: int = 0) -> Any:
        """What the example prints with --json, which must be strict JSON."""
        output = self.run_example(name, *arguments, "--json", code=code).stdout
        return json.loads(output, parse_constant=self.fail)

    def assert_refused(self, cause: str, name: str, *arguments: object, **options: Any) -> None:
        """One line of error names the cause, and no file is made or changed."""
        before = self.files()
        run = self.run_example(name, *arguments, code=1, **options)
        self.assertEqual(run.stdout, "")
        self.assertRegex(run.stderr, rf"\A{name}: .*\n\Z")
        self.assertIn(cause, run.stderr)
        self.assertEqual(self.files(), before)

    def assert_stops_at_ctrl_c(self, name: str, file: Path) -> None:
        """Interrupts a solver once its progress table has begun. Its solution goes to out.csv."""
        flags = ["--tolerance", "0", "--time-limit", "60", "--solution", "out.csv", "--json"]
        command = [str(Path(os.environ["MINTY_EXAMPLES_DIR"], name)), str(file), *flags]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, cwd=self.folder, stdout=pipe, stderr=pipe) as run:
            assert run.stderr is not None
            self.assertIn(b"iteration", run.stderr.readline())
            run.send_signal(signal.SIGINT)
            self.assertEqual(json.loads(run.communicate()[0])["status"], "stopped")

    def files(self) -> dict[Path, bytes]:
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
