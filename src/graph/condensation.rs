//! The strong components of a graph, in the order in which a walk can pass through them.

use std::ops::Add;

use super::{Groups, strong_components};

/// A walk can go anywhere within a strong component, but never returns to one that it has left.
/// The components are numbered so that every arc between two leads to the higher number.
pub struct Condensation {
    of_vertex: Vec<u32>,
    /// The ids of the arcs out of each component, with the component that each leads to.
    exits: Groups<(u32, u32)>,
}

/// A path of components.
pub struct Chain<Weight> {
    pub weight: Weight,
    /// The components in order, each with the arc by which the chain leaves it.
    pub components: Vec<(usize, Option<u32>)>,
}

impl Condensation {
    /// Takes each arc as its tail, its head and an id.
    pub fn new(vertex_count: usize, arcs: impl Iterator<Item = (u32, u32, u32)> + Clone) -> Self {
        let successors =
            Groups::new(vertex_count, arcs.clone().map(|(tail, head, _)| (tail, head)));
        let (mut of_vertex, count) = strong_components(&successors);
        let mut exits = Vec::new();
        if count > 1 {
            of_vertex.iter_mut().for_each(|component| *component = count as u32 - 1 - *component);
            for (tail, head, id) in arcs {
                let (from, to) = (of_vertex[tail as usize], of_vertex[head as usize]);
                exits.extend((from != to).then_some((from, (id, to))));
            }
        }
        Self { of_vertex, exits: Groups::new(count, exits.into_iter()) }
    }

    pub fn count(&self) -> usize {
        self.exits.key_count()
    }

    pub fn of(&self, vertex: u32) -> usize {
        self.of_vertex[vertex as usize] as usize
    }

    /// The chain of the greatest weight, by a longest path in linear time. It counts what lies
    /// `inside` its components and `across` the arcs between them, and runs from `first` to `last`
    /// where these are given. `None` if there is no such chain.
    pub fn heaviest_chain<Weight: Copy + Ord + Add<Output = Weight>>(
        &self,
        inside: &[Weight],
        across: impl Fn(u32) -> Weight,
        first: Option<usize>,
        last: Option<usize>,
    ) -> Option<Chain<Weight>> {
        let all = 0..self.count();
        let may_start = |component| first.is_none_or(|first| first == component);
        // The greatest weight of a chain that ends in each component, and where it comes from.
        let mut best: Vec<_> = all.clone().map(|c| may_start(c).then_some(inside[c])).collect();
        let mut entry = vec![None; best.len()];
        for from in all.clone() {
            let Some(so_far) = best[from] else { continue };
            for (arc, to) in self.exits(from) {
                let total = Some(so_far + across(arc) + inside[to]);
                if total > best[to] {
                    (best[to], entry[to]) = (total, Some((from, Some(arc))));
                }
            }
        }
        let last = last.or_else(|| all.max_by_key(|&component| best[component]))?;
        let backwards = std::iter::successors(Some((last, None)), |&(to, _)| entry[to]);
        let mut components: Vec<_> = backwards.collect();
        components.reverse();
        Some(Chain { weight: best[last]?, components })
    }

    /// Which components a `source` leads to, by the exits `(from, to)` that are `allowed`.
    pub fn reached_from(
        &self,
        source: impl Fn(usize) -> bool,
        allowed: impl Fn(usize, usize) -> bool,
    ) -> Vec<bool> {
        let mut reached: Vec<_> = (0..self.count()).map(source).collect();
        for from in 0..self.count() {
            for (_, to) in self.exits(from) {
                reached[to] |= reached[from] && allowed(from, to);
            }
        }
        reached
    }

    /// Which components lead to a `target`, by the exits `(from, to)` that are `allowed`.
    pub fn leading_to(
        &self,
        target: impl Fn(usize) -> bool,
        allowed: impl Fn(usize, usize) -> bool,
    ) -> Vec<bool> {
        let mut leads: Vec<_> = (0..self.count()).map(target).collect();
        for from in (0..self.count()).rev() {
            leads[from] |= self.exits(from).any(|(_, to)| leads[to] && allowed(from, to));
        }
        leads
    }

    fn exits(&self, component: usize) -> impl Iterator<Item = (u32, usize)> {
        self.exits[component as u32].iter().map(|&(arc, to)| (arc, to as usize))
    }
}
