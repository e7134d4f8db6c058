"""Includes run one way, no internal name hides a public one, and each header compiles alone."""

import os
import re
import subprocess
import tempfile
import unittest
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


def declared_names(header: Path) -> set[tuple[str, str]]:
    """Each (namespace, name) of a type, concept, variable or function. Formatted, they begin their lines."""
    code = re.sub(r"//.*", "", re.sub(r"^\}  // namespace.*", "END", header.read_text(), flags=re.M))
    scopes: list[str] = []
    names = set()
    for line in code.splitlines():
        if opened := re.match(r"namespace (\S+) \{", line):
            scopes.append(opened[1])
        elif line == "END":
            scopes.pop()
        elif scopes and not re.match(r"\s|#|\}|template\b|static_assert\b", line):
            line = re.sub(r"\[\[.*?\]\]|decltype\(auto\)", "", line)
            while re.search(r"<[^<>]*>", line):
                line = re.sub(r"<[^<>]*>", "", line)
            a_type = re.match(r"(?:struct|class|enum class|enum|using|concept) +(\w+)\b(?!::)", line)
            if found := a_type or re.search(r"(?<![:\w])(\w+)(?:\(| =|\{|;)", line):
                names.add(("::".join(scopes), found[1]))
    return names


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
        only_include_others = {LIBRARY / "mpi" / "mpi.hpp", LIBRARY / "io" / "mps_builder.hpp"}
        for header in set(HEADERS) - only_include_others:
            self.assertEqual(is_internal(header), not code_outside_detail(header), header)

    def test_no_internal_name_hides_a_public_one(self) -> None:
        names = set().union(*map(declared_names, HEADERS))
        known = {("minty", "Term"), ("minty", "solve"), ("minty::prox", "L1"), ("minty::detail", "Iteration")}
        self.assertLessEqual(known, names)
        for scope, name in names:
            parts = scope.split("::")
            if "detail" in parts:
                around = {"::".join(parts[:end]) for end in range(1, parts.index("detail") + 1)}
                self.assertFalse({(outer, name) for outer in around} & names, f"hidden in {scope}")

    def test_the_parts_of_the_solvers_stay_apart(self) -> None:
        """The methods know neither each other nor the pipeline, and the termination checks know no method."""
        shared = {"compiled.hpp", "pipeline/budget.hpp", "pipeline/program_budget.hpp", "pipeline/tuning.hpp",
                  "pipeline/convex_model.hpp"}
        may_use: dict[str, set[str]] = {
            "model": set(),
            "reductions": {"model"},
            "inequality": {"model", "reductions"},
            "termination": {"model", "reductions", "inequality"},
            "first_order": {"model", "reductions", "termination"},
            "interior_point": {"model", "reductions", "termination"},
            "pipeline": {"model", "reductions", "inequality", "termination", "first_order", "interior_point"},
            "regression": set(),
            "worst_case": set(),
        }
        for header in LIBRARY.glob("problems/detail/*/**/*.hpp"):
            part = header.relative_to(LIBRARY).parts[2]
            names = {name.partition("problems/detail/")[2] for name in includes(header)} - shared - {""}
            self.assertLessEqual({name.split("/")[0] for name in names}, may_use[part] | {part}, header)


def bulk(headers: set[Path]) -> int:
    """Roughly what they cost to compile. A module of Eigen counts as 20 headers."""
    modules = {name for h in headers for name in re.findall(r"^#include <Eigen/(.*)>", h.read_text(), re.M)}
    return len(headers) + 20 * len(modules)


def bases_of(headers: list[Path]) -> dict[Path, Path]:
    """For each header, one to precompile that it leads to. A base must save three times its own bulk."""
    reached = {h: reached_from(h) for h in headers}
    bulks = {h: bulk(reached[h]) for h in headers}
    bases: dict[Path, Path] = {}

    def savings(base: Path) -> dict[Path, int]:
        so_far = {h: bulks[bases[h]] if h in bases else 0 for h in headers if base in reached[h]}
        return {h: bulks[base] - saved for h, saved in so_far.items() if saved < bulks[base]}

    while True:
        best = max(headers, key=lambda base: sum(savings(base).values()) - 3 * bulks[base])
        if sum(savings(best).values()) <= 3 * bulks[best]:
            return bases
        bases |= dict.fromkeys(savings(best), best)


class Alone(unittest.TestCase):
    def test_each_header_compiles_alone(self) -> None:
        """A header is given a bulky one that it leads to, precompiled, which saves most of the time."""
        compiler = [os.environ["CXX"], "-std=c++20", "-DOMPI_SKIP_MPICXX"]
        is_clang = b"clang" in subprocess.check_output([compiler[0], "--version"])
        precompile = [*compiler, "-xc++-header", *(["-fpch-instantiate-templates"] if is_clang else [])]
        headers = [h for h in HEADERS if layer_of(h) != "mpi" or os.environ["MINTY_MPI"] == "TRUE"]
        bases = bases_of(headers)

        def errors_of(header: Path, *flags: str) -> str:
            source = f"#include <minty/{header.relative_to(LIBRARY)}>\n"
            command = [*compiler, *flags, "-fsyntax-only", "-xc++", "-"]
            run = subprocess.run(command, input=source, capture_output=True, text=True)
            return f"{header}:\n{run.stderr[:1500]}" if run.returncode else ""

        errors = "".join(errors_of(h) for h in headers if h not in bases)
        with tempfile.TemporaryDirectory() as folder:
            prefix = Path(folder, "prefix.hpp")
            for base in sorted(set(bases.values())):
                prefix.write_text(f"#include <minty/{base.relative_to(LIBRARY)}>\n")
                subprocess.run([*precompile, str(prefix), "-o", f"{prefix}.gch"], check=True)
                errors += "".join(errors_of(h, "-include", str(prefix)) for h in bases if bases[h] == base)
        self.assertFalse(errors, errors)


if __name__ == "__main__":
    unittest.main()
