"""Graphs, DataFrames and tuples as link tables, and the way back to the caller's objects."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._native import InputError, find_columns
from ._text import Input, Names, amount, cells, table

COST = "the cost of ({!r}, {!r})"


class Links:
    """The rows of a link table, with the objects behind its names and rows."""

    def __init__(self) -> None:
        self.names = Names()
        self.header = ["from", "to", "cost", "reverse_cost", "required"]
        self.rows: list[tuple[object, ...]] = []
        self.keys: list[Hashable] = []
        # The key of the opposite edge, for a row that stands for both.
        self.reverse_keys: dict[int, Hashable] = {}
        self.notices: list[str] = []

    def add(self, u: Hashable, v: Hashable, key: Hashable, *others: object) -> None:
        self.rows.append((self.names.add(u), self.names.add(v), *others))
        self.keys.append(key)

    def table(self) -> Input:
        return table("the links", self.header, self.rows)

    def edge(self, step: Mapping[str, Any]) -> tuple[Any, Any, Any]:
        """The source, target and key of a step of a JSON answer."""
        link, objects = step["link"], self.names.objects
        is_reversed = link in self.reverse_keys and step["from"] != self.rows[link][0]
        key = self.reverse_keys[link] if is_reversed else self.keys[link]
        return objects[step["from"]], objects[step["to"]], key


def graph_edges(graph: Any) -> list[tuple[Any, Any, Any, dict[str, Any]]]:
    if graph.is_multigraph():
        return [*graph.edges(keys=True, data=True)]
    return [(u, v, None, data) for u, v, data in graph.edges(data=True)]


def from_graph(graph: Any, weight: str | None, required: str | None, as_streets: bool) -> Links:
    """With `as_streets`, a graph that OSMnx made is read as its streets."""
    links, edges = Links(), graph_edges(graph)
    links.names = Names(graph)
    is_two_way = not graph.is_directed()
    is_osmnx = as_streets and "crs" in graph.graph and any("osmid" in e[3] for e in edges)
    if weight is not None and edges and not any(weight in data for *_, data in edges):
        if weight != "weight":
            raise InputError(f"no edge has the attribute {weight!r}")
        weight = "length" if is_osmnx else None
        instead = "`length` is its cost" if is_osmnx else "each costs 1"
        links.notices.append(f"no edge has a `weight`, so {instead}")
    twins = _twins(edges) if is_osmnx and not is_two_way else {}
    if twins:
        links.notices.append("a two-way street is served once; both_sides=True serves both edges")

    def cost_of(u: Hashable, v: Hashable, data: Mapping[Any, Any]) -> str:
        return "1" if weight is None else amount(data.get(weight, 1), COST, u, v)

    def is_due(data: Mapping[Any, Any]) -> bool:
        return required is None or _is_required(data.get(required, True))

    merged = set(twins.values())
    for place, (u, v, key, data) in enumerate(edges):
        if place in merged:
            continue
        cost, due = cost_of(u, v, data), is_due(data)
        back = cost if is_two_way else ""
        if place in twins:
            *_, links.reverse_keys[len(links.rows)], twin = edges[twins[place]]
            back, due = cost_of(v, u, twin), due or is_due(twin)
        links.add(u, v, key, cost, back, int(due))
    return links


def _twins(edges: list[tuple[Any, Any, Any, dict[str, Any]]]) -> dict[int, int]:
    """OSMnx makes two edges of a two-way street. Maps the position of one to that of the other."""
    twins: dict[int, int] = {}
    waiting: dict[Hashable, list[int]] = {}
    for place, (u, v, _, data) in enumerate(edges):
        if data.get("oneway", True) not in (False, "False"):
            continue
        ways = data.get("osmid")
        ways = frozenset(ways) if isinstance(ways, list) else ways
        others = waiting.get((v, u, ways))
        if others:
            # One way can join two nodes twice, as a ring does; the lengths tell which is which.
            length = float(data.get("length", 0))
            gaps = [abs(float(edges[other][3].get("length", 0)) - length) for other in others]
            twins[others.pop(gaps.index(min(gaps)))] = place
        else:
            waiting.setdefault((u, v, ways), []).append(place)
    return twins


def from_frame(frame: Any, weight: str | None, columns: Mapping[str, str]) -> Links:
    """Finds the columns as in a file. Levels of the index that have a name count as columns."""
    keys = frame.index.tolist()
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(levels) if levels else frame
    titles = [str(title) for title in frame.columns]
    if weight is None:
        titles, columns = [*titles, "unit cost"], {**columns, "cost": "unit cost"}
    elif weight != "weight":
        columns = {"cost": weight, **columns}
    places = dict(find_columns(table("the DataFrame", titles, []), [*columns.items()]))

    def column(role: str) -> list[Any]:
        is_unit = role == "cost" and weight is None
        return [1] * len(keys) if is_unit else cells(frame.iloc[:, places[role]])

    links = Links()
    links.header = [*places]
    # These titles stand for two-way links, as in a file.
    if titles[places["from"]].lower() == "node1":
        links.header[:2] = "node1", "node2"
    for key, u, v, cost, *others in zip(keys, *map(column, places), strict=True):
        if u is None or v is None:
            raise InputError(f"an end of the link in row {key!r} is missing")
        links.add(u, v, key, amount(cost, "the cost in row {!r}", key), *others)
    return links


def from_tuples(rows: Iterable[Any], weight: str | None, required: str | None) -> Links:
    links = Links()
    for place, row in enumerate(rows):
        if isinstance(row, str | Mapping) or not 2 <= len(row) <= 5:
            raise InputError(f"link {place} is {row!r}, not (u, v, cost, reverse_cost, required)")
        items: list[Any] = [*row, *(1, None, True)[len(row) - 2 :]]
        u, v, cost, back, due = items
        if isinstance(cost, Mapping):
            cost, due = cost.get(weight, 1), cost.get(required, True)
        back = "" if back is None else amount(back, COST, v, u, signed=True)
        links.add(u, v, place, amount(cost, COST, u, v), back, int(_is_required(due)))
    return links


def _is_required(value: object) -> bool:
    """GraphML turns attributes into text, and "False" must not pass for true."""
    answer = {"true": 1, "yes": 1, "1": 1, "false": 0, "no": 0, "0": 0}.get(str(value).lower())
    if answer is None and value not in (0, 1):
        raise InputError(f"`required` is {value!r}, which is neither true nor false")
    return bool(value if answer is None else answer)
