"""The thesis's reductions, between the files that the commands read."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _native
from ._answers import Writable
from ._inputs import Path, file
from ._settings import Limits, settings


@dataclass(frozen=True, kw_only=True)
class Reduction(Writable):
    """The answer of `reduce`."""

    status: str
    """`reduced`, or the status of the search."""
    notices: list[str]
    details: dict[str, Any] = field(repr=False)
    """The command's JSON, whose fields depend on the problem: the chain, and any solution."""


def reduce(
    source: str,
    target: str,
    *files: Path,
    weights: Path | None = None,
    points: Path | None = None,
    advice: Path | None = None,
    undirected: bool = False,
    sets: int | None = None,
    columns: Mapping[str, str] | None = None,
    solve: bool = False,
    method: str = "auto",
    folder: Path | None = None,
    **limits: Unpack[Limits],
) -> Reduction:
    """Turns an instance of one problem into one of another, and may solve it through that.

    Args:
        source: The problem that the files are an instance of, such as "sat".
        target: The problem to reduce it to, such as "matching".
        *files: The instance. Several switch set covers are composed by OR.
        solve: Solves the new instance, and gives the answer in the terms of the source.
        folder: Where to write the new instance.
        **limits: See `Limits`.

    The other keywords are the flags of `eulerize reduce`.
    """
    others = {"weights": weights, "points": points, "advice": advice}
    given = {
        "source": source,
        "target": target,
        "files": [*map(file, files)],
        **{role: None if path is None else file(path) for role, path in others.items()},
        "undirected": bool(undirected),
        "sets": sets,
        "columns": [*(columns or {}).items()],
        "solve": bool(solve),
        "method": method,
        "folders": [] if folder is None else [folder],
    }
    report, notices = _native.reduce(given, settings(limits))
    details = json.loads(report.render("json"))
    return Reduction._of(
        {"_report": report}, status=details["status"], details=details, notices=notices
    )
