#!/usr/bin/env python3
"""Runs a fleet across five network namespaces, with CURVE, through loss, a partition and a killed node.

Usage: namespaces_test.py PROGRAM local|central. It makes its network inside a user namespace of its own, which
takes every process with it when it ends. Where that cannot be done, it exits with 77, for "skipped".
"""
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import IO, NoReturn

SANDBOX = ["unshare", "--map-root-user", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
NODES = ["n1", "n2", "n3", "n4"]
ADDRESSES = {name: f"10.77.0.{number}" for number, name in enumerate([*NODES, "desk"], 1)}
PORT = 7400
PATIENCE = 400  # seconds for everything; it catches a hang
LOSS = "numgen random mod 100 < 2 counter drop"


def skip(why: str) -> NoReturn:
    print(f"skipped: {why}")
    sys.exit(77)


def require(holds: object, otherwise: str) -> None:
    if not holds:
        sys.exit(f"failed: {otherwise}")


def call(command: str, text: str = "") -> str:
    return subprocess.run(command.split(), input=text, text=True, stdout=subprocess.PIPE, check=True).stdout


def filter_packets(name: str, rule: str) -> None:
    chains = "".join(f"chain {way} {{ type filter hook {way} priority 0; {rule}\n}}\n" for way in ("input", "output"))
    call(f"ip netns exec {name} nft -f -", f"flush ruleset\ntable inet trouble {{\n{chains}}}\n")


def build_network() -> None:
    call("mount -t tmpfs none /run")
    call("ip link add name switch up type bridge")
    for name, address in ADDRESSES.items():
        call(f"ip netns add {name}")
        call(f"ip link add name to-{name} up master switch type veth peer name eth0 netns {name}")
        call(f"ip -n {name} address add {address}/24 dev eth0")
        call(f"ip -n {name} link set eth0 up")
        filter_packets(name, "")


def await_line(stream: IO[str] | None, words: str) -> None:
    for line in stream or ():
        print(line, end="", flush=True)
        if words in line:
            return
    require(False, f"it ended without saying '{words}'")


class Fleet:
    def __init__(self, program: str, arbiter: str) -> None:
        self.program = program
        for name in [*ADDRESSES, "stranger"]:
            subprocess.run([program, "keygen", name], check=True, stdout=subprocess.DEVNULL)
        Path("fleet.pub").write_text("".join(Path(f"{name}.pub").read_text() for name in ADDRESSES))
        hosts = [{"name": name, "address": f"{ADDRESSES[name]}:{PORT}", "key": f"{name}.pub"} for name in NODES]
        for key, timeout in (("desk", 2), ("stranger", 1)):
            Path(f"{key}.json").write_text(json.dumps({"key": f"{key}.key", "timeout": timeout, "hosts": hosts}))
        # Each crosses the floor again and again, against robots of other hosts.
        robots = [{"id": f"r{n}", "start": [9 * (n % 2), n], "goal": [9 - 9 * (n % 2), 7 - n], "trips": 7}
                  for n in range(8)]
        Path("fleet.json").write_text(json.dumps({"map": {"grid": ["." * 10] * 8}, "arbiter": arbiter, "tick": 0.1,
                                                  "radio": {"rounds": 24}, "max_ticks": 3500, "robots": robots}))

    def start(self, where: str, *arguments: str) -> "subprocess.Popen[str]":
        return subprocess.Popen(["ip", "netns", "exec", where, self.program, *arguments], text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def node(self, where: str, key: str) -> "subprocess.Popen[str]":
        node = self.start(where, "node", f"--listen={ADDRESSES[where]}:{PORT}", f"--key={key}.key", "--admit=fleet.pub")
        await_line(node.stdout, "listening")
        return node

    def run(self, *flags: str) -> "subprocess.Popen[str]":
        return self.start("desk", "run", "fleet.json", "--json", *flags)


def summary_of(run: "subprocess.Popen[str]") -> dict[str, object]:
    out, err = run.communicate()
    require(run.returncode == 0, f"exit {run.returncode}\n{err}{out}")
    summary: dict[str, object] = json.loads(out)
    require((summary["arrived"], summary["collisions"]) == (8, 0), out)
    return summary


def last_words(node: "subprocess.Popen[str]") -> str:
    node.terminate()
    return node.communicate()[0]


def exercise(fleet: Fleet) -> None:
    early = fleet.run("--hosts", "desk.json")  # before its nodes
    nodes = {name: fleet.node(name, name) for name in NODES}
    require(summary_of(early)["digest"] == summary_of(fleet.run())["digest"], "lockstep differs across hosts")
    intruder = fleet.run("--hosts", "stranger.json")

    for name in NODES:
        filter_packets(name, LOSS)
    run = fleet.run("--hosts", "desk.json", "--realtime")
    await_line(run.stderr, "hosts are ready")
    filter_packets("n2", "drop")
    await_line(run.stderr, "host n2 stopped answering")
    filter_packets("n2", LOSS)
    await_line(run.stderr, "host n2 is back")

    nodes["n1"].kill()  # the central arbiter's too
    nodes["n1"].wait()
    impostor = fleet.node("n1", "stranger")
    await_line(run.stderr, "host n1 stopped answering")
    require("served 0 runs" in last_words(impostor), "a node whose key is not listed was given a run")
    nodes["n1"] = fleet.node("n1", "n1")
    await_line(run.stderr, "host n1 is back")

    print(summary_of(run))
    require("packets 0 " not in call("ip netns exec n3 nft list ruleset"), "no packet was lost")
    require(intruder.wait() == 4, "a run whose key is not listed did not fail")
    require("key is not admitted" in last_words(nodes["n3"]), "a key that is not listed went unnoticed")


def main() -> None:
    program, arbiter = str(Path(sys.argv[1]).resolve()), sys.argv[2]
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    if sys.argv[3:] != ["inside"]:
        if missing := [tool for tool in ("unshare", "ip", "nft") if not shutil.which(tool)]:
            skip(f"{missing[0]} is not installed")
        if subprocess.run([*SANDBOX, "true"], check=False).returncode != 0:
            skip("namespaces cannot be made here")
        with tempfile.TemporaryDirectory(prefix="fleetpact-test-") as folder:
            inside = [*SANDBOX, sys.executable, str(Path(__file__).resolve()), program, arbiter, "inside"]
            sys.exit(subprocess.run(inside, cwd=folder, check=False).returncode)
    signal.signal(signal.SIGALRM, lambda *_: require(False, f"not over after {PATIENCE} s"))
    signal.alarm(PATIENCE)
    try:
        build_network()
    except subprocess.CalledProcessError as error:
        skip(f"this kernel refuses `{' '.join(error.cmd)}`")
    exercise(Fleet(program, arbiter))


if __name__ == "__main__":
    main()
