"""Graphs and tuples as link tables, and the way back to the caller's objects."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._inputs import Column, Names, amount, columns_of
from ._native import InputError, pair_twins

COST = "the cost of ({!r}, {!r})"
HEADER = ("from", "to", "cost", "reverse_cost", "required")


@dataclass
class Links:
    """The columns of a link table, and the objects behind its names and rows."""

    columns: list[tuple[str, Column]]
    ends: tuple[Column, Column]
    """The two columns that name the vertices."""
    node: Callable[[Any], Any]
    """The object behind the name of a vertex."""
    name: Callable[[Any], str | None]
    """The name of an object, or None if no vertex can be that."""
    keys: Callable[[], Sequence[Hashable]]
    """The key of each row."""
    reverse_keys: dict[int, Hashable] = field(default_factory=dict)
    """The key of the opposite edge, for a row that stands for both."""
    positions: list[int] | None = None
    """Where rows stand for two edges: the position of the edge of row i at 2i, and at 2i + 1 that
    of the edge back."""
    titles: dict[str, str] = field(default_factory=dict)
    """The title of the column for a role, where it is not a usual one."""
    notices: list[str] = field(default_factory=list)


def _of_rows(names: Names, rows: list[tuple[str, ...]], keys: list[Hashable]) -> Links:
    columns = columns_of(HEADER, rows)
    ends = columns[0][1], columns[1][1]
    return Links(columns, ends, names.objects.__getitem__, names.of.get, lambda: keys)


def graph_edges(graph: Any) -> list[tuple[Any, Any, Any, dict[str, Any]]]:
    if graph.is_multigraph():
        return [*graph.edges(keys=True, data=True)]
    return [(u, v, None, data) for u, v, data in graph.edges(data=True)]


def from_graph(graph: Any, weight: str | None, required: str | None, as_streets: bool) -> Links:
    """With `as_streets`, a graph that OSMnx made is read as its streets."""
    names, edges, notices = Names(graph), graph_edges(graph), []
    is_two_way = not graph.is_directed()
    is_osmnx = as_streets and "crs" in graph.graph and any("osmid" in e[3] for e in edges)
    _require_attributes([data for *_, data in edges], weight, required)
    if weight is not None and edges and not any(weight in data for *_, data in edges):
        weight = "length" if is_osmnx else None
        instead = "`length` is its cost" if is_osmnx else "each costs 1"
        notices.append(f"no edge has a `weight`, so {instead}; weight= names another attribute")
    twins = _twins(edges) if is_osmnx and not is_two_way else {}
    if twins:
        notices.append("a two-way street is served once; both_sides=True serves both edges")

    def cost_of(u: Hashable, v: Hashable, data: Mapping[Any, Any]) -> str:
        return "1" if weight is None else amount(data.get(weight, 1), COST, u, v)

    def is_due(data: Mapping[Any, Any]) -> bool:
        return required is None or _is_required(data.get(required, True))

    merged = set(twins.values())
    rows: list[tuple[str, ...]] = []
    keys, reverse_keys = [], {}
    positions: list[int] = []
    for place, (u, v, key, data) in enumerate(edges):
        if place in merged:
            continue
        cost, due = cost_of(u, v, data), is_due(data)
        back = cost if is_two_way else ""
        if place in twins:
            *_, reverse_keys[len(rows)], twin = edges[twins[place]]
            back, due = cost_of(v, u, twin), due or is_due(twin)
        rows.append((names.of[u], names.of[v], cost, back, "01"[due]))
        keys.append(key)
        positions += place, twins.get(place, place)
    links = _of_rows(names, rows, keys)
    links.reverse_keys, links.notices = reverse_keys, notices
    links.positions = positions if twins else None
    return links


def _twins(edges: list[tuple[Any, Any, Any, dict[str, Any]]]) -> dict[int, int]:
    """OSMnx makes two edges of a two-way street. Maps the position of one to that of the other."""
    numbers: dict[Hashable, int] = {}
    two_way = []
    for place, (u, v, _, data) in enumerate(edges):
        if data.get("oneway", True) in (False, "False"):
            ways = data.get("osmid")
            parts = (u, v, frozenset(ways) if isinstance(ways, list) else ways)
            tail, head, street = (numbers.setdefault(part, len(numbers)) for part in parts)
            two_way.append((place, tail, head, street, float(data.get("length", 0))))
    return dict(pair_twins(two_way))


def from_tuples(tuples: Iterable[Any], weight: str | None, required: str | None) -> Links:
    names, attributes = Names(), []
    rows: list[tuple[str, ...]] = []
    for place, row in enumerate(tuples):
        if isinstance(row, str | Mapping) or not 2 <= len(row) <= 5:
            raise InputError(f"link {place} is {row!r}, not (u, v, cost, reverse_cost, required)")
        items: list[Any] = [*row, *(1, None, True)[len(row) - 2 :]]
        u, v, cost, back, due = items
        attributes.append(cost if isinstance(cost, Mapping) else {})
        if isinstance(cost, Mapping):
            cost, due = cost.get(weight, 1), cost.get(required, True)
        cost = amount(cost, COST, u, v)
        back = "" if back is None else amount(back, COST, v, u, signed=True)
        if weight is None:
            cost, back = "1", "" if back[:1] in ("", "-") else "1"
        rows.append(
            (names.add(u), names.add(v), cost, back, "01"[not required or _is_required(due)])
        )
    _require_attributes(attributes, weight, required)
    return _of_rows(names, rows, [*range(len(rows))])


def _require_attributes(edges: list[Any], weight: str | None, required: str | None) -> None:
    """An attribute that the caller names, other than the usual one, must be there."""
    for title, usual in ((weight, "weight"), (required, "required")):
        if edges and title not in (None, usual) and not any(title in data for data in edges):
            raise InputError(f"no edge has the attribute {title!r}")


def _is_required(value: object) -> bool:
    """GraphML turns attributes into text, and "False" must not pass for true."""
    answer = {"true": 1, "yes": 1, "1": 1, "false": 0, "no": 0, "0": 0}.get(str(value).lower())
    if answer is None and value not in (0, 1):
        raise InputError(f"`required` is {value!r}, which is neither true nor false")
    return bool(value if answer is None else answer)
