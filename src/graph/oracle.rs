//! Shortest paths between any two vertices, found on demand and remembered.
//!
//! This is Goldberg and Harrelson's ALT. The distances to and from a few landmarks give lower
//! bounds by the triangle inequality. They steer each search (A*), and settle most queries without
//! one.

use std::cell::OnceCell;
use std::sync::{Mutex, MutexGuard};

use rustc_hash::FxHashMap;

use super::{Arc, Dijkstra, Groups, NO_PATH, PathTrees, Then, forward_star};

/// With eight, the potentials of a vertex fill two cache lines.
const LANDMARKS: usize = 8;
pub const POTENTIALS: usize = 2 * LANDMARKS;
/// The cache is emptied at so many entries, which take about 140 MB.
const MAX_REMEMBERED: usize = 1 << 22;

pub struct DistanceOracle<'a> {
    arcs: &'a [Arc],
    exits: Groups<u32>,
    /// The paths from a route's start and to its end, which are long and asked for often.
    trees: &'a [PathTrees],
    /// For each vertex, its distance from each landmark and minus its distance to it. No arc raises
    /// one of these by more than its cost.
    potentials: Vec<[i64; POTENTIALS]>,
    /// A distance, or if negative minus a lower bound on it.
    known: Mutex<FxHashMap<(u32, u32), i64>>,
    /// The workspaces that no thread is using.
    idle: Mutex<Vec<Dijkstra>>,
}

