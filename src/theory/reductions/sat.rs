//! From satisfiability to Conjoining Bipartite Matching.

use super::Reduction;
use super::reduction::check_size;
use crate::model::{Cost, Error, Result};
use crate::theory::matching::ConjoiningMatching;

/// A formula in conjunctive normal form. As in DIMACS files, the literal `3` says that the third
/// variable is true, and `-3` that it is false. Clauses may have any length.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "3SAT", alias = "CNF")]
pub struct Formula {
    variable_count: usize,
    clauses: Vec<Vec<i32>>,
}

impl Formula {
    /// The formula with these clauses.
    ///
    /// # Errors
    ///
    /// If a literal is 0 or names a variable beyond the count.
    pub fn new(variable_count: usize, clauses: Vec<Vec<i32>>) -> Result<Self> {
        let is_unknown = |&&literal: &&i32| literal == 0 || variable(literal) >= variable_count;
        match clauses.iter().flatten().find(is_unknown) {
            None => Ok(Self { variable_count, clauses }),
            Some(literal) => Err(Error::Invalid(format!(
                "the literal {literal} names none of the {variable_count} variables"
            ))),
        }
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The clauses.
    pub fn clauses(&self) -> &[Vec<i32>] {
        &self.clauses
    }

    /// Whether these are values for all variables that make a literal of every clause true.
    pub fn is_satisfied_by(&self, values: &[bool]) -> bool {
        let holds = |&literal: &i32| values[variable(literal)] == (literal > 0);
        values.len() == self.variable_count && self.clauses.iter().all(|c| c.iter().any(holds))
    }
}

fn variable(literal: i32) -> usize {
    literal.unsigned_abs() as usize - 1
}

/// 3SAT → CBM: each variable becomes a cycle with four vertices for each clause, whose two perfect
/// matchings are true and false. Each clause becomes a cell that is joined to cell 0, and holds
/// vertices such that just the matchings of its literals satisfy that join. All weights are 0.
///
/// A solution lifts to a value for each variable.
///
/// # Errors
///
/// If the result would not fit in memory.
pub fn sat_to_matching(formula: &Formula) -> Result<Reduction<ConjoiningMatching, Vec<bool>>> {
    let (variables, length) = (formula.variable_count, 4 * formula.clauses.len().max(1));
    check_size(variables.saturating_mul(length), "vertices")?;
    let mut matching = ConjoiningMatching::with_cells(1);
    let mut cells = vec![0; variables * length];
    for (place, clause) in formula.clauses.iter().enumerate() {
        let cell = matching.add_cell();
        matching.add_join(0, cell);
        for &literal in clause {
            // The edges that leave this pair are those at even places if the literal is positive.
            let first = variable(literal) * length + 4 * place + if literal > 0 { 1 } else { 2 };
            cells[first..first + 2].fill(cell);
        }
    }
    for pair in cells.chunks(2) {
        matching.add_left(pair[0]);
        matching.add_right(pair[1]);
    }
    for first in (0..variables).map(|variable| variable * length / 2) {
        for pair in 0..length / 2 {
            matching.add_edge(first + pair, first + pair, Cost::ZERO);
            matching.add_edge(first + (pair + 1) % (length / 2), first + pair, Cost::ZERO);
        }
    }
    Ok(Reduction::new(matching, move |edges: &[usize]| {
        let mut values = vec![false; variables];
        edges.iter().for_each(|edge| values[edge / length] = edge % 2 == 0);
        values
    }))
}
