//! The {0, ½}-cuts that have proved their worth, shared by all threads. They hold in every node.

use std::sync::{Arc as Shared, Mutex};

use rustc_hash::FxHashSet;

use super::row::Row;
use crate::solve::board::lock;

/// The pool holds at most so many cuts, and so many bytes of them.
const CAPACITY: usize = 2000;
const MAX_BYTES: usize = 100 << 20;

/// The most recently useful cuts first.
#[derive(Default)]
pub struct Pool(Mutex<Vec<Shared<Row>>>);

impl Pool {
    /// Takes cuts that have just supported a bound. The plain ones are easy to find again.
    pub fn add<'r>(&self, rows: impl Iterator<Item = &'r Shared<Row>>) {
        let (mut pool, mut seen) = (lock(&self.0), FxHashSet::default());
        let all = rows.filter(|row| !row.is_plain()).cloned().chain(std::mem::take(&mut *pool));
        let mut bytes = 0;
        let fits = |row: &Shared<Row>| {
            bytes += row.bytes();
            bytes <= MAX_BYTES
        };
        let distinct = all.filter(|row| seen.insert(Shared::as_ptr(row)));
        pool.extend(distinct.take(CAPACITY).take_while(fits));
    }

    pub fn rows(&self) -> Vec<Shared<Row>> {
        lock(&self.0).clone()
    }
}
