"""Flow shops, conjoining matchings and switch set covers."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Unpack

from . import _native
from ._answers import Cover, Matching, Schedule, unpack
from ._native import InputError
from ._settings import Limits, settings
from ._text import Input, Names, Path, amount, cells, document, file, is_frame, is_path, table


def flowshop(
    times: Any,
    *,
    machines: Sequence[str] = (),
    instance: str | int | None = None,
    **limits: Unpack[Limits],
) -> Schedule:
    """Orders the jobs of a no-wait flow shop so that the last ends soonest.

    Args:
        times: A path, or each job's time on each machine: as rows, as a mapping from jobs to rows,
            or as a DataFrame whose index has the jobs.
        machines: The columns of a file or DataFrame that are machines, in order; by default all.
        instance: Which instance of a benchmark file that has several: a name, or a number from 1.
        **limits: See `Limits`.

    Raises:
        InputError: If the input has a fault.
    """
    source: Input
    if is_path(times):
        source, jobs, titles = file(times), None, [*machines]
    else:
        source, jobs, titles = _shop(times, [*machines])
    wanted = None if instance is None else str(instance)
    reply, svg = _native.flowshop(source, titles, wanted, settings(limits))
    fields, answer = unpack(reply)
    runs = answer["schedule"]
    return Schedule(
        **fields,
        order=answer["order"],
        jobs=[run["name"] if jobs is None else jobs[run["job"]] for run in runs],
        starts=[run["start"] for run in runs],
        svg=svg,
    )


def _shop(times: Any, machines: list[str]) -> tuple[Input, list[Any], list[str]]:
    """The table of a flow shop, its jobs, and the titles of its machines."""
    if is_frame(times):
        frame = times[machines] if machines else times
        jobs, machines = frame.index.tolist(), [str(title) for title in frame.columns]
        rows = [*zip(*(cells(column) for _, column in frame.items()), strict=True)]
    else:
        by_job = times if isinstance(times, Mapping) else dict(enumerate(times))
        jobs, rows = [*by_job], [tuple(row) for row in by_job.values()]
    if len({*map(len, rows)}) != 1 or len(machines) not in (0, len(rows[0])):
        raise InputError("a flow shop needs jobs, each with a time for each machine")
    # The numbers and the sign keep any name from passing for a title or for a row of totals.
    names = machines or [""] * len(rows[0])
    titles = [f"M{number} {name}".strip() for number, name in enumerate(names, 1)]
    content = [
        (f"#{job}", *(amount(time, "a time of job {!r}", job) for time in row))
        for job, row in zip(jobs, rows, strict=True)
    ]
    return table("jobs.csv", ["job", *titles], content), jobs, titles


def match(
    left: Path | Mapping[Any, Hashable],
    right: Mapping[Any, Hashable] | None = None,
    edges: Iterable[Sequence[Any]] = (),
    joins: Iterable[tuple[Hashable, Hashable]] = (),
    *,
    method: str = "auto",
    **limits: Unpack[Limits],
) -> Matching:
    """Finds the cheapest perfect matching with an edge between each pair of joined cells.

    Args:
        left: The cell of each left vertex, or else the path of a whole instance.
        right: The cell of each right vertex.
        edges: Triples of a left vertex, a right vertex and a weight; or pairs, which weigh 0.
        joins: The pairs of cells that an edge of the matching must connect.
        method: The algorithm, as for the command.
        **limits: See `Limits`.

    Raises:
        InputError: If the input has a fault.
        UnsupportedError: If the method does not take this instance.
    """
    if not isinstance(left, Mapping):
        fields, answer = unpack(_native.matching(file(left), method, settings(limits)))
        return Matching(**fields, pairs=[(u, v) for u, v in answer.get("pairs", [])])
    right = right or {}
    lefts, rights, groups = Names(left), Names(right), Names([*left.values(), *right.values()])
    instance = {
        "left": {lefts.of[vertex]: groups.of[cell] for vertex, cell in left.items()},
        "right": {rights.of[vertex]: groups.of[cell] for vertex, cell in right.items()},
        "edges": [
            [lefts.find(u, "left vertex"), rights.find(v, "right vertex")]
            + [amount(weight, "the weight of ({!r}, {!r})", u, v) for weight in rest]
            for u, v, *rest in edges
        ],
        "joins": [[groups.find(cell, "cell") for cell in join] for join in joins],
    }
    source = document("the instance", instance)
    fields, answer = unpack(_native.matching(source, method, settings(limits)))
    pairs = [(lefts.objects[u], rights.objects[v]) for u, v in answer.get("pairs", [])]
    return Matching(**fields, pairs=pairs)


def cover(
    colours: Path | Iterable[Hashable],
    switches: Iterable[Iterable[Iterable[Hashable]]] = (),
    costs: Iterable[Iterable[float]] | None = None,
    **limits: Unpack[Limits],
) -> Cover:
    """Chooses one position of each switch, so that every colour is lit.

    Args:
        colours: The colours, or else the path of a whole instance.
        switches: For each switch, the colours that each of its positions lights.
        costs: For each switch, the cost of each position. With them, the cheapest cover is sought.
        **limits: See `Limits`.

    Raises:
        InputError: If the input has a fault.
    """
    source: Input
    if isinstance(colours, str) or not isinstance(colours, Iterable):
        source = file(colours)
    else:
        names = Names(colours)
        instance: dict[str, object] = {
            "colours": [*names.objects],
            "switches": [[[names.find(c, "colour") for c in lit] for lit in s] for s in switches],
        }
        if costs is not None:
            instance["costs"] = [[amount(cost, "a cost") for cost in row] for row in costs]
        source = document("the instance", instance)
    fields, answer = unpack(_native.cover(source, settings(limits)))
    return Cover(**fields, positions=answer.get("positions", []))
