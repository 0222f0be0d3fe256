//! All shortest paths out of one vertex and into another.

use super::{Arc, Dijkstra, Then, forward_star};

/// The distance where there is no path. Real ones must stay below half of it, and three of these
/// can be added without overflow.
pub const NO_PATH: i64 = 1 << 61;

/// The shortest-path trees of a source and a sink.
#[derive(Clone)]
pub struct PathTrees {
    source: u32,
    sink: u32,
    out: Dijkstra,
    /// The search from the sink, against the arcs.
    home: Dijkstra,
}

impl PathTrees {
    pub fn new(vertex_count: usize, arcs: &[Arc], source: u32, sink: u32) -> Self {
        let out = tree(vertex_count, arcs.iter().copied(), source);
        let home = tree(vertex_count, arcs.iter().map(|arc| arc.reversed()), sink);
        Self { source, sink, out, home }
    }

    /// The distance from the source, or [`NO_PATH`].
    pub fn out(&self, vertex: u32) -> i64 {
        self.out.distance(vertex).min(NO_PATH)
    }

    /// The distance to the sink, or [`NO_PATH`].
    pub fn home(&self, vertex: u32) -> i64 {
        self.home.distance(vertex).min(NO_PATH)
    }

    /// The distance, if it is one from the source or to the sink.
    pub fn distance(&self, from: u32, to: u32) -> Option<i64> {
        let out = (from == self.source).then(|| self.out(to));
        out.or_else(|| (to == self.sink).then(|| self.home(from)))
    }

    /// A shortest path, if it is one from the source or to the sink. It must exist.
    pub fn path(&self, arcs: &[Arc], from: u32, to: u32) -> Option<Vec<u32>> {
        if from == self.source {
            return Some(self.out.path(arcs, to));
        }
        (to == self.sink).then(|| self.home.path_to(from, |arc| arcs[arc as usize].head).collect())
    }
}

/// The distance of every vertex from `source`, or [`NO_PATH`].
pub fn distances(vertex_count: usize, arcs: &[Arc], source: u32) -> Vec<i64> {
    let search = tree(vertex_count, arcs.iter().copied(), source);
    (0..vertex_count as u32).map(|vertex| search.distance(vertex).min(NO_PATH)).collect()
}

fn tree(vertex_count: usize, arcs: impl Iterator<Item = Arc> + Clone, root: u32) -> Dijkstra {
    let mut search = Dijkstra::new(vertex_count);
    search.run(&forward_star(vertex_count, arcs), [root], NO_PATH, |_| Then::Expand);
    search
}
