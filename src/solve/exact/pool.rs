//! The {0, ½}-cuts that have proved their worth, shared by all threads. They hold in every node.

use std::sync::{Arc as Shared, Mutex};

use rustc_hash::FxHashSet;

use super::row::Row;
use crate::solve::board::lock;

const CAPACITY: usize = 2000;

/// The most recently useful cuts first.
#[derive(Default)]
pub struct Pool(Mutex<Vec<Shared<Row>>>);

impl Pool {
    /// Takes cuts that have just supported a bound. The plain ones are easy to find again.
    pub fn add<'r>(&self, rows: impl Iterator<Item = &'r Shared<Row>>) {
        let (mut pool, mut seen) = (lock(&self.0), FxHashSet::default());
        let all = rows.filter(|row| !row.is_plain()).cloned().chain(std::mem::take(&mut *pool));
        pool.extend(all.filter(|row| seen.insert(Shared::as_ptr(row))).take(CAPACITY));
    }

    pub fn rows(&self) -> Vec<Shared<Row>> {
        lock(&self.0).clone()
    }
}
