//! A problem as the solver sees it. Tasks matter only through the imbalance that they leave and
//! the components that they form, so they are gone from here.

use std::iter::repeat_n;

use crate::graph::{Arc, NONE, UnionFind, euler_tour};
use crate::model::log::Size;

/// Costs saturate here, and a problem whose optimum does is refused.
pub const OVERFLOW: i64 = 1 << 62;

/// Asks for the cheapest travel and flips that meet the supplies and connect the components.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// What may be travelled, any number of times.
    pub arcs: Vec<Arc>,
    /// The two-way tasks, each taken to be done in its cheaper way. Turning one round costs the
    /// difference, and does for the balance what two units of travel from `tail` to `head` do.
    pub flips: Vec<Arc>,
    /// How many more times the tour must leave each vertex than enter it.
    pub supply: Vec<i32>,
    /// The component of tasks that each vertex belongs to, or [`NONE`].
    pub component: Vec<u32>,
    pub component_count: usize,
    /// Whether direction is immaterial. Then each arc stands for an edge, only the parity of a
    /// supply counts, and there are no flips.
    pub undirected: bool,
    /// What the tasks cost, less any tolls that every tour pays. It may be negative.
    pub base_cost: i64,
    /// Augmentations of this cost or more slip through a gate with no way round, and are no tours.
    pub ceiling: Option<i64>,
}

/// A solution of an [`Instance`]: what has to be added to the tasks to make a tour of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Augmentation {
    /// How often each arc is travelled.
    pub travel: Vec<u32>,
    /// Which flips are made.
    pub flipped: Vec<bool>,
    /// The whole cost, tasks included. It saturates at [`OVERFLOW`].
    pub cost: i64,
}

impl Augmentation {
    pub fn new(instance: &Instance, travel: Vec<u32>, flipped: Vec<bool>) -> Self {
        let travelled = instance.arcs.iter().zip(travel.iter().map(|&times| i128::from(times)));
        let turned = instance.flips.iter().zip(flipped.iter().map(|&made| i128::from(made)));
        let cost: i128 = travelled.chain(turned).map(|(arc, n)| i128::from(arc.cost) * n).sum();
        Self { travel, flipped, cost: instance.total(cost) }
    }

    /// The positions of the arcs that are travelled.
    pub fn used(&self) -> impl Iterator<Item = u32> + Clone {
        (0..).zip(&self.travel).filter(|&(_, &times)| times > 0).map(|(arc, _)| arc)
    }
}

impl Instance {
    pub fn vertex_count(&self) -> usize {
        self.supply.len()
    }

    pub fn size(&self) -> Size {
        let (arcs, flips) = (self.arcs.len(), self.flips.len());
        Size { vertices: self.vertex_count(), arcs, flips, components: self.component_count }
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.supply.len() as u32
    }

    pub fn arc(&self, position: u32) -> Arc {
        self.arcs[position as usize]
    }

    /// The canonical form of an arc or path: an edge starts at its lower end.
    pub fn canonical(&self, arc: Arc) -> Arc {
        if self.undirected && arc.tail > arc.head { arc.reversed() } else { arc }
    }

    pub fn has_task_at(&self, vertex: u32) -> bool {
        self.component[vertex as usize] != NONE
    }

    pub fn is_odd(&self, vertex: u32) -> bool {
        self.supply[vertex as usize] & 1 == 1
    }

    /// The cost of the tasks and `extra` together.
    pub fn total(&self, extra: i128) -> i64 {
        (i128::from(self.base_cost) + extra).clamp(0, OVERFLOW.into()) as i64
    }

    /// Every move that may be made, with the position of its arc: both ways along an edge.
    pub fn moves(&self) -> impl Iterator<Item = (u32, Arc)> + Clone {
        let forwards = self.arcs.iter().enumerate().map(|(position, &arc)| (position as u32, arc));
        let backwards = forwards.clone().take(if self.undirected { usize::MAX } else { 0 });
        forwards.chain(backwards.map(|(position, arc)| (position, arc.reversed())))
    }

