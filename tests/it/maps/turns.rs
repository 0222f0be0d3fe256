//! Turn restrictions, U-turns and outings.

use serde_json::json;

use super::{metres, osm, solve};
use crate::routes::{table, walk};

/// A stem from 10 to 20, and a block that starts east or north.
const LOLLIPOP: [&str; 3] = ["10 20", "20 30 31", "20 21 31"];

fn route(rules: &[&str], flags: &str) -> String {
    let answer = solve(osm(&[&LOLLIPOP, rules].concat()), &format!("--start 10 {flags}"));
    assert_eq!(answer["status"], "optimal");
    let ways = answer["tour"].as_array().unwrap().iter().map(|step| step["link"].to_string());
    ways.collect()
}

#[test]
fn restrictions_through_a_node_are_obeyed() {
    assert_eq!(route(&["rule 1 n20 2 restriction=no_straight_on"], ""), "0210");
    assert_eq!(route(&["rule 1 n20 3 restriction=no_left_turn"], ""), "0120");
    assert_eq!(route(&["rule 1 n20 3 restriction=only_left_turn"], ""), "0210");
    assert_eq!(route(&["rule 1 n20 2 restriction=only_straight_on"], ""), "0120");
}

#[test]
fn restrictions_through_a_way_are_obeyed() {
    assert_eq!(route(&["rule 1 2 3 restriction=no_u_turn"], ""), "0210");
    assert_eq!(route(&["rule 1 3 2 restriction=no_u_turn"], ""), "0120");
}

#[test]
fn with_both_turns_banned_the_block_is_named_unless_one_is_excepted() {
    let bans = [
        "rule 1 n20 2 restriction=no_straight_on",
        "rule 1 n20 3 restriction=no_left_turn except=psv;bicycle",
    ];
    let map = osm(&[&LOLLIPOP[..], &bans].concat());
    let refusal = solve(&map, "--start 10 --complete");
    assert!(refusal["reason"].as_str().unwrap().contains("under the turn rules"), "{refusal}");
    let partial = solve(&map, "--start 10");
    assert_eq!((metres(&partial, "cost"), &partial["left_out"]), (200, &json!([1, 2])));
    assert_eq!(route(&bans, "--profile bike"), "0210");
    assert_eq!(metres(&solve(&map, "--start 10 --profile foot"), "cost"), 600);
}

#[test]
fn a_penalty_is_weighed_against_the_way_round_and_shown_apart() {
    let map = osm(&["10 20", "20 30 highway=service", "20 21 highway=service"]);
    let outcome = |rule| {
        let answer = solve(&map, &format!("--start 10 {rule}"));
        assert_eq!(answer["status"], "optimal");
        ["cost", "distance", "penalty"].map(|field| metres(&answer, field))
    };
    assert_eq!(outcome("--u-turns allow"), [200, 200, 0]);
    assert_eq!(outcome(""), [250, 200, 50]);
    assert_eq!(outcome("--u-turns 500"), [400, 400, 0]);
    assert_eq!(outcome("--u-turns dead-ends"), [400, 400, 0]);
    assert_eq!(outcome("--profile foot"), [200, 200, 0]);
}

#[test]
fn a_ban_elsewhere_does_not_bring_needless_u_turns() {
    let items = [
        "11 21 22",
        "22 12 11",
        "11 22",
        "22 33",
        "33 34",
        "33 43",
        "rule 4 n33 5 restriction=no_left_turn",
    ];
    let answer = solve(osm(&items), "--profile bike --start 11");
    assert_eq!(answer["u_turns"], 2, "{}", walk(&answer));
}

#[test]
fn outings_share_the_work_and_name_what_is_too_far() {
    let star = table("H-A 3, H-B 4, H-C 5");
    let answer = solve(&star, "--start H --max-length 14");
    let lengths = answer["outings"].as_array().unwrap().iter().map(|o| metres(o, "distance"));
    assert!(matches!(Vec::from_iter(lengths)[..], [14, 10] | [10, 14]), "{}", walk(&answer));
    let refusal = solve(&star, "--start H --max-length 9");
    assert!(refusal["reason"].as_str().unwrap().contains("(H - C) cannot be served within"));
    let answer = solve(&star, "--start H --max-length 9 --partial");
    assert_eq!((&answer["cost"], &answer["left_out"]), (&json!(14), &json!([2])));
}
