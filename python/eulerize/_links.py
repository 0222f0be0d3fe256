"""Graphs and tuples as link tables, and the way back to the caller's objects.

What their attributes mean is left to the native module, which reads files by the same rules.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ._inputs import Column, Names, cell
from ._native import InputError, bears_on_links

Edge: TypeAlias = tuple[Any, Any, Any, Mapping[Any, Any]]
# The items of a tuple after its two ends.
POSITIONAL = ("weight", "reverse_cost", "required")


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
    describe: Callable[[int], str]
    """A row as messages name it."""
    rows: Literal["links", "arcs", "edges"] = "links"
    titles: dict[str, str] = field(default_factory=dict)
    """The title of the column for a role, where it is not a usual one; empty for none."""
    notices: list[str] = field(default_factory=list)


def from_graph(graph: Any, titles: Mapping[str, Any], is_plain: bool) -> Links:
    """`titles` names the attributes of some roles. In a plain graph, no others count."""
    edges: list[Edge]
    if graph.is_multigraph():
        edges = [*graph.edges(keys=True, data=True)]
    else:
        edges = [(u, v, None, data) for u, v, data in graph.edges(data=True)]
    if graph.is_directed():
        return _of_edges(Names(graph), edges, "arcs", titles, is_plain)
    if is_plain:
        return _of_edges(Names(graph), edges, "edges", titles, is_plain)

    # An undirected graph keeps no order of an edge's ends, so OSMnx notes it in `from` and `to`.
    edges = [(v, u, k, d) if _runs(d, v, u) else (u, v, k, d) for u, v, k, d in edges]
    unsure = [d for u, v, _, d in edges if _has_direction(d, titles) and not _runs(d, u, v)]
    notice = "an undirected graph keeps no order of an edge's ends, so "
    if any("osmid" in data for data in unsure):
        titles = {"oneway": None, **titles}
        notice += "`oneway` is not read; osmnx.convert.to_undirected keeps it in `from` and `to`"
    else:
        notice += "`oneway` and `reverse_cost` go by that of G.edges; a DiGraph keeps it"
    links = _of_edges(Names(graph), edges, "edges", titles, is_plain)
    links.notices += [notice] if unsure else []
    return links


def _runs(data: Mapping[Any, Any], u: Hashable, v: Hashable) -> bool:
    return "from" in data and (str(data["from"]), str(data.get("to"))) == (str(u), str(v))


def _has_direction(data: Mapping[Any, Any], titles: Mapping[str, Any]) -> bool:
    one_way = data.get(titles.get("oneway", "oneway"), data.get("one_way"))
    back = data.get(titles.get("reverse_cost", "reverse_cost"))
    return back is not None or cell(one_way).lower() not in ("", "0", "no", "false", "nan")


def from_tuples(tuples: Iterable[Any], titles: Mapping[str, Any]) -> Links:
    edges: list[Edge] = []
    for place, row in enumerate(tuples):
        if isinstance(row, str | Mapping) or not 2 <= len(row) <= 5:
            raise InputError(f"link {place} is {row!r}, not (u, v, cost, reverse_cost, required)")
        u, v, *items = row
        if items and isinstance(items[-1], Mapping):
            edges.append((u, v, place, items[-1]))
        else:
            edges.append((u, v, place, dict(zip(POSITIONAL, items or [1], strict=False))))
    return _of_edges(Names(end for edge in edges for end in edge[:2]), edges, "arcs", titles, False)


def _of_edges(
    names: Names,
    edges: list[Edge],
    rows: Literal["links", "arcs", "edges"],
    titles: Mapping[str, Any],
    is_plain: bool,
) -> Links:
    attributes = dict.fromkeys(title for *_, data in edges for title in data)
    if "cost" not in titles and "weight" in attributes:
        titles = {"cost": "weight", **titles}
    for role, title in titles.items():
        if role in ("from", "to"):
            raise InputError(f"columns= cannot name `{role}`, as an edge has its own ends")
        if title is not None and edges and title not in attributes:
            raise InputError(f"no edge has the attribute {title!r}")
    given = {role: title for role, title in titles.items() if title is None or edges}

    def counts(title: Hashable) -> bool:
        return title in given.values() or (not is_plain and bears_on_links(str(title)))

    def column(title: Hashable) -> Column:
        """An attribute that is there with no value is not the same as one that is left out."""
        return [cell(data[title]) or "None" if title in data else "" for *_, data in edges]

    ends = [names.of[edge[0]] for edge in edges], [names.of[edge[1]] for edge in edges]
    columns = [(str(title), column(title)) for title in attributes if counts(title)]
    return Links(
        [("from", ends[0]), ("to", ends[1]), *columns],
        ends,
        names.objects.__getitem__,
        names.of.get,
        lambda: [edge[2] for edge in edges],
        lambda row: f"the edge {edges[row][:2]!r}",
        rows,
        {role: "" if title is None else str(title) for role, title in given.items()},
    )
