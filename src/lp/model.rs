//! A linear program with its basis, as it stands between two solves.
//!
//! Each row has a *slack* variable that equals its activity and has its bounds. The variables are
//! numbered with the columns first.

use super::sparse::{Entry, Matrix};

/// Where a variable stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Basic,
    AtUpper,
    AtLower,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub lower: f64,
    pub upper: f64,
    pub cost: f64,
    pub place: Place,
    /// If it is basic, about the squared norm of its row of the inverse.
    pub weight: f32,
}

#[derive(Debug, Default)]
pub struct Model {
    pub matrix: Matrix,
    pub variables: Vec<Variable>,
    pub column_count: usize,
}

impl Model {
    pub fn row_count(&self) -> usize {
        self.variables.len() - self.column_count
    }

    /// Calls `read` with the entries of a variable in the equations `activity − slack = 0`.
    #[inline]
    pub fn with_column<T>(&self, variable: usize, read: impl FnOnce(&[Entry]) -> T) -> T {
        match variable.checked_sub(self.column_count) {
            Some(row) => read(&[Entry::new(row, -1.0)]),
            None => read(&self.matrix.columns[variable]),
        }
    }
}
