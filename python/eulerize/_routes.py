"""Routes over every required link."""

import json
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Unpack

from . import _maps, _native
from ._answers import Artist, Route, Step, unpack
from ._links import Links, from_frame, from_graph, from_tuples
from ._settings import Limits, settings
from ._text import Input, amount, file, is_frame, is_graph, is_path


def solve(
    network: Any,
    *,
    weight: str | None = "weight",
    required: str | None = "required",
    start: Hashable | None = None,
    end: Hashable | None = None,
    open: bool = False,
    partial: bool | None = None,
    both_sides: bool = False,
    undirected: bool = False,
    u_turns: str | float | None = None,
    max_length: float | None = None,
    columns: Mapping[str, str] | None = None,
    profile: str | None = None,
    require: str | Iterable[str] = (),
    avoid: str | Iterable[str] = (),
    area: Any = None,
    snap: float | None = None,
    crs: str | None = None,
    reset_cost: float | None = None,
    method: str = "auto",
    **limits: Unpack[Limits],
) -> Route:
    """Finds the cheapest route over every required link.

    Args:
        network: A path, a networkx graph, a DataFrame with the columns of a link table, or tuples
            `(u, v, cost, reverse_cost, required)` that may end after any item from `v` on.
        weight: The attribute or column with the cost. None makes each link cost 1, except in a
            file.
        required: The attribute or column that tells whether a link must be served. Without it,
            it must.
        start: Where the route starts; by default wherever is cheapest. On a map file, a node or
            `(latitude, longitude)`.
        end: Where it ends; by default at its start. "any" is as `open`, unless it is a node.
        open: Lets the route end wherever is cheapest.
        partial: Serves what one route can, and lists the rest in `left_out`. It is the default on
            a map file.
        both_sides: Serves each required two-way link once in each direction.
        undirected: Makes every one-way link two-way.
        u_turns: "allow", "dead-ends", or the cost of each U-turn away from a dead end.
        max_length: Splits the work into outings from the start that cost at most this much.
        columns: The title of the column for a role, as in `{"from": "von"}`.
        profile: For a map file, "car", "bike" or "foot".
        require: The tags of the streets to serve, as in "highway=residential,living_street".
        avoid: The tags of the streets never to use.
        area: Where the streets to serve lie: `(west, south, east, north)`, the path of a GeoJSON
            file, or a shapely polygon.
        snap: Joins the loose ends of a layer's lines to others within so many metres.
        crs: The coordinate system of a layer, as in "EPSG:25833".
        reset_cost: For a state machine, what each test after the first costs.
        method: The algorithm, as for the command.
        **limits: See `Limits`.

    Raises:
        InputError: If the input has a fault. A network without a route is no fault: the status is
            `infeasible`, and `reason` says why.
    """
    named = dict(columns or {})
    if required not in (None, "required"):
        named.setdefault("required", str(required))
    links = _links(network, weight, required, named)
    if end == "any" and (links is None or end not in links.names.of):
        end, open = None, True

    def name(node: Hashable | None) -> str | None:
        if node is None:
            return None
        return _maps.place(node) if links is None else links.names.find(node, "node")

    flags = {"open": open, "both_sides": both_sides, "undirected": undirected}
    terms = {
        "start": name(start),
        "end": name(end),
        "u_turns": None if u_turns is None else str(u_turns),
        "max_length": None if max_length is None else float(amount(max_length, "max_length")),
    } | {flag: bool(value) for flag, value in flags.items()}
    tags = {"require": _maps.conditions(require), "avoid": _maps.conditions(avoid)}
    source: Input
    if links is None:
        source = file(network)
        if weight not in (None, "weight"):
            named.setdefault("cost", str(weight))
    else:
        source, named = links.table(), {}
    reply, solved = _native.solve(
        {
            "network": source,
            "columns": [*named.items()],
            "terms": json.dumps(terms),
            "map": json.dumps({"profile": profile, "snap": snap, "crs": crs} | tags),
            "area": _maps.outline(area),
            "partial": None if partial is None else bool(partial),
            "reset_cost": None if reset_cost is None else amount(reset_cost, "reset_cost"),
        },
        settings(limits, method),
    )
    return _route(reply, links, _artist(solved, network, links))


def eulerize(G: Any, weight: str | None = None) -> Any:
    """Returns an Eulerian multigraph, made from G by repeating the cheapest set of its edges.

    It takes the place of `networkx.eulerize`, and also takes weights and directed graphs. A repeat
    has the attributes of its edge. G is not changed.

    Args:
        G: A connected networkx graph; strongly connected if it is directed.
        weight: The attribute with an edge's cost. None repeats as few edges as possible.

    Raises:
        networkx.NetworkXPointlessConcept: If G has no node.
        networkx.NetworkXError: If G is not connected.
    """
    import networkx as nx

    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("Cannot Eulerize null graph")
    is_directed = G.is_directed()
    if not (nx.is_strongly_connected(G) if is_directed else nx.is_connected(G)):
        raise nx.NetworkXError(f"G is not {'strongly ' if is_directed else ''}connected")
    links = from_graph(G, weight, None, as_streets=False)
    question: _native._Question = {
        "network": links.table(),
        "columns": [],
        "terms": "{}",
        "map": "{}",
        "area": None,
        "partial": False,
        "reset_cost": None,
    }
    reply, _ = _native.solve(question, settings({"time_limit": None}))
    repeats = [links.edge(step) for step in unpack(reply)[1]["tour"] if not step["service"]]
    result: Any = nx.MultiDiGraph(G) if is_directed else nx.MultiGraph(G)
    for u, v, key in repeats:
        copy = result.add_edge(u, v)
        result[u][v][copy].update(G[u][v][key] if G.is_multigraph() else G[u][v])
    return result


def _links(
    network: Any, weight: str | None, required: str | None, columns: Mapping[str, str]
) -> Links | None:
    if is_path(network):
        return None
    if is_graph(network):
        return from_graph(network, weight, required, as_streets=True)
    if is_frame(network):
        return from_frame(network, weight, columns)
    return from_tuples(network, weight, required)


def _artist(solved: _native.Solved | None, network: Any, links: Links | None) -> Artist | None:
    if solved and solved.is_on_map:
        return lambda format: solved.draw(format, None)
    if solved and links and is_graph(network) and _maps.is_placed(network):
        return lambda format: solved.draw(format, _maps.shapes(network, links))
    return None


def _route(reply: tuple[str, list[str]], links: Links | None, artist: Artist | None) -> Route:
    fields, answer = unpack(reply)
    edge = links.edge if links else lambda step: (step["from"], step["to"], step["link"])
    fields["notices"] += links.notices if links else []
    return Route(
        **fields,
        tour=[Step(*edge(step), step["service"]) for step in answer["tour"]],
        left_out=[edge(link) for link in answer.get("unreachable") or answer.get("obstacles", [])],
        tests=answer.get("tests"),
        breaks=[outing["first_step"] for outing in answer.get("outings", [])[1:]],
        _artist=artist,
    )
