//! The first-order root: a bound, cuts and tours for a root that is too large for the simplex
//! method.
//!
//! A pivot there takes time in proportion to the whole LP, and moves a few streets. An iteration of
//! PDHG takes about as long, and moves them all. Its solutions are only approximate, which is
//! enough to find cuts and columns and to round; its duals are repaired, and then go through the
//! same exact pricing as any others.

mod pdhg;
mod repair;
mod root_lp;

use std::sync::Arc as Shared;

use fastrand::Rng;

use super::cuts::{connectivity, odd};
use super::master::{ActiveRow, Snapshot};
use super::point::LpPoint;
use super::pricing::Pricer;
use super::pricing_graph::PricingGraph;
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;
use crate::lp::Place;
use crate::model::Monitor;
use crate::solve::tuning::{CHARGE, FIRST_ORDER, WORK};
use crate::solve::work::work;
use pdhg::Pdhg;
use repair::ApproximateDuals;
use root_lp::RootLp;

pub struct FirstOrderRoot<'a> {
    lp: RootLp<'a>,
    /// The best bound after each round.
    bounds: Vec<i64>,
    primal_weight: f32,
    monitor: &'a Monitor,
    work: u64,
}

impl<'a> FirstOrderRoot<'a> {
    /// Whether this first LP is large enough for the first-order method to pay.
    pub fn suits(first: &Snapshot) -> bool {
        first.rows.len()
            > if first.flips.is_empty() {
                FIRST_ORDER.from_cuts
            } else {
                FIRST_ORDER.from_cuts_with_flips
            }
    }

    pub fn new(graph: &'a TerminalGraph<'a>, first: &Snapshot, monitor: &'a Monitor) -> Self {
        let mut costs: Vec<_> = first.columns.iter().map(|(column, _)| column.cost).collect();
        costs.sort_unstable();
        let median = costs.get(costs.len() / 2).map_or(1, |&median| median.max(1));
        let primal_weight = FIRST_ORDER.primal_weight * median as f32;
        Self { lp: RootLp::new(graph, first), bounds: Vec::new(), primal_weight, monitor, work: 0 }
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The best bound so far. It is true, however rough the solution.
    pub fn bound(&self) -> i64 {
        self.bounds.last().copied().unwrap_or(0)
    }

    /// Whether the simplex method should take over, which it does the sooner the smaller the LP.
    pub fn is_done(&self, cutoff: i64) -> bool {
        let (rounds, share) = FIRST_ORDER.stall;
        let is_stalled = self.bounds.iter().nth_back(rounds).is_some_and(|&earlier| {
            (self.bound() - earlier) as f64 <= share * (cutoff - self.bound()) as f64
        });
        is_stalled
            || self.bounds.len()
                > FIRST_ORDER.rounds + self.lp.cuts.len() / FIRST_ORDER.cuts_per_extra_round
    }

    pub fn columns(&self) -> Vec<Arc> {
        self.lp.columns().map(|(column, _)| column).collect()
    }

    pub fn point(&self) -> LpPoint {
        self.lp.point(FIRST_ORDER.min_value, 1.0)
    }

    /// Solves, prices and cuts once. Later rounds solve more accurately.
    pub fn round(&mut self, pricing_graph: &PricingGraph, cutoff: i64, rng: &mut Rng) {
        let crossed = self.lp.crossed();
        let mut pdhg = Pdhg::new(&self.lp, &crossed);
        for _ in 0..FIRST_ORDER.restarts + self.bounds.len() / FIRST_ORDER.rounds_per_extra_restart
        {
            pdhg.run(FIRST_ORDER.iterations, self.primal_weight, self.monitor);
            self.work += FIRST_ORDER.iterations as u64 * pdhg.iteration_work();
        }
        pdhg.finish(&mut self.lp);
        if let Some(bound) = self.certify(pricing_graph, cutoff) {
            self.bounds.push(bound.max(self.bound()));
            self.cut(rng);
        }
    }

    /// Repairs the duals and prices them, until no column is missing. Returns their bound.
    fn certify(&mut self, pricing_graph: &PricingGraph, cutoff: i64) -> Option<i64> {
        let (lp, mut bound) = (&mut self.lp, 0);
        let mut approximate = ApproximateDuals::of(lp);
        for _ in 0..FIRST_ORDER.max_pricings {
            if self.monitor.should_stop() {
                return None;
            }
            let crossed = lp.crossed();
            approximate.repair(lp, &crossed);
            self.monitor.charge(work(CHARGE.repair_entry, crossed.items().len() + lp.pairs.len()));
            let duals = approximate.exact(lp, cutoff);
            let mut pricer = Pricer::new(lp.graph, pricing_graph, &duals, self.monitor);
            let priced = pricer.price(|column| !lp.has_column(column))?;
            self.work += pricer.work();
            bound = priced.bound.whole();
            if priced.columns.is_empty() {
                break;
            }
            lp.add_columns(priced.columns);
        }
        Some(bound)
    }

    fn cut(&mut self, rng: &mut Rng) {
        let graph = self.lp.graph;
        let point = self.lp.point(FIRST_ORDER.min_value, 1.0 + FIRST_ORDER.min_violation);
        self.monitor.charge(work(WORK.separation_column, point.columns.len()));
        self.lp.drop_idle_cuts(FIRST_ORDER.idle_slack);
        let mut rows = connectivity::separate(graph, &point, rng, self.monitor);
        if graph.instance.undirected || !graph.instance.flips.is_empty() {
            rows.extend(odd::separate_nearby(graph, &point, rng, self.monitor));
        }
        self.lp.add_cuts(rows.into_iter().map(Shared::new));
    }

    /// The `first` LP with the columns and cuts that have proved useful.
    pub fn snapshot(&self, first: &Snapshot) -> Snapshot {
        let mut snapshot = first.clone();
        let used = self.lp.columns().filter(|&(_, value)| value > 0.0);
        snapshot.columns.extend(used.map(|(column, _)| (column, Place::AtLower)));
        snapshot.columns.sort_by_key(|&(column, _)| column);
        snapshot.columns.dedup_by_key(|&mut (column, _)| column);
        let cuts = self.lp.cuts.iter().filter(|cut| cut.multiplier > 0.0);
        snapshot.rows = cuts.map(|cut| (ActiveRow::cut(cut.row.clone()), Place::Basic)).collect();
        snapshot
    }
}
