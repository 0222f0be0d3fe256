//! An instance that the reduction rules can edit.

use super::postsolve::PostsolveStack;
use crate::graph::{Arc, NONE};
use crate::solve::instance::Instance;

/// Arcs that come and go. Each vertex has a linked list of the ends of its arcs, from which removed
/// ones are unlinked when the list is next read.
pub struct IncidenceLists {
    arcs: Vec<Arc>,
    alive: Vec<bool>,
    /// The first end at each vertex, and the number of living ones. Arc `i` has the ends `2i` and
    /// `2i + 1`.
    heads: Vec<(u32, u32)>,
    next: Vec<u32>,
}

impl IncidenceLists {
    fn new(vertex_count: usize, arcs: impl ExactSizeIterator<Item = Arc>) -> Self {
        let room = 2 * arcs.len();
        let mut chains = Self {
            arcs: Vec::with_capacity(room),
            alive: Vec::with_capacity(room),
            heads: vec![(NONE, 0); vertex_count],
            next: Vec::with_capacity(2 * room),
        };
        arcs.for_each(|arc| chains.add(arc));
        chains
    }

    pub fn get(&self, position: u32) -> Arc {
        self.arcs[position as usize]
    }

    pub fn degree(&self, vertex: u32) -> usize {
        self.heads[vertex as usize].1 as usize
    }

    pub fn living(&self) -> impl Iterator<Item = (u32, Arc)> + Clone {
        (0..).zip(self.arcs.iter().copied()).filter(|&(position, _)| self.alive[position as usize])
    }

    /// Gives the arc the next position. A loop is removed at once.
    pub fn add(&mut self, arc: Arc) {
        let position = self.arcs.len() as u32;
        self.arcs.push(arc);
        self.alive.push(true);
        for (end, vertex) in [(2 * position, arc.tail), (2 * position + 1, arc.head)] {
            let (first, degree) = &mut self.heads[vertex as usize];
            self.next.push(std::mem::replace(first, end));
            *degree += 1;
        }
        if arc.tail == arc.head {
            self.remove(position);
        }
    }

    pub fn remove(&mut self, position: u32) {
        let arc = self.arcs[position as usize];
        self.alive[position as usize] = false;
        self.heads[arc.tail as usize].1 -= 1;
        self.heads[arc.head as usize].1 -= 1;
    }

    /// Fills `around` with the living arcs at `vertex` and their positions.
    pub fn gather(&mut self, vertex: u32, around: &mut Vec<(u32, Arc)>) {
        around.clear();
        let mut end = std::mem::replace(&mut self.heads[vertex as usize].0, NONE);
        while end != NONE {
            let following = self.next[end as usize];
            if self.alive[end as usize / 2] {
                around.push((end / 2, self.arcs[end as usize / 2]));
                self.next[end as usize] =
                    std::mem::replace(&mut self.heads[vertex as usize].0, end);
            }
            end = following;
        }
    }
}

pub struct Presolver<'a> {
    pub original: &'a Instance,
    pub arcs: IncidenceLists,
    pub flips: IncidenceLists,
    pub supply: Vec<i32>,
    /// Which vertices have been bypassed.
    pub gone: Vec<bool>,
    /// What the decisions so far cost.
    pub settled_cost: i128,
    pub postsolve: PostsolveStack,
}

impl<'a> Presolver<'a> {
    pub fn new(original: &'a Instance) -> Self {
        let vertex_count = original.vertex_count();
        Self {
            original,
            arcs: IncidenceLists::new(
                vertex_count,
                original.arcs.iter().map(|&arc| original.canonical(arc)),
            ),
            flips: IncidenceLists::new(vertex_count, original.flips.iter().copied()),
            supply: original.supply.clone(),
            gone: vec![false; vertex_count],
            settled_cost: 0,
            postsolve: PostsolveStack::default(),
        }
    }

    /// Whether the vertex has a supply or a flip.
    pub fn is_pinned(&self, vertex: u32) -> bool {
        self.supply[vertex as usize] != 0 || self.flips.degree(vertex) > 0
    }

    /// Fixes `units` of travel along `arc` at a total of `cost`, and updates the supplies.
    pub fn settle(&mut self, arc: Arc, units: i32, cost: i128) {
        self.settled_cost += cost;
        for (end, change) in [(arc.tail, -units), (arc.head, units)] {
            let supply = &mut self.supply[end as usize];
            *supply =
                if self.original.undirected { (*supply + change) & 1 } else { *supply + change };
        }
    }
}
