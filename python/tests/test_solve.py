"""`solve` takes each kind of input, and answers in the caller's own objects."""

import itertools
import math
import random
from decimal import Decimal
from pathlib import Path
from typing import Any

import networkx as nx
import pandas as pd
import pytest

import eulerize

LINKS = "from,to,cost,reverse_cost,required\nA,B,2,,1\nB,C,3,3,1\nC,A,6,6,0\n"
STAR = [("A", "B", 1), ("B", "C", 2), ("B", "D", 4)]


def test_a_file_a_frame_and_tuples_give_one_route(tmp_path: Path) -> None:
    path = tmp_path / "links.csv"
    path.write_text(LINKS)
    tuples = [("A", "B", 2), ("B", "C", 3, 3), ("C", "A", 6, 6, False)]
    for network in (path, str(path), pd.read_csv(path), tuples, iter(tuples)):
        route = eulerize.solve(network)
        assert (route.status, route.cost, route.lower_bound) == ("optimal", 11, 11)
        assert route.tour == [("A", "B", 0, True), ("B", "C", 1, True), ("C", "A", 2, False)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(10))
def test_a_tour_walks_over_every_edge_of_a_graph(kind: Any, seed: int) -> None:
    nodes = [1, "1", " 1", (0, 1), "", "=x", "'=x", '"', "a\nb", 2.5, "Süd\0", object(), "any"]
    rng, graph = random.Random(seed), kind()
    ring = [*itertools.pairwise([*nodes, nodes[0]])]
    for key, (u, v) in enumerate(ring + [rng.choices(nodes, k=2) for _ in range(15)]):
        graph.add_edge(u, v, *[f"k{key}"] * graph.is_multigraph(), weight=rng.randrange(9))
    route = eulerize.solve(graph, start=nodes[11], end="any")

    edges = [graph.edges[(u, v) if key is None else (u, v, key)] for u, v, key, _ in route.tour]
    served = [id(edge) for edge, step in zip(edges, route.tour, strict=True) if step.service]
    assert sorted(served) == sorted(id(data) for *_, data in graph.edges(data=True))
    assert route.cost == sum(edge["weight"] for edge in edges) == route.lower_bound
    assert all(a.target is b.source for a, b in itertools.pairwise(route.tour))
    assert route.nodes[0] is nodes[11] and route.nodes[-1] == "any"


@pytest.mark.parametrize(
    ("keywords", "cost"),
    [
        ({}, 14),
        ({"start": "A", "end": "C"}, 11),
        ({"start": "A", "end": "any"}, 9),
        ({"open": True}, 8),
        ({"open": True, "both_sides": True}, 14),
        ({"budget": 13}, None),
    ],
)
def test_keywords_shape_the_route(keywords: dict[str, Any], cost: int | None) -> None:
    assert eulerize.solve(STAR, undirected=True, **keywords).cost == cost


def test_costs_add_up_exactly() -> None:
    links = [(1, 2, 0.1), (2, 3, Decimal("0.2")), (3, 1, 1.234), (1, 1, -0.0)]
    assert eulerize.solve(links).cost == 1.534


def test_what_cannot_be_served_is_named() -> None:
    graph: Any = nx.MultiDiGraph([(1, 2), (2, 1), (2, 3, "out")])
    assert eulerize.solve(graph).status == "infeasible"
    route = eulerize.solve(graph, partial=True)
    assert (route.cost, route.left_out) == (2, [(2, 3, "out")])


def test_attributes_give_the_cost_and_what_is_required() -> None:
    edges = [(1, 2, {"km": 2}), (2, 3, {"km": 3, "due": "False"})]
    for network in (edges, nx.Graph(edges)):
        assert eulerize.solve(network, weight="km", required="due", undirected=True).cost == 4
        assert eulerize.solve(network, weight=None, undirected=True).cost == 4
        assert eulerize.solve(network, weight="km", undirected=True).cost == 10


def test_a_frame_keeps_its_values_and_labels() -> None:
    columns = {"von": [1, 2], "Target": [2, 3], "km": [1.5, 2], "One Way": [False, False]}
    frame = pd.DataFrame(columns, index=["x", "y"])
    route = eulerize.solve(frame, columns={"from": "von"}, start=1)
    assert (route.cost, route.tour[1]) == (7, (2, 3, "y", True))
    indexed = frame.rename(columns={"von": "u"}).set_index(["u", "Target"])
    assert eulerize.solve(indexed, weight=None, start=1).tour[1].key == (2, 3)
    assert eulerize.solve(pd.DataFrame({"node1": [1], "node2": [2], "distance": [5]})).cost == 10


def test_an_osmnx_street_is_served_once() -> None:
    graph: Any = nx.MultiDiGraph(crs="epsg:4326")
    for u, v, ways in [(1, 2, [7, 8]), (2, 3, [9])]:
        graph.add_edge(u, v, "forth", osmid=ways, oneway=False, length=10.5)
        graph.add_edge(v, u, "back", osmid=ways[::-1], oneway=False, length=10.5)
    graph.add_edge(1, 3, osmid=5, oneway=True, length=4)
    route = eulerize.solve(graph, start=1)
    assert (route.cost, [step.key for step in route.tour]) == (25, [0, "back", "back"])
    assert eulerize.solve(graph, both_sides=True).cost == 67


def test_a_state_machine_gives_its_tests(tmp_path: Path) -> None:
    path = tmp_path / "fork.dot"
    path.write_text("digraph { S -> A [label=a]; S -> B [label=b]; X -> S }")
    route = eulerize.solve(path, reset_cost=0.5)
    assert (route.cost, sorted(route.tests or [])) == (2.5, [["a"], ["b"]])
    assert route.left_out == [("X", "S", 2)]


@pytest.mark.parametrize(
    ("network", "keywords", "message"),
    [
        ([(1, 2, -1)], {}, r"edge \(1, 2\): `-1` in column `weight` is negative"),
        ([(1, 2, math.nan)], {}, "`nan` in column `weight` is not a number"),
        ([(1, 2, "three")], {}, "`three` in column `weight` is not a number"),
        (["ab"], {}, "link 0"),
        (STAR, {"start": "Z"}, "no node 'Z'"),
        (STAR, {"method": "magic"}, "branch-and-cut"),
        (STAR, {"time_limit": math.nan}, "time_limit"),
        (nx.Graph([(1, 2)]), {"weight": "lenght"}, "no edge has"),
        (pd.DataFrame({"a": [1], "b": [2]}), {}, "no column `from`"),
        (pd.DataFrame({"u": [1], "v": [None], "cost": [1]}), {}, "row 0 is missing"),
    ],
)
def test_faults_raise(network: object, keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(eulerize.InputError, match=message):
        eulerize.solve(network, **keywords)


def test_other_faults_raise_what_python_would(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError):
        eulerize.solve(tmp_path / "absent.csv")
    with pytest.raises(TypeError, match="timeout"):
        eulerize.solve(STAR, timeout=1)
    with pytest.raises(eulerize.UnsupportedError):
        eulerize.solve(STAR, undirected=True, method="advice")
