"""A network of any kind and the route that is wanted on it, as the native module takes them."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypedDict

from . import _frames, _maps, _native
from ._inputs import amount, file, is_frame, is_graph, paths_in
from ._links import Links, from_graph, from_tuples
from ._native import InputError

if TYPE_CHECKING:
    from ._native import _Network, _Question

TABLE = "the links"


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


def _titles(reading: Reading) -> dict[str, Any]:
    """The titles that the caller gives to roles. With None, no title has that role."""
    titles: dict[str, Any] = dict(reading.get("columns") or {})
    keywords = [
        ("cost", "weight", reading.get("weight", "weight")),
        ("required", "required", reading.get("required", "required")),
    ]
    for role, usual, title in keywords:
        if title != usual and titles.setdefault(role, title) != title:
            raise InputError(f"{usual}= and columns= name two columns for `{role}`")
    return titles


class Network:
    """A file or the caller's objects, with the way between nodes and the names of vertices."""

    def __init__(self, source: Any, reading: Reading, is_plain: bool = False) -> None:
        """In a plain graph, only the attribute that `weight` names counts."""
        titles = _titles(reading)
        self.links: Links | None = None
        self.notices: list[str] = []
        self.native: _Network = {
            "input": "",
            "more": [],
            "rows": "links",
            "own_crs": None,
            "columns": [
                (role, "" if title is None else str(title)) for role, title in titles.items()
            ],
            "undirected": bool(reading.get("undirected")),
            "profile": reading.get("profile"),
            "require": _maps.conditions(reading.get("require", ())),
            "avoid": _maps.conditions(reading.get("avoid", ())),
            "area": _maps.outline(reading.get("area")),
            "snap": reading.get("snap"),
            "crs": reading.get("crs"),
            "bans": [],
        }
        if paths := paths_in(source):
            self.native["input"], *self.native["more"] = map(file, paths)
            if reading.get("weight", "") is None:
                self.native["columns"].remove(("cost", ""))
                self.notices.append("a file keeps its own costs, in spite of weight=None")
        elif is_frame(source):
            self._take_frame(source)
        elif is_graph(source):
            self._take(from_graph(source, titles, is_plain))
        else:
            self._take(from_tuples(source, titles))
        self.native["bans"] = [[*map(self.name, ban)] for ban in reading.get("bans", ())]

    def _take_frame(self, frame: Any) -> None:
        """A frame with shapes is a layer, unless it says for itself what joins at what cost."""
        self.native["own_crs"] = _frames.crs_of(frame)
        if _frames.has_shapes(frame):
            self.native["input"] = ("the layer", _frames.as_layer(frame))
            if _native.is_map(self.native):
                return
        self._take(_frames.from_frame(frame, dict(self.native["columns"])))

    def _take(self, links: Links) -> None:
        self.links, self.notices = links, links.notices
        self.native["input"], self.native["rows"] = (TABLE, links.columns), links.rows
        self.native["columns"] = [*links.titles.items()]

    @contextmanager
    def blaming(self) -> Iterator[None]:
        """Has a fault name the caller's own row or edge, and not its position."""
        try:
            yield
        except InputError as error:
            found = re.fullmatch(rf"{TABLE}: row (\d+): (.*)", str(error), re.DOTALL)
            if found is None or self.links is None:
                raise
            raise InputError(f"{self.links.describe(int(found[1]))}: {found[2]}") from None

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
