//! Branching on how often a set of terminals is left.
//!
//! That number is whole in every plan, and does not change when a plan is travelled the other way
//! round, so no branch is the mirror image of another. If it is whole for every terminal and every
//! pair, the solution differs from a plan at most in directions, which rounding chooses optimally.

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Frame;
use super::master::{Master, Point};
use super::row::{Coefficients, Row, Sense};
use super::separate::clusters::{clusters, islands};
use crate::graph::merge_parallel;
use crate::solve::knob;

/// A value this close to a whole number counts as one.
const WHOLE: f64 = 1e-5;

/// A set to branch on.
pub struct Candidate {
    /// The two sides: fewer exits, and more.
    rows: [Row; 2],
    /// How far the solution is from each side, in visits.
    distances: [f64; 2],
    kind: usize,
}

/// One side of a branch, with the estimated value of its LP.
pub struct Side {
    pub row: Row,
    pub estimate: f64,
}

/// The sets that the solution leaves a fractional number of times.
pub fn candidates(frame: &Frame, point: &Point) -> Vec<Candidate> {
    let is_fractional = |value: f64| (value - value.round()).abs() > WHOLE;
    let mut crossings: Vec<_> = frame.terminals().map(|v| f64::from(frame.instance.supply[v as usize])).collect();
    let edges = merge_parallel(point.edges());
    for &(u, v, value) in &edges {
        crossings[u as usize] += value;
        crossings[v as usize] += value;
    }
    let singles = frame.terminals().filter(|&v| is_fractional(crossings[v as usize] / 2.0));
    let pairs = edges.iter().filter(|&&(u, v, value)| {
        is_fractional(value) && is_fractional((crossings[u as usize] + crossings[v as usize]) / 2.0 - value)
    });
    let clusters = clusters(frame, point, 4.0);
    let clusters = clusters.iter().filter(|cluster| is_fractional(cluster.crossings / 2.0));
    let sets = clusters.map(|cluster| (0, frame.smaller_side(&cluster.components)));
    let sets = sets.chain(singles.map(|v| (1, vec![v]))).chain(pairs.map(|&(u, v, _)| (2, vec![u, v])));
    let sets = sets.chain(islands(frame, &edges, 0.75).into_iter().map(|set| (3, set)));

    let mut coefficients = Coefficients::new(frame, &point.columns);
    let (step, mut seen) = (frame.exit_step(), FxHashSet::default());
    let rows = sets.map(|(kind, set)| (kind, Row::parity(frame, set))).filter(|(_, row)| seen.insert(row.fingerprint()));
    let candidates = rows.filter_map(|(kind, row)| {
        let visits = (point.activity(&row, &mut coefficients) - row.bound as f64) / step as f64;
        let (below, part) = (row.bound + step * visits.floor() as i64, visits - visits.floor());
        let rows = [row.bounded(Sense::AtMost, below), row.bounded(Sense::AtLeast, below + step)];
        is_fractional(visits).then_some(Candidate { rows, distances: [part, 1.0 - part], kind })
    });
    candidates.collect()
}

/// Chooses among candidates by trying the most promising ones on the LP.
#[derive(Default)]
pub struct Brancher {
    /// What a whole visit on each side of a set has cost when it was tried.
    history: FxHashMap<u64, [f64; 2]>,
    /// The sum of the scores of each kind of set when first tried, and their number.
    kinds: [(f64, f64); 4],
}

impl Brancher {
    /// The sides of the best candidate, the more promising first.
    pub fn choose(
        &mut self,
        master: &mut Master,
        candidates: Vec<Candidate>,
        cutoff: f64,
        rng: &mut Rng,
    ) -> [Side; 2] {
        let value = master.value();
        let floor = 1e-3 * (cutoff - value).min(value).max(1e-3);
        let score = |rises: [f64; 2]| (rises[0].max(floor) * rises[1].max(floor)).sqrt();
        let (mut known, mut unknown) = (Vec::new(), Vec::new());
        for candidate in candidates {
            let [down, up] = candidate.distances;
            match self.history.get(&candidate.rows[0].fingerprint()) {
                Some(rates) => known.push((score([rates[0] * down, rates[1] * up]), candidate)),
                None => {
                    let (sum, count) = self.kinds[candidate.kind];
                    let typical = if count < 3.0 { 1e30 } else { sum / count };
                    unknown.push((typical * (down * up).sqrt() * (0.3 + rng.f64()), candidate));
                }
            }
        }
        for list in [&mut known, &mut unknown] {
            list.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        known.truncate(knob("BK", 6) as usize);
        unknown.truncate(knob("BU", 6) as usize * 2 - known.len().min(knob("BU", 6) as usize));
        let (pairs, rest): (Vec<_>, Vec<_>) =
            known.into_iter().chain(unknown).map(|(_, c)| (c.rows, (c.distances, c.kind))).unzip();
        let estimates = master.probe(&pairs, knob("BP", 40) as u16, cutoff);

        let mut best = (f64::MIN, 0);
        for (index, (estimates, (distances, kind))) in estimates.iter().zip(rest).enumerate() {
            let rises = estimates.map(|estimate| (estimate - value).max(0.0));
            let rates = [rises[0] / distances[0].max(0.1), rises[1] / distances[1].max(0.1)];
            if self.history.insert(pairs[index][0].fingerprint(), rates).is_none() {
                self.kinds[kind] = (self.kinds[kind].0 + score(rises), self.kinds[kind].1 + 1.0);
            }
            if score(rises) > best.0 {
                best = (score(rises), index);
            }
        }
        if knob("V", 0) > 1 { eprintln!("   branch size {} rises {:?} kinds {:.0?}", pairs[best.1][0].members.len(), estimates[best.1].map(|e| (e - value).round()), self.kinds.map(|k| (k.0 / k.1, k.1))); }
        let side = |side: usize| Side { row: pairs[best.1][side].clone(), estimate: estimates[best.1][side] };
        let mut sides = [side(1), side(0)];
        sides.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        sides
    }
}
