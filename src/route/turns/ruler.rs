//! Shortest paths between any two vertices, found on demand and remembered.
//!
//! The distances to and from a few landmarks give lower bounds by the triangle inequality. They
//! steer each search (A*), and let most questions be answered without one.

use rustc_hash::FxHashMap;

use crate::graph::{Arc, Dijkstra, Groups};

/// The distance where there is no path. Several can be added without overflow.
pub const FAR: i64 = 1 << 59;
const LANDMARKS: usize = 8;
const MAX_REMEMBERED: usize = 1 << 22;

pub struct Ruler<'a> {
    arcs: &'a [Arc],
    exits: Groups<u32>,
    /// For each vertex, values that no arc raises by more than its cost.
    heights: Vec<[i64; 2 * LANDMARKS]>,
    search: Dijkstra,
    /// A distance, or if negative minus a lower bound on it.
    known: FxHashMap<(u32, u32), i64>,
}

impl<'a> Ruler<'a> {
    /// Takes its landmarks among the `places`, each as far as can be from the others.
    pub fn new(vertex_count: usize, arcs: &'a [Arc], places: &[u32]) -> Self {
        let backwards: Vec<_> = arcs.iter().map(|arc| arc.reversed()).collect();
        let mut heights = vec![[0; 2 * LANDMARKS]; vertex_count];
        let mut nearest = vec![FAR; vertex_count];
        for number in 0..LANDMARKS {
            let Some(&landmark) = places.iter().max_by_key(|&&place| nearest[place as usize])
            else {
                break;
            };
            let [from, to] = [arcs, &backwards].map(|arcs| distances(vertex_count, arcs, landmark));
            for (vertex, heights) in heights.iter_mut().enumerate() {
                (heights[2 * number], heights[2 * number + 1]) = (from[vertex], -to[vertex]);
                nearest[vertex] = nearest[vertex].min(from[vertex].min(to[vertex]));
            }
        }
        let (exits, search) = (Groups::exits(vertex_count, arcs), Dijkstra::new(vertex_count));
        Self { arcs, exits, heights, search, known: FxHashMap::default() }
    }

    /// No path is shorter than this.
    pub fn at_least(&self, from: u32, to: u32) -> i64 {
        let rises = self.heights[to as usize].iter().zip(&self.heights[from as usize]);
        rises.fold(0, |most, (to, from)| most.max(to - from))
    }

    pub fn distance(&mut self, from: u32, to: u32) -> i64 {
        self.below(from, to, FAR / 2).unwrap_or(FAR)
    }

    /// The distance, if it is less than `limit`.
    pub fn below(&mut self, from: u32, to: u32, limit: i64) -> Option<i64> {
        if self.at_least(from, to) >= limit {
            return None;
        }
        match self.known.get(&(from, to)) {
            Some(&distance @ 0..) => return Some(distance).filter(|&distance| distance < limit),
            Some(&bound) if -bound >= limit => return None,
            _ => {}
        }
        if self.known.len() >= MAX_REMEMBERED {
            self.known.clear();
        }
        // Looking a little farther saves looking again for a slightly higher limit.
        let reach = (limit + limit / 4).min(FAR / 2);
        let distance = self.explore(from, to, reach);
        self.known.insert((from, to), distance.unwrap_or(-reach));
        distance.filter(|&distance| distance < limit)
    }

    /// The arcs of a shortest path, which must exist.
    pub fn path(&mut self, from: u32, to: u32) -> Vec<u32> {
        self.explore(from, to, FAR / 2).expect("the ends are connected");
        let mut path: Vec<_> =
            self.search.path_to(to, |arc| self.arcs[arc as usize].tail).collect();
        path.reverse();
        path
    }

    /// Searches by how much a path exceeds the lower bound.
    fn explore(&mut self, from: u32, to: u32, limit: i64) -> Option<i64> {
        let least = self.at_least(from, to);
        self.search.start([from]);
        while let Some((vertex, excess)) = self.search.pop() {
            if vertex == to {
                return Some(least + excess);
            }
            let so_far = least + excess - self.at_least(vertex, to);
            for &number in &self.exits[vertex] {
                let arc = self.arcs[number as usize];
                let total = so_far + arc.cost + self.at_least(arc.head, to);
                if total < limit {
                    self.search.offer(arc.head, total - least, number);
                }
            }
        }
        None
    }
}

/// The distance of every vertex from `source`, or [`FAR`].
pub fn distances(vertex_count: usize, arcs: &[Arc], source: u32) -> Vec<i64> {
    let (exits, mut search) = (Groups::exits(vertex_count, arcs), Dijkstra::new(vertex_count));
    search.start([source]);
    while let Some((vertex, distance)) = search.pop() {
        for &number in &exits[vertex] {
            let arc = arcs[number as usize];
            search.offer(arc.head, distance + arc.cost, number);
        }
    }
    (0..vertex_count as u32).map(|vertex| search.distance(vertex).min(FAR)).collect()
}
