//! The paths along which regions have grown, kept after the regions have moved on.

use crate::graph::NONE;

/// A set of edges: `edge`, if any, and two earlier trails, with edges that occur twice cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trail {
    pub parts: [u32; 2],
    pub edge: u32,
}

/// A shortest path between two odd vertices whose regions touch.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    pub trail: Trail,
}

impl Link {
    pub const ABSENT: Self =
        Self { from: NONE, to: NONE, trail: Trail { parts: [Trails::EMPTY; 2], edge: NONE } };

    pub fn exists(&self) -> bool {
        self.to != NONE
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

/// Trails that share their beginnings, so that each takes constant space.
pub struct Trails(Vec<Trail>);

impl Trails {
    /// The trail without edges.
    pub const EMPTY: u32 = 0;

    pub fn new() -> Self {
        Self(vec![Link::ABSENT.trail])
    }

    /// The trail `start` and one more edge. It is `known` if that is the same trail, as it often
    /// is when a region takes a vertex back.
    pub fn extend(&mut self, start: u32, edge: u32, known: u32) -> u32 {
        let trail = Trail { parts: [start, Self::EMPTY], edge };
        if self.0[known as usize] == trail { known } else { self.add(trail) }
    }

    /// The link that follows `first` and then `second`.
    pub fn chain(&mut self, first: Link, second: Link) -> Link {
        let parts = [self.add(first.trail), self.add(second.trail)];
        Link { from: first.from, to: second.to, trail: Trail { parts, edge: NONE } }
    }

    /// Flips `chosen` once for each time that an edge lies on one of `trails`, in linear time.
    pub fn flip_edges(mut self, trails: Vec<Trail>, chosen: &mut [bool]) {
        let mut used = vec![false; self.0.len()];
        self.0.extend(trails);
        used.resize(self.0.len(), true);
        for (index, trail) in self.0.iter().enumerate().rev() {
            if used[index] {
                trail.parts.iter().for_each(|&part| used[part as usize] ^= true);
                if trail.edge != NONE {
                    chosen[trail.edge as usize] ^= true;
                }
            }
        }
    }

    fn add(&mut self, trail: Trail) -> u32 {
        self.0.push(trail);
        self.0.len() as u32 - 1
    }
}
