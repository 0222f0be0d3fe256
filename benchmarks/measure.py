"""Runs the solver once, and takes its wall time and peak memory.

A child process is charged with the peak memory of its parent. So the solver is started by a fresh
interpreter that runs this file, and figures below about 12 MB are that interpreter's.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Run(NamedTuple):
    answer: dict[str, Any]
    wall: float
    megabytes: float


class RunError(Exception):
    """The solver crashed, overran its limit by far, or found no route."""


def release_binary() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / "eulerize"


def solve(binary: Path, instance: Path, seconds: float) -> Run:
    return run([binary, "solve", instance, f"--time-limit={seconds}"], seconds)


def run(arguments: list[str | Path], seconds: float) -> Run:
    """Runs a command that should take no more than so many seconds."""
    command = [*map(str, arguments), "--format=json"]
    with tempfile.TemporaryFile() as output:
        launcher = [sys.executable, "-S", __file__, str(2 * seconds + 30), *command]
        done = subprocess.run(launcher, stdout=output, stderr=subprocess.PIPE, text=True)
        last_line = done.stderr.strip().rpartition("\n")[2]
        if done.returncode != 0:
            raise RunError(last_line)
        output.seek(0)
        return Run(json.load(output), *json.loads(last_line))


def gap(answer: dict[str, Any]) -> float:
    return float(1 - answer["lower_bound"] / answer["cost"]) if answer["cost"] else 0.0


def contradiction(answer: dict[str, Any], lower: str, upper: str) -> str | None:
    """How an answer disagrees with the known bounds, which may be blank."""
    if lower and answer["cost"] < int(lower):
        return f"cost {answer['cost']} is below the known bound {lower}"
    if upper and answer["lower_bound"] > int(upper):
        return f"bound {answer['lower_bound']} is above the known route {upper}"
    return None


def print_table(rows: list[dict[str, object]]) -> None:
    """Prints Markdown, under the keys of the first row."""
    print()
    for cells in [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]:
        print("|", " | ".join(map(str, cells)), "|")


def launch(timeout: float, command: list[str]) -> None:
    # Waiting with a timeout polls, which would blur short times; reading a pipe does not.
    start = time.perf_counter()
    subprocess.run(command, stderr=subprocess.PIPE, timeout=timeout, check=True)
    wall = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    print(json.dumps([wall, megabytes]), file=sys.stderr)


if __name__ == "__main__":
    launch(float(sys.argv[1]), sys.argv[2:])
