//! OpenStreetMap files in their several forms.

use std::io::Write;

use super::{HARBOUR, metres, osm, solve};
use crate::routes::walk;
use crate::sandbox::Sandbox;

const CORNER: &str = include_str!("../../samples/map/corner.osm");
/// The same, as libosmium writes it.
pub const CORNER_PBF: &[u8] = include_bytes!("../../samples/map/corner.osm.pbf");

#[test]
fn every_form_gives_the_same_route() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(CORNER.as_bytes()).and(bzip2.write_all(CORNER.as_bytes())).unwrap();
    let utf16 = format!("\u{feff}{CORNER}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let track = |content: Vec<u8>| {
        Sandbox::with("map", content).run("solve map --start 1 --format gpx").stdout
    };
    let plain = track(CORNER.into());
    assert!(plain.contains("Große Straße"), "{plain}");
    for form in [CORNER_PBF.into(), gzip.finish().unwrap(), bzip2.finish().unwrap(), utf16] {
        assert_eq!(track(form), plain);
    }
    assert_eq!(walk(&solve(CORNER_PBF, "--start 1")), "1 2 4 2 4 2 1");
}

#[test]
fn ways_join_at_a_shared_node_and_a_bridge_does_not() {
    let answer = solve(osm(&["11 21 41", "21 22", "30 32 name=Bridge"]), "");
    assert_eq!(metres(&answer, "cost"), 800);
    let omission = &answer["streets_left_out"][0];
    assert_eq!((&omission["street"], metres(omission, "length")), (&"Bridge".into(), 200));
}

#[test]
fn a_way_that_leaves_the_extract_is_not_drawn_across_the_gap() {
    let answer = solve(osm(&["1000 10 20 30 1001 40 50"]), "");
    assert_eq!(
        (metres(&answer, "cost"), metres(&answer["streets_left_out"][0], "length")),
        (400, 100)
    );
}

#[test]
fn a_place_becomes_the_nearest_point_of_a_street() {
    let answer =
        solve(osm(&["10 20 30 40"]), "--start 0.0001,0.0018 --end 0,0.0036 --profile foot");
    assert_eq!(walk(&answer), "20 10 20 40");
}

#[test]
fn the_example_is_proven_for_each_profile() {
    for profile in ["car", "bike", "foot"] {
        assert_eq!(solve(HARBOUR, &format!("--profile {profile}"))["status"], "optimal");
    }
}
