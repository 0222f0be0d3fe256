//! Each mistake gets its cause and the next step.

use serde_json::json;

use super::osm::CORNER_PBF;
use super::{HARBOUR, layer};
use crate::sandbox::Sandbox;

#[test]
fn a_cut_off_file_is_never_taken_for_a_smaller_map() {
    for length in [20, CORNER_PBF.len() / 2, CORNER_PBF.len() - 1] {
        Sandbox::with("map.pbf", &CORNER_PBF[..length])
            .refuses("solve map.pbf", &["map.pbf", "cut off", "again"]);
    }
    Sandbox::with("map", &HARBOUR[..HARBOUR.len() - 10])
        .refuses("solve map", &["map, line", "cut off"]);
}

#[test]
fn a_member_of_an_unknown_type_is_damage() {
    let mut map = include_bytes!("../../samples/map/unpacked.osm.pbf").to_vec();
    // Field 10 of the relation: way, node, way.
    let types = map.windows(5).position(|field| field == [0x52, 3, 1, 0, 1]).unwrap();
    map[types + 3] = 7;
    let outcome = Sandbox::with("map", map).run("solve map");
    assert_eq!(
        outcome.stderr,
        "error: map: the PBF file is cut off or damaged; download it again\n"
    );
}

#[test]
fn a_place_that_is_not_on_the_map_is_refused() {
    let sandbox = Sandbox::with("map", HARBOUR);
    sandbox.refuses("solve map --start -30,47.003", &["look swapped: try 47.003,-30"]);
    sandbox.refuses(
        "solve map --start 47.2,-30",
        &["km from the nearest street", "choose a place between"],
    );
    sandbox.refuses("solve map --end Depot", &["no node", "LAT,LON"]);
}

#[test]
fn an_area_without_streets_is_refused() {
    let sandbox = Sandbox::with("map", HARBOUR);
    sandbox.refuses("solve map --area 0,0,1,1", &["holds no street", "the map covers -30."]);
    sandbox.refuses("solve map --area 46,-31,48,-29", &["holds no street", "swapped"]);
    sandbox.refuses("solve map --area 1,1,0,0", &["WEST,SOUTH,EAST,NORTH"]);
    sandbox.refuses("solve map --require highway=residental", &["--require", "spelling"]);
}

#[test]
fn a_layer_that_holds_no_streets_is_refused() {
    let point = json!({"type": "Feature", "geometry": {"type": "Point", "coordinates": [8, 50]}});
    Sandbox::with("map", point.to_string()).refuses("solve map", &["only points", "LineStrings"]);
    Sandbox::with("map.osm", "").refuses("solve map.osm", &["the file is empty"]);
    Sandbox::with("map.geojson", "{\"type\": nope}")
        .refuses("solve map.geojson", &["not valid JSON"]);
    let swapped = layer(&[(json!([[37.8, -122.3], [37.9, -122.3]]), json!({}))]);
    Sandbox::with("map", swapped.to_string())
        .refuses("solve map", &["swapped", "[longitude, latitude]"]);
    let negative = layer(&[(json!([[0, 0], [1, 0]]), json!({"cost": -1}))]);
    Sandbox::with("map", format!("\n{negative}"))
        .refuses("solve map", &["line 2", "`-1` in property `cost` is negative"]);
}
