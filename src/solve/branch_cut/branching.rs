//! Strong branching: chooses among the sets by trying the most promising ones on the LP.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::candidates::Candidate;
use super::master::Master;
use super::row::Row;
use crate::solve::tuning::BRANCHING;

/// Estimates that differ by less are a tie.
const TIE: f64 = 1e-6;
/// A gap counts as at least this, so that a score is never zero.
const MIN_GAP: f64 = 1e-3;

/// One side of a branch, with the estimated value of its LP.
pub struct Child {
    pub row: Row,
    pub estimate: f64,
}

#[derive(Default)]
pub struct StrongBranching {
    /// For each set that has been tried, the last gain of each side for a distance of one visit.
    pseudocosts: FxHashMap<u64, [f64; 2]>,
}

impl StrongBranching {
    /// The children of the best of the candidates, which must not be empty, the cheaper first.
    pub fn choose(
        &mut self,
        master: &mut Master,
        candidates: Vec<Candidate>,
        cutoff: f64,
        rng: &mut Rng,
    ) -> [Child; 2] {
        let value = master.value();
        let least = BRANCHING.min_gain_share * (cutoff - value).min(value).max(MIN_GAP);
        let score = |rises: [f64; 2]| rises[0].max(least) * rises[1].max(least);
        let trials = self.preselect(candidates, score, rng);
        let rows: Vec<_> = trials.iter().map(|trial| &trial.rows).collect();
        let estimates = master.probe(&rows, BRANCHING.trial_pivots, cutoff);

        let rises = |estimates: [f64; 2]| estimates.map(|estimate| (estimate - value).max(0.0));
        for (trial, &estimates) in trials.iter().zip(&estimates) {
            let rates = [0, 1].map(|side| {
                rises(estimates)[side] / trial.distances[side].max(BRANCHING.min_distance)
            });
            self.pseudocosts.insert(trial.rows[0].fingerprint(), rates);
        }
        let tried = trials.into_iter().zip(estimates);
        let best = tried.max_by(|a, b| score(rises(a.1)).total_cmp(&score(rises(b.1))));
        let (Candidate { rows: [fewer, more], .. }, [down, up]) =
            best.expect("there is a candidate");
        let mut children =
            [Child { row: fewer, estimate: down }, Child { row: more, estimate: up }];
        // In a tie the side with fewer exits goes first, as it restricts the tour more.
        if up < down - TIE {
            children.reverse();
        }
        children
    }

    /// The most remote of the untried candidates, those that did best when last tried, and a sample
    /// of the rest that favours those near a half.
    fn preselect(
        &self,
        candidates: Vec<Candidate>,
        score: impl Fn([f64; 2]) -> f64,
        rng: &mut Rng,
    ) -> Vec<Candidate> {
        let (mut remote, mut known, mut untried) = (Vec::new(), Vec::new(), Vec::new());
        for candidate in candidates {
            let [down, up] = candidate.distances;
            match self.pseudocosts.get(&candidate.rows[0].fingerprint()) {
                Some(rates) => known.push((score([rates[0] * down, rates[1] * up]), candidate)),
                None if candidate.is_remote && remote.len() < BRANCHING.remote_trials => {
                    remote.push(candidate)
                }
                None => untried.push((
                    (down * up).sqrt() * (BRANCHING.untried_base_weight + rng.f64()),
                    candidate,
                )),
            }
        }
        for list in [&mut known, &mut untried] {
            list.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        known.truncate(BRANCHING.pseudocost_trials);
        let others = known.into_iter().chain(untried).map(|(_, candidate)| candidate);
        remote.into_iter().chain(others).take(BRANCHING.trials).collect()
    }
}
