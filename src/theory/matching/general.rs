//! Any instance: a short search that guesses edges, then branch-and-bound on the relaxation.

use super::assignment::Assignment;
use super::board::Board;
use super::{Algorithm, ConjoiningMatching, Obstacle, guess};

/// Returns the algorithm that ran last. The sides of the instance must have the same size.
pub fn search(
    instance: &ConjoiningMatching,
    algorithm: Algorithm,
    board: &mut Board,
) -> (Algorithm, Option<Obstacle>) {
    let first = if algorithm == Algorithm::Auto { Algorithm::Guess } else { algorithm };
    let Some(mut assignment) = Assignment::new(instance) else {
        return (first, Some(Obstacle::NoPerfectMatching));
    };
    board.raise_bound(assignment.weight());
    guess::search(instance, &mut assignment, u64::MAX, board);
    (Algorithm::Guess, None)
}
