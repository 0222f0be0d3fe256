//! Sparse Gaussian elimination of a basis into L and U, as in Suhl and Suhl (1990).
//!
//! Slacks and other singletons need no arithmetic, and are most of a basis. The *nucleus* that they
//! leave is eliminated by Markowitz's rule, with a threshold for stability. A dense column would be
//! rewritten by nearly every step, so it waits until the end.

use super::buckets::Buckets;
use super::sparse::{Entry, Matrix, Vectors, refill, scatter};

const NONE: u32 = u32::MAX;
/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A smaller entry is no pivot.
const SINGULAR: f64 = 1e-9;
/// A smaller entry is taken to have cancelled.
const CANCELLED: f64 = 1e-13;
/// A column is dense with more entries than this, and than a share of the rows.
const DENSE: (usize, usize) = (100, 4);
/// The search for a pivot ends after so many rows and columns that have one.
const SEARCH_LIMIT: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub row: u32,
    /// A column, or the number of columns plus a row for the slack of that row.
    pub variable: u32,
    pub value: f64,
}

/// The factors, with a vector for each pivot. Their indices are those of the matrix.
#[derive(Debug, Default)]
pub struct Triangles {
    pub pivots: Vec<Pivot>,
    /// The multipliers below each pivot.
    pub l_columns: Vectors,
    /// The entries to its right.
    pub u_rows: Vectors,
}

impl Triangles {
    /// Ends the vectors of a pivot.
    fn close(&mut self, row: usize, variable: usize, value: f64) {
        self.pivots.push(Pivot { row: row as u32, variable: variable as u32, value });
        self.l_columns.close();
        self.u_rows.close();
    }
}

/// The working memory, which is kept from one elimination to the next.
#[derive(Debug, Default)]
pub struct Elimination {
    /// The number of entries left in each row and column, or [`NONE`] if it is not left itself.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// The nucleus: its columns with their values, and the patterns of its rows.
    columns: Vec<Vec<Entry>>,
    rows: Vec<Vec<u32>>,
    rows_by_count: Buckets,
    columns_by_count: Buckets,
    /// For each row, its multiplier in the present step, and the last column that had it.
    multipliers: Vec<(f64, u32)>,
    /// The entries of the nucleus that have been updated.
    pub updates: usize,
}

impl Elimination {
    /// Eliminates the `basic` variables. If they are no basis, some are left out and the slacks of
    /// the remaining rows are taken instead.
    pub fn run(&mut self, matrix: &Matrix, basic: &[u32], out: &mut Triangles) {
        let (row_count, column_count) = (matrix.rows.len(), matrix.columns.len());
        out.pivots.clear();
        out.l_columns.truncate(0);
        out.u_rows.truncate(0);
        self.updates = 0;
        refill(&mut self.row_counts, row_count, 0);
        refill(&mut self.column_counts, column_count, NONE);
        let all = || basic.iter().map(|&v| v as usize).filter(|&v| v < column_count);
        let is_dense =
            |&column: &usize| matrix.columns[column].len() > DENSE.0.max(row_count / DENSE.1);
        let columns = || all().filter(|column| !is_dense(column));
        for column in columns() {
            self.column_counts[column] = matrix.columns[column].len() as u32;
            matrix.columns[column].iter().for_each(|entry| self.row_counts[entry.at()] += 1);
        }
        let mut singles: Vec<_> = columns().filter(|&c| self.column_counts[c] == 1).collect();
        for row in basic.iter().filter_map(|&v| (v as usize).checked_sub(column_count)) {
            self.take_row(matrix, row, &mut singles, out);
            out.close(row, column_count + row, -1.0);
        }
        self.column_singletons(matrix, singles, out);
        self.row_singletons(matrix, out);
        self.load_nucleus(matrix, columns());
        while let Some((row, column)) = self.find_pivot() {
            self.eliminate(row, column, out);
        }
        let mut above = Vec::new();
        all().filter(is_dense).for_each(|column| self.append(matrix, column, &mut above, out));
        for row in (0..row_count).filter(|&row| self.row_counts[row] != NONE) {
            out.close(row, column_count + row, -1.0);
        }
        out.u_rows.insert(above);
    }

