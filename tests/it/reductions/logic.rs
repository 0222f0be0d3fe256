//! Satisfiability through matching, and Hamiltonian cycles through extension.

use eulerize::theory::extension::Components;
use eulerize::theory::matching::{Algorithm, solve};
use eulerize::theory::reductions::{Formula, Graph, hamilton_to_extension, sat_to_matching};
use eulerize::{Method, Options, Status};
use fastrand::Rng;

use super::samples::{extension, pairs};

fn is_satisfiable(formula: &Formula) -> bool {
    let count = formula.variable_count();
    let values = |bits: u32| (0..count).map(|place| bits >> place & 1 == 1).collect::<Vec<_>>();
    (0..1 << count).any(|bits| formula.is_satisfied_by(&values(bits)))
}

fn through_matching(formula: &Formula, algorithm: Algorithm) -> bool {
    let reduction = sat_to_matching(formula).unwrap();
    let size = 4 * formula.clauses().len().max(1) * formula.variable_count();
    assert_eq!(reduction.instance.vertex_count(), size);
    let answer = solve(&reduction.instance, algorithm, &Options::default()).unwrap();
    if answer.status == Status::Infeasible {
        return false;
    }
    assert!(formula.is_satisfied_by(&reduction.lift(&answer.edges).unwrap()));
    true
}

fn random_formula(rng: &mut Rng, variables: i32, lengths: &[usize], clauses: usize) -> Formula {
    let clause = |_| {
        let length = *rng.choice(lengths).unwrap();
        (0..length).map(|_| rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 }).collect()
    };
    Formula::new(variables as usize, (0..clauses).map(clause).collect()).unwrap()
}

#[test]
fn small_formulas_are_decided_by_every_algorithm() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (variables, clauses) = (rng.i32(1..=4), rng.usize(..=9));
        let formula = random_formula(&mut rng, variables, &[1, 2, 2, 3, 4], clauses);
        for algorithm in [Algorithm::DegreeTwo, Algorithm::Guess, Algorithm::BranchAndBound] {
            assert_eq!(
                through_matching(&formula, algorithm),
                is_satisfiable(&formula),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn formulas_at_the_threshold_are_decided() {
    let mut satisfiable = 0;
    for seed in 0..60 {
        let formula = random_formula(&mut Rng::with_seed(seed), 11, &[3], 52);
        let right = is_satisfiable(&formula);
        assert_eq!(through_matching(&formula, Algorithm::Auto), right, "seed {seed}");
        satisfiable += u32::from(right);
    }
    assert!((10..50).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn an_empty_clause_is_false_and_no_clause_is_true() {
    assert!(!through_matching(&Formula::new(1, vec![vec![]]).unwrap(), Algorithm::Auto));
    assert!(through_matching(&Formula::new(0, vec![]).unwrap(), Algorithm::Auto));
    assert!(Formula::new(1, vec![vec![-2]]).is_err() && Formula::new(1, vec![vec![0]]).is_err());
}

fn has_cycle(graph: &Graph, path: &[usize]) -> bool {
    let mut unvisited = (0..graph.vertex_count()).filter(|vertex| !path.contains(vertex));
    graph.is_hamiltonian_cycle(path)
        || unvisited.any(|next| has_cycle(graph, &[path, &[next]].concat()))
}

#[test]
fn hamiltonian_cycles_are_the_extensions_within_the_budget() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=6);
        let arcs = pairs(count).filter(|_| rng.u8(..5) < 2).collect();
        let graph = [Graph::directed, Graph::undirected][seed as usize % 2](count, arcs).unwrap();
        let reduction = hamilton_to_extension(&graph).unwrap();
        let answer = extension(&reduction.instance, Method::Dynamic);
        let cycle = answer.cost.and_then(|_| reduction.lift(&answer.added).ok());
        assert_eq!(cycle.is_some(), has_cycle(&graph, &[0]), "seed {seed}");
        assert!(cycle.is_none_or(|cycle| graph.is_hamiltonian_cycle(&cycle)), "seed {seed}");
        assert_eq!(Components::new(&reduction.instance).imbalance(), 0);
        assert!(reduction.obstacle.is_some() || reduction.instance.vertex_count() == 2 * count);
    }
}

#[test]
fn neither_one_vertex_nor_one_edge_is_a_cycle() {
    for graph in [Graph::directed(1, vec![]), Graph::undirected(2, vec![(0, 1)])] {
        let reduction = hamilton_to_extension(&graph.unwrap()).unwrap();
        assert_eq!(extension(&reduction.instance, Method::Auto).cost, None);
    }
}
