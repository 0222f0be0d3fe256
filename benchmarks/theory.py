#!/usr/bin/env python3
"""Times `eulerize match` and `eulerize reduce`, and prints the tables of docs/reductions.md.

    benchmarks/theory.py target/release/eulerize [DATA] [--compare]

The matching instances are generated. DATA may hold the folders satlib, tsplib-hcp and setcover.
Every answer is checked here against its input. With --compare each matching is also solved as an
integer program by HiGHS (through SciPy), whose optimum must agree.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SIDE = 1000
EDGES = 10_000
TIME_LIMIT = 60

Answer = dict[str, Any]
Weights = dict[tuple[int, int], int]


@dataclass(frozen=True)
class Family:
    """Random instances with SIDE vertices a side, EDGES edges and a perfect matching."""

    name: str
    cells: int
    joins: int = 10
    heaviest: int = 1000
    surcharge: int = 0
    """What an edge weighs extra if it satisfies a join."""
    planar: bool = False
    """Vertices are points, cells are districts, and edges are short except those of the joins."""


FAMILIES = [
    Family("5 cells", cells=5),
    Family("20 cells", cells=20),
    Family("20 cells, dear joins", cells=20, surcharge=5000),
    Family("50 cells, dear joins", cells=50, surcharge=5000),
    Family("200 cells, dear joins", cells=200, surcharge=5000),
    Family("50 cells, weights 1 to 5", cells=50, heaviest=5, surcharge=20),
    Family("50 cells, equal weights", cells=50, heaviest=1),
    Family("36 districts, far joins", cells=36, planar=True),
    Family("50 cells, 30 dear joins", cells=50, joins=30, surcharge=5000),
]


@dataclass
class Matching:
    left: list[int]
    right: list[int]
    weights: Weights
    joins: list[tuple[int, int]]

    def cells_of(self, edge: tuple[int, int]) -> tuple[int, int]:
        a, b = self.left[edge[0]], self.right[edge[1]]
        return min(a, b), max(a, b)

    def to_json(self) -> str:
        return json.dumps(
            {
                "left": {f"l{vertex}": f"c{cell}" for vertex, cell in enumerate(self.left)},
                "right": {f"r{vertex}": f"c{cell}" for vertex, cell in enumerate(self.right)},
                "edges": [[f"l{u}", f"r{v}", weight] for (u, v), weight in self.weights.items()],
                "joins": [[f"c{a}", f"c{b}"] for a, b in self.joins],
            }
        )

    def accepts(self, answer: Answer) -> bool:
        pairs = [(int(left[1:]), int(right[1:])) for left, right in answer["pairs"]]
        return (
            all(sorted(side) == list(range(SIDE)) for side in zip(*pairs, strict=True))
            and set(self.joins) <= set(map(self.cells_of, pairs))
            and sum(self.weights[pair] for pair in pairs) == answer["cost"]
        )


def scattered(family: Family, rng: random.Random) -> Matching:
    edges = {(vertex, vertex) for vertex in range(SIDE)}
    while len(edges) < EDGES:
        edges.add((rng.randrange(SIDE), rng.randrange(SIDE)))
    left, right = ([rng.randrange(family.cells) for _ in range(SIDE)] for _ in range(2))
    weights = {edge: rng.randint(1, family.heaviest) for edge in sorted(edges)}
    instance = Matching(left, right, weights, [])
    linked = sorted({cells for cells in map(instance.cells_of, weights) if cells[0] != cells[1]})
    instance.joins = rng.sample(linked, family.joins)
    for edge in weights:
        weights[edge] += family.surcharge * (instance.cells_of(edge) in instance.joins)
    return instance


def planar(family: Family, rng: random.Random) -> Matching:
    """Each join has 20 long edges, and using one shifts the matching all the way back."""
    lefts = [(rng.random(), rng.random()) for _ in range(SIDE)]
    rights = [(x + rng.gauss(0, 0.02), y + rng.gauss(0, 0.02)) for x, y in lefts]
    rows = math.isqrt(family.cells)
    left = [int(x * rows) * rows + int(y * rows) for x, y in lefts]
    joins = rng.sample([(a, b) for b in range(family.cells) for a in range(b)], family.joins)
    edges = {(vertex, vertex) for vertex in range(SIDE)}
    for join in joins * 20:
        u, v = (rng.choice([v for v in range(SIDE) if left[v] == c]) for c in rng.sample(join, 2))
        edges.add((u, v))
    lengths = {(u, v): math.dist(p, q) for u, p in enumerate(lefts) for v, q in enumerate(rights)}
    for edge in sorted(lengths, key=lengths.__getitem__):
        if len(edges) == EDGES:
            break
        edges.add(edge)
    return Matching(left, left, {edge: round(1e4 * lengths[edge]) for edge in sorted(edges)}, joins)


def by_highs(instance: Matching) -> tuple[int | None, float]:
    """The optimum, unless there is none or the time runs out, and the seconds taken."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import lil_array

    rows = lil_array((2 * SIDE + len(instance.joins), len(instance.weights)))
    for column, edge in enumerate(instance.weights):
        rows[edge[0], column] = rows[SIDE + edge[1], column] = 1
        if instance.cells_of(edge) in instance.joins:
            rows[2 * SIDE + instance.joins.index(instance.cells_of(edge)), column] = 1
    started = time.perf_counter()
    result = milp(
        list(instance.weights.values()),
        constraints=LinearConstraint(rows, 1, [1] * 2 * SIDE + [SIDE] * len(instance.joins)),
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": TIME_LIMIT},
    )
    return round(result.fun) if result.status == 0 else None, time.perf_counter() - started