    /// Applies all steps so far to one more column, and takes its pivot. What it has in the rows of
    /// earlier pivots goes to `above`, with their positions.
    fn append(
        &mut self,
        matrix: &Matrix,
        column: usize,
        above: &mut Vec<(usize, Entry)>,
        out: &mut Triangles,
    ) {
        let mut values = vec![0.0; matrix.rows.len()];
        scatter(&matrix.columns[column], 1.0, &mut values);
        for (position, pivot) in out.pivots.iter().enumerate() {
            let value = std::mem::take(&mut values[pivot.row as usize]);
            if value.abs() > CANCELLED {
                scatter(&out.l_columns[position], -value, &mut values);
                above.push((position, Entry::new(column, value)));
            }
        }
        let left = values.into_iter().enumerate().filter(|&(_, value)| value.abs() > CANCELLED);
        let largest = left.clone().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        if let Some((row, pivot)) = largest.filter(|&(_, value)| value.abs() > SINGULAR) {
            self.row_counts[row] = NONE;
            let below = left.filter(|&(other, _)| other != row);
            below.for_each(|(other, value)| out.l_columns.push(Entry::new(other, value / pivot)));
            out.close(row, column, pivot);
        }
    }

    /// Moves a row into U, and notes the columns that this leaves with a single entry.
    fn take_row(
        &mut self,
        matrix: &Matrix,
        row: usize,
        singles: &mut Vec<usize>,
        out: &mut Triangles,
    ) {
        self.row_counts[row] = NONE;
        for &entry in &matrix.rows[row] {
            let count = &mut self.column_counts[entry.at()];
            if *count != NONE {
                out.u_rows.push(entry);
                *count -= 1;
                if *count == 1 {
                    singles.push(entry.at());
                }
            }
        }
    }

    fn column_singletons(&mut self, matrix: &Matrix, mut singles: Vec<usize>, out: &mut Triangles) {
        while let Some(column) = singles.pop() {
            let last = matrix.columns[column].iter().find(|e| self.row_counts[e.at()] != NONE);
            if let Some(&entry) = last.filter(|entry| entry.value.abs() > SINGULAR) {
                self.column_counts[column] = NONE;
                self.take_row(matrix, entry.at(), &mut singles, out);
                out.close(entry.at(), column, entry.value);
            }
        }
    }

    fn row_singletons(&mut self, matrix: &Matrix, out: &mut Triangles) {
        let mut singles: Vec<_> =
            (0..matrix.rows.len()).filter(|&r| self.row_counts[r] == 1).collect();
        while let Some(row) = singles.pop() {
            let last = matrix.rows[row].iter().find(|e| self.column_counts[e.at()] != NONE);
            let Some(&pivot) = last.filter(|entry| entry.value.abs() > SINGULAR) else { continue };
            (self.row_counts[row], self.column_counts[pivot.at()]) = (NONE, NONE);
            for entry in &matrix.columns[pivot.at()] {
                let count = &mut self.row_counts[entry.at()];
                if *count != NONE {
                    out.l_columns.push(Entry::new(entry.at(), entry.value / pivot.value));
                    *count -= 1;
                    if *count == 1 {
                        singles.push(entry.at());
                    }
                }
            }
            out.close(row, pivot.at(), pivot.value);
        }
    }

