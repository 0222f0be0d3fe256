#!/usr/bin/env python3
"""Runs eulerize and the baseline on the instances of suite.csv, and checks every route.

Prints a line an instance and a table with a row a group. The speed-up is the geometric mean of the
baseline's time over ours, on the instances that the baseline proves. Times under 10 ms count as
10 ms, and an answer without proof counts as the whole limit. Exits with 1 on any fault.
"""

import argparse
import csv
import fnmatch
import hashlib
import json
import os
import resource
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import check
import links as link_table
import measure
import recipes

HERE = Path(__file__).resolve().parent
TABLES = measure.ROOT / "target" / "link-tables"
GROUPS = ["connected", "directed", "two-way", "large"]
FLOOR = 0.01  # seconds; shorter times are noise
MEMORY = 12 << 30  # bytes of address space for either solver


class Outcome(NamedTuple):
    proven: bool
    gap: float
    megabytes: float
    speedup: float | None  # only where the baseline proves the optimum
    dearer: bool  # than the baseline's route


def table(recipe: str, data: Path) -> Path:
    """The link table of a recipe, which is made once and kept."""
    path = TABLES / f"{hashlib.sha1(recipe.encode()).hexdigest()[:12]}.csv"
    if not path.exists():
        TABLES.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        with draft.open("w") as file:
            link_table.write(recipes.build(recipe, data), file)
        draft.rename(path)
    return path


def baseline(path: Path, seconds: float) -> dict[str, Any]:
    command = [sys.executable, str(HERE / "baseline.py"), str(path), str(seconds)]
    try:
        return dict(json.loads(subprocess.check_output(command, timeout=1.5 * seconds + 15)))
    except subprocess.TimeoutExpired:
        return {"status": "unknown", "seconds": seconds}
    except subprocess.CalledProcessError:  # out of memory, or a package is missing
        return {"status": "failed", "seconds": seconds}


def mistiming(run: measure.Run, link_count: int, limit: float) -> str | None:
    allowance = 0.5 + 4e-6 * link_count  # start-up, reading and writing
    if run.wall > run.answer["seconds"] + allowance:
        return f"reports {run.answer['seconds']:.2f} s, took {run.wall:.2f} s"
    if run.wall > 1.05 * limit + allowance:
        return f"took {run.wall:.1f} s with a limit of {limit} s"
    return None


def compare(row: dict[str, str], options: argparse.Namespace) -> Outcome:
    path, limit = table(row["recipe"], options.data), options.seconds
    run = measure.solve(options.binary, path, limit)
    answer, links = run.answer, link_table.read(str(path))
    if fault := (
        check.fault(links, answer)
        or measure.contradiction(answer, row["lower"], row["upper"])
        or mistiming(run, len(links), limit)
    ):
        raise measure.RunError(fault)

    peer = {} if options.no_baseline else baseline(path, limit)
    gap, proven = measure.gap(answer), answer["status"] == "optimal"
    print(
        f"{row['name']:36} {answer['status']:8} {answer['cost']:>11} gap {gap:7.3%}",
        f"{answer['seconds']:7.3f} s (process {run.wall:6.2f} s, {run.megabytes:4.0f} MB)",
        f"| baseline {peer['status']:8} {peer['seconds']:7.2f} s" if peer else "",
        flush=True,
    )
    spent = max(answer["seconds"] if proven else limit, FLOOR)
    speedup = max(peer["seconds"], FLOOR) / spent if peer.get("status") == "optimal" else None
    dearer = answer["cost"] > peer.get("cost", answer["cost"])
    return Outcome(proven, gap, run.megabytes, speedup, dearer)


def summary(group: str, results: list[Outcome | None]) -> dict[str, object]:
    """A result of None is a fault, which counts as a gap of 100%."""
    outcomes = [outcome for outcome in results if outcome]
    speedups = [outcome.speedup for outcome in outcomes if outcome.speedup]
    gaps = [outcome.gap if outcome else 1.0 for outcome in results]
    return {
        "group": group,
        "instances": len(results),
        "faults": len(results) - len(outcomes),
        "proven": sum(outcome.proven for outcome in outcomes),
        "baseline proven": len(speedups),
        "dearer than baseline": sum(outcome.dearer for outcome in outcomes),
        "speed-up": f"{statistics.geometric_mean(speedups):.1f}" if speedups else "-",
        "mean gap": f"{statistics.mean(gaps):.3%}",
        "worst gap": f"{max(gaps):.3%}",
        "peak MB": round(max((outcome.megabytes for outcome in outcomes), default=0)),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("patterns", nargs="*", default=GROUPS, help="groups, or globs on names")
    parser.add_argument("--seconds", type=float, default=60, help="the limit of each run")
    parser.add_argument("--no-baseline", action="store_true", help="run eulerize alone")
    parser.add_argument("--binary", type=Path, help="default: build the release binary")
    options = parser.parse_intermixed_args()
    options.binary = options.binary or measure.release_binary()
    if resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    groups: dict[str, list[Outcome | None]] = defaultdict(list)
    for row in csv.DictReader((HERE / "suite.csv").read_text().splitlines()):
        if any(p == row["group"] or fnmatch.fnmatch(row["name"], p) for p in options.patterns):
            try:
                groups[row["group"]].append(compare(row, options))
            except measure.RunError as fault:
                print(f"{row['name']:36} FAULT: {fault}", flush=True)
                groups[row["group"]].append(None)
    if not groups:
        parser.error("no group or instance has such a name")
    measure.print_table([summary(group, results) for group, results in groups.items()])
    return int(any(None in results for results in groups.values()))


if __name__ == "__main__":
    sys.exit(main())
