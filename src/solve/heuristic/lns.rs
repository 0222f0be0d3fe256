//! Large neighbourhood search: has one neighbourhood of the incumbent after another solved, and
//! keeps account of whether that pays.

use fastrand::Rng;

use super::neighbourhoods::{Neighbourhood, Neighbourhoods};
use crate::solve::incumbent::Incumbent;
use crate::solve::instance::Augmentation;
use crate::solve::tuning::{CHARGE, LNS, WORK};
use crate::solve::work::work;

pub struct Lns<'a> {
    incumbent: &'a Incumbent<'a>,
    terminal_count: usize,
    /// Set up on first use, since many searches end before that.
    neighbourhoods: Option<Neighbourhoods<'a>>,
    rng: Rng,
    work: u64,
    /// The work at the last improvement.
    last_gain: u64,
}

impl<'a> Lns<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>, terminal_count: usize, rng: Rng) -> Self {
        Self { incumbent, terminal_count, neighbourhoods: None, rng, work: 0, last_gain: 0 }
    }

    /// Whether LNS should go before a branch-and-cut that has had `rival_work`. It gets as much
    /// while it pays, and ever less after that.
    pub fn is_due(&self, rival_work: u64) -> bool {
        self.work + LNS.futility_weight * (self.work - self.last_gain) < rival_work
    }

    /// Hands the next neighbourhood to `solve`, which returns any better augmentation of it, and
    /// its work from the first LP on. Returns false if there is no neighbourhood left.
    pub fn step(
        &mut self,
        solve: impl FnOnce(&Neighbourhood, &mut Rng) -> (Option<Augmentation>, u64),
    ) -> bool {
        let new = || Neighbourhoods::new(self.incumbent, self.terminal_count, self.rng.fork());
        let neighbourhoods = self.neighbourhoods.get_or_insert_with(new);
        let Some(part) = neighbourhoods.next() else { return false };
        let cutting_out = work(WORK.scan, self.incumbent.instance.arcs.len());
        self.incumbent
            .monitor
            .charge(cutting_out + work(CHARGE.search_vertex, part.instance.arcs.len()));
        let (better, solving) = solve(&part, &mut self.rng);
        self.work += cutting_out + work(WORK.neighbourhood_arc, part.instance.arcs.len()) + solving;
        self.incumbent.monitor.record(|statistics| {
            statistics.neighbourhoods += 1;
            statistics.improvements += usize::from(better.is_some());
        });
        if let Some(better) = better {
            neighbourhoods.splice(&part, &better);
            self.last_gain = self.work;
        }
        true
    }
}
