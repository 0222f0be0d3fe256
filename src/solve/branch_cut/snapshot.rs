//! An LP at rest.

use std::sync::Arc as Shared;

use super::row::Row;
use crate::graph::Arc;
use crate::lp::Place;
use crate::solve::tuning::CUTS;

/// An LP with its basis, from which any thread can go on.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub potentials: Shared<[f64]>,
    pub flips: Vec<Place>,
    pub columns: Vec<(Arc, Place)>,
    pub balances: Vec<Place>,
    pub rows: Vec<(ActiveRow, Place)>,
}

impl Snapshot {
    /// Adds columns. One that is there already is basic if either of the two is.
    pub fn add_columns(&mut self, columns: impl IntoIterator<Item = (Arc, Place)>) {
        self.columns.extend(columns);
        self.columns.sort_unstable_by_key(|&(column, place)| (column, place != Place::Basic));
        self.columns.dedup_by_key(|&mut (column, _)| column);
    }

    /// About the memory that it takes, apart from the contents of its rows.
    pub fn bytes(&self) -> usize {
        const ROW_BYTES: usize = 64;
        let places = self.flips.len() + self.balances.len();
        size_of_val(&self.columns[..]) + ROW_BYTES * self.rows.len() + places
    }
}

/// A root as far as it has been solved.
#[derive(Clone)]
pub struct RootState {
    pub snapshot: Shared<Snapshot>,
    /// The duals of the terminals.
    pub prices: Vec<f64>,
    /// How many rounds the first-order method has had, unless the basis is that of a solved LP.
    pub first_order_rounds: Option<usize>,
}

/// A cut or branch that is in the LP.
#[derive(Clone, Debug)]
pub struct ActiveRow {
    pub row: Shared<Row>,
    /// A branch stays; a cut goes once it has been idle for a while.
    pub is_branch: bool,
    /// Its dual, if it comes from the first-order method.
    pub multiplier: f32,
    was_slack: bool,
    /// For so many solves in a row it has been basic, and so has had no dual.
    age: u8,
}

impl ActiveRow {
    pub fn cut(row: Shared<Row>) -> Self {
        Self::priced(row, 0.0)
    }

    pub fn priced(row: Shared<Row>, multiplier: f32) -> Self {
        Self { row, is_branch: false, multiplier, was_slack: false, age: 0 }
    }

    pub fn branch(row: Row) -> Self {
        Self { is_branch: true, ..Self::cut(Shared::new(row)) }
    }

    /// Notes how a solve has left it, and tells whether it should go. Many a cut stays tight without
    /// holding anything back, and unless it is tiny it slows every pivot.
    pub fn is_idle(&mut self, is_slack: bool, place: Place) -> bool {
        self.age = if place == Place::Basic { self.age.saturating_add(1) } else { 0 };
        let is_old = self.age >= CUTS.max_age && self.row.members.len() > CUTS.tiny;
        let stays_slack = std::mem::replace(&mut self.was_slack, is_slack) && is_slack;
        (stays_slack || is_old) && !self.is_branch
    }
}
