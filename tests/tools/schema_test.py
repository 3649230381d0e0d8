"""Keeps the JSON Schema true to the reader. The first argument is the program."""
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

import jsonschema
import yaml

PROGRAM = sys.argv.pop(1)
SCHEMA = json.loads(subprocess.check_output([PROGRAM, "schema"]))
ROBOT = {"start": [0, 0], "goal": [2, 0]}
GOOD = {"map": {"grid": ["..."]}, "robots": [ROBOT]}
BODIES = {"kind": "vda5050", "broker": "127.0.0.1:1883", "map_id": "floor"}
STRANGE = "q" * 30


def complaint(scenario: dict[str, Any]) -> str:
    """What the reader says against it; empty if it is valid."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(scenario, file)
        file.flush()
        return subprocess.run([PROGRAM, "check", file.name], capture_output=True, text=True, check=False).stderr


def choices(**changes: Any) -> set[str]:
    """The words that the reader offers in place of a strange one."""
    offer = re.search(r"choose from (.*)|there is none to choose from", complaint(GOOD | changes))
    assert offer, f"the reader offers nothing for {changes}"
    return set(offer[1].split(", ")) if offer[1] else set()


def fits(scenario: object) -> bool:
    return bool(jsonschema.Draft7Validator(SCHEMA).is_valid(scenario))


class SchemaTest(unittest.TestCase):
    def test_is_a_schema(self) -> None:
        jsonschema.Draft7Validator.check_schema(SCHEMA)

    def test_has_the_keys_and_words_of_the_reader(self) -> None:
        top, fault = SCHEMA["properties"], SCHEMA["definitions"]["fault"]["properties"]
        methods, kinds, strange = choices(method=STRANGE), choices(faults=[{"kind": STRANGE}]), {STRANGE: 1}
        robot = SCHEMA["definitions"]["robot"]["properties"]
        for ours, readers in (
            (top, choices(**strange)),
            (top["method"]["enum"], methods),
            (top["arbiter"]["enum"], choices(arbiter=STRANGE)),
            (top["map"]["properties"], choices(map=strange)),
            (top["radio"]["properties"], choices(radio=strange)),
            (top["sensors"]["properties"], choices(sensors=strange)),
            (top["options"]["properties"], {key for name in methods for key in choices(method=name, options=strange)}),
            (robot, choices(robots=[strange])),
            (top["bodies"]["properties"], choices(bodies=strange)),
            (robot["vehicle"]["properties"], choices(bodies=BODIES, robots=[ROBOT | {"vehicle": strange}])),
            (fault["kind"]["enum"], kinds),
            (fault, {key for kind in kinds for key in choices(faults=[{"kind": kind, STRANGE: 1}])}),
        ):
            self.assertEqual(set(ours), readers, "bring tools/output/schema.json.in up to date")

    def test_accepts_every_example(self) -> None:
        documents = {file: yaml.safe_load(file.read_text()) for file in Path("scenarios/examples").rglob("*.yaml")}
        scenarios = {file: document for file, document in documents.items() if "robots" in document}
        self.assertGreater(len(scenarios), 2)
        for file, scenario in scenarios.items():
            with self.subTest(file):
                jsonschema.validate(scenario, SCHEMA)

    def test_agrees_with_the_reader_on_values(self) -> None:
        places = ("version", "seed", "tick", "max_ticks", "hold_goals", "radio.rounds", "radio.loss", "defaults.trips",
                  "defaults.depart", "defaults.radius", "defaults.speed", "defaults.accel", "options.horizon",
                  "radio.latency", "radio.jitter", "radio.bitrate", "sensors.error")
        for place in places:
            for value in (-1, 0, 0.5, 1, True, "word", [1]):
                outer, _, inner = place.partition(".")
                scenario = GOOD | {outer: {inner: value} if inner else value}
                with self.subTest(place=place, value=value):
                    self.assertEqual(fits(scenario), not complaint(scenario))


if __name__ == "__main__":
    unittest.main()
