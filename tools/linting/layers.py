"""What each folder may include."""
import re
from collections.abc import Iterator
from pathlib import Path

# The layers, and the folders within some of them, each from the bottom up. A file at the top of a layer lies
# above its folders, except in geometry/, whose top files are what its folders share.
LAYERS: dict[str, tuple[str, ...]] = {
    "geometry": (),
    "protocol": ("core", "arbitration", "safety", "motion", "jobs", "methods"),
    "actors": (),
    "runtime": ("sim", "record", "live", "cluster", "vda5050", "agents"),
    "scenarios": ("document", "maps", "fleets"),
    "tools": ("output", "web", "experiments", "cli", "bench", "include"),
}
PURE_LAYERS = ("geometry", "protocol")
REGISTRY = Path("protocol/methods/registry.cpp")

INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.+?)[>"]')
# Clocks, files, sockets, and randomness that does not come from the seed.
IMPURE = re.compile(r"chrono|ctime|time\.h|filesystem|fstream|iostream|cstdio|stdio\.h|unistd\.h|fcntl\.h|random"
                    r"|netdb\.h|httplib\.h|mosquitto\.h|zmq.*|fmt/(os|chrono)\.h|(sys|arpa|net|netinet|spdlog)/.*")


def method_of(file: Path) -> str | None:
    return file.parts[2] if len(file.parts) > 3 and file.parts[:2] == ("protocol", "methods") else None


def height_of(file: Path) -> tuple[int, int]:
    """A file may include only those that are no higher."""
    folders = LAYERS[file.parts[0]]
    return list(LAYERS).index(file.parts[0]), folders.index(file.parts[1]) if file.parts[1] in folders else len(folders)


def fault_of_place(file: Path) -> str | None:
    folders = LAYERS.get(file.parts[0], ())
    is_loose = len(file.parts) == 2 and file.parts[0] not in ("protocol", "runtime")
    if not folders or is_loose or file.parts[1] in folders:
        return None
    return f"it belongs in one of these folders of {file.parts[0]}/: {', '.join(folders)}"


def fault_of_library(file: Path, header: str) -> str | None:
    if header.startswith("caf/") and (file.parts[0] != "actors" and file.parts[:2] != ("tests", "actors")):
        return "CAF stays inside actors/"
    if file.parts[0] in PURE_LAYERS and IMPURE.fullmatch(header):
        return f"{file.parts[0]}/ knows no clock, file, socket or random source"
    return None


def fault_of_own(file: Path, header: Path) -> str | None:
    if file.parts[0] not in LAYERS:
        return None
    if header.parts[0] not in LAYERS or len(header.parts) < 2 or ".." in header.parts:
        return "name a header of a layer, by its path from the project's root"
    if height_of(header) > height_of(file):
        return f"{header.parent}/ lies above {file.parent}/"
    method = method_of(header)
    if method and method != method_of(file) and file != REGISTRY:
        return f"only the registry and {method} itself know that method"
    return None


def violations(file: Path) -> Iterator[str]:
    if fault := fault_of_place(file):
        yield f"{file}: {fault}"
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
