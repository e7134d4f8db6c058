"""Packs the programs that are already built, and uses the packages outside the checkout."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = os.environ["MINTY_VERSION"]
COMMANDS = ["minty-deblur", "minty-denoise", "minty-fit", "solve_cone", "solve_mps"]
# min 3x with 2x ≥ 4.
MODEL = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 3 need 2\nRHS\n rhs need 4\nENDATA\n"


def contents(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Packages(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def output_of(self, *command: object) -> str:
        run = subprocess.run([*map(str, command)], cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout.strip()

    def pack(self, generator: str, pattern: str, *flags: str) -> Path:
        # Told of Makefiles, cpack would first build every target.
        self.output_of(os.environ["CPACK"], "--config", os.environ["MINTY_CPACK_CONFIG"], "-G", generator,
                       "-B", self.folder, "-D", "CPACK_CMAKE_GENERATOR=Ninja", *flags)
        (package,) = self.folder.glob(pattern)
        return package

    def pack_deb(self, *flags: str) -> Path:
        if not shutil.which("dpkg-shlibdeps") or not shutil.which("file"):
            self.skipTest("a .deb needs dpkg-dev and file")
        package = self.pack("DEB", f"minty_{VERSION}_*.deb", *flags)
        self.output_of("dpkg-deb", "--extract", package, "root")
        return package

    def assert_programs_run(self, prefix: Path) -> None:
        self.assertEqual(sorted(path.name for path in (prefix / "bin").iterdir()), COMMANDS)
        for name in COMMANDS:
            self.assertTrue((prefix / "bin" / name).resolve().is_relative_to(prefix.resolve()))
            self.assertEqual(self.output_of(prefix / "bin" / name, "--version").split()[-1], VERSION)
        (self.folder / "model.mps").write_text(MODEL)
        report = json.loads(self.output_of(prefix / "bin/solve_mps", "model.mps", "--json"))
        self.assertAlmostEqual(report["objective"], 6, 4)

    def assert_a_project_runs(self, prefix: Path) -> None:
        self.assertTrue(contents(prefix / "include") == contents(ROOT / "include"))
        shutil.copytree(ROOT / "tests/package/consumer", self.folder / "project")
        cmake = os.environ["CMAKE"]
        self.output_of(cmake, "-S", "project", "-B", "built", "-DWAY=find_package", f"-DLOCATION={prefix}")
        self.output_of(cmake, "--build", "built", "--target", "brief")
        self.assertEqual(self.output_of("built/brief"), VERSION)

    def test_the_tarball(self) -> None:
        package = self.pack("TGZ", f"minty-{VERSION}-*.tar.gz", "-D", "CPACK_MINTY_PROGRAMS=ON")
        shutil.unpack_archive(package, self.folder / "unpacked here")
        (prefix,) = (self.folder / "unpacked here").iterdir()
        self.assert_programs_run(prefix)
        self.assert_a_project_runs(prefix)
        self.assertIn(f"## {VERSION}\n", (prefix / "share/doc/minty/CHANGELOG.md").read_text())

    def test_the_deb(self) -> None:
        package = self.pack_deb("-D", "CPACK_MINTY_PROGRAMS=ON")
        for needed in "libeigen3-dev", "libpng", "zlib":
            self.assertIn(needed, self.output_of("dpkg-deb", "--field", package, "Depends"))
        self.assertNotEqual(self.output_of("dpkg-deb", "--field", package, "Architecture"), "all")
        self.assert_programs_run(self.folder / "root/usr")
        self.assert_a_project_runs(self.folder / "root/usr")

    @unittest.skipIf(os.environ["MINTY_INSTALL_PROGRAMS"] == "1", "this build installs the programs")
    def test_the_programs_stay_out_unless_asked_for(self) -> None:
        package = self.pack_deb()
        self.assertEqual(self.output_of("dpkg-deb", "--field", package, "Architecture"), "all")
        self.assertEqual(sorted(path.name for path in self.folder.glob("root/usr/*")), ["include", "share"])

    def test_programs_to_install_suit_any_processor_unless_asked(self) -> None:
        def is_native(*flags: str) -> bool:
            self.output_of(os.environ["CMAKE"], "-S", ROOT, "-B", "built", *flags)
            return "-march=native" in (self.folder / "built/compile_commands.json").read_text()

        if not is_native("-DMINTY_BUILD_TESTS=OFF", "-DMINTY_BUILD_BENCHMARKS=OFF", "-DMINTY_MPI=OFF"):
            self.skipTest("the compiler has no -march=native")
        self.assertFalse(is_native("-DMINTY_INSTALL_PROGRAMS=ON"))
        self.assertTrue(is_native("-DMINTY_INSTALL_NATIVE=ON"))


if __name__ == "__main__":
    unittest.main()
