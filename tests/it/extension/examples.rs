//! Small cases on which a literal reading of the thesis goes wrong, each with its right value.
//! Components are named A, B, C in the order of their lowest vertex.

use eulerize::theory::advice::{
    Advice, Hint, determine_cycle, min_path, remove_cycle_hints, solve_ee0ca, structure,
};
use eulerize::theory::extension::{Instance, shortest_path_closure};
use eulerize::theory::methods::{Island, extend, extend_with_advice, solve_on_island};
use eulerize::{Cost, Error, Method, Status, VertexId};

use super::samples::{EXACT, proven, using, written};

/// Hints such as `"ABA (BC)"`, where brackets make a cycle.
fn advice(text: &str) -> Advice {
    let hint = |word: &str| {
        let route =
            word.bytes().filter(u8::is_ascii_uppercase).map(|name| usize::from(name - b'A'));
        if word.starts_with('(') { Hint::cycle(route) } else { Hint::path(route) }.unwrap()
    };
    Advice::new(text.split_whitespace().map(hint).collect()).unwrap()
}

#[track_caller]
fn assert_optimum(instance: &Instance, hints: &str, expected: Option<i64>) {
    for method in EXACT {
        let answer = extend_with_advice(instance, &advice(hints), &using(method)).unwrap();
        assert_eq!(proven(instance, &answer), expected, "{method:?}");
    }
}

/// Checks the optimum, and that it heeds just this advice.
#[track_caller]
fn assert_needs(instance: &Instance, hints: &str, expected: i64) {
    assert_optimum(instance, "", Some(expected));
    assert_optimum(instance, hints, Some(expected));
    let added = extend(instance, &using(Method::Advice)).unwrap().added;
    let mut found = structure(instance, &added).unwrap().advice.hints().to_vec();
    found.sort();
    assert_eq!(found, advice(hints).hints());
}

#[test]
fn there_can_be_a_long_trail_for_all_components_but_one() {
    assert_needs(&written(2, "", "all"), "(AB)", 2);
    assert_needs(&written(4, "01 10", "02 20 13 31"), "(AB) (AC)", 4);
}

#[test]
fn hints_there_and_back_and_of_one_step_are_needed() {
    assert_needs(&written(3, "01", "12 20"), "ABA", 2);
    assert_needs(&written(4, "01 23", "12 30"), "AB", 2);
}

#[test]
fn two_path_hints_cannot_share_an_end() {
    assert_optimum(&written(4, "01", "all"), "ABA ACA", None);
}

#[test]
fn hints_are_realised_in_the_closure() {
    assert_optimum(&written(3, "", "01 12 20"), "(AB) (BC)", Some(6));
}

#[test]
fn min_path_tries_both_directions() {
    let closure = shortest_path_closure(&written(4, "01", "13 32 20")).unwrap();
    let (from, to) = (VertexId::new(1), VertexId::new(0));
    let path = min_path(&closure, &advice("ABCA").hints()[0], from, to).unwrap().unwrap();
    assert_eq!((path.vertices, path.cost), ([1, 3, 2, 0].map(VertexId::new).into(), Cost::new(3)));
}

#[test]
fn determine_cycle_returns_a_cycle() {
    let closure = shortest_path_closure(&written(3, "", "all")).unwrap();
    let cycle = determine_cycle(&closure, &advice("(ABC)").hints()[0]).unwrap().unwrap();
    assert_eq!((cycle.vertices.len(), cycle.cost), (4, Cost::new(3)));
}

#[test]
fn removed_cycle_hints_are_paid_for() {
    let instance = written(2, "", "all");
    let remove =
        |instance| remove_cycle_hints(&shortest_path_closure(instance).unwrap(), &advice("(AB)"));
    let rest = remove(&instance).unwrap().unwrap();
    assert_eq!((rest.advice, rest.cost), (Advice::default(), Cost::new(2)));
    assert!(remove(&written(2, "", "01")).unwrap().is_none());

    let mut options = using(Method::Advice);
    options.budget = Some(Cost::new(1));
    let answer = extend_with_advice(&instance, &advice("(AB)"), &options).unwrap();
    assert_eq!(answer.status, Status::Infeasible);
}

#[test]
fn a_hint_without_ends_is_a_failure_and_not_free() {
    let instance = written(2, "", "all");
    let answer = solve_ee0ca(&instance, &advice("AB"), &using(Method::Advice)).unwrap();
    assert_eq!(proven(&instance, &answer), None);
    assert_optimum(&instance, "AB", None);
}

#[test]
fn components_keep_their_labels_as_hints_are_realised() {
    assert_optimum(&written(5, "01 23", "12 34 40"), "AB BCB", None);
}

#[test]
fn a_long_open_hint_is_realised_backwards_if_need_be() {
    assert_optimum(&written(5, "01 34", "42 20 13"), "ABC", Some(3));
    assert_optimum(&written(6, "01 23 45", "12 24 32 50"), "ABC", Some(4));
}

#[test]
fn the_side_of_low_degree_is_chosen_among_the_allowed_arcs() {
    let instance = written(6, "01 23 45", "10 12 14 32 34 50 52");
    assert_eq!(Island::of(&instance), None);
    assert!(matches!(solve_on_island(&instance, &using(Method::Auto)), Err(Error::Unsupported(_))));
    assert_optimum(&instance, "", Some(3));
}

#[test]
fn nothing_and_a_single_vertex_are_eulerian() {
    assert_optimum(&written(0, "", ""), "", Some(0));
    assert_optimum(&written(1, "", ""), "", Some(0));
    assert_optimum(&written(1, "00", "all"), "", Some(0));
}
