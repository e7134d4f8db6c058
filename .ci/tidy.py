"""Runs clang-tidy on every source that the build compiles, and so on the headers that they include."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# These triple the time of a file, so they run only where they see the most of the library.
DEAR_CHECKS = ("bugprone-use-after-move,bugprone-misplaced-widening-cast,misc-definitions-in-headers,"
               "misc-redundant-expression,performance-move-const-arg")
DEAR_SOURCES = {ROOT / "tests/compatibility/api_tour.cpp", ROOT / "examples/support/denoising.cpp"}


def commands_for_clang(build: Path) -> list[dict[str, str]]:
    """The compile commands of our own sources, less the precompiled header, which is g++'s."""
    entries = json.loads((build / "compile_commands.json").read_text())
    return [
        {**entry, "command": re.sub(r' -include ("[^"]*|\S*)cmake_pch\.hxx"?', "", entry["command"])}
        for entry in entries
        if not Path(entry["file"]).resolve().is_relative_to(build)
    ]


def passes(source: Path, database: str) -> bool:
    start = time.monotonic()
    command = ["clang-tidy-16", "--quiet", "-p", database, str(source)]
    if source in DEAR_SOURCES:
        command.append(f"--checks={DEAR_CHECKS}")
    run = subprocess.run(command, capture_output=True, text=True)
    findings = run.stdout + run.stderr if run.returncode else ""
    print(f"{time.monotonic() - start:5.1f} s  {source.relative_to(ROOT)}\n{findings}", end="", flush=True)
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a configured build folder")
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT], help="only these files or folders")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()

    commands = commands_for_clang(arguments.build.resolve())
    compiled = sorted({Path(entry["file"]).resolve() for entry in commands})
    sources = [file for file in compiled if any(file.is_relative_to(p.resolve()) for p in arguments.paths)]
    if not sources:
        parser.error("the build compiles nothing there")
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(arguments.jobs) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(commands))
        results = list(pool.map(lambda source: passes(source, database), sources))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