impl<'a> DistanceOracle<'a> {
    /// Takes its landmarks among the `places`, each as far as can be from those before it. It makes
    /// do with fewer if it `should_stop`, since they only add speed.
    pub fn new(
        vertex_count: usize,
        arcs: &'a [Arc],
        trees: &'a [PathTrees],
        places: &[u32],
        should_stop: impl Fn() -> bool,
    ) -> Self {
        let stars = OnceCell::new();
        let mut searches = [(); 2].map(|()| Dijkstra::new(vertex_count));
        let mut potentials = vec![[0; POTENTIALS]; vertex_count];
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
            for (search, star) in searches.iter_mut().zip(stars) {
                search.run(star, [landmark], NO_PATH, |_| Then::Expand);
            }
            for (vertex, potentials) in potentials.iter_mut().enumerate() {
                let [from, to] =
                    searches.each_ref().map(|s| s.distance(vertex as u32).min(NO_PATH));
                (potentials[2 * number], potentials[2 * number + 1]) = (from, -to);
                nearest[vertex] = nearest[vertex].min(from.min(to));
            }
        }
        let (exits, [search, _]) = (Groups::exits(vertex_count, arcs), searches);
        Self { arcs, exits, trees, potentials, known: Mutex::default(), idle: vec![search].into() }
    }

    /// No path raises one of these by more than its cost. Those of landmarks out of reach are near
    /// ±[`NO_PATH`].
    pub fn potentials(&self, vertex: u32) -> &[i64; POTENTIALS] {
        &self.potentials[vertex as usize]
    }

    /// No path is shorter than this.
    pub fn at_least(&self, from: u32, to: u32) -> i64 {
        let rises = self.potentials[to as usize].iter().zip(&self.potentials[from as usize]);
        rises.fold(0, |most, (to, from)| most.max(to - from))
    }

    /// The distance, if it is less than `limit`.
    pub fn below(&self, from: u32, to: u32, limit: i64) -> Option<i64> {
        if from == to {
            return (limit > 0).then_some(0);
        }
        if let Some(distance) = self.trees.iter().find_map(|trees| trees.distance(from, to)) {
            return Some(distance).filter(|&distance| distance < limit);
        }
        if self.at_least(from, to) >= limit {
            return None;
        }
        let known = &mut *lock(&self.known);
        match known.get(&(from, to)) {
            Some(&distance @ 0..) => return Some(distance).filter(|&distance| distance < limit),
            Some(&bound) if -bound >= limit => return None,
            _ => {}
        }
        if known.len() >= MAX_REMEMBERED {
            known.clear();
        }
        // Looking a little farther saves looking again for a slightly higher limit.
        let reach = (limit + limit / 4).min(NO_PATH / 2);
        let distance = self.search(from, to, reach, u64::MAX).0;
        known.insert((from, to), distance.unwrap_or(-reach));
        distance.filter(|&distance| distance < limit)
    }

    /// The same without remembering anything, and how many vertices it has settled. It gives up at
    /// the `most`.
    pub fn search(&self, from: u32, to: u32, limit: i64, most: u64) -> (Option<i64>, u64) {
        self.in_workspace(|search| self.explore(search, from, to, limit, most))
    }

    /// The arcs of a shortest path, if there is one.
    pub fn path(&self, from: u32, to: u32) -> Option<Vec<u32>> {
        if from == to {
            return Some(Vec::new());
        }
        if self.at_least(from, to) >= NO_PATH / 2 {
            return None;
        }
        match self.trees.iter().find(|trees| trees.distance(from, to).is_some()) {
            Some(trees) if trees.distance(from, to) == Some(NO_PATH) => None,
            Some(trees) => trees.path(self.arcs, from, to),
            None => self.in_workspace(|search| {
                let distance = self.explore(search, from, to, NO_PATH / 2, u64::MAX).0;
                distance.map(|_| search.path(self.arcs, to))
            }),
        }
    }

    fn in_workspace<T>(&self, run: impl FnOnce(&mut Dijkstra) -> T) -> T {
        let idle = lock(&self.idle).pop();
        let mut search = idle.unwrap_or_else(|| Dijkstra::new(self.potentials.len()));
        let result = run(&mut search);
        lock(&self.idle).push(search);
        result
    }

    /// A*, in which a label is the excess over the lower bound.
    fn explore(
        &self,
        search: &mut Dijkstra,
        from: u32,
        to: u32,
        limit: i64,
        most: u64,
    ) -> (Option<i64>, u64) {
        let (least, mut settled) = (self.at_least(from, to), 0);
        search.start([from]);
        while let Some((vertex, excess)) = search.pop().filter(|_| settled < most) {
            settled += 1;
            if vertex == to {
                return (Some(least + excess), settled);
            }
            let so_far = least + excess - self.at_least(vertex, to);
            for &number in &self.exits[vertex] {
                let arc = self.arcs[number as usize];
                let total = so_far + arc.cost + self.at_least(arc.head, to);
                if total < limit {
                    search.offer(arc.head, total - least, number);
                }
            }
        }
        (None, settled)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("panics end the search")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_and_paths_are_those_of_floyd_and_warshall() {
        const COUNT: usize = 12;
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut pick = |bound: usize| rng.u32(..bound as u32);
            let arc = |_| Arc { tail: pick(COUNT), head: pick(COUNT), cost: pick(9).into() };
            let arcs: Vec<_> = (0..25).map(arc).collect();
            let mut truth = [[NO_PATH; COUNT]; COUNT];
            (0..COUNT).for_each(|vertex| truth[vertex][vertex] = 0);
            for arc in &arcs {
                let known = &mut truth[arc.tail as usize][arc.head as usize];
                *known = arc.cost.min(*known);
            }
            let pairs = (0..COUNT).flat_map(|from| (0..COUNT).map(move |to| (from, to)));
            for (via, (from, to)) in (0..COUNT).flat_map(|via| pairs.clone().map(move |p| (via, p)))
            {
                truth[from][to] = truth[from][to].min(truth[from][via] + truth[via][to]);
            }

            let trees = PathTrees::new(COUNT, &arcs, pick(COUNT), pick(COUNT));
            let trees = Some(trees).filter(|_| seed % 2 == 0);
            let oracle = DistanceOracle::new(COUNT, &arcs, trees.as_slice(), &[0, 1, 2], || false);
            for (from, to) in pairs {
                let (expected, limit) = (truth[from][to], pick(20).into());
                let (from, to) = (from as u32, to as u32);
                let below = Some(expected).filter(|&distance| distance < limit);
                assert_eq!(oracle.below(from, to, limit), below, "seed {seed}");
                let found = oracle.search(from, to, NO_PATH / 2, u64::MAX).0;
                assert_eq!(found.unwrap_or(NO_PATH), expected, "seed {seed}");
                let path = oracle.path(from, to);
                assert_eq!(path.is_some(), expected < NO_PATH, "seed {seed}");
                if let Some(path) = path {
                    let mut path = path.into_iter().map(|arc| arcs[arc as usize]);
                    let walked = path.try_fold((from, 0), |(here, cost), arc| {
                        (arc.tail == here).then_some((arc.head, cost + arc.cost))
                    });
                    assert_eq!(walked, Some((to, expected)), "seed {seed}");
                }
            }
        }
    }
}
