//! The Clp simplex solver behind a small safe type. All of the crate's unsafe code is here.
//!
//! Nothing that Clp says is taken on trust: callers turn its duals into bounds with exact
//! arithmetic, and its values into routes that they cost themselves. The ways in which Clp could
//! end the process are listed in `shim.cpp`.

#![allow(unsafe_code)]

mod batch;
mod ffi;
#[cfg(test)]
pub mod sabotage;
mod stop;
#[cfg(test)]
mod tests;

use std::ptr::NonNull;

pub use batch::Batch;
use stop::with_stop;

/// The shim asks whether to stop once in so many pivots.
const PIVOTS_BETWEEN_STOPS: u64 = 16;
/// The work of a pivot, in about nanoseconds: so much, and so much more for each row and column.
const PIVOT_WORK: (u64, u64) = (2000, 5);
/// Setting up a solve counts as so many pivots.
const PIVOTS_PER_SETUP: u64 = 30;
/// The time of a pivot, fitted to arc routing LPs: so much, so much more for each row and column,
/// and so much for each entry of an average row, which stands for the fill-in of the factors.
const PIVOT_TIME: (u64, u64, u64) = (1000, 2, 3200);
/// The time of setting up a solve, for each entry of the matrix.
const SETUP_TIME: u64 = 120;
/// So many probes share the work of one set-up.
const PROBES_PER_SETUP: u64 = 4;

/// Where a column, or the activity of a row, stands in a basis. The numbers are Clp's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Basic = 1,
    AtUpper = 2,
    AtLower = 3,
}

/// Which simplex method suits the last change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simplex {
    /// After new columns.
    Primal,
    /// After new rows.
    Dual,
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// No solution is cheaper than the cutoff, or there is none at all.
    CutOff,
    Stopped,
    Failed,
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

/// New bounds to try on a row whose activity is basic.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub row: usize,
    pub lower: f64,
    pub upper: f64,
}

/// A linear program to minimise, which keeps its basis while rows and columns come and go.
#[derive(Debug)]
pub struct Lp {
    model: NonNull<ffi::Clp>,
    rows: usize,
    columns: usize,
    solution: LpSolution,
    work: u64,
    time: u64,
}

// SAFETY: a model belongs to one `Lp`, and Clp keeps nothing of it in thread-local storage.
unsafe impl Send for Lp {}

impl Lp {
    pub fn new() -> Self {
        let model = NonNull::new(ffi::eulerize_lp_new()).expect("there is memory for an empty LP");
        Self { model, rows: 0, columns: 0, solution: LpSolution::default(), work: 0, time: 0 }
    }

    pub fn solution(&self) -> &LpSolution {
        &self.solution
    }

    /// The pivots so far, weighed by the LP's size, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// A closer estimate of the time so far, which also weighs the LP's density. Like the work, it
    /// is the same on every run.
    pub fn time(&self) -> u64 {
        self.time
    }

    /// How much of that [`time`](Self::time) passes between two questions whether to stop.
    pub fn time_between_stops(&self) -> u64 {
        PIVOTS_BETWEEN_STOPS * self.pivot_time()
    }

    /// Appends rows, with their activities basic.
    pub fn add_rows(&mut self, rows: &Batch) {
        assert!(rows.indices_are_below(self.columns));
        if rows.len() == 0 {
            return;
        }
        // SAFETY: a batch's arrays agree in length, and its indices were just checked.
        unsafe {
            ffi::eulerize_lp_add_rows(
                self.model.as_ptr(),
                rows.len() as i32,
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.starts.as_ptr(),
                rows.indices.as_ptr(),
                rows.entries.as_ptr(),
            );
        }
        self.rows += rows.len();
    }

    /// Appends columns, at their lower bounds.
    pub fn add_columns(&mut self, columns: &Batch, costs: &[f64]) {
        assert!(columns.indices_are_below(self.rows) && costs.len() == columns.len());
        if costs.is_empty() {
            return;
        }
        // SAFETY: as for rows.
        unsafe {
            ffi::eulerize_lp_add_columns(
                self.model.as_ptr(),
                columns.len() as i32,
                columns.lower.as_ptr(),
                columns.upper.as_ptr(),
                costs.as_ptr(),
                columns.starts.as_ptr(),
                columns.indices.as_ptr(),
                columns.entries.as_ptr(),
            );
        }
        self.columns += columns.len();
    }

    /// Deletes the other rows; those kept stay in order.
    pub fn retain_rows(&mut self, keep: impl FnMut(usize) -> bool) {
        let gone = rejected(self.rows, keep);
        if !gone.is_empty() {
            // SAFETY: the positions are distinct and in range.
            unsafe {
                ffi::eulerize_lp_delete_rows(self.model.as_ptr(), gone.len() as i32, gone.as_ptr());
            }
            self.rows -= gone.len();
        }
    }

