#!/usr/bin/env python3
"""Benchmark files and OpenStreetMap extracts as link tables, read without the product's parsers.

usage: recipes.py DATA RECIPE
e.g.   recipes.py data streets osm/monaco.osm.pbf residential directed

A RECIPE is as in suite.csv, with paths inside the folder DATA. The table goes to standard output.
"""

import math
import re
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import generate
import links as link_table
from links import Fleet, Link

FORBIDDEN = 99999999
ROADS = {
    "main": {"trunk", "primary", "secondary", "tertiary"},
    "residential": {"residential", "living_street"},
    "other": {
        "motorway",
        "unclassified",
        "motorway_link",
        "trunk_link",
        "primary_link",
        "secondary_link",
        "tertiary_link",
    },
}


def corberan(text: str) -> list[Link]:
    links = []
    for part, required in zip(text.split("LISTA_ARISTAS_NOREQ"), (True, False), strict=False):
        for u, v, a, b in re.findall(r"\(\s*(\d+)\s*,\s*(\d+)\s*\)\s*coste\s+(\d+)\s+(\d+)", part):
            if int(a) == FORBIDDEN:
                u, v, a, b = v, u, b, a
            links.append(Link(u, v, int(a), None if int(b) == FORBIDDEN else int(b), required))
    return links


def campos(text: str) -> list[Link]:
    numbers = re.findall(r"\d+", text)
    rest = numbers[4 + int(numbers[3]) :]
    rows = (rest[start : start + 4] for start in range(0, len(rest), 4))
    return [Link(u, v, int(w), None, r == "1") for u, v, w, r in rows]


def carp(text: str) -> tuple[list[Link], Fleet]:
    """Valencia's format in Spanish or English, its mixed variant, or rows of `u v cost demand`."""
    links, is_one_way = [], False
    for line in text.splitlines():
        if "LIST" in line:
            is_one_way = "ARCS" in line
        elif re.match(r"\s*\(|(\s*\d+){4}\s*$", line):
            u, v, *values = re.findall(r"\d+", line)
            *service, cost, demand = map(int, values if len(values) > 1 else [*values, "0"])
            required = len(values) > 1 if "(" in line else demand > 0
            link = Link(u, v, cost, None if is_one_way else cost, required, demand=demand)
            links.append(link._replace(service_cost=service[0] if service else None))

    def field(name: str) -> int:
        return int((re.findall(name + r"\w*\s*:\s*(\d+)", text) or [0])[0])

    return links, Fleet(str(field("DEPO")), field("CAPACI"), outing_cost=field("DUMPING_COST"))


def matrix(costs: list[list[int]]) -> list[Link]:
    """A travelling salesman instance: city i is the required link i -> i'."""
    numbers = range(1, len(costs) + 1)
    cities = [Link(f"{i}", f"{i}'", 0, None, True, repeatable=False) for i in numbers]
    pairs = ((i, j) for i in numbers for j in numbers if i != j)
    return cities + [Link(f"{i}'", f"{j}", costs[i - 1][j - 1], None, False) for i, j in pairs]


def no_wait(jobs: list[list[int]]) -> list[list[int]]:
    """Least delay between the starts of two jobs, with an empty job closing the tour."""
    jobs = [[0] * len(jobs[0]), *jobs]
    sums = [[sum(job[:k]) for k in range(len(job) + 1)] for job in jobs]
    return [[max(x - y for x, y in zip(a[1:], b[:-1], strict=True)) for b in sums] for a in sums]


def taillard(text: str) -> list[list[int]]:
    rows = [line.split() for line in text.splitlines()[3:] if line.strip()]
    return [list(map(int, job)) for job in zip(*rows, strict=True)]


def streets(path: str, wanted: str, kind: str) -> list[Link]:
    """The strong core of a car network, in metres. `wanted` is a key of ROADS, or `all`."""
    import networkx
    import osmium

    ways = []
    for way in osmium.FileProcessor(path).with_locations():
        is_road = way.is_way() and any(way.tags.get("highway") in kinds for kinds in ROADS.values())
        if is_road and all(node.location.valid() for node in way.nodes):
            ways.append((dict(way.tags), [(node.ref, node.lat, node.lon) for node in way.nodes]))
    uses = Counter(node[0] for _, nodes in ways for node in nodes)
    links = []
    for tags, nodes in ways:
        nodes = nodes[::-1] if tags.get("oneway") == "-1" else nodes
        oneway = tags.get("oneway") in ("yes", "1", "-1") or tags.get("junction") == "roundabout"
        required = wanted == "all" or tags["highway"] in ROADS[wanted]
        start, length = nodes[0][0], 0.0
        for before, node in pairwise(nodes):
            east = (node[2] - before[2]) * math.cos(math.radians(node[1]))
            length += 111195 * math.hypot(node[1] - before[1], east)
            if uses[node[0]] > 1 or node is nodes[-1]:
                u, v, metres = str(start), str(node[0]), max(1, round(length))
                if kind == "directed":
                    links += [
                        Link(a, b, metres, None, required)
                        for a, b in [(u, v), (v, u)][: 2 - oneway]
                    ]
                else:
                    links.append(
                        Link(u, v, metres, None if oneway and kind == "mixed" else metres, required)
                    )
                start, length = node[0], 0.0
    graph = networkx.DiGraph([link[:2] for link in links])
    graph.add_edges_from((link.head, link.tail) for link in links if link.reverse_cost is not None)
    core = max(networkx.strongly_connected_components(graph), key=len)
    return [
        link for link in links if link.tail in core and link.head in core and link.tail != link.head
    ]


def tsplib(text: str) -> list[list[int]]:
    n = int(re.findall(r"DIMENSION\s*:\s*(\d+)", text)[0])
    numbers = list(map(int, re.findall(r"\d+", text.split("EDGE_WEIGHT_SECTION")[1])))
    return [numbers[i * n : (i + 1) * n] for i in range(n)]


def build(recipe: str, data: Path) -> list[Link]:
    """The link table that a suite's `recipe` column describes."""
    kind, *words = recipe.split()
    if kind == "generate":
        return list(generate.network(words[0], int(words[1]), words[2], int(words[3])))
    if kind == "streets":
        return streets(str(data / words[0]), *words[1:])
    text = (data / words[0]).read_text("latin-1")
    if kind == "atsp":
        return matrix(tsplib(text))
    if kind == "no-wait":
        return matrix(no_wait(taillard(text)))
    return {"campos": campos, "corberan": corberan}[kind](text)


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    link_table.write(build(" ".join(sys.argv[2:]), Path(sys.argv[1])), sys.stdout)
