//! A solution of the LP, and how sets fare under it as they are joined and changed.

use crate::graph::NO_PATH;
use crate::route::fleet::bound::cut::Family;
use crate::route::fleet::bound::relaxation::{Kind, Relaxation};
use crate::route::fleet::bound::tally::{Tally, nearer};

/// A set, as far as its cuts care.
#[derive(Clone, Copy)]
pub struct Summary {
    pub tally: Tally,
    /// It may be too short, as it stays when a vertex leaves the set.
    pub approach: [i64; 2],
    /// The outings that a part of it is known to take. A remote part can take more than the whole
    /// would by its own approach.
    outings: i64,
    /// The deadheading across the boundary, by kind of edge.
    crossed: [f32; 3],
}

impl Summary {
    pub const EMPTY: Self =
        Self { tally: Tally::NONE, approach: [NO_PATH; 2], outings: 0, crossed: [0.0; 3] };
}

pub struct Point<'a> {
    pub relaxation: &'a Relaxation,
    pub deadheading: Vec<f32>,
    /// The set of just each vertex.
    pub singles: Vec<Summary>,
}

impl<'a> Point<'a> {
    pub fn new(relaxation: &'a Relaxation, deadheading: Vec<f32>) -> Self {
        let singles = (0..).zip(&relaxation.vertices).map(|(id, vertex)| {
            let mut crossed = [0.0; 3];
            for &(edge, _) in &relaxation.incident[id] {
                crossed[relaxation.edges[edge as usize].kind as usize] +=
                    deadheading[edge as usize];
            }
            Summary { tally: vertex.tally, approach: vertex.approach, outings: 0, crossed }
        });
        Self { relaxation, singles: singles.collect(), deadheading }
    }

    /// The union of two sets, given the streets `between` them.
    pub fn union(
        &self,
        set: &Summary,
        other: &Summary,
        between: impl Iterator<Item = u32>,
    ) -> Summary {
        let Summary { tally, approach, outings, crossed } = self.adjoined(other, between);
        Summary {
            tally: set.tally + tally,
            approach: nearer(set.approach, approach),
            outings: set.outings.max(outings),
            crossed: [0, 1, 2].map(|kind| set.crossed[kind] + crossed[kind]),
        }
    }

    /// A set without a `part`, given the streets `between` that and the rest.
    pub fn difference(
        &self,
        set: &Summary,
        part: &Summary,
        between: impl Iterator<Item = u32>,
    ) -> Summary {
        let Summary { tally, crossed, .. } = self.adjoined(part, between);
        let crossed = [0, 1, 2].map(|kind| set.crossed[kind] - crossed[kind]);
        Summary { tally: set.tally - tally, outings: 0, crossed, ..*set }
    }

    /// The same set, whose outings are remembered as it grows.
    pub fn settled(&self, set: Summary) -> Summary {
        Summary { outings: (self.need(Family::Outings, &set) + set.tally.crossing) / 2, ..set }
    }

    /// What a `part` adds to a set.
    fn adjoined(&self, part: &Summary, between: impl Iterator<Item = u32>) -> Summary {
        between.fold(*part, |mut part, edge| {
            part.tally = part.tally - self.relaxation.edges[edge as usize].tally.overlap();
            part.crossed[Kind::Street as usize] -= 2.0 * self.deadheading[edge as usize];
            part
        })
    }

    /// The left-hand side of a set's cut.
    pub fn activity(&self, family: Family, set: &Summary) -> f32 {
        let kinds = [Kind::Street, Kind::Base, Kind::Refill].into_iter();
        let counted = kinds.filter(|&kind| family.counts(self.relaxation, kind));
        counted.map(|kind| set.crossed[kind as usize]).sum()
    }

    /// Its right-hand side.
    pub fn need(&self, family: Family, set: &Summary) -> i64 {
        let own = family.need(self.relaxation, &set.tally, set.approach);
        if family == Family::Outings { own.max(2 * set.outings - set.tally.crossing) } else { own }
    }

    /// How many outings or loads a set would take if they could be divided.
    pub fn fill(&self, family: Family, set: &Summary) -> f32 {
        let (limits, Summary { tally, approach, .. }) = (&self.relaxation.limits, set);
        let capacity = limits.capacity.filter(|_| family == Family::Loads || !limits.has_refills);
        let length = limits.length.filter(|_| family == Family::Outings);
        let left = length.map(|length| (length - approach[0] - approach[1]).max(1));
        let share =
            |part, whole: Option<i64>| whole.map_or(0.0, |whole| part as f32 / whole as f32);
        share(tally.demand, capacity).max(share(tally.length(), left))
    }
}
