"""Includes run one way, and each header compiles alone."""

import os
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[2] / "include" / "minty"
HEADERS = sorted(LIBRARY.glob("*/**/*.hpp"))
CONTENTS = [LIBRARY / f"{name}.hpp" for name in ("linear", "operators", "splittings", "policies")]

SPLITTINGS = {"core", "linear", "operators", "splittings"}
MAY_INCLUDE = {
    "core": {"core"},
    "policies": {"core", "policies"},
    "linear": {"core", "linear"},
    "operators": {"core", "linear", "operators"},
    "splittings": SPLITTINGS,
    "problems": SPLITTINGS | {"policies", "problems"},
    "io": {"core", "problems", "io"},
    "mpi": SPLITTINGS | {"policies", "problems", "mpi", "minty.hpp"},
}


def includes(header: Path) -> list[str]:
    return re.findall(r"^#include <minty/(.*)>", header.read_text(), re.MULTILINE)


def layer_of(header: Path) -> str:
    return header.relative_to(LIBRARY).parts[0]


def is_internal(header: Path) -> bool:
    return "detail" in header.relative_to(LIBRARY).parts


def code_outside_detail(header: Path) -> list[str]:
    internal = r"namespace ((?:minty::(?:mpi::)?)?detail) \{.*?\}  // namespace \1"
    lines = re.sub(internal, "", header.read_text(), flags=re.S).splitlines()
    return [line for line in lines if not re.match(r"\s*($|//|#|namespace|\}  // namespace)", line)]


def reached_from(header: Path) -> set[Path]:
    reached = {header}
    waiting = [header]
    while waiting:
        found = {LIBRARY / name for name in includes(waiting.pop())} - reached
        reached |= found
        waiting += found
    return reached


class Layers(unittest.TestCase):
    def test_includes_run_one_way(self) -> None:
        self.assertTrue(HEADERS)
        for header in HEADERS:
            used = {name.split("/")[0] for name in includes(header)}
            self.assertLessEqual(used, MAY_INCLUDE[layer_of(header)], header)
            self.assertTrue(layer_of(header) == "mpi" or "<mpi.h>" not in header.read_text(), header)

    def test_minty_hpp_has_every_header_of_its_layers(self) -> None:
        public = {h for h in HEADERS if h.parent.name in SPLITTINGS | {"policies"}}
        self.assertEqual(public - reached_from(LIBRARY / "minty.hpp"), set())

    def test_a_table_of_contents_lists_its_whole_folder(self) -> None:
        for contents in CONTENTS:
            folder = sorted(contents.with_suffix("").glob("*.hpp"))
            self.assertEqual(sorted(LIBRARY / name for name in includes(contents)), folder)

    def test_a_header_is_in_detail_exactly_if_it_declares_nothing_public(self) -> None:
        for header in set(HEADERS) - {LIBRARY / "mpi" / "mpi.hpp"}:
            self.assertEqual(is_internal(header), not code_outside_detail(header), header)

    def test_the_internals_of_two_solvers_stay_apart(self) -> None:
        for header in LIBRARY.glob("problems/detail/*/**/*.hpp"):
            solver = header.relative_to(LIBRARY).parts[2]
            used = {name.split("/")[2] for name in includes(header) if name.startswith("problems/detail/")}
            self.assertLessEqual(used, {solver}, header)


class Alone(unittest.TestCase):
    def test_each_header_compiles_alone(self) -> None:
        """A header that leads to core/types.hpp is given it precompiled, which saves most of the time."""
        base = LIBRARY / "core" / "types.hpp"
        compiler = [os.environ["CXX"], "-std=c++20", "-DOMPI_SKIP_MPICXX"]
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
            prefix = Path(folder, "prefix.hpp")
            prefix.write_text(f'#include "{base}"\n')
            subprocess.run([*compiler, "-xc++-header", str(prefix), "-o", f"{prefix}.gch"], check=True)

            def errors_of(header: Path) -> str:
                flags = ["-include", str(prefix)] if base in reached_from(header) else []
                flags += ["-fsyntax-only", "-xc++", "-"]
                source = f"#include <minty/{header.relative_to(LIBRARY)}>\n"
                run = subprocess.run([*compiler, *flags], input=source, capture_output=True, text=True)
                return run.stderr[:1500] if run.returncode else ""

            headers = [h for h in HEADERS if layer_of(h) != "mpi" or os.environ["MINTY_MPI"] == "TRUE"]
            errors = "".join(pool.map(errors_of, headers))
        self.assertFalse(errors, errors)


if __name__ == "__main__":
    unittest.main()