def run(binary: Path, *arguments: object) -> Answer:
    command = [binary, *arguments, "--format", "json", "--time-limit", TIME_LIMIT]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    require(done.returncode in (0, 1, 3), done.stderr)
    answer: Answer = json.loads(done.stdout)
    return answer


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"failed: {failure}")


def matching_row(binary: Path, family: Family, seeds: int, compare: bool) -> list[str]:
    statuses: Counter[str] = Counter()
    ours, theirs = [], []
    for seed in range(seeds):
        instance = (planar if family.planar else scattered)(family, random.Random(seed))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "instance.json")
            path.write_text(instance.to_json())
            answer = run(binary, "match", path)
        require("pairs" not in answer or instance.accepts(answer), f"{family.name}, seed {seed}")
        statuses[answer["status"]] += 1
        ours.append(answer["seconds"])
        if compare:
            optimum, seconds = by_highs(instance)
            agrees = optimum is None or answer["lower_bound"] <= optimum <= answer["cost"]
            require(agrees, f"{family.name}, seed {seed}: HiGHS finds {optimum}")
            theirs.append(seconds)
    proven = statuses["optimal"] + statuses["infeasible"]
    times = [f"{pick(t):.2f}" for t in (ours, theirs) if t for pick in (statistics.median, max)]
    return [family.name, f"{proven} of {seeds}", *times]


def satisfies(path: Path, answer: Answer) -> bool:
    lines = path.read_text().split("%")[0].splitlines()
    literals = " ".join(line for line in lines if not line.startswith(("c", "p"))).split()
    true = {str(literal) for literal in answer["assignment"]}
    clauses = (" " + " ".join(literals) + " ").split(" 0 ")[:-1]
    is_consistent = len({literal.lstrip("-") for literal in true}) == len(true)
    return is_consistent and all(true.intersection(clause.split()) for clause in clauses)


def is_hamiltonian(path: Path, answer: Answer) -> bool:
    ends = path.read_text().split("EDGE_DATA_SECTION")[1].split("-1")[0].split()
    edges = set(map(frozenset, zip(ends[::2], ends[1::2], strict=True)))
    cycle = answer["cycle"]
    steps = map(frozenset, zip(cycle, cycle[1:] + cycle[:1], strict=True))
    return sorted(cycle) == sorted(set(ends)) and edges.issuperset(steps)


def covers(path: Path, answer: Answer) -> bool:
    numbers = iter(map(int, path.read_text().split()))
    rows, columns = next(numbers), next(numbers)
    costs = [next(numbers) for _ in range(columns)]
    coverers = [{next(numbers) for _ in range(next(numbers))} for _ in range(rows)]
    cost = sum(costs[column - 1] for column in answer["sets"])
    return cost == answer["cost"] and all(row.intersection(answer["sets"]) for row in coverers)


FILES: list[tuple[str, str, Callable[[Path, Answer], bool]]] = [
    ("satlib/*.cnf", "sat matching", satisfies),
    ("tsplib-hcp/*.hcp", "hamilton extension", is_hamiltonian),
    ("setcover/scp*.txt", "setcover switches", covers),
]


def file_rows(binary: Path, data: Path) -> Iterator[list[str]]:
    for pattern, kinds, accepts in FILES:
        for path in sorted(data.glob(pattern)):
            answer = run(binary, "reduce", *kinds.split(), path, "--solve")
            is_found = answer["status"] in ("optimal", "feasible")
            require(not is_found or accepts(path, answer), f"the answer to {path}")
            result = f"{answer['status']} {answer.get('cost', '')}".strip()
            yield [path.name, kinds, result, f"{answer['seconds']:.2f}"]


def print_table(titles: list[str], rows: Iterator[list[str]]) -> None:
    print("|", " | ".join(titles), "|\n|" + " --- |" * len(titles))
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("binary", type=Path)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--seeds", type=int, default=10, help="instances of each family")
    parser.add_argument("--compare", action="store_true", help="also solve with HiGHS")
    args = parser.parse_args()
    titles = ["family", "proven", "median s", "worst s"]
    titles += ["HiGHS median s", "HiGHS worst s"] * args.compare
    print_table(titles, (matching_row(args.binary, f, args.seeds, args.compare) for f in FAMILIES))
    if args.data:
        print_table(["file", "reduce", "answer", "s"], file_rows(args.binary, args.data))


if __name__ == "__main__":
    main()
