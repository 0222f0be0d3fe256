//! An instance that can be edited, and that remembers how.

use crate::graph::{Arc, NONE};
use crate::solve::instance::Instance;

/// Arcs that come and go. Each vertex chains the ends of its arcs; the dead ones are unchained when
/// a walk along the chain meets them.
pub struct Chains {
    arcs: Vec<Arc>,
    alive: Vec<bool>,
    /// The first end at each vertex, and the number of living ones. Arc `i` has the ends `2i` and
    /// `2i + 1`.
    heads: Vec<(u32, u32)>,
    next: Vec<u32>,
}

impl Chains {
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

    pub fn degree(&self, vertex: u32) -> usize {
        self.heads[vertex as usize].1 as usize
    }

    pub fn living(&self) -> impl Iterator<Item = (u32, Arc)> + Clone {
        (0..).zip(self.arcs.iter().copied()).filter(|&(position, _)| self.alive[position as usize])
    }

    /// Gives the arc the next position. A loop is dead from the start.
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

/// What it takes to carry a plan back. New arcs and flips are numbered after the original ones.
#[derive(Default)]
pub struct History {
    /// The two arcs that each shortcut stands for.
    pub shortcuts: Vec<[u32; 2]>,
    /// The two flips that each merged one stands for, and whether each is made when it is not.
    pub merged_flips: Vec<[(u32, bool); 2]>,
    /// The travel and the flips that are already decided.
    pub settled_travel: Vec<(u32, u32)>,
    pub settled_flips: Vec<(u32, bool)>,
}

impl History {
    /// The travel on the `count` original arcs, given that on the living ones.
    pub fn travel(&self, count: usize, living: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
        let mut travel = vec![0; count + self.shortcuts.len()];
        let known = living.chain(self.settled_travel.iter().copied());
        known.for_each(|(arc, times)| travel[arc as usize] += times);
        for halves in self.shortcuts.iter().rev() {
            let times = travel.pop().unwrap_or_default();
            halves.iter().for_each(|&half| travel[half as usize] += times);
        }
        travel
    }

    /// Which of the `count` original flips are made, given which living ones are.
    pub fn flipped(&self, count: usize, living: impl Iterator<Item = (u32, bool)>) -> Vec<bool> {
        let mut flipped = vec![false; count + self.merged_flips.len()];
        let known = living.chain(self.settled_flips.iter().copied());
        known.for_each(|(flip, made)| flipped[flip as usize] = made);
        for halves in self.merged_flips.iter().rev() {
            let made = flipped.pop().unwrap_or_default();
            halves.iter().for_each(|&(half, otherwise)| flipped[half as usize] = made != otherwise);
        }
        flipped
    }
}

pub struct Workshop<'a> {
    pub original: &'a Instance,
    pub arcs: Chains,
    pub flips: Chains,
    pub supply: Vec<i32>,
    pub gone: Vec<bool>,
    /// What the decisions so far cost.
    pub settled_cost: i128,
    pub history: History,
}

impl<'a> Workshop<'a> {
    pub fn new(original: &'a Instance) -> Self {
        let vertex_count = original.vertex_count();
        Self {
            original,
            arcs: Chains::new(vertex_count, original.arcs.iter().map(|&arc| original.spelled(arc))),
            flips: Chains::new(vertex_count, original.flips.iter().copied()),
            supply: original.supply.clone(),
            gone: vec![false; vertex_count],
            settled_cost: 0,
            history: History::default(),
        }
    }

    /// Whether the vertex has a supply or a flip.
    pub fn is_pinned(&self, vertex: u32) -> bool {
        self.supply[vertex as usize] != 0 || self.flips.degree(vertex) > 0
    }

    /// Decides on `units` of movement along `arc`, for `cost`.
    pub fn settle(&mut self, arc: Arc, units: i32, cost: i128) {
        self.settled_cost += cost;
        for (end, change) in [(arc.tail, -units), (arc.head, units)] {
            let supply = &mut self.supply[end as usize];
            *supply =
                if self.original.undirected { (*supply + change) & 1 } else { *supply + change };
        }
    }
}
