//! Finds the columns whose reduced costs are below a threshold, without listing the others.
//!
//! The reduced cost of a column from u to v is its length less what the duals give it. They give
//! at most `bonus[u] − penalty[v]`, so a search from u can ignore every vertex from which no
//! terminal is near enough; one backward search from all terminals finds how near they are, and
//! steers the forward searches as in A*. Terminals that lie alike in every row share one search.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::duals::{Duals, SafeBound};
use super::pricing_graph::PricingGraph;
use super::row::Class;
use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Dijkstra, Groups};
use crate::model::Monitor;
use crate::solve::tuning::{COLUMNS, WORK};
use crate::solve::work::Meter;

/// Stands for no distance, with room to add to it.
const UNREACHED: i64 = i64::MAX / 2;
/// A reduced cost of less than a unit shifted down by so many bits is the LP's noise.
const NOISE_BITS: u32 = 20;
/// A listing is judged once in so many terminals.
const LISTING_BATCH: u32 = 16;

/// What a round of pricing found.
pub struct Priced {
    /// Columns with negative reduced costs, the most negative first.
    pub columns: Vec<Arc>,
    /// A true bound. There is always one if there are no columns.
    pub bound: Option<SafeBound>,
}

pub struct Pricer<'a> {
    graph: &'a TerminalGraph<'a>,
    pricing_graph: &'a PricingGraph,
    duals: &'a Duals,
    /// The most that the rows give a column from each terminal.
    row_bonus: Vec<i64>,
    /// For each vertex, the least that it takes to go on to a terminal and pay its penalty.
    ahead: Vec<i64>,
    search: Dijkstra,
    /// The best path to each vertex from the present sources, with its estimated reduced cost.
    paths: Vec<(i64, Arc)>,
    targets: Vec<u32>,
    /// The class of the present sources in each row.
    classes: Vec<Class>,
    /// The arcs and row members looked at.
    work: u64,
    meter: Meter<'a>,
}

impl<'a> Pricer<'a> {
    pub fn new(
        graph: &'a TerminalGraph<'a>,
        pricing_graph: &'a PricingGraph,
        duals: &'a Duals,
        monitor: &'a Monitor,
    ) -> Self {
        let row_bonus = graph.terminals().map(|terminal| {
            let rows =
                duals.rows_at[terminal].iter().map(|&(row, at)| (&duals.rows[row as usize], at));
            rows.map(|((row, multiplier), at)| multiplier.max(&0) * row.on_path(at, Class::OUTSIDE))
                .sum()
        });
        let vertex_count = pricing_graph.exits.key_count();
        let mut pricer = Self {
            graph,
            pricing_graph,
            duals,
            row_bonus: row_bonus.collect(),
            ahead: Vec::new(),
            search: Dijkstra::new(vertex_count),
            paths: vec![(UNREACHED, Arc { tail: 0, head: 0, cost: 0 }); vertex_count],
            targets: Vec::new(),
            classes: vec![Class::OUTSIDE; duals.rows.len()],
            work: (duals.rows_at.items().len() + WORK.pricing_arcs_per_vertex * vertex_count)
                as u64,
            meter: Meter::for_searches(monitor, vertex_count, pricing_graph.exits.items().len()),
        };
        pricer.look_ahead();
        pricer
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        WORK.pricing_arc * self.work
    }

    /// Prices every column, and returns the best few that are `new` from each group of terminals
    /// that lie alike in the rows. Returns `None` if the monitor says to stop.
    ///
    /// Duals that lack a column can be so large that every search goes far. So the long searches are
    /// put off, and are left out if the short ones find anything.
    pub fn price(&mut self, new: impl Fn(&Arc) -> bool) -> Option<Priced> {
        let mut numbers = FxHashMap::default();
        let groups = self.graph.terminals().map(|terminal| {
            let next = numbers.len() as u32;
            (*numbers.entry(&self.duals.rows_at[terminal]).or_insert(next), terminal)
        });
        let groups: Vec<_> = groups.collect();
        let groups = Groups::new(numbers.len(), groups.into_iter());

        let noise = self.duals.scaled(1) >> NOISE_BITS;
        let mut shortfalls = vec![0; self.graph.terminal_count];
        let mut found = Vec::new();
        let short = COLUMNS.short_search;
        let mut pending: VecDeque<_> = (0..groups.key_count() as u32).map(|g| (g, short)).collect();
        let mut is_complete = true;
        while let Some((group, reach)) = pending.pop_front() {
            if self.meter.should_stop_at(self.work()) {
                return None;
            } else if reach > short && !found.is_empty() {
                is_complete = false;
                break;
            }
            let (before, graph) = (found.len(), self.graph);
            let is_done = self.explore(&groups[group], 0, reach, |reduced_cost, path| {
                let worst = &mut shortfalls[path.head as usize];
                *worst = reduced_cost.min(*worst);
                let column = graph.instance.canonical(path);
                found.extend(
                    (reduced_cost < -noise && new(&column)).then_some((reduced_cost, column)),
                );
            });
            pending.extend((!is_done).then_some((group, usize::MAX)));
            found[before..].sort_unstable();
            found.truncate(before + COLUMNS.extra_per_search + groups[group].len());
        }
        found.sort_unstable();
        let shortfall = -shortfalls.into_iter().map(i128::from).sum::<i128>();
        let columns = found.into_iter().map(|(_, column)| column).collect();
        Some(Priced {
            columns,
            bound: is_complete.then(|| self.duals.bound(self.graph, shortfall)),
        })
    }

