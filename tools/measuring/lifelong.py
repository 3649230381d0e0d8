"""DisCoF on public instances in which robots always have another goal, beside central planners."""
import csv
import json
import statistics
import tempfile
from pathlib import Path

from .page import table
from .programs import call


def scenario_of(instance: Path, maps: Path) -> dict[str, object]:
    """The file has `map`, `steps` and `robots`, and then each robot's start and goals, as y * width + x."""
    lines = [line.split() for line in instance.read_text().splitlines()]
    head = {key: value for key, value in lines[:3]}
    grid = (maps / head["map"]).resolve()
    width = len(grid.read_text().splitlines()[-1])
    tours = [[[int(cell) % width, int(cell) // width] for cell in line] for line in lines[3:]]
    return {"map": str(grid), "hold_goals": False, "duration": int(head["steps"]), "radio": {"range": 4},
            "robots": [{"id": str(robot), "start": tour[0], "goals": tour[1:]} for robot, tour in enumerate(tours)]}


def throughput_of(scenario: dict[str, object], arbiter: str) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(scenario, file)
        file.flush()
        summary = json.loads(call("fleetpact", "run", file.name, "--arbiter", arbiter, "--threads", "1", "--json").text)
    return float(summary["throughput"])


def lifelong(data: Path) -> list[str]:
    peers = list(csv.DictReader((data / "lifelong" / "peers.tsv").read_text().splitlines(), delimiter="\t"))
    rows, ratios = [], []
    for instance in sorted((data / "lifelong").glob("*.life")):
        best = max((peer for peer in peers if peer["instance"] == instance.stem),
                   key=lambda peer: float(peer["throughput"]))
        scenario = scenario_of(instance, data / "movingai")
        figures = [throughput_of(scenario, arbiter) for arbiter in ("local", "central")]
        ratios.append([figure / float(best["throughput"]) for figure in figures])
        rows.append([instance.stem, f"{float(best['throughput']):.2f} (`{best['solver']}`)",
                     *(f"{figure:.2f}" for figure in [*figures, *ratios[-1]])])
    means = (f"**{statistics.geometric_mean(column):.2f}**" for column in zip(*ratios))
    rows.append(["**Geometric mean**", "", "", "", *means])
    return [table(["Map and robots", "Best peer", "Local", "Central", "Local ÷ peer", "Central ÷ peer"], rows)]
