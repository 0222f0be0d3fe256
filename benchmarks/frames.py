"""Times `eulerize.solve` on a DataFrame beside the command on the same table.

Needs the Python package. Times are of the wall clock, and the least of five runs. The command's is
that of the whole process, printing only its summary or the JSON answer.
"""

import argparse
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import pandas as pd

import eulerize
from measure import ROOT, print_table, release_binary

# Grids of about 200,000 links.
GRIDS = {"one-way": ("directed", "265"), "two-way": ("undirected", "356")}


def seconds(function: Callable[[], object]) -> float:
    return min(timeit.repeat(function, "import gc; gc.enable()", repeat=5, number=1))


def compare(binary: Path, path: Path) -> dict[str, object]:
    frame = pd.read_csv(path)

    def command(*flags: str) -> object:
        line = [str(binary), "solve", str(path), *flags]
        return subprocess.run(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)

    times = {
        "command": seconds(command),
        "command, JSON": seconds(lambda: command("--format=json")),
        "solve": seconds(lambda: eulerize.solve(frame).passes),
        "solve, tour": seconds(lambda: eulerize.solve(frame).tour),
    }
    return {"links": len(frame)} | {name: f"{time:.3f}" for name, time in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path)
    binary, rows = parser.parse_args().binary or release_binary(), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "links.csv")
        for name, (kind, side) in GRIDS.items():
            generate = [
                sys.executable,
                str(ROOT / "benchmarks/generate.py"),
                kind,
                side,
                "all",
                "1",
            ]
            path.write_bytes(subprocess.check_output(generate))
            table = pd.read_csv(path)
            for names in ("numbers", "text"):
                for end in ("from", "to"):
                    table[end] = table[end] if names == "numbers" else "v" + table[end].astype(str)
                table.to_csv(path, index=False)
                rows.append({"grid": name, "names": names, **compare(binary, path)})
    print_table(rows)


if __name__ == "__main__":
    main()
