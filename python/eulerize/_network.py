"""A network of any kind and the route that is wanted on it, as the native module takes them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from . import _maps
from ._frames import from_frame
from ._inputs import Input, amount, file, is_frame, is_graph, is_path
from ._links import Links, from_graph, from_tuples
from ._native import InputError

if TYPE_CHECKING:
    from ._native import _Network, _Question


class Reading(TypedDict, total=False):
    """The keywords that say how a network is read. `solve` describes them."""

    weight: str | None
    required: str | None
    undirected: bool
    columns: Mapping[str, str] | None
    bans: Iterable[Sequence[Hashable]]
    profile: str | None
    require: str | Iterable[str]
    avoid: str | Iterable[str]
    area: Any
    snap: float | None
    crs: str | None


class Asking(Reading, total=False):
    """Those, and the keywords that say what route is wanted."""

    start: Hashable | None
    end: Hashable | None
    open: bool
    partial: bool | None
    both_sides: bool
    u_turns: str | float | None
    max_length: float | None


class Network:
    """A file or the caller's objects, with the way between nodes and the names of vertices."""

    def __init__(self, source: Any, reading: Reading, as_streets: bool = True) -> None:
        weight, required = reading.get("weight", "weight"), reading.get("required", "required")
        columns = dict(reading.get("columns") or {})
        self.links: Links | None = None
        self.notices: list[str] = []
        if is_path(source) or is_frame(source):
            for role, title, usual in (
                ("cost", weight, "weight"),
                ("required", required, "required"),
            ):
                if title not in (None, usual) and columns.setdefault(role, str(title)) != title:
                    raise InputError(f"{usual}= and columns= name two columns for `{role}`")
        elif columns:
            raise InputError("columns= is for files and DataFrames; try weight= and required=")

        content: Input
        if is_path(source):
            content = file(source)
            if required is None:
                raise InputError("required=None is not for files, which say what is required")
            if weight is None:
                self.notices.append("a file keeps its own costs, in spite of weight=None")
        else:
            if is_frame(source):
                self.links = from_frame(source, weight, required, columns)
            elif is_graph(source):
                self.links = from_graph(source, weight, required, as_streets)
            else:
                self.links = from_tuples(source, weight, required)
            content, columns = ("the links", self.links.columns), self.links.titles
            self.notices += self.links.notices
        self.native: _Network = {
            "input": content,
            "columns": [*columns.items()],
            "undirected": bool(reading.get("undirected")),
            "profile": reading.get("profile"),
            "require": _maps.conditions(reading.get("require", ())),
            "avoid": _maps.conditions(reading.get("avoid", ())),
            "area": _maps.outline(reading.get("area")),
            "snap": reading.get("snap"),
            "crs": reading.get("crs"),
            "bans": [[*map(self.name, ban)] for ban in reading.get("bans", ())],
        }

    def name(self, node: Hashable) -> str:
        name = _maps.place(node) if self.links is None else self.links.name(node)
        if name is None:
            raise InputError(f"there is no node {node!r}")
        return name

    def question(self, asking: Asking) -> "_Question":
        start, end, is_open = asking.get("start"), asking.get("end"), bool(asking.get("open"))
        if end == "any" and not self._has_node_any():
            end, is_open = None, True
        partial, u_turns = asking.get("partial"), asking.get("u_turns")
        limit = asking.get("max_length")
        return {
            "start": None if start is None else self.name(start),
            "end": None if end is None else self.name(end),
            "open": is_open,
            "partial": None if partial is None else bool(partial),
            "both_sides": bool(asking.get("both_sides")),
            "u_turns": None if u_turns is None else str(u_turns),
            "max_length": None if limit is None else amount(limit, "max_length"),
        }

    def _has_node_any(self) -> bool:
        if self.links is None or (name := self.links.name("any")) is None:
            return False
        return any(name in side for side in self.links.ends)
