//! Finds the columns whose reduced costs are below a threshold, without listing the others.
//!
//! The reduced cost of a column from u to v is its length less what the duals give it. They give
//! at most `gain[u] − toll[v]`, so a search from u can ignore every vertex from which no terminal
//! is near enough; one backward search from all terminals finds how near they are, and steers the
//! forward searches as in A*. Terminals that lie alike in every row share one search.

use rustc_hash::FxHashMap;

use super::duals::{Bound, Duals};
use super::frame::Frame;
use super::row::Class;
use super::streets::Streets;
use crate::graph::{Arc, Dijkstra, Groups};

/// Stands for no distance, with room to add to it.
const FAR: i64 = i64::MAX / 2;

/// What a round of pricing found.
pub struct Priced {
    /// Columns with negative reduced costs, the most negative first.
    pub columns: Vec<Arc>,
    /// A true bound, whether or not there are any.
    pub bound: Bound,
}

pub struct Pricer<'a> {
    frame: &'a Frame<'a>,
    streets: &'a Streets,
    duals: &'a Duals,
    /// The most that the rows give a column from each terminal.
    rebate: Vec<i64>,
    /// For each vertex, the least that it takes to go on to a terminal and pay its toll.
    ahead: Vec<i64>,
    search: Dijkstra,
    /// The best path to each vertex from the present sources, with its estimated reduced cost.
    paths: Vec<(i64, Arc)>,
    targets: Vec<u32>,
    /// The class of the present sources in each row.
    classes: Vec<Class>,
    work: u64,
}

impl<'a> Pricer<'a> {
    pub fn new(frame: &'a Frame<'a>, streets: &'a Streets, duals: &'a Duals) -> Self {
        let rebate = frame.terminals().map(|terminal| {
            let rows =
                duals.rows_at[terminal].iter().map(|&(row, at)| (&duals.rows[row as usize], at));
            rows.map(|((row, multiplier), at)| multiplier.max(&0) * row.on_path(at, Class::OUTSIDE))
                .sum()
        });
        let vertex_count = streets.exits.key_count();
        let mut pricer = Self {
            frame,
            streets,
            duals,
            rebate: rebate.collect(),
            ahead: Vec::new(),
            search: Dijkstra::new(vertex_count),
            paths: vec![(FAR, Arc { tail: 0, head: 0, cost: 0 }); vertex_count],
            targets: Vec::new(),
            classes: vec![Class::OUTSIDE; duals.rows.len()],
            work: (duals.rows_at.items().len() + 8 * vertex_count) as u64,
        };
        pricer.look_ahead();
        pricer
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        4 * self.work
    }

    /// Prices every column, and returns the best few from each kind of source that are `new`.
    pub fn price(&mut self, new: impl Fn(&Arc) -> bool, stop: impl Fn() -> bool) -> Option<Priced> {
        let mut numbers = FxHashMap::default();
        let kinds = self.frame.terminals().map(|terminal| {
            let next = numbers.len() as u32;
            (*numbers.entry(&self.duals.rows_at[terminal]).or_insert(next), terminal)
        });
        let kinds: Vec<_> = kinds.collect();
        let kinds = Groups::new(numbers.len(), kinds.into_iter());

        let noise = self.duals.scaled(1) >> 20;
        let mut shortfalls = vec![0; self.frame.terminal_count];
        let mut found = Vec::new();
        for kind in 0..kinds.key_count() as u32 {
            if kind % 16 == 15 && stop() {
                return None;
            }
            let (before, frame) = (found.len(), self.frame);
            self.explore(&kinds[kind], 0, |reduced_cost, path| {
                let worst = &mut shortfalls[path.head as usize];
                *worst = reduced_cost.min(*worst);
                let column = frame.instance.spelled(path);
                found.extend(
                    (reduced_cost < -noise && new(&column)).then_some((reduced_cost, column)),
                );
            });
            found[before..].sort_unstable();
            found.truncate(before + 3 + kinds[kind].len());
        }
        found.sort_unstable();
        let shortfall = -shortfalls.into_iter().map(i128::from).sum::<i128>();
        let columns = found.into_iter().map(|(_, column)| column).collect();
        Some(Priced { columns, bound: self.duals.bound(self.frame, shortfall) })
    }

