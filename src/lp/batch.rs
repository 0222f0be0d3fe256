//! Sparse rows or columns on their way into an LP.

/// Rows or columns, stored one after the other.
#[derive(Clone, Debug)]
pub struct Batch {
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) starts: Vec<i32>,
    pub(super) indices: Vec<i32>,
    pub(super) entries: Vec<f64>,
}

impl Default for Batch {
    fn default() -> Self {
        Self { lower: vec![], upper: vec![], starts: vec![0], indices: vec![], entries: vec![] }
    }
}

impl Batch {
    /// Appends a row or column. Bounds may be infinite; no index may occur twice.
    pub fn push(&mut self, lower: f64, upper: f64, entries: impl IntoIterator<Item = (u32, f64)>) {
        self.lower.push(lower.max(f64::MIN));
        self.upper.push(upper.min(f64::MAX));
        for (index, entry) in entries {
            self.indices.push(index as i32);
            self.entries.push(entry);
        }
        self.starts.push(i32::try_from(self.indices.len()).expect("the entries fit in an LP"));
    }

    pub(super) fn len(&self) -> usize {
        self.lower.len()
    }

    pub(super) fn indices_are_below(&self, count: usize) -> bool {
        self.indices.iter().all(|&index| (index as usize) < count)
    }
}
