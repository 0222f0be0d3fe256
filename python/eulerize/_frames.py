"""A DataFrame as a table. Columns of numbers are handed over as the arrays that they are."""

from collections.abc import Callable, Mapping
from typing import Any

from ._inputs import Column, Names, cell, cells
from ._links import Links
from ._native import InputError, find_columns


def as_layer(frame: Any) -> list[tuple[str, Column]]:
    """Every column, for a frame that may be a layer."""
    return [(title, _plain(series)) for title, series in _titled(frame)]


def has_shapes(frame: Any) -> bool:
    """Whether a column holds shapely's objects, or text that may describe shapes."""

    def is_shape(value: object) -> bool:
        return hasattr(value, "wkt") or (isinstance(value, str) and len(value) > 15)

    return any(map(is_shape, frame.head(20).to_numpy(object).flat))


def crs_of(frame: Any) -> str | None:
    """That of a GeoDataFrame."""
    crs = getattr(frame, "crs", None) if hasattr(frame, "set_crs") else None
    return None if crs is None else str(crs.to_string())


def from_frame(frame: Any, titles: Mapping[str, str]) -> Links:
    """Finds the columns as in a file."""
    titled, index = _titled(frame), frame.index
    tail, head = find_columns([title for title, _ in titled], ["from", "to"], [*titles.items()])
    links = _ends(titled[tail][1], titled[head][1], index)
    given = {tail: links.ends[0], head: links.ends[1]}
    for place, (title, series) in enumerate(titled):
        links.columns.append((title, given[place] if place in given else _plain(series)))
    links.titles = {**titles}
    return links


def _titled(frame: Any) -> list[tuple[str, Any]]:
    """Levels of the index that have a name count as columns."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    return [(str(title), frame.iloc[:, place]) for place, title in enumerate(frame.columns)]


def _ends(tails: Any, heads: Any, index: Any) -> Links:
    """Whole numbers and text name themselves. Other objects are given names."""

    def describe(row: int) -> str:
        return f"row {index.tolist()[row]!r}"

    for side in (tails, heads):
        if (missing := side.isna().to_numpy()).any():
            raise InputError(f"an end of the link in {describe(missing.argmax())} is missing")
    if _is_whole(tails) and _is_whole(heads):
        numbers = _numbers(tails), _numbers(heads)
        return Links([], numbers, int, _namer(int), index.tolist, describe)
    lists = tails.tolist(), heads.tolist()
    if _is_text(tails) and _is_text(heads) and all(map(all, lists)):
        return Links([], lists, str, _namer(str), index.tolist, describe)
    names = Names(dict.fromkeys(end for link in zip(*lists, strict=True) for end in link))
    named = [names.of[end] for end in lists[0]], [names.of[end] for end in lists[1]]
    return Links([], named, names.objects.__getitem__, names.of.get, index.tolist, describe)


def _namer(kind: type) -> Callable[[Any], str | None]:
    """Names an object that equals some value of the `kind` that all vertices have."""

    def name(node: Any) -> str | None:
        try:
            return str(kind(node)) if kind(node) == node else None
        except (TypeError, ValueError, OverflowError):
            return None

    return name


def _plain(series: Any) -> Column:
    if _is_whole(series) or _is_real(series) or _numpy_kind(series) == "b":
        return _numbers(series)
    if _is_text(series):
        return [*map(str.strip, series.fillna("").tolist())]
    return [*map(cell, cells(series))]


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
