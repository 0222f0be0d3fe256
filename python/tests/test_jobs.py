"""What Python has in common with the command: `check`, `info`, bans, progress and every format."""

import dataclasses
import json
import random
import subprocess
import sys
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import eulerize

EXAMPLES = Path(__file__).parents[2] / "examples"
# Two squares that share the street B - E.
SQUARES = [(u, v, 1, 1) for u, v in ["AB", "BC", "CF", "FE", "ED", "DA", "BE"]]


def command(*arguments):
    line = [sys.executable, "-m", "eulerize", *map(str, arguments), "--format", "json"]
    return json.loads(subprocess.run(line, capture_output=True).stdout)


def windy_grid(side):
    rng = random.Random(1)
    streets = [(v, v + step) for v in range(side * side) for step in (1, side)]
    return [(u, v, rng.randrange(99), rng.randrange(99), rng.random() < 0.3) for u, v in streets]


@pytest.mark.parametrize("name", ["village.csv", "harbour.osm", "player.dot"])
def test_a_file_gets_the_commands_answer(name, tmp_path):
    path, saved = EXAMPLES / name, tmp_path / "route.json"
    route = eulerize.solve(path, threads=1)
    route.save(saved)
    ours, theirs = json.loads(saved.read_text()), command("solve", path, "--threads", 1)
    assert ours | {"seconds": 0} == theirs | {"seconds": 0}
    assert route.tour == [(s["from"], s["to"], s["link"], s["service"]) for s in theirs["tour"]]
    assert route.assumed == theirs.get("assumed", {})
    assert all(eulerize.check(path, answer) for answer in (route, saved, theirs))
    assert json.loads(eulerize.info(path).render("json")) == command("info", path)


@pytest.mark.parametrize("kind", [int, str, float, object, "category", "Int64"])
def test_a_frame_gets_the_answer_of_its_file(kind, tmp_path):
    rows = [(u, v, cost / 7, back, due) for u, v, cost, back, due in windy_grid(5)]
    frame = pd.DataFrame(rows, columns=["u", "v", "km", "rcost", "req"]).astype(
        {"u": kind, "v": kind}
    )
    frame.loc[:3, "rcost"], frame["street"] = None, "High Street"
    frame.to_csv(tmp_path / "links.csv", index=False)
    route = eulerize.solve(frame, partial=True, threads=1)
    theirs = command("solve", tmp_path / "links.csv", "--partial", "--threads", 1)
    assert (route.cost, [*route.passes.link]) == (
        theirs["cost"],
        [s["link"] for s in theirs["tour"]],
    )
    steps = frame.iloc[np.asarray(route.passes.link)]
    sources = np.where(route.passes.reversed, steps.v, steps.u).tolist()
    assert [step.source for step in route.tour] == sources
    assert "High Street" in route.render("steps.csv") and eulerize.check(frame, route)


def test_the_text_of_a_frame_is_taken_to_the_letter():
    nodes = [" a", "a", "'=b", "1.234", "c,d\n"]
    frame = pd.DataFrame({"u": nodes, "v": [*nodes[1:], nodes[0]], "cost": 1.234})
    assert eulerize.solve(frame, start=" a").nodes == [*nodes, " a"]
    with pytest.raises(eulerize.InputError, match="row 1: `maybe` in column `oneway`"):
        eulerize.solve(frame.assign(oneway=["yes", "maybe", "", "", ""]))


@pytest.mark.parametrize("make", [list, lambda rows: nx.Graph([row[:2] for row in rows])])
def test_a_banned_turn_is_not_made(make):
    network, free = make(SQUARES), eulerize.solve(make(SQUARES), start="A")
    turn = tuple(free.nodes[1:4])
    route = eulerize.solve(network, start="A", bans=[turn])
    assert turn not in zip(route.nodes, route.nodes[1:], route.nodes[2:], strict=False)
    assert eulerize.check(network, route) and eulerize.info(network, bans=[turn]).banned_turns == 1
    (fault,) = eulerize.check(network, free, bans=[turn]).faults
    assert (fault.kind, fault.step) == ("banned-turn", 2)
    with pytest.raises(eulerize.InputError, match="no link from `A` to `C`"):
        eulerize.solve(network, bans=["ACF"])


def test_a_saved_answer_keeps_its_bans():
    answer = json.loads(eulerize.solve(SQUARES, bans=["ABE"]).render("json"))
    assert answer["request"]["bans"] == [["A", "B", "E"]]
    answer["request"]["bans"] = [[step["from"] for step in answer["tour"][:3]]]
    assert eulerize.check(SQUARES, answer).faults[0].kind == "banned-turn"


