"""A DataFrame as a link table. Columns of numbers are handed over as the arrays that they are."""

from collections.abc import Callable, Mapping
from typing import Any

from ._inputs import Column, Names, amount, cells
from ._links import Links
from ._native import InputError, find_columns

UNIT_COST = "unit cost"


def from_frame(
    frame: Any, weight: str | None, required: str | None, columns: Mapping[str, str]
) -> Links:
    """Finds the columns as in a file. Levels of the index that have a name count as columns."""
    index = frame.index
    levels = [name for name in index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    named = {**columns}
    if weight is None:
        frame, named["cost"] = frame.assign(**{UNIT_COST: 1}), UNIT_COST
    titles = [str(title) for title in frame.columns]
    places = dict(find_columns(titles, [*named.items()]))
    series = [frame.iloc[:, place] for place in range(len(titles))]

    links = _ends(series[places["from"]], series[places["to"]], index)
    given = {places["from"]: links.ends[0], places["to"]: links.ends[1]}
    given[places["cost"]] = _costs(series[places["cost"]], index)
    ignored = places.get("required") if required is None else None
    for place, title in enumerate(titles):
        column = given[place] if place in given else _plain(series[place])
        if column is None and place in places.values():
            column = ["" if cell is None else str(cell).strip() for cell in cells(series[place])]
        if column is not None and place != ignored:
            links.columns.append((title, column))
    links.titles = named
    return links


def _ends(tails: Any, heads: Any, index: Any) -> Links:
    """Whole numbers and text name themselves. Other objects are given names."""
    for side in (tails, heads):
        if (missing := side.isna().to_numpy()).any():
            label = index[missing].tolist()[0]
            raise InputError(f"an end of the link in row {label!r} is missing")
    if _is_whole(tails) and _is_whole(heads):
        return Links([], (_numbers(tails), _numbers(heads)), int, _namer(int), index.tolist)
    lists = tails.tolist(), heads.tolist()
    if _is_text(tails) and _is_text(heads) and all(map(all, lists)):
        return Links([], lists, str, _namer(str), index.tolist)
    names = Names(dict.fromkeys(end for link in zip(*lists, strict=True) for end in link))
    named = [names.of[end] for end in lists[0]], [names.of[end] for end in lists[1]]
    return Links([], named, names.objects.__getitem__, names.of.get, index.tolist)


def _namer(kind: type) -> Callable[[Any], str | None]:
    """Names an object that equals some value of the `kind` that all vertices have."""

    def name(node: Any) -> str | None:
        try:
            return str(kind(node)) if kind(node) == node else None
        except (TypeError, ValueError, OverflowError):
            return None

    return name


def _costs(series: Any, index: Any) -> Column:
    if _is_whole(series) or _is_real(series):
        numbers = series.to_numpy()
        if ((numbers >= 0) & (numbers < float("inf"))).all():
            return _numbers(series)
    labelled = zip(cells(series), index.tolist(), strict=True)
    return [amount(cost, "the cost in row {!r}", label) for cost, label in labelled]


def _plain(series: Any) -> Column | None:
    """A column of numbers or of text. Any other, such as one of shapes, has no cheap form."""
    if _is_whole(series) or _is_real(series) or _numpy_kind(series) == "b":
        return _numbers(series)
    return [*map(str.strip, series.fillna("").tolist())] if _is_text(series) else None


def _numbers(series: Any) -> memoryview:
    return memoryview(series.to_numpy("float64" if _is_real(series) else "int64"))


def _numpy_kind(series: Any) -> str:
    """The kind of a column's type, unless that is one of pandas's own, which can have gaps."""
    return series.dtype.kind if hasattr(series.dtype, "char") else ""


def _is_whole(series: Any) -> bool:
    kind = _numpy_kind(series)
    return kind == "i" or (kind == "u" and (series.empty or series.max() < 2**63))


def _is_real(series: Any) -> bool:
    return _numpy_kind(series) == "f"


def _is_text(series: Any) -> bool:
    from pandas.api.types import infer_dtype

    return bool(infer_dtype(series) == "string")
