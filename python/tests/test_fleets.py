"""Fleets, loads and times."""

import dataclasses
import pickle
from datetime import timedelta
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import eulerize

HARBOUR = Path(__file__).parents[2] / "examples" / "harbour.osm"
HUB, YARD = (0, 0), 7


def star():
    """Three streets from a hub, and a road to the yard."""
    graph = nx.Graph()
    for end, weight in [("A", 3), ("B", 4), ("C", 5)]:
        graph.add_edge(HUB, end, weight=weight, demand=1)
    graph.add_edge(YARD, HUB, weight=10, required=False)
    return graph


def solved(network, **keywords):
    route = eulerize.solve(network, **keywords, time_limit=1)
    assert eulerize.check(network, route).faults == []
    return route


def test_a_capacity_makes_outings_with_their_loads():
    route = solved(star(), start=YARD, capacity=2, outing_cost=0.5)
    assert route.cost == 65 == sum(outing.cost + 0.5 for outing in route.outings)
    assert sorted((outing.base, outing.load) for outing in route.outings) == [(YARD, 1), (YARD, 2)]
    assert [outing.first_step for outing in route.outings] == [0, *route.breaks]
    assert pickle.loads(pickle.dumps(route)).outings == route.outings
    assert solved(star(), start=YARD).outings == []


def test_a_refill_is_marked_at_its_step_and_checked():
    asked = {"start": YARD, "capacity": 2, "refills": [HUB], "refill_cost": 1}
    route = solved(star(), **asked)
    (outing,) = route.outings
    assert (route.cost, outing.distance, outing.load) == (45, 44, 3)
    assert [route.tour[step].target for step in outing.refills] == [HUB]
    without = dataclasses.replace(route, outings=[outing._replace(refills=[])])
    assert not eulerize.check(star(), without)
    tipped = solved(star(), **asked, final_refill=True)
    assert len(tipped.outings[0].refills) == 2


def test_a_balance_is_judged_by_its_dearest_outing():
    route = solved(star(), start=HUB, vehicles=2, balance=True)
    assert (route.cost, sorted(outing.cost for outing in route.outings)) == (14, [10, 14])


@pytest.mark.parametrize("where", [{"bases": [YARD, HUB]}, {"start": "any"}])
def test_outings_choose_their_bases(where):
    route = solved(star(), capacity=1, **where)
    assert route.cost == 24 and YARD not in {outing.base for outing in route.outings}


def test_a_frame_has_demands_and_service_costs():
    columns = {"from": [1, 2], "to": [2, 1], "cost": [3, 4], "tons": [0.25, 9]}
    frame = pd.DataFrame(columns | {"service_cost": [5.5, None]})
    assert eulerize.info(frame, columns={"demand": "tons"}).demand == 9.25
    route = eulerize.solve(frame, start=1, capacity=1, partial=True, columns={"demand": "tons"})
    assert (route.cost, route.outings[0].load) == (9.5, 0.25)
    assert (route.left_out, route.obstacles) == ([(2, 1, 1)], ["cannot be served on one load"])


def test_a_map_is_planned_by_time():
    asked = {"start": (47.003, -30.0), "speed": 30, "service_speed": 10, "turn_cost": "5s"}
    route = solved(HARBOUR, max_time=timedelta(minutes=40), **asked)
    assert len(route.outings) > 1 and max(outing.cost for outing in route.outings) <= 2400
    for limit in (2400, "40min"):
        assert eulerize.check(HARBOUR, route, max_time=limit, **asked)
    assert not eulerize.check(HARBOUR, route, max_time="10min", **asked)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"capacity": 0}, "above zero"),
        ({"capacity": -1}, "capacity is -1"),
        ({"vehicles": -1}, "not a count"),
        ({"vehicles": 1.5}, "not a count"),
        ({"balance": True}, "needs --vehicles"),
        ({"bases": ["A", "Z"]}, "no node 'Z'"),
        ({"bases": ["A", "B"], "start": "C"}, "start= and bases="),
        ({"refills": "A"}, "needs --capacity"),
        ({"outing_cost": "5min"}, "is a duration"),
        ({"max_time": "soon"}, "nor a duration"),
        ({"speed": 30}, "for map files"),
        ({"driving_side": "middle"}, "no side"),
    ],
)
def test_what_cannot_be_asked_is_refused(keywords, message):
    with pytest.raises(eulerize.InputError, match=message):
        eulerize.solve(star(), **keywords)


def test_a_negative_demand_is_blamed_on_its_edge():
    with pytest.raises(eulerize.InputError, match=r"the edge \(1, 2\).*negative"):
        eulerize.solve([(1, 2, {"demand": -1}), (2, 1)], capacity=1)
