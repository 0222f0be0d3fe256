"""The package as commit 2d21fc7 released it. Lines here are only ever added."""

import copy
import dataclasses
import inspect
import json
import pickle
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import eulerize

FILES = Path(__file__).parents[2] / "tests" / "released" / "2d21fc7"
# The parameters that may come by position, and the keywords with their defaults.
SIGNATURES = {
    "solve": (
        "network",
        "weight='weight' required='required' start=None end=None open=False partial=None "
        "both_sides=False undirected=False u_turns=None max_length=None columns=None profile=None "
        "require=() avoid=() area=None snap=None crs=None reset_cost=None method='auto'",
    ),
    "eulerize": ("G weight=None", ""),
    "extend": (
        "graph weights=None",
        "points=None advice=None undirected=False simple=False columns=None method='auto'",
    ),
    "flowshop": ("times", "machines=() instance=None"),
    "match": ("left right=None edges=() joins=()", "method='auto'"),
    "cover": ("colours switches=() costs=None", ""),
}
FIELDS = {
    "Answer": "status cost lower_bound method seconds reason notices",
    "Route": "tour left_out tests breaks",
    "Extension": "added",
    "Matching": "pairs",
    "Cover": "positions",
    "Schedule": "order jobs starts svg",
}
LIMITS = {"time_limit": None, "gap": 0.0, "budget": None, "threads": 1, "seed": -1}


def spelled(parameter):
    has_default = parameter.default is not parameter.empty
    return f"{parameter.name}={parameter.default!r}" if has_default else parameter.name


@pytest.mark.parametrize("name", SIGNATURES)
def test_functions_take_what_they_took(name):
    by_position, keywords = (part.split() for part in SIGNATURES[name])
    parameters = inspect.signature(getattr(eulerize, name)).parameters.values()
    now = [spelled(each) for each in parameters if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert now[: len(by_position)] == by_position
    assert {*keywords} <= {*map(spelled, parameters)}


@pytest.mark.parametrize("name", FIELDS)
def test_answers_have_their_fields(name):
    kind = getattr(eulerize, name)
    assert issubclass(kind, eulerize.Answer) and name in eulerize.__all__
    assert {*FIELDS[name].split()} <= {field.name for field in dataclasses.fields(kind)}


def test_the_other_names_stand():
    assert eulerize.Step._fields == ("source", "target", "key", "service")
    assert LIMITS.keys() <= eulerize.Limits.__optional_keys__
    assert issubclass(eulerize.Error, ValueError) and eulerize.__version__
    assert issubclass(eulerize.InputError, eulerize.Error)
    assert issubclass(eulerize.UnsupportedError, eulerize.Error)


@pytest.mark.parametrize("read", [str, Path, pd.read_csv])
def test_a_route_is_plain_data(read):
    route = eulerize.solve(read(FILES / "village.csv"), start="Depot", **LIMITS)
    assert (route.status, route.cost, route.lower_bound) == ("optimal", 5, 5)
    assert type(route.tour) is list and type(route.tour[0]) is eulerize.Step
    assert route.tour[0].service is False and route.nodes[0] == "Depot"
    assert (route.left_out, route.tests, route.breaks, route.reason) == ([], None, [], None)
    assert pickle.loads(pickle.dumps(route)) == route
    assert dataclasses.replace(route, tour=[]).nodes == [] and copy.deepcopy(route) == route
    for answer in (route, eulerize.extend(FILES / "graph.csv")):
        assert json.loads(json.dumps(dataclasses.asdict(answer)))["cost"] == answer.cost


def test_each_problem_gives_what_it_gave():
    ride = eulerize.solve(FILES / "harbour.osm", profile="foot", start=(47.003, -30.0), end="any")
    assert ride.cost == 14855.04
    assert all(ride.render(format) for format in ("html", "gpx", "geojson", "txt", "csv"))
    assert eulerize.solve(FILES / "player.dot").tests
    assert eulerize.eulerize(nx.path_graph(3)).size() == 4
    assert eulerize.extend(FILES / "graph.csv", FILES / "weights.csv", **LIMITS).cost == 3
    assert eulerize.flowshop(FILES / "jobs.csv", **LIMITS).cost == 8
    assert eulerize.match(FILES / "matching.json", **LIMITS).cost == 3
    assert eulerize.cover(FILES / "switches.json", **LIMITS).cost == 2.5


def test_a_pickled_route_opens():
    route = pickle.loads((FILES / "route.pickle").read_bytes())
    assert route == dataclasses.replace(route)
    assert (route.cost, route.nodes) == (4, ["A", "B", "A"])
