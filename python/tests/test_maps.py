"""Map files, and graphs whose nodes have places."""

import html
import json
import pickle
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import networkx as nx
import pytest

import eulerize

EXAMPLES = Path(__file__).parents[2] / "examples"
HARBOUR = EXAMPLES / "harbour.osm"


def track(route):
    points = ElementTree.fromstring(route.render("gpx")).iterfind(".//{*}trkpt")
    return [(float(point.get("lon")), float(point.get("lat"))) for point in points]


def test_a_map_file_takes_the_options_of_the_command():
    whole = eulerize.solve(HARBOUR, profile="bike", start=(47.003, -30.0))
    assert whole.status == "optimal" and track(whole)[0] == track(whole)[-1]
    assert track(whole)[0] == pytest.approx((-30.0, 47.003), abs=5e-4)
    polygon = json.loads((EXAMPLES / "old-town.geojson").read_text())
    areas = [EXAMPLES / "old-town.geojson", polygon, SimpleNamespace(__geo_interface__=polygon)]
    (cost,) = {eulerize.solve(HARBOUR, profile="bike", area=area).cost for area in areas}
    assert 0 < cost < whole.cost
    assert eulerize.solve(HARBOUR, profile="bike", max_length=6000, time_limit=1).breaks
    with pytest.raises(eulerize.InputError, match="no street"):
        eulerize.solve(HARBOUR, area=(0, 0, 1, 1))
    with pytest.raises(eulerize.InputError, match="for map files"):
        eulerize.solve([(1, 1)], profile="car")


def test_an_osmnx_graph_is_drawn_with_its_bends():
    p, q, r = (8.0, 50.0), (8.001, 50.001), (8.002, 50.0)
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([(1, {"x": p[0], "y": p[1]}), (2, {"x": r[0], "y": r[1]})])
    tags = {"osmid": 7, "oneway": False, "length": 5, "name": ["</script>"], "highway": "road"}
    graph.add_edge(1, 2, geometry=SimpleNamespace(coords=[r, q, p]), **tags)
    graph.add_edge(2, 1, **tags)
    route = eulerize.solve(graph, start=1)
    assert route.cost == 10 and track(route) == [p, q, r, q, p]
    assert html.escape(route.render("html")) in route._repr_html_()
    assert "OpenStreetMap" in route.render("txt") and "</script>" in route.render("txt")
    assert pickle.loads(pickle.dumps(route)) == route


def test_positions_give_a_page_but_no_track():
    graph = nx.Graph([(1, 2), (2, 2)])
    assert eulerize.solve(graph)._repr_html_() is None
    with pytest.raises(eulerize.UnsupportedError, match="no map"):
        eulerize.solve(graph).render("html")
    nx.set_node_attributes(graph, {1: (0, 0), 2: (3, 4)}, "pos")
    route = eulerize.solve(graph)
    assert "10 units" in route._repr_html_()
    with pytest.raises(eulerize.InputError, match="latitude"):
        route.render("gpx")
