use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use eulerize::formats::Terms;
use eulerize::formats::machine::Testing;
use eulerize::{Options, Status};
use serde_json::json;

use super::read;
use crate::sandbox::Sandbox;

const PLAYER: &str = "digraph { __start -> Idle; Idle -> Run [label=go]; Run -> Idle [label=stop]
    Run -> Hold [label=pause]; Hold -> Run [label=resume]; Hold -> Idle [label=\"=quit\"] }";
const FORK: &str = "digraph { __start -> S; S -> A [label=a]; S -> B [label=b]; X -> S [label=x] }";

#[test]
fn one_test_goes_there_and_back() {
    let sandbox = Sandbox::with("m.dot", PLAYER);
    let answer = sandbox.answer("solve m.dot -o steps.csv -o answer.json");
    assert_eq!((&answer["status"], &answer["cost"]), (&json!("optimal"), &json!(7)));
    assert_eq!((&answer["tests"][0][0], &answer["tour"][6]["to"]), (&json!("go"), &json!("Idle")));
    assert!(sandbox.read("steps.csv").contains(",'=quit,Hold,Idle,4,1,1\n"));
    assert_eq!(sandbox.run("check m.dot answer.json").code, 0);
    assert_eq!(sandbox.answer("solve m.dot --start Hold --end any")["cost"], 5);
}

#[test]
fn dead_ends_take_several_tests_and_the_unreachable_is_named() {
    let sandbox = Sandbox::with("m.dot", FORK);
    let answer = sandbox.answer("solve m.dot");
    assert!([json!([["a"], ["b"]]), json!([["b"], ["a"]])].contains(&answer["tests"]), "{answer}");
    assert_eq!((&answer["cost"], &answer["unreachable"][0]["label"]), (&json!(2), &json!("x")));
    let summary = sandbox.run("solve m.dot --reset-cost 0.25 -o answer.json").stdout;
    for line in ["cost         2.25", "unreachable  x  (X > S)", "test 2"] {
        assert!(summary.contains(line), "{summary}");
    }
    assert_eq!(sandbox.run("check m.dot answer.json").code, 0);
    sandbox.write("answer.json", sandbox.read("answer.json").replace(":0.25", ":0.5"));
    assert_eq!(sandbox.run("check m.dot answer.json").code, 1);
}

#[test]
fn flags_that_do_not_apply_are_refused() {
    Sandbox::with("m.dot", FORK).refuses("solve m.dot --undirected", &["undirected"]);
    Sandbox::with("l.csv", "from,to,cost\nA,A,1\n")
        .refuses("solve l.csv --reset-cost 1", &["only a state machine"]);
}

/// Dijkstra over pairs of a state and the transitions fired. Returns the most transitions that
/// can be fired from state 0, and the least that this costs.
fn exhaustive(transitions: &[(u8, u8, i64)], reset: i64) -> (usize, i64) {
    let (mut seen, mut best) = (HashSet::new(), (0, 0));
    let mut pending = BinaryHeap::from([(Reverse(0), 0, 0_u32)]);
    while let Some((Reverse(cost), state, fired)) = pending.pop() {
        if !seen.insert((state, fired)) {
            continue;
        }
        if fired.count_ones() as usize > best.0 {
            best = (fired.count_ones() as usize, cost);
        }
        pending.push((Reverse(cost + reset), 0, fired));
        for (bit, &(from, to, step)) in transitions.iter().enumerate() {
            pending.extend((from == state).then_some((Reverse(cost + step), to, fired | 1 << bit)));
        }
    }
    best
}

#[test]
fn sets_of_tests_are_as_cheap_as_exhaustive_search_finds() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (count, reset) = (random.usize(1..9), random.i64(0..6));
        let transitions: Vec<_> =
            (0..count).map(|_| (random.u8(0..4), random.u8(0..5), random.i64(0..4))).collect();
        let edges = transitions.iter().map(|(a, b, cost)| format!("{a} -> {b} [cost={cost}];"));
        let file =
            read(&format!("digraph {{ __start -> 0; {} }}", String::from_iter(edges))).unwrap();
        let testing = Testing::new(&file, &Terms::default(), Some(reset.into())).unwrap();
        let suite = testing.plan(&Options::default()).unwrap();

        let fired: HashSet<_> = suite.tests().flatten().map(|pass| pass.link).collect();
        let mut cost = reset * suite.tests().count().saturating_sub(1) as i64;
        for test in suite.tests() {
            let mut state = 0;
            for (from, to, step) in test.iter().map(|pass| transitions[pass.link.index()]) {
                assert_eq!(from, state, "seed {seed}");
                (state, cost) = (to, cost + step);
            }
        }
        assert_eq!((fired.len(), cost), exhaustive(&transitions, reset), "seed {seed}");
        assert_eq!(fired.len() + suite.route.left_out.len(), count, "seed {seed}");
        assert_eq!(suite.route.cost.map(|cost| cost.units()), Some(cost), "seed {seed}");
        assert_eq!(suite.route.status, Status::Optimal, "seed {seed}");
    }
}
