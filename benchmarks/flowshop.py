#!/usr/bin/env python3
"""Solves every no-wait flow shop in a folder, checks each schedule, and prints a row per size.

The folder holds Taillard files (*.fsp) and OR-Library files (*.txt), one instance in each, and
may hold optima.csv with the columns name, lower and upper. Exits with 1 unless all are proven.
"""

import argparse
import csv
import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import mean


@dataclass
class Run:
    proven: bool
    seconds: float


def read_jobs(path: Path) -> list[list[int]]:
    """Each job's times, read without the product's parsers."""
    rows = [line.split() for line in path.read_text().splitlines() if line.strip()]
    if path.suffix == ".fsp":
        return [[int(time) for time in job] for job in zip(*rows[3:], strict=True)]
    return [[int(time) for time in row[1::2]] for row in rows[1:]]


def read_optima(folder: Path) -> dict[str, range]:
    path = folder / "optima.csv"
    rows = csv.DictReader(path.read_text().splitlines() if path.exists() else [])
    return {row["name"]: range(int(row["lower"]), int(row["upper"]) + 1) for row in rows}


def makespan(jobs: list[list[int]], order: list[int], starts: list[int]) -> int | None:
    """When the last job ends, or None if a job is missed or finds a machine busy."""
    if sorted(order) != list(range(len(jobs))):
        return None
    free = [0] * len(jobs[0])
    for job, clock in zip(order, starts, strict=True):
        for machine, time in enumerate(jobs[job]):
            if clock < free[machine]:
                return None
            clock += time
            free[machine] = clock
    return free[-1]


def solve(command: list[str], path: Path, jobs: list[list[int]], known: range | None) -> Run:
    output = subprocess.run([*command, str(path)], check=True, stdout=subprocess.PIPE).stdout
    answer = json.loads(output)
    cost, bound = answer["cost"], answer["lower_bound"]
    if makespan(jobs, answer["order"], [job["start"] for job in answer["schedule"]]) != cost:
        sys.exit(f"{path.name}: the schedule is wrong")
    if known and (cost < known[0] or bound > known[-1]):
        sys.exit(f"{path.name}: {bound} to {cost} contradicts optima.csv")
    print(f"{path.name:20} {bound:7} {cost:7} {answer['seconds']:8.3f} s", file=sys.stderr)
    return Run(answer["status"] == "optimal", answer["seconds"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the eulerize executable")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", metavar="GLOB", help="which files to solve")
    parser.add_argument("--time-limit", default="60", metavar="SECONDS")
    args = parser.parse_args()

    paths = sorted(path for path in args.folder.glob(args.only) if path.suffix in (".fsp", ".txt"))
    if not paths:
        parser.error(f"no instance in {args.folder}")
    command = [args.binary, "flowshop", "--format", "json", "--time-limit", args.time_limit]
    optima = read_optima(args.folder)
    groups: dict[tuple[str, int], list[Run]] = defaultdict(list)
    for path in paths:
        jobs = read_jobs(path)
        group = ("Taillard", len(jobs)) if path.suffix == ".fsp" else ("OR-Library", 0)
        groups[group].append(solve(command, path, jobs, optima.get(path.name)))

    print("| Instances | Proven | Mean time | Worst time |\n| --- | --: | --: | --: |")
    for (family, size), runs in sorted(groups.items()):
        name = f"{family}, {size} jobs" if size else family
        proven, times = sum(run.proven for run in runs), [run.seconds for run in runs]
        print(f"| {name} | {proven} of {len(runs)} | {mean(times):.3f} s | {max(times):.3f} s |")
    sys.exit(0 if all(run.proven for runs in groups.values() for run in runs) else 1)


if __name__ == "__main__":
    main()