def test_check_looks_at_the_route_that_it_is_given():
    route = eulerize.solve(SQUARES)
    for change, kind in [({"cost": 7}, "wrong-cost"), ({"tour": route.tour[1:]}, "not-served")]:
        finding = eulerize.check(SQUARES, dataclasses.replace(route, **change))
        assert not finding and kind in [fault.kind for fault in finding.faults]
    assert not eulerize.check(SQUARES, route, both_sides=True)


def test_an_osmnx_step_names_the_edge_that_it_runs_along():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    for u, v in [(1, 2), (2, 1), (2, 3), (3, 2)]:
        graph.add_edge(u, v, osmid=u + v, oneway=False, length=5)
    route, edges = eulerize.solve(graph, start=1), [*graph.edges(keys=True)]
    assert [edges[place] for place in route.passes.link] == [step[:3] for step in route.tour]
    assert eulerize.check(graph, route)


def test_progress_comes_on_the_calling_thread_and_can_stop_the_search():
    seen = []

    def watch(progress):
        seen.append((threading.current_thread(), progress))
        return progress.cost is not None

    route = eulerize.solve(windy_grid(60), time_limit=None, progress=watch)
    assert route.status == "feasible" and {thread for thread, _ in seen} == {
        threading.main_thread()
    }
    assert all(state.lower_bound <= route.lower_bound for _, state in seen)
    assert seen[-1][1].cost == route.cost
    with pytest.raises(ZeroDivisionError):
        eulerize.solve(windy_grid(60), time_limit=None, progress=lambda _: 1 / 0)


def test_a_chosen_base_is_named():
    route = eulerize.solve(SQUARES, max_length=6)
    assert route.assumed == {"--start": route.nodes[0]} and "--start" in route.notices[-1]
    assert eulerize.solve(SQUARES, max_length=6, start="A").assumed == {}


def test_keywords_are_honoured_or_refused():
    frame = pd.DataFrame({"u": [1, 2], "v": [2, 3], "cost": [5, 7], "required": [1, 0]})
    assert eulerize.solve(frame, undirected=True, required=None).cost == 24
    assert eulerize.solve([(1, 2, 5, 7)], weight=None).cost == 2
    for network, keywords in [
        (SQUARES, {"columns": {"cost": "km"}}),
        (SQUARES, {"columns": {"from": "weight"}}),
        (SQUARES, {"weight": "km"}),
        (nx.Graph([(1, 2)]), {"required": "due"}),
        (EXAMPLES / "player.dot", {"weight": "km"}),
        (EXAMPLES / "player.dot", {"bans": ["abc"]}),
        (EXAMPLES / "harbour.osm", {"reset_cost": 1}),
    ]:
        with pytest.raises(eulerize.InputError):
            eulerize.solve(network, **keywords)
    with pytest.raises(TypeError, match="start"):
        eulerize.info(SQUARES, start="A")


def test_any_network_converts_to_a_table(tmp_path):
    eulerize.convert(nx.DiGraph([(1, 2, {"weight": 3})])).save(tmp_path / "links.csv")
    assert (tmp_path / "links.csv").read_text() == "from,to,cost,reverse_cost,required\n1,2,3,,1\n"
    with pytest.raises(eulerize.InputError, match="it is the input"):
        eulerize.convert(tmp_path / "links.csv").save(tmp_path / "links.csv")


def test_an_extension_has_the_views_of_its_command(tmp_path):
    arcs = [(1, 2), (3, 4)]
    assert json.loads(eulerize.extend(arcs, explain=True).render("json"))["c"] == 2
    assert eulerize.extend(arcs).render("dot").startswith("digraph")
    hints = [hint for advice in eulerize.list_advice(arcs) for hint in advice["hints"]]
    assert hints and all({*hint["through"]} == {1, 3} for hint in hints)
    eulerize.preprocess(arcs, folder=tmp_path)
    assert eulerize.extend(tmp_path / "graph.csv", tmp_path / "weights.csv").cost == 2


def test_a_formula_is_solved_through_a_matching(tmp_path):
    path = tmp_path / "formula.cnf"
    path.write_text("p cnf 2 2\n1 0\n-1 -2 0\n")
    ours = eulerize.reduce("sat", "matching", path, solve=True, folder=tmp_path / "made")
    theirs = command("reduce", "sat", "matching", path, "--solve")
    assert (ours.status, ours.details["assignment"]) == (theirs["status"], theirs["assignment"])
    assert eulerize.match(ours.details["written"][0]["command"][1]).status == "optimal"
    with pytest.raises(eulerize.InputError, match="no problem `chess`"):
        eulerize.reduce("chess", "matching", path)


def test_the_log_goes_to_standard_error_on_request(capsys):
    for verbose in [False, True]:
        eulerize.solve([("a", "b"), ("b", "a")], verbose=verbose)
        assert ("phases: reading" in capsys.readouterr().err) == verbose
