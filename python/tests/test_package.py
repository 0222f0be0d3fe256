"""The command, the manual, and living with the interpreter."""

import doctest
import json
import random
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import eulerize


def test_the_examples_run(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(Path(__file__).parents[2])
    manual = Path("docs", "python.md")
    for outcome in (doctest.testfile(str(manual), False), doctest.testmod(eulerize)):
        assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    ("links", "code", "status"), [("A,A,1", 0, "optimal"), ("A,B,1", 1, "infeasible")]
)
def test_the_command_is_installed(links: str, code: int, status: str) -> None:
    command = [str(Path(sys.executable).with_name("eulerize")), "solve", "-", "--format=json"]
    done = subprocess.run(command, input=f"from,to,cost\n{links}\n", capture_output=True, text=True)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (code, status)


def test_it_needs_neither_networkx_nor_pandas() -> None:
    script = "import sys, eulerize; eulerize.solve([(1, 1)]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "eulerize" in modules and not {"networkx", "pandas"} & {*modules}


def test_another_thread_can_run_and_interrupt_a_search(tmp_path: Path) -> None:
    """The search has no limit and would not end, so this hangs if it keeps the GIL or goes on."""
    rng, side = random.Random(1), 120
    streets = [(v, v + step) for v in range(side * side) for step in (1, side)]
    costs = [f"{rng.randrange(99)},{rng.randrange(99)},{int(rng.random() < 0.3)}" for _ in streets]
    rows = [f"{u},{v},{cost}\n" for (u, v), cost in zip(streets, costs, strict=True)]
    (tmp_path / "windy.csv").write_text("from,to,cost,reverse_cost,required\n" + "".join(rows))
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        eulerize.solve(tmp_path / "windy.csv", time_limit=None)
    timer.join()
