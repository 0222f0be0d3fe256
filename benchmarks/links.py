"""The plain link table that the benchmarks hand to both solvers."""

import csv
import math
from collections.abc import Iterable
from typing import NamedTuple, TextIO

HEADER = ["from", "to", "cost", "reverse_cost", "required"]


class Link(NamedTuple):
    tail: str
    head: str
    cost: int
    reverse_cost: int | None  # None: one-way
    required: bool
    repeatable: bool = True  # False for a city of a travelling salesman; not in the table
    demand: int = 0  # nor are these two
    service_cost: int | None = None  # None: as for travel


class Fleet(NamedTuple):
    base: str
    capacity: float = math.inf
    max_length: float = math.inf
    outing_cost: int = 0


def read(path: str) -> list[Link]:
    with open(path, newline="") as file:
        return [
            Link(
                row["from"],
                row["to"],
                int(row["cost"]),
                int(row["reverse_cost"]) if row["reverse_cost"] else None,
                row["required"] == "1",
            )
            for row in csv.DictReader(file)
        ]


def write(links: Iterable[Link], file: TextIO) -> None:
    table = csv.writer(file, lineterminator="\n")
    table.writerow(HEADER)
    table.writerows((*link[:4], int(link.required)) for link in links)
