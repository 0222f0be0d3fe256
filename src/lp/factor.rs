//! The factors of a basis, the solves with them, and Forrest and Tomlin's update.
//!
//! Everything is indexed by *position* in the order of the pivots. An update retires the position
//! of the leaving variable and appends one for the entering one. Nothing that is stored changes, so
//! updates are undone by forgetting them.
//!
//! A solve looks for the nonzeros of a dense vector by scanning it a block at a time. Up to tens of
//! thousands of rows that beats any bookkeeping of where they are.

use super::elimination::{Elimination, Triangles};
use super::sparse::{Entry, Matrix, Vectors, dot, refill, scatter};
use super::tuning::{BLOCK, MAX_UPDATES, NEGLIGIBLE};

/// Whether all are zero. A negative zero is not, which only costs a closer look.
#[inline]
pub fn is_blank(values: &[f64]) -> bool {
    values.iter().fold(0, |bits, value| bits | value.to_bits()) == 0
}

/// One update: the row of the `retired` position was eliminated, and its column replaced.
#[derive(Clone, Copy, Debug)]
struct Update {
    retired: usize,
    /// What that position had in [`Factor::inverses`].
    inverse: f64,
}

#[derive(Debug, Default)]
pub struct Factor {
    elimination: Elimination,
    triangles: Triangles,
    l_rows: Vectors,
    u_columns: Vectors,
    /// No earlier position has multipliers.
    first_l: usize,
    position_of_row: Vec<u32>,
    /// One over the diagonal of U, and zero at retired positions.
    inverses: Vec<f64>,
    updates: Vec<Update>,
    /// For each update, the multiples of other rows that it took from the retired one.
    etas: Vectors,
    /// For each update, its column of U.
    spikes: Vectors,
    /// What the last two solves have left for the next update: a row of U⁻¹, and a spike.
    partial_row: Vec<Entry>,
    spike: Vec<Entry>,
    /// All zero between solves.
    dense: Vec<f64>,
    pairs: Vec<[f64; 2]>,
    /// The entries and blocks that the solves have looked at, and the positions that they have
    /// found nonzero.
    pub entries_read: usize,
    pub nonzeros_found: usize,
}

impl Factor {
    /// Factorises the `basic` variables, or as many of them as make a basis with some slacks.
    pub fn compute(&mut self, matrix: &Matrix, basic: &[u32]) {
        let (size, column_count) = (matrix.rows.len(), matrix.columns.len());
        self.elimination.run(matrix, basic, &mut self.triangles);
        let mut position_of = vec![u32::MAX; column_count + size];
        for (position, pivot) in (0..).zip(&self.triangles.pivots) {
            position_of[pivot.variable as usize] = position;
        }
        if basic.iter().any(|&variable| position_of[variable as usize] == u32::MAX) {
            // U has entries of the columns that were left out.
            return self.compute(matrix, &self.variables().collect::<Vec<_>>());
        }
        let Triangles { pivots, l_columns, u_rows } = &mut self.triangles;
        refill(&mut self.position_of_row, size, 0);
        (0..).zip(&*pivots).for_each(|(k, pivot)| self.position_of_row[pivot.row as usize] = k);
        l_columns.renumber(&self.position_of_row);
        u_rows.renumber(&position_of);
        self.l_rows.transpose(l_columns, size);
        self.u_columns.transpose(u_rows, size);
        self.first_l = (0..size).find(|&k| !l_columns[k].is_empty()).unwrap_or(size);
        self.inverses.clear();
        self.inverses.extend(pivots.iter().map(|pivot| 1.0 / pivot.value));
        self.updates.clear();
        self.forget_updates(0);
        let room = (size + MAX_UPDATES + 1).next_multiple_of(BLOCK);
        self.dense.resize(room, 0.0);
        self.pairs.resize(room, [0.0; 2]);
    }

    /// The variable at each position, before any update.
    pub fn variables(&self) -> impl Iterator<Item = u32> {
        self.triangles.pivots.iter().map(|pivot| pivot.variable)
    }

    /// The size of the factors, and the arithmetic that they took.
    pub fn size(&self) -> usize {
        let Triangles { pivots, l_columns, u_rows } = &self.triangles;
        pivots.len() + l_columns.entry_count() + u_rows.entry_count() + self.elimination.updates / 8
    }

    pub fn update_count(&self) -> usize {
        self.updates.len()
    }

    /// The entries that the updates add to a solve.
    pub fn update_size(&self) -> usize {
        self.etas.entry_count() + self.spikes.entry_count()
    }

    /// The row of the inverse at a position, indexed by the rows of the matrix.
    pub fn inverse_row(&mut self, position: usize, row: &mut Vec<Entry>) {
        self.dense[position] = 1.0;
        self.solve_transposed_from(position, NEGLIGIBLE, row);
    }

    /// Solves with the transpose, for a `right` side that is indexed by positions.
    pub fn solve_transposed(&mut self, right: impl Iterator<Item = Entry>, out: &mut Vec<Entry>) {
        right.for_each(|entry| self.dense[entry.at()] = entry.value);
        self.solve_transposed_from(0, 0.0, out);
    }

