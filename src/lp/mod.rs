//! A simplex method for the LPs of a branch-and-cut: sparse, of small integers, highly degenerate,
//! and solved again after each small change. Each module uses only those above it.
//!
//! Nothing that it says is taken on trust: callers turn its duals into bounds with exact
//! arithmetic, and its values into routes that they cost themselves.

mod buckets;
mod halpern;
mod sparse;
mod tuning;

mod elimination;
mod model;
mod ratio;

mod factor;
mod iterate;

mod simplex;

mod solve;

#[cfg(test)]
pub mod sabotage;
#[cfg(test)]
mod tests;

pub use halpern::Halpern;
pub use model::Place;
use model::{Model, Variable};
use simplex::Simplex;
pub use solve::{Outcome, Probe};
use sparse::{Axis, Entry, Vectors};

/// Rows or columns on their way into an LP.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    bounds: Vec<(f64, f64)>,
    vectors: Vectors,
}

impl Batch {
    /// Appends a row or column. Bounds may be infinite; no index may occur twice.
    pub fn push(&mut self, lower: f64, upper: f64, entries: impl IntoIterator<Item = (u32, f64)>) {
        self.bounds.push((lower, upper));
        let nonzeros = entries.into_iter().filter(|&(_, value)| value != 0.0);
        self.vectors.append(nonzeros.map(|(index, value)| Entry { index, value }));
    }

    fn variables(&self, place: Place) -> impl Iterator<Item = Variable> {
        let new = move |&(lower, upper)| Variable { lower, upper, cost: 0.0, place, weight: 1.0 };
        self.bounds.iter().map(new)
    }
}

/// The result of the last solve. It does not follow later changes to the LP.
#[derive(Clone, Debug, Default)]
pub struct LpSolution {
    pub objective: f64,
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub activities: Vec<f64>,
    pub duals: Vec<f64>,
}

/// A linear program to minimise, which keeps its basis while rows and columns come and go.
///
/// Its solves take a question whether to `stop`, which is told the [`work`](Self::work) so far.
#[derive(Debug, Default)]
pub struct Lp {
    model: Model,
    simplex: Simplex,
    solution: LpSolution,
}

impl Lp {
    pub fn solution(&self) -> &LpSolution {
        &self.solution
    }

    /// The work so far, in about nanoseconds. It is the same on every run.
    pub fn work(&self) -> u64 {
        self.simplex.work()
    }

    /// Appends rows, with their activities basic.
    pub fn add_rows(&mut self, rows: &Batch) {
        if !rows.bounds.is_empty() {
            self.model.matrix.append(Axis::Rows, &rows.vectors);
            self.model.variables.extend(rows.variables(Place::Basic));
        }
    }

    /// Appends columns, at their lower bounds.
    pub fn add_columns(&mut self, columns: &Batch, costs: &[f64]) {
        assert_eq!(costs.len(), columns.bounds.len());
        let Model { matrix, variables, column_count } = &mut self.model;
        matrix.append(Axis::Columns, &columns.vectors);
        let new = columns.variables(Place::AtLower).zip(costs);
        variables
            .splice(*column_count..*column_count, new.map(|(v, &cost)| Variable { cost, ..v }));
        *column_count += costs.len();
    }

    /// Deletes the other rows; those kept stay in order.
    pub fn retain_rows(&mut self, keep: impl FnMut(usize) -> bool) {
        let stays: Vec<_> = (0..self.model.row_count()).map(keep).collect();
        self.retain(Axis::Rows, self.model.column_count, &stays);
    }

    /// Deletes the other columns; those kept stay in order.
    pub fn retain_columns(&mut self, keep: impl FnMut(usize) -> bool) {
        let stays: Vec<_> = (0..self.model.column_count).map(keep).collect();
        self.retain(Axis::Columns, 0, &stays);
        self.model.column_count = stays.iter().filter(|&&stays| stays).count();
    }

    fn retain(&mut self, axis: Axis, first: usize, stays: &[bool]) {
        if stays.contains(&false) {
            self.model.matrix.retain(axis, stays);
            let mut stays = std::iter::repeat_n(&true, first).chain(stays);
            self.model.variables.retain(|_| stays.next() != Some(&false));
        }
    }

    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let variable = &mut self.model.variables[..self.model.column_count][column];
        (variable.lower, variable.upper) = (lower, upper);
    }

    /// The place of each column, then of each row.
    pub fn basis(&self) -> Vec<Place> {
        self.model.variables.iter().map(|variable| variable.place).collect()
    }

    /// Sets the place of each column, then of each row. What is no basis is made into one.
    pub fn set_basis(&mut self, basis: &[Place]) {
        assert_eq!(basis.len(), self.model.variables.len());
        self.model.variables.iter_mut().zip(basis).for_each(|(v, &place)| v.place = place);
    }

    /// Solves from the present basis, and gives up once the objective passes `cutoff`.
    pub fn solve(&mut self, cutoff: f64, stop: &dyn Fn(u64) -> bool) -> Outcome {
        let outcome = solve::optimise(&mut self.simplex, &mut self.model, cutoff, stop);
        let (Simplex { now, duals, .. }, columns) = (&self.simplex, self.model.column_count);
        let solution = &mut self.solution;
        solution.objective = now.objective;
        now.values[..columns].clone_into(&mut solution.values);
        now.values[columns..].clone_into(&mut solution.activities);
        now.reduced_costs[..columns].clone_into(&mut solution.reduced_costs);
        duals.clone_into(&mut solution.duals);
        #[cfg(test)]
        let outcome = sabotage::inject(outcome, solution);
        outcome
    }

    /// Estimates the objective, up to `cutoff`, under each probe by at most `pivot_limit` pivots
    /// from the present basis, which it keeps.
    pub fn probe(
        &mut self,
        probes: &[Probe],
        pivot_limit: usize,
        cutoff: f64,
        stop: &dyn Fn(u64) -> bool,
    ) -> Vec<f64> {
        solve::probe(&mut self.simplex, &mut self.model, probes, pivot_limit, cutoff, stop)
    }
}
