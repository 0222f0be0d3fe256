//! The primal and dual values at one basis.

use super::model::Variable;
use super::tuning::{BLOCK, FEASIBLE};

/// A basic variable.
#[derive(Clone, Copy, Debug)]
pub struct Basic {
    pub variable: u32,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    pub weight: f64,
}

impl Basic {
    /// Holds a position that an update has retired.
    pub const RETIRED: Self =
        Self { variable: u32::MAX, value: 0.0, lower: 0.0, upper: 0.0, weight: 1.0 };

    /// What it has above its upper bound, or minus what it lacks of its lower one.
    #[inline]
    pub fn excess(&self) -> f64 {
        self.value - self.value.max(self.lower).min(self.upper)
    }

    /// How much it deserves to leave.
    #[inline]
    pub fn merit(&self) -> f32 {
        let excess = self.excess();
        if excess.abs() > FEASIBLE {
            (excess * excess / self.weight) as f32 + f32::MIN_POSITIVE
        } else {
            0.0
        }
    }
}

/// All that a pivot changes, but for the factors.
#[derive(Debug, Default)]
pub struct Iterate {
    /// By position.
    pub basics: Vec<Basic>,
    pub merits: Vec<f32>,
    /// By variable. The values of the basic ones are those of the last [`Simplex::record`].
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// 1 if the variable may rise, −1 if it may fall, and 0 if it is basic or fixed.
    pub directions: Vec<i8>,
    /// How many variables stray.
    pub strays: usize,
    pub objective: f64,
}

impl Iterate {
    pub fn copy_from(&mut self, other: &Self) {
        self.basics.clone_from(&other.basics);
        self.merits.clone_from(&other.merits);
        self.values.clone_from(&other.values);
        self.reduced_costs.clone_from(&other.reduced_costs);
        self.directions.clone_from(&other.directions);
        (self.strays, self.objective) = (other.strays, other.objective);
    }

    /// Changes the bounds of a basic variable.
    pub fn bound(&mut self, variable: usize, lower: f64, upper: f64) {
        if let Some(position) = self.basics.iter().position(|b| b.variable as usize == variable) {
            let basic = &mut self.basics[position];
            (basic.lower, basic.upper) = (lower, upper);
            self.merits[position] = basic.merit();
        }
    }

    /// The position with the most merit, unless all are feasible.
    pub fn leaving(&self) -> Option<usize> {
        let (mut best, mut most) = (None, 0.0);
        for (block, merits) in self.merits.chunks_exact(2 * BLOCK).enumerate() {
            if merits.iter().fold(false, |any, &merit| any | (merit > most)) {
                for (position, &merit) in (2 * BLOCK * block..).zip(merits) {
                    if merit > most {
                        (best, most) = (Some(position), merit);
                    }
                }
            }
        }
        best
    }

    /// Moves a nonbasic variable, and returns how far.
    pub fn shift(&mut self, index: usize, variable: &Variable, value: f64) -> f64 {
        let old = std::mem::replace(&mut self.values[index], value);
        self.strays += usize::from(is_stray(variable, value));
        self.strays -= usize::from(is_stray(variable, old));
        self.objective += self.reduced_costs[index] * (value - old);
        value - old
    }
}

/// The bound that a variable can move to in a direction.
#[inline]
pub fn bound_ahead(variable: &Variable, direction: i8) -> f64 {
    if direction > 0 { variable.upper } else { variable.lower }
}

pub fn is_stray(variable: &Variable, value: f64) -> bool {
    value != variable.lower && value != variable.upper
}
