//! The cheapest perfect matching, joins aside, kept cheapest while edges are forced into it.

use super::{ConjoiningMatching, Edge, Obstacle};
use crate::graph::{Arc, Flow};

/// A unit of flow from each left vertex to a right one. The arcs have no capacity, so no slack is
/// negative, and any perfect matching with the forced edges weighs [`weight`](Self::weight) plus
/// the slacks of its other edges.
pub struct Assignment<'a> {
    instance: &'a ConjoiningMatching,
    pub flow: Flow,
    forced: Vec<usize>,
    forced_weight: i64,
    is_forced: Vec<bool>,
}

impl<'a> Assignment<'a> {
    /// `None` if `stop` cuts it short. The two sides must have the same size.
    pub fn new(
        instance: &'a ConjoiningMatching,
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<Self>, Obstacle> {
        let arc = |(index, edge): (usize, &Edge)| {
            let [tail, head] = instance.ends(index);
            Arc { tail, head, cost: edge.weight.units() }
        };
        let arcs: Vec<_> = instance.edges().iter().enumerate().map(arc).collect();
        let count = instance.vertex_count();
        let mut flow = Flow::new(count, &arcs);
        (0..count).for_each(|v| flow.supply(v as u32, if 2 * v < count { 1 } else { -1 }));
        let mut is_stopped = false;
        if !flow.route_unless(|| {
            is_stopped = stop();
            is_stopped
        }) {
            return if is_stopped { Ok(None) } else { Err(Obstacle::NoPerfectMatching) };
        }
        let is_forced = vec![false; count];
        Ok(Some(Self { instance, flow, forced: Vec::new(), forced_weight: 0, is_forced }))
    }

    pub fn weight(&self) -> i64 {
        self.flow.cost() as i64 + self.forced_weight
    }

    pub fn edges(&self) -> impl Iterator<Item = usize> {
        self.flow.carrying().map(|(edge, _)| edge as usize).chain(self.forced.iter().copied())
    }

    /// The reduced cost of an edge.
    pub fn slack(&self, edge: usize) -> i64 {
        let [left, right] = self.instance.ends(edge).map(|end| self.flow.potential(end));
        self.instance.edges()[edge].weight.units() + left.wrapping_sub(right)
    }

    /// Whether an edge shares no end with a forced one.
    pub fn is_free(&self, edge: usize) -> bool {
        self.instance.ends(edge).iter().all(|&end| !self.is_forced[end as usize])
    }

    /// Forces a free edge, and tells whether the other vertices can be matched at a total weight
    /// below `cutoff`. Either way, [`release`](Self::release) and a rollback of the flow undo it.
    pub fn force(&mut self, edge: usize, cutoff: i64) -> bool {
        let allowance = cutoff - 1 - self.weight() - self.slack(edge);
        let [left, right] = self.instance.ends(edge);
        self.forced.push(edge);
        self.mark(edge, true);
        self.flow.supply(left, -1);
        self.flow.supply(right, 1);
        allowance >= 0 && self.flow.route_within(allowance)
    }

    /// Releases forced edges, the last first, until `count` are left.
    pub fn release(&mut self, count: usize) {
        for edge in self.forced.split_off(count) {
            self.mark(edge, false);
        }
    }

    fn mark(&mut self, edge: usize, forced: bool) {
        let weight = self.instance.edges()[edge].weight.units();
        self.forced_weight += if forced { weight } else { -weight };
        self.instance.ends(edge).iter().for_each(|&end| self.is_forced[end as usize] = forced);
    }
}
