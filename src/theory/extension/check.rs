//! Verifies an extension from the definition, sharing no logic with the methods.

use std::collections::HashSet;

use super::Instance;
use crate::model::{Cost, Error, Result, Way};

/// Verifies that `added` is an Eulerian extension of allowed arcs, and returns its weight.
///
/// # Errors
///
/// Names the first arc that is forbidden, wrongly weighed or, in a simple graph, repeated; or else
/// a vertex that is left unbalanced or cut off.
pub fn check(instance: &Instance, added: &[Way]) -> Result<Cost> {
    let total = check_arcs(instance, added)?;
    let mut neighbours = vec![Vec::new(); instance.vertex_count()];
    let mut outdegrees = vec![0; instance.vertex_count()];
    let new = added.iter().map(|arc| (arc.tail, arc.head));
    for (tail, head) in instance.arcs().iter().copied().chain(new) {
        neighbours[tail.index()].push(head.index());
        neighbours[head.index()].push(tail.index());
        outdegrees[tail.index()] += 1;
    }
    for (vertex, (around, outdegree)) in neighbours.iter().zip(outdegrees).enumerate() {
        let leaving = if instance.is_directed() { outdegree } else { around.len() / 2 };
        if around.len() != 2 * leaving {
            return Err(Error::Invalid(format!("vertex {vertex} is not balanced")));
        }
    }
    match first_unreached(&neighbours) {
        Some(vertex) => Err(Error::Invalid(format!("vertex {vertex} is cut off from vertex 0"))),
        None => Ok(total),
    }
}

fn check_arcs(instance: &Instance, added: &[Way]) -> Result<Cost> {
    let mut present = HashSet::new();
    if instance.is_simple() {
        present.extend(instance.arcs().iter().map(|&(tail, head)| instance.key(tail, head)));
    }
    let mut total = 0_i64;
    for arc in added {
        let fault = match instance.weight(arc.tail, arc.head) {
            None => "is forbidden",
            Some(weight) if weight != arc.cost => "has another weight",
            _ if instance.is_simple() && !present.insert(instance.key(arc.tail, arc.head)) => {
                "is there already"
            }
            _ => {
                total = total.checked_add(arc.cost.units()).ok_or(Error::Overflow)?;
                continue;
            }
        };
        let (tail, head) = (arc.tail.index(), arc.head.index());
        return Err(Error::Invalid(format!("the arc from {tail} to {head} {fault}")));
    }
    Ok(Cost::new(total))
}

fn first_unreached(neighbours: &[Vec<usize>]) -> Option<usize> {
    let mut reached = vec![false; neighbours.len()];
    let mut stack = vec![0];
    while let Some(vertex) = stack.pop() {
        if !std::mem::replace(reached.get_mut(vertex)?, true) {
            stack.extend(&neighbours[vertex]);
        }
    }
    reached.iter().position(|&reached| !reached)
}
