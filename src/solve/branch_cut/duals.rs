//! Safe dual bounds: the LP's duals as exact numbers, which is what makes a bound true.
//!
//! For *any* prices π on the terminals and multipliers λ of the right signs on the rows,
//!
//! ```text
//! cost of a tour ≥ π·b + λ·bounds + Σ reduced cost × value, over all flips and columns.
//! ```
//!
//! So the duals are rounded to fixed point, and from there on all arithmetic is on integers. A
//! flip with a negative reduced cost is charged once; the worst column into each terminal is
//! charged as often as a terminal can be entered. An error in the LP can only weaken the result.

use std::sync::Arc as Shared;

use super::master::Master;
use super::row::{Class, Row, Sense};
use super::terminal_graph::TerminalGraph;
use crate::graph::Groups;

/// Scaled duals and their sums stay below this, which leaves room to add a few of them.
const MAGNITUDE: i64 = 1 << 58;
const MAX_FRACTION_BITS: f64 = 40.0;
/// There is room for a gap of this share of the cutoff. More would cost precision.
const LARGEST_GAP: f64 = 1.0 / 32.0;

pub struct Duals {
    fraction_bits: u32,
    /// The price of each terminal.
    pub prices: Vec<i64>,
    /// The rows whose multipliers are not zero.
    pub rows: Vec<(Shared<Row>, i64)>,
    /// For each terminal, the positions of the rows that it is a member of, with its class there.
    pub rows_at: Groups<(u32, Class)>,
    /// The bound, if no column has a negative reduced cost.
    value: i128,
}

impl Duals {
    /// The duals of the last solve, at a scale that also has room for `cutoff`.
    pub fn of(graph: &TerminalGraph, master: &Master, cutoff: i64) -> Self {
        let (prices, rows) = master.duals();
        Self::new(graph, &prices, rows, cutoff)
    }

    pub fn new<'r>(
        graph: &TerminalGraph,
        prices: &[f64],
        rows: impl Iterator<Item = (&'r Shared<Row>, f64)> + Clone,
        cutoff: i64,
    ) -> Self {
        let largest_price = prices.iter().fold(0.0, |largest, price| price.abs().max(largest));
        let mut weights = vec![0.0; graph.terminal_count];
        for (row, multiplier) in rows.clone().filter(|&(_, multiplier)| multiplier != 0.0) {
            let weight = multiplier.abs() * row.largest as f64;
            row.terminals().for_each(|terminal| weights[terminal as usize] += weight);
        }
        let weight = weights.into_iter().max_by(f64::total_cmp).unwrap_or(0.0);
        let largest = 2.0 * largest_price + 4.0 * weight + 1.0;
        let room = |size: f64| (MAGNITUDE as f64 / size).log2().floor();
        let bits = room(largest + LARGEST_GAP * cutoff as f64).clamp(0.0, MAX_FRACTION_BITS);
        // Duals that are too large, or not numbers, are replaced by zeros.
        let scale = if room(largest) >= 0.0 && prices.iter().all(|price| price.is_finite()) {
            bits.exp2()
        } else {
            0.0
        };
        let fixed = |dual: f64| (dual * scale).round() as i64;

        let signed = rows.map(|(row, multiplier)| match row.sense {
            Sense::AtLeast => (row, fixed(multiplier).max(0)),
            Sense::AtMost => (row, fixed(multiplier).min(0)),
        });
        let rows: Vec<_> =
            signed.filter(|&(_, m)| m != 0).map(|(row, m)| (row.clone(), m)).collect();
        let mut prices: Vec<_> = prices.iter().map(|&price| fixed(price)).collect();
        prices.resize(graph.terminal_count, 0);
        let memberships = (0..).zip(&rows).flat_map(|(index, (row, _))| {
            row.members.iter().map(move |&(terminal, class)| (terminal, (index, class)))
        });
        let rows_at = Groups::new(graph.terminal_count, memberships);
        let mut duals = Self { fraction_bits: bits as u32, prices, rows, rows_at, value: 0 };
        duals.value = duals.objective(graph);
        duals
    }

    fn objective(&self, graph: &TerminalGraph) -> i128 {
        let instance = graph.instance;
        let price = |terminal: u32| i128::from(self.prices[terminal as usize]);
        let mut value = i128::from(instance.base_cost) << self.fraction_bits;
        value += graph
            .terminals()
            .map(|v| price(v) * i128::from(instance.supply[v as usize]))
            .sum::<i128>();
        let flips = instance.flips.iter().map(|flip| {
            (i128::from(flip.cost) << self.fraction_bits)
                - 2 * (price(flip.tail) - price(flip.head))
        });
        let mut flips: Vec<_> = flips.collect();
        for &(ref row, multiplier) in &self.rows {
            value += i128::from(multiplier) * i128::from(row.bound);
            for &(flip, coefficient) in &row.flips {
                flips[flip as usize] -= i128::from(multiplier) * i128::from(coefficient);
            }
        }
        value + flips.iter().map(|&reduced_cost| reduced_cost.min(0)).sum::<i128>()
    }

    /// A cost in fixed point. One too large to matter is rounded down, which is safe.
    #[inline]
    pub fn scaled(&self, cost: i64) -> i64 {
        cost.min((8 * MAGNITUDE) >> self.fraction_bits) << self.fraction_bits
    }

    /// The bound, given the sum over the terminals of how negative the worst column into each is.
    pub fn bound(&self, graph: &TerminalGraph, shortfall: i128) -> SafeBound {
        let value = self.value - shortfall * i128::from(graph.degree_limit);
        SafeBound { value, fraction_bits: self.fraction_bits }
    }
}

/// A lower bound in fixed point.
#[derive(Clone, Copy, Debug)]
pub struct SafeBound {
    value: i128,
    fraction_bits: u32,
}

impl SafeBound {
    /// Costs are whole, so the bound may be rounded up.
    pub fn whole(self) -> i64 {
        (-(-self.value >> self.fraction_bits)).clamp(0, (i64::MAX - 1).into()) as i64
    }

    /// The reduced cost, in fixed point, from which a column is in no tour cheaper than `cutoff`,
    /// unless that is too large to work with.
    pub fn fixing_threshold(self, cutoff: i64) -> Option<i64> {
        let gap = (i128::from(cutoff - 1) << self.fraction_bits) - self.value;
        (gap < MAGNITUDE.into()).then(|| gap.max(0) as i64 + 1)
    }
}
