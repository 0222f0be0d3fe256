//! A bound and a guide for roots that are too large for the simplex method.
//!
//! A pivot there takes time in proportion to the whole LP, and moves a few streets. A step of a
//! first-order method takes about as long, and moves them all. Its solutions are only approximate,
//! which is enough to find cuts and columns and to round; its duals are mended, and then go through
//! the same exact pricing as any others.

mod descent;
mod mend;
mod program;

use std::sync::Arc as Shared;

use fastrand::Rng;

use super::frame::Frame;
use super::master::{Line, Snapshot};
use super::point::Point;
use super::pricing::Pricer;
use super::separate::{connectivity, odd};
use super::streets::Streets;
use crate::graph::Arc;
use crate::lp::Place;
use descent::Descent;
use mend::Rough;
use program::Program;

/// The simplex method takes about a pivot for each cut, and is overtaken at about so many.
const MANY_CUTS: usize = 4000;
/// With flips, which mostly cost nothing, its pivots are degenerate and dense.
const MANY_CUTS_WITH_FLIPS: usize = 400;
/// The steps between restarts.
const STEPS: usize = 100;
/// The dual steps are this share of the median cost of a column.
const DUAL_SPEED: f32 = 0.4;
/// How often duals are mended and priced before the columns that they miss are left for later.
const MAX_PRICINGS: usize = 5;
/// Smaller values are noise, and so is a violation of less than this share.
const LEAST_VALUE: f32 = 0.02;
const LEAST_VIOLATION: f32 = 0.1;
/// The sketch stalls when so many rounds close less than this share of the gap.
const STALL: (usize, f64) = (5, 0.03);

pub struct Sketch<'a> {
    program: Program<'a>,
    /// The best bound after each round.
    bounds: Vec<i64>,
    dual_speed: f32,
    work: u64,
}

impl<'a> Sketch<'a> {
    /// Whether this first LP is large enough for a sketch to pay.
    pub fn suits(first: &Snapshot) -> bool {
        first.rows.len() > if first.flips.is_empty() { MANY_CUTS } else { MANY_CUTS_WITH_FLIPS }
    }

    pub fn new(frame: &'a Frame<'a>, first: &Snapshot) -> Self {
        let mut costs: Vec<_> = first.columns.iter().map(|(column, _)| column.cost).collect();
        costs.sort_unstable();
        let median = costs.get(costs.len() / 2).map_or(1, |&median| median.max(1));
        let dual_speed = DUAL_SPEED * median as f32;
        Self { program: Program::new(frame, first), bounds: Vec::new(), dual_speed, work: 0 }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The best bound so far. It is true, however rough the solution.
    pub fn bound(&self) -> i64 {
        self.bounds.last().copied().unwrap_or(0)
    }

    /// Whether the simplex method should take over, which it does the sooner the smaller the LP.
    pub fn is_done(&self, cutoff: i64) -> bool {
        let (rounds, share) = STALL;
        let is_stalled = self.bounds.iter().nth_back(rounds).is_some_and(|&earlier| {
            (self.bound() - earlier) as f64 <= share * (cutoff - self.bound()) as f64
        });
        is_stalled || self.bounds.len() > 7 + self.program.cuts.len() / 500
    }

    pub fn columns(&self) -> Vec<Arc> {
        self.program.columns().map(|(column, _)| column).collect()
    }

    pub fn point(&self) -> Point {
        self.program.point(LEAST_VALUE, 1.0)
    }

    /// Solves, prices and cuts once. Later rounds solve more accurately.
    pub fn round(
        &mut self,
        streets: &Streets,
        cutoff: i64,
        rng: &mut Rng,
        stop: &dyn Fn() -> bool,
    ) {
        let crossed = self.program.crossed();
        let mut descent = Descent::new(&self.program, &crossed);
        for _ in 0..2 + self.bounds.len() / 8 {
            descent.run(STEPS, self.dual_speed, stop);
            self.work += STEPS as u64 * descent.step_work();
        }
        descent.finish(&mut self.program);
        if let Some(bound) = self.certify(streets, cutoff, stop) {
            self.bounds.push(bound.max(self.bound()));
            self.cut(rng, stop);
        }
    }

    /// Mends the duals and prices them, until no column is missing. Returns their bound.
    fn certify(&mut self, streets: &Streets, cutoff: i64, stop: &dyn Fn() -> bool) -> Option<i64> {
        let (program, mut bound) = (&mut self.program, 0);
        let mut rough = Rough::of(program);
        for _ in 0..MAX_PRICINGS {
            if stop() {
                return None;
            }
            rough.mend(program, &program.crossed());
            let duals = rough.exact(program, cutoff);
            let mut pricer = Pricer::new(program.frame, streets, &duals);
            let priced = pricer.price(|column| !program.has_column(column), stop)?;
            self.work += pricer.work();
            bound = priced.bound.whole();
            if priced.columns.is_empty() {
                break;
            }
            program.add_columns(priced.columns);
        }
        Some(bound)
    }

    fn cut(&mut self, rng: &mut Rng, stop: &dyn Fn() -> bool) {
        let frame = self.program.frame;
        let point = self.program.point(LEAST_VALUE, 1.0 + LEAST_VIOLATION);
        self.program.drop_idle_cuts(2.0 * LEAST_VIOLATION);
        let mut rows = connectivity::separate(frame, &point, rng, stop);
        if frame.instance.undirected || !frame.instance.flips.is_empty() {
            rows.extend(odd::separate_nearby(frame, &point, rng, stop));
        }
        self.program.add_cuts(rows.into_iter().map(Shared::new));
    }

    /// The `first` LP with the columns and cuts that have proved useful.
    pub fn snapshot(&self, first: &Snapshot) -> Snapshot {
        let mut snapshot = first.clone();
        let used = self.program.columns().filter(|&(_, value)| value > 0.0);
        snapshot.columns.extend(used.map(|(column, _)| (column, Place::AtLower)));
        snapshot.columns.sort_by_key(|&(column, _)| column);
        snapshot.columns.dedup_by_key(|&mut (column, _)| column);
        let cuts = self.program.cuts.iter().filter(|cut| cut.multiplier > 0.0);
        snapshot.rows = cuts.map(|cut| (Line::cut(cut.row.clone()), Place::Basic)).collect();
        snapshot
    }
}
