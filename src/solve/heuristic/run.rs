//! The means and limits of one run of a heuristic.

use fastrand::Rng;

use crate::model::Monitor;
use crate::solve::work::Deadline;

/// Improving a tour ends when the `monitor` says so; building one, when the `deadline` passes.
pub struct HeuristicRun<'a> {
    pub rng: &'a mut Rng,
    pub monitor: &'a Monitor,
    pub deadline: &'a Deadline<'a>,
    /// The work that each local search may spend on improving.
    pub allowance: u64,
    /// The work so far, by which the caller keeps heuristics to their share.
    pub work: u64,
}

impl<'a> HeuristicRun<'a> {
    pub fn new(rng: &'a mut Rng, deadline: &'a Deadline<'a>, allowance: u64) -> Self {
        Self { rng, monitor: deadline.monitor, deadline, allowance, work: 0 }
    }
}