    /// All columns with reduced costs below `threshold`, both ways round if they are edges, unless
    /// the monitor says to stop, or `give_up` does when shown the share of the terminals done, the
    /// count and the work.
    pub fn list(
        &mut self,
        threshold: i64,
        give_up: impl Fn(f64, usize, u64) -> bool,
    ) -> Option<Vec<(i64, Arc)>> {
        let mut columns = Vec::new();
        for terminal in self.graph.terminals() {
            self.explore(&[terminal], threshold, usize::MAX, |reduced_cost, path| {
                columns.push((reduced_cost, path))
            });
            let share = f64::from(terminal) / self.graph.terminal_count as f64;
            let is_judged = (terminal + 1).is_multiple_of(LISTING_BATCH);
            if self.meter.should_stop_at(self.work())
                || (is_judged && give_up(share, columns.len(), self.work()))
            {
                return None;
            }
        }
        Some(columns)
    }

    /// The most that the duals take off the cost of a column from this terminal.
    fn bonus(&self, terminal: u32) -> i64 {
        self.duals.prices[terminal as usize] + self.row_bonus[terminal as usize]
    }

    /// The least that they add to the cost of a column into it.
    fn penalty(&self, terminal: u32) -> i64 {
        match self.graph.instance.undirected {
            true => -self.row_bonus[terminal as usize],
            false => self.duals.prices[terminal as usize],
        }
    }

    /// Fills `ahead`, the potential of the A* searches.
    fn look_ahead(&mut self) {
        self.ahead = self.graph.terminals().map(|terminal| self.penalty(terminal)).collect();
        if self.pricing_graph.entries.items().is_empty() {
            self.ahead.resize(self.paths.len(), UNREACHED);
            return;
        }
        let least = self.ahead.iter().copied().min().unwrap_or(0);
        self.search.start([]);
        for (terminal, penalty) in (0..).zip(&self.ahead) {
            if !self.pricing_graph.entries[terminal].is_empty() {
                self.search.offer(terminal, penalty - least, 0);
            }
        }
        while let Some((vertex, distance)) = self.search.pop().filter(|&(_, d)| d < UNREACHED / 2) {
            for &(tail, cost) in &self.pricing_graph.entries[vertex] {
                self.search.offer(tail, distance + self.duals.scaled(cost), 0);
            }
        }
        let others = self.graph.terminal_count as u32..self.paths.len() as u32;
        self.ahead.extend(others.map(|v| self.search.distance(v).min(UNREACHED / 2) + least));
    }

    /// Calls `report` with the best column from `sources` to each terminal and its reduced cost,
    /// where that is below `threshold`. The sources must lie alike in every row. Gives up after
    /// `reach` vertices for each source, and tells whether it got through.
    fn explore(
        &mut self,
        sources: &[u32],
        threshold: i64,
        reach: usize,
        mut report: impl FnMut(i64, Arc),
    ) -> bool {
        self.search.start([]);
        for &source in sources {
            self.extend(
                Arc { tail: source, head: source, cost: 0 },
                -self.bonus(source),
                threshold,
            );
        }
        let mut left = reach.saturating_mul(sources.len());
        while let Some((vertex, _)) = self.search.pop().filter(|_| left > 0) {
            let (estimate, path) = self.paths[vertex as usize];
            self.extend(path, estimate - self.ahead[vertex as usize], threshold);
            left -= 1;
        }
        if self.targets.is_empty() {
            return left > 0;
        }
        let Duals { rows, rows_at, prices, .. } = self.duals;
        let undirected = self.graph.instance.undirected;
        let mut outward = 0;
        for &(row, at) in &rows_at[sources[0]] {
            self.classes[row as usize] = at;
            let (row, multiplier) = &rows[row as usize];
            outward += multiplier * row.on_path(at, Class::OUTSIDE);
        }
        for target in self.targets.drain(..) {
            let (_, path) = self.paths[target as usize];
            self.paths[target as usize].0 = UNREACHED;
            self.work += rows_at[target].len() as u64 / WORK.pricing_rows_per_arc;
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
                report(reduced_cost, path);
            }
        }
        for &(row, _) in &rows_at[sources[0]] {
            self.classes[row as usize] = Class::OUTSIDE;
        }
        left > 0
    }

    /// Tries each arc from the end of `path`, whose length less the bonus of its tail is `net`.
    #[inline]
    fn extend(&mut self, path: Arc, net: i64, threshold: i64) {
        let exits = &self.pricing_graph.exits[path.head];
        self.work += WORK.pricing_arcs_per_label + exits.len() as u64;
        for &(head, cost) in exits {
            let estimate = net + self.duals.scaled(cost) + self.ahead[head as usize];
            if estimate >= threshold {
                continue;
            }
            let known = &mut self.paths[head as usize];
            let better = if self.graph.is_terminal(head) {
                self.targets.extend((known.0 == UNREACHED).then_some(head));
                estimate < known.0
            } else {
                self.search.offer(head, estimate + UNREACHED / 2, 0)
            };
            if better {
                *known = (estimate, Arc { tail: path.tail, head, cost: path.cost + cost });
            }
        }
    }
}

impl Drop for Pricer<'_> {
    fn drop(&mut self) {
        self.meter.settle(self.work());
    }
}
