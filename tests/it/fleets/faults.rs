//! Each rule of a fleet has a fault, which is named with its place when a valid plan breaks it.

use serde_json::{Value, json};

use super::unit_demands;
use crate::sandbox::Sandbox;

/// From `X`, round the hub with a refill between `B` and `C`. Then from `Y` to `D` and back.
/// `E` is too far from both.
const LINKS: &str = "H-A 3, H-B 4, H-C 5, X-H 10?, Y-D 2, Y-E 30";

fn plan() -> Value {
    let walks = ["X H A H B H C H X", "Y D Y"].map(|walk| Vec::from_iter(walk.split(' ')));
    let steps = walks.iter().flat_map(|walk| walk.windows(2)).zip([3, 0, 0, 1, 1, 2, 2, 3, 4, 4]);
    let tour = steps.enumerate().map(|(step, (ends, link))| {
        let (service, refill) = ([1, 3, 5, 8].contains(&step), step == 4);
        json!({"from": ends[0], "to": ends[1], "link": link, "service": service, "refill": refill})
    });
    json!({
        "status": "feasible", "cost": 63, "lower_bound": 0, "total_cost": 63,
        "request": {
            "bases": ["X", "Y"], "partial": true, "max_length": 45, "capacity": 2, "vehicles": 2,
            "outing_cost": 7, "refills": ["H"], "refill_cost": 1,
            "balance": false, "any_base": false, "final_refill": false, "u_turns": "allow",
        },
        "outings": [
            {"first_step": 0, "steps": 8, "base": "X", "distance": 44, "cost": 45, "load": 3, "refills": 1},
            {"first_step": 8},
        ],
        "left_out": [5],
        "tour": tour.collect::<Value>(),
    })
}

/// The faults of the plan with some values replaced, each as its kind, step, link and outing.
fn faults_on(table: &str, changes: Value) -> Vec<Value> {
    let (sandbox, mut plan) = (Sandbox::with("links.csv", table), plan());
    for (place, value) in changes.as_object().unwrap() {
        *plan.pointer_mut(place).unwrap() = value.clone();
    }
    sandbox.write("plan.json", plan.to_string());
    let finding = sandbox.run("check links.csv plan.json --format json").json();
    let faults = finding["named_faults"].as_array().unwrap().iter();
    faults.map(|fault| json!(["kind", "step", "link", "outing"].map(|key| &fault[key]))).collect()
}

fn faults(changes: Value) -> Value {
    faults_on(&unit_demands(LINKS), changes).into()
}

#[track_caller]
fn assert_among(fault: Value, changes: Value) {
    let found = faults(changes);
    assert!(found.as_array().unwrap().contains(&fault), "{found}");
}

#[test]
fn a_valid_plan_of_another_solver_passes() {
    assert_eq!(faults(json!({})), json!([]));
    assert_eq!(faults(json!({"/request/balance": true, "/cost": 52})), json!([]));
    assert_eq!(faults(json!({"/request/any_base": true})), json!([]));
}

#[test]
fn faults_of_loads_and_refills() {
    assert_eq!(faults(json!({"/request/capacity": 1})), json!([["overloaded", 3, null, 0]]));
    // A base is no place to refill, and a place to refill does nothing for one who passes it.
    assert_among(json!(["overloaded", 5, null, 0]), json!({"/tour/4/refill": false}));
    assert_among(json!(["misplaced-refill", 7, 3, null]), json!({"/tour/7/refill": true}));
    assert_eq!(
        faults(json!({"/request/final_refill": true})),
        json!([["no-final-refill", 5, null, 0], ["no-final-refill", 8, null, 1]])
    );
}

#[test]
fn a_final_refill_may_be_where_the_last_service_ends() {
    let changes = json!({
        "/request/final_refill": true, "/request/refills": ["H", "C", "D"], "/request/max_length": 46,
        "/tour/5/refill": true, "/tour/8/refill": true,
        "/outings/0": {"first_step": 0}, "/cost": 65, "/total_cost": 65,
    });
    assert_eq!(faults(changes), json!([]));
}

