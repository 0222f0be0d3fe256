//! The search over advice: the enumeration, cut down by bounds and shared between threads.
//!
//! Two kinds of advice are skipped. One can be shortened: a hint passes through a component that
//! is connected without it, so shortcutting gives an advice that is no dearer. The other is too
//! dear: the reduced costs of its hints so far, and of connecting the rest, leave no slack.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::costs::HintCosts;
use super::enumerate::{ComponentState, DirectedHint, PartialAdvice, Visitor};
use super::layers::directions;
use super::realize::remove_cycle_hints_until;
use super::returns::Endpoint;
use super::tuning::TUNING;
use super::{Advice, Hint};
use crate::model::{Error, Monitor, Result};
use crate::theory::extension::Trail;
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::poll::{Abort, Poller, Stoppable, unless_stopped};

/// A hint of the advice at hand.
#[derive(Clone)]
pub struct ChosenHint {
    pub hint: Hint,
    /// The way round that it is to be realised. The other is tried separately.
    pub direction: Option<Vec<usize>>,
    /// The realisation of a cycle hint.
    pub cycle: Option<Trail>,
    /// The least reduced cost of this hint and all before it.
    bound: i64,
}

impl ChosenHint {
    /// The components where a path starts and ends, if its direction is settled.
    pub fn ends(&self) -> Option<[Endpoint; 2]> {
        let order = self.direction.as_ref().filter(|_| !self.hint.is_cycle())?;
        Some([order[0], order[order.len() - 1]].map(Endpoint::Component))
    }
}

/// Solves the subproblem of one connecting advice: EECA.
pub trait AdviceSolver {
    /// Offers the relaxation the cheapest extension that heeds these hints, if it is within the
    /// slack of `costs`.
    fn solve(&mut self, chosen: &[ChosenHint], costs: &mut HintCosts) -> Stoppable<()>;
}

/// Finds the cheapest extension that heeds `given`, by solving each connecting advice that contains
/// it. Each thread gets a solver of its own.
pub fn search<'a, S: AdviceSolver>(
    relaxation: &'a Relaxation<'a>,
    given: &Advice,
    solver: impl Fn() -> S + Sync,
) -> Stoppable<()> {
    let monitor = relaxation.monitor;
    if given.hints().is_empty() {
        relaxation.start_greedily()?;
    }
    let Some(chosen) = bound_given(relaxation, given)? else {
        monitor.raise_bound(i64::MAX);
        return Ok(());
    };
    let count = relaxation.closure.components().count();
    let (mut threads, mut distances) = (1, Vec::new());
    if !given.is_connecting(count) {
        (threads, distances) = (monitor.threads(), relaxation.component_distances()?);
        for (a, b) in given.hints().iter().flat_map(Hint::edges) {
            (distances[a][b], distances[b][a]) = (0, 0);
        }
    }
    relaxation.deepen(|limit| {
        let claimed = Mutex::default();
        Ok(on_threads(threads, monitor, || {
            let mut worker = Worker {
                relaxation,
                distances: &distances,
                claimed: &claimed,
                costs: HintCosts::new(relaxation, limit),
                chosen: chosen.clone(),
                solver: solver(),
                poller: Poller::new(monitor),
            };
            PartialAdvice::new(count, given.hints()).complete(&mut worker)
        })?)
    })
}

/// Runs `work` on so many threads. One that fails or panics interrupts the others.
fn on_threads(
    count: usize,
    monitor: &Monitor,
    work: impl Fn() -> Stoppable<()> + Sync,
) -> Result<()> {
    let guarded = || {
        let outcome = panic::catch_unwind(AssertUnwindSafe(&work)).map_err(Error::of_panic);
        outcome.and_then(unless_stopped).map(drop).inspect_err(|_| monitor.interrupt())
    };
    thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(TUNING.stack_bytes).spawn_scoped(scope, guarded);
        let workers: Vec<_> = (0..count).map_while(|index| spawn(index).ok()).collect();
        if workers.is_empty() {
            return guarded();
        }
        workers.into_iter().try_for_each(|worker| worker.join().map_err(Error::of_panic)?)
    })
}

/// Realises the given cycle hints, and raises the bound by what all given hints cost at least.
/// Returns `None` if a cycle hint has no realisation.
fn bound_given(relaxation: &Relaxation, given: &Advice) -> Stoppable<Option<Vec<ChosenHint>>> {
    let poller = Poller::new(relaxation.monitor);
    let Some(rest) = remove_cycle_hints_until(relaxation.closure, given, &poller)? else {
        return Ok(None);
    };
    let (mut cycles, mut costs) = (rest.cycles.into_iter(), HintCosts::new(relaxation, i64::MAX));
    let (mut chosen, mut bound) = (Vec::new(), 0_i64);
    for hint in given.hints() {
        let cycle = hint.is_cycle().then(|| cycles.next()).flatten();
        let mut cost = cycle.as_ref().map_or(i64::MAX, |cycle| cycle.cost.units());
        for components in directions(hint.components()).filter(|_| cycle.is_none()) {
            cost = cost.min(costs.bounds(&DirectedHint { is_cycle: false, components })?.as_whole);
        }
        bound = bound.saturating_add(cost);
        chosen.push(ChosenHint { hint: hint.clone(), direction: None, cycle, bound });
    }
    relaxation.monitor.raise_bound(relaxation.base + bound.min(costs.slack()));
    Ok(Some(chosen))
}

