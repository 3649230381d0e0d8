"""What each section of docs/results.md measures. A section gives the paragraphs of its block."""
import csv
import statistics
import tempfile
from pathlib import Path
from typing import Callable

from .lifelong import lifelong
from .page import listing, table
from .programs import ROOT, Sweep, call, compare, run

Section = Callable[[Path], list[str]]

PICTURES = ROOT / "docs" / "pictures"
ARBITERS = ["central", "local"]
ALL_ARBITERS = [*ARBITERS, "hybrid"]
# The experiments of fleetpact-bench, by section.
BENCH = {
    "speed": ["warehouse", "crowded", "overhead", "hosts"],
    "crowd": ["crowd"],
    "site": ["site"],
    "precedence": ["choke-point", "sinusoids", "period"],
    "rmtrack": ["flips"],
    "pact": ["pact", "pact-scale"],
    "cocktail": ["cocktail"],
}


def bench(section: str) -> list[str]:
    # A process for each, so that one's peak of memory is not another's.
    printed = "".join(call("fleetpact-bench", experiment).text for experiment in BENCH[section])
    lines = [f"$ fleetpact-bench {' '.join(BENCH[section])}", *(line.rstrip() for line in printed.splitlines())]
    return [listing("console", "\n".join(lines))]


def plot(sweep: Sweep, measure: str, name: str, caption: str) -> str:
    (PICTURES / f"{name}.svg").write_text(sweep.plots[measure], "utf-8")
    return f"![{caption}](pictures/{name}.svg)"


def mean(cell: str) -> str:
    return cell.partition(" ±")[0]


def with_failures(figure: str, row: dict[str, str]) -> str:
    return f"{figure} ({row['failures']})" if "failures" in row else figure


def instance(data: Path, name: str, scen: str) -> list[str]:
    stem = data / "movingai" / name
    return ["--map", f"{stem}.map", "--scen", f"{stem}-{scen}.scen", "--set", "radio.range=4"]


def benchmarks(data: Path) -> list[tuple[dict[str, str], list[str]]]:
    """Each row of the peers' results, and the arguments that run it."""
    return [(peer, [*instance(data, peer["map"], "random-1"), "--robots", peer["robots"]])
            for peer in csv.DictReader((data / "peers.tsv").read_text().splitlines(), delimiter="\t")]


def cost(data: Path) -> list[str]:
    rows, ratios = [], []
    for peer, arguments in benchmarks(data):
        central, local = (run(*arguments, "--arbiter", arbiter).cost for arbiter in ARBITERS)
        first, refined = int(peer["lacam_first"]), int(peer["lacam3_10s"])
        ratios.append((local / first, local / refined, central / refined))
        rows.append([peer["map"], f"{int(peer['robots']):,}", f"{local:,}", *(f"{r:.2f}" for r in ratios[-1])])
    rows.append(["**Geometric mean**", "", "", *(f"**{statistics.geometric_mean(r):.2f}**" for r in zip(*ratios))])
    return [table(["Map", "Robots", "Cost, local", "÷ LaCAM", "÷ LaCAM3", "Central ÷ LaCAM3"], rows)]


def horizons(data: Path) -> list[str]:
    rows = []
    for horizon in (4, 8, 12, 20):
        runs = [(int(peer["lacam3_10s"]), run(*arguments, "--threads", "1", "--set", f"options.horizon={horizon}"))
                for peer, arguments in benchmarks(data)]
        ratio = statistics.geometric_mean(result.cost / refined for refined, result in runs)
        rows.append([str(horizon), f"{ratio:.3f}", f"{sum(result.seconds for _, result in runs):.1f} s"])
    return [table(["`options.horizon`", "Cost ÷ LaCAM3", "Time"], rows)]


def warehouse(data: Path) -> list[str]:
    lacam_first = 4_250_438
    result = run(*instance(data, "warehouse-20-40-10-2-2", "10000agents-1"))
    return [table(["Cost", "÷ LaCAM", "÷ lower bound", "Ticks", "Wall time", "Peak memory"],
                  [[f"{result.cost:,}", f"{result.cost / lacam_first:.2f}", f"{result.cost / result.lower_bound:.2f}",
                    f"{result.ticks:,}", f"{result.seconds:.0f} s", f"{result.peak_megabytes:,.0f} MB"]])]


