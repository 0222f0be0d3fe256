//! Tailing-off control: when to price and when to stop cutting, judged from how the value of a
//! node's LP moves.

use crate::solve::tuning::TAILING_OFF;

/// A node's LP after a solve.
#[derive(Clone, Copy)]
pub struct LpState {
    pub value: f64,
    /// What pricing has proved of the node.
    pub bound: i64,
    pub cutoff: i64,
    /// The work on its LP so far.
    pub work: u64,
}

impl LpState {
    /// How far the LP probably is from the optimum.
    pub fn gap(self) -> f64 {
        (self.cutoff as f64 - self.value).min(TAILING_OFF.likely_gap * self.value)
    }
}

/// The progress of one node.
pub struct TailingOff {
    is_root: bool,
    /// It has stalled when so many rounds close less than this share of the gap.
    stall: (usize, f64),
    /// The value before each round of cuts, less what new columns have taken off since.
    values: Vec<f64>,
    is_stalled: bool,
    /// The value and the number of rounds at the last pricing.
    priced_value: f64,
    priced_round: usize,
    /// Whether the last change to the LP was new columns.
    got_columns: bool,
    /// The work when pricing last found nothing.
    proven_at: u64,
}

impl TailingOff {
    /// For a node whose LP is known to be worth `value`. A `root` comes with its number of terminals.
    pub fn new(root: Option<usize>, value: f64) -> Self {
        let stall = root.map_or(TAILING_OFF.node_stall, |terminals| {
            let (rounds, share) = TAILING_OFF.root_stall;
            (
                rounds
                    + TAILING_OFF
                        .max_extra_rounds
                        .min(terminals / TAILING_OFF.terminals_per_extra_round),
                share,
            )
        });
        Self {
            is_root: root.is_some(),
            stall,
            values: Vec::new(),
            is_stalled: false,
            priced_value: value,
            priced_round: 0,
            got_columns: false,
            proven_at: 0,
        }
    }

    pub fn rounds(&self) -> usize {
        self.values.len()
    }

    pub fn note_cuts(&mut self, now: LpState) {
        self.values.push(now.value);
    }

    pub fn note_pricing(&mut self, now: LpState, found_columns: bool) {
        (self.priced_value, self.priced_round) = (now.value, self.rounds());
        self.got_columns = found_columns;
        if !found_columns {
            self.proven_at = now.work;
        }
    }

    /// Whether to price before cutting on. It must be asked once after each solve.
    pub fn is_pricing_due(&mut self, now: LpState) -> bool {
        let rise = now.value - self.priced_value;
        let fall = if std::mem::take(&mut self.got_columns) { -rise } else { 0.0 };
        self.values.iter_mut().for_each(|value| *value -= fall);
        let is_urgent = if self.is_root {
            let (lag, gap) = (now.value - now.bound as f64, now.cutoff as f64 - now.value);
            let least = if lag > gap { TAILING_OFF.far_lag_work } else { TAILING_OFF.lag_work };
            let patience = least + self.proven_at / TAILING_OFF.lag_divisor;
            lag > TAILING_OFF.lag_share * gap && now.work > self.proven_at + patience
        } else {
            rise > TAILING_OFF.leap_share * now.gap()
        };
        is_urgent
            || fall > TAILING_OFF.fall_share * now.gap()
            || self.rounds() >= self.priced_round + TAILING_OFF.rounds_between_pricing
    }

    /// Whether the last rounds of cuts have closed too little of the gap to go on. The
    /// `least_bound` is that of the whole tree.
    pub fn is_stalled(&mut self, now: LpState, least_bound: i64) -> bool {
        let (rounds, share) = self.stall;
        let earlier = self.values.iter().nth_back(rounds - 1);
        let tree_gap = LpState { value: least_bound as f64, ..now }.gap();
        let gap = if self.is_root {
            now.gap()
        } else {
            now.gap().max(tree_gap / TAILING_OFF.tree_gap_divisor)
        };
        self.is_stalled |= earlier.is_some_and(|earlier| now.value - earlier < share * gap);
        self.is_stalled
    }
}
