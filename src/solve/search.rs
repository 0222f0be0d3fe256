//! Runs the parts of the solver in turn, and side by side on the threads there are.

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;

use super::board::Board;
use super::exact::{Proof, Worker};
use super::instance::{Instance, Plan};
use super::knob;
use super::local::{self, Effort};
use super::reduce::Reduced;
use super::relax::Relaxation;
use super::windows::Windows;
use crate::model::{Monitor, Options};

/// The best plan found within the monitor's limits, and the name of the method.
pub fn search(instance: &Instance, monitor: &Monitor) -> (Option<Plan>, &'static str) {
    if instance.component_count <= 1 && instance.flips.is_empty() {
        let board = Board::new(instance, monitor, None);
        relax(&board);
        return (board.into_best(), if instance.undirected { "t-join" } else { "min-cost-flow" });
    }
    let reduced = Reduced::new(instance);
    let board = Board::new(&reduced.instance, monitor, None);
    let mut rng = Rng::with_seed(monitor.options().seed);
    if knob("V", 0) > 0 { eprintln!("{:7.3} reduced {} {} -> {} {} T {} c {}", monitor.elapsed().as_secs_f64(), instance.vertex_count(), instance.arcs.len(), reduced.instance.vertex_count(), reduced.instance.arcs.len(), reduced.terminal_count, instance.component_count); }
    if let Some(relaxed) = relax(&board) {
        if knob("V", 0) > 0 { eprintln!("{:7.3} relaxed {}", monitor.elapsed().as_secs_f64(), relaxed.bound); }
        let stop = &|| board.should_stop();
        let mut effort = Effort { rng: &mut rng, stop, must_finish: true, allowance: knob("FA", 0) as u64, work: 0 };
        local::complete(board.instance, &relaxed, &mut effort).into_iter().for_each(|plan| board.offer(plan));
        if knob("V", 0) > 0 { eprintln!("{:7.3} first {:?}", monitor.elapsed().as_secs_f64(), monitor.cost()); }
        if knob("UB",0)>0 { monitor.offer(knob("UB",0)); }
        if !board.should_stop() {
            let proof = Proof::new(&board, &reduced, &relaxed);
            drop(relaxed);
            share_out(&board, &proof, reduced.terminal_count, &mut rng);
        }
    }
    (board.into_best().map(|plan| reduced.lift(instance, &plan)), "branch-and-cut")
}

/// Reports the relaxation's bound, and its solution if that is a plan. Returns the relaxation if
/// there is more to do.
fn relax(board: &Board) -> Option<Relaxation> {
    let instance = board.instance;
    let relaxed = Relaxation::new(instance, || board.should_stop());
    board.monitor.raise_bound(relaxed.as_ref().map_or(i64::MAX, |relaxed| relaxed.bound));
    let relaxed = relaxed.filter(|relaxed| relaxed.bound < board.monitor.cutoff())?;
    match relaxed.whole(instance) {
        Some(plan) if instance.component_count <= 1 || instance.admits(&plan) => board.offer(plan),
        _ => return Some(relaxed),
    }
    None
}

/// Lets each thread work on the proof or on windows, until the search is over.
fn share_out(board: &Board, proof: &Proof, terminal_count: usize, rng: &mut Rng) {
    let threads = board.monitor.threads();
    let improver = Mutex::new(Improver::new(board, terminal_count, rng.fork()));
    let work = |rng: Rng, improves: bool| {
        let mut worker = Worker::new(proof, rng);
        while !board.should_stop() {
            let improve = |is_due: &dyn Fn(&Improver) -> bool| {
                improver.try_lock().is_ok_and(|mut improver| is_due(&improver) && improver.step())
            };
            let head_start = if threads == 1 { 20_000_000 } else { 0 };
            let proving = worker.work().saturating_sub(head_start);
            let busy = (improves && improve(&|improver| improver.is_due(proving)))
                || worker.step()
                || improve(&|_| true);
            if !busy && proof.is_exhausted() {
                return;
            } else if !busy {
                std::thread::sleep(Duration::from_micros(200));
            }
        }
    };
    std::thread::scope(|scope| {
        for helper in 1..threads {
            let (rng, work) = (rng.fork(), &work);
            scope.spawn(move || {
                std::thread::sleep(Duration::from_micros(200));
                work(rng, helper == 1);
            });
        }
        work(rng.fork(), threads == 1);
    });
}

/// Solves windows, and keeps account of whether that pays.
struct Improver<'a> {
    board: &'a Board<'a>,
    terminal_count: usize,
    windows: Option<Windows<'a>>,
    rng: Rng,
    work: u64,
    /// The work at the last improvement.
    last_gain: u64,
}

impl<'a> Improver<'a> {
    fn new(board: &'a Board<'a>, terminal_count: usize, rng: Rng) -> Self {
        Self { board, terminal_count, windows: None, rng, work: 0, last_gain: 0 }
    }

    /// Whether windows should go before a proof that has had so much work. They get as much while
    /// they pay, and ever less after that.
    fn is_due(&self, proving: u64) -> bool {
        self.work + 8 * (self.work - self.last_gain) < proving
    }

    /// Solves one window. Returns false if there is none.
    fn step(&mut self) -> bool {
        let outer = self.board;
        if knob("W", 1) == 0 { return false; }
        let new = || Windows::new(outer, self.terminal_count, self.rng.fork());
        let windows = self.windows.get_or_insert_with(new);
        let Some(window) = windows.next() else { return false };
        let monitor = Monitor::new(&Options { time_limit: None, ..Options::default() });
        monitor.offer(window.cost);
        let reduced = Reduced::new(&window.instance);
        let board = Board::new(&reduced.instance, &monitor, Some(outer.monitor));
        self.work += 4 * outer.instance.arcs.len() as u64 + 500 * window.instance.arcs.len() as u64;
        if let Some(relaxed) = relax(&board) {
            let proof = Proof::new(&board, &reduced, &relaxed);
            let mut worker = Worker::new(&proof, self.rng.fork());
            let allowance = knob("WA", 100) as u64 * 1000 * reduced.terminal_count as u64;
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
