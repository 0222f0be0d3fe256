//! The search over advice: the enumeration, cut down by bounds and shared between threads.
//!
//! Two kinds of advice are skipped. One can be shortened: a hint passes through a component that
//! is connected without it, so shortcutting gives an advice that is no dearer. The other is too
//! dear: the reduced costs of its hints so far, and of connecting the rest, leave no slack.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Mutex;
use std::thread;

use super::enumerate::{Draft, Guide, Route, State};
use super::layers::directions;
use super::realize::remove_cycle_hints_until;
use super::returns::End;
use super::routes::Routes;
use super::{Advice, Hint};
use crate::model::{Error, Result};
use crate::theory::extension::Trail;
use crate::theory::extension::relaxation::Relaxation;
use crate::theory::extension::search::FAR;

/// The enumeration recurses a few times for each component.
const STACK_BYTES: usize = 32 << 20;

/// A hint of the advice at hand.
#[derive(Clone)]
pub struct Choice {
    pub hint: Hint,
    /// The way round that it is to be realised. The other is tried separately.
    pub direction: Option<Vec<usize>>,
    /// The realisation of a cycle hint.
    pub cycle: Option<Trail>,
    /// The least reduced cost of this hint and all before it.
    bound: i64,
}

impl Choice {
    /// The components where a path starts and ends, if its direction is settled.
    pub fn ends(&self) -> Option<[End; 2]> {
        let route = self.direction.as_ref().filter(|_| !self.hint.is_cycle())?;
        Some([route[0], route[route.len() - 1]].map(End::Component))
    }
}

/// Solves EECA.
pub trait Oracle {
    /// Offers the relaxation the cheapest extension that heeds these hints, if it is within the
    /// slack of `routes`.
    fn solve(&mut self, choices: &[Choice], routes: &mut Routes) -> Result<()>;
}

/// Finds the cheapest extension that heeds `given`, by asking an oracle about each way to make
/// that advice connecting. Each thread gets an oracle of its own.
pub fn search<'a, O: Oracle>(
    relaxation: &'a Relaxation<'a>,
    given: &Advice,
    oracle: impl Fn() -> O + Sync,
) -> Result<()> {
    if given.hints().is_empty() {
        relaxation.start_greedily();
    }
    let Some(choices) = given_choices(relaxation, given)? else {
        if !relaxation.should_stop() {
            relaxation.monitor.raise_bound(FAR);
        }
        return Ok(());
    };
    let count = relaxation.closure.components().count();
    let (mut threads, mut gaps) = (1, Vec::new());
    if !given.is_connecting(count) {
        (threads, gaps) = (relaxation.monitor.threads(), relaxation.gaps());
        for (a, b) in given.hints().iter().flat_map(Hint::edges) {
            (gaps[a][b], gaps[b][a]) = (0, 0);
        }
    }
    relaxation.deepen(|limit| {
        let claimed = Mutex::default();
        let work = || {
            let (routes, choices) = (Routes::new(relaxation, limit), choices.clone());
            let (gaps, claimed, oracle) = (&gaps[..], &claimed, oracle());
            Worker { relaxation, gaps, claimed, routes, choices, oracle }.run(given)
        };
        thread::scope(|scope| {
            let spawn =
                |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            let workers: Vec<_> = (0..threads).map_while(|index| spawn(index).ok()).collect();
            if workers.is_empty() {
                return work();
            }
            workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
        })
    })
}

/// Removes the cycle hints and bounds the path hints. Returns `None` if one cannot be realised.
fn given_choices(relaxation: &Relaxation, given: &Advice) -> Result<Option<Vec<Choice>>> {
    let stop = || relaxation.should_stop();
    let Some(rest) = remove_cycle_hints_until(relaxation.closure, given, &stop)? else {
        return Ok(None);
    };
    let (mut cycles, mut routes) = (rest.cycles.into_iter(), Routes::new(relaxation, FAR));
    let (mut choices, mut bound) = (Vec::new(), 0_i64);
    for hint in given.hints() {
        let cycle = hint.is_cycle().then(|| cycles.next()).flatten();
        let cost = cycle.as_ref().map(|cycle| cycle.cost.units()).or_else(|| {
            let ways = directions(hint.components());
            ways.map(|components| routes.bounds(&Route { is_cycle: false, components }).ended).min()
        });
        bound = bound.saturating_add(cost.unwrap_or(FAR));
        choices.push(Choice { hint: hint.clone(), direction: None, cycle, bound });
    }
    if !stop() {
        relaxation.monitor.raise_bound(relaxation.base + bound.min(routes.slack()));
    }
    Ok(Some(choices))
}

struct Worker<'a, O> {
    relaxation: &'a Relaxation<'a>,
    gaps: &'a [Vec<i64>],
    /// The latest first hint that a worker has taken on, with its turn. All go in this order.
    claimed: &'a Mutex<(usize, Route)>,
    routes: Routes<'a>,
    choices: Vec<Choice>,
    oracle: O,
}

