//! The strong components of a network, in the order in which a route can pass through them.

use crate::graph::{Groups, strong_components};
use crate::model::{LinkId, Network, VertexId};

/// A stage is a strong component. A route can go anywhere within one, but never returns to one that
/// it has left. They are numbered so that every link between two leads to the higher number.
pub struct Stages {
    of_vertex: Vec<u32>,
    /// The links out of each stage, with the stage that each leads to.
    exits: Groups<(LinkId, u32)>,
}

impl Stages {
    pub fn new(network: &Network) -> Self {
        let successors = Groups::new(network.vertex_count(), network.moves());
        let (mut of_vertex, count) = strong_components(&successors);
        let mut exits = Vec::new();
        if count > 1 {
            of_vertex.iter_mut().for_each(|stage| *stage = count as u32 - 1 - *stage);
            for (index, link) in network.links().iter().enumerate() {
                let (from, to) = (of_vertex[link.from.index()], of_vertex[link.to.index()]);
                exits.extend((from != to).then(|| (from, (LinkId::new(index), to))));
            }
        }
        Self { of_vertex, exits: Groups::new(count, exits.into_iter()) }
    }

    pub fn count(&self) -> usize {
        self.exits.key_count()
    }

    pub fn of(&self, vertex: VertexId) -> usize {
        self.of_vertex[vertex.index()] as usize
    }

    pub fn exits(&self, stage: usize) -> impl Iterator<Item = (LinkId, usize)> {
        self.exits[stage as u32].iter().map(|&(link, to)| (link, to as usize))
    }

    /// Which stages a `source` leads to, by the exits `(from, to)` that are `allowed`.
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

    /// Which stages lead to a `target`, by the exits `(from, to)` that are `allowed`.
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
}