struct Worker<'a, S> {
    relaxation: &'a Relaxation<'a>,
    /// The least reduced cost of a step from one component to another.
    distances: &'a [Vec<i64>],
    /// The last first hint that any worker has claimed, with its pivot's turn. All workers meet the
    /// first hints in the same order, so each takes those that come after this one.
    claimed: &'a Mutex<(usize, DirectedHint)>,
    costs: HintCosts<'a>,
    chosen: Vec<ChosenHint>,
    solver: S,
    poller: Poller,
}

impl<S: AdviceSolver> Visitor for Worker<'_, S> {
    type Stop = Abort;

    fn follow(&mut self, directed: &DirectedHint, partial: &PartialAdvice) -> Stoppable<bool> {
        self.poller.spend(directed.components.len())?;
        if can_be_shortened(directed, partial) {
            return Ok(false);
        }
        let room = self.costs.slack() - self.spent(partial);
        let steps = directed.components.windows(2).map(|step| self.distances[step[0]][step[1]]);
        let by_steps = steps.fold(0, i64::saturating_add);
        if by_steps >= room {
            return Ok(false);
        }
        self.relaxation.poll()?;
        let room = room.saturating_sub(self.spanning_bound(directed, partial));
        Ok(by_steps < room && self.costs.bounds(directed)?.as_prefix < room)
    }

    fn accept(&mut self, directed: &DirectedHint, partial: &PartialAdvice) -> Stoppable<bool> {
        let spent = self.spent(partial);
        let room =
            (self.costs.slack() - spent).saturating_sub(self.spanning_bound(directed, partial));
        let mut cost = self.costs.bounds(directed)?.as_whole;
        if cost >= room || (partial.depth() == 0 && !self.claim(partial.turn, directed)) {
            return Ok(false);
        }
        let (hint, mut cycle) = (directed.hint(), None);
        if directed.is_cycle {
            cycle = self.costs.cycle(&hint)?.filter(|cycle| self.runs_along(cycle, directed));
            cost = cycle.as_ref().map_or(i64::MAX, |cycle| cycle.cost.units());
        }
        self.chosen.truncate(partial.hints.len());
        let direction = Some(directed.components.clone());
        self.chosen.push(ChosenHint { hint, direction, cycle, bound: spent.saturating_add(cost) });
        let paths: Vec<_> = self.chosen.iter().filter_map(ChosenHint::ends).collect();
        Ok(cost < room && self.costs.return_bound(&paths)? < self.costs.slack() - spent - cost)
    }

    fn visit(&mut self, partial: &PartialAdvice) -> Stoppable<()> {
        self.solver.solve(&self.chosen[..partial.hints.len()], &mut self.costs)
    }
}

impl<S> Worker<'_, S> {
    /// The least reduced cost of the hints so far.
    fn spent(&self, partial: &PartialAdvice) -> i64 {
        self.chosen[..partial.hints.len()].last().map_or(0, |last| last.bound)
    }

    /// Takes on the advices that begin with this hint, unless another worker has.
    fn claim(&self, turn: usize, directed: &DirectedHint) -> bool {
        let mut claimed = self.claimed.lock().unwrap_or_else(PoisonError::into_inner);
        let is_free = (turn, directed) > (claimed.0, &claimed.1);
        if is_free {
            *claimed = (turn, directed.clone());
        }
        is_free
    }

    /// Whether a cycle goes the way round that `directed` does. The other way need not be tried.
    fn runs_along(&self, cycle: &Trail, directed: &DirectedHint) -> bool {
        let components = self.relaxation.closure.components();
        cycle
            .arcs()
            .any(|(tail, head)| [tail, head].map(|v| components.of(v)) == directed.components[..2])
    }

    /// Bounds the reduced cost of connecting the components that no hint so far names, this one
    /// included. Hints have to span them from the open ones, and some arc has to enter each.
    fn spanning_bound(&self, directed: &DirectedHint, partial: &PartialAdvice) -> i64 {
        let distances = self.distances;
        let is_outside = |&c: &usize| {
            partial.states[c] == ComponentState::Unreached && !directed.components.contains(&c)
        };
        let (outside, inside): (Vec<_>, Vec<_>) = (0..distances.len()).partition(is_outside);
        let entry =
            |to: usize| (0..distances.len()).filter(|&c| c != to).map(|c| distances[c][to]).min();
        let entries = outside.iter().filter_map(|&to| entry(to)).fold(0, i64::saturating_add);

        let between = |a: usize, b: usize| distances[a][b].min(distances[b][a]);
        let open = inside.iter().filter(|&&c| partial.states[c] != ComponentState::Closed);
        let nearest =
            |c: usize| open.clone().map(|&other| between(other, c)).min().unwrap_or(i64::MAX);
        let mut fringe: Vec<_> = outside.into_iter().map(|c| (nearest(c), c)).collect();
        let mut tree = 0_i64;
        while let Some(place) = (0..fringe.len()).min_by_key(|&place| fringe[place]) {
            let (distance, joined) = fringe.swap_remove(place);
            tree = tree.saturating_add(distance);
            fringe
                .iter_mut()
                .for_each(|(distance, c)| *distance = between(joined, *c).min(*distance));
        }
        tree.max(entries)
    }
}

/// Whether a hint meets a reached component other than the pivot, unless these two are its ends.
fn can_be_shortened(directed: &DirectedHint, partial: &PartialAdvice) -> bool {
    let (first, pivot) = (directed.components[0], partial.pivot());
    let last = directed.components.len() - 1;
    let is_old = |c: usize| c != pivot && partial.states[c] != ComponentState::Unreached;
    if is_old(directed.components[last]) {
        directed.is_cycle
            || first != pivot
            || directed.components[..last].iter().any(|&c| is_old(c))
    } else {
        directed.components[1..last].iter().any(|&c| is_old(c) || (is_old(first) && c == pivot))
    }
}
