//! The proof that a T-join is minimum.

use std::ops::Range;

use crate::graph::{Arc, Dijkstra, Groups, NONE, Then, forward_star};

/// A laminar family of sets, each with an odd number of odd vertices and a radius.
///
/// For any two odd vertices, the radii of the sets that hold just one of them sum to at most their
/// distance. So the sum of all radii is a lower bound, and it is the cost of a minimum T-join.
#[derive(Clone, Debug, Default)]
pub struct Dual {
    /// Parents come before their children. Each leaf holds one odd vertex. Radii may be zero.
    pub sets: Vec<OddSet>,
    /// For each vertex, the smallest set that covers it, or [`NONE`](crate::graph::NONE). That of
    /// an odd vertex is its leaf. Any T-join leaves the vertices that a set covers.
    pub innermost: Vec<u32>,
}

/// One set of a [`Dual`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OddSet {
    /// The next larger set, or [`NONE`](crate::graph::NONE).
    pub parent: u32,
    /// Twice the width of the moat around the set, which is a whole number.
    pub doubled_radius: i64,
}

/// A [`Dual`] as cuts of the graph itself: each edge costs at least the widths of the moats that it
/// crosses. The moat of a set is divided at each other vertex that lies in it.
pub struct Moats {
    /// The covered vertices, in an order in which those within any moat lie together.
    pub vertices: Vec<u32>,
    /// Where the vertices within each moat are, and twice its width.
    pub moats: Vec<(Range<usize>, i64)>,
}

impl Dual {
    /// The moats, given the `edges` and the `odd` vertices that this is the dual for.
    pub fn moats(&self, edges: &[Arc], odd: &[bool]) -> Moats {
        // The depth of a point is how far it lies within the outermost moat, doubled.
        let mut inner_depths: Vec<i64> = Vec::with_capacity(self.sets.len());
        for set in &self.sets {
            inner_depths
                .push(inner_depths.get(set.parent as usize).unwrap_or(&0) + set.doubled_radius);
        }
        let outer_depth =
            |set: u32| inner_depths[set as usize] - self.sets[set as usize].doubled_radius;
        let deepest = inner_depths.iter().copied().max().unwrap_or(0);
        let seeds: Vec<_> =
            (0..).zip(odd).filter(|&(_, &odd)| odd).map(|(vertex, _)| vertex).collect();
        let leaf = |seed: u32| self.innermost[seed as usize];
        let sources = seeds.iter().map(|&seed| (seed, deepest - inner_depths[leaf(seed) as usize]));
        let doubled = edges.iter().map(|&edge| Arc { cost: 2 * edge.cost, ..edge });
        let star = forward_star(odd.len(), doubled.flat_map(|edge| [edge, edge.reversed()]));
        let mut covered = Vec::new();
        Dijkstra::new(odd.len()).run_with_sources(&star, sources, deepest, |label| {
            let (depth, mut set) =
                (deepest - label.distance, leaf(seeds[label.reached_by as usize]));
            while outer_depth(set) >= depth {
                set = self.sets[set as usize].parent;
            }
            covered.push((set, (label.vertex, depth)));
            Then::Expand
        });
        let own = Groups::new(self.sets.len(), covered.iter().copied());

        let mut sizes: Vec<_> = (0..self.sets.len() as u32).map(|set| own[set].len()).collect();
        for (index, set) in self.sets.iter().enumerate().rev().filter(|(_, set)| set.parent != NONE)
        {
            sizes[set.parent as usize] += sizes[index];
        }
        let mut found = Moats { vertices: vec![NONE; covered.len()], moats: Vec::new() };
        // Where the next child of each set goes, and at the end the next outermost set.
        let mut free = vec![0; self.sets.len() + 1];
        for (index, set) in self.sets.iter().enumerate() {
            let start = free[self.sets.len().min(set.parent as usize)];
            (free[self.sets.len().min(set.parent as usize)], free[index]) =
                (start + sizes[index], start);
            let (own, mut depth) = (&own[index as u32], inner_depths[index]);
            let steps = own.iter().copied().chain([(NONE, outer_depth(index as u32))]);
            for (end, (vertex, next_depth)) in (start + sizes[index] - own.len()..).zip(steps) {
                found.moats.extend((next_depth < depth).then(|| (start..end, depth - next_depth)));
                depth = next_depth;
                if vertex != NONE {
                    found.vertices[end] = vertex;
                }
            }
        }
        found
    }
}
