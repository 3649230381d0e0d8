"""Runs the built programs, and reads what they print."""
import json
import os
import re
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build" / "bin"


class Failure(Exception):
    pass


@dataclass
class Output:
    text: str
    peak_megabytes: float


def call(program: str, *arguments: str) -> Output:
    with tempfile.TemporaryFile("w+", encoding="utf-8") as out, tempfile.TemporaryFile("w+", encoding="utf-8") as err:
        with subprocess.Popen([BIN / program, *arguments], cwd=ROOT, stdout=out, stderr=err) as child:
            # Unlike getrusage, this tells the memory of just the one child.
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode != 0:
            raise Failure(f"{shlex.join([program, *arguments])} ended with {child.returncode}. {err.read().strip()}")
        return Output(out.read(), usage.ru_maxrss / 1024)


@dataclass
class Run:
    cost: int
    lower_bound: int
    ticks: int
    seconds: float
    peak_megabytes: float


def run(*arguments: str) -> Run:
    """It is a Failure unless every robot arrives."""
    output = call("fleetpact", "run", *arguments, "--json")
    summary = json.loads(output.text)
    return Run(summary["sum_of_costs"], summary["lower_bound"], summary["ticks"], summary["wall_seconds"],
               output.peak_megabytes)


@dataclass
class Sweep:
    command: str
    rows: list[dict[str, str]]
    plots: dict[str, str]

    def row(self, *values: str) -> dict[str, str]:
        """The one for these values of the varied keys."""
        return {tuple(row.values())[:len(values)]: row for row in self.rows}[values]


def compare(example: str, varied: dict[str, list[str]], *flags: str) -> Sweep:
    arguments = ["compare", f"scenarios/examples/{example}.yaml", *flags]
    axes = [["--vary", f"{key}={','.join(values)}"] for key, values in varied.items()]
    with tempfile.TemporaryDirectory() as folder:
        printed = call("fleetpact", *arguments, *sum(axes, []), "--out", folder).text
        plots = {file.stem: file.read_text("utf-8") for file in Path(folder, "plots").iterdir()}
    headings, *rows = (re.split(r" {2,}", line.strip()) for line in printed.splitlines())
    command = " \\\n    ".join(shlex.join(words) for words in (["fleetpact", *arguments], *axes))
    return Sweep(command, [dict(zip(headings, row)) for row in rows], plots)
