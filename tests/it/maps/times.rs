//! Planning by time, and the costs of turns.

use eulerize::maps::{Map, MapOptions, Profile, Side, Source};
use eulerize::{Heading, LinkId};
use serde_json::json;

use super::{BLOCK, layer, metres, osm, solve};
use crate::sandbox::Sandbox;

fn read(items: &[&str], set: impl FnOnce(&mut MapOptions)) -> Map {
    let mut options = MapOptions::default();
    set(&mut options);
    Map::read(&Source::from_bytes("map", osm(items)).unwrap(), &options).unwrap()
}

/// The km/h on a way of 100 m with these tags: along its link, back, and in service.
fn speeds(tags: &str, set: impl FnOnce(&mut MapOptions)) -> [Option<f64>; 3] {
    let map = read(&[format!("10 20 {tags}").trim()], |options| {
        (options.by_time, options.require) = (true, vec!["highway".into()]);
        set(options);
    });
    assert!(map.is_in_seconds() && !map.is_in_metres());
    let (network, link) = (map.network(), map.network().links()[0]);
    [Some(link.cost), link.reverse_cost, network.service_cost(LinkId::new(0))]
        .map(|cost| cost.map(|cost| (360.0 / network.scale().decimal(cost).to_f64()).round()))
}

#[test]
fn speeds_follow_the_profile_the_limit_and_the_kind_of_street() {
    use Profile::{Bike, Car, Foot};
    #[rustfmt::skip]
    let cases = [
        (Car, "", [Some(25.0), Some(25.0), Some(20.0)]),
        (Car, "highway=primary", [Some(50.0), Some(50.0), Some(20.0)]),
        (Car, "highway=living_street", [Some(10.0), Some(10.0), None]),
        (Car, "maxspeed=30mph", [Some(39.0), Some(39.0), Some(20.0)]),
        (Car, "maxspeed=50 maxspeed:backward=10", [Some(40.0), Some(8.0), Some(8.0)]),
        (Car, "maxspeed=50 maxspeed:backward=10 oneway=-1", [Some(8.0), None, None]),
        (Car, "highway=motorway maxspeed=none", [Some(90.0), None, Some(20.0)]),
        (Bike, "maxspeed=50", [Some(15.0), Some(15.0), None]),
        (Bike, "maxspeed=walk", [Some(7.0), Some(7.0), None]),
        (Foot, "maxspeed=3", [Some(5.0), Some(5.0), None]),
    ];
    for (profile, tags, expected) in cases {
        assert_eq!(speeds(tags, |o| o.profile = Some(profile)), expected, "{profile} {tags}");
    }
}

#[test]
fn a_given_speed_holds_up_to_the_limit() {
    let tags = "maxspeed:forward=30";
    assert_eq!(speeds(tags, |o| o.speed = Some(60.0)), [Some(30.0), Some(60.0), None]);
    let both = speeds(tags, |o| (o.speed, o.service_speed) = (Some(60.0), Some(6.0)));
    assert_eq!(both, [Some(30.0), Some(60.0), Some(6.0)]);
}

#[test]
fn a_speed_alone_gives_the_quickest_route() {
    let map = osm(&[
        "10 20 oneway=yes",
        "20 10 highway=service maxspeed=5",
        "20 21 11 10 highway=service",
    ]);
    let answer = solve(&map, "--start 10 --speed 36");
    assert_eq!((&answer["cost"], &answer["outings"]), (&json!(40), &json!(null)));
    assert_eq!(metres(&solve(&map, "--start 10"), "cost"), 200);
}

#[test]
fn a_shift_counts_travel_service_and_refills_in_seconds() {
    let map = osm(&["10 20", "20 30"]);
    let pace = "--start 20 --speed 36 --service-speed 3.6";
    let answer = solve(&map, &format!("{pace} --max-time 2min --outing-cost 1h"));
    assert_eq!(answer["cost"], 2 * (100 + 10 + 3600));
    assert_eq!(
        [&answer["request"]["max_length"], &answer["request"]["u_turns"]],
        [&json!(120), &json!("30")]
    );
    let refills = "--capacity 0.1 --refill 20 --refill-cost 1m30s --vehicles 1 --u-turns 1min";
    assert_eq!(solve(&map, &format!("{pace} {refills}"))["cost"], 2 * (100 + 10) + 90);
}

