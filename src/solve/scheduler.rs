//! Shares the threads between branch-and-cut and LNS.

use std::sync::Mutex;
use std::thread;

use fastrand::Rng;

use super::branch_cut::{BranchAndCut, Worker};
use super::heuristic::{Lns, Neighbourhood};
use super::incumbent::Incumbent;
use super::instance::Augmentation;
use super::panics;
use super::presolve::Presolved;
use super::refinement::Reviewer;
use super::relax::relax;
use super::tuning::{LNS, SEARCH};
use super::work::{Deadline, work};
use crate::model::{Monitor, Relation, Result};

pub struct Scheduler<'a> {
    monitor: &'a Monitor,
    branch_cut: &'a BranchAndCut<'a>,
    lns: Mutex<Lns<'a>>,
    reviewer: Option<&'a Reviewer<'a>>,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        branch_cut: &'a BranchAndCut<'a>,
        lns: Lns<'a>,
        reviewer: Option<&'a Reviewer<'a>>,
        monitor: &'a Monitor,
    ) -> Self {
        Self { monitor, branch_cut, lns: Mutex::new(lns), reviewer }
    }

    /// The calling thread takes the root. The second, if there is one, gives LNS its share.
    pub fn run(&self, rng: &mut Rng) -> Result<()> {
        let threads = self.monitor.threads();
        let work = |rng, owes_lns| panics::contain(self.monitor, || self.work(rng, owes_lns));
        thread::scope(|scope| {
            let spawn = |index| {
                let rng = rng.fork();
                let helper = thread::Builder::new().spawn_scoped(scope, move || {
                    thread::sleep(SEARCH.idle_pause);
                    work(rng, index == 1)
                });
                // The search is complete with however many threads the system grants.
                helper.ok()
            };
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
            work(rng.fork(), threads == 1)?;
            helpers.into_iter().try_for_each(|helper| helper.join().expect("panics are contained"))
        })
    }

    /// Works on nodes until the search is over. Turns to LNS when there is no node to be had, or
    /// when that is behind its share and this thread `owes_lns`.
    fn work(&self, rng: Rng, owes_lns: bool) {
        let mut worker = Worker::new(self.branch_cut, rng);
        let head_start = if self.monitor.threads() == 1 { SEARCH.head_start } else { 0 };
        while !self.monitor.should_stop() {
            if let Some(reviewer) = self.reviewer.filter(|_| owes_lns) {
                reviewer.attend();
            }
            let rival_work = worker.work().saturating_sub(head_start);
            let is_busy = (owes_lns && self.improve(|lns| lns.is_due(rival_work)))
                || worker.step()
                || self.improve(|_| true);
            if !is_busy && self.branch_cut.is_exhausted() {
                return;
            } else if !is_busy {
                thread::sleep(SEARCH.idle_pause);
            }
        }
    }

    /// Searches one neighbourhood, if that is due and no other thread is at it.
    fn improve(&self, is_due: impl Fn(&Lns) -> bool) -> bool {
        let solve = |part: &Neighbourhood, rng: &mut Rng| solve_part(part, self.monitor, rng);
        self.lns.try_lock().is_ok_and(|mut lns| is_due(&lns) && lns.step(solve))
    }
}

/// A better augmentation of a neighbourhood, if a short branch-and-cut finds one, and the work.
fn solve_part(part: &Neighbourhood, outer: &Monitor, rng: &mut Rng) -> (Option<Augmentation>, u64) {
    let monitor = &outer.subsearch(Relation::Heuristic, None, 0.0);
    monitor.offer(part.cost);
    let deadline = &Deadline::strict(monitor);
    let Some(presolved) = Presolved::new(&part.instance, deadline) else { return (None, 0) };
    let (incumbent, mut spent) = (&Incumbent::new(&presolved.instance, monitor), 0);
    if let Some(relaxed) = relax(incumbent, deadline)
        && let Some(branch_cut) =
            &BranchAndCut::new(incumbent, presolved.terminal_count, &relaxed, None)
    {
        let mut worker = Worker::new(branch_cut, rng.fork());
        let allowance = work(LNS.work_per_terminal, presolved.terminal_count);
        while worker.work() < allowance && !monitor.should_stop() && worker.step() {}
        spent = worker.finish();
    }
    (incumbent.best().map(|best| presolved.postsolve(&part.instance, &best)), spent)
}
