"""The limits that every search takes."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypedDict

from ._inputs import amount
from ._native import InputError

MOST_THREADS = 1024


class Progress(NamedTuple):
    """The state of a running search, in the input's units."""

    cost: float | None
    """The cost of the best answer so far."""
    lower_bound: float
    seconds: float


class Limits(TypedDict, total=False):
    """The keywords that every search takes."""

    time_limit: float | None
    """Seconds until the best answer so far is returned; 30 by default, or None for no limit.
    Without this, `gap` and `budget`, a route also ends once a gap under 0.1% has stalled."""
    gap: float
    """Stop once the answer is proven to be within this many percent of the optimum."""
    budget: float | None
    """Only decide whether some answer costs at most this much."""
    threads: int
    """How many threads to use; by default one for each core."""
    seed: int
    """With one thread, a search that ends before its limit is repeatable."""
    verbose: bool
    """Log the sizes, the progress and the time of each phase to `sys.stderr`."""
    progress: Callable[[Progress], object] | None
    """Called on the calling thread, up to twenty times a second and once at the end. A true result
    ends the search as the time limit would."""


@dataclass(frozen=True)
class Settings:
    """Checked limits, as the native module reads them. None stands for the default."""

    time_limit: float | None
    gap: float | None
    budget: str | None
    threads: int | None
    seed: int | None
    verbose: bool
    progress: Callable[[float | None, float, float], object] | None


def settings(limits: Limits) -> Settings:
    refuse_unknown(limits, Limits)
    budget, progress = limits.get("budget"), limits.get("progress")
    threads, seed, gap = limits.get("threads"), limits.get("seed"), limits.get("gap")
    seconds = limits.get("time_limit")
    if seconds is not None and not seconds >= 0:
        raise InputError(f"time_limit is {seconds!r}, not a number of seconds")
    if threads is not None and not 0 <= threads <= MOST_THREADS:
        raise InputError(f"threads is {threads!r}, not between 0 and {MOST_THREADS}")
    return Settings(
        time_limit=math.inf if seconds is None and "time_limit" in limits else seconds,
        gap=None if gap is None else float(amount(gap, "gap")),
        budget=None if budget is None else amount(budget, "budget"),
        threads=threads,
        seed=None if seed is None else seed % 2**64,
        verbose=bool(limits.get("verbose")),
        progress=None if progress is None else lambda *state: progress(Progress(*state)),
    )


def refuse_unknown(keywords: Mapping[str, object], known: Any) -> None:
    """Raises as Python would for a keyword that the TypedDict `known` does not have."""
    if unknown := sorted(keywords.keys() - known.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