#[test]
fn the_assumed_speed_of_service_is_told_and_recorded() {
    let answer = solve(osm(&["10 20"]), "--start 10 --max-time 1h");
    assert_eq!(answer["cost"], 18.0 + 14.4);
    assert_eq!(answer["assumed"]["--service-speed"], "20");
    assert_eq!(answer["map"]["service_speed"], 20.0);
}

/// The turns that cost something, each as its three nodes and its cost.
fn turns(items: &[&str], side: Option<Side>) -> Vec<String> {
    let map = read(items, |options| {
        (options.turn_cost, options.cross_turn_cost) = (Some(1.into()), Some(2.into()));
        options.driving_side = side;
    });
    let network = map.network();
    let moves = || {
        network.links().iter().enumerate().flat_map(|(id, link)| {
            let heading = |reversed| Heading::new(LinkId::new(id), reversed);
            [(heading(false), [link.from, link.to]), (heading(true), [link.to, link.from])]
        })
    };
    let mut turns = Vec::new();
    for ((last, [from, via]), (next, [_, to])) in moves().flat_map(|a| moves().map(move |b| (a, b)))
    {
        let cost = network.scale().decimal(network.turn_cost([last, next]));
        let nodes = [from, via, to].map(|vertex| network.name(vertex)).join(" ");
        turns.extend((cost != 0.into()).then(|| format!("{nodes}: {cost}")));
    }
    turns.sort();
    turns
}

#[test]
fn a_turn_across_the_traffic_has_its_own_cost() {
    let tee = ["10 20 30", "20 21"];
    assert_eq!(turns(&tee, None), ["10 20 21: 2", "21 20 10: 1", "21 20 30: 2", "30 20 21: 1"]);
    let on_the_left = ["10 20 21: 1", "21 20 10: 2", "21 20 30: 1", "30 20 21: 2"];
    assert_eq!(turns(&tee, Some(Side::Left)), on_the_left);
    assert_eq!(
        turns(&["10 20 30 driving_side=left", "20 21 driving_side=left"], None),
        on_the_left
    );
}

#[test]
fn a_bend_and_a_roundabout_are_no_turns() {
    assert_eq!(turns(&["10 20", "20 21"], None), [""; 0]);
    assert_eq!(turns(&["10 20 21", "20 30"], None), ["21 20 30: 2", "30 20 21: 1"]);
    assert_eq!(turns(&["10 20", "20 30 31 21 20 junction=roundabout"], None), [""; 0]);
}

#[test]
fn turn_costs_choose_the_way_round_a_block() {
    let map = osm(&["10 20", "20 30 31", "20 21 31"]);
    let cost = |flags: &str| metres(&solve(&map, &format!("--start 10 {flags}")), "penalty");
    assert_eq!(cost("--turn-cost 3 --cross-turn-cost 8"), 3);
    assert_eq!(cost("--turn-cost 9 --cross-turn-cost 8 --driving-side left"), 8);
    assert_eq!(cost("--speed 30 --turn-cost 4s"), 4);
}

#[test]
fn a_link_table_with_shapes_is_timed_as_a_layer() {
    let table = format!("from,to,length,wkt\nA,B,7,\"LINESTRING(0 0,{BLOCK} 0)\"\n");
    Sandbox::with("map", &table).refuses("solve map --max-time 1h", &["--profile reads it"]);
    assert_eq!(solve(&table, "--max-time 1h --profile foot")["cost"], 2 * 72);
}

#[test]
fn what_cannot_be_timed_is_refused() {
    let sandbox = Sandbox::with("map", osm(&["10 20"]));
    let line = json!([[0, 0], [BLOCK, 0]]);
    sandbox.write("priced", layer(&[(line, json!({"cost": 4}))]).to_string());
    #[rustfmt::skip]
    let faults = [
        ("map --max-time 8", "7h30m"),
        ("map --max-time 0h", "above zero"),
        ("map --max-time 1h --open", "--max-time takes no --end or --open"),
        ("map --max-time 1h --max-length 5", "--max-length does not go with times"),
        ("map --speed 30 --max-length 5", "--max-length does not go with times"),
        ("map --speed 0", "km/h"),
        ("map --service-speed nan", "km/h"),
        ("map --speed 5 --service-speed 6", "must not be above --speed"),
        ("map --turn-cost 5s", "--turn-cost is a duration"),
        ("map --driving-side left", "needs --cross-turn-cost"),
        ("priced --speed 30", "--column cost="),
        ("priced --speed 30 --column cost= --crs none", "give --crs"),
    ];
    for (arguments, message) in faults {
        sandbox.refuses(&format!("solve {arguments}"), &[message]);
    }
}
