//! Sparse vectors and matrices.

use std::ops::Index;

/// A nonzero. It is packed, since the simplex method spends its time streaming these.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(4))]
pub struct Entry {
    pub index: u32,
    pub value: f64,
}

impl Entry {
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Self { index: index as u32, value }
    }

    #[inline]
    pub fn at(self) -> usize {
        self.index as usize
    }
}

/// The product of a sparse vector and a dense one.
#[inline]
pub fn dot(entries: &[Entry], dense: &[f64]) -> f64 {
    entries.iter().map(|entry| entry.value * dense[entry.at()]).sum()
}

/// Adds a multiple of a sparse vector to a dense one.
#[inline]
pub fn scatter(entries: &[Entry], multiple: f64, dense: &mut [f64]) {
    entries.iter().for_each(|entry| dense[entry.at()] += multiple * entry.value);
}

/// Makes a vector of so many equal items, in the memory that it has.
pub fn refill<T: Clone>(items: &mut Vec<T>, len: usize, value: T) {
    items.clear();
    items.resize(len, value);
}

/// Sparse vectors, stored one after the other.
#[derive(Clone, Debug)]
pub struct Vectors {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Default for Vectors {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Vectors {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Adds an entry to the vector that the next [`close`](Self::close) ends.
    #[inline]
    pub fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    #[inline]
    pub fn close(&mut self) {
        self.starts.push(u32::try_from(self.entries.len()).expect("the entries fit in an LP"));
    }

    pub fn append(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.entries.extend(entries);
        self.close();
    }

    pub fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.entries.truncate(self.starts[len] as usize);
    }

    /// Adds entries, each to the vector that it comes with.
    pub fn insert(&mut self, mut more: Vec<(usize, Entry)>) {
        if more.is_empty() {
            return;
        }
        more.sort_by_key(|&(vector, _)| vector);
        let (old, mut more) = (std::mem::take(self), more.into_iter().peekable());
        for vector in 0..old.len() {
            let new = std::iter::from_fn(|| more.next_if(|&(own, _)| own == vector));
            self.append(old[vector].iter().copied().chain(new.map(|(_, entry)| entry)));
        }
    }

    pub fn renumber(&mut self, numbers: &[u32]) {
        self.entries.iter_mut().for_each(|entry| entry.index = numbers[entry.at()]);
    }

    fn retain(&mut self, stays: &[bool]) {
        let (mut kept, mut start) = (0, 0);
        for (vector, &stays) in stays.iter().enumerate() {
            let (end, to) = (self.starts[vector + 1] as usize, self.starts[kept] as usize);
            if stays {
                self.entries.copy_within(start..end, to);
                kept += 1;
                self.starts[kept] = (to + end - start) as u32;
            }
            start = end;
        }
        self.truncate(kept);
    }

    /// Becomes the transpose of `other`, whose indices are below `len`.
    pub fn transpose(&mut self, other: &Self, len: usize) {
        self.starts.clear();
        self.starts.resize(len + 2, 0);
        other.entries.iter().for_each(|entry| self.starts[entry.at() + 2] += 1);
        (2..len + 2).for_each(|vector| self.starts[vector] += self.starts[vector - 1]);
        self.entries.resize(other.entries.len(), Entry::default());
        for vector in 0..other.len() {
            for entry in &other[vector] {
                let place = &mut self.starts[entry.at() + 1];
                self.entries[*place as usize] = Entry::new(vector, entry.value);
                *place += 1;
            }
        }
        self.starts.pop();
    }
}

impl Index<usize> for Vectors {
    type Output = [Entry];

    #[inline]
    fn index(&self, vector: usize) -> &[Entry] {
        &self.entries[self.starts[vector] as usize..self.starts[vector + 1] as usize]
    }
}

/// Rows or columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Rows,
    Columns,
}

/// A matrix by rows and by columns. An edit changes one of the two, and the other follows when it
/// is needed.
#[derive(Debug, Default)]
pub struct Matrix {
    pub rows: Vectors,
    pub columns: Vectors,
    /// The one that is ahead of the other.
    edited: Option<Axis>,
}

impl Matrix {
    pub fn append(&mut self, axis: Axis, more: &Vectors) {
        let vectors = self.edit(axis);
        (0..more.len()).for_each(|vector| vectors.append(more[vector].iter().copied()));
    }

    pub fn retain(&mut self, axis: Axis, stays: &[bool]) {
        self.edit(axis).retain(stays);
    }

    /// Brings the rows and the columns into agreement.
    pub fn update(&mut self) {
        match self.edited.take() {
            Some(Axis::Rows) => self.columns.transpose(&self.rows, self.columns.len()),
            Some(Axis::Columns) => self.rows.transpose(&self.columns, self.rows.len()),
            None => {}
        }
    }

    fn edit(&mut self, axis: Axis) -> &mut Vectors {
        if self.edited != Some(axis) {
            self.update();
        }
        self.edited = Some(axis);
        if axis == Axis::Rows { &mut self.rows } else { &mut self.columns }
    }
}
