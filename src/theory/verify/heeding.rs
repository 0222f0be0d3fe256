//! Follows the trails of an answer along its added arcs, without any shortest path.

use crate::model::{Cost, Error, Result, Way};
use crate::theory::advice::{Advice, Hint};
use crate::theory::extension::{Instance, Trail, check, lowest_connected};

/// The weight of an extension whose `added` arcs begin with a walk for each of the `trails`, and
/// whose first trails realise the hints.
pub fn heeding(
    instance: &Instance,
    advice: &Advice,
    added: &[Way],
    trails: &[Trail],
) -> Result<Cost> {
    let (cost, mut rest) = (check(instance, added)?, added);
    for (place, trail) in trails.iter().enumerate() {
        let walk = trail.take_walk(&mut rest).filter(|walk| !walk.is_empty());
        if walk.map(|walk| walk.iter().map(|arc| arc.cost).sum()) != Some(trail.cost) {
            return Err(Error::Invalid(format!("the added arcs do not make up trail {place}")));
        }
    }
    if !advice.hints().is_empty() {
        check_hints(instance, advice.hints(), trails)?;
    }
    Ok(cost)
}

fn check_hints(instance: &Instance, hints: &[Hint], trails: &[Trail]) -> Result<()> {
    // Components are numbered in the order of their lowest vertices.
    let lowest = lowest_connected(instance.vertex_count(), instance.arcs().iter().copied());
    let firsts: Vec<_> = (0..lowest.len() as u32).filter(|&v| lowest[v as usize] == v).collect();
    let mut unused = instance.balances();
    for (place, hint) in hints.iter().enumerate() {
        let fault = |fault| Err(Error::Invalid(format!("the hint {hint} {fault}")));
        let Some(Trail { vertices, .. }) = trails.get(place) else { return fault("has no trail") };
        let (start, end) = (vertices[0].index(), vertices[vertices.len() - 1].index());
        let component = |vertex: usize| firsts.partition_point(|&first| first < lowest[vertex]);
        let visited: Vec<_> = vertices.iter().map(|vertex| component(vertex.index())).collect();
        if hint.is_cycle() != (start == end) || !follows(visited, hint) {
            return fault("is not followed by its trail");
        }
        if !hint.is_cycle() {
            (unused[start], unused[end]) = (unused[start] - 1, unused[end] + 1);
            if unused[start] < 0 || unused[end] > 0 {
                return fault("does not lead from an unused + vertex to an unused − vertex");
            }
        }
    }
    Ok(())
}

/// Whether these are the hint's components in either direction, and for a cycle from any start.
fn follows(mut visited: Vec<usize>, hint: &Hint) -> bool {
    let wanted = hint.components();
    if hint.is_cycle() {
        visited.pop();
        let start = visited.iter().position(|&component| component == wanted[0]);
        visited.rotate_left(start.unwrap_or(0));
        visited.push(visited[0]);
    }
    visited == wanted || visited.iter().rev().eq(wanted)
}