def arbiters(_data: Path) -> list[str]:
    varied = {"radio.loss": ["0", "0.3", "0.6", "0.7", "0.8"], "radio.range": ["2", "4", "8"],
              "robots": ["25", "100", "300"]}
    columns = {"cost/bound": "Cost ÷ lower bound", "msgs/robot": "Messages for each robot",
               "busiest": "Busiest actor's messages in a tick", "decision": "Round of the decision"}
    sweeps = {key: compare("warehouse", {key: values, "arbiter": ARBITERS}, "--seeds", "5")
              for key, values in varied.items()}

    def cell(key: str, value: str, column: str) -> str:
        pair = (sweeps[key].row(value, arbiter) for arbiter in ARBITERS)
        return " / ".join(with_failures(mean(row[column]), row) for row in pair)

    rows = [[f"`{key}={value}`", *(cell(key, value, column) for column in columns)]
            for key, values in varied.items() for value in values]
    plots = [plot(sweeps["radio.loss"], "cost_ratio", "arbiters-loss", "Cost against loss"),
             plot(sweeps["radio.range"], "cost_ratio", "arbiters-range", "Cost against range"),
             plot(sweeps["robots"], "busiest_load", "arbiters-load", "Load on the busiest actor, by size of fleet")]
    return [listing("sh", "\n".join(sweep.command for sweep in sweeps.values())), "\n".join(plots),
            table(["Central / local", *columns.values()], rows)]


def radio(_data: Path) -> list[str]:
    # Each sweep: its example, the key that varies, and that key's values.
    varied = {"latency": ("warehouse", "radio.latency", ["0", "0.02", "0.05", "0.15", "0.3", "0.6"]),
              "rounds": ("warehouse", "radio.rounds", ["2", "4", "8", "16", "64"]),
              "bitrate": ("warehouse", "radio.bitrate", ["50000", "100000", "250000", "500000", "1000000"]),
              "outage": ("outage", "faults.0.until", ["11", "30", "50", "90"])}
    commands, plots, rows = [], [], []
    for name, (example, key, values) in varied.items():
        sweep = compare(example, {key: values, "arbiter": ALL_ARBITERS}, "--seeds", "5")
        commands.append(sweep.command)
        plots.append(plot(sweep, "cost_ratio", f"radio-{name}", f"Cost against {name}"))
        for value in values:
            runs = (sweep.row(value, arbiter) for arbiter in ALL_ARBITERS)
            rows.append([f"`{key}={value}`", *(with_failures(row["cost/bound"], row) for row in runs)])
    return [listing("sh", "\n".join(commands)), "\n".join(plots), table(["Cost ÷ lower bound", *ALL_ARBITERS], rows)]


def throughput(_data: Path) -> list[str]:
    sizes, ticks = ["50", "150", "250", "350"], 150
    sweep = compare("day_shift", {"robots": sizes, "arbiter": ALL_ARBITERS},
                    "--set", f"duration={ticks}", "--seeds", "3")
    floor = (ROOT / "scenarios" / "examples" / "warehouse.map").read_text().partition("\nmap\n")[2].count(".")

    def per_tick(figure: str) -> str:
        return f"{float(figure.replace(',', '')) / ticks:.3g}"

    columns: dict[str, tuple[str, Callable[[str], str]]] = {
        "Goals a tick": ("throughput", str), "Longest wait": ("longest wait", str),
        "A robot's messages in a tick": ("msgs/robot", per_tick), "Its bytes in a tick": ("bytes/robot", per_tick),
        "Busiest actor's messages in a tick": ("busiest", str)}

    def cell(size: str, column: str, shown: Callable[[str], str]) -> str:
        runs = (sweep.row(size, arbiter) for arbiter in ALL_ARBITERS)
        return " / ".join(with_failures(shown(mean(row[column])), row) for row in runs)

    rows = [[f"{size} robots, on {int(size) / floor:.0%} of the floor", *(cell(size, *how) for how in columns.values())]
            for size in sizes]
    plots = [plot(sweep, "throughput", "throughput-density", "Throughput by size of fleet"),
             plot(sweep, "bytes", "throughput-traffic", "Radio traffic by size of fleet")]
    return [listing("sh", sweep.command), "\n".join(plots), table(["Central / local / hybrid", *columns], rows)]


