//! A solution of the LP.

use super::row::{Coefficients, Row};
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;

/// Smaller values count as zero.
pub const TOLERANCE: f64 = 1e-6;
/// Values are ranked in so many grades to the unit, so that the LP's noise does not break ties.
pub const GRADES: f64 = 1e4;

pub fn grade(value: f64) -> i64 {
    (value * GRADES).round() as i64
}

#[derive(Clone, Debug)]
pub struct LpPoint {
    /// The columns with a positive value.
    pub columns: Vec<Arc>,
    pub values: Vec<f64>,
    pub flips: Vec<f64>,
    /// The other columns of the LP, the likeliest to be used next first.
    pub unused: Vec<Arc>,
}

impl LpPoint {
    /// The support as `(tail, head, value)`.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
        self.columns.iter().zip(&self.values).map(|(arc, &value)| (arc.tail, arc.head, value))
    }

    /// The travel into and out of each terminal together.
    pub fn crossings(&self, graph: &TerminalGraph) -> Vec<f64> {
        let mut crossings = vec![0.0; graph.terminal_count];
        for (tail, head, value) in self.edges() {
            crossings[tail as usize] += value;
            crossings[head as usize] += value;
        }
        crossings
    }

    /// How far `row` is above its bound, given the coefficients on this point's columns.
    pub fn slack(&self, row: &Row, coefficients: &mut Coefficients) -> f64 {
        let mut sum: f64 = row.flips.iter().map(|&(f, a)| a as f64 * self.flips[f as usize]).sum();
        coefficients.of(row, |column, a| sum += a as f64 * self.values[column as usize]);
        sum - row.bound as f64
    }
}
