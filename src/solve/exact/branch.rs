//! Chooses among the sets to branch on by trying the most promising ones on the LP.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::candidates::Candidate;
use super::master::Master;
use super::row::Row;

/// How many candidates are tried, and with how many pivots a side.
const RIVALS: usize = 12;
const PIVOTS: u16 = 30;
/// So many of them are the most remote sets, if there are any.
const REMOTE_RIVALS: usize = 2;

/// One side of a branch, with the estimated value of its LP.
pub struct Side {
    pub row: Row,
    pub estimate: f64,
}

#[derive(Default)]
pub struct Brancher {
    /// What a whole visit on each side of a set cost when it was last tried.
    history: FxHashMap<u64, [f64; 2]>,
}

impl Brancher {
    /// The sides of the best of the candidates, which must not be empty, the cheaper side first.
    pub fn choose(
        &mut self,
        master: &mut Master,
        candidates: Vec<Candidate>,
        cutoff: f64,
        rng: &mut Rng,
        stop: &dyn Fn() -> bool,
    ) -> [Side; 2] {
        let value = master.value();
        let least = 1e-3 * (cutoff - value).min(value).max(1e-3);
        let score = |rises: [f64; 2]| rises[0].max(least) * rises[1].max(least);
        let rivals = self.shortlist(candidates, score, rng);
        let rows: Vec<_> = rivals.iter().map(|rival| &rival.rows).collect();
        let estimates = master.probe(&rows, PIVOTS, cutoff, stop);

        let rises = |estimates: [f64; 2]| estimates.map(|estimate| (estimate - value).max(0.0));
        for (rival, &estimates) in rivals.iter().zip(&estimates) {
            let rates = [0, 1].map(|side| rises(estimates)[side] / rival.distances[side].max(0.1));
            self.history.insert(rival.rows[0].fingerprint(), rates);
        }
        let tried = rivals.into_iter().zip(estimates);
        let best = tried.max_by(|a, b| score(rises(a.1)).total_cmp(&score(rises(b.1))));
        let (Candidate { rows: [fewer, more], .. }, [down, up]) =
            best.expect("there is a candidate");
        let mut sides = [Side { row: fewer, estimate: down }, Side { row: more, estimate: up }];
        // In a tie, fewer exits say more about the plan.
        if up < down - 1e-6 {
            sides.reverse();
        }
        sides
    }

    /// The most remote of the untried candidates, those that did best when last tried, and a sample
    /// of the rest that favours those near a half.
    fn shortlist(
        &self,
        candidates: Vec<Candidate>,
        score: impl Fn([f64; 2]) -> f64,
        rng: &mut Rng,
    ) -> Vec<Candidate> {
        let (mut remote, mut known, mut untried) = (Vec::new(), Vec::new(), Vec::new());
        for candidate in candidates {
            let [down, up] = candidate.distances;
            match self.history.get(&candidate.rows[0].fingerprint()) {
                Some(rates) => known.push((score([rates[0] * down, rates[1] * up]), candidate)),
                None if candidate.is_remote && remote.len() < REMOTE_RIVALS => {
                    remote.push(candidate)
                }
                None => untried.push(((down * up).sqrt() * (0.3 + rng.f64()), candidate)),
            }
        }
        for list in [&mut known, &mut untried] {
            list.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        known.truncate(RIVALS / 2);
        let others = known.into_iter().chain(untried).map(|(_, candidate)| candidate);
        remote.into_iter().chain(others).take(RIVALS).collect()
    }
}
