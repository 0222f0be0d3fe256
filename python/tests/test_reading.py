"""Every way in gives the same network."""

from pathlib import Path

import geopandas as gpd
import networkx as nx
import pandas as pd
import pytest
import shapely

import eulerize

ROOT = Path(__file__).parents[2]
LAYERS = ROOT / "tests" / "samples" / "map"
STREETS = [
    ("A", "B", {"length": 2, "oneway": "yes", "required": True}),
    ("B", "C", {"length": 3, "reverse_cost": 4, "oneway": "no", "required": True}),
    ("C", "D", {"length": 5, "oneway": "no", "required": False}),
    ("A", "C", {"length": 6.5, "oneway": "-1", "required": True}),
]
# Written out by hand from the rows above.
LINKS = {("A", "B", 2, None, 1), ("B", "C", 3, 4, 1), ("C", "D", 5, 5, 0), ("C", "A", 6.5, None, 1)}


def links(network, **keywords):
    rows = eulerize.convert(network, **keywords).render("csv").splitlines()[1:]
    cells = [row.split(",") for row in rows]
    return {(u, v, *(float(x) if x else None for x in rest[:3])) for u, v, *rest in cells}


def frame(streets):
    return pd.DataFrame([{"from": u, "to": v, **data} for u, v, data in streets])


def ways_in(streets, folder):
    graph = nx.DiGraph(streets)
    as_text = nx.DiGraph([(u, v, {k: str(x) for k, x in d.items()}) for u, v, d in streets])
    nx.write_graphml(as_text, folder / "streets.graphml")
    nx.write_edgelist(graph, folder / "streets.txt")
    frame(streets).to_csv(folder / "streets.csv", index=False)
    return [
        streets,
        graph,
        nx.MultiDiGraph(streets),
        nx.read_graphml(folder / "streets.graphml"),
        frame(streets),
        frame(streets).convert_dtypes(),
        frame(streets).astype(str),
        frame(streets).set_index(["from", "to"]),
        *(folder / f"streets.{extension}" for extension in ("graphml", "txt", "csv")),
    ]


def test_every_way_in_gives_the_same_links(tmp_path):
    for network in ways_in(STREETS, tmp_path):
        assert links(network) == LINKS, network
        route = eulerize.solve(network)
        assert route.cost == 11.5 and eulerize.check(network, route).valid, network


def test_required_none_serves_every_link(tmp_path):
    for network in ways_in(STREETS, tmp_path):
        assert eulerize.solve(network, required=None).cost == 21.5, network


def test_columns_name_the_attributes_of_anything(tmp_path):
    titles = {"length": "a", "reverse_cost": "b", "oneway": "c", "required": "d"}
    renamed = [(u, v, {titles[k]: x for k, x in data.items()}) for u, v, data in STREETS]
    columns = {"cost": "a", "reverse_cost": "b", "oneway": "c", "required": "d"}
    for network in ways_in(renamed, tmp_path):
        assert links(network, columns=columns) == LINKS, network


def test_a_one_way_edge_of_an_undirected_graph_is_honoured_and_named():
    graph = nx.Graph([(1, 2, {"weight": 1, "oneway": True}), (2, 3, {"weight": 1})])
    route = eulerize.solve(graph)
    assert route.status == "infeasible" and "G.edges" in route.notices[-1]


def test_osmnx_edges_are_the_same_as_a_graph_and_as_frames():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    places = {1: (9, 50), 2: (9, 50.001), 3: (9.001, 50.001)}
    for u, v, way, oneway in [(1, 2, 7, False), (2, 1, 7, False), (2, 3, 8, True), (3, 1, 9, True)]:
        shape = shapely.LineString([places[u], places[v]])
        graph.add_edge(u, v, osmid=way, oneway=oneway, length=10.0 * way, geometry=shape)
    rows = [{"u": u, "v": v, "key": k, **d} for u, v, k, d in graph.edges(keys=True, data=True)]
    edges = gpd.GeoDataFrame(rows, crs="epsg:4326").set_index(["u", "v", "key"])
    for network in (graph, edges, edges.reset_index(), pd.DataFrame(edges.to_wkt())):
        route = eulerize.solve(network)
        assert route.cost == 240 and eulerize.check(network, route).valid
        assert eulerize.solve(network, both_sides=True).cost == 380
    route = eulerize.solve(edges, start=1)
    assert [step.key for step in route.tour] == [(1, 2, 0), (2, 3, 0), (3, 1, 0)]
    assert route.render("gpx").count("<trkpt") == 4


def test_a_geodataframe_is_read_as_its_file_is():
    path = LAYERS / "streets.gpkg"
    layer, expected = gpd.read_file(path, layer="streets"), eulerize.solve(path)
    assert eulerize.solve(layer).cost == expected.cost
    # The file numbers its features from 1, and the frame its rows from 0.
    tables = [eulerize.convert(source).render("csv").splitlines() for source in (layer, path)]
    assert [row.rsplit(",", 1)[0] for row in tables[0]] == [
        row.rsplit(",", 1)[0] for row in tables[1]
    ]
    projected = eulerize.solve(layer.to_crs(25832))
    assert projected.cost == pytest.approx(expected.cost, rel=0.005)
    assert 'lat="50.001' in projected.render("gpx")


def test_geopandas_opens_a_saved_route(tmp_path):
    route = eulerize.solve(ROOT / "examples" / "harbour.osm", profile="bike")
    for extension in ("gpkg", "kml"):
        route.save(tmp_path / f"route.{extension}")
    steps = gpd.read_file(tmp_path / "route.gpkg", layer="route")
    assert steps.crs == "EPSG:4326" and steps["length"].sum() == pytest.approx(route.cost)
    track = gpd.read_file(tmp_path / "route.kml", layer="route").geometry[0]
    assert track.is_closed and track.length == pytest.approx(sum(s.length for s in steps.geometry))


def test_a_list_of_paths_holds_the_models_of_one_machine(tmp_path):
    first = """{"models": [{"startElementId": "a",
        "vertices": [{"id": "a"}, {"id": "b", "sharedState": "S"}],
        "edges": [{"name": "in", "sourceVertexId": "a", "targetVertexId": "b"},
                  {"name": "out", "sourceVertexId": "b", "targetVertexId": "a"}]}]}"""
    second = """{"models": [{"vertices": [{"id": "c", "sharedState": "S"}],
        "edges": [{"name": "stay", "sourceVertexId": "c", "targetVertexId": "c"}]}]}"""
    paths = [tmp_path / "first.json", tmp_path / "second.json"]
    for path, model in zip(paths, (first, second), strict=True):
        path.write_text(model)
    assert eulerize.solve(paths).tests == [["in", "stay", "out"]]
    with pytest.raises(FileNotFoundError):
        eulerize.solve([tmp_path / "absent.json", *paths])
