#!/usr/bin/env python3
"""Runs eulerize on whole sets of published instances, and compares with their optima.csv.

The solver reads each file as it stands. Its route is checked against this folder's own reading of
the file. Prints a line an instance and a table with a row a set. Exits with 1 if a route is
invalid or a cost or bound contradicts a published value.
"""

import argparse
import csv
import fnmatch
import json
import statistics
import sys
from pathlib import Path
from typing import NamedTuple

import check
import measure
import recipes

# Each set's folder, and the recipe that reads its files.
SETS = {
    "drpp-campos": "campos",
    "tsplib-atsp": "atsp",
    "urpp-corberan": "corberan",
    "wrpp-corberan": "corberan",
    "mcpp-corberan": "corberan",
}


class Outcome(NamedTuple):
    proven: bool
    reached: bool  # no dearer than the best published route
    gap: float
    seconds: float


def compare(folder: str, row: dict[str, str], options: argparse.Namespace) -> Outcome:
    name, lower, upper = f"{folder}/{row['name']}", row["lower"], row["upper"]
    answer = measure.solve(options.binary, options.data / name, options.seconds).answer
    links = recipes.build(f"{SETS[folder]} {name}", options.data)
    if fault := check.fault(links, answer) or measure.contradiction(answer, lower, upper):
        raise measure.RunError(fault)

    cost, bound, gap = answer["cost"], answer["lower_bound"], measure.gap(answer)
    improves = bound > int(lower or 0) or cost < int(upper or cost + 1)
    print(
        f"{name:32} {answer['status']:8} {cost:>9} gap {gap:7.3%} {answer['seconds']:7.3f} s",
        f"| {bound}..{cost} improves on {lower}..{upper}" if improves else "",
        flush=True,
    )
    if improves and options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        (options.keep / f"{row['name']}.json").write_text(json.dumps(answer))
    return Outcome(cost == bound, cost <= int(upper or cost), gap, answer["seconds"])


def run_set(folder: str, options: argparse.Namespace) -> list[Outcome | None]:
    """None stands for a fault."""
    results: list[Outcome | None] = []
    for row in csv.DictReader((options.data / folder / "optima.csv").read_text().splitlines()):
        is_wanted = row["lower"] != row["upper"] or not options.open
        if is_wanted and fnmatch.fnmatch(row["name"], options.only):
            try:
                results.append(compare(folder, row, options))
            except measure.RunError as fault:
                print(f"{folder}/{row['name']} FAULT: {fault}", flush=True)
                results.append(None)
    return results


def summary(folder: str, results: list[Outcome | None]) -> dict[str, object]:
    outcomes = [outcome for outcome in results if outcome]
    gaps = [outcome.gap if outcome else 1.0 for outcome in results]
    seconds = [outcome.seconds for outcome in outcomes] or [0.0]
    return {
        "set": folder,
        "instances": len(results),
        "faults": len(results) - len(outcomes),
        "proven": sum(outcome.proven for outcome in outcomes),
        "best known reached": sum(outcome.reached for outcome in outcomes),
        "mean gap": f"{statistics.mean(gaps):.3%}",
        "worst gap": f"{max(gaps):.3%}",
        "mean time": f"{statistics.mean(seconds):.3f} s",
        "worst time": f"{max(seconds):.3f} s",
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("sets", nargs="*", default=list(SETS), help=f"of {', '.join(SETS)}")
    parser.add_argument("--seconds", type=float, default=10, help="the limit of each run")
    parser.add_argument("--only", default="*", metavar="GLOB", help="only files with such names")
    parser.add_argument("--open", action="store_true", help="only those without a known optimum")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save improved answers here")
    parser.add_argument("--binary", type=Path, help="default: build the release binary")
    options = parser.parse_intermixed_args()
    if unknown := set(options.sets) - set(SETS):
        parser.error(f"no such set: {', '.join(sorted(unknown))}")
    options.binary = options.binary or measure.release_binary()

    sets = {folder: results for folder in options.sets if (results := run_set(folder, options))}
    if not sets:
        parser.error("no instance is chosen")
    measure.print_table([summary(folder, results) for folder, results in sets.items()])
    return int(any(None in results for results in sets.values()))


if __name__ == "__main__":
    sys.exit(main())
