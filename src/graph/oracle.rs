//! Shortest paths between any two vertices, found on demand and remembered.
//!
//! This is Goldberg and Harrelson's ALT. The distances to and from a few landmarks give lower
//! bounds by the triangle inequality. They steer each search (A*), and settle most queries without
//! one.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Arc, Dijkstra, ForwardStar, Groups, Then, forward_star};

/// The distance where there is no path. Real ones must stay below half of it, and three of these
/// can be added without overflow.
pub const NO_PATH: i64 = 1 << 61;
/// With eight, the potentials of a vertex fill two cache lines.
const LANDMARKS: usize = 8;
/// The cache is emptied at so many entries, which take about 140 MB.
const MAX_REMEMBERED: usize = 1 << 22;

pub struct DistanceOracle<'a> {
    arcs: &'a [Arc],
    exits: Groups<u32>,
    /// For each vertex, its distance from each landmark and minus its distance to it. No arc raises
    /// one of these by more than its cost.
    potentials: Vec<[i64; 2 * LANDMARKS]>,
    search: Dijkstra,
    /// A distance, or if negative minus a lower bound on it.
    known: FxHashMap<(u32, u32), i64>,
    /// The vertices that searches have settled since this was last taken.
    settled: u64,
}

impl<'a> DistanceOracle<'a> {
    /// Takes its landmarks among the `places`, each as far as can be from those before it. It makes
    /// do with fewer if it `should_stop`, since they only add speed.
    pub fn new(
        vertex_count: usize,
        arcs: &'a [Arc],
        places: &[u32],
        should_stop: impl Fn() -> bool,
    ) -> Self {
        let stars = OnceCell::new();
        let mut search = Dijkstra::new(vertex_count);
        let mut potentials = vec![[0; 2 * LANDMARKS]; vertex_count];
        let mut nearest = vec![NO_PATH; vertex_count];
        for number in (0..LANDMARKS).take_while(|_| !should_stop()) {
            let Some(&landmark) = places.iter().max_by_key(|&&place| nearest[place as usize])
            else {
                break;
            };
            let stars = stars.get_or_init(|| {
                let backwards = forward_star(vertex_count, arcs.iter().map(|arc| arc.reversed()));
                [forward_star(vertex_count, arcs.iter().copied()), backwards]
            });
            let [from, to] =
                stars.each_ref().map(|star| all_distances(&mut search, star, landmark));
            for (vertex, potentials) in potentials.iter_mut().enumerate() {
                (potentials[2 * number], potentials[2 * number + 1]) = (from[vertex], -to[vertex]);
                nearest[vertex] = nearest[vertex].min(from[vertex].min(to[vertex]));
            }
        }
        let exits = Groups::exits(vertex_count, arcs);
        Self { arcs, exits, potentials, search, known: FxHashMap::default(), settled: 0 }
    }

    /// How many vertices have been settled since the last call, as a measure of work.
    pub fn take_settled(&mut self) -> u64 {
        std::mem::take(&mut self.settled)
    }

    /// No path is shorter than this.
    pub fn at_least(&self, from: u32, to: u32) -> i64 {
        let rises = self.potentials[to as usize].iter().zip(&self.potentials[from as usize]);
        rises.fold(0, |most, (to, from)| most.max(to - from))
    }

    pub fn distance(&mut self, from: u32, to: u32) -> i64 {
        self.below(from, to, NO_PATH / 2).unwrap_or(NO_PATH)
    }

    /// The distance, if it is less than `limit`.
    pub fn below(&mut self, from: u32, to: u32, limit: i64) -> Option<i64> {
        if from == to {
            return (limit > 0).then_some(0);
        }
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
        let reach = (limit + limit / 4).min(NO_PATH / 2);
        let distance = self.explore(from, to, reach);
        self.known.insert((from, to), distance.unwrap_or(-reach));
        distance.filter(|&distance| distance < limit)
    }

    /// The arcs of a shortest path, which must exist.
    pub fn path(&mut self, from: u32, to: u32) -> Vec<u32> {
        if from == to {
            return Vec::new();
        }
        self.explore(from, to, NO_PATH / 2).expect("the ends are connected");
        let mut path: Vec<_> =
            self.search.path_to(to, |arc| self.arcs[arc as usize].tail).collect();
        path.reverse();
        path
    }

    /// A*: the distance, if it is less than `limit`. A label is the excess over the lower bound.
    fn explore(&mut self, from: u32, to: u32, limit: i64) -> Option<i64> {
        let least = self.at_least(from, to);
        self.search.start([from]);
        while let Some((vertex, excess)) = self.search.pop() {
            self.settled += 1;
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

/// The distance of every vertex from `source`, or [`NO_PATH`].
pub fn distances(vertex_count: usize, arcs: &[Arc], source: u32) -> Vec<i64> {
    let star = forward_star(vertex_count, arcs.iter().copied());
    all_distances(&mut Dijkstra::new(vertex_count), &star, source)
}

fn all_distances(search: &mut Dijkstra, star: &ForwardStar, source: u32) -> Vec<i64> {
    search.run(star, [source], NO_PATH, |_| Then::Expand);
    (0..star.key_count() as u32).map(|vertex| search.distance(vertex).min(NO_PATH)).collect()
}
