//! Asking for a fleet.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// Three streets from `H`, and a road to `X`.
const STAR: &str = "from,to,cost,reverse_cost,required,demand\n\
                    H,A,3,3,1,1\nH,B,4,4,1,1\nH,C,5,5,1,1\nX,H,10,10,0,\n";

#[track_caller]
fn solve(table: &str, flags: &str) -> Value {
    let sandbox = Sandbox::with("input", table);
    let answer = sandbox.answer(&format!("solve input {flags} -o answer.json"));
    for flags in ["", flags] {
        assert_eq!(sandbox.run(&format!("check input answer.json {flags}")).code, 0, "{flags}");
    }
    answer
}

#[test]
fn each_flag_reaches_the_solver_and_the_checker() {
    #[rustfmt::skip]
    let costs = [
        ("--start X --capacity 2", json!(64)),
        ("--start X --capacity 2 --outing-cost 0.25", json!(64.5)),
        ("--start X --capacity 2 --refill H", json!(44)),
        ("--start X --capacity 2 --refill H --refill-cost 1.5", json!(45.5)),
        ("--start X --capacity 2 --refill H --refill-cost 1 --final-refill", json!(46)),
        ("--start H --vehicles 2 --balance", json!(14)),
        ("--start X --start H --start X --capacity 1", json!(24)),
        ("--start any --capacity 1", json!(24)),
    ];
    for (flags, cost) in costs {
        assert_eq!(solve(STAR, flags)["cost"], cost, "{flags}");
    }
}

#[test]
fn a_vertex_called_any_is_a_start_like_another() {
    let answer = solve(&STAR.replace('X', "any"), "--start any");
    assert_eq!((&answer["cost"], &answer["outings"]), (&json!(44), &Value::Null));
}

#[test]
fn a_flag_without_what_it_needs_is_refused() {
    #[rustfmt::skip]
    let faults = [
        ("--capacity 0", "above zero"),
        ("--capacity -1", "above zero"),
        ("--capacity 1 --column demand=", "--capacity needs demands"),
        ("--vehicles 0", "at least 1"),
        ("--balance", "--balance needs --vehicles"),
        ("--refill H", "--refill needs --capacity"),
        ("--capacity 1 --refill-cost 0", "--refill-cost needs --refill"),
        ("--capacity 1 --final-refill", "--final-refill needs --refill"),
        ("--capacity 1 --refill Z", "the place to refill `Z` is not a vertex"),
        ("--start H --start Z", "the base `Z` is not a vertex"),
        ("--start H --start any", "--start any"),
        ("--outing-cost -1", "not negative"),
        ("--outing-cost 1e30", "too large"),
        ("--outing-cost 5min", "--outing-cost is a duration"),
        ("--u-turns 30s", "--u-turns is a duration"),
        ("--vehicles 2 --end A", "--vehicles takes no --end"),
        ("--start any --open", "--start any takes no --end or --open"),
        ("--max-time 1h", "--max-time is for map files"),
    ];
    let sandbox = Sandbox::with("input", STAR);
    for (flags, message) in faults {
        sandbox.refuses(&format!("solve input {flags}"), &[message]);
    }
}
