#!/usr/bin/env python3
"""Writes a seeded, synthetic street network as a link table on standard output.

usage: generate.py KIND SIDE REQUIRED SEED      e.g. generate.py directed 100 scatter:0.2 1

KIND      directed | undirected | mixed | windy
SIDE      the network has about SIDE x SIDE junctions
REQUIRED  all | scatter:P (each link with probability P) | districts:K (K compact areas)
          | streets:K (K straight runs) | jobs:K (K stacker-crane moves between random junctions)
"""

import math
import random
import sys
from collections.abc import Callable, Iterator

import links as link_table
from links import Link

Junction = tuple[int, int]
Street = tuple[Junction, Junction, bool]  # tail, head, one-way


def streets(side: int, rng: random.Random) -> list[Street]:
    """A grid with a fifth of its blocks missing and a fifth one-way, cut to its strong core."""
    found = []
    for x in range(side):
        for y in range(side):
            for other in ((x + 1, y), (x, y + 1)):
                if max(other) < side and rng.random() >= 0.2:
                    ends = ((x, y), other) if rng.random() < 0.5 else (other, (x, y))
                    found.append((*ends, rng.random() < 0.2))
    forward = [(u, v) for u, v, _ in found] + [(v, u) for u, v, oneway in found if not oneway]
    backward = [(v, u) for u, v in forward]
    while True:
        root = found[int(rng.random() * len(found))][0]
        core = reached(root, forward) & reached(root, backward)
        if 2 * len(core) > side * side:
            return [street for street in found if street[0] in core and street[1] in core]


def reached(root: Junction, arcs: list[tuple[Junction, Junction]]) -> set[Junction]:
    heads: dict[Junction, list[Junction]] = {}
    for u, v in arcs:
        heads.setdefault(u, []).append(v)
    seen, stack = {root}, [root]
    while stack:
        for v in heads.get(stack.pop(), ()):
            if v not in seen:
                seen.add(v)
                stack.append(v)
    return seen


def chooser(rule: str, amount: float, side: int, rng: random.Random) -> Callable[..., bool]:
    """Decides which links are required."""
    if rule in ("all", "scatter", "jobs"):
        share = {"all": 1.0, "scatter": amount, "jobs": 0.0}[rule]
        return lambda u, v: rng.random() < share
    spots = [(int(rng.random() * side), int(rng.random() * side)) for _ in range(int(amount))]
    if rule == "districts":
        radius = int(0.2 * side / math.sqrt(amount)) + 1
        span = range(-radius, radius + 1)
        area = {(x + i, y + j) for x, y in spots for i in span for j in span}
        return lambda u, v: u in area and v in area
    blocks = set()
    for x, y in spots:
        dx, dy = (1, 0) if rng.random() < 0.5 else (0, 1)
        for i in range(3 + int(rng.random() * 12)):
            blocks.add(((x + i * dx, y + i * dy), (x + (i + 1) * dx, y + (i + 1) * dy)))
    return lambda u, v: (min(u, v), max(u, v)) in blocks


def network(kind: str, side: int, required: str, seed: int) -> Iterator[Link]:
    rng = random.Random(seed)
    rule, _, amount = required.partition(":")
    grid = streets(side, rng)
    junctions = sorted({end for street in grid for end in street[:2]})
    place = {
        (x, y): (100 * x + 70 * rng.random(), 100 * y + 70 * rng.random()) for x, y in junctions
    }
    name = {junction: str(index + 1) for index, junction in enumerate(junctions)}
    wanted = chooser(rule, float(amount or 0), side, rng)
    for u, v, oneway in grid:
        length = int(math.dist(place[u], place[v]))
        if kind == "directed":
            for a, b in [(u, v)] if oneway else [(u, v), (v, u)]:
                yield Link(name[a], name[b], length, None, wanted(a, b))
        elif kind == "windy":
            there, back = (int(length * (0.6 + 0.8 * rng.random())) for _ in range(2))
            yield Link(name[u], name[v], there, back, wanted(u, v))
        else:
            reverse = None if oneway and kind == "mixed" else length
            yield Link(name[u], name[v], length, reverse, wanted(u, v))
    for _ in range(int(amount) if rule == "jobs" else 0):
        u, v = (junctions[int(rng.random() * len(junctions))] for _ in range(2))
        yield Link(name[u], name[v], 2 * int(math.dist(place[u], place[v])), None, True)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    link_table.write(
        network(sys.argv[1], int(sys.argv[2]), sys.argv[3], int(sys.argv[4])), sys.stdout
    )
