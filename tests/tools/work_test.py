"""Runs of a set length, endless goals, stations and jobs, as a user meets them. The first argument is the program."""
import csv
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import yaml

PROGRAM = str(Path(sys.argv.pop(1)).resolve())
ROOM = yaml.safe_load(Path("scenarios/examples/packing_room.yaml").read_text())
METHODS = ("discof", "precedence", "rmtrack", "pact")
ARBITERS = ("local", "central", "hybrid")
ROAM = {"map": ROOM["map"], "robots": 5, "duration": 400, "defaults": {"goals": "random", "speed": 2}}
HALL = {"map": {"grid": ["." * 12] * 3},
        "stations": [{"id": "west", "at": [0, 1], "dwell": 0.3}, {"id": "east", "at": [11, 1], "dwell": 0.3}],
        "robots": [{"id": "a", "start": [2, 1]}]}
Table = dict[str, Any]


def aisle(depth: int, robots: int) -> Table:
    """Robots that shuttle between their starts and the end of one blind aisle."""
    return {"map": {"grid": ["@@@@.@@@@"] * depth + ["." * 9] * 6}, "hold_goals": False,
            "defaults": {"goal": [4, 0], "trips": 6, "speed": 2},
            "robots": [{"id": f"r{x}", "start": [x, depth + 5]} for x in range(robots)]}


