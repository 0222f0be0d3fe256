"""Python's objects as the inputs that the native module takes."""

import json
import math
import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from datetime import timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeGuard, cast

from ._native import InputError

Path: TypeAlias = str | os.PathLike[str]
# A number in the units of the costs, or where those are seconds a duration such as "7h30m".
Quantity: TypeAlias = float | str | timedelta
# The cells of a column: text, or an array of 64-bit integers or floats.
Column: TypeAlias = list[str] | memoryview
# A path; or a name for messages, with the content of a file or the titled columns of a table.
Input: TypeAlias = str | tuple[str, bytes] | tuple[str, list[tuple[str, Column]]]


class Names:
    """Gives each object a printable name of its own, and finds it again by that."""

    def __init__(self, objects: Iterable[Hashable] = ()) -> None:
        self.of: dict[Hashable, str] = {}
        self.objects: dict[str, Hashable] = {}
        self.positions: dict[str, int] = {}
        for item in objects:
            self.add(item)

    def add(self, item: Hashable) -> str:
        name = self.of.get(item)
        if name is None:
            name = str(item)
            if not name.isalnum():
                name = "".join(filter(str.isprintable, name)).lstrip("' ").rstrip() or "?"
            while name in self.objects:
                name += f"#{len(self.objects)}"
            self.of[item], self.objects[name] = name, item
            self.positions[name] = len(self.positions)
        return name

    def find(self, item: Hashable, what: str) -> str:
        """The name of an object that must be known. `what` completes "there is no …"."""
        if item not in self.of:
            raise InputError(f"there is no {what} {item!r}")
        return self.of[item]

    def position(self, item: Hashable, what: str) -> int:
        """The same for its position among the objects, from 0."""
        return self.positions[self.find(item, what)]


def amount(value: object, what: str, *details: object, signed: bool = False) -> str:
    """A finite number, not negative unless `signed`. `what` is a format for the `details`."""
    if type(value) is int or isinstance(value, Integral):
        text = str(int(value))
    elif isinstance(value, Real | Decimal) and math.isfinite(value):
        text = str(value) if isinstance(value, Decimal) else repr(float(value) + 0.0)
    else:
        raise InputError(f"{what.format(*details)} is {value!r}, not a finite number")
    if text.startswith("-") and not signed:
        raise InputError(f"{what.format(*details)} is {value!r}, which is negative")
    return text


def quantity(value: object, what: str) -> str:
    """A `Quantity` as its flag spells it."""
    if isinstance(value, timedelta):
        return f"{value.total_seconds():.3f}s"
    return value if isinstance(value, str) else amount(value, what)


def count(value: object, what: str) -> int:
    if not isinstance(value, Integral) or not 0 <= int(value) <= sys.maxsize:
        raise InputError(f"{what} is {value!r}, not a count")
    return int(value)


def cell(value: object) -> str:
    """Any value as a file would hold it. None is blank."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value) + 0.0)
    if isinstance(value, list | tuple | set | frozenset) or getattr(value, "ndim", 0) > 0:
        return json.dumps([*map(cell, cast(Iterable[object], value))], ensure_ascii=False)
    if isinstance(value, dict):
        return json.dumps({str(k): cell(v) for k, v in value.items()}, ensure_ascii=False)
    return "" if value is None else str(getattr(value, "wkt", value))


def table(name: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Input:
    return name, columns_of(header, rows)


def columns_of(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[tuple[str, Column]]:
    return [(title, [row[place] for row in rows]) for place, title in enumerate(header)]


def document(name: str, content: object) -> Input:
    return name, json.dumps(content).encode()


def is_path(source: object) -> TypeGuard[Path]:
    return isinstance(source, str | os.PathLike)


def paths_in(source: object) -> Sequence[Path]:
    """A path, or the paths in a list. Bare words are taken for links that are ill-formed."""
    if is_path(source):
        return [source]
    if not isinstance(source, list | tuple) or not source or not all(map(is_path, source)):
        return []
    return source if os.path.splitext(source[0])[1] or os.path.isfile(source[0]) else []


def file(path: Path) -> str:
    """Raises the usual OSError if the file, less any `#Sheet`, is not there."""
    name = os.fspath(path)
    if not any(os.path.isfile(name[:at]) for at, sign in enumerate(name) if sign == "#"):
        os.stat(name)
    return os.path.join(os.curdir, name) if name == "-" else name


def is_graph(source: object) -> bool:
    return _is_instance(source, "networkx", "Graph")


def is_frame(source: object) -> bool:
    return _is_instance(source, "pandas", "DataFrame")


def cells(column: Any) -> list[Any]:
    """The values of a column of a DataFrame, with None for those that are missing."""
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [None if is_missing else value for value, is_missing in pairs]


def _is_instance(source: object, module: str, name: str) -> bool:
    """A package that was never imported has made no object, so it need not be installed."""
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))
