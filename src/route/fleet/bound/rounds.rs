//! The cutting-plane method: certify the duals, add cuts, and solve a little further.

use fastrand::Rng;

use super::certificate::certify;
use super::cut::{Cutter, Family};
use super::pdhg::Pdhg;
use super::relaxation::Relaxation;
use super::separation::{Point, Separator};
use super::tuning::ROUNDS;
use crate::model::Monitor;

pub struct Rounds<'a> {
    relaxation: &'a Relaxation,
    lp: Pdhg<'a>,
    rng: Rng,
    monitor: &'a Monitor,
    count: usize,
    /// The last round that gained much, and its bound.
    last_gain: (usize, f64),
}

impl<'a> Rounds<'a> {
    pub fn new(relaxation: &'a Relaxation, monitor: &'a Monitor) -> Self {
        let (lp, rng) = (Pdhg::new(relaxation), Rng::with_seed(monitor.options().seed));
        Self { relaxation, lp, rng, monitor, count: 0, last_gain: (0, 0.0) }
    }

    /// Records that every plan has at least so many outings.
    pub fn require_outings(&mut self, count: i64) {
        let all = (0..self.relaxation.ground()).collect();
        let mut cut = Cutter::new(self.relaxation).cut(Family::Outings, all);
        cut.need = cut.need.max(2 * count);
        self.lp.add_cuts(vec![cut]);
    }

    /// The bound of another round, unless the bounds have stalled or the monitor says to stop. The
    /// first round comes in any case, and solves no LP.
    pub fn next(&mut self) -> Option<i64> {
        if self.count > 0 {
            let patience = (2 * self.last_gain.0 + ROUNDS.patience).min(ROUNDS.most);
            if self.count > patience || self.monitor.should_stop() {
                return None;
            }
            self.cut();
            self.lp.run(self.monitor);
            if self.monitor.is_cut_short() {
                return None;
            }
        }
        let certified = certify(self.relaxation, self.lp.cuts(), self.lp.duals(), self.monitor);
        let (bound, before) = (self.relaxation.in_units(certified), self.last_gain.1);
        let gap = (self.monitor.cutoff() as f64 - before).min(ROUNDS.widest_gap * bound);
        if bound - before > ROUNDS.least_gain * gap {
            self.last_gain = (self.count, bound);
        }
        self.count += 1;
        Some(self.relaxation.unscaled(certified))
    }

    fn cut(&mut self) {
        let point = Point::new(self.relaxation, self.lp.deadheading());
        let separator = Separator::new(&point, &mut self.rng, self.monitor);
        let cuts = separator.run(&self.lp.heights(), self.lp.tight_cuts().collect());
        self.lp.drop_idle_cuts();
        self.lp.add_cuts(cuts);
    }
}
