//! Small plans whose costs can be worked out by hand, and what their answers say.

use serde_json::{Value, json};

use super::{of_outings, unit_demands};
use crate::sandbox::Sandbox;

/// Three dead ends round a hub, at the end of a long road.
const STAR: &str = "H-A 3, H-B 4, H-C 5, X-H 10?";

/// Solves a table, and has `check` accept the saved answer.
#[track_caller]
fn solve(table: &str, flags: &str) -> (Value, String) {
    let sandbox = Sandbox::with("links.csv", table);
    let answer = sandbox.answer(&format!("solve links.csv {flags} -o answer.json -o summary.txt"));
    assert_eq!(answer["status"], "optimal");
    assert_eq!(sandbox.answer("check links.csv answer.json")["faults"], json!([]));
    (answer, sandbox.read("summary.txt"))
}

#[test]
fn a_full_vehicle_goes_home() {
    let (answer, _) = solve(&unit_demands(STAR), "--start X --capacity 2");
    assert_eq!((&answer["cost"], of_outings(&answer, "base")), (&json!(64), json!(["X", "X"])));
    let loads = of_outings(&answer, "load");
    assert!(loads == json!([2, 1]) || loads == json!([1, 2]), "{loads}");
}

#[test]
fn a_refill_spares_the_way_home() {
    let (answer, _) = solve(&unit_demands(STAR), "--start X --capacity 2 --refill H");
    assert_eq!((&answer["cost"], of_outings(&answer, "load")), (&json!(44), json!([3])));
}

#[test]
fn a_free_refill_is_made_only_when_the_load_runs_out() {
    for (capacity, refills) in [(1, 2), (2, 1), (3, 0)] {
        let flags = format!("--start X --capacity {capacity} --refill H");
        let (answer, _) = solve(&unit_demands(STAR), &flags);
        assert_eq!(of_outings(&answer, "refills"), json!([refills]), "{flags}");
    }
}

#[test]
fn the_cost_has_the_charges_and_the_distance_has_not() {
    let flags = "--start X --capacity 2 --refill H --refill-cost 1.5 --outing-cost 100";
    let (answer, _) = solve(&unit_demands(STAR), flags);
    let totals = ["cost", "distance", "required_cost", "extra_cost"].map(|field| &answer[field]);
    assert_eq!(json!(totals), json!([145.5, 44, 12, 32]));
    let outing = json!({
        "first_step": 0, "steps": 8, "base": "X", "distance": 44, "cost": 45.5, "load": 3, "refills": 1,
    });
    assert_eq!(answer["outings"], json!([outing]));
    let refills = answer["tour"].as_array().unwrap().iter().filter(|step| step["refill"] == true);
    assert_eq!(refills.map(|step| &step["to"]).collect::<Vec<_>>(), ["H"]);
}

#[test]
fn a_balance_is_judged_by_its_dearest_outing() {
    let (answer, summary) = solve(&unit_demands(STAR), "--start H --vehicles 2 --balance");
    let totals = ["cost", "lower_bound", "total_cost"].map(|field| &answer[field]);
    assert_eq!(json!(totals), json!([14, 14, 24]));
    assert!(summary.contains("24 in all"), "{summary}");
}

#[test]
fn each_base_serves_what_is_near_it() {
    let (answer, summary) = solve(&unit_demands("X-A 3, A-B 20?, B-Y 4"), "--start X --start Y");
    assert_eq!(json!([answer["cost"], answer["closed"]]), json!([14, true]));
    assert!(summary.contains(" 6 from X, load 1\n") && summary.contains(" 8 from Y, load 1\n"));
}

#[test]
fn the_pass_that_serves_has_the_cost_of_service() {
    let (answer, _) = solve("from,to,cost,reverse_cost,service_cost\nA,B,2,9,5\n", "--start A");
    let served = [0, 1].map(|step| &answer["tour"][step]["service"]);
    assert_eq!(
        json!([answer["cost"], answer["required_cost"], served]),
        json!([7, 5, [false, true]])
    );
}