    /// All columns with reduced costs below `threshold`, both ways round if they are edges, unless
    /// `give_up` says so when shown the share of the terminals done, the count and the work.
    pub fn list(
        &mut self,
        threshold: i64,
        give_up: impl Fn(f64, usize, u64) -> bool,
    ) -> Option<Vec<(i64, Arc)>> {
        let mut columns = Vec::new();
        for terminal in self.frame.terminals() {
            self.explore(&[terminal], threshold, |reduced_cost, path| {
                columns.push((reduced_cost, path))
            });
            let share = f64::from(terminal) / self.frame.terminal_count as f64;
            if terminal % 16 == 15 && give_up(share, columns.len(), self.work()) {
                return None;
            }
        }
        Some(columns)
    }

    fn gain(&self, terminal: u32) -> i64 {
        self.duals.prices[terminal as usize] + self.rebate[terminal as usize]
    }

    fn toll(&self, terminal: u32) -> i64 {
        match self.frame.instance.undirected {
            true => -self.rebate[terminal as usize],
            false => self.duals.prices[terminal as usize],
        }
    }

    fn look_ahead(&mut self) {
        self.ahead = self.frame.terminals().map(|terminal| self.toll(terminal)).collect();
        if self.streets.entries.items().is_empty() {
            self.ahead.resize(self.paths.len(), FAR);
            return;
        }
        let least = self.ahead.iter().copied().min().unwrap_or(0);
        self.search.start([]);
        for (terminal, toll) in (0..).zip(&self.ahead) {
            if !self.streets.entries[terminal].is_empty() {
                self.search.offer(terminal, toll - least, 0);
            }
        }
        while let Some((vertex, distance)) = self.search.pop().filter(|&(_, d)| d < FAR / 2) {
            for &(tail, cost) in &self.streets.entries[vertex] {
                self.search.offer(tail, distance + self.duals.scaled(cost), 0);
            }
        }
        let others = self.frame.terminal_count as u32..self.paths.len() as u32;
        self.ahead.extend(others.map(|v| self.search.distance(v).min(FAR / 2) + least));
    }

    /// Shows `visit` the best column from `sources` to each terminal, with its reduced cost, where
    /// that is below `threshold`. The sources must lie alike in every row.
    fn explore(&mut self, sources: &[u32], threshold: i64, mut visit: impl FnMut(i64, Arc)) {
        self.search.start([]);
        for &source in sources {
            self.extend(Arc { tail: source, head: source, cost: 0 }, -self.gain(source), threshold);
        }
        while let Some((vertex, _)) = self.search.pop() {
            let (estimate, path) = self.paths[vertex as usize];
            self.extend(path, estimate - self.ahead[vertex as usize], threshold);
        }
        if self.targets.is_empty() {
            return;
        }
        let Duals { rows, rows_at, prices, .. } = self.duals;
        let undirected = self.frame.instance.undirected;
        let mut outward = 0;
        for &(row, at) in &rows_at[sources[0]] {
            self.classes[row as usize] = at;
            let (row, multiplier) = &rows[row as usize];
            outward += multiplier * row.on_path(at, Class::OUTSIDE);
        }
        for target in self.targets.drain(..) {
            let (_, path) = self.paths[target as usize];
            self.paths[target as usize].0 = FAR;
            self.work += rows_at[target].len() as u64 / 2;
            let mut given = prices[path.tail as usize] - prices[target as usize] + outward;
            for &(row, head) in &rows_at[target] {
                let tail = self.classes[row as usize];
                let (row, multiplier) = &rows[row as usize];
                let change =
                    row.on_column(tail, head, undirected) - row.on_path(tail, Class::OUTSIDE);
                given += multiplier * change;
            }
            let reduced_cost = self.duals.scaled(path.cost) - given;
            if reduced_cost < threshold && path.tail != target {
                visit(reduced_cost, path);
            }
        }
        for &(row, _) in &rows_at[sources[0]] {
            self.classes[row as usize] = Class::OUTSIDE;
        }
    }

    /// Tries each step from the end of `path`, whose length less the gain of its tail is `net`.
    #[inline]
    fn extend(&mut self, path: Arc, net: i64, threshold: i64) {
        let exits = &self.streets.exits[path.head];
        self.work += 4 + exits.len() as u64;
        for &(head, cost) in exits {
            let estimate = net + self.duals.scaled(cost) + self.ahead[head as usize];
            if estimate >= threshold {
                continue;
            }
            let known = &mut self.paths[head as usize];
            let better = if self.frame.is_terminal(head) {
                self.targets.extend((known.0 == FAR).then_some(head));
                estimate < known.0
            } else {
                self.search.offer(head, estimate + FAR / 2, 0)
            };
            if better {
                *known = (estimate, Arc { tail: path.tail, head, cost: path.cost + cost });
            }
        }
    }
}
