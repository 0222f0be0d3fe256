"""Eulerian extension."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from . import _native
from ._answers import Extension
from ._inputs import Input, Names, Path, amount, cells, file, is_frame, is_graph, is_path, table
from ._native import InputError, find_columns
from ._settings import Limits, refuse_unknown, settings

if TYPE_CHECKING:
    from ._native import _Extending


class Graph(TypedDict, total=False):
    """The keywords of `extend` that make up an instance."""

    points: Any
    undirected: bool
    simple: bool
    columns: Mapping[str, str] | None


def extend(
    graph: Any,
    weights: Any = None,
    *,
    points: Any = None,
    advice: Path | None = None,
    undirected: bool = False,
    simple: bool = False,
    columns: Mapping[str, str] | None = None,
    method: str = "auto",
    explain: bool = False,
    **limits: Unpack[Limits],
) -> Extension:
    """Finds the cheapest arcs that make a graph balanced and connected, isolated nodes included.

    Args:
        graph: A path, a networkx graph, a DataFrame, or pairs `(u, v)`. A `v` of None only names
            the node `u`.
        weights: The arcs that may be added: a path, a DataFrame, a mapping from `(u, v)` to the
            weight, or triples `(u, v, weight)`. By default all may, at 1 each.
        points: A path, or a mapping from each node to its coordinates. No new arc may rise in any
            of them.
        advice: The path of a file of hints to heed.
        undirected: Reads arcs as edges, as is done anyway for an undirected networkx graph.
        simple: Adds no arc that the graph has, and none twice.
        columns: The title of the column for a role, as in `{"from": "von"}`.
        method: The algorithm, as for the command.
        explain: Adds the components, the hints and their trails to `render("summary")` and
            `render("json")`.
        **limits: See `Limits`.

    Raises:
        InputError: If the input has a fault.
        UnsupportedError: If the method does not take this graph.
    """
    options: Graph = {
        "points": points,
        "undirected": undirected,
        "simple": simple,
        "columns": columns,
    }
    inputs, names = _instance(graph, weights, options)
    inputs["advice"] = None if advice is None else file(advice)
    fields, (vertices, arcs) = _native.extend(inputs, method, bool(explain), settings(limits))
    nodes = vertices if names is None else [names.objects[name] for name in vertices]
    return Extension._of(fields, added=[(nodes[u], nodes[v], weight) for u, v, weight in arcs])


def list_advice(graph: Any, weights: Any = None, **options: Unpack[Graph]) -> list[dict[str, Any]]:
    """Every minimal connecting advice of a graph, each as a file of hints has it.

    The arguments are those of `extend`.
    """
    inputs, names = _instance(graph, weights, options)
    advices = [*map(json.loads, _native.list_advice(inputs).render("json").splitlines())]
    for hint in (hint for advice in advices for hint in advice["hints"]):
        hint["through"] = [names.objects[name] if names else name for name in hint["through"]]
    return advices


def preprocess(
    graph: Any, weights: Any = None, *, folder: Path, **options: Unpack[Graph]
) -> list[str]:
    """Writes `graph.csv` and `weights.csv` into a folder, after vertex splitting and closure.

    The other arguments are those of `extend`. Returns the notices.
    """
    return _native.preprocess(_instance(graph, weights, options)[0], folder)


def _instance(graph: Any, weights: Any, options: Graph) -> tuple["_Extending", Names | None]:
    """The inputs of the native module, and the nodes behind the names, if there are any."""
    refuse_unknown(options, Graph)
    named, points = dict(options.get("columns") or {}), options.get("points")
    names = None if is_path(graph) else Names()
    sources = (graph, weights, points)
    frames: list[Any] = [*filter(is_frame, sources)]
    in_frames = {str(title) for frame in frames for title in frame.columns}
    is_undirected = is_graph(graph) and not graph.is_directed()
    inputs: _Extending = {
        "graph": file(graph) if names is None else _graph(graph, names, named),
        "weights": None if weights is None else _weights(weights, names, named),
        "points": None if points is None else _points(points, names),
        "advice": None,
        "undirected": bool(options.get("undirected")) or is_undirected,
        "simple": bool(options.get("simple")),
        # A title that a DataFrame has is used up, unless a file may have it too.
        "columns": [
            (role, title)
            for role, title in named.items()
            if title not in in_frames or any(map(is_path, sources))
        ],
    }
    return inputs, names


def _graph(graph: Any, names: Names, columns: Mapping[str, str]) -> Input:
    if is_graph(graph):
        graph = [*((node, None) for node in graph), *graph.edges()]
    elif is_frame(graph):
        graph = _rows(graph, ["from", "to"], columns)
    rows = [(names.add(u), "" if v is None else names.add(v)) for u, v in graph]
    return table("the graph", ["from", "to"], rows)


def _weights(weights: Any, names: Names | None, columns: Mapping[str, str]) -> Input:
    if is_path(weights):
        return file(weights)
    if is_frame(weights):
        weights = _rows(weights, ["from", "to", "cost"], columns)
    elif isinstance(weights, Mapping):
        weights = [(u, v, weight) for (u, v), weight in weights.items()]
    rows = [
        (_name(u, names), _name(v, names), amount(weight, "the weight of ({!r}, {!r})", u, v))
        for u, v, weight in weights
        if weight != math.inf
    ]
    return table("the weights", ["from", "to", "cost"], rows)


def _points(points: Any, names: Names | None) -> Input:
    if is_path(points):
        return file(points)
    what = "a coordinate of {!r}"
    rows = [
        (_name(node, names), *(amount(x, what, node, signed=True) for x in point))
        for node, point in points.items()
    ]
    if len({*map(len, rows)}) != 1:
        raise InputError("the points need the same number of coordinates")
    return table("the points", ["vertex", *(f"x{i}" for i in range(1, len(rows[0])))], rows)


def _rows(frame: Any, roles: list[str], columns: Mapping[str, str]) -> Iterable[tuple[Any, ...]]:
    """The cells of a DataFrame in the columns that have these roles in a link table."""
    titles = [str(title) for title in frame.columns]
    named = [(role, title) for role, title in columns.items() if role in roles and title in titles]
    places = find_columns(titles, roles, named)
    return zip(*(cells(frame.iloc[:, place]) for place in places), strict=True)


def _name(node: Any, names: Names | None) -> str:
    return str(node) if names is None else names.find(node, "node")
