//! Exact distances without a search or a matrix: Akiba, Iwata and Yoshida's pruned labelling.
//!
//! Each vertex keeps its distances to and from a few dozen *hubs*, such that any two vertices share
//! a hub on a shortest path between them. The hubs are ranked by Li, U, Yiu and Kou's significant
//! paths, which on streets finds the bridges and main roads first.

use super::{Arc, Dijkstra, ForwardStar, NO_PATH, NONE, Then, forward_star};

/// The rest of an entry is the rank of its hub.
const DISTANCE_BITS: u32 = 40;

/// A hub and a distance, in the order of the hubs.
#[derive(Clone, Copy)]
struct Entry(u64);

impl Entry {
    fn new(hub: usize, distance: i64) -> Option<Self> {
        let fits = distance >> DISTANCE_BITS == 0 && (hub as u64) >> (64 - DISTANCE_BITS) == 0;
        fits.then_some(Self((hub as u64) << DISTANCE_BITS | distance as u64))
    }

    fn hub(self) -> usize {
        (self.0 >> DISTANCE_BITS) as usize
    }

    fn distance(self) -> i64 {
        (self.0 & ((1 << DISTANCE_BITS) - 1)) as i64
    }
}

pub struct HubLabels {
    /// For each vertex, the distances to its hubs.
    outward: Vec<Vec<Entry>>,
    /// Those from its hubs.
    inward: Vec<Vec<Entry>>,
}

impl HubLabels {
    /// After each hub it asks whether it may `go_on`, given how many entries there are and how many
    /// it has just looked at. `None` if not, or if the distances are too long to store.
    pub fn new(
        vertex_count: usize,
        arcs: &[Arc],
        mut go_on: impl FnMut(usize, usize) -> bool,
    ) -> Option<Self> {
        let forth = forward_star(vertex_count, arcs.iter().copied());
        let back = forward_star(vertex_count, arcs.iter().map(|arc| arc.reversed()));
        let degree = |vertex: u32| forth[vertex].len() + back[vertex].len();
        let mut waiting: Vec<_> = (0..vertex_count as u32).collect();
        waiting.sort_by_key(|&vertex| degree(vertex));
        let [mut outward, mut inward] = [(); 2].map(|()| vec![Vec::new(); vertex_count]);
        let (mut sweep, mut is_hub) = (Sweep::new(vertex_count), vec![false; vertex_count]);
        let (mut next, mut entries) = (None, 0);
        for rank in 0..vertex_count {
            let any = || std::iter::from_fn(|| waiting.pop()).find(|&v| !is_hub[v as usize]);
            let hub = next.filter(|&vertex| !is_hub[vertex as usize]).or_else(any)?;
            is_hub[hub as usize] = true;
            let mut work = sweep.run(&back, hub, rank, &inward[hub as usize], &mut outward)?;
            entries += sweep.tree.len();
            let own = &outward[hub as usize];
            // The hub's entry for itself would prune the search at its root.
            let own = &own[..own.partition_point(|entry| entry.hub() < rank)];
            work += sweep.run(&forth, hub, rank, own, &mut inward)?;
            entries += sweep.tree.len();
            next = sweep.most_significant(arcs, degree);
            go_on(entries, work).then_some(())?;
        }
        outward.iter_mut().chain(&mut inward).for_each(Vec::shrink_to_fit);
        Some(Self { outward, inward })
    }

    /// The distance, or [`NO_PATH`].
    pub fn distance(&self, from: u32, to: u32) -> i64 {
        let (out, into) = (&self.outward[from as usize], &self.inward[to as usize]);
        let (mut i, mut j, mut least) = (0, 0, NO_PATH);
        while let (Some(a), Some(b)) = (out.get(i), into.get(j)) {
            let through = if a.hub() == b.hub() { a.distance() + b.distance() } else { NO_PATH };
            least = least.min(through);
            (i, j) = (i + usize::from(a.hub() <= b.hub()), j + usize::from(b.hub() <= a.hub()));
        }
        least
    }
}