    fn solve_transposed_from(&mut self, first: usize, negligible: f64, out: &mut Vec<Entry>) {
        let (size, x) = (self.position_of_row.len(), &mut self.dense[..]);
        let mut read = size / BLOCK + self.spikes.entry_count();
        self.partial_row.clear();
        for block in (first / BLOCK * BLOCK..size).step_by(BLOCK) {
            if is_blank(&x[block..block + BLOCK]) {
                continue;
            }
            for position in block..size.min(block + BLOCK) {
                let value = std::mem::take(&mut x[position]) * self.inverses[position];
                if value.abs() > negligible {
                    x[position] = value;
                    self.partial_row.push(Entry::new(position, value));
                    read += self.triangles.u_rows[position].len();
                    scatter(&self.triangles.u_rows[position], -value, x);
                }
            }
        }
        for (update, position) in (size..self.inverses.len()).enumerate() {
            let value = (x[position] - dot(&self.spikes[update], x)) * self.inverses[position];
            x[position] = 0.0;
            if value.abs() > negligible {
                x[position] = value;
                self.partial_row.push(Entry::new(position, value));
            }
        }
        for (update, &Update { retired, .. }) in self.updates.iter().enumerate().rev() {
            let value = std::mem::take(&mut x[size + update]);
            if value.abs() > negligible {
                x[retired] += value;
                read += self.etas[update].len();
                scatter(&self.etas[update], -value, x);
            }
        }
        out.clear();
        for block in (0..size).step_by(BLOCK).rev() {
            if is_blank(&x[block..block + BLOCK]) {
                continue;
            }
            for position in (block..size.min(block + BLOCK)).rev() {
                let value = std::mem::take(&mut x[position]);
                if value.abs() > negligible {
                    out.push(Entry { index: self.triangles.pivots[position].row, value });
                    read += self.l_rows[position].len();
                    scatter(&self.l_rows[position], -value, x);
                }
            }
        }
        self.entries_read += read;
        self.nonzeros_found += self.partial_row.len() + out.len();
    }

    /// Solves for two right sides at once, which are indexed by the rows of the matrix. Reports the
    /// two results at each position where the first is not zero.
    #[inline]
    pub fn solve(&mut self, right: [&[Entry]; 2], mut report: impl FnMut(usize, [f64; 2])) {
        let (size, x) = (self.position_of_row.len(), &mut self.pairs[..]);
        let (mut read, mut found) = (size / BLOCK + self.etas.entry_count(), 0);
        for (side, entries) in right.into_iter().enumerate() {
            for entry in entries {
                x[self.position_of_row[entry.at()] as usize][side] += entry.value;
            }
        }
        for block in (self.first_l / BLOCK * BLOCK..size).step_by(BLOCK) {
            if is_blank(x[block..block + BLOCK].as_flattened()) {
                continue;
            }
            for position in block..size.min(block + BLOCK) {
                if matters(x[position]) {
                    let column = &self.triangles.l_columns[position];
                    (read, found) = (read + column.len(), found + 1);
                    subtract(column, x[position], x);
                }
            }
        }
        for (update, &Update { retired, .. }) in self.updates.iter().enumerate() {
            let mut sum = std::mem::take(&mut x[retired]);
            for entry in &self.etas[update] {
                let ([a, b], multiple) = (x[entry.at()], entry.value);
                sum = [sum[0] - multiple * a, sum[1] - multiple * b];
            }
            x[size + update] = sum;
        }
        self.spike.clear();
        for (block, values) in
            x[..self.inverses.len().next_multiple_of(BLOCK)].chunks_exact(BLOCK).enumerate()
        {
            if values.iter().fold(0, |bits, pair| bits | pair[0].to_bits()) != 0 {
                let entries = (block * BLOCK..).zip(values).map(|(k, pair)| Entry::new(k, pair[0]));
                self.spike.extend(entries.filter(|entry| entry.value.abs() > NEGLIGIBLE));
            }
        }
        for block in (0..self.inverses.len()).step_by(BLOCK).rev() {
            if is_blank(x[block..block + BLOCK].as_flattened()) {
                continue;
            }
            for position in (block..self.inverses.len().min(block + BLOCK)).rev() {
                let ([a, b], inverse) = (std::mem::take(&mut x[position]), self.inverses[position]);
                let pair = [a * inverse, b * inverse];
                if !matters(pair) {
                    continue;
                }
                let column = match position.checked_sub(size) {
                    Some(update) => &self.spikes[update],
                    None => &self.u_columns[position],
                };
                (read, found) = (read + column.len(), found + 1);
                subtract(column, pair, x);
                if pair[0].abs() > NEGLIGIBLE {
                    report(position, pair);
                }
            }
        }
        self.entries_read += read;
        self.nonzeros_found += found;
    }

    /// Replaces the variable at a position by the column that was the first side of the last solve,
    /// and came out as `pivot` there. The last transposed solve must have been for that position.
    pub fn update(&mut self, retired: usize, pivot: f64) {
        let inverse = std::mem::take(&mut self.inverses[retired]);
        let others = |entry: &&Entry| entry.at() != retired;
        let multiple = |entry: &Entry| Entry { value: -entry.value / inverse, ..*entry };
        self.etas.append(self.partial_row.iter().filter(others).map(multiple));
        self.spikes.append(self.spike.iter().filter(others).copied());
        self.inverses.push(inverse / pivot);
        self.updates.push(Update { retired, inverse });
    }

    /// Undoes all but so many updates.
    pub fn forget_updates(&mut self, count: usize) {
        for Update { retired, inverse } in self.updates.drain(count..).rev() {
            self.inverses.pop();
            self.inverses[retired] = inverse;
        }
        self.etas.truncate(count);
        self.spikes.truncate(count);
    }
}

#[inline]
fn matters([a, b]: [f64; 2]) -> bool {
    a.abs() + b.abs() > NEGLIGIBLE
}

/// Takes two multiples of a sparse vector from two dense ones.
#[inline]
fn subtract(entries: &[Entry], multiples: [f64; 2], pairs: &mut [[f64; 2]]) {
    for entry in entries {
        let ([a, b], value) = (pairs[entry.at()], entry.value);
        pairs[entry.at()] = [a - multiples[0] * value, b - multiples[1] * value];
    }
}
