//! A whole solve: pivots on perturbed costs until there is a reason to end, and then checks that
//! reason on the true ones.

use super::iterate::Iterate;
use super::model::Model;
use super::simplex::{Simplex, Step};
use super::tuning::MAX_UPDATES;

/// A solve asks whether to stop after about this much work.
const WORK_BETWEEN_STOPS: u64 = 200_000;
/// A variable strays by 1 at first, and then each time so many times further.
const REACH_GROWTH: f64 = 8.0;
/// A solve fails after so many passes. That is far enough to stray for any LP that has an optimum.
const MAX_PASSES: i32 = 16;
/// A pass ends after so many pivots for each variable, which only cycling would take.
const MAX_PIVOTS: usize = 100;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// No solution is cheaper than the cutoff, or there is none at all.
    CutOff,
    Stopped,
    Failed,
}

/// New bounds to try on a row whose activity is basic.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub row: usize,
    pub lower: f64,
    pub upper: f64,
}

/// Why a pass has ended, by the perturbed costs and the updated factors.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Halt {
    Feasible,
    Infeasible,
    CutOff,
    Stopped,
    Unstable,
}

/// The perturbation is so small that one pass is nearly always enough. Each further one perturbs
/// less, and is more lenient.
pub fn optimise(
    simplex: &mut Simplex,
    model: &mut Model,
    cutoff: f64,
    stop: &dyn Fn(u64) -> bool,
) -> Outcome {
    simplex.load(model);
    let (mut reach, mut halt, mut passes) = (1.0, None, 0);
    let outcome = loop {
        simplex.price(model, 2_f64.powi(passes));
        let was_settled = simplex.settle(model, reach);
        simplex.evaluate(model);
        let is_dual_feasible = simplex.now.strays == 0;
        match halt {
            _ if is_dual_feasible && simplex.now.leaving().is_none() => break Outcome::Optimal,
            _ if is_dual_feasible && simplex.now.objective > cutoff => break Outcome::CutOff,
            Some(Halt::Infeasible) if is_dual_feasible && was_settled => break Outcome::CutOff,
            Some(Halt::Stopped) => break Outcome::Stopped,
            _ if passes == MAX_PASSES => break Outcome::Failed,
            _ => simplex.perturb(0.1_f64.powi(passes)),
        }
        // After a false alarm, the cutoff is left to the end.
        let cutoff = if halt == Some(Halt::CutOff) { f64::INFINITY } else { cutoff };
        (halt, passes) = (Some(pass(simplex, model, cutoff, stop)), passes + 1);
        simplex.record(model);
        if halt == Some(Halt::Unstable) {
            simplex.factorise(model);
        } else if simplex.now.strays > 0 {
            reach *= REACH_GROWTH;
        }
    };
    simplex.record(model);
    outcome
}

fn pass(simplex: &mut Simplex, model: &mut Model, cutoff: f64, stop: &dyn Fn(u64) -> bool) -> Halt {
    let mut asked = simplex.work();
    for _ in 0..MAX_PIVOTS * model.variables.len() {
        if simplex.now.strays == 0 && simplex.now.objective > cutoff {
            return Halt::CutOff;
        }
        if simplex.work() > asked + WORK_BETWEEN_STOPS {
            asked = simplex.work();
            if stop(asked) {
                return Halt::Stopped;
            }
        }
        let is_fresh = simplex.factor.update_count() == 0;
        match simplex.step(model) {
            Step::Pivoted if !simplex.is_factorising_due() => continue,
            Step::Feasible => return Halt::Feasible,
            Step::Infeasible if is_fresh => return Halt::Infeasible,
            Step::Unstable if is_fresh => break,
            _ => simplex.record(model),
        }
        if !simplex.factorise(model) {
            break;
        }
        simplex.evaluate(model);
    }
    Halt::Unstable
}

/// The objective under each probe, after bare pivots: an estimate needs no checks.
pub fn probe(
    simplex: &mut Simplex,
    model: &mut Model,
    probes: &[Probe],
    pivot_limit: usize,
    cutoff: f64,
    stop: &dyn Fn(u64) -> bool,
) -> Vec<f64> {
    simplex.load(model);
    simplex.price(model, 2.0);
    simplex.settle(model, 1.0);
    simplex.evaluate(model);
    simplex.perturb(1.0);
    let mut start = Iterate::default();
    start.copy_from(&simplex.now);
    let estimate = |probe: &Probe| {
        simplex.now.bound(model.column_count + probe.row, probe.lower, probe.upper);
        let mut left = if stop(simplex.work()) { 0 } else { pivot_limit.min(MAX_UPDATES) };
        let mut last = Step::Pivoted;
        while left > 0 && last == Step::Pivoted && simplex.now.objective < cutoff {
            (last, left) = (simplex.step(model), left - 1);
        }
        let objective = simplex.now.objective;
        simplex.now.copy_from(&start);
        simplex.factor.forget_updates(0);
        if last == Step::Infeasible { cutoff } else { objective.min(cutoff) }
    };
    probes.iter().map(estimate).collect()
}
