//! Tracks, layers and cue sheets. The page has tests of its own, in a browser.

use serde_json::{Value, json};

use super::{layer, osm};
use crate::sandbox::Sandbox;

const HOSTILE: &str = "</script><b>&";

/// For each track, the points of each segment.
fn tracks(gpx: &str) -> Vec<Vec<Vec<[f64; 2]>>> {
    let document = roxmltree::Document::parse(gpx).unwrap();
    let root = document.root_element();
    assert_eq!(root.tag_name().namespace(), Some("http://www.topografix.com/GPX/1/1"));
    let point = |node: roxmltree::Node| {
        ["lon", "lat"].map(|key| node.attribute(key).unwrap().parse().unwrap())
    };
    let segment =
        |node: roxmltree::Node| node.children().filter(|n| n.is_element()).map(point).collect();
    let track = |node: roxmltree::Node| {
        node.children().filter(|n| n.has_tag_name("trkseg")).map(segment).collect()
    };
    root.children().filter(|node| node.has_tag_name("trk")).map(track).collect()
}

#[test]
fn a_track_has_every_bend_and_repeat_at_full_precision() {
    let [p, q, r] = [[8.123456789012, 50.0], [8.124, 50.000000001], [8.125, 0.1 + 49.9]];
    let sandbox = Sandbox::with("map", layer(&[(json!([p, q, r]), json!({}))]).to_string());
    let gpx = sandbox.run("solve map --start 50,8.123456789012 --format gpx").stdout;
    assert_eq!(tracks(&gpx), [[[p, q, r, q, p]]]);
}

#[test]
fn each_outing_is_a_track() {
    let sandbox = Sandbox::with("map", osm(&["10 40", "40 80"]));
    let gpx = sandbox.run("solve map --start 40 --max-length 0.81 --format gpx").stdout;
    let shape: Vec<_> = tracks(&gpx).iter().map(|track| (track.len(), track[0].len())).collect();
    assert_eq!(shape, [(1, 3), (1, 3)]);
}

#[test]
fn the_cue_sheet_merges_straight_runs_and_marks_repeats() {
    // The ban settles which of the equally short routes it is.
    let items = [
        "10 20 name=Main",
        "20 30 name=Main",
        "20 21 name=Oak",
        "rule 1 n20 2 restriction=no_straight_on",
    ];
    let sandbox = Sandbox::with("map", osm(&items));
    let summary = sandbox.run("solve map --start 10 -o cues.csv -o cues.txt").stdout;
    assert!(summary.contains("600 m: 300 m served, 300 m repeated"), "{summary}");
    let table = sandbox.read("cues.csv");
    let rows = table.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()[2..6].join(" "));
    let expected = [
        "start Main 100 0",
        "left Oak 100 0",
        "turn round Oak 100 100",
        "left Main 100 0",
        "turn round Main 200 200",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    assert!(sandbox.read("cues.txt").contains("turn round    Main, 200 m (repeat)"));
}

#[test]
fn a_layer_has_the_order_and_purpose_of_each_step() {
    let sandbox = Sandbox::with("map", osm(&["10 20 highway=service", "20 30", "50 60"]));
    let steps = sandbox.run("solve map --start 10 --format geojson").json();
    let property = |key| {
        steps["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|f| f["properties"][key].clone())
            .collect::<Value>()
    };
    assert_eq!(property("order"), json!([0, 1, 2, 3]));
    assert_eq!(property("kind"), json!(["transit", "service", "repeat", "transit"]));
    assert_eq!(steps["left_out"]["features"][0]["properties"]["way"], "3");
}

#[test]
fn the_credit_goes_with_the_data() {
    let sandbox = Sandbox::with("map", osm(&["10 20"]));
    for format in ["summary", "txt", "csv", "gpx", "html", "geojson", "json", "steps.csv"] {
        let written = sandbox.run(&format!("solve map --format {format}")).stdout;
        assert!(written.contains("openstreetmap.org/copyright"), "{format}");
    }
    assert!(sandbox.run("convert map").stdout.contains("openstreetmap.org/copyright"));
}

#[test]
fn a_name_stays_text() {
    let lines = [
        (json!([[0, 0], [0.001, 0]]), json!({"name": HOSTILE})),
        (json!([[0.001, 0], [0.001, 0.001]]), json!({"name": "=1+1"})),
    ];
    let sandbox = Sandbox::with("map", layer(&lines).to_string());
    sandbox.run("solve map --start 0,0 -o route.gpx -o route.html -o cues.csv");
    let gpx = sandbox.read("route.gpx");
    let document = roxmltree::Document::parse(&gpx).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some(&format!("start: {HOSTILE}"))));
    assert!(!sandbox.read("route.html").contains(HOSTILE));
    let table = sandbox.read("cues.csv");
    assert!(table.contains(HOSTILE) && table.contains(",'=1+1,"), "{table}");
}
