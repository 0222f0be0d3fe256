//! One thread's share of the branch-and-cut: solve, price, cut, round, branch.

use std::sync::Arc as Shared;

use fastrand::Rng;

use super::branch::{Brancher, Side};
use super::candidates::{Candidate, candidates};
use super::cutter::Cutter;
use super::duals::Duals;
use super::master::{Line, Master};
use super::pace::{Pace, Standing};
use super::point::Point;
use super::pricing::Pricer;
use super::sketch::Sketch;
use super::tree::{Node, Ticket};
use super::{Proof, rounding};
use crate::graph::Arc;
use crate::lp::Outcome;
use crate::solve::board::lock;
use crate::solve::local::Effort;

/// A worker goes on with a child whose estimate is within this share of the gap from the best.
const DIVE_SHARE: f64 = 0.1;
/// Rounding gets at most one part in so many of the effort, and this long to improve a plan.
const ROUNDING_PARTS: u64 = 10;
const MAX_POLISH: u64 = 300_000_000;

/// After so many rounds of cuts, the LP is near enough to a plan to be worth a hint.
const HINT_FROM_ROUND: usize = 16;

/// The node in hand.
struct Visit<'a> {
    master: Master<'a>,
    ticket: Ticket,
    bound: i64,
    is_root: bool,
    pace: Pace,
    /// Whether the LP claimed a cutoff that its duals did not prove.
    must_finish: bool,
    is_stocked: bool,
}

/// A large root, before it gets an LP.
struct Sketched<'a> {
    sketch: Sketch<'a>,
    root: Node,
    ticket: Ticket,
}

/// What to do with the node after a round.
enum Verdict {
    GoOn,
    Close,
    GiveUp,
}

pub struct Worker<'a> {
    proof: &'a Proof<'a>,
    visit: Option<Visit<'a>>,
    sketch: Option<Sketched<'a>>,
    cutter: Cutter<'a>,
    brancher: Brancher,
    rng: Rng,
    /// The effort spent on LPs and pricing, and on rounding, in about nanoseconds.
    proving: u64,
    rounding: u64,
}

impl<'a> Worker<'a> {
    pub fn new(proof: &'a Proof<'a>, rng: Rng) -> Self {
        let (cutter, brancher) = (Cutter::new(&proof.frame, &proof.pool), Brancher::default());
        let sketch = lock(&proof.held_root).take().map(|(root, ticket)| Sketched {
            sketch: Sketch::new(&proof.frame, &root.snapshot),
            root,
            ticket,
        });
        Self { proof, visit: None, sketch, cutter, brancher, rng, proving: 0, rounding: 0 }
    }

