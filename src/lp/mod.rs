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

use std::ptr::NonNull;

pub use batch::Batch;
use stop::with_stop;

/// The shim asks whether to stop once in so many pivots.
const PIVOTS_BETWEEN_STOPS: u64 = 16;
/// The work of a pivot, in about nanoseconds: so much, and so much more for each row and column.
const PIVOT_WORK: (u64, u64) = (2000, 5);
/// Setting up a solve takes about as long as so many pivots.
const PIVOTS_PER_SETUP: u64 = 30;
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
}

// SAFETY: a model belongs to one `Lp`, and Clp keeps nothing of it in thread-local storage.
unsafe impl Send for Lp {}

impl Lp {
    pub fn new() -> Self {
        let model = NonNull::new(ffi::eulerize_lp_new()).expect("there is memory for an empty LP");
        Self { model, rows: 0, columns: 0, solution: LpSolution::default(), work: 0 }
    }

    pub fn solution(&self) -> &LpSolution {
        &self.solution
    }

    /// An estimate of the work so far, in about nanoseconds, that is the same on every run.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// About how much work a solve does between two questions whether to stop.
    pub fn work_between_stops(&self) -> u64 {
        PIVOTS_BETWEEN_STOPS * self.pivot_work()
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

    fn pivot_work(&self) -> u64 {
        PIVOT_WORK.0 + PIVOT_WORK.1 * (self.rows + self.columns) as u64
    }

    fn count_work(&mut self, pivots: i32, setups: u64) {
        self.work +=
            self.pivot_work() * (u64::from(pivots.unsigned_abs()) + PIVOTS_PER_SETUP * setups);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Covers the edges of a triangle by vertices that cost 2, 3 and 4.
    fn triangle_cover() -> Lp {
        let (mut lp, mut columns, mut rows) = (Lp::new(), Batch::default(), Batch::default());
        (0..3).for_each(|_| columns.push(0.0, f64::INFINITY, []));
        lp.add_columns(&columns, &[2.0, 3.0, 4.0]);
        (0..3).for_each(|v| rows.push(1.0, f64::INFINITY, [(v, 1.0), ((v + 1) % 3, 1.0)]));
        rows.push(f64::NEG_INFINITY, f64::INFINITY, [(0, 1.0)]);
        lp.add_rows(&rows);
        assert_eq!(lp.solve(Simplex::Dual, f64::INFINITY, &|| false), Outcome::Optimal);
        lp
    }

    #[test]
    fn values_and_duals_are_those_worked_out_by_hand() {
        let lp = triangle_cover();
        let LpSolution { objective, values, duals, .. } = lp.solution();
        let found = values.iter().chain(duals).chain([objective]);
        for (found, right) in found.zip([0.5, 0.5, 0.5, 0.5, 2.5, 1.5, 0.0, 4.5]) {
            assert!((found - right).abs() < 1e-9, "{:?}", lp.solution());
        }
    }

    #[test]
    fn probes_find_both_branches_and_leave_the_lp_as_it_was() {
        let mut lp = triangle_cover();
        let basis = lp.basis();
        let down = Probe { row: 3, lower: f64::NEG_INFINITY, upper: 0.0 };
        let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
        let impossible = Probe { upper: -1.0, ..down };
        let found = lp.probe(&[down, impossible, up], 10, 100.0, &|| false);
        assert_eq!(found.iter().map(|value| value.round()).collect::<Vec<_>>(), [7.0, 100.0, 5.0]);
        assert_eq!(lp.basis(), basis);
    }

    #[test]
    #[should_panic(expected = "a fault in the question")]
    fn a_panic_in_the_question_whether_to_stop_passes_round_clp() {
        let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
        triangle_cover().probe(&[up], 10, 100.0, &|| panic!("a fault in the question"));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn probes_leave_no_memory_behind() {
        let resident_kilobytes = || {
            let status = std::fs::read_to_string("/proc/self/status").unwrap();
            let line = status.lines().find(|line| line.starts_with("VmRSS")).unwrap();
            line.split_whitespace().nth(1).unwrap().parse::<i64>().unwrap()
        };
        let (mut lp, mut rows) = (triangle_cover(), Batch::default());
        (0..40_000).for_each(|_| rows.push(0.0, f64::INFINITY, [(0, 1.0)]));
        lp.add_rows(&rows);
        assert_eq!(lp.solve(Simplex::Dual, f64::INFINITY, &|| false), Outcome::Optimal);
        let before = resident_kilobytes();
        let up = Probe { row: 3, lower: 1.0, upper: f64::INFINITY };
        let found = lp.probe(&[up; 500], 10, 100.0, &|| false);
        assert!(found.iter().all(|value| value.round() == 5.0));
        // One weight for each row and probe would come to 160 MB.
        assert!(resident_kilobytes() - before < 100_000);
    }
}
