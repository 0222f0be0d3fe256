#!/usr/bin/env python3
"""Runs eulerize on published instances of capacitated arc routing, beside their optima.csv.

The solver reads each file as it stands. Its plan is checked against this folder's own reading of
the file. Prints a line an instance and a table with a row a group. Exits with 1 if a plan is
invalid or a bound is above a published cost. A valid plan below a listed bound refutes that bound.
"""

import argparse
import csv
import sys
from pathlib import Path
from statistics import mean

import check
import measure
import recipes

# The time limit of each group, and the globs on its files in each set.
GROUPS = {
    "small": (
        3,
        {
            "gdb": "*.dat",
            "val": "*.dat",
            "egl": "*e1-A.* *e1-C.* *e2-B.* *e3-A.* *e4-C.* *s1-B.*",
            "bmcv": "C01.* C15.* D10.* E05.* F08.* F20.*",
            "mval": "mval1A.* mval3C.* mval4D.* mval6B.* mval9C.* mval10D.*",
        },
    ),
    "medium": (
        30,
        {
            "egl": "*s2-B.* *s4-C.*",
            "egl-large": "*g1-A.* *g1-E.* *g2-C.*",
            "hefei": "*-4.* *-7.* *-10.*",
            "kw": "F1_g-4.*",
            "lpr": "*a-05.* *c-05.*",
        },
    ),
    "large": (60, {"beijing": "*-5.* *-10.*", "kw": "K1_g-2.* O1_g-6.* N2_g-3.*"}),
}


def compare(binary: Path, file: Path, seconds: float) -> tuple[float, float, float]:
    """How far the plan is above the best known, its proven gap, and the megabytes."""
    rows = csv.DictReader(file.with_name("optima.csv").read_text().splitlines())
    known = next(row for row in rows if row["instance"] == file.stem)
    answer, _, megabytes = measure.solve(binary, file, seconds)
    fault = check.plan_fault(*recipes.carp(file.read_text("latin-1")), answer)
    if fault := fault or measure.contradiction(answer, "", known["upper"]):
        raise measure.RunError(f"{file.name}: {fault}")
    if refuted := measure.contradiction(answer, known["lower"], ""):
        print(f"{file.stem:12} the plan is valid, yet its {refuted}")
    above, gap = answer["cost"] / int(known["upper"]) - 1, measure.gap(answer)
    print(f"{file.stem:12} {answer['cost']:>9} above {above:7.2%} gap {gap:6.2%}", flush=True)
    return above, gap, megabytes


def row(group: str, options: argparse.Namespace) -> dict[str, object]:
    seconds, sets = GROUPS[group]
    globs = [f"carp-{name}/{glob}" for name, globs in sets.items() for glob in globs.split()]
    files = [file for glob in globs for file in sorted(options.data.glob(glob))]
    if not files:
        raise measure.RunError(f"{options.data} has no instance of the group {group}")
    outcomes = [compare(options.binary, file, seconds) for file in files]
    above, gaps, megabytes = zip(*outcomes, strict=True)
    return {
        "group": group,
        "instances": len(files),
        "limit": f"{seconds} s",
        "above the best known": f"{mean(above):.2%}",
        "proven": gaps.count(0),
        "proven gap": f"{mean(gaps):.2%}",
        "memory": f"{max(megabytes):.0f} MB",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("groups", nargs="*", default=list(GROUPS), help=f"of {', '.join(GROUPS)}")
    parser.add_argument("--binary", type=Path, help="default: build the release binary")
    options = parser.parse_intermixed_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    options.binary = options.binary or measure.release_binary()
    try:
        measure.print_table([row(group, options) for group in options.groups])
    except measure.RunError as fault:
        sys.exit(f"FAULT: {fault}")


if __name__ == "__main__":
    main()
