//! Guesses an edge for each join and matches the rest most cheaply, as a depth-first search.
//!
//! Only joins that the present matching fails are branched on. An edge satisfies at most one join,
//! so the least slacks of the joins add up to a bound on what satisfying them all will cost.

use super::ConjoiningMatching;
use super::assignment::Assignment;
use super::incumbent::Incumbent;
use crate::graph::{Checkpoint, Groups, NONE};

/// A join that is being branched on.
struct Branching {
    join: u32,
    /// The edges still to try, each with a bound; the most promising is last.
    untried: Vec<(i64, u32)>,
    checkpoint: Checkpoint,
}

struct Search<'a, 'b> {
    assignment: &'a mut Assignment<'b>,
    edges_of_join: Groups<u32>,
    is_guessed: Vec<bool>,
    path: Vec<Branching>,
    scanned: u64,
}

/// Searches until it is done, is stopped, or has looked at `work_limit` edges.
pub fn search(
    instance: &ConjoiningMatching,
    assignment: &mut Assignment,
    work_limit: u64,
    incumbent: &mut Incumbent,
) {
    let joins = instance.join_of_edges().into_iter().zip(0..).filter(|&(join, _)| join != NONE);
    let edges_of_join = Groups::new(instance.joins().len(), joins);
    let (root, start) = (assignment.flow.checkpoint(), assignment.flow.work());
    let is_guessed = vec![false; instance.joins().len()];
    let mut search = Search { assignment, edges_of_join, is_guessed, path: Vec::new(), scanned: 0 };
    search.evaluate_node(incumbent);
    while !search.path.is_empty() && !incumbent.should_stop() {
        if search.scanned + search.assignment.flow.work() - start > work_limit {
            break;
        }
        search.advance(incumbent);
    }
    if search.path.is_empty() {
        incumbent.close();
    }
    assignment.release(0);
    assignment.flow.rollback(root);
}

impl Search<'_, '_> {
    /// Tries the next edge of the deepest join, or gives that join up.
    fn advance(&mut self, incumbent: &mut Incumbent) {
        let depth = self.path.len() - 1;
        let branching = &mut self.path[depth];
        self.assignment.release(depth);
        self.assignment.flow.rollback(branching.checkpoint);
        match branching.untried.pop().filter(|&(bound, _)| bound < incumbent.cutoff()) {
            Some((bound, edge)) => {
                if depth == 0 {
                    incumbent.raise_bound(bound);
                }
                if self.assignment.force(edge as usize, incumbent.cutoff()) {
                    self.evaluate_node(incumbent);
                }
            }
            None => {
                self.is_guessed[branching.join as usize] = false;
                self.path.pop();
            }
        }
    }

    /// Accepts the present matching, prunes it, or branches on the dearest join that it fails.
    fn evaluate_node(&mut self, incumbent: &mut Incumbent) {
        let assignment = &*self.assignment;
        let free_edges = |join: u32| {
            self.edges_of_join[join].iter().filter(|&&edge| assignment.is_free(edge as usize))
        };
        let mut bound = assignment.weight();
        let mut dearest = None;
        for join in (0..self.is_guessed.len() as u32).filter(|&j| !self.is_guessed[j as usize]) {
            self.scanned += self.edges_of_join[join].len() as u64;
            if free_edges(join).all(|&edge| assignment.flow.on(edge) == 0) {
                let slacks = free_edges(join).map(|&edge| assignment.slack(edge as usize));
                let Some(least) = slacks.min() else { return };
                bound = bound.saturating_add(least);
                dearest = dearest.max(Some((least, join)));
            }
        }
        let Some((least, join)) = dearest else {
            return incumbent.offer(bound, assignment.edges().collect());
        };
        let with_bound =
            |&e: &u32| ((bound - least).saturating_add(assignment.slack(e as usize)), e);
        let mut untried: Vec<_> = free_edges(join).map(with_bound).collect();
        untried.retain(|&(bound, _)| bound < incumbent.cutoff());
        untried.sort_unstable_by(|a, b| b.cmp(a));
        self.is_guessed[join as usize] = true;
        self.path.push(Branching { join, untried, checkpoint: self.assignment.flow.checkpoint() });
    }
}
