"""Runs clang-tidy on every source that the build compiles, and so on the headers that they include."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# These triple the time of a file, so they run only on a program that sees much of the library.
SLOW_CHECKS = ("bugprone-use-after-move,bugprone-misplaced-widening-cast,misc-definitions-in-headers,"
               "misc-redundant-expression,performance-move-const-arg,bugprone-undelegated-constructor")
SLOW_SOURCES = {ROOT / "tests/compatibility/api_tour.cpp"}

# Other tools or other machines compile these. They take the flags of an example.
UNBUILT = [ROOT / "benchmarks/support/eigen_quickstart.cpp", ROOT / "tests/support/main.cpp",
           *ROOT.glob("tests/package/consumer/*.cpp"), *ROOT.glob("tests/toolchains/*.cpp")]


def commands_in(build: Path) -> dict[Path, dict[str, str]]:
    """One compile command for each translation unit, less those of files that a unity build includes."""
    entries = json.loads((build / "compile_commands.json").read_text())
    commands = {Path(entry["file"]).resolve(): entry for entry in entries}
    for unity in [source for source in commands if source.is_relative_to(build)]:
        for included in re.findall(r'#include "(.*\.cpp)"', unity.read_text()):
            commands.pop(Path(included).resolve(), None)
    # It has the same includes as first.cpp.
    del commands[build / "tests/headers/second.cpp"]
    for source in UNBUILT:
        example = "portfolio" if source.stem == "compiled" else "quickstart"
        model = commands[ROOT / f"examples/{example}.cpp"]
        commands[source] = {key: value.replace(model["file"], str(source)) for key, value in model.items()}
    return commands


def passes(source: Path, database: str) -> bool:
    start = time.monotonic()
    command = ["clang-tidy-16", "--quiet", f"--config-file={ROOT}/.clang-tidy", "-p", database, str(source)]
    if source in SLOW_SOURCES:
        command.append(f"--checks={SLOW_CHECKS}")
    run = subprocess.run(command, capture_output=True, text=True)
    findings = run.stdout + run.stderr if run.returncode else ""
    print(f"{time.monotonic() - start:5.1f} s  {os.path.relpath(source)}\n{findings}", end="", flush=True)
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder, configured with clang")
    parser.add_argument("pattern", nargs="?", default="", help="only sources whose path holds this")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()

    commands = commands_in(arguments.build.resolve())
    sources = [source for source in sorted(commands) if arguments.pattern in str(source)]
    if not sources:
        parser.error("the build compiles nothing there")
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(arguments.jobs) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(list(commands.values())))
        results = list(pool.map(lambda source: passes(source, database), sources))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
