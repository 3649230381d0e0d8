"""What each folder may include."""
import re
from collections.abc import Iterator
from pathlib import Path

LAYERS = ("geometry", "protocol", "actors", "runtime", "scenarios", "tools")  # from the bottom up
PURE_LAYERS = ("geometry", "protocol")
REGISTRY = Path("protocol/registry.cpp")

INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.+?)[>"]')
# Clocks, files, sockets, and randomness that does not come from the seed.
IMPURE = re.compile(r"chrono|ctime|time\.h|filesystem|fstream|iostream|cstdio|stdio\.h|unistd\.h|fcntl\.h|random"
                    r"|netdb\.h|httplib\.h|mosquitto\.h|zmq.*|fmt/(os|chrono)\.h|(sys|arpa|net|netinet|spdlog)/.*")


def method_of(file: Path) -> str | None:
    """A method is a folder of protocol/ that has a method.hpp."""
    in_folder = len(file.parts) > 2 and file.parts[0] == "protocol"
    return file.parts[1] if in_folder and Path(*file.parts[:2], "method.hpp").exists() else None


def fault_of_library(file: Path, header: str) -> str | None:
    if header.startswith("caf/") and (file.parts[0] != "actors" and file.parts[:2] != ("tests", "actors")):
        return "CAF stays inside actors/"
    if file.parts[0] in PURE_LAYERS and IMPURE.fullmatch(header):
        return f"{file.parts[0]}/ knows no clock, file, socket or random source"
    return None


def fault_of_own(file: Path, header: Path) -> str | None:
    layer, other = file.parts[0], header.parts[0]
    if layer not in LAYERS:
        return None
    if other not in LAYERS or ".." in header.parts:
        return "name a header of a layer, by its path from the project's root"
    if LAYERS.index(other) > LAYERS.index(layer):
        return f"{other}/ lies above {layer}/"
    method = method_of(header)
    if method and method != method_of(file) and file != REGISTRY:
        return f"only the registry and {method} itself know that method"
    return None


def violations(file: Path) -> Iterator[str]:
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            bracket, header = match.groups()
            is_own = header.split("/")[0] in LAYERS or (bracket == '"' and not header.startswith("caf/"))
            if fault := fault_of_own(file, Path(header)) if is_own else fault_of_library(file, header):
                yield f"{file}:{number}: may not include {header}: {fault}"


def check(files: list[Path]) -> bool:
    """The files are relative to the project's root, which is the current folder."""
    found = [violation for file in files for violation in violations(file)]
    for violation in found:
        print(violation, flush=True)
    return not found