    fn load_nucleus(&mut self, matrix: &Matrix, columns: impl Iterator<Item = usize>) {
        let (row_count, column_count) = (matrix.rows.len(), matrix.columns.len());
        self.rows.resize_with(row_count.max(self.rows.len()), Vec::new);
        self.columns.resize_with(column_count.max(self.columns.len()), Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
        refill(&mut self.multipliers, row_count, (0.0, NONE));
        self.rows_by_count.reset(row_count, column_count);
        self.columns_by_count.reset(column_count, row_count);
        for column in columns.filter(|&column| self.column_counts[column] != NONE) {
            let left = matrix.columns[column].iter().filter(|e| self.row_counts[e.at()] != NONE);
            let entries = &mut self.columns[column];
            entries.clear();
            entries.extend(left);
            entries.iter().for_each(|entry| self.rows[entry.at()].push(column as u32));
            self.columns_by_count.file(column, entries.len());
        }
        for row in (0..row_count).filter(|&row| self.row_counts[row] != NONE) {
            self.rows_by_count.file(row, self.rows[row].len());
        }
    }

    /// A stable pivot that causes little fill, from the shortest rows and columns.
    fn find_pivot(&self) -> Option<(usize, usize)> {
        let least = |column: usize| {
            let largest = self.columns[column].iter().fold(0.0, |most, e| e.value.abs().max(most));
            SINGULAR.max(THRESHOLD * largest)
        };
        let (mut best, mut fill, mut searched) = (None, usize::MAX, 0);
        for count in 1..=self.rows_by_count.most.max(self.columns_by_count.most) {
            for column in self.columns_by_count.with(count) {
                let least = least(column);
                for entry in self.columns[column].iter().filter(|e| e.value.abs() >= least) {
                    let cost = (count - 1) * (self.rows[entry.at()].len() - 1);
                    if cost < fill {
                        (best, fill) = (Some((entry.at(), column)), cost);
                    }
                }
                searched += usize::from(best.is_some());
                if searched >= SEARCH_LIMIT || fill <= (count - 1) * (count - 1) {
                    return best;
                }
            }
            for row in self.rows_by_count.with(count) {
                for column in self.rows[row].iter().map(|&column| column as usize) {
                    let cost = (count - 1) * (self.columns[column].len() - 1);
                    let is_stable = |e: &Entry| e.at() == row && e.value.abs() >= least(column);
                    if cost < fill && self.columns[column].iter().any(is_stable) {
                        (best, fill) = (Some((row, column)), cost);
                    }
                }
                searched += usize::from(best.is_some());
                if searched >= SEARCH_LIMIT || fill <= count * (count - 1) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, row: usize, column: usize, out: &mut Triangles) {
        let mut below = std::mem::take(&mut self.columns[column]);
        let mut right = std::mem::take(&mut self.rows[row]);
        let pivot = take(&mut below, |entry| entry.at() == row).value;
        take(&mut right, |&other| other as usize == column);
        self.row_counts[row] = NONE;
        self.rows_by_count.remove(row);
        self.columns_by_count.remove(column);
        for entry in &mut below {
            entry.value /= pivot;
            out.l_columns.push(*entry);
            self.multipliers[entry.at()] = (entry.value, NONE);
            take(&mut self.rows[entry.at()], |&other| other as usize == column);
        }
        for &other in &right {
            let above = take(&mut self.columns[other as usize], |entry| entry.at() == row).value;
            out.u_rows.push(Entry { index: other, value: above });
            if !below.is_empty() {
                self.subtract(&below, above, other);
            }
            self.columns_by_count.file(other as usize, self.columns[other as usize].len());
        }
        for entry in &below {
            self.multipliers[entry.at()].0 = 0.0;
            self.rows_by_count.file(entry.at(), self.rows[entry.at()].len());
        }
        out.close(row, column, pivot);
        (self.columns[column], self.rows[row]) = (below, right);
    }

    /// Takes a `multiple` of the multipliers from a column.
    fn subtract(&mut self, multipliers: &[Entry], multiple: f64, column: u32) {
        let entries = &mut self.columns[column as usize];
        self.updates += entries.len() + multipliers.len();
        entries.retain_mut(|entry| {
            let (multiplier, seen) = &mut self.multipliers[entry.at()];
            (entry.value, *seen) = (entry.value - multiple * *multiplier, column);
            entry.value.abs() > CANCELLED || {
                take(&mut self.rows[entry.at()], |&other| other == column);
                false
            }
        });
        for entry in multipliers.iter().filter(|entry| self.multipliers[entry.at()].1 != column) {
            entries.push(Entry { value: -multiple * entry.value, ..*entry });
            self.rows[entry.at()].push(column);
        }
    }
}

/// Removes an item that is known to be there.
#[inline]
fn take<T>(items: &mut Vec<T>, is_it: impl Fn(&T) -> bool) -> T {
    items.swap_remove(items.iter().position(is_it).expect("rows and columns agree"))
}
