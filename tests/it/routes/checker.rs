//! `check` finds each way in which an answer can be wrong.

use serde_json::{Value, json};

use super::table;
use crate::sandbox::Sandbox;

const LINKS: &str = "A>B 2, B-C 3, C-A 6?, B-B 1?";

fn answer() -> Value {
    json!({"status": "optimal", "cost": 11, "lower_bound": 11, "left_out": [], "tour": [
        {"from": "A", "to": "B", "link": 0, "service": true},
        {"from": "B", "to": "C", "link": 1, "service": true},
        {"from": "C", "to": "A", "link": 2, "service": false},
    ]})
}

fn faults(answer: &Value, flags: &str) -> String {
    let sandbox = Sandbox::with("links.csv", table(LINKS));
    sandbox.write("answer.json", answer.to_string());
    let outcome = sandbox.run(&format!("check links.csv answer.json --format json {flags}"));
    assert_eq!(outcome.code, i32::from(outcome.json()["valid"] == false), "{outcome:?}");
    outcome.json()["faults"].to_string()
}

#[test]
fn a_valid_answer_of_another_solver_passes() {
    assert_eq!(faults(&answer(), ""), "[]");
}

#[test]
fn each_change_to_a_valid_answer_is_found() {
    let backwards = json!({"from": "B", "to": "A", "link": 0, "service": true});
    let elsewhere = json!({"from": "B", "to": "B", "link": 3, "service": false});
    let again = json!({"from": "C", "to": "B", "link": 1, "service": true});
    for (place, value, fault) in [
        ("/cost", json!(10), "costs 11, not 10"),
        ("/cost", json!(11.25), "no route over these links costs 11.25"),
        ("/cost", Value::Null, "no route to check"),
        ("/lower_bound", json!(12), "does not fit"),
        ("/lower_bound", json!(10), "optimal does not fit"),
        ("/status", json!("infeasible"), "no route to check"),
        ("/tour/0", backwards, "step 0 is not a legal traversal of link 0 (A > B)"),
        ("/tour/0/link", json!(9), "does not exist"),
        ("/tour/0/link", json!(-1), "does not exist"),
        ("/tour/1/to", json!("Z"), "unknown vertex `Z`"),
        ("/tour/2", elsewhere, "step 2 does not start where step 1 ends"),
        ("/tour/2", again.clone(), "link 1 (B - C) is served more than once"),
        ("/tour/2", again, "the route ends at B, not A"),
        ("/tour/1/service", json!(false), "link 1 (B - C) is required, but is not served"),
        ("/tour/2/service", json!(true), "link 2 (C - A) is served, but is not required"),
        ("/left_out", json!([0]), "served, and also listed as left out"),
        ("/left_out", json!([2]), "is no required link"),
    ] {
        let mut changed = answer();
        *changed.pointer_mut(place).unwrap() = value;
        let found = faults(&changed, "");
        assert!(found.contains(fault), "{place}: {found}");
    }
}

#[test]
fn a_route_is_held_to_the_flags() {
    assert!(faults(&answer(), "--start B").contains("starts at A, not B"));
    assert!(faults(&answer(), "--end C").contains("ends at A, not C"));
    assert!(faults(&answer(), "--both-sides").contains("once in each direction"));
}

#[test]
fn a_link_that_could_be_served_may_not_be_left_out() {
    let mut lazy = answer();
    (lazy["tour"][1]["service"], lazy["left_out"]) = (json!(false), json!([1]));
    assert!(faults(&lazy, "").contains("no partial route was asked for"));
    assert!(faults(&lazy, "--partial").contains("link 1 (B - C) is left out, but could be served"));
}

#[test]
fn an_answer_that_is_not_json_is_bad_input() {
    let sandbox = Sandbox::with("links.csv", table(LINKS));
    sandbox.write("answer.json", "{\"status\": \"optimal\",\n\"tour\": [");
    sandbox.refuses("check links.csv answer.json", &["answer.json, line 2", "cut off"]);
}

#[test]
fn a_saved_answer_tells_the_direction_of_a_loop() {
    let sandbox = Sandbox::with("links.csv", table("A-A 1/9, A-A 9/1, A-A 2/8"));
    for limit in 9..14 {
        sandbox
            .answer(&format!("solve links.csv --both-sides --max-length {limit} -o answer.json"));
        assert_eq!(sandbox.answer("check links.csv answer.json")["valid"], true, "{limit}");
    }
}