class Work(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def call(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True, check=False)

    def save(self, scenario: Table) -> str:
        (self.folder / "in.json").write_text(json.dumps(scenario))
        return "in.json"

    def summary(self, scenario: Table, *flags: str, code: int = 0) -> Table:
        outcome = self.call("run", self.save(scenario), "--json", "--events", "events", "--positions", "poses", *flags)
        self.assertEqual(outcome.returncode, code, outcome.stderr + outcome.stdout)
        return dict(json.loads(outcome.stdout))

    def lines(self, name: str) -> list[Table]:
        return [json.loads(line) for line in (self.folder / name).read_text().splitlines()]

    def events(self, kind: str) -> list[Table]:
        return [event for event in self.lines("events") if event["event"] == kind]

    def poses(self) -> dict[tuple[int, str], tuple[float, float]]:
        rows = csv.DictReader((self.folder / "poses").read_text().splitlines())
        return {(int(row["tick"]), row["robot"]): (float(row["x"]), float(row["y"])) for row in rows}

    def test_a_duration_outlasts_arrival_and_max_ticks(self) -> None:
        robots = [{"start": "west", "goals": [[4, 1], "east"]}]
        summary = self.summary(HALL | {"robots": robots, "duration": 20, "max_ticks": 5})
        figures = [summary[key] for key in ("status", "ticks", "goals_reached", "throughput", "longest_wait")]
        self.assertEqual(figures, ["done", 20, 2, 0.1, 7])

    def test_every_method_keeps_reaching_random_goals(self) -> None:
        for method in METHODS:
            for arbiter in ARBITERS:
                with self.subTest(method=method, arbiter=arbiter):
                    self.assertGreater(self.summary(ROAM | {"method": method, "arbiter": arbiter})["goals_reached"], 12)

    def test_hosts_change_nothing(self) -> None:
        for scenario in (ROAM, ROOM, ROOM | {"arbiter": "central"}):
            self.assertEqual(self.summary(scenario)["digest"], self.summary(scenario, "--spawn", "2")["digest"])

    def test_a_trace_has_the_goals_and_the_jobs(self) -> None:
        for scenario in (ROAM, ROOM):
            summary = self.summary(scenario, "--trace", "trace")
            self.assertEqual(self.call("export", "trace", "--out", "all.jsonl").returncode, 0)
            self.assertEqual(self.call("view", "trace", "--out", "page.html").returncode, 0)
            head, *ticks, _ = self.lines("all.jsonl")
            self.assertEqual([event for tick in ticks for event in tick["jobs"]], self.lines("events"))
            self.assertIn(summary["goals_reached"] - sum(len(tick["goals"]) for tick in ticks), range(6))
            self.assertEqual(self.summary(head["scenario"])["digest"], summary["digest"])

    def test_each_stop_is_served_standing(self) -> None:
        stations = {station["id"]: station for station in ROOM["stations"]}
        for method in METHODS:
            for arbiter in ARBITERS:
                with self.subTest(method=method, arbiter=arbiter):
                    self.summary(ROOM | {"method": method, "arbiter": arbiter, "jobs": ROOM["jobs"] | {"count": 12}})
                    self.assertEqual((len(self.events("served")), len(self.events("done"))), (24, 12))
                    poses = self.poses()
                    for event in self.events("served"):
                        station = stations[event["station"]]
                        for tick in range(event["tick"] - round(10 * station["dwell"]), event["tick"] + 1):
                            self.assertLess(math.dist(poses[tick, event["robot"]], station["at"]), 0.051)

    def test_robots_that_share_a_dead_end_take_turns(self) -> None:
        for method in METHODS:
            for arbiter, depth in zip(ARBITERS, (6, 1, 3)):
                with self.subTest(method=method, arbiter=arbiter):
                    scenario = aisle(depth, 5) | {"method": method, "arbiter": arbiter}
                    alone = self.summary(scenario | {"robots": scenario["robots"][:1]})["ticks"]
                    summary = self.summary(scenario)
                    self.assertLess(summary["ticks"], 5 * alone)
                    self.assertLess(summary["longest_wait"], summary["ticks"] / 2)

    def test_a_queue_outlasts_faults(self) -> None:
        for fault in ({"kind": "loss", "probability": 0.5}, {"kind": "mute", "target": "r3", "until": 100},
                      {"kind": "crash", "target": "r4", "at": 7, "until": 150}):
            with self.subTest(fault=fault):
                self.assertEqual(self.summary(aisle(3, 5) | {"faults": [fault]})["goals_reached"], 30)

    def test_nobody_queues_on_an_open_grid_or_for_one_trip(self) -> None:
        for change, queues in (({}, True), ({"goal": [4, 4]}, False), ({"trips": 1}, False)):
            scenario = aisle(1, 3)
            self.summary(scenario | {"defaults": scenario["defaults"] | change}, "--trace", "trace")
            self.call("export", "trace", "--out", "all.jsonl")
            self.assertEqual("ticket" in (self.folder / "all.jsonl").read_text(), queues)

    def test_precedence_serves_a_goal_that_lies_in_a_busy_lane(self) -> None:
        ring = [[2, 2], [22, 2], [22, 6], [2, 6]]
        stream = [{"start": start, "goals": (ring[at % 4:] + ring[:at % 4]) * 8}
                  for start, at in (([2, 4], 0), ([6, 2], 1), ([16, 2], 1), ([22, 4], 2), ([16, 6], 3), ([8, 6], 3))]
        scenario = {"map": {"boundary": [[0, -3], [24, -3], [24, 8], [0, 8]]}, "method": "precedence",
                    "hold_goals": False, "duration": 1500, "radio": {"range": 30},
                    "robots": [*stream, {"start": [20, -2], "goal": [20, 2], "trips": 99}]}
        for arbiter in ARBITERS:
            with self.subTest(arbiter=arbiter):
                self.assertLess(self.summary(scenario | {"arbiter": arbiter})["longest_wait"], 500)

    def test_priority_goes_before_nearness(self) -> None:
        jobs = [{"id": "near", "stops": ["west"]}, {"id": "urgent", "stops": ["east"], "priority": 1}]
        for arbiter in ARBITERS:
            self.summary(HALL | {"jobs": jobs, "arbiter": arbiter})
            self.assertEqual([event["job"] for event in self.events("done")], ["urgent", "near"])

    def test_a_job_outlasts_a_crash_and_passes_on_from_a_stalled_robot(self) -> None:
        scenario = HALL | {"robots": [{"id": "a", "start": [2, 0]}, {"id": "b", "start": [5, 0]}],
                           "jobs": [{"id": "j", "stops": ["west", "east"]}]}
        for arbiter in ARBITERS:
            for fault, robot in (({"kind": "crash", "target": "a", "at": 8, "until": 60}, "a"),
                                 ({"kind": "stall", "target": "a"}, "b")):
                self.summary(scenario | {"arbiter": arbiter, "faults": [fault]})
                self.assertEqual([event["robot"] for event in self.events("done")], [robot])

    def test_hybrid_works_without_the_centre(self) -> None:
        self.summary(ROOM | {"arbiter": "hybrid", "faults": [{"kind": "crash", "target": "arbiter", "at": 30}]})

    def test_idle_robots_park(self) -> None:
        self.summary(ROOM | {"duration": 800})
        poses = self.poses()
        self.assertEqual({poses[800, robot["id"]] for robot in ROOM["robots"]},
                         {tuple(station["at"]) for station in ROOM["stations"] if station.get("kind") == "park"})

    def test_a_job_that_nobody_can_do_is_named(self) -> None:
        jobs = [{"id": "across", "stops": ["west", "east"]}, {"id": "here", "stops": ["west"]}]
        summary = self.summary(HALL | {"map": {"grid": [".....@......"] * 3}, "jobs": jobs}, code=1)
        self.assertEqual((summary["status"], summary["jobs_done"]), ("stuck", 1))
        self.assertEqual(summary["pending_jobs"],
                         [{"job": "across", "reason": "walls cut every robot off from one of its stops"}])

    def test_mistakes_are_refused_with_their_line(self) -> None:
        head = 'map: {grid: ["..@"]}\nrobots: [{start: [0, 0]}]\nstations:\n- {id: s, at: [1, 0]}\n'
        for rest, line, words in (("- {id: s, at: [0, 0]}", 5, "is used at"), ("- {id: t, at: [2, 0]}", 5, "in a wall"),
                                  ("jobs:\n- {id: j, stops: [t]}", 6, "no station"),
                                  ("jobs:\n- {id: j, stops: [s]}\n- {id: j, stops: [s]}", 7, "is used at"),
                                  ("jobs: {rate: 10}", 5, "has to end"),
                                  ("method: none\njobs: [{id: j, stops: [s]}]", 5, "cannot take goals")):
            (self.folder / "in.yaml").write_text(head + rest)
            outcome = self.call("check", "in.yaml")
            self.assertEqual(outcome.returncode, 2)
            self.assertRegex(outcome.stderr, f"in.yaml:{line}: .*{words}")

    def test_compare_reports_throughput(self) -> None:
        outcome = self.call("compare", self.save(ROAM), "--vary", "robots=1,5", "--seeds", "1", "--out", "out")
        self.assertIn("throughput", outcome.stdout)
        one, five = csv.DictReader((self.folder / "out/results.csv").read_text().splitlines())
        self.assertGreater(float(five["throughput"]), 3 * float(one["throughput"]))

    def test_the_report_shows_throughput_over_time(self) -> None:
        robots = [{"start": [0, 0], "goals": [[2, 0], [4, 0], [6, 0], [8, 0]]}]
        self.call("compare", self.save(HALL | {"robots": robots, "duration": 40}), "--seeds", "1", "--out", "out")
        plot = (self.folder / "out/plots/throughput_over_time.svg").read_text()
        self.assertEqual([float(mean) for mean in re.findall(r"<title>([\d.]+) \(", plot)], [0.5] * 2 + [0] * 8)
        self.assertIn(plot, (self.folder / "out/report.html").read_text())

    def test_a_stream_keeps_its_rate_and_takes_no_memory(self) -> None:
        summary = self.summary(HALL | {"jobs": {"rate": 720}, "duration": 20_000})
        self.assertAlmostEqual(summary["jobs_per_hour"], 720, delta=110)

        def peak_kilobytes(count: int) -> int:
            scenario = self.save(HALL | {"jobs": {"rate": 720, "count": count}})
            with subprocess.Popen([PROGRAM, "check", scenario], cwd=self.folder, stdout=subprocess.DEVNULL) as child:
                _, child.returncode, usage = os.wait4(child.pid, 0)
            self.assertEqual(child.returncode, 0)
            return int(usage.ru_maxrss)

        self.assertLess(peak_kilobytes(1_000_000) - peak_kilobytes(1), 5000)

    def test_chaos_loses_no_job(self) -> None:
        outcome = self.call("chaos", self.save(ROOM), "--runs", "10")
        self.assertEqual(outcome.returncode, 0, outcome.stdout)


if __name__ == "__main__":
    unittest.main()
