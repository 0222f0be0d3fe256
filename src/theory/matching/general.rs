//! Any instance: a short search that guesses edges, then branch-and-bound on the relaxation.

use super::assignment::Assignment;
use super::incumbent::Incumbent;
use super::tuning::TUNING;
use super::{Algorithm, ConjoiningMatching, Obstacle, guess};
use crate::graph::NONE;
use crate::model::Cost;
use crate::theory::poll::{Poller, Stopped};
use crate::theory::zero_one::{Program, minimise};

/// Returns the algorithm that ran last. The sides of the instance must have the same size.
pub fn search(
    instance: &ConjoiningMatching,
    algorithm: Algorithm,
    incumbent: &mut Incumbent,
) -> (Algorithm, Option<Obstacle>) {
    let first = if algorithm == Algorithm::Auto { Algorithm::Guess } else { algorithm };
    let mut assignment = match Assignment::new(instance, &|| incumbent.should_stop()) {
        Ok(Some(assignment)) => assignment,
        unfinished => return (first, unfinished.err()),
    };
    incumbent.raise_bound(assignment.weight());
    if first == Algorithm::Guess {
        let passes = 2 * instance.joins().len().min(TUNING.guessed_joins) as u64 + 2;
        let limit = TUNING.guess_work + passes * instance.edges().len() as u64;
        let limit = if algorithm == Algorithm::Auto { limit } else { u64::MAX };
        guess::search(instance, &mut assignment, limit, incumbent);
    }
    if incumbent.should_stop() {
        return (first, None);
    }
    if let Ok(program) = program(instance, &assignment, &Poller::new(incumbent.monitor())) {
        minimise(&program, incumbent);
    }
    incumbent
        .best
        .iter_mut()
        .for_each(|chosen| chosen.retain(|&edge| edge < instance.edges().len()));
    (Algorithm::BranchAndBound, None)
}

/// Its first variables are the edges, in their order. Each costs its slack, so that the relaxation
/// starts from the duals of the assignment, unless the slacks are too large to add up.
fn program(
    instance: &ConjoiningMatching,
    assignment: &Assignment,
    poller: &Poller,
) -> Result<Program, Stopped> {
    let slacks = (0..instance.edges().len()).map(|edge| assignment.slack(edge));
    let by_slack = slacks.fold(0, i64::saturating_add) <= Cost::LIMIT.units();
    let cost = |e| if by_slack { assignment.slack(e) } else { instance.edges()[e].weight.units() };
    let mut program = Program::new(if by_slack { assignment.weight() } else { 0 });
    let mut at_vertex = vec![Vec::new(); instance.vertex_count()];
    let mut for_join = vec![[Vec::new(), Vec::new()]; instance.joins().len()];
    for (edge, join) in instance.join_of_edges().into_iter().enumerate() {
        poller.spend(1)?;
        let literal = program.add_variable(cost(edge));
        instance.ends(edge).iter().for_each(|&end| at_vertex[end as usize].push(literal));
        if join != NONE {
            let left_cell = instance.left_cells()[instance.edges()[edge].left];
            let direction = usize::from(left_cell == instance.joins()[join as usize][0]);
            for_join[join as usize][direction].push(literal);
        }
    }
    at_vertex.into_iter().for_each(|edges| program.exactly_one(edges));
    // The relaxation likes to satisfy a join by half an edge each way, since the two make room for
    // each other. Ruling out single edges hardly stops that; choosing the direction does.
    for [there, back] in for_join {
        if there.len().min(back.len()) > 1 {
            program.at_least_one_of_either(there, back);
        } else {
            program.at_least_one([there, back].concat());
        }
    }
    Ok(program)
}
