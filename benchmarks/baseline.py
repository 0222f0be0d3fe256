#!/usr/bin/env python3
"""The peer to beat: what an optimisation engineer builds from open solvers.

usage: baseline.py LINKS.csv [SECONDS]        needs: requirements.txt

Connected one-way instances go to LEMON's network simplex, connected undirected ones to
PyMatching's sparse blossom. The rest go to SCIP's branch-and-cut on the shortest-path closure of
the required vertices, with connectivity and odd cuts added by a callback.
Prints one JSON line; `seconds` leaves out start-up and reading the file.
"""

import json
import math
import sys
import time
from typing import Any

import numpy as np
import numpy.typing as npt
import pylmcf
import pymatching
import scipy.sparse as sparse
from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum
from scipy.sparse import csgraph

import links as link_table

SCALE = 100_000  # max flow needs integer capacities
Array = npt.NDArray[Any]
Answer = dict[str, Any]
Cut = tuple[Array, int]  # deadhead arcs, and the least flow that they carry together


def labels(n: int, tail: Array, head: Array) -> Array:
    graph = sparse.coo_matrix((np.ones(len(tail)), (tail, head)), shape=(n, n))
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])


class Instance:
    def __init__(self, links: list[link_table.Link]):
        ids: dict[str, int] = {}
        ends = np.array([[ids.setdefault(v, len(ids)) for v in link[:2]] for link in links])
        there = np.array([link.cost for link in links])
        back = np.array([-1 if link.reverse_cost is None else link.reverse_cost for link in links])
        required = np.array([link.required for link in links])
        self.n = len(ids)
        self.arcs: Array = np.r_[np.c_[ends, there], np.c_[ends[:, ::-1], back][back >= 0]]
        self.tasks = np.c_[ends, there, back][required]  # tail, head, cost, reverse cost or -1
        self.terminal = np.zeros(self.n, bool)
        self.terminal[self.tasks[:, :2]] = True
        self.component = labels(self.n, *self.tasks[:, :2].T)
        self.components = np.unique(self.component[self.terminal])


def closure(g: Instance) -> Array:
    """Shortest paths between required vertices that pass no other one, as (tail, head, cost)."""
    if g.terminal.all():
        return g.arcs
    arcs = g.arcs[np.argsort(g.arcs[:, 2], kind="stable")]
    tail, head, cost = arcs[np.unique(arcs[:, 0] * g.n + arcs[:, 1], return_index=True)[1]].T
    cost, shape = cost + 1e-9, (2 * g.n, 2 * g.n)  # scipy reads a zero as no arc
    whole = sparse.csr_matrix((cost, (tail, head)), shape=shape)
    stopping = sparse.csr_matrix((cost, (tail, head + g.n * g.terminal[head])), shape=shape)
    terminals, found = np.flatnonzero(g.terminal), []
    for source in terminals:
        direct = csgraph.dijkstra(stopping, indices=source)[terminals + g.n].round()
        reach = direct[np.isfinite(direct)].max(initial=0) + 1
        shortest = csgraph.dijkstra(whole, indices=source, limit=reach)[terminals].round()
        keep = np.isfinite(direct) & (direct == shortest) & (terminals != source)
        found.append(np.c_[np.full(keep.sum(), source), terminals[keep], direct[keep]])
    return np.concatenate(found).astype(np.int64)


