//! The first-order root: a bound, cuts and tours for a root that is too large for the simplex
//! method.
//!
//! A pivot there takes time in proportion to the whole LP, and moves a few streets. An iteration of
//! PDHG takes about as long, and moves them all. Its solutions are only approximate, which is
//! enough to find connectivity cuts and columns and to round. Its odd cuts come from a T-join. Its
//! duals are repaired, and then go through the same exact pricing as any others.

mod moats;
mod pdhg;
mod repair;
mod root_lp;

use std::sync::Arc as Shared;

use fastrand::Rng;

use super::cuts::connectivity;
use super::duals::SafeBound;
use super::point::LpPoint;
use super::pricing::Pricer;
use super::pricing_graph::PricingGraph;
use super::row::count_cuts;
use super::snapshot::{ActiveRow, RootState, Snapshot};
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;
use crate::lp::Place;
use crate::model::Monitor;
use crate::solve::instance::Instance;
use crate::solve::tuning::{CHARGE, FIRST_ORDER, WORK};
use crate::solve::work::work;
use pdhg::Pdhg;
use repair::ApproximateDuals;
use root_lp::RootLp;

pub struct FirstOrderRoot<'a> {
    lp: RootLp<'a>,
    /// The best bound after each round.
    bounds: Vec<i64>,
    /// The rounds on coarser instances.
    earlier_rounds: usize,
    primal_weight: f32,
    has_solution: bool,
    monitor: &'a Monitor,
    work: u64,
}

impl<'a> FirstOrderRoot<'a> {
    /// Whether the first LP of an instance is large enough for the first-order method to pay.
    pub fn suits(instance: &Instance) -> bool {
        let odd =
            instance.vertices().filter(|&vertex| has_odd_cuts(instance) && instance.is_odd(vertex));
        let least = if instance.undirected {
            FIRST_ORDER.from_cuts
        } else {
            FIRST_ORDER.from_cuts_if_directed
        };
        odd.count() + instance.component_count > least
    }

    pub fn new(graph: &'a TerminalGraph<'a>, start: &RootState, monitor: &'a Monitor) -> Self {
        let (first, earlier_rounds) = (&start.snapshot, start.first_order_rounds.unwrap_or(0));
        let mut costs: Vec<_> = first.columns.iter().map(|(column, _)| column.cost).collect();
        costs.sort_unstable();
        let median = costs.get(costs.len() / 2).map_or(1, |&median| median.max(1));
        let primal_weight = FIRST_ORDER.primal_weight * median as f32;
        Self {
            lp: RootLp::new(graph, first, &start.prices),
            bounds: Vec::new(),
            earlier_rounds,
            has_solution: false,
            primal_weight,
            monitor,
            work: 0,
        }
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
        let unit = if self.lp.graph.instance.flips.is_empty() {
            FIRST_ORDER.cuts_for_extra_round
        } else {
            FIRST_ORDER.cuts_for_extra_round_with_flips
        };
        let size = self.lp.cuts.len() as f64 / unit;
        is_stalled || self.rounds() >= FIRST_ORDER.rounds + (size * size) as usize
    }

    fn rounds(&self) -> usize {
        self.earlier_rounds + self.bounds.len()
    }

    pub fn columns(&self) -> Vec<Arc> {
        self.lp.columns().map(|(column, _)| column).collect()
    }

    pub fn point(&self) -> LpPoint {
        self.lp.point(FIRST_ORDER.min_value, 1.0)
    }

    /// Cuts, solves and prices once. Later rounds solve more accurately, and the very first only
    /// adds the moats to the flow's prices, which gives most of the bound at once.
    pub fn round(&mut self, pricing_graph: &PricingGraph, cutoff: i64, rng: &mut Rng) {
        if self.has_solution {
            self.cut(rng);
        }
        if self.rounds() > 0 || !has_odd_cuts(self.lp.graph.instance) {
            // Multipliers that were carried over know nothing of the new terminals.
            if self.bounds.is_empty() {
                self.set_moats();
            }
            self.descend();
        }
        self.set_moats();
        if let Some(bound) = self.certify(pricing_graph, cutoff) {
            self.bounds.push(bound.max(self.bound()));
        }
    }

    fn set_moats(&mut self) {
        if has_odd_cuts(self.lp.graph.instance) && !self.monitor.should_stop() {
            let rounds = self.rounds();
            self.work += moats::set(&mut self.lp, rounds, self.monitor);
        }
    }

    fn descend(&mut self) {
        let crossed = self.lp.crossed();
        let mut pdhg = Pdhg::new(&self.lp, &crossed);
        let restarts = if self.rounds() < 2 { 1 } else { FIRST_ORDER.restarts };
        for _ in 0..restarts + self.rounds() / FIRST_ORDER.rounds_per_extra_restart {
            pdhg.run(FIRST_ORDER.iterations, self.primal_weight, self.monitor);
            self.work += FIRST_ORDER.iterations as u64 * pdhg.iteration_work();
        }
        pdhg.finish(&mut self.lp);
        self.has_solution = true;
    }

    /// Whether there is a [`point`](Self::point) yet.
    pub fn has_solution(&self) -> bool {
        self.has_solution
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
            bound = priced.bound.map_or(0, SafeBound::whole);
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
        let rows = connectivity::separate(graph, &point, rng, self.monitor);
        count_cuts(rows.iter(), self.monitor);
        rows.into_iter().for_each(|row| _ = self.lp.add_cut(Shared::new(row)));
    }

    /// The `first` LP with the columns and cuts that have proved useful.
    pub fn snapshot(&self, first: &Snapshot) -> Snapshot {
        let mut snapshot = first.clone();
        let used = self.lp.columns().filter(|&(_, value)| value > 0.0);
        snapshot.add_columns(used.map(|(column, _)| (column, Place::AtLower)));
        let cuts = self.lp.cuts.iter().filter(|cut| cut.multiplier > 0.0);
        let rows =
            cuts.map(|cut| (ActiveRow::priced(cut.row.clone(), cut.multiplier), Place::Basic));
        Snapshot { rows: rows.collect(), ..snapshot }
    }

    /// What the first-order method can go on from.
    pub fn state(&self, first: &Snapshot) -> RootState {
        let (snapshot, prices) = (Shared::new(self.snapshot(first)), self.lp.prices.clone());
        RootState { snapshot, prices, first_order_rounds: Some(self.rounds()) }
    }
}

fn has_odd_cuts(instance: &Instance) -> bool {
    instance.undirected || !instance.flips.is_empty()
}
