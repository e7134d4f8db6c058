"""The manual against the code."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def squeezed(text: str) -> str:
    return " ".join(text.split())


def public_names() -> set[str]:
    """What begins a line of a header outside minty::detail: types, concepts, functions and constants."""
    names = set()
    for header in ROOT.glob("include/minty/*/*.hpp"):
        internal = r"namespace ((?:minty::)?detail) \{.*?\}  // namespace \1"
        text = re.sub(internal, "", header.read_text(), flags=re.S)
        names |= set(re.findall(r"^(?:class|struct|concept|enum class|using) (\w+)", text, re.M))
        names |= set(re.findall(r"^(?!template|using|concept)\w[\w:<>&() ]*? (\w+)(?:\(| =)", text, re.M))
    return names


class Manual(unittest.TestCase):
    def test_every_listing_is_part_of_a_program_that_is_compiled(self) -> None:
        programs = [*ROOT.glob("examples/*.cpp"), *ROOT.glob("tests/compatibility/*.cpp")]
        compiled = [squeezed(program.read_text()) for program in programs]
        listings = re.findall(r"```cpp\n(.*?)```", "".join(page.read_text() for page in PAGES), re.S)
        self.assertTrue(listings)
        for listing in listings:
            self.assertTrue(any(squeezed(listing) in program for program in compiled), listing)

    def test_every_public_name_is_in_the_reference_and_in_a_users_program(self) -> None:
        names = public_names()
        self.assertLessEqual({"solve", "Kim", "L1", "read_mps", "together", "infinity"}, names)
        reference = [ROOT / "docs" / page for page in ("reference.md", "operators.md")]
        for files in reference, ROOT.glob("tests/compatibility/*.cpp"):
            words = {word for file in files for word in re.findall(r"\w+", file.read_text())}
            self.assertEqual(names - words, set())

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.S)
            for target in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]+)', prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


if __name__ == "__main__":
    unittest.main()