class Cuts(Conshdlr):  # type: ignore[misc]
    def __init__(self, g: Instance, arcs: Array, flow: list[Any]):
        self.g, self.tail, self.head, self.flow = g, arcs[:, 0], arcs[:, 1], flow
        self.odd = np.bincount(g.tasks[:, :2].ravel(), minlength=g.n) % 2

    def values(self, solution: Any = None) -> Array:
        return np.array([self.model.getSolVal(solution, x) for x in self.flow])

    def connectivity(self, x: Array, exact: bool) -> list[Cut]:
        """Sets of required components that less than one unit of flow leaves."""
        g = self.g
        tail, head = g.component[self.tail], g.component[self.head]
        used = (x > 1e-5) & (tail != head)
        part = labels(g.n, tail[used], head[used])
        parts = np.unique(part[g.components])
        sets = [part == p for p in parts] if len(parts) > 1 else []
        if exact and not sets:
            weights = (x[used] * SCALE).round().astype(np.int32)
            graph = sparse.csr_matrix((weights, (tail[used], head[used])), shape=(g.n, g.n))
            root, covered = np.bincount(g.component).argmax(), np.zeros(g.n, bool)
            for source in g.components:
                if source == root or covered[source]:
                    continue
                flow = csgraph.maximum_flow(graph, source, root)
                if flow.flow_value < 0.99 * SCALE:
                    sets.append(np.zeros(g.n, bool))
                    sets[-1][csgraph.breadth_first_order(graph - flow.flow > 0, source)[0]] = True
                    covered |= sets[-1]
        return [(np.flatnonzero(inside[tail] & ~inside[head]), 1) for inside in sets]

    def parity(self, x: Array) -> list[Cut]:
        """A cut that an odd number of required links cross is crossed once more."""
        cuts = {}
        for threshold in (1e-5, 0.25, 0.5):
            part = labels(self.g.n, self.tail[x > threshold], self.head[x > threshold])
            across = np.flatnonzero(part[self.tail] != part[self.head])
            a, b = part[self.tail[across]], part[self.head[across]]
            crossing = np.bincount(np.r_[a, b], np.tile(x[across], 2), part.max() + 1)
            for p in np.flatnonzero((np.bincount(part, self.odd) % 2 == 1) & (crossing < 0.98)):
                arcs = across[(a == p) | (b == p)]
                cuts[arcs.tobytes()] = (arcs, 1)
        return list(cuts.values())

    def add(self, cuts: list[Cut], otherwise: int) -> Answer:
        for arcs, least in cuts:
            self.model.addCons(quicksum(self.flow[a] for a in arcs) >= least, removable=True)
        return {"result": SCIP_RESULT.CONSADDED if cuts else otherwise}

    def conssepalp(self, *_: Any) -> Answer:
        x = self.values()
        cuts = self.connectivity(x, exact=self.model.getDepth() < 3) + self.parity(x)
        return self.add(cuts, SCIP_RESULT.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> Answer:
        return self.add(self.connectivity(self.values(), exact=False), SCIP_RESULT.FEASIBLE)

    consenfops = consenfolp

    def conscheck(self, _constraints: Any, solution: Any, *_: Any) -> Answer:
        cuts = self.connectivity(self.values(solution), exact=False)
        return {"result": SCIP_RESULT.INFEASIBLE if cuts else SCIP_RESULT.FEASIBLE}

    def conslock(self, _constraint: Any, locktype: int, positive: int, negative: int) -> None:
        for x in self.flow:
            self.model.addVarLocksType(x, locktype, positive, negative)


def by_branch_and_cut(g: Instance, deadline: float) -> Answer:
    model, arcs = Model(), closure(g)
    model.hideOutput()
    flow = [model.addVar(vtype="I", obj=int(cost)) for cost in arcs[:, 2]]
    leaving: list[list[Any]] = [[] for _ in range(g.n)]
    for (u, v, _), x in zip(arcs, flow, strict=True):
        leaving[u].append(x)
        leaving[v].append(-x)
    for u, v, there, back in g.tasks.tolist():
        turned = 0 if back < 0 else model.addVar(vtype="B", obj=back - there)
        leaving[u].append(1 - 2 * turned)
        leaving[v].append(2 * turned - 1)
    for v in np.flatnonzero(g.terminal):
        model.addCons(quicksum(leaving[v]) == 0)
    model.addObjoffset(int(g.tasks[:, 2].sum()))
    model.includeConshdlr(
        Cuts(g, arcs, flow),
        "cuts",
        "connectivity and parity",
        sepapriority=1,
        enfopriority=-1,
        chckpriority=-(10**7),
        sepafreq=1,
        needscons=False,
    )
    model.setParam("misc/usesymmetry", 0)  # the callback's constraints are invisible to it
    model.setParam("constraints/components/maxprerounds", 0)
    model.setParam("limits/time", max(0.0, deadline - time.perf_counter()))
    model.optimize()
    if model.getStatus() == "infeasible":
        return {"status": "infeasible"}
    bound = max(0, math.ceil(model.getDualbound() - 1e-3))
    if model.getNSols() == 0:
        return {"status": "unknown", "lower_bound": bound}
    status = "optimal" if model.getStatus() == "optimal" else "feasible"
    return {"status": status, "cost": round(model.getObjVal()), "lower_bound": bound}


def proven(g: Instance, deadheading: float) -> Answer:
    total = round(deadheading) + int(g.tasks[:, 2].sum())
    return {"status": "optimal", "cost": total, "lower_bound": total}


def by_flow(g: Instance) -> Answer:
    tail, head, cost = g.arcs[np.lexsort((g.arcs[:, 1], g.arcs[:, 0]))].T.copy()
    solver = pylmcf.Graph(g.n, tail, head)
    solver.set_node_supply(
        np.bincount(g.tasks[:, 1], minlength=g.n) - np.bincount(g.tasks[:, 0], minlength=g.n)
    )
    solver.set_edge_costs(cost)
    solver.set_edge_capacities(np.full(len(cost), len(g.tasks)))
    solver.solve()
    return proven(g, solver.total_cost())


def by_matching(g: Instance) -> Answer:
    edges = g.arcs[: len(g.arcs) // 2]
    m = len(edges)
    places = (edges[:, :2].ravel(), np.repeat(np.arange(m), 2))
    solver = pymatching.Matching.from_check_matrix(
        sparse.csc_matrix((np.ones(2 * m, np.uint8), places), shape=(g.n, m)),
        weights=edges[:, 2].astype(float),
        faults_matrix=sparse.csc_matrix((1, m), dtype=np.uint8),
    )
    odd = np.bincount(g.tasks[:, :2].ravel(), minlength=g.n) % 2
    return proven(g, solver.decode(odd.astype(np.uint8), return_weight=True)[1])


def solve(links: list[link_table.Link], seconds: float) -> Answer:
    g = Instance(links)
    undirected = all(link.cost == link.reverse_cost for link in links)
    start = time.perf_counter()
    if len(g.components) == 1 and (g.tasks[:, 3] < 0).all():
        answer = by_flow(g)
    elif len(g.components) == 1 and undirected:
        answer = by_matching(g)
    else:
        answer = by_branch_and_cut(g, start + seconds)
    elapsed = round(time.perf_counter() - start, 3)
    return {**answer, "seconds": elapsed, "links": len(links), "components": len(g.components)}


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    limit = float(sys.argv[2]) if len(sys.argv) == 3 else 60.0
    print(json.dumps(solve(link_table.read(sys.argv[1]), limit)))
