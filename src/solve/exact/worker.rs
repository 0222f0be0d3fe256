//! One thread's share of the branch-and-cut: solve, cut, price, round, branch.

use std::sync::Arc as Shared;

use fastrand::Rng;

use super::Proof;
use super::branch::{self, Brancher, Candidate};
use super::cutter::Cutter;
use super::duals::Duals;
use super::master::{Line, Master, Point};
use super::pricing::Pricer;
use super::rounding;
use super::tree::{Node, Ticket};
use crate::lp::Outcome;
use crate::solve::board::lock;
use crate::solve::knob;
use crate::solve::local::Effort;

/// The node in hand.
struct Task<'a> {
    master: Master<'a>,
    ticket: Ticket,
    bound: i64,
    depth: usize,
    /// The value of the LP after each round of cuts.
    values: Vec<f64>,
    /// The rounds of cuts since the columns were last priced.
    unpriced_rounds: usize,
    /// Whether the LP claimed a cutoff that its duals did not prove.
    must_finish: bool,
    /// The value of the LP before it got new columns, if that was the last change.
    priced_at: Option<f64>,
    /// The work on the LP when pricing last found nothing.
    proven_at: u64,
    /// Whether cuts have stopped paying.
    is_stalled: bool,
}

/// What to do with the node after a round.
enum Verdict {
    GoOn,
    Close,
    GiveUp,
}

pub struct Worker<'a> {
    proof: &'a Proof<'a>,
    task: Option<Task<'a>>,
    cutter: Cutter<'a>,
    brancher: Brancher,
    rng: Rng,
    /// The effort spent on LPs and pricing, and on rounding, in about nanoseconds.
    proving: u64,
    rounding: u64,
}

impl<'a> Worker<'a> {
    pub fn new(proof: &'a Proof<'a>, rng: Rng) -> Self {
        let (cutter, brancher) = (Cutter::new(&proof.frame), Brancher::default());
        Self { proof, task: None, cutter, brancher, rng, proving: 0, rounding: 0 }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.proving + self.rounding + self.cutter.work()
    }

    /// Does one round on a node. Returns false if there is none to work on.
    pub fn step(&mut self) -> bool {
        let Some(mut task) = self.task.take().or_else(|| self.next_task()) else { return false };
        let before = task.master.work();
        let verdict = self.round(&mut task);
        self.proving += task.master.work() - before;
        match verdict {
            Verdict::GoOn => self.task = Some(task),
            Verdict::Close => {
                self.cutter.remember(task.master.drop_idle_cuts(0));
                self.proof.tree.close(&task.ticket);
            }
            Verdict::GiveUp => self.proof.tree.give_up(&task.ticket),
        }
        true
    }

    /// Makes what it can of the node in hand, when there is no time to go on.
    pub fn finish(&mut self) {
        if let Some(mut task) = self.task.take().filter(|_| !self.proof.board.should_stop())
            && task.master.solve(f64::INFINITY, &|| self.proof.board.should_stop()) == Outcome::Optimal
        {
            self.round_off(&task, &task.master.point());
        }
    }

