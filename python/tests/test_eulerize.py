"""`eulerize` beside networkx, on seeded graphs."""

import itertools
import random
from typing import Any

import networkx as nx
import pytest

import eulerize


def sample(kind: Any, seed: int) -> Any:
    """A ring through all nodes, and edges at random."""
    rng, graph = random.Random(seed), kind(name="sample")
    count = rng.randrange(2, 25)
    others = [rng.choices(range(count), k=2) for _ in range(rng.randrange(2 * count))]
    for u, v in [*itertools.pairwise([*range(count), 0]), *others]:
        graph.add_edge(u, v, km=rng.randrange(1, 20))
    graph.nodes[0]["depot"] = True
    return graph


def extended(graph: Any, weight: str | None) -> Any:
    """The result, once it is known to be Eulerian and to hold only the graph and repeats."""
    before = graph.copy()
    result = eulerize.eulerize(graph, weight)
    assert nx.utils.graphs_equal(graph, before)
    assert nx.is_eulerian(result) and result.is_multigraph()
    assert (result.nodes(data=True), result.graph) == (graph.nodes(data=True), graph.graph)
    for u, v in result.edges():
        given = [*graph[u][v].values()] if graph.is_multigraph() else [graph[u][v]]
        edges = [*result[u][v].values()]
        assert edges[: len(given)] == given and all(edge in given for edge in edges)
    return result


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(30))
def test_it_repeats_as_many_edges_as_networkx(kind: Any, seed: int) -> None:
    graph = sample(kind, seed)
    assert extended(graph, None).size() == nx.eulerize(graph).size()


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(30))
def test_weighted_repeats_are_a_cheapest_matching_of_the_odd_nodes(kind: Any, seed: int) -> None:
    graph = sample(kind, seed)
    distance = dict(nx.all_pairs_dijkstra_path_length(graph, weight="km"))
    odd = [node for node, degree in graph.degree if degree % 2]
    pairs = nx.Graph(
        [(u, v, {"weight": distance[u][v]}) for u, v in itertools.combinations(odd, 2)]
    )
    least = sum(distance[u][v] for u, v in nx.min_weight_matching(pairs))
    assert extended(graph, "km").size("km") == graph.size("km") + least


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(30))
def test_directed_repeats_are_a_cheapest_flow(kind: Any, seed: int) -> None:
    graph = sample(kind, seed)
    for node in graph:
        graph.nodes[node]["demand"] = graph.out_degree(node) - graph.in_degree(node)
    least = nx.min_cost_flow_cost(graph, weight="km")
    assert extended(graph, "km").size("km") == graph.size("km") + least


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(2), nx.Graph([(1, 2), (3, 4)])])
def test_it_raises_what_networkx_raises(graph: Any) -> None:
    with pytest.raises(nx.NetworkXException) as expected:
        nx.eulerize(graph)
    with pytest.raises(expected.type, match=str(expected.value)):
        eulerize.eulerize(graph)


def test_a_lone_node_is_eulerian_and_a_one_way_path_cannot_be() -> None:
    assert [*eulerize.eulerize(nx.empty_graph(1))] == [0]
    with pytest.raises(nx.NetworkXError, match="strongly"):
        eulerize.eulerize(nx.DiGraph([(1, 2)]))
