//! Branch-and-cut, with a column for each path between terminals that is worth one.
//!
//! An LP with a column for each street converges badly, because every cut is dodged by a detour
//! round its edge. A cut on terminals meets all detours at once.

mod branch;
mod candidates;
mod cutter;
mod duals;
mod frame;
mod master;
mod pace;
mod point;
mod pool;
mod pricing;
mod rounding;
mod row;
mod separate;
mod shortlist;
mod sketch;
mod start;
mod streets;
#[cfg(test)]
mod tests;
mod tree;
mod worker;

use std::sync::{Arc as Shared, Mutex};

use super::board::Board;
use super::relax::Relaxation;
use frame::Frame;
use pool::Pool;
use shortlist::Shortlist;
use sketch::Sketch;
use streets::Streets;
use tree::{Node, Ticket, Tree};
pub use worker::Worker;

/// What the workers of one branch-and-cut share.
pub struct Proof<'a> {
    board: &'a Board<'a>,
    frame: Frame<'a>,
    tree: Tree<'a>,
    shortlist: Mutex<Shortlist>,
    pool: Pool,
    /// A root that is to be sketched before it is opened, until a worker takes it.
    held_root: Mutex<Option<(Node, Ticket)>>,
}

impl<'a> Proof<'a> {
    /// Opens the root. The board's instance must be reduced, with so many terminals first.
    pub fn new(board: &'a Board<'a>, terminal_count: usize, relaxed: &Relaxation) -> Self {
        let frame = Frame::new(board.instance, terminal_count);
        let streets = Streets::new(&frame);
        let snapshot =
            Shared::new(start::first_lp(&frame, &streets, relaxed, board.best().as_ref(), &|| {
                board.should_stop()
            }));
        let tree = Tree::new(board, frame.ceiling);
        let bound = relaxed.bound;
        let is_large = Sketch::suits(&snapshot);
        tree.push(Node { snapshot, branch: None, bound, estimate: bound as f64 });
        let held_root = Mutex::new(is_large.then(|| tree.pop()).flatten());
        Self {
            board,
            frame,
            tree,
            shortlist: Mutex::new(Shortlist::new(streets)),
            pool: Pool::default(),
            held_root,
        }
    }

    /// Whether there is nothing left to search.
    pub fn is_exhausted(&self) -> bool {
        self.tree.is_exhausted()
    }
}