    /// The vertices grouped by component, and one vertex of each.
    pub fn component_sets(&self) -> (UnionFind, Vec<u32>) {
        let mut sets = UnionFind::new(self.vertex_count());
        let mut firsts = vec![NONE; self.component_count];
        for vertex in self.vertices().filter(|&vertex| self.has_task_at(vertex)) {
            let first = &mut firsts[self.component[vertex as usize] as usize];
            *first = vertex.min(*first);
            sets.union(*first, vertex);
        }
        (sets, firsts)
    }

    /// The supplies that travel has to meet once these flips are made.
    pub fn supply_after(&self, flipped: &[bool]) -> Vec<i32> {
        let mut supply = self.supply.clone();
        for (flip, _) in self.flips.iter().zip(flipped).filter(|&(_, &made)| made) {
            supply[flip.tail as usize] -= 2;
            supply[flip.head as usize] += 2;
        }
        supply
    }

    /// Clears any `travel` that is not connected to a task, such as a cycle that costs nothing.
    pub fn drop_stray_cycles(&self, travel: &mut [u32]) {
        let (mut sets, firsts) = self.component_sets();
        for (arc, _) in self.arcs.iter().zip(&*travel).filter(|&(_, &times)| times > 0) {
            sets.union(arc.tail, arc.head);
        }
        let main = firsts.first().map(|&first| sets.find(first));
        for (arc, times) in self.arcs.iter().zip(travel).filter(|(_, times)| **times > 0) {
            *times *= u32::from(Some(sets.find(arc.tail)) == main);
        }
    }

    /// The `travel` as one closed walk that starts in a component, each of which counts as one vertex.
    /// Returns `None` if there is none. The instance must be directed.
    pub fn walk(&self, travel: &[u32]) -> Option<Vec<u32>> {
        let passes = (0..).zip(travel).flat_map(|(arc, &times)| repeat_n(arc, times as usize));
        let passes: Vec<u32> = passes.collect();
        let count = self.component_count;
        let node = |vertex: u32| match self.component[vertex as usize] {
            NONE => count as u32 + vertex,
            component => component,
        };
        let ends = passes.iter().map(|&arc| self.arc(arc)).map(|a| (node(a.tail), node(a.head)));
        let mut walk = euler_tour(count + self.vertex_count(), ends)?;
        walk.iter_mut().for_each(|pass| *pass = passes[*pass as usize]);
        let start = walk.iter().position(|&arc| self.has_task_at(self.arc(arc).tail))?;
        walk.rotate_left(start);
        Some(walk)
    }

    /// Whether an augmentation meets the supplies and connects the components.
    pub fn is_feasible(&self, augmentation: &Augmentation) -> bool {
        let mut left = self.supply_after(&augmentation.flipped);
        let (mut sets, firsts) = self.component_sets();
        for position in augmentation.used() {
            let (arc, times) = (self.arc(position), augmentation.travel[position as usize] as i32);
            left[arc.tail as usize] -= times;
            left[arc.head as usize] += times;
            sets.union(arc.tail, arc.head);
        }
        left.iter().all(|&units| units == 0 || (self.undirected && units & 1 == 0))
            && firsts.windows(2).all(|pair| sets.find(pair[0]) == sets.find(pair[1]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_away_from_the_tasks_is_dropped() {
        let arcs = [(0, 1), (1, 0), (2, 3), (3, 2)].map(|(tail, head)| Arc { tail, head, cost: 0 });
        let (supply, component) = (vec![0; 4], vec![0, NONE, NONE, NONE]);
        let instance = Instance {
            arcs: arcs.into(),
            supply,
            component,
            component_count: 1,
            ..Instance::default()
        };
        let mut travel = [2, 2, 1, 1];
        instance.drop_stray_cycles(&mut travel);
        assert_eq!(travel, [2, 2, 0, 0]);
    }
}
