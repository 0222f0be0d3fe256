//! Depth-first branch-and-bound on one program.

use super::Host;
use super::branching::{Pseudocosts, by_short_rows, score};
use super::program::{Literal, Program, Role};
use super::relaxation::{Bound, Relaxation, Start};
use super::trail::Trail;
use crate::lp::Place;

/// How many variables without a history are tried out at one node.
const TRIALS: usize = 4;

const FRACTIONAL: std::ops::Range<f64> = 1e-6..1.0 - 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No solution is left below the cutoff.
    Exhausted,
    Stopped,
}

/// A node that is yet to be visited: its parent's state, and one literal more.
struct Node {
    mark: usize,
    literal: Literal,
    bound: i64,
    /// The parent's unrounded bound, and the value that it gave the literal's variable.
    origin: Option<(f64, f64)>,
    /// The parent's basis, unless the relaxation still has it.
    basis: Option<Vec<Place>>,
}

pub struct Tree<'a> {
    program: &'a Program,
    lift: &'a dyn Fn(&[bool]) -> Vec<bool>,
    /// A bound on the solutions that this program leaves out.
    outside: i64,
    trail: Trail<'a>,
    relaxation: Relaxation<'a>,
    pseudocosts: Pseudocosts,
    has_costs: bool,
    roles: Vec<Role>,
    open: Vec<Node>,
}

impl<'a> Tree<'a> {
    pub fn new(program: &'a Program, lift: &'a dyn Fn(&[bool]) -> Vec<bool>, outside: i64) -> Self {
        Self {
            program,
            lift,
            outside,
            trail: Trail::new(program),
            relaxation: Relaxation::new(program),
            pseudocosts: Pseudocosts::new(program.costs.len()),
            has_costs: program.has_costs(),
            roles: program.roles(),
            open: Vec::new(),
        }
    }

    pub fn start_from(&mut self, start: &Start) {
        self.relaxation.start_from(start);
    }

    pub fn search(mut self, node_limit: u64, host: &mut dyn Host) -> Ending {
        self.visit(None, host);
        let mut nodes = 0;
        while let Some(node) = self.open.pop() {
            if node.bound >= host.cutoff() {
                continue;
            }
            let least = self.open.first().map_or(node.bound, |oldest| oldest.bound);
            host.raise_bound(least.min(self.outside));
            if nodes == node_limit || host.should_stop() {
                return Ending::Stopped;
            }
            nodes += 1;
            let work = self.relaxation.work();
            self.trail.undo(node.mark);
            self.trail.assign(node.literal);
            node.basis.iter().for_each(|basis| self.relaxation.set_basis(basis));
            self.visit(Some(&node), host);
            host.take_turn(self.relaxation.work() - work + 10 * self.program.rows.len() as u64);
        }
        Ending::Exhausted
    }

    /// Closes the present node, or opens its two children.
    fn visit(&mut self, node: Option<&Node>, host: &mut dyn Host) {
        if !self.trail.propagate() {
            return;
        }
        if self.has_costs || !self.halves_are_feasible() {
            return self.visit_by_relaxation(node, host);
        }
        match by_short_rows(self.program, &self.trail, |_| true) {
            Some(literal) => self.branch(literal, self.program.offset, None),
            None => self.offer(|_| false, host),
        }
    }

    /// Whether the relaxation is solved by setting every free variable to ½, and so says nothing.
    fn halves_are_feasible(&self) -> bool {
        self.program.rows.iter().enumerate().all(|(index, row)| {
            let (trues, free) = self.trail.tally(index);
            (2 * row.lower..=2 * row.upper).contains(&(2 * trues + free))
        })
    }

