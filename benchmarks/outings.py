#!/usr/bin/env python3
"""Plans outings of limited length on real towns, and on request has PyVRP plan the same.

Each plan must pass `eulerize check`. PyVRP knows no maps or turn rules, so for the comparison both
solvers get the same link table, with the base and the served streets of the plan on the map. PyVRP
has one core, and so gets twice the time, not counting its distance matrix.
"""

import argparse
import csv
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy
import pyvrp
from scipy.sparse import csgraph, dok_array

import check
import links as link_table
import measure
from links import Fleet, Link

PLOUGH = ["--both-sides", "--require", "highway=residential,living_street"]
# The file, the profile, the kilometres of an outing, and what is served if not all.
TOWNS: dict[str, tuple[str, str, int, list[str]]] = {
    "krems": ("krems.osm.gz", "foot", 12, []),
    "monaco": ("monaco.osm.pbf", "car", 40, []),
    "baltimore": ("baltimore.osm.pbf", "bike", 40, []),
    "heidelberg": ("heidelberg.osm.pbf", "car", 120, []),
    "campo-grande": ("campo-grande.osm.gz", "car", 100, PLOUGH),
    "porto": ("porto.osm.pbf", "car", 250, []),
}
# The table's costs are in decimetres.
PER_METRE = 10
PER_KILOMETRE = 1000 * PER_METRE


def as_table(source: list[str | Path], answer: dict[str, Any], binary: Path) -> list[Link]:
    """The links of a map, of which those that an answer serves are required."""
    table = subprocess.run([binary, "convert", *source], capture_output=True, text=True, check=True)
    served = {step["link"] for step in answer["tour"] if step["service"]}

    def link(number: int, row: dict[str, str]) -> Link:
        forth, back = (row[title] for title in ["cost", "reverse_cost"])
        reverse = round(PER_METRE * float(back)) if back else None
        cost = round(PER_METRE * float(forth))
        return Link(row["from"], row["to"], cost, reverse, number in served)

    rows = csv.DictReader(table.stdout.splitlines())
    return [link(number, row) for number, row in enumerate(rows)]


def solve_with_pyvrp(links: list[Link], fleet: Fleet, vehicles: int, seconds: float) -> float:
    """The cost of its plan, or infinity. A street is a group with a client for each direction."""
    names = dict.fromkeys(end for link in links for end in (link.tail, link.head))
    number = {name: index for index, name in enumerate(names)}
    moves: dict[tuple[int, int], float] = {}
    ways, clients = [(number[fleet.base], number[fleet.base], 0)], []
    groups: list[pyvrp.ClientGroup] = []
    for link in links:
        u, v = number[link.tail], number[link.head]
        own = [(u, v, link.cost)]
        own += [] if link.reverse_cost is None else [(v, u, link.reverse_cost)]
        for tail, head, cost in own:
            # A sparse matrix has no entries of zero.
            moves[tail, head] = min(cost + 1e-9, moves.get((tail, head), math.inf))
        if link.required:
            places = range(len(ways), len(ways) + len(own))
            group = len(groups) if len(own) > 1 else None
            clients += [pyvrp.Client(at, required=group is None, group=group) for at in places]
            groups += [] if group is None else [pyvrp.ClientGroup([at - 1 for at in places])]
            ways += own
    graph = dok_array((len(number), len(number)))
    for ends, length in moves.items():
        graph[ends] = length
    tails, heads, costs = map(numpy.array, zip(*ways, strict=True))
    travel = csgraph.dijkstra(graph, indices=heads)[:, tails]
    distances = numpy.minimum(travel + costs, 2 * fleet.max_length).round().astype(numpy.int64)
    numpy.fill_diagonal(distances, 0)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in ways],
        clients,
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(vehicles, max_distance=int(fleet.max_length))],
        [distances],
        [numpy.zeros_like(distances)],
        groups,
    )
    return float(pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), collect_stats=False).cost())


def row(town: str, options: argparse.Namespace, folder: Path) -> dict[str, object]:
    file, profile, kilometres, served = TOWNS[town]
    binary, seconds, extract = options.binary, options.seconds, options.folder / file
    source, saved = [extract, "--profile", profile], folder / "plan.json"
    rules = [*served, f"--max-length={kilometres}", f"--output={saved}"]
    # For the comparison, this run only finds the base and what can be served.
    limit = 1 if options.pyvrp else seconds
    run = measure.run([binary, "solve", *source, *rules, f"--time-limit={limit}"], seconds)
    if subprocess.run([binary, "check", extract, saved], capture_output=True).returncode:
        raise measure.RunError(f"{town}: the plan is invalid")
    answer, scale, peer = run.answer, 1000, {}
    if options.pyvrp:
        links, table = as_table(source, answer, binary), folder / "links.csv"
        fleet = Fleet(answer["tour"][0]["from"], max_length=kilometres * PER_KILOMETRE)
        with table.open("w") as file_:
            link_table.write(links, file_)
        rules = [f"--start={fleet.base}", f"--max-length={fleet.max_length}"]
        run = measure.run([binary, "solve", table, *rules, f"--time-limit={seconds}"], seconds)
        answer, scale = run.answer, PER_KILOMETRE
        if fault := check.plan_fault(links, fleet, answer):
            raise measure.RunError(f"{town}: {fault}")
        cost = solve_with_pyvrp(links, fleet, 2 * len(answer["outings"]), 2 * seconds)
        peer = {"PyVRP": f"{cost / scale:,.1f} km" if cost < math.inf else "no valid plan"}
    return {
        "town": town,
        "outings": f"{len(answer['outings'])} of {kilometres} km",
        "plan": f"{answer['cost'] / scale:,.1f} km",
        "gap": f"{measure.gap(answer):.1%}",
        "process": f"{run.wall:.1f} s, {run.megabytes:.0f} MB",
        **peer,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder of OpenStreetMap extracts")
    parser.add_argument("towns", nargs="*", help=f"of {', '.join(TOWNS)}")
    parser.add_argument("--pyvrp", action="store_true", help="compare, on Krems and Monaco only")
    parser.add_argument("--seconds", type=float, default=30, help="the limit of each run")
    parser.add_argument("--binary", type=Path, help="default: build the release binary")
    options = parser.parse_intermixed_args()
    known = ["krems", "monaco"] if options.pyvrp else list(TOWNS)
    if unknown := set(options.towns) - set(known):
        parser.error(f"no such town: {', '.join(sorted(unknown))}")
    options.binary = options.binary or measure.release_binary()
    with tempfile.TemporaryDirectory() as folder:
        try:
            towns = options.towns or known
            measure.print_table([row(town, options, Path(folder)) for town in towns])
        except measure.RunError as fault:
            sys.exit(f"FAULT: {fault}")


if __name__ == "__main__":
    main()
