//! Demands, service costs, bases and refills on maps.

use serde_json::{Value, json};

use super::{BLOCK, layer, metres, osm, solve};
use crate::sandbox::Sandbox;

/// A street of 300 m with these properties, and a bare one of 100 m that meets it after 100 m.
fn tee(properties: Value) -> String {
    let points =
        |blocks: &[[f64; 2]]| json!(Vec::from_iter(blocks.iter().map(|p| p.map(|x| x * BLOCK))));
    let street = points(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0]]);
    layer(&[(street, properties), (points(&[[1.0, 0.0], [1.0, 1.0]]), json!({}))]).to_string()
}

/// The demand and the service cost of each link.
fn amounts(map: &str, flags: &str) -> Vec<String> {
    let table = Sandbox::with("map", map).run(&format!("convert map {flags}")).stdout;
    table.lines().skip(1).map(|row| Vec::from_iter(row.split(','))[5..7].join(" ")).collect()
}

fn each_outing(answer: &Value, field: &str) -> Vec<Value> {
    answer["outings"].as_array().unwrap().iter().map(|outing| outing[field].clone()).collect()
}

#[test]
fn the_links_of_a_feature_share_its_amounts_by_length() {
    let map = tee(json!({"demand": 1, "service_cost": 900}));
    assert_eq!(amounts(&map, ""), ["0.333 300", "0.667 600", "0 "]);
    let west = format!("--area=-1,-1,{},1", 2.0 * BLOCK);
    assert_eq!(amounts(&map, &west), ["0.333 300", "0.334 300", "0 ", "0 "]);
    let answer = solve(&map, &format!("--start 0,{} --capacity 1", 2.0 * BLOCK));
    assert_eq!((metres(&answer, "cost"), each_outing(&answer, "load")), (1400, vec![json!(1)]));
}

#[test]
fn without_demands_a_load_is_the_kilometres_served() {
    let map = osm(&["10 20", "20 30", "20 21 highway=service"]);
    let answer = solve(&map, "--start 21 --capacity 0.15");
    assert_eq!(
        (metres(&answer, "distance"), each_outing(&answer, "load")),
        (800, vec![json!(0.1); 2])
    );
    assert!(!Sandbox::with("map", map).run("convert map").stdout.contains("demand"));
}

#[test]
fn an_odd_demand_is_refused_only_where_it_is_needed() {
    let map = tee(json!({"demand": -2}));
    assert_eq!(metres(&solve(&map, ""), "cost"), 800);
    let sandbox = Sandbox::with("map", map);
    sandbox.refuses("solve map --capacity 1", &["map, line 1", "`-2` in property `demand`"]);
}

#[test]
fn bases_and_refills_are_places_that_cut_their_streets() {
    let map = osm(&["10 20 30", "50 60 70"]);
    let [west, east] = [2.0, 6.0].map(|blocks| format!("0.00001,{}", blocks * BLOCK));
    let answer = solve(&map, &format!("--start {west} --start {east}"));
    let mut bases = each_outing(&answer, "base");
    bases.sort_by_key(Value::to_string);
    assert_eq!((metres(&answer, "cost"), json!(bases)), (800, json!(["20", "60"])));

    let answer = solve(&map, &format!("--start 10 --capacity 0.1 --refill {west} --refill-cost 7"));
    assert_eq!((metres(&answer, "cost"), &answer["request"]["refills"]), (407, &json!(["20"])));

    let sandbox = Sandbox::with("map", map);
    sandbox.refuses("solve map --start 10 --start 99", &["the base `99` is no node"]);
    sandbox.refuses("solve map --capacity 1 --refill 1,1", &["the place to refill 1,1 is"]);
}