def plane_latency(_data: Path) -> list[str]:
    names, latencies = ["discof", "precedence", "rmtrack", "pact"], ["0", "0.2", "1"]
    sweep = compare("proving_ground", {"method": names, "radio.latency": latencies, "arbiter": ALL_ARBITERS},
                    "--set", "robots=10", "--seeds", "5")

    def cell(name: str, latency: str) -> str:
        runs = (sweep.row(name, latency, arbiter) for arbiter in ALL_ARBITERS)
        return " / ".join(with_failures(mean(row["cost/bound"]), row) for row in runs)

    return [listing("sh", sweep.command),
            table(["Central / local / hybrid", *(f"{latency} s" for latency in latencies)],
                  [[f"`{name}`", *(cell(name, latency) for latency in latencies)] for name in names])]


def methods(_data: Path) -> list[str]:
    names, sizes = ["discof", "precedence", "rmtrack", "pact", "cocktail"], ["10", "30"]
    faults = {"[]": "Cost", "[{kind: stall, probability: 0.3}]": "With stalls", "[{kind: mute}]": "With no radio"}
    sweep = compare("proving_ground", {"robots": sizes, "method": names, "faults": list(faults)}, "--seeds", "5")
    rows = []
    for size in sizes:
        for name in names:
            runs = [sweep.row(size, name, fault) for fault in faults]
            rows.append([f"`{name}`", size, *(with_failures(row["cost/bound"], row) for row in runs),
                         runs[0]["makespan"], runs[0]["bytes/robot"]])
    return [listing("sh", sweep.command),
            table(["Method", "Robots", *faults.values(), "Last arrival, in ticks", "Bytes sent by a robot"], rows)]


def rmtrack(_data: Path) -> list[str]:
    sizes, tests = ["5", "10", "15", "20"], ["none", "fast", "aggressive"]
    sweep = compare("busy_hall", {"robots": sizes, "options.flip": tests}, "--arbiter", "central", "--seeds", "10")
    rows = [[size, *(with_failures(row["cost"], row) for row in (sweep.row(size, test) for test in tests))]
            for size in sizes]
    return [listing("sh", sweep.command),
            plot(sweep, "cost", "rmtrack-flips", "The sum of travel times by size of fleet, for each flip test"),
            table(["Robots", *(f"Sum of costs, `{test}`" for test in tests)], rows), *bench("rmtrack")]


def pictures(_data: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        trace = f"{folder}/warehouse.trace"
        commands = [["run", "scenarios/examples/warehouse.yaml", "--trace", trace],
                    ["export", trace, "--tick", "20", "--out", "docs/pictures/warehouse.svg"],
                    ["partition", "scenarios/examples/stockroom.yaml", "--out", "docs/pictures/stockroom.svg"]]
        for command in commands:
            call("fleetpact", *command)
    lines = (" ".join(["fleetpact", *command]).replace(f"{folder}/", "") for command in commands)
    return [listing("sh", "\n".join(lines))]


def only_bench(section: str) -> Section:
    return lambda _data: bench(section)


# The two longest come last, so that an interruption loses least.
SECTIONS: dict[str, Section] = {
    "cost": cost,
    "horizon": horizons,
    "speed": only_bench("speed"),
    "arbiters": arbiters,
    "throughput": throughput,
    "lifelong": lifelong,
    "radio": radio,
    "plane-latency": plane_latency,
    "methods": methods,
    "precedence": only_bench("precedence"),
    "rmtrack": rmtrack,
    "pact": only_bench("pact"),
    "cocktail": only_bench("cocktail"),
    "site": only_bench("site"),
    "pictures": pictures,
    "warehouse": warehouse,
    "crowd": only_bench("crowd"),
}
