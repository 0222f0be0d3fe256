"""The limits that every search takes."""

from dataclasses import dataclass
from typing import TypedDict

from ._native import InputError
from ._text import amount

MOST_THREADS = 1024


class Limits(TypedDict, total=False):
    """The keywords that every search takes."""

    time_limit: float | None
    """Seconds until the best answer so far is returned; 30 by default, or None for no limit."""
    gap: float
    """Stop once the answer is proven to be within this many percent of the optimum."""
    budget: float | None
    """Only decide whether some answer costs at most this much."""
    threads: int
    """How many threads to use; by default one for each core."""
    seed: int
    """With one thread, a search that ends before its limit is repeatable."""


@dataclass(frozen=True)
class Settings:
    """Checked limits, as the native module reads them."""

    time_limit: float | None
    gap: float
    budget: str | None
    threads: int
    seed: int
    method: str


def settings(limits: Limits, method: str = "auto") -> Settings:
    if unknown := sorted(limits.keys() - Limits.__optional_keys__):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    time_limit, budget = limits.get("time_limit", 30), limits.get("budget")
    threads, seed = limits.get("threads", 0), limits.get("seed", 0)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"time_limit is {time_limit!r}, not a number of seconds")
    if not 0 <= threads <= MOST_THREADS:
        raise InputError(f"threads is {threads!r}, not between 0 and {MOST_THREADS}")
    gap = float(amount(limits.get("gap", 0), "gap"))
    most = None if budget is None else amount(budget, "budget")
    return Settings(time_limit, gap, most, threads, seed % 2**64, method)
