//! Chooses the cuts to add: which families to try, in what order, and how many to keep.

use std::sync::Arc as Shared;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::necklaces::necklaces;
use super::pool::CutPool;
use super::sign::Rotaries;
use super::zero_half::Mod2System;
use super::{clusters, connectivity, odd};
use crate::graph::merge_parallel;
use crate::model::Monitor;
use crate::solve::branch_cut::point::{GRADES, LpPoint, grade};
use crate::solve::branch_cut::row::{Coefficients, Family, Row, within};
use crate::solve::branch_cut::snapshot::ActiveRow;
use crate::solve::branch_cut::terminal_graph::TerminalGraph;
use crate::solve::tuning::{CUTS, WORK, ZERO_HALF};
use crate::solve::work::work;

pub struct Separator<'a> {
    graph: &'a TerminalGraph<'a>,
    pool: &'a CutPool,
    rotaries: Rotaries,
    monitor: &'a Monitor,
    work: u64,
}

impl<'a> Separator<'a> {
    pub fn new(graph: &'a TerminalGraph<'a>, pool: &'a CutPool, monitor: &'a Monitor) -> Self {
        Self { graph, pool, rotaries: Rotaries::new(graph), monitor, work: 0 }
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Violated connectivity and odd cuts, which are all that an integral solution can violate.
    /// Once these are few, also sign cuts and {0, ½}-cuts: from the pool, or else from the `active_rows`.
    pub fn separate(
        &mut self,
        point: &LpPoint,
        active_rows: &[ActiveRow],
        rng: &mut Rng,
    ) -> Vec<Shared<Row>> {
        let graph = self.graph;
        self.count(work(WORK.separation_column, point.columns.len()));
        let mut coefficients = Coefficients::new(graph, &point.columns);
        let rows = connectivity::separate(graph, point, rng, self.monitor);
        let mut cuts = violated(rows, point, &mut coefficients);
        let odd = self.odd_cuts(point, &mut coefficients, rng);
        let plenty = cuts.len() + odd.len() / CUTS.odd_discount > self.few();
        cuts.extend(odd);
        if plenty || self.monitor.should_stop() {
            return cuts;
        }
        cuts.extend(violated(self.rotaries.separate(graph, point), point, &mut coefficients));
        let fractional = merge_parallel(point.edges())
            .into_iter()
            .filter(|edge| grade(edge.2) % grade(1.0) != 0);
        let extra = fractional.count() / ZERO_HALF.fractions_per_extra;
        let count =
            ZERO_HALF.per_round + extra.min(graph.terminal_count / ZERO_HALF.terminals_per_extra);
        let pooled = self.pooled_cuts(point, count, &mut coefficients);
        if pooled.len() < count / ZERO_HALF.pool_one_part_in {
            let rows = self.half_sums(point, active_rows, count, rng);
            cuts.extend(violated(rows, point, &mut coefficients));
        }
        cuts.extend(pooled);
        cuts
    }

    fn count(&mut self, work: u64) {
        self.work += work;
        self.monitor.charge(work);
    }

    fn few(&self) -> usize {
        CUTS.few + self.graph.terminal_count / CUTS.terminals_per_few
    }

    /// Violated odd cuts, if there are any: the most violated for their size.
    fn odd_cuts(
        &self,
        point: &LpPoint,
        coefficients: &mut Coefficients,
        rng: &mut Rng,
    ) -> Vec<Shared<Row>> {
        let graph = self.graph;
        if !graph.instance.undirected && graph.instance.flips.is_empty() {
            return Vec::new();
        }
        let mut rows = odd::separate_nearby(graph, point, rng, self.monitor);
        if rows.len() <= self.few() {
            rows = odd::separate(graph, point, self.monitor);
        }
        let cuts = violated(rows, point, coefficients).into_iter();
        let mut fits = within(CUTS.odd_members_per_terminal * graph.terminal_count);
        let ranked = by_merit(cuts.map(|row| (point.slack(&row, coefficients), row)));
        ranked.take_while(|row| fits(row)).collect()
    }

    /// Up to `count` clearly violated cuts from the pool, the most violated for their size.
    fn pooled_cuts(
        &mut self,
        point: &LpPoint,
        count: usize,
        coefficients: &mut Coefficients,
    ) -> Vec<Shared<Row>> {
        let mut pooled = Vec::new();
        for row in self.pool.rows() {
            self.count(work(WORK.pooled_member, row.members.len()));
            let slack = point.slack(&row, coefficients);
            if slack < -CUTS.pool_min_violation {
                pooled.push((slack, row));
            }
        }
        by_merit(pooled.into_iter()).take(count).collect()
    }

    fn half_sums(
        &mut self,
        point: &LpPoint,
        active_rows: &[ActiveRow],
        count: usize,
        rng: &mut Rng,
    ) -> Vec<Row> {
        let (graph, step) = (self.graph, self.graph.exits_per_visit());
        let sets = self.likely_parts(point);
        let is_usable = |row: &&Row| match graph.instance.undirected {
            true => row.family == Family::Connectivity,
            false => row.family != Family::Sign,
        };
        let cuts = active_rows
            .iter()
            .filter(|active| !active.is_branch)
            .map(|active| &*active.row)
            .filter(is_usable);
        let (mut seen, mut coefficients) =
            (FxHashSet::default(), Coefficients::new(graph, &point.columns));
        let parts = sets.iter().chain(cuts).filter(|row| seen.insert(row.fingerprint()));
        let parts = parts.map(|row| {
            let unit = step * row.least_odd_slack();
            let slack = point.slack(row, &mut coefficients) / unit as f64;
            (row, (slack * GRADES).round() / GRADES)
        });
        let parts: Vec<_> = parts.filter(|&(_, slack)| slack < ZERO_HALF.max_slack).collect();
        let (mut system, mut found) = (Mod2System::new(graph, point, parts), Vec::new());
        for noise in ZERO_HALF.noise {
            if ZERO_HALF.enough_one_part_in * found.len() > count || self.monitor.should_stop() {
                break;
            }
            found.extend(system.separate(
                count.saturating_sub(found.len()),
                noise,
                rng,
                self.monitor,
            ));
        }
        self.count(system.work);
        found
    }

    /// Cuts outside the LP that may have little slack.
    fn likely_parts(&self, point: &LpPoint) -> Vec<Row> {
        let (graph, limit) = (self.graph, 2.0 + 2.0 * ZERO_HALF.max_slack);
        let clusters = clusters::clusters(graph, point, limit).into_iter();
        let sets = clusters
            .filter(|set| set.crossings < limit)
            .map(|set| graph.side_of_components(&set.components));
        let mut rows: Vec<_> = sets.map(|set| Row::connectivity(graph, set)).collect();
        rows.extend(necklaces(graph, point));
        if !graph.instance.flips.is_empty() {
            let sets = clusters::nearly_tight_sets(graph, point, 2.0 * ZERO_HALF.max_slack);
            rows.extend(sets.into_iter().map(|set| Row::parity(graph, set)));
        }
        rows
    }
}

/// Cuts, given with their slacks, from the most violated for its size on.
fn by_merit(cuts: impl Iterator<Item = (f64, Shared<Row>)>) -> impl Iterator<Item = Shared<Row>> {
    let rated = cuts.map(|(slack, row)| (slack / (row.members.len() as f64).sqrt(), row));
    let mut rated: Vec<_> = rated.collect();
    rated.sort_by(|a, b| a.0.total_cmp(&b.0));
    rated.into_iter().map(|(_, row)| row)
}

fn violated(rows: Vec<Row>, point: &LpPoint, coefficients: &mut Coefficients) -> Vec<Shared<Row>> {
    let mut seen = FxHashSet::default();
    let is_wanted = |row: &Row| {
        point.slack(row, coefficients) < -CUTS.min_violation / 2.0 && seen.insert(row.fingerprint())
    };
    rows.into_iter().filter(is_wanted).map(Shared::new).collect()
}