    fn next_task(&mut self) -> Option<Task<'a>> {
        let Proof { tree, frame, .. } = self.proof;
        loop {
            let (Node { snapshot, branch, bound, depth, .. }, ticket) = tree.pop()?;
            if bound >= tree.cutoff() {
                tree.close(&ticket);
                continue;
            }
            let mut master = Master::new(frame, &snapshot, tree.cutoff());
            master.add_lines(branch.map(Line::branch).into_iter());
            let values = Vec::new();
            return Some(Task { master, ticket, bound, depth, values, unpriced_rounds: 0, must_finish: false, priced_at: None, proven_at: 0, is_stalled: false });
        }
    }

    fn round(&mut self, task: &mut Task) -> Verdict {
        let Proof { tree, board, frame, .. } = self.proof;
        // Costs are whole, so a node is done once its bound passes the cutoff less one.
        let enough = tree.cutoff() as f64 - 0.99;
        let limit = if task.must_finish { f64::INFINITY } else { enough };
        let t0 = std::time::Instant::now();
        let outcome = task.master.solve(limit, &|| board.should_stop());
        if knob("V", 0) > 0 && (task.depth == 0 || knob("V", 0) > 2) && frame.terminal_count as i64 > knob("VT", 0) {
            eprintln!("{:7.3} d{} {:?} lp {:.1} ub {} rows {} (T {}) cols {} nz {} {:.1}ms", board.monitor.elapsed().as_secs_f64(), task.depth, outcome, task.master.value(), tree.cutoff(), task.master.lines().len(), frame.terminal_count, task.master.columns().len(), task.master.lines().iter().map(|l| l.row.members.len()).sum::<usize>(), t0.elapsed().as_secs_f64() * 1e3);
        }
        match outcome {
            Outcome::Stopped => return Verdict::GoOn,
            Outcome::Failed => return Verdict::GiveUp,
            Outcome::CutOff if task.must_finish => return Verdict::GiveUp,
            Outcome::CutOff | Outcome::Optimal => {}
        }
        if outcome == Outcome::CutOff || task.master.value() >= enough {
            if let Some(verdict) = self.price(task) {
                return verdict;
            }
            let first_time = !std::mem::replace(&mut task.must_finish, true);
            if outcome == Outcome::CutOff && first_time {
                return Verdict::GoOn;
            }
        }

        let point = task.master.point();
        let is_root = task.depth == 0;
        self.round_if_due(task, &point);
        let fell = task.priced_at.take().map(|before| before - task.master.value());
        task.values.iter_mut().for_each(|value| *value -= fell.unwrap_or(0.0));
        if is_root && self.is_pricing_due(task, fell) && let Some(verdict) = self.price(task) {
            return verdict;
        }
        task.is_stalled |= self.is_stalling(task);
        if !task.is_stalled && self.cut(task, &point) {
            return Verdict::GoOn;
        }
        if let Some(verdict) = self.price(task) {
            return verdict;
        }
        let candidates = branch::candidates(frame, &point);
        if candidates.is_empty() && self.cut(task, &point) {
            return Verdict::GoOn;
        }
        if is_root || candidates.is_empty() {
            self.round_off(task, &point);
        }
        if task.bound >= tree.cutoff() {
            Verdict::Close
        } else if candidates.is_empty() {
            Verdict::GiveUp
        } else {
            self.branch(task, candidates)
        }
    }

    /// Whether to price the root before cutting on. `fell` is what new columns have just saved.
    fn is_pricing_due(&self, task: &Task, fell: Option<f64>) -> bool {
        let value = task.master.value();
        // The search may be stopped at any time, so a bound that lags is brought up to date.
        let is_old = task.master.work() > 100_000_000 + task.proven_at + task.proven_at / 4;
        let lags = value - task.bound as f64 > 0.25 * (self.proof.tree.cutoff() as f64 - value);
        (is_old && lags)
            || task.unpriced_rounds >= knob("PR", 4) as usize
            || fell.is_some_and(|fall| fall > 0.02 * self.gap(task))
    }

    /// Whether the last rounds of cuts closed too little of the gap to go on.
    fn is_stalling(&self, task: &Task) -> bool {
        let (rounds, share) = if task.depth == 0 { (knob("RR", 6) as usize, knob("RS", 20) as f64 / 1e3) } else { (knob("NR", 2) as usize, knob("NS", 100) as f64 / 1e3) };
        let value = task.master.value();
        let Some(&earlier) = task.values.iter().nth_back(rounds - 1) else { return false };
        value - earlier < share * self.gap(task)
    }

    /// How far the LP probably is from the optimum. The best plan may still be a poor one.
    fn gap(&self, task: &Task) -> f64 {
        let value = task.master.value();
        (self.proof.tree.cutoff() as f64 - value).min(0.02 * value)
    }

    /// Adds violated cuts, and tells whether there were any.
    fn cut(&mut self, task: &mut Task, point: &Point) -> bool {
        let Proof { board, frame, .. } = self.proof;
        let mut cuts = self.cutter.basic(point, &mut self.rng, || board.should_stop());
        if cuts.len() <= knob("FEW", 2) as usize + frame.terminal_count / 200 && knob("HALF", 1) > 0 {
            cuts.extend(self.cutter.strong(point, task.master.lines(), &mut self.rng));
        }
        if cuts.is_empty() {
            return false;
        }
        task.values.push(task.master.value());
        task.unpriced_rounds += 1;
        let rows = frame.terminal_count + task.master.lines().len();
        let count = rows * knob("KC", 15) as usize / 10;
        if task.values.len() % 4 == 0 && task.values.len() > 4 {
            let gap = self.gap(task) * knob("KG", 30) as f64 / 100.0;
            task.master.drop_dear_columns(gap, count);
        }
        self.cutter.remember(task.master.drop_idle_cuts(knob("IDLE", 3) as u8));
        task.master.add_lines(cuts.into_iter().map(Line::cut));
        true
    }

    /// Proves a bound from the LP's duals. Returns a verdict if that settles the node, or if the LP
    /// lacks columns, which it then gets.
    fn price(&mut self, task: &mut Task) -> Option<Verdict> {
        let Proof { tree, board, frame, shortlist } = self.proof;
        let stop = || board.should_stop();
        let streets = lock(shortlist).streets(frame, tree.cutoff(), stop);
        let duals = Duals::of(frame, &task.master, tree.cutoff());
        let mut pricer = Pricer::new(frame, &streets, &duals);
        let Some(priced) = pricer.price(|column| !task.master.has_column(column), stop) else {
            return Some(Verdict::GoOn);
        };
        self.proving += pricer.work();
        lock(shortlist).charge(pricer.work());
        task.bound = task.bound.max(priced.bound.whole());
        tree.raise(&task.ticket, task.bound);
        task.unpriced_rounds = 0;
        if task.bound >= tree.cutoff() {
            return Some(Verdict::Close);
        }
        if priced.columns.is_empty() {
            task.proven_at = task.master.work();
            if task.depth == 0 {
                lock(shortlist).set_root(duals, priced.bound);
            }
            return None;
        }
        task.priced_at = Some(task.master.value());
        let count = 50 + self.proof.frame.terminal_count / knob("PC", 2) as usize;
        task.master.add_columns(priced.columns.into_iter().take(count));
        Some(Verdict::GoOn)
    }

    /// Rounds, if that has had less than its share of the effort.
    fn round_if_due(&mut self, task: &Task, point: &Point) {
        if self.rounding * knob("RD", 10) as u64 <= self.proving {
            self.round_off(task, point);
        }
    }

    fn round_off(&mut self, task: &Task, point: &Point) {
        let Proof { tree, board, frame, .. } = self.proof;
        let stop = &|| board.should_stop();
        let mut effort = Effort { rng: &mut self.rng, stop, allowance: (self.proving / 8).min(300_000_000), work: 0 };
        let plan = rounding::round(frame, task.master.columns(), point, tree.cutoff(), &mut effort);
        self.rounding += effort.work;
        plan.into_iter().for_each(|plan| board.offer(plan));
    }

    /// Pushes one child, and goes on with the other while it is about as promising as any node.
    fn branch(&mut self, task: &mut Task, candidates: Vec<Candidate>) -> Verdict {
        let Proof { tree, frame, .. } = self.proof;
        let (cutoff, value) = (tree.cutoff() as f64, task.master.value());
        let rows = frame.terminal_count + task.master.lines().len();
        task.master.drop_dear_columns(cutoff - value, rows * knob("KC", 15) as usize / 10);
        self.cutter.remember(task.master.drop_idle_cuts(1));
        let [first, second] = self.brancher.choose(&mut task.master, candidates, cutoff, &mut self.rng);
        if knob("V", 0) > 0 && frame.terminal_count as i64 > knob("VT", 0) && (knob("V", 0) > 1 || self.rng.clone().u32(..50) == 0) {
            eprintln!("{:7.3} node {} d{} lp {value:.1} lb {} ub {cutoff} rounds {} rows {} cols {}", self.proof.board.monitor.elapsed().as_secs_f64(), tree.finished(), task.depth, self.proof.board.monitor.bound(), task.values.len(), task.master.lines().len(), task.master.columns().len());
        }
        let snapshot = Shared::new(task.master.snapshot());
        let (bound, depth) = (task.bound, task.depth + 1);
        let push = |side: branch::Side| {
            let (snapshot, branch) = (snapshot.clone(), Some(side.row));
            tree.push(Node { snapshot, branch, bound, estimate: side.estimate, depth });
        };
        push(second);
        let best = tree.best_estimate().unwrap_or(value);
        if first.estimate > best + knob("DV", 30) as f64 / 100.0 * (cutoff - best) {
            push(first);
            return Verdict::Close;
        }
        task.master.add_lines(std::iter::once(Line::branch(first.row)));
        task.values.clear();
        (task.depth, task.must_finish, task.is_stalled) = (depth, false, false);
        Verdict::GoOn
    }
}
