//! When to price and when to stop cutting, judged from how the value of a node's LP moves.

/// The optimum is taken to be at most this share above the LP, since the best plan may be poor.
const LIKELY_GAP: f64 = 0.02;
/// Columns are priced at least once in so many rounds of cuts.
const ROUNDS_BETWEEN_PRICING: usize = 4;
/// Cutting stalls when so many rounds close less than this share of the gap.
const ROOT_STALL: (usize, f64) = (6, 0.02);
const NODE_STALL: (usize, f64) = (3, 0.03);
/// A bound is allowed to lag behind the LP for this long, in about nanoseconds.
const PATIENCE: u64 = 100_000_000;

/// How a node stands after a solve.
#[derive(Clone, Copy)]
pub struct Standing {
    pub value: f64,
    pub bound: i64,
    pub cutoff: i64,
    /// The work on its LP so far.
    pub work: u64,
}

impl Standing {
    /// How far the LP probably is from the optimum.
    pub fn gap(self) -> f64 {
        (self.cutoff as f64 - self.value).min(LIKELY_GAP * self.value)
    }
}

pub struct Pace {
    is_root: bool,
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

impl Pace {
    /// For a node whose LP is known to be worth `value`.
    pub fn new(is_root: bool, value: f64) -> Self {
        Self {
            is_root,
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

    pub fn note_cuts(&mut self, now: Standing) {
        self.values.push(now.value);
    }

    pub fn note_pricing(&mut self, now: Standing, found_columns: bool) {
        (self.priced_value, self.priced_round) = (now.value, self.rounds());
        self.got_columns = found_columns;
        if !found_columns {
            self.proven_at = now.work;
        }
    }

    /// Whether to price before cutting on. It must be asked once after each solve.
    pub fn is_pricing_due(&mut self, now: Standing) -> bool {
        let rise = now.value - self.priced_value;
        let fall = if std::mem::take(&mut self.got_columns) { -rise } else { 0.0 };
        self.values.iter_mut().for_each(|value| *value -= fall);
        let is_urgent = if self.is_root {
            // The search may be stopped at any time, and then only the proven bound counts.
            let lags = now.value - now.bound as f64 > (now.cutoff as f64 - now.value) / 4.0;
            lags && now.work > PATIENCE + self.proven_at + self.proven_at / 4
        } else {
            // A leap may only mean that columns are missing, which would mislead the cuts.
            rise > 0.1 * now.gap()
        };
        is_urgent
            || fall > 0.02 * now.gap()
            || self.rounds() >= self.priced_round + ROUNDS_BETWEEN_PRICING
    }

    /// Whether the last rounds of cuts have closed too little of the gap to go on. Near the cutoff a
    /// branch is quicker, so the gap counts as at least a part of that from the tree's `least_bound`.
    pub fn is_stalled(&mut self, now: Standing, least_bound: i64) -> bool {
        let (rounds, share) = if self.is_root { ROOT_STALL } else { NODE_STALL };
        let earlier = self.values.iter().nth_back(rounds - 1);
        let whole_gap = Standing { value: least_bound as f64, ..now }.gap();
        let gap = if self.is_root { now.gap() } else { now.gap().max(whole_gap / 3.0) };
        self.is_stalled |= earlier.is_some_and(|earlier| now.value - earlier < share * gap);
        self.is_stalled
    }
}
