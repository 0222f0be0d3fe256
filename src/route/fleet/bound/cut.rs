//! Cuts: rows on the deadheading z across the boundary of a set, which r services cross as well.
//!
//! They are built from sets by integer arithmetic, so the LP only ever suggests the sets.

use super::relaxation::{Kind, Relaxation};
use super::tally::{Tally, nearer};
use crate::graph::NO_PATH;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Closed walks cross the streets of a boundary an even number of times: z ≥ 1 if r is odd.
    Odd,
    /// Each of k outings that serve a set enters and leaves it, by street or base: z ≥ 2k − r. With
    /// k = 1 these are the rows for connectivity.
    Outings,
    /// So does each of k loads, which may also do that by a refill. These are the rounded capacity
    /// rows of Belenguer and Benavent (1998).
    Loads,
}

impl Family {
    /// Those that differ, given whether there are refills.
    pub fn all(relaxation: &Relaxation) -> &'static [Self] {
        &[Self::Outings, Self::Odd, Self::Loads][..2 + usize::from(relaxation.limits.has_refills)]
    }

    /// Whether the row counts the edges of a `kind`.
    pub fn counts(self, relaxation: &Relaxation, kind: Kind) -> bool {
        match self {
            Self::Odd => kind == Kind::Street,
            Self::Outings => kind != Kind::Refill,
            Self::Loads => relaxation.ends_loads(kind),
        }
    }

    /// The right-hand side for a set.
    pub fn need(self, relaxation: &Relaxation, tally: &Tally, approach: [i64; 2]) -> i64 {
        let limits = &relaxation.limits;
        match self {
            Self::Odd => tally.crossing % 2,
            Self::Outings => 2 * limits.outings(tally, approach[0] + approach[1]) - tally.crossing,
            Self::Loads => 2 * limits.loads(tally) - tally.crossing,
        }
    }
}

/// The row z(`edges`) ≥ `need`.
#[derive(Clone, Debug)]
pub struct Cut {
    pub family: Family,
    pub members: Vec<u32>,
    /// In rising order.
    pub edges: Vec<u32>,
    pub need: i64,
}

/// Makes cuts, in time proportional to their sets.
pub struct Cutter<'a> {
    relaxation: &'a Relaxation,
    is_member: Vec<bool>,
}

impl<'a> Cutter<'a> {
    pub fn new(relaxation: &'a Relaxation) -> Self {
        Self { relaxation, is_member: vec![false; relaxation.vertices.len()] }
    }

    /// The `members` are all different, and the ground is none of them.
    pub fn cut(&mut self, family: Family, members: Vec<u32>) -> Cut {
        let relaxation = self.relaxation;
        let (mut tally, mut approach) = (Tally::NONE, [NO_PATH; 2]);
        for &member in &members {
            let vertex = &relaxation.vertices[member as usize];
            tally = tally + vertex.tally;
            approach = nearer(approach, vertex.approach);
            self.is_member[member as usize] = true;
        }
        let mut edges = Vec::new();
        for &member in &members {
            for &(id, other) in &relaxation.incident[member] {
                let edge = &relaxation.edges[id as usize];
                if !self.is_member[other as usize] {
                    edges.extend(family.counts(relaxation, edge.kind).then_some(id));
                } else if member < other {
                    tally = tally - edge.tally.overlap();
                }
            }
        }
        members.iter().for_each(|&member| self.is_member[member as usize] = false);
        edges.sort_unstable();
        Cut { family, members, edges, need: family.need(relaxation, &tally, approach) }
    }
}
