#!/usr/bin/env python3
"""Runs eulerize with its defaults on each OpenStreetMap extract of a folder, for each use.

Each route must pass `eulerize check`. That of a car is also held to the one-way tags and the simple
turn restrictions, as libosmium reads them. Prints a table, and exits with 1 on any fault.
"""

import argparse
import itertools
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import osmium

import measure

# The profile of each use, and what it asks to have served.
USES = {
    "car": ("car", []),
    "plough": ("car", ["--both-sides", "--require", "highway=residential,living_street"]),
    "bike": ("bike", []),
    "foot": ("foot", []),
}


def offences(extract: Path, tour: list[dict[str, Any]], ways: list[int]) -> Iterator[str]:
    """What a car does wrong on a tour, whose steps lie on these ways."""
    steps = [(int(s["from"].split("/")[0]), int(s["to"].split("/")[0])) for s in tour]
    turns: dict[tuple[int, int], set[int]] = {}
    for (step, way), (_, onto) in itertools.pairwise(zip(steps, ways, strict=True)):
        turns.setdefault((way, step[1]), set()).add(onto)
    one_ways, used = {}, set(ways)
    for item in osmium.FileProcessor(extract, osmium.osm.WAY | osmium.osm.RELATION):
        if item.is_way():
            if item.tags.get("oneway") == "yes" and not item.is_closed():
                one_ways[item.id] = [node.ref for node in item.nodes]
            continue
        rule = item.tags.get("restriction", "")
        members = {member.role + member.type: member.ref for member in item.members}
        is_simple = len(item.members) == 3 and members.keys() == {"fromw", "vian", "tow"}
        if not is_simple or members["fromw"] == members["tow"]:
            continue
        taken, onto = turns.get((members["fromw"], members["vian"]), set()), members["tow"]
        if rule.startswith("no_") and onto in taken:
            yield f"breaks restriction {item.id}"
        elif rule.startswith("only_") and onto in used and taken - {onto}:
            yield f"ignores restriction {item.id}"
    for (tail, head), way in zip(steps, ways, strict=True):
        nodes = one_ways.get(way)
        if nodes and head not in nodes[nodes.index(tail) :]:
            yield f"drives against way {way}"


def row(binary: Path, extract: Path, use: str, limit: list[str], folder: Path) -> dict[str, object]:
    saved, layer = folder / "route.json", folder / "route.geojson"
    profile, served = USES[use]
    source: list[str | Path] = [extract, "--profile", profile]
    reading = measure.run([binary, "info", *source], 30)
    run = measure.run([binary, "solve", *source, *served, *limit, "-o", saved, "-o", layer], 30)
    answer = run.answer
    if subprocess.run([binary, "check", extract, saved], capture_output=True).returncode:
        raise measure.RunError(f"{extract.name}, {use}: the route is invalid")
    ways = [int(step["properties"]["way"]) for step in json.loads(layer.read_text())["features"]]
    if profile == "car" and (offence := next(offences(extract, answer["tour"], ways), None)):
        raise measure.RunError(f"{extract.name}: the car {offence}")
    return {
        "extract": extract.name,
        "use": use,
        "links": f"{reading.answer['links']:,}",
        "reading": f"{reading.wall:.2f} s, {reading.megabytes:.0f} MB",
        "route": f"{answer['distance'] / 1000:,.1f} km",
        "gap": "proven" if answer["status"] == "optimal" else f"{measure.gap(answer):.3%}",
        "process": f"{run.wall:.2f} s, {run.megabytes:.0f} MB",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", metavar="GLOB", help="only files with such names")
    parser.add_argument("--seconds", type=float, help="a time limit, of at most 30")
    parser.add_argument("--binary", type=Path, help="default: build the release binary")
    options = parser.parse_args()
    binary = options.binary or measure.release_binary()
    extracts = sorted(path for path in options.folder.glob(options.only) if ".osm" in path.suffixes)
    limit = [] if options.seconds is None else [f"--time-limit={options.seconds}"]
    with tempfile.TemporaryDirectory() as folder:
        try:
            runs = itertools.product(extracts, USES)
            measure.print_table([row(binary, file, use, limit, Path(folder)) for file, use in runs])
        except measure.RunError as fault:
            sys.exit(f"FAULT: {fault}")


if __name__ == "__main__":
    main()
