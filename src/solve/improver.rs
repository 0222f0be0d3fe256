//! Solves windows by branch-and-cut, and keeps account of whether that pays.

use fastrand::Rng;

use super::board::Board;
use super::exact::{Proof, Worker};
use super::reduce::Reduced;
use super::relax::relax;
use super::windows::Windows;
use crate::model::{Monitor, Options};

/// The effort that a window gets for each of its terminals, in about nanoseconds.
const ALLOWANCE: u64 = 100_000;
/// Effort spent in vain counts this many times more against going on.
const DISCOURAGEMENT: u64 = 8;

pub struct Improver<'a> {
    board: &'a Board<'a>,
    terminal_count: usize,
    /// Set up on first use, since many searches end before that.
    windows: Option<Windows<'a>>,
    rng: Rng,
    work: u64,
    /// The work at the last improvement.
    last_gain: u64,
}

impl<'a> Improver<'a> {
    pub fn new(board: &'a Board<'a>, terminal_count: usize, rng: Rng) -> Self {
        Self { board, terminal_count, windows: None, rng, work: 0, last_gain: 0 }
    }

    /// Whether windows should go before a proof that has had so much work. They get as much while
    /// they pay, and ever less after that.
    pub fn is_due(&self, proving: u64) -> bool {
        self.work + DISCOURAGEMENT * (self.work - self.last_gain) < proving
    }

    /// Solves one window. Returns false if there is none.
    pub fn step(&mut self) -> bool {
        let outer = self.board;
        let new = || Windows::new(outer, self.terminal_count, self.rng.fork());
        let windows = self.windows.get_or_insert_with(new);
        let Some(window) = windows.next() else { return false };
        self.work += 4 * outer.instance.arcs.len() as u64 + 500 * window.instance.arcs.len() as u64;

        let monitor = Monitor::new(&Options { time_limit: None, threads: 1, ..Options::default() });
        monitor.offer(window.cost);
        let reduced = Reduced::new(&window.instance);
        let board = Board::new(&reduced.instance, &monitor, Some(outer.monitor));
        if let Some(relaxed) = relax(&board) {
            let proof = Proof::new(&board, reduced.terminal_count, &relaxed);
            let mut worker = Worker::new(&proof, self.rng.fork());
            let allowance = ALLOWANCE * reduced.terminal_count as u64;
            while worker.work() < allowance && !board.should_stop() && worker.step() {}
            self.work += worker.finish();
        }
        if let Some(plan) = board.into_best() {
            windows.splice(&window, &reduced.lift(&window.instance, &plan));
            self.last_gain = self.work;
        }
        true
    }
}
