//! The enumeration of minimal connecting advice, in polynomial space.
//!
//! An advice grows outwards from component 0. The components that it has reached take turns as
//! the *pivot*; in its turn a pivot gets all its remaining hints, in lexicographic order, and is
//! then closed to further ones. Each hint reaches a new component, or it could be dropped. So
//! every advice is built exactly once for each way to orient its hints.

use std::ops::ControlFlow::{self, Continue};

use super::hint::pieces;
use super::{Advice, Hint};

/// Reduces EE to EECA: calls `visit` with each minimal connecting advice for a graph of so many
/// components, until it breaks. Some optimal extension heeds one of them.
///
/// There are 1, 4, 55, 1,465 and 62,127 for one to five components, each of at most c − 1 hints.
pub fn for_each_minimal_connecting_advice<B>(
    component_count: usize,
    visit: impl FnMut(&Advice) -> ControlFlow<B>,
) -> ControlFlow<B> {
    struct Everything<F>(F);

    impl<B, F: FnMut(&Advice) -> ControlFlow<B>> Guide for Everything<F> {
        type Stop = B;

        fn follow(&mut self, _: &Route, _: &Draft) -> ControlFlow<B, bool> {
            Continue(true)
        }

        fn accept(&mut self, route: &Route, _: &Draft) -> bool {
            route.components.iter().le(route.components.iter().rev())
        }

        fn visit(&mut self, draft: &Draft) -> ControlFlow<B> {
            self.0(&Advice { hints: draft.hints.clone() })
        }
    }

    Draft::new(component_count, &[]).complete(&mut Everything(visit))
}

/// A hint with a direction, or the beginning of one. A cycle starts at its pivot.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Route {
    pub is_cycle: bool,
    pub components: Vec<usize>,
}

impl Route {
    pub fn hint(&self) -> Hint {
        Hint::new(self.components.clone(), self.is_cycle)
    }
}

/// Steers an enumeration, and receives what it finds.
pub trait Guide {
    type Stop;

    /// Whether to consider the hints that begin like this.
    fn follow(&mut self, route: &Route, draft: &Draft) -> ControlFlow<Self::Stop, bool>;

    /// Whether to add this hint, which has just been followed, to the draft.
    fn accept(&mut self, route: &Route, draft: &Draft) -> bool;

    /// Receives a complete advice.
    fn visit(&mut self, draft: &Draft) -> ControlFlow<Self::Stop>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Unreached,
    Open,
    Closed,
}

/// An advice under construction.
pub struct Draft {
    /// The given hints, then the chosen ones.
    pub hints: Vec<Hint>,
    pub states: Vec<State>,
    given: usize,
    /// The components in the order in which they were reached.
    queue: Vec<usize>,
    /// The pivot's place in the queue.
    pub turn: usize,
}

impl Draft {
    /// Starts from hints that every advice is to contain, needed or not.
    pub fn new(component_count: usize, given: &[Hint]) -> Self {
        let states = vec![State::Unreached; component_count];
        let mut draft =
            Self { hints: given.to_vec(), states, given: given.len(), queue: Vec::new(), turn: 0 };
        if component_count > 0 {
            draft.reach(&[0]);
        }
        draft
    }

    pub fn pivot(&self) -> usize {
        self.queue[self.turn]
    }

    /// How many hints have been chosen.
    pub fn depth(&self) -> usize {
        self.hints.len() - self.given
    }

    /// Visits every completion.
    pub fn complete<G: Guide>(&mut self, guide: &mut G) -> ControlFlow<G::Stop> {
        self.complete_after(&Route::default(), guide)
    }

    /// Visits the completions in which the pivot's further hints come after `last`.
    fn complete_after<G: Guide>(&mut self, last: &Route, guide: &mut G) -> ControlFlow<G::Stop> {
        if self.queue.len() == self.states.len() {
            return guide.visit(self);
        }
        let first_turn = self.turn;
        let none = Route::default();
        while let Some(&pivot) = self.queue.get(self.turn) {
            let last = if self.turn == first_turn { last } else { &none };
            for start in 0..self.states.len() {
                if self.states[start] != State::Closed {
                    self.grow(
                        &mut Route { is_cycle: false, components: vec![start] },
                        last,
                        guide,
                    )?;
                }
            }
            self.grow(&mut Route { is_cycle: true, components: vec![pivot] }, last, guide)?;
            self.states[pivot] = State::Closed;
            self.turn += 1;
        }
        self.queue[first_turn..].iter().for_each(|&pivot| self.states[pivot] = State::Open);
        self.turn = first_turn;
        Continue(())
    }

    /// Tries the hints after `last` that begin with `route` and go on.
    fn grow<G: Guide>(
        &mut self,
        route: &mut Route,
        last: &Route,
        guide: &mut G,
    ) -> ControlFlow<G::Stop> {
        for next in 0..self.states.len() {
            let closes = next == route.components[0] && route.components.len() > 1;
            if self.states[next] == State::Closed || (!closes && route.components.contains(&next)) {
                continue;
            }
            route.components.push(next);
            let leads_past_last = *route > *last
                || (route.is_cycle == last.is_cycle
                    && last.components.starts_with(&route.components));
            if leads_past_last && guide.follow(route, self)? {
                if *route > *last && (closes || !route.is_cycle) {
                    self.try_hint(route, guide)?;
                }
                if !closes {
                    self.grow(route, last, guide)?;
                }
            }
            route.components.pop();
        }
        Continue(())
    }

    fn try_hint<G: Guide>(&mut self, route: &Route, guide: &mut G) -> ControlFlow<G::Stop> {
        let is_new = |&component: &usize| self.states[component] == State::Unreached;
        if !route.components.contains(&self.pivot()) || !route.components.iter().any(is_new) {
            return Continue(());
        }
        let hint = route.hint();
        if self.clashes_with(&hint) || !guide.accept(route, self) {
            return Continue(());
        }
        let reached = self.queue.len();
        self.reach(&route.components);
        self.hints.push(hint);
        self.complete_after(route, guide)?;
        self.hints.pop();
        self.queue.drain(reached..).for_each(|component| self.states[component] = State::Unreached);
        Continue(())
    }

    /// Whether a new hint shares an edge with an earlier one, or makes a chosen one redundant.
    fn clashes_with(&self, hint: &Hint) -> bool {
        let pivot = self.pivot();
        let is_old = |&c: &usize| c != pivot && self.states[c] != State::Unreached;
        if self.given == 0 && !hint.components().iter().any(is_old) {
            return false;
        }
        let count = self.states.len();
        let all_but = |skip| {
            let others = self.hints.iter().enumerate().filter(move |&(place, _)| place != skip);
            pieces(count, others.map(|(_, other)| other).chain([hint]))
        };
        let with_all = all_but(usize::MAX);
        self.hints.iter().flat_map(Hint::edges).any(|edge| hint.edges().any(|own| own == edge))
            || (self.given..self.hints.len()).any(|skip| all_but(skip) == with_all)
    }

    /// Opens components, and those that given hints tie to them.
    fn reach(&mut self, components: &[usize]) {
        let mut pending = components.to_vec();
        while let Some(component) = pending.pop() {
            if self.states[component] == State::Unreached {
                self.states[component] = State::Open;
                self.queue.push(component);
                let ties = self.hints[..self.given].iter().map(Hint::components);
                pending.extend(ties.filter(|tie| tie.contains(&component)).flatten());
            }
        }
    }
}