#[test]
fn faults_of_vehicles_and_bases() {
    let only = |place: &str, value| faults(json!({place: value}));
    assert_eq!(
        only("/request/vehicles", json!(1)),
        json!([["too-many-outings", null, null, null]])
    );
    assert_eq!(only("/request/bases", json!(["X", "D"])), json!([["away-from-base", 8, null, 1]]));
    assert_eq!(only("/request/max_length", json!(44)), json!([["too-long", 0, null, 0]]));
    // The first outing stops at the hub, which is a base, but not its own.
    let elsewhere = json!({"/request/bases": ["X", "H"], "/outings/1/first_step": 7});
    assert_among(json!(["away-from-base", 6, null, 0]), elsewhere);
    assert_eq!(
        only("/outings/1/first_step", json!(0)),
        json!([["wrong-outings", null, null, null]])
    );
}

#[test]
fn faults_of_service() {
    assert_among(json!(["not-served", null, 4, null]), json!({"/tour/8/service": false}));
    assert_among(json!(["overserved", null, 4, null]), json!({"/tour/9/service": true}));
    assert_eq!(faults(json!({"/tour/8/service": false, "/tour/9/service": true})), json!([]));
}

#[test]
fn each_misstated_figure_is_a_fault() {
    for (place, value, fault) in [
        ("/cost", json!(49), json!(["wrong-cost", null, null, null])),
        ("/total_cost", json!(62), json!(["wrong-cost", null, null, null])),
        ("/request/balance", json!(true), json!(["wrong-cost", null, null, null])),
        ("/outings/0/cost", json!(44), json!(["wrong-cost", 0, null, 0])),
        ("/outings/0/load", json!(2), json!(["wrong-load", null, null, 0])),
        ("/outings/0/distance", json!(45), json!(["wrong-distance", null, null, 0])),
        ("/outings/0/first_step", json!(1), json!(["wrong-outings", null, null, 0])),
        ("/outings/0/steps", json!(9), json!(["wrong-outings", null, null, 0])),
        ("/outings/0/base", json!("Y"), json!(["wrong-outings", null, null, 0])),
        ("/outings/0/refills", json!(0), json!(["wrong-outings", null, null, 0])),
    ] {
        assert_eq!(faults(json!({place: value})), json!([fault]), "{place}");
    }
}

#[test]
fn turn_rules_hold_across_a_refill_and_round_a_loop_but_not_across_a_base() {
    // `Y` is no dead end, and the second outing turns there only if it is a loop.
    let at_dead_ends = json!({"/request/u_turns": "dead-ends"});
    assert_eq!(faults(at_dead_ends), json!([]));
    let as_loops = json!({"/request/u_turns": "dead-ends", "/request/any_base": true});
    assert_eq!(faults(as_loops), json!([["banned-u-turn", 8, 4, null]]));
    let banned = json!({"/request": {"bases": ["X", "Y"], "capacity": 2, "refills": ["H"], "bans": [["B", "H", "C"]]}});
    assert_among(json!(["banned-turn", 5, 2, null]), banned);
}

#[test]
fn a_link_may_be_left_out_only_if_no_outing_could_serve_it() {
    let is_needless = |table: &str, changes| {
        faults_on(table, changes).contains(&json!(["needless-omission", null, 5, null]))
    };
    let table = unit_demands(LINKS);
    let heavy = table.replace("Y,E,30,30,1,1", "Y,E,30,30,1,3");
    for any_base in [false, true] {
        let within = |limit, stop: Option<&str>| {
            json!({
                "/request/any_base": any_base, "/request/max_length": limit,
                "/request/final_refill": stop.is_some(), "/request/refills": [stop.unwrap_or("H")],
            })
        };
        assert!(is_needless(&table, within(60, None)) && !is_needless(&table, within(59, None)));
        assert!(!is_needless(&heavy, within(60, None)));
        // The way to `D` and the refill there cost 5 more, and no way leads to the hub.
        assert!(is_needless(&table, within(65, Some("D"))));
        assert!(!is_needless(&table, within(64, Some("D"))));
        assert!(!is_needless(&table, within(1000, Some("H"))));
    }
}
