//! `eulerize match` and `eulerize cover`, as a user runs them.

use serde_json::json;

use crate::sandbox::Sandbox;

const CREW: &str = r#"{
  "left": {"ann": "welder", "bo": "painter"},
  "right": {"p1": "dock", "p2": "yard"},
  "edges": [["ann", "p1", 0.2], ["ann", "p2", 0.05],
            ["bo", "p1", 0.05], ["bo", "p2", 0.1]],
  "joins": [["dock", "welder"]]
}"#;

const LIGHTS: &str = r#"{
  "colours": ["a", "b"],
  "switches": [[["a"], ["a", "b"]],
               [[], ["b"]]]
}"#;

#[test]
fn match_names_the_pairs_and_adds_decimals_exactly() {
    let sandbox = Sandbox::with("crew.json", CREW);
    for method in ["auto", "degree-two", "guess", "branch-and-bound"] {
        let answer = sandbox.answer(&format!("match crew.json --method {method}"));
        assert_eq!([&answer["cost"], &answer["lower_bound"]], [&json!(0.3); 2]);
        assert_eq!(answer["pairs"], json!([["ann", "p1"], ["bo", "p2"]]));
    }
    assert!(sandbox.run("match crew.json -o out.json").stdout.contains("ann – p1"));
    assert!(sandbox.read("out.json").contains(r#""status":"optimal""#));
    assert_eq!(sandbox.answer("match crew.json --budget 0.29")["status"], "infeasible");
    sandbox.refuses("match crew.json --method forest", &["not a forest"]);
}

#[test]
fn match_names_the_join_that_cannot_be_satisfied() {
    let sandbox =
        Sandbox::with("crew.json", CREW.replace(r#""dock", "welder""#, r#""dock", "yard""#));
    let answer = sandbox.answer("match crew.json");
    assert_eq!(answer["status"], "infeasible");
    assert!(answer["reason"].as_str().unwrap().contains("`dock` and `yard`"), "{answer}");
}

#[test]
fn names_may_be_numbers_and_weights_may_be_left_out() {
    let text = r#"{"left": {"1": 7}, "right": {"1": 8}, "edges": [[1, "1"]], "joins": [["7", 8]]}"#;
    let answer = Sandbox::with("m.json", text).answer("match m.json");
    assert_eq!([&answer["cost"], &answer["pairs"]], [&json!(0), &json!([["1", "1"]])]);
}

#[test]
fn faults_of_a_matching_name_their_line() {
    for (old, new, line, cause) in [
        (r#"["dock", "welder"]"#, r#"["dock", "smith"]"#, 6, "no cell `smith`"),
        (r#"["dock", "welder"]"#, r#"["dock", "dock"]"#, 6, "two different cells"),
        (r#"["dock", "welder"]"#, r#"["dock"]"#, 6, "expected a join"),
        (r#"["bo", "p1""#, r#"["p1", "bo""#, 5, "no left vertex `p1`"),
        ("0.1]", "-1]", 5, "negative"),
        ("0.1]", "null]", 5, "expected a number"),
        ("0.1]", "1e30]", 5, "too large"),
        (", 0.1]", "]", 5, "others have none"),
        (r#""bo": "#, r#""ann": "#, 2, "`ann` is there twice"),
        ("joins", "join", 6, "meant to be `joins`"),
        ("edges", "arcs", 1, "`edges` is missing"),
        ("]]\n}", "]", 6, "cut off"),
    ] {
        let sandbox = Sandbox::with("crew.json", CREW.replace(old, new));
        sandbox.refuses("match crew.json", &["crew.json", &format!("line {line}"), cause]);
    }
}

#[test]
fn cover_gives_positions_or_names_the_dark_colour() {
    let sandbox =
        Sandbox::with("c.json", r#"{"colours": ["a", "b"], "switches": [[["a"], ["a", "b"]]]}"#);
    let answer = sandbox.answer("cover c.json");
    assert_eq!([&answer["status"], &answer["positions"]], [&json!("feasible"), &json!([1])]);
    assert!(answer.get("cost").is_none());

    sandbox.write("c.json", LIGHTS.replacen(r#""b""#, r#""b", "c""#, 1));
    assert_eq!(sandbox.answer("cover c.json")["reason"], "no position has the colour `c`");
}

#[test]
fn cover_with_costs_finds_the_cheapest() {
    let sandbox =
        Sandbox::with("c.json", LIGHTS.replace("\n}", r#", "costs": [[1, 5], [0, 2.5]]}"#));
    let answer = sandbox.answer("cover c.json");
    assert_eq!([&answer["cost"], &answer["positions"]], [&json!(3.5), &json!([0, 1])]);
    assert_eq!(answer["status"], "optimal");
}

#[test]
fn faults_of_switches_name_their_line() {
    for (old, new, line, cause) in [
        (r#"[[], ["b"]]"#, r#"[[], ["z"]]"#, 4, "no colour `z`"),
        (r#"[[], ["b"]]"#, r#"["b"]"#, 4, "expected a position"),
        (r#"["a", "b"],"#, r#"["a", "a"],"#, 2, "`a` is there twice"),
        ("\n}", ",\n\"costs\": [[1, 2], [3]]}", 5, "1 costs for 2 positions"),
    ] {
        let sandbox = Sandbox::with("c.json", LIGHTS.replace(old, new));
        sandbox.refuses("cover c.json", &["c.json", &format!("line {line}"), cause]);
    }
}
