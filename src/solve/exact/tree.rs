//! The open nodes of the search, shared by its threads.

use std::collections::{BTreeMap, btree_map};
use std::sync::{Arc as Shared, Mutex};

use super::master::Snapshot;
use super::row::Row;
use crate::solve::board::{Board, lock};

/// Once the open nodes take this much memory, the newest is taken first, so that they stop growing.
const MAX_BYTES: usize = 700 << 20;

/// A part of the plans that is still to be searched.
pub struct Node {
    /// The LP of its parent.
    pub snapshot: Shared<Snapshot>,
    /// What sets it apart from its sibling; the root has none.
    pub branch: Option<Row>,
    pub bound: i64,
    /// The likely value of its LP.
    pub estimate: f64,
}

/// Names the node that a thread is working on.
pub struct Ticket(u64);

#[derive(Default)]
struct State {
    /// By estimate, then newest first.
    open: BTreeMap<(i64, u64), Node>,
    /// The bounds of the nodes being worked on.
    active: BTreeMap<u64, i64>,
    /// How many nodes, open, active or given up, have each bound.
    bounds: BTreeMap<i64, usize>,
    bytes: usize,
    serial: u64,
}

impl State {
    fn count(&mut self, bound: i64) {
        *self.bounds.entry(bound).or_default() += 1;
    }

    fn uncount(&mut self, bound: i64) {
        if let btree_map::Entry::Occupied(mut entry) = self.bounds.entry(bound) {
            *entry.get_mut() -= 1;
            if *entry.get() == 0 {
                entry.remove();
            }
        }
    }
}

/// Keeps the board's bound at the least bound of any node.
pub struct Tree<'a> {
    board: &'a Board<'a>,
    /// A search that has ruled out all plans cheaper than this has ruled out all.
    ceiling: i64,
    state: Mutex<State>,
}

impl<'a> Tree<'a> {
    pub fn new(board: &'a Board<'a>, ceiling: i64) -> Self {
        Self { board, ceiling, state: Mutex::default() }
    }

    /// Only plans cheaper than this are looked for.
    pub fn cutoff(&self) -> i64 {
        self.board.monitor.cutoff().min(self.ceiling)
    }

    pub fn push(&self, node: Node) {
        let mut state = lock(&self.state);
        state.serial += 1;
        state.bytes += node.snapshot.bytes();
        state.count(node.bound);
        let key = ((16.0 * node.estimate) as i64, !state.serial);
        state.open.insert(key, node);
    }

    /// Takes the most promising node.
    pub fn pop(&self) -> Option<(Node, Ticket)> {
        let mut state = lock(&self.state);
        let mut keys = state.open.keys();
        let key =
            *if state.bytes > MAX_BYTES { keys.min_by_key(|key| key.1) } else { keys.next() }?;
        let node = state.open.remove(&key)?;
        state.bytes -= node.snapshot.bytes();
        state.active.insert(key.1, node.bound);
        Some((node, Ticket(key.1)))
    }

    /// The least estimate of an open node.
    pub fn best_estimate(&self) -> Option<f64> {
        lock(&self.state).open.values().next().map(|node| node.estimate)
    }

    /// Records a better bound for the node with this ticket.
    pub fn raise(&self, ticket: &Ticket, bound: i64) {
        let mut state = lock(&self.state);
        if let Some(old) = state.active.insert(ticket.0, bound) {
            state.uncount(old);
        }
        state.count(bound);
        self.publish(&state);
    }

    /// Ends a node that holds no better plan, or whose children have been pushed.
    pub fn close(&self, ticket: &Ticket) {
        let mut state = lock(&self.state);
        if let Some(bound) = state.active.remove(&ticket.0) {
            state.uncount(bound);
        }
        self.publish(&state);
    }

    /// Ends a node that the LP cannot settle. Its bound goes on limiting the board's.
    pub fn give_up(&self, ticket: &Ticket) {
        lock(&self.state).active.remove(&ticket.0);
    }

    /// Whether no node is open or being worked on.
    pub fn is_exhausted(&self) -> bool {
        let state = lock(&self.state);
        state.open.is_empty() && state.active.is_empty()
    }

    fn publish(&self, state: &State) {
        let least = state.bounds.keys().next().map_or(i64::MAX, |&bound| bound).min(self.cutoff());
        self.board.monitor.raise_bound(if least == self.ceiling { i64::MAX } else { least });
    }
}
