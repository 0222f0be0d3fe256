//! What the program chose, and the cost depends on, is in the answer with its flag.

use serde_json::{Value, json};

use crate::routes::table;
use crate::sandbox::Sandbox;

const HARBOUR: &str = include_str!("../../../examples/harbour.osm");

/// The answer's choices, once it is clear that each is told in every way, and that giving them as
/// flags changes no cost and leaves nothing to choose.
#[track_caller]
fn assumed(input: &str, flags: &str) -> Value {
    let sandbox = Sandbox::with("input", input);
    let command = format!("solve input --threads 1 {flags}");
    let (answer, outcome) = (sandbox.answer(&command), sandbox.run(&command));
    let mut spelled = String::new();
    for (flag, value) in answer["assumed"].as_object().unwrap() {
        let given = format!("{flag} {}", value.as_str().unwrap());
        assert!(outcome.stdout.contains(given.trim()), "{outcome:?}");
        let remedy = if flag == "--partial" { "--complete" } else { flag };
        assert!(outcome.stderr.contains(remedy) && answer["notices"].to_string().contains(remedy));
        spelled += &format!(" {given}");
    }
    let again = sandbox.answer(&(command + &spelled));
    assert_eq!(again["cost"], answer["cost"]);
    assert!(again["assumed"].as_object().is_none_or(|left| left.keys().eq(["--start"])));
    answer["assumed"].clone()
}

#[test]
fn the_base_of_outings() {
    let links = table("A-B 1, B-C 1, C-D 1, D-E 1, E-E 0");
    assert_eq!(assumed(&links, "--max-length 4"), json!({"--start": "C"}));
    let answer = Sandbox::with("input", links).answer("solve input --max-length 4");
    assert_eq!(answer["request"]["start"], "C");
}

#[test]
fn the_part_that_a_partial_route_serves() {
    assert_eq!(assumed(&table("A>A 1, B>B 5"), "--partial"), json!({"--start": "B"}));
}

#[test]
fn the_defaults_of_a_map() {
    let choices = json!({"--profile": "car", "--u-turns": "50", "--partial": ""});
    assert_eq!(assumed(HARBOUR, ""), choices);
}

#[test]
fn the_defaults_of_a_plan_by_time() {
    let choices = assumed(HARBOUR, "--start 47.003,-30 --service-speed 10 --cross-turn-cost 9s");
    assert_eq!(choices["--driving-side"], "right");
    assert_eq!(choices["--u-turns"], "30");
}

#[test]
fn the_initial_state_and_free_resets() {
    let choices = json!({"--start": "S", "--reset-cost": "0"});
    assert_eq!(assumed("digraph { S -> A; S -> B }", ""), choices);
}

#[test]
fn an_answer_without_choices_names_none() {
    let answer =
        Sandbox::with("input", table("A-B 1")).answer("solve input --start A --max-length 4");
    assert_eq!((answer.get("assumed"), answer.get("notices")), (None, None));
}
