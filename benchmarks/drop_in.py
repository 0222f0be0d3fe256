"""Times `eulerize.eulerize` beside `networkx.eulerize`, on grids with a fifth of their edges gone.

Needs the Python package. Times are of the processor, from the graph to the Eulerian multigraph.
"""

import argparse
import random
import time
from collections.abc import Callable
from typing import Any

import networkx as nx

import eulerize
from measure import print_table


def grid(side: int) -> Any:
    graph: Any = nx.grid_2d_graph(side, side)
    rng = random.Random(side)
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.2])
    return graph.subgraph(max(nx.connected_components(graph), key=len)).copy()


def timed(function: Callable[[Any], Any], graph: Any) -> tuple[int, float]:
    """How many edges the function repeats, and the seconds that it takes."""
    start = time.process_time()
    result = function(graph)
    seconds = time.process_time() - start
    if not nx.is_eulerian(result):
        raise SystemExit(f"{function.__module__} left the graph not Eulerian")
    return result.size() - graph.size(), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sides", type=int, nargs="*", default=[10, 20, 30, 100, 300])
    parser.add_argument("--networkx-up-to", type=int, default=30, metavar="SIDE")
    arguments = parser.parse_args()
    rows = []
    for side in arguments.sides:
        graph = grid(side)
        repeats, seconds = timed(eulerize.eulerize, graph)
        row: dict[str, object] = {"edges": graph.size(), "repeats": repeats}
        row |= {"eulerize (s)": f"{seconds:.3f}", "networkx (s)": "not run"}
        if side <= arguments.networkx_up_to:
            theirs, seconds = timed(nx.eulerize, graph)
            if theirs != repeats:
                raise SystemExit(f"side {side}: {repeats} repeats, and networkx has {theirs}")
            row["networkx (s)"] = f"{seconds:.3f}"
        rows.append(row)
    print_table(rows)


if __name__ == "__main__":
    main()
