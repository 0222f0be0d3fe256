//! Small cuts in undirected graphs with fractional weights, such as the support of an LP solution.

use super::tuning::TUNING;
use super::{Groups, NONE};

/// A smaller residual capacity counts as none.
const EPSILON: f64 = 1e-7;

/// Merges parallel `(end, end, weight)` edges and drops loops.
pub fn merge_parallel(edges: impl Iterator<Item = (u32, u32, f64)>) -> Vec<(u32, u32, f64)> {
    let ordered = edges.filter(|(u, v, _)| u != v).map(|(u, v, w)| (u.min(v), u.max(v), w));
    let mut edges: Vec<_> = ordered.collect();
    edges.sort_unstable_by_key(|&(u, v, _)| u64::from(u) << 32 | u64::from(v));
    edges.dedup_by(|next, kept| {
        let parallel = (next.0, next.1) == (kept.0, kept.1);
        kept.2 += if parallel { next.2 } else { 0.0 };
        parallel
    });
    edges
}

/// Finds minimum cuts by shortest augmenting paths. A search touches only what it explores.
#[derive(Debug)]
pub struct CutFinder {
    /// Each edge as two arcs, numbered `2i` and `2i + 1`: the arc and its head.
    exits: Groups<(u32, u32)>,
    weights: Vec<f64>,
    residual: Vec<f64>,
    used: Vec<u32>,
    /// The arc and the vertex from which the last search reached each vertex.
    reached_by: Vec<Option<(u32, u32)>>,
    side: Vec<u32>,
}

impl CutFinder {
    pub fn new(vertex_count: usize, edges: &[(u32, u32, f64)]) -> Self {
        let arcs =
            (0..).zip(edges).flat_map(|(i, &(u, v, _))| [(u, (2 * i, v)), (v, (2 * i + 1, u))]);
        let weights: Vec<_> = edges.iter().flat_map(|&(_, _, weight)| [weight; 2]).collect();
        Self {
            exits: Groups::new(vertex_count, arcs),
            residual: weights.clone(),
            weights,
            used: Vec::new(),
            reached_by: vec![None; vertex_count],
            side: Vec::new(),
        }
    }

    /// The weight and the smallest source side of a minimum cut between `source` and the sinks, if
    /// it weighs less than `limit`.
    pub fn min_cut(
        &mut self,
        source: u32,
        is_sink: impl Fn(u32) -> bool,
        limit: f64,
    ) -> Option<(f64, &[u32])> {
        for arc in self.used.drain(..).flat_map(|arc| [arc, arc ^ 1]) {
            self.residual[arc as usize] = self.weights[arc as usize];
        }
        let mut flow = 0.0;
        while flow < limit {
            let Some(mut here) = self.search(source, &is_sink) else {
                return Some((flow, &self.side));
            };
            let path_start = self.used.len();
            while let Some((arc, tail)) = self.reached_by[here as usize].filter(|_| here != source)
            {
                self.used.push(arc);
                here = tail;
            }
            let path = &self.used[path_start..];
            let amount =
                path.iter().map(|&arc| self.residual[arc as usize]).fold(f64::MAX, f64::min);
            for &arc in path {
                self.residual[arc as usize] -= amount;
                self.residual[arc as usize ^ 1] += amount;
            }
            flow += amount;
        }
        None
    }

    /// A Gomory–Hu tree by Gusfield's method: each vertex's parent and the weight of the cut around
    /// its subtree, which is a minimum cut between the two. Vertex 0 is the root.
    pub fn cut_tree(&mut self, stop: impl Fn() -> bool) -> Option<Vec<(u32, f64)>> {
        let mut tree = vec![(0, 0.0); self.exits.key_count()];
        for source in 1..tree.len() as u32 {
            if source % TUNING.cuts_per_poll == 0 && stop() {
                return None;
            }
            let sink = tree[source as usize].0;
            let (weight, side) = self.min_cut(source, |vertex| vertex == sink, f64::MAX)?;
            tree[source as usize].1 = weight;
            let above = tree[sink as usize];
            for &vertex in &side[1..] {
                if tree[vertex as usize].0 == sink && vertex != 0 {
                    tree[vertex as usize].0 = source;
                }
            }
            if sink != 0 && side.contains(&above.0) {
                (tree[source as usize], tree[sink as usize]) = (above, (source, weight));
            }
        }
        Some(tree)
    }

    /// Searches breadth first along arcs with residual capacity, until it meets a sink.
    fn search(&mut self, source: u32, is_sink: &impl Fn(u32) -> bool) -> Option<u32> {
        self.side.drain(..).for_each(|vertex| self.reached_by[vertex as usize] = None);
        self.reached_by[source as usize] = Some((NONE, NONE));
        self.side.push(source);
        let mut next = 0;
        while let Some(&tail) = self.side.get(next) {
            for &(arc, head) in &self.exits[tail] {
                if self.residual[arc as usize] > EPSILON && self.reached_by[head as usize].is_none()
                {
                    self.reached_by[head as usize] = Some((arc, tail));
                    self.side.push(head);
                    if is_sink(head) {
                        return Some(head);
                    }
                }
            }
            next += 1;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_subtree_of_the_cut_tree_is_a_minimum_cut() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let n = rng.u32(2..9);
            let edges =
                (0..2 * n).map(|_| (rng.u32(..n), rng.u32(..n), f64::from(rng.u8(1..6)) / 4.0));
            let edges = merge_parallel(edges);
            let weight = |set: u32| -> f64 {
                edges.iter().filter(|(u, v, _)| (set >> u ^ set >> v) & 1 == 1).map(|e| e.2).sum()
            };
            let tree = CutFinder::new(n as usize, &edges).cut_tree(|| false).unwrap();
            let ancestors =
                |v| std::iter::successors(Some(v), |&v| (v > 0).then(|| tree[v as usize].0));
            for vertex in 1..n {
                let (parent, claimed) = tree[vertex as usize];
                let subtree = (0..n).filter(|&v| ancestors(v).any(|above| above == vertex));
                let apart = (0..1 << n).filter(|set| (set >> vertex ^ set >> parent) & 1 == 1);
                assert_eq!(weight(subtree.map(|v| 1 << v).sum()), claimed, "seed {seed}");
                assert_eq!(apart.map(weight).fold(f64::MAX, f64::min), claimed, "seed {seed}");
            }
        }
    }
}
