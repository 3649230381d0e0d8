"""Runs clang-tidy on the sources that it has not yet passed as they now are."""
import functools
import hashlib
import json
import os
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TIDY = [
    "clang-tidy-19", "--quiet", "--config-file=.clang-tidy",
    "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-fno-caret-diagnostics",
    "--extra-arg=-Wno-deprecated-declarations",  # GCC 12's own std::stable_sort. The build still refuses any of ours.
    "--extra-arg=-Wno-enum-constexpr-conversion",  # Boost 1.74's numeric conversions.
]
PASSED = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "fleetpact" / "tidy"


@dataclass(eq=False)
class Unit:
    """A source, and the command that compiles it, less its output."""
    source: Path
    folder: Path
    command: list[str]


@functools.cache
def inputs_of(unit: Unit) -> list[Path]:
    """The source and all that it includes. Empty if a header is missing."""
    rule = subprocess.run([*unit.command, "-M"], cwd=unit.folder, capture_output=True, text=True, check=False)
    return [unit.folder / name for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:]]


def read_units(build: Path) -> dict[Path, Unit]:
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source, command = Path(entry["file"]).resolve(), shlex.split(entry["command"])
        output = command.index("-o")
        units[source] = Unit(source, Path(entry["directory"]), command[:output] + command[output + 2:])
    return units


@functools.cache
def digest_of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@functools.cache
def tidy_version() -> str:
    return subprocess.check_output([TIDY[0], "--version"], text=True).splitlines()[0]


def fingerprint(unit: Unit) -> str:
    """Of all that the verdict depends on, without the checkout's path, so that checkouts share verdicts."""
    root = Path.cwd()
    files = [root / ".clang-tidy", *inputs_of(unit)]
    parts = [tidy_version(), *TIDY, *unit.command, *(f"{file} {digest_of(file)}" for file in files)]
    return hashlib.sha256("\n".join(parts).replace(str(root), "").encode()).hexdigest()


def passes(unit: Unit, build: Path) -> bool:
    record = PASSED / fingerprint(unit)
    if record.exists():
        return True
    result = subprocess.run([*TIDY, "-p", build, unit.source], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="", flush=True)
    elif inputs_of(unit):
        PASSED.mkdir(parents=True, exist_ok=True)
        record.touch()
    return result.returncode == 0


def unit_for(file: Path, units: dict[Path, Unit], chosen: list[Unit]) -> Unit | None:
    """A file is checked through a unit that includes it: that of its own source, or one that is checked anyway."""
    source = file.with_suffix(".cpp")
    wanted = source if source.exists() else file
    return units.get(source) or next((unit for unit in [*chosen, *units.values()] if wanted in inputs_of(unit)), None)


def check(files: list[Path], build: Path, jobs: int) -> bool:
    """The files are relative to the project's root, which is the current folder."""
    if not files:
        return True
    if not (build / "compile_commands.json").exists():
        print(f"clang-tidy needs a configured build in {build}; run tools/build --tests")
        return False
    units = read_units(build)
    chosen: list[Unit] = []
    complete = True
    for file in sorted(files, key=lambda file: file.suffix):
        unit = unit_for(file.resolve(), units, chosen)
        if unit is None:
            print(f"{file}: no target of the build uses it; if it is new, run cmake again", flush=True)
            complete = False
        elif unit not in chosen:
            chosen.append(unit)
    with ThreadPoolExecutor(jobs) as pool:
        return all(list(pool.map(lambda unit: passes(unit, build), chosen))) and complete
