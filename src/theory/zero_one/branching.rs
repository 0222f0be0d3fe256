//! Two ways to judge a variable for branching: by short rows, and by past gains of the bound.

use super::assignment::PartialAssignment;
use super::program::{Literal, Program};
use super::tuning::TUNING;

/// The literal of an `eligible` variable whose two values both tighten many short rows that still
/// lack a true literal; of the two, the one that satisfies more. `None` if no variable is eligible.
pub fn by_short_rows(
    program: &Program,
    assignment: &PartialAssignment,
    eligible: impl Fn(usize) -> bool,
) -> Option<Literal> {
    let mut weights = vec![[0.0; 2]; program.costs.len()];
    for (index, row) in program.rows.iter().enumerate() {
        let (trues, free) = assignment.tally(index);
        if trues < row.lower {
            let weight = TUNING.row_decay.powi(free.min(40) as i32 - 2);
            for literal in &row.literals {
                weights[literal.variable()][usize::from(literal.value())] += weight;
            }
        }
    }
    let score = |[no, yes]: [f64; 2]| TUNING.product_weight * no * yes + no + yes;
    let candidates =
        (0..weights.len()).filter(|&v| assignment.values()[v].is_none() && eligible(v));
    let best = candidates.max_by(|&a, &b| score(weights[a]).total_cmp(&score(weights[b])))?;
    Some(Literal::new(best, weights[best][1] >= weights[best][0]))
}

/// How much the bound has risen, per unit of change, when a literal was made true.
pub struct Pseudocosts {
    of_literal: Vec<Mean>,
    overall: [Mean; 2],
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Pseudocosts {
    pub fn new(variable_count: usize) -> Self {
        Self { of_literal: vec![Mean::default(); 2 * variable_count], overall: Default::default() }
    }

    /// Records the `gain` from making a literal true whose variable had this `value`.
    pub fn record(&mut self, literal: Literal, value: f64, gain: f64) {
        let rate = gain.max(0.0) / change(literal, value).max(1e-3);
        let overall = &mut self.overall[usize::from(literal.value())];
        for mean in [&mut self.of_literal[literal.0 as usize], overall] {
            *mean = Mean { sum: mean.sum + rate, count: mean.count + 1 };
        }
    }

    pub fn is_known(&self, literal: Literal) -> bool {
        self.of_literal[literal.0 as usize].count > 0
    }

    /// The gain to expect from making a literal true whose variable has this `value`.
    pub fn estimate(&self, literal: Literal, value: f64) -> f64 {
        let means =
            [self.of_literal[literal.0 as usize], self.overall[usize::from(literal.value())]];
        let known = means.iter().find(|mean| mean.count > 0);
        known.map_or(1.0, |mean| mean.sum / f64::from(mean.count)) * change(literal, value)
    }
}

/// How good a branching is whose two sides gain so much.
pub fn score([no, yes]: [f64; 2]) -> f64 {
    no.max(1e-6) * yes.max(1e-6)
}

fn change(literal: Literal, value: f64) -> f64 {
    if literal.value() { 1.0 - value } else { value }
}
