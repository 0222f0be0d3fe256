//! Runs the parts of the solver in turn, and side by side on the threads there are.

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;

use super::board::Board;
use super::exact::{Proof, Worker};
use super::improver::Improver;
use super::instance::{Instance, Plan};
use super::local::{self, Effort};
use super::reduce::Reduced;
use super::relax::relax;
use crate::model::Monitor;

/// The proof runs alone for this long, in about nanoseconds, which settles most small instances.
const HEAD_START: u64 = 20_000_000;
/// How long a thread with nothing to do waits before it looks again.
const PAUSE: Duration = Duration::from_micros(200);

/// The best plan found within the monitor's limits, and the name of the method.
pub fn search(instance: &Instance, monitor: &Monitor) -> (Option<Plan>, &'static str) {
    if instance.component_count <= 1 && instance.flips.is_empty() {
        let board = Board::new(instance, monitor, None);
        relax(&board);
        return (board.into_best(), if instance.undirected { "t-join" } else { "min-cost-flow" });
    }
    let reduced = Reduced::new(instance);
    let board = Board::new(&reduced.instance, monitor, None);
    if let Some(relaxed) = relax(&board) {
        let mut rng = Rng::with_seed(monitor.options().seed);
        let stop = &|| board.should_stop();
        let mut effort = Effort { rng: &mut rng, stop, must_finish: true, allowance: 0, work: 0 };
        if let Some(plan) = local::complete(board.instance, &relaxed, &mut effort) {
            board.offer(plan);
        }
        if !board.should_stop() {
            let proof = Proof::new(&board, reduced.terminal_count, &relaxed);
            drop(relaxed);
            let improver = Mutex::new(Improver::new(&board, reduced.terminal_count, rng.fork()));
            share_out(&Team { board: &board, proof: &proof, improver }, &mut rng);
        }
    }
    (board.into_best().map(|plan| reduced.lift(instance, &plan)), "branch-and-cut")
}

/// What the threads work on.
struct Team<'a> {
    board: &'a Board<'a>,
    proof: &'a Proof<'a>,
    improver: Mutex<Improver<'a>>,
}

/// The calling thread takes the root. The second, if there is one, looks after the windows.
fn share_out(team: &Team, rng: &mut Rng) {
    let threads = team.board.monitor.threads();
    std::thread::scope(|scope| {
        for index in 1..threads {
            let rng = rng.fork();
            // The search is complete with however many threads the system grants.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                std::thread::sleep(PAUSE);
                team.work(rng, index == 1);
            });
        }
        team.work(rng.fork(), threads == 1);
    });
}

impl Team<'_> {
    /// Works on the proof until the search is over, and on windows when there is no node to be
    /// had, or when they are due and this thread `looks_after_windows`.
    fn work(&self, rng: Rng, looks_after_windows: bool) {
        let mut worker = Worker::new(self.proof, rng);
        while !self.board.should_stop() {
            let proving = worker.work().saturating_sub(HEAD_START);
            let is_busy = (looks_after_windows
                && self.improve(|improver| improver.is_due(proving)))
                || worker.step()
                || self.improve(|_| true);
            if !is_busy && self.proof.is_exhausted() {
                return;
            } else if !is_busy {
                std::thread::sleep(PAUSE);
            }
        }
    }

    fn improve(&self, is_due: impl Fn(&Improver) -> bool) -> bool {
        self.improver.try_lock().is_ok_and(|mut improver| is_due(&improver) && improver.step())
    }
}