    fn visit_by_relaxation(&mut self, node: Option<&Node>, host: &mut dyn Host) {
        let bound = self.relax(node.map(|node| (node.literal, node.origin)), host);
        let least = bound.value().max(node.map_or(i64::MIN, |node| node.bound));
        if least >= host.cutoff() {
            return;
        }
        let values = self.relaxation.values().to_vec();
        self.offer(|variable| values[variable] > 0.5, host);
        if least >= host.cutoff() {
            return;
        }
        bound.forced(host.cutoff()).for_each(|literal| self.trail.assign(literal));
        if !self.trail.propagate() {
            return;
        }
        let is_fractional = |variable: usize| FRACTIONAL.contains(&values[variable]);
        let choice = if self.has_costs {
            self.by_gains(&bound, &values, host)
        } else {
            by_short_rows(self.program, &self.trail, is_fractional)
        };
        if let Some(literal) = choice {
            self.branch(literal, least, Some((bound.estimate(), values[literal.variable()])));
        } else if let Some(literal) = by_short_rows(self.program, &self.trail, |_| true) {
            self.branch(literal, least, None);
        } else {
            self.offer(|_| false, host);
        }
    }

    /// Solves the relaxation, and learns from it what the last literal has gained.
    fn relax(&mut self, last: Option<(Literal, Option<(f64, f64)>)>, host: &dyn Host) -> Bound {
        let bound = self.relaxation.solve(&self.trail, host.cutoff(), &|| host.should_stop());
        if let Some((literal, Some((before, value)))) = last {
            let most = host.cutoff().saturating_sub(self.program.offset) as f64;
            self.pseudocosts.record(literal, value, bound.estimate().min(most) - before);
        }
        bound
    }

    /// The fractional variable whose two sides promise to raise the bound most, among those of
    /// the last role: once only fillers are left, what remains of a matching is an assignment problem.
    fn by_gains(&mut self, bound: &Bound, values: &[f64], host: &dyn Host) -> Option<Literal> {
        let mut candidates: Vec<_> = (0..values.len())
            .filter(|&v| self.trail.values()[v].is_none() && FRACTIONAL.contains(&values[v]))
            .collect();
        let role = candidates.iter().map(|&variable| self.roles[variable]).max()?;
        candidates.retain(|&variable| self.roles[variable] == role);
        let sides = |variable| [false, true].map(|value| Literal::new(variable, value));
        let promise = |costs: &Pseudocosts, v: usize| {
            score(sides(v).map(|literal| costs.estimate(literal, values[v])))
        };
        let costs = &self.pseudocosts;
        candidates.sort_by(|&a, &b| promise(costs, b).total_cmp(&promise(costs, a)));
        let untried = candidates.iter().filter(|&&v| !sides(v).iter().all(|&l| costs.is_known(l)));
        let untried: Vec<_> = untried.take(TRIALS).flat_map(|&v| sides(v)).collect();
        let basis = self.relaxation.basis();
        for literal in untried {
            let (mark, origin) =
                (self.trail.mark(), (bound.estimate(), values[literal.variable()]));
            self.trail.assign(literal);
            let is_open = self.trail.propagate()
                && self.relax(Some((literal, Some(origin))), host).value() < host.cutoff();
            self.trail.undo(mark);
            self.relaxation.set_basis(&basis);
            if !is_open || host.should_stop() {
                return Some(!literal);
            }
        }
        let costs = &self.pseudocosts;
        let best = candidates
            .into_iter()
            .max_by(|&a, &b| promise(costs, a).total_cmp(&promise(costs, b)))?;
        let [no, yes] = sides(best).map(|literal| costs.estimate(literal, values[best]));
        Some(Literal::new(best, role != Role::Fork || yes <= no))
    }

    /// Opens a child for each value of the literal's variable, the literal's own to go first.
    fn branch(&mut self, literal: Literal, bound: i64, origin: Option<(f64, f64)>) {
        let mark = self.trail.mark();
        let basis = origin.map(|_| self.relaxation.basis());
        self.open.push(Node { mark, literal: !literal, bound, origin, basis });
        self.open.push(Node { mark, literal, bound, origin, basis: None });
    }

    /// Completes the trail with these values, and offers the result if it is a better solution.
    fn offer(&self, value: impl Fn(usize) -> bool, host: &mut dyn Host) {
        let assigned = self.trail.values().iter().enumerate();
        let values: Vec<_> = assigned.map(|(v, fixed)| fixed.unwrap_or_else(|| value(v))).collect();
        if let Some(cost) = self.program.evaluate(&values).filter(|&cost| cost < host.cutoff()) {
            host.offer(cost, &(self.lift)(&values));
        }
    }
}