/// The search from one hub, which goes no further where earlier hubs give the distance already.
struct Sweep {
    search: Dijkstra,
    /// The distance between the root and each earlier hub.
    by_hub: Vec<i64>,
    /// The vertices that it has labelled, each after its parent.
    tree: Vec<u32>,
    /// For each of these, the size of its subtree and its child with the largest one.
    subtrees: Vec<(usize, u32)>,
}

impl Sweep {
    fn new(count: usize) -> Self {
        let (by_hub, subtrees) = (vec![NO_PATH; count], vec![(0, NONE); count]);
        Self { search: Dijkstra::new(count), by_hub, tree: Vec::new(), subtrees }
    }

    /// Adds the `root` to the `labels` that need it, and returns the work. `own` is the root's label
    /// for the other direction.
    fn run(
        &mut self,
        star: &ForwardStar,
        root: u32,
        rank: usize,
        own: &[Entry],
        labels: &mut [Vec<Entry>],
    ) -> Option<usize> {
        let Self { search, by_hub, tree, .. } = self;
        own.iter().for_each(|entry| by_hub[entry.hub()] = entry.distance());
        tree.clear();
        let mut work = Some(0);
        search.run(star, [root], NO_PATH, |found| {
            let label = &mut labels[found.vertex as usize];
            work = work.map(|work| work + label.len());
            if label.iter().any(|entry| by_hub[entry.hub()] + entry.distance() <= found.distance) {
                return Then::Skip;
            }
            let Some(entry) = Entry::new(rank, found.distance) else {
                work = None;
                return Then::Stop;
            };
            label.push(entry);
            tree.push(found.vertex);
            Then::Expand
        });
        own.iter().for_each(|entry| by_hub[entry.hub()] = NO_PATH);
        work
    }

    /// The vertex on the tree's heaviest path at which the most branches off.
    fn most_significant(&mut self, arcs: &[Arc], degree: impl Fn(u32) -> usize) -> Option<u32> {
        let Self { search, tree, subtrees, .. } = self;
        tree.iter().for_each(|&vertex| subtrees[vertex as usize] = (1, NONE));
        let size = |subtrees: &[(usize, u32)], v: u32| subtrees.get(v as usize).map_or(0, |s| s.0);
        for &vertex in tree.iter().skip(1).rev() {
            let parent = arcs[search.reached_by(vertex) as usize].tail as usize;
            subtrees[parent].0 += size(subtrees, vertex);
            if size(subtrees, vertex) > size(subtrees, subtrees[parent].1) {
                subtrees[parent].1 = vertex;
            }
        }
        let heir = |&vertex: &u32| Some(subtrees[vertex as usize].1).filter(|&heir| heir != NONE);
        std::iter::successors(heir(tree.first()?), heir).max_by_key(|&vertex| {
            let (below, heir) = subtrees[vertex as usize];
            (below - size(subtrees, heir)) * degree(vertex)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::distances;

    #[test]
    fn distances_are_those_of_dijkstra() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let count = rng.u32(1..30);
            let arc =
                |_| Arc { tail: rng.u32(..count), head: rng.u32(..count), cost: rng.i64(0..6) };
            let arcs: Vec<_> = (0..seed % 70).map(arc).collect();
            let labels = HubLabels::new(count as usize, &arcs, |_, _| true).unwrap();
            for from in 0..count {
                let found: Vec<_> = (0..count).map(|to| labels.distance(from, to)).collect();
                assert_eq!(found, distances(count as usize, &arcs, from), "seed {seed}");
            }
        }
    }

    #[test]
    fn a_distance_that_does_not_fit_gives_no_labels() {
        let arcs = [Arc { tail: 0, head: 1, cost: 1 << DISTANCE_BITS }];
        assert!(HubLabels::new(2, &arcs, |_, _| true).is_none());
    }
}