impl<O: Oracle> Guide for Worker<'_, O> {
    type Stop = Option<Error>;

    fn follow(&mut self, route: &Route, draft: &Draft) -> ControlFlow<Self::Stop, bool> {
        if can_be_shortened(route, draft) {
            return Continue(false);
        }
        let room = self.routes.slack() - self.spent(draft);
        let steps = route.components.windows(2).map(|step| self.gaps[step[0]][step[1]]);
        let by_gaps = steps.fold(0, i64::saturating_add);
        if by_gaps >= room {
            return Continue(false);
        }
        if self.relaxation.should_stop() {
            return Break(None);
        }
        let room = room.saturating_sub(self.rest(route, draft));
        Continue(by_gaps < room && self.routes.bounds(route).begun < room)
    }

    fn accept(&mut self, route: &Route, draft: &Draft) -> bool {
        let spent = self.spent(draft);
        let room = (self.routes.slack() - spent).saturating_sub(self.rest(route, draft));
        let mut cost = self.routes.bounds(route).ended;
        if cost >= room || (draft.depth() == 0 && !self.claim(draft.turn, route)) {
            return false;
        }
        let (hint, mut cycle) = (route.hint(), None);
        if route.is_cycle {
            cycle = self.routes.cycle(&hint).filter(|cycle| self.runs_along(cycle, route));
            cost = cycle.as_ref().map_or(FAR, |cycle| cycle.cost.units());
        }
        self.choices.truncate(draft.hints.len());
        let direction = Some(route.components.clone());
        self.choices.push(Choice { hint, direction, cycle, bound: spent.saturating_add(cost) });
        let paths: Vec<_> = self.choices.iter().filter_map(Choice::ends).collect();
        cost < room && self.routes.way_back(&paths) < self.routes.slack() - spent - cost
    }

    fn visit(&mut self, draft: &Draft) -> ControlFlow<Self::Stop> {
        match self.oracle.solve(&self.choices[..draft.hints.len()], &mut self.routes) {
            Ok(()) => Continue(()),
            Err(error) => Break(Some(error)),
        }
    }
}

impl<O: Oracle> Worker<'_, O> {
    fn run(mut self, given: &Advice) -> Result<()> {
        let count = self.relaxation.closure.components().count();
        match Draft::new(count, given.hints()).complete(&mut self) {
            Break(Some(error)) => Err(error),
            _ => Ok(()),
        }
    }

    /// The least reduced cost of the draft's hints.
    fn spent(&self, draft: &Draft) -> i64 {
        self.choices[..draft.hints.len()].last().map_or(0, |choice| choice.bound)
    }

    fn claim(&self, turn: usize, route: &Route) -> bool {
        let mut claimed = self.claimed.lock().expect("no worker panics");
        let is_free = (turn, route) > (claimed.0, &claimed.1);
        if is_free {
            *claimed = (turn, route.clone());
        }
        is_free
    }

    /// Whether a cycle goes the way round that `route` does. The other way need not be tried.
    fn runs_along(&self, cycle: &Trail, route: &Route) -> bool {
        let components = self.relaxation.closure.components();
        cycle
            .arcs()
            .any(|(tail, head)| [tail, head].map(|v| components.of(v)) == route.components[..2])
    }

    /// Bounds the reduced cost of bringing in the components beyond the draft and the route: hints
    /// have to span them from the open ones, and some arc has to enter each.
    fn rest(&self, route: &Route, draft: &Draft) -> i64 {
        let gaps = self.gaps;
        let is_outside =
            |&c: &usize| draft.states[c] == State::Unreached && !route.components.contains(&c);
        let (outside, inside): (Vec<_>, Vec<_>) = (0..gaps.len()).partition(is_outside);
        let entry = |to: usize| (0..gaps.len()).filter(|&c| c != to).map(|c| gaps[c][to]).min();
        let entries = outside.iter().filter_map(|&to| entry(to)).fold(0, i64::saturating_add);

        let link = |a: usize, b: usize| gaps[a][b].min(gaps[b][a]);
        let open = inside.iter().filter(|&&c| draft.states[c] != State::Closed);
        let nearest = |c: usize| open.clone().map(|&other| link(other, c)).min().unwrap_or(FAR);
        let mut fringe: Vec<_> = outside.into_iter().map(|c| (nearest(c), c)).collect();
        let mut tree = 0_i64;
        while let Some(place) = (0..fringe.len()).min_by_key(|&place| fringe[place]) {
            let (gap, joined) = fringe.swap_remove(place);
            tree = tree.saturating_add(gap);
            fringe.iter_mut().for_each(|(gap, c)| *gap = link(joined, *c).min(*gap));
        }
        tree.max(entries)
    }
}

/// Whether a route meets a reached component other than the pivot, unless these two are its ends.
fn can_be_shortened(route: &Route, draft: &Draft) -> bool {
    let (first, pivot) = (route.components[0], draft.pivot());
    let last = route.components.len() - 1;
    let is_old = |c: usize| c != pivot && draft.states[c] != State::Unreached;
    if is_old(route.components[last]) {
        route.is_cycle || first != pivot || route.components[..last].iter().any(|&c| is_old(c))
    } else {
        route.components[1..last].iter().any(|&c| is_old(c) || (is_old(first) && c == pivot))
    }
}
