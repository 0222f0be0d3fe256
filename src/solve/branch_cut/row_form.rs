//! The form in which the LP gets a row.
//!
//! By the balances, the exits of a set are half of its supply and of its *crossings*, the travel
//! across it in both directions. Where there are flips, a plain row bounds these instead. It then
//! has no flips, and its dual does not shift the prices of the whole set, which keeps pivots sparse.

use super::row::{Coefficients, Row};
use super::terminal_graph::TerminalGraph;
use crate::graph::Arc;

pub fn bounds_crossings(graph: &TerminalGraph, row: &Row) -> bool {
    row.is_plain() && !graph.instance.flips.is_empty()
}

/// How much less a row's activity is in the LP.
pub fn shift(graph: &TerminalGraph, row: &Row) -> f64 {
    let members = row.terminals().take(if bounds_crossings(graph, row) { usize::MAX } else { 0 });
    members.map(|terminal| f64::from(graph.instance.supply[terminal as usize])).sum::<f64>() / 2.0
}

/// Finds the entries that rows have in the LP on some columns.
pub struct Entries<'a> {
    graph: &'a TerminalGraph<'a>,
    columns: &'a [Arc],
    /// For rows as they are, and for crossings. Each is set up when it is first needed.
    coefficients: [Option<Coefficients<'a>>; 2],
}

impl<'a> Entries<'a> {
    pub fn new(graph: &'a TerminalGraph<'a>, columns: &'a [Arc]) -> Self {
        Self { graph, columns, coefficients: [None, None] }
    }

    /// Calls `report` with the position and entry of each column that has one.
    pub fn of(&mut self, row: &Row, mut report: impl FnMut(u32, f64)) {
        let (graph, is_crossing) = (self.graph, bounds_crossings(self.graph, row));
        let new =
            || Coefficients::with(graph, self.columns, is_crossing || graph.instance.undirected);
        let share = if is_crossing { 0.5 } else { 1.0 };
        let coefficients = self.coefficients[usize::from(is_crossing)].get_or_insert_with(new);
        coefficients.of(row, |position, coefficient| report(position, share * coefficient as f64));
    }
}