    /// Deletes the other columns; those kept stay in order.
    pub fn retain_columns(&mut self, keep: impl FnMut(usize) -> bool) {
        let gone = rejected(self.columns, keep);
        if !gone.is_empty() {
            let model = self.model.as_ptr();
            // SAFETY: the positions are distinct and in range.
            unsafe { ffi::eulerize_lp_delete_columns(model, gone.len() as i32, gone.as_ptr()) };
            self.columns -= gone.len();
        }
    }

    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        assert!(column < self.columns);
        let (model, column) = (self.model.as_ptr(), column as i32);
        // SAFETY: the column was just checked.
        unsafe { ffi::eulerize_lp_set_column_bounds(model, column, lower, upper) };
    }

    /// The place of each column, then of each row.
    pub fn basis(&self) -> Vec<Place> {
        let mut codes = vec![0; self.columns + self.rows];
        // SAFETY: there is room for a code for each column and row.
        unsafe { ffi::eulerize_lp_get_basis(self.model.as_ptr(), codes.as_mut_ptr()) };
        let place = |code| match code {
            1 => Place::Basic,
            2 => Place::AtUpper,
            _ => Place::AtLower,
        };
        codes.into_iter().map(place).collect()
    }

    /// Sets the place of each column, then of each row. Clp repairs a basis that is singular.
    pub fn set_basis(&mut self, basis: &[Place]) {
        assert_eq!(basis.len(), self.columns + self.rows);
        let codes: Vec<_> = basis.iter().map(|&place| place as u8).collect();
        // SAFETY: there is a code for each column and row.
        unsafe { ffi::eulerize_lp_set_basis(self.model.as_ptr(), codes.as_ptr()) };
    }

    /// Solves from the present basis. The dual method gives up once the objective passes `cutoff`;
    /// either gives up when `stop` says so.
    pub fn solve(&mut self, simplex: Simplex, cutoff: f64, stop: &dyn Fn() -> bool) -> Outcome {
        let LpSolution { objective, values, reduced_costs, activities, duals } = &mut self.solution;
        values.resize(self.columns, 0.0);
        reduced_costs.resize(self.columns, 0.0);
        activities.resize(self.rows, 0.0);
        duals.resize(self.rows, 0.0);
        let mut pivots = 0;
        // SAFETY: the arrays have the model's sizes; a model that failed to grow writes nothing.
        let status = with_stop(stop, |ask, context| unsafe {
            ffi::eulerize_lp_solve(
                self.model.as_ptr(),
                simplex == Simplex::Primal,
                cutoff.min(f64::MAX),
                ask,
                context,
                objective,
                &raw mut pivots,
                values.as_mut_ptr(),
                reduced_costs.as_mut_ptr(),
                activities.as_mut_ptr(),
                duals.as_mut_ptr(),
            )
        });
        self.count_work(pivots, 1);
        #[cfg(test)]
        let status = sabotage::inject(status, &mut self.solution);
        match status {
            0 => Outcome::Optimal,
            1 => Outcome::CutOff,
            5 => Outcome::Stopped,
            _ => Outcome::Failed,
        }
    }

    /// Estimates the objective, up to `cutoff`, under each probe by at most `pivot_limit` dual
    /// pivots from the present basis, which it keeps.
    pub fn probe(
        &mut self,
        probes: &[Probe],
        pivot_limit: u16,
        cutoff: f64,
        stop: &dyn Fn() -> bool,
    ) -> Vec<f64> {
        assert!(probes.iter().all(|probe| probe.row < self.rows));
        let rows: Vec<_> = probes.iter().map(|probe| probe.row as i32).collect();
        let lower: Vec<_> = probes.iter().map(|probe| probe.lower.max(f64::MIN)).collect();
        let upper: Vec<_> = probes.iter().map(|probe| probe.upper.min(f64::MAX)).collect();
        let mut objectives = vec![self.solution.objective; probes.len()];
        // SAFETY: the arrays agree in length, and the rows were just checked.
        let pivots = with_stop(stop, |ask, context| unsafe {
            ffi::eulerize_lp_probe(
                self.model.as_ptr(),
                probes.len() as i32,
                rows.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                pivot_limit.into(),
                cutoff.min(f64::MAX),
                ask,
                context,
                objectives.as_mut_ptr(),
            )
        });
        self.count_work(pivots, probes.len() as u64 / PROBES_PER_SETUP);
        objectives
    }

    fn entries(&self) -> u64 {
        // SAFETY: the model is alive.
        unsafe { ffi::eulerize_lp_entries(self.model.as_ptr()) }.unsigned_abs().into()
    }

    fn size(&self) -> u64 {
        (self.rows + self.columns) as u64
    }

    fn pivot_time(&self) -> u64 {
        let (fixed, per_vector, per_entry) = PIVOT_TIME;
        fixed + per_vector * self.size() + per_entry * self.entries() / self.rows.max(1) as u64
    }

    fn count_work(&mut self, pivots: i32, setups: u64) {
        let (pivots, (fixed, per_vector)) = (u64::from(pivots.unsigned_abs()), PIVOT_WORK);
        self.work += (fixed + per_vector * self.size()) * (pivots + PIVOTS_PER_SETUP * setups);
        self.time += self.pivot_time() * pivots + SETUP_TIME * self.entries();
    }
}

impl Drop for Lp {
    fn drop(&mut self) {
        // SAFETY: the model came from `eulerize_lp_new` and is freed once.
        unsafe { ffi::eulerize_lp_free(self.model.as_ptr()) }
    }
}

fn rejected(count: usize, mut keep: impl FnMut(usize) -> bool) -> Vec<i32> {
    (0..count).filter(|&index| !keep(index)).map(|index| index as i32).collect()
}