    /// The effort so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.proving + self.rounding + self.cutter.work()
    }

    /// Does one round on a node. Returns false if there is none to work on.
    pub fn step(&mut self) -> bool {
        if let Some(sketch) = self.sketch.take() {
            self.sketch = self.draw(sketch);
            return true;
        }
        let Some(mut visit) = self.visit.take().or_else(|| self.next_visit()) else { return false };
        let before = visit.master.work();
        let verdict = self.round(&mut visit);
        self.proving += visit.master.work() - before;
        match verdict {
            Verdict::GoOn => self.visit = Some(visit),
            Verdict::Close => self.proof.tree.close(&visit.ticket),
            Verdict::GiveUp => self.proof.tree.give_up(&visit.ticket),
        }
        true
    }

    /// Makes what it can of the node in hand, when there is no effort to spare for more.
    pub fn finish(mut self) -> u64 {
        let stop = || self.proof.board.should_stop();
        if let Some(mut visit) = self.visit.take().filter(|_| !stop())
            && visit.master.solve(f64::INFINITY, &stop) == Outcome::Optimal
        {
            self.round_off(visit.master.columns(), &visit.master.point());
        }
        self.work()
    }

    /// Does one round on the sketch of the root, and returns it unless the root is now open.
    fn draw(&mut self, mut sketched: Sketched<'a>) -> Option<Sketched<'a>> {
        let Proof { tree, board, frame, shortlist, .. } = self.proof;
        let Sketched { sketch, root, ticket } = &mut sketched;
        let (stop, before) = (&|| board.should_stop(), sketch.work());
        let streets = lock(shortlist).streets(frame, tree.cutoff(), stop);
        sketch.round(&streets, tree.cutoff(), &mut self.rng, stop);
        self.proving += sketch.work() - before;
        root.bound = root.bound.max(sketch.bound());
        tree.raise(ticket, root.bound);
        if self.rounding * ROUNDING_PARTS <= 2 * self.proving && !stop() {
            self.round_off(&sketch.columns(), &sketch.point());
        }
        if !sketch.is_done(tree.cutoff()) {
            return Some(sketched);
        }
        let snapshot = Shared::new(sketch.snapshot(&root.snapshot));
        tree.push(Node { snapshot, ..sketched.root });
        tree.close(&sketched.ticket);
        None
    }

    fn next_visit(&mut self) -> Option<Visit<'a>> {
        let Proof { tree, frame, .. } = self.proof;
        loop {
            let (Node { snapshot, branch, bound, .. }, ticket) = tree.pop()?;
            if bound >= tree.cutoff() {
                tree.close(&ticket);
                continue;
            }
            let is_root = branch.is_none();
            let mut master = Master::new(frame, &snapshot, tree.cutoff());
            master.add_lines(branch.map(Line::branch));
            let pace = Pace::new(is_root, bound as f64);
            return Some(Visit {
                master,
                ticket,
                bound,
                is_root,
                pace,
                must_finish: false,
                is_stocked: false,
            });
        }
    }

    fn standing(&self, visit: &Visit) -> Standing {
        let (value, work) = (visit.master.value(), visit.master.work());
        Standing { value, bound: visit.bound, cutoff: self.proof.tree.cutoff(), work }
    }

    fn round(&mut self, visit: &mut Visit) -> Verdict {
        if let Some(verdict) = self.solve(visit) {
            return verdict;
        }
        let (point, now) = (visit.master.point(), self.standing(visit));
        if self.rounding * ROUNDING_PARTS <= self.proving {
            self.round_off(visit.master.columns(), &point);
            if visit.pace.rounds() >= HINT_FROM_ROUND {
                self.hint(&point);
            }
        }
        if visit.pace.is_pricing_due(now)
            && let Some(verdict) = self.price(visit)
        {
            return verdict;
        }
        if !visit.pace.is_stalled(now, self.proof.board.monitor.bound()) && self.cut(visit, &point)
        {
            return Verdict::GoOn;
        }
        if let Some(verdict) = self.price(visit) {
            return verdict;
        }
        let candidates = candidates(&self.proof.frame, &point);
        if candidates.is_empty() && self.cut(visit, &point) {
            return Verdict::GoOn;
        }
        if visit.is_root || candidates.is_empty() {
            self.round_off(visit.master.columns(), &point);
        }
        if visit.bound >= self.proof.tree.cutoff() {
            Verdict::Close
        } else if candidates.is_empty() {
            Verdict::GiveUp
        } else if visit.is_root && self.stock(visit) {
            Verdict::GoOn
        } else {
            self.hint(&point);
            self.branch(visit, candidates)
        }
    }

    /// Solves the LP. Returns a verdict unless that leaves a solution to work on.
    fn solve(&mut self, visit: &mut Visit) -> Option<Verdict> {
        let Proof { tree, board, .. } = self.proof;
        // Costs are whole, so a node is done once its bound passes the cutoff less one.
        let enough = tree.cutoff() as f64 - 0.99;
        let limit = if visit.must_finish { f64::INFINITY } else { enough };
        let outcome = visit.master.solve(limit, &|| board.should_stop());
        match outcome {
            Outcome::Stopped => Some(Verdict::GoOn),
            Outcome::Optimal if visit.master.value() < enough => None,
            Outcome::Optimal => self.price(visit),
            Outcome::CutOff if !visit.must_finish => self.price(visit).or_else(|| {
                visit.must_finish = true;
                Some(Verdict::GoOn)
            }),
            Outcome::CutOff | Outcome::Failed => Some(Verdict::GiveUp),
        }
    }

    /// Adds violated cuts, and tells whether there were any.
    fn cut(&mut self, visit: &mut Visit, point: &Point) -> bool {
        let Proof { board, frame, .. } = self.proof;
        let cuts = self
            .cutter
            .separate(point, visit.master.lines(), &mut self.rng, &|| board.should_stop());
        if cuts.is_empty() {
            return false;
        }
        let now = self.standing(visit);
        visit.pace.note_cuts(now);
        if visit.is_root && visit.pace.rounds().is_multiple_of(4) && visit.pace.rounds() > 4 {
            let rows = frame.terminal_count + visit.master.lines().len();
            visit.master.drop_dear_columns(0.3 * now.gap(), 3 * rows / 2);
        }
        visit.master.drop_idle_cuts();
        visit.master.add_lines(cuts.into_iter().map(Line::cut));
        true
    }

    /// Proves a bound from the LP's duals. Returns a verdict if that settles the node, or if the LP
    /// lacks columns, which it then gets.
    fn price(&mut self, visit: &mut Visit) -> Option<Verdict> {
        let Proof { tree, board, frame, shortlist, pool, .. } = self.proof;
        let stop = || board.should_stop();
        let streets = lock(shortlist).streets(frame, tree.cutoff(), stop);
        let duals = Duals::of(frame, &visit.master, tree.cutoff());
        pool.add(duals.rows.iter().map(|(row, _)| row));
        let mut pricer = Pricer::new(frame, &streets, &duals);
        let Some(priced) = pricer.price(|column| !visit.master.has_column(column), stop) else {
            return Some(Verdict::GoOn);
        };
        self.proving += pricer.work();
        lock(shortlist).charge(pricer.work());
        visit.bound = visit.bound.max(priced.bound.whole());
        tree.raise(&visit.ticket, visit.bound);
        visit.pace.note_pricing(self.standing(visit), !priced.columns.is_empty());
        if visit.bound >= tree.cutoff() {
            return Some(Verdict::Close);
        }
        if priced.columns.is_empty() {
            if visit.is_root {
                lock(shortlist).set_root(duals, priced.bound);
            }
            return None;
        }
        visit.master.add_columns(priced.columns.into_iter().take(50 + frame.terminal_count / 2));
        Some(Verdict::GoOn)
    }

    /// Gives the root, once, the columns that branching is most likely to call for, and tells
    /// whether there were any. Without them, branches look far stronger than they are.
    fn stock(&mut self, visit: &mut Visit) -> bool {
        if std::mem::replace(&mut visit.is_stocked, true) {
            return false;
        }
        let Proof { tree, board, frame, shortlist, .. } = self.proof;
        let streets = lock(shortlist).streets(frame, tree.cutoff(), || board.should_stop());
        let duals = Duals::of(frame, &visit.master, tree.cutoff());
        let threshold = duals.scaled((self.standing(visit).gap() / 2.0) as i64);
        let give_up = |_, _, work| work > self.proving || board.should_stop();
        let mut listed =
            Pricer::new(frame, &streets, &duals).list(threshold, give_up).unwrap_or_default();
        listed.retain(|&(_, path)| {
            path == frame.instance.spelled(path) && !visit.master.has_column(&path)
        });
        listed.sort_unstable();
        visit
            .master
            .add_columns(listed.iter().map(|&(_, column)| column).take(3 * frame.terminal_count));
        !listed.is_empty()
    }

    fn round_off(&mut self, columns: &[Arc], point: &Point) {
        let Proof { tree, board, frame, .. } = self.proof;
        let (stop, allowance) = (&|| board.should_stop(), MAX_POLISH.min(self.proving / 8));
        let mut effort =
            Effort { rng: &mut self.rng, stop, must_finish: false, allowance, work: 0 };
        let plan = rounding::round(frame, columns, point, tree.cutoff(), &mut effort);
        self.rounding += effort.work;
        plan.into_iter().for_each(|plan| board.offer(plan));
    }

    /// Leaves a hint on the board, if the last one has been taken.
    fn hint(&self, point: &Point) {
        let Proof { board, frame, .. } = self.proof;
        if lock(&board.hint).is_none() {
            let support = rounding::support(frame, point);
            *lock(&board.hint) = Some(support);
        }
    }

    /// Pushes one child, and goes on with the other while it is about as promising as any node.
    fn branch(&mut self, visit: &mut Visit, candidates: Vec<Candidate>) -> Verdict {
        let Proof { tree, frame, board, .. } = self.proof;
        let (cutoff, value) = (tree.cutoff() as f64, visit.master.value());
        let master = &mut visit.master;
        master.drop_dear_columns(
            cutoff - value,
            7 * (frame.terminal_count + master.lines().len()) / 4,
        );
        master.drop_idle_cuts();
        let stop = &|| board.should_stop();
        let [first, second] = self.brancher.choose(master, candidates, cutoff, &mut self.rng, stop);
        let (snapshot, bound) = (Shared::new(master.snapshot()), visit.bound);
        let push = |Side { row, estimate }| {
            tree.push(Node { snapshot: snapshot.clone(), branch: Some(row), bound, estimate });
        };
        push(second);
        let best = tree.best_estimate().unwrap_or(value);
        if first.estimate > best + DIVE_SHARE * (cutoff - best) {
            push(first);
            return Verdict::Close;
        }
        master.add_lines([Line::branch(first.row)]);
        (visit.is_root, visit.must_finish, visit.pace) = (false, false, Pace::new(false, value));
        Verdict::GoOn
    }
}
