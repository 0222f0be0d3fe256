//! GeoJSON, GraphML and areas.

use serde_json::{Value, json};

use super::{BLOCK, layer, metres, osm, solve, solve_in};
use crate::sandbox::Sandbox;

fn bare(lines: &[Value]) -> Value {
    layer(&lines.iter().map(|line| (line.clone(), json!({}))).collect::<Vec<_>>())
}

#[test]
fn a_thousandth_of_a_degree_is_111_metres() {
    let answer = solve(bare(&[json!([[0, 0], [0.001, 0]])]).to_string(), "");
    assert_eq!(metres(&answer, "required_cost"), 111);
}

#[test]
fn lines_join_at_shared_points_and_a_bridge_does_not() {
    let main = json!([[0, 0], [100, 0], [200, 0]]);
    let (side, bridge) = (json!([[100, 0], [100, 100]]), json!([[150, -10], [150, 10]]));
    let answer = solve(bare(&[main, side, bridge]).to_string(), "--crs none");
    assert_eq!((metres(&answer, "cost"), &answer["left_out"]), (600, &json!([3])));
}

#[test]
fn projected_metres_never_reach_a_track_as_degrees() {
    let mut map = bare(&[json!([[500000, 4000000], [500300, 4000400]])]);
    let sandbox = Sandbox::with("map", map.to_string());
    assert_eq!(solve_in(&sandbox, "")["cost"], 1000);
    sandbox.refuses("solve map -o route.gpx", &["GPX needs latitude", "--crs EPSG:n"]);

    // On the central meridian of UTM zone 33, 4,000 km north is at 36.1447°.
    let starts_in_the_sea = |flags: &str| {
        assert_eq!(solve_in(&sandbox, &format!("{flags} --start 0 -o route.gpx"))["cost"], 1000);
        let track = sandbox.read("route.gpx");
        assert!(track.contains(r#"lat="36.144718"#) && track.contains(r#"lon="15""#), "{track}");
    };
    starts_in_the_sea("--crs EPSG:32633");
    map["crs"] = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32633"}});
    sandbox.write("map", map.to_string());
    starts_in_the_sea("");
}

#[test]
fn web_mercator_is_measured_on_the_ground() {
    // At 60° north it stretches everything by two.
    let map = bare(&[json!([[0, 8399738], [1000, 8399738]])]).to_string();
    assert_eq!(metres(&solve(map, "--crs EPSG:3857"), "required_cost"), 499);
}

#[test]
fn near_misses_are_reported_and_snapped() {
    let lines =
        [json!([[0, 0], [200, 0]]), json!([[100, 2], [100, 100]]), json!([[201, 0], [300, 0]])];
    let sandbox = Sandbox::with("map", bare(&lines).to_string());
    let misses = sandbox.answer("info map --crs none")["near_misses"].clone();
    assert_eq!(misses[2], json!({"at": "100,2", "gap": 2.0}));
    assert_eq!(solve_in(&sandbox, "--crs none")["cost"], 400);
    assert_eq!(solve_in(&sandbox, "--crs none --snap 1.5")["cost"], 600);
    assert_eq!(solve_in(&sandbox, "--crs none --snap 2")["cost"], 800);
}

#[test]
fn properties_give_cost_direction_and_service() {
    let map = layer(&[
        (json!([[0, 0], [1, 0]]), json!({"minutes": 2, "OneWay": "yes"})),
        (json!([[1, 0], [1, 1]]), json!({"minutes": 3})),
        (json!([[0, 0], [1, 1]]), json!({"minutes": 6, "oneway": -1, "required": false})),
    ]);
    let answer = solve(map.to_string(), "--column cost=minutes");
    assert_eq!([&answer["cost"], &answer["required_cost"]], [11, 5]);
}

#[test]
fn the_two_edges_of_an_osmnx_street_are_one_link() {
    let sandbox = Sandbox::with("map", include_str!("../../samples/map/osmnx.graphml"));
    let answer = solve_in(&sandbox, "--start 1 -o route.gpx");
    assert_eq!([&answer["cost"], &answer["required_cost"]], [250, 250]);
    assert_eq!(sandbox.read("route.gpx").matches("<trkpt").count(), 4);
}

#[test]
fn streets_outside_an_area_are_only_for_getting_around() {
    let ring = |[west, south, east, north]: [f64; 4]| {
        let corners = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        corners.map(|corner| corner.map(|blocks| blocks * BLOCK))
    };
    let sandbox = Sandbox::with("map", osm(&["11 21 31 41 51 61"]));
    let rings = [ring([1.0, 0.0, 5.0, 2.0]), ring([2.0, 0.5, 4.0, 1.5])];
    sandbox.write("area.json", json!({"type": "Polygon", "coordinates": rings}).to_string());
    let lengths = |area: &str| {
        let answer = solve_in(&sandbox, &format!("--profile foot --area {area}"));
        [metres(&answer, "required_cost"), metres(&answer, "cost")]
    };
    assert_eq!(lengths("area.json"), [200, 800]);
    assert_eq!(lengths(&format!("-1,-1,{},1", 3.1 * BLOCK)), [200, 400]);
}

#[test]
fn ends_less_than_a_centimetre_apart_are_one_junction() {
    let gap = 0.009 * BLOCK / 100.0;
    let links = |lines: &[Value]| {
        let info = Sandbox::with("map", bare(lines).to_string()).answer("info map");
        assert_eq!(info["strong_components"], 1, "{lines:?}");
        info["links"].clone()
    };
    let main = json!([[0, 0], [2.0 * BLOCK, 0]]);
    assert_eq!(links(&[main.clone(), json!([[-gap, 0], [-BLOCK, 0]])]), 2);
    assert_eq!(links(&[main.clone(), json!([[BLOCK, gap], [BLOCK, BLOCK]])]), 3);
    let pairs = [
        json!([[0, 0], [0, BLOCK]]),
        json!([[-gap, 0], [-BLOCK, 0]]),
        json!([[-gap, 0], [-BLOCK, BLOCK]]),
    ];
    assert_eq!(links(&[&pairs[..], &[main]].concat()), 4);
    assert_eq!(links(&[json!([[179.999, 5], [180, 5]]), json!([[-180, 5], [-179.999, 5]])]), 2);
}

#[test]
fn a_wider_gap_stays_and_gets_a_notice() {
    let ring = json!([[0, 0], [BLOCK, 0], [BLOCK, BLOCK], [0, BLOCK], [0, 0.02 * BLOCK]]);
    let sandbox = Sandbox::with("map", bare(&[ring]).to_string());
    let answer = solve_in(&sandbox, "");
    assert_eq!(metres(&answer, "cost"), 796);
    assert!(answer["notices"][0].as_str().unwrap().contains("--snap 2"), "{answer}");
    assert_eq!(metres(&solve_in(&sandbox, "--snap 2.1"), "cost"), 400);
}

#[test]
fn an_undirected_osmnx_graph_has_its_directions_in_from_and_to() {
    let graph =
        include_str!("../../samples/map/osmnx.graphml").replace("\"directed\"", "\"undirected\"");
    let turned = r#"<data key="from">2</data><data key="to">1</data><data key="d4">True"#;
    let sandbox = Sandbox::with("map", graph.replace(r#"<data key="d4">True"#, turned));
    assert!(sandbox.run("convert map").stdout.contains("\n2,1,150,,1,Mill Lane"));
}
