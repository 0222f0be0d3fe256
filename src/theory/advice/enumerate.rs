//! The enumeration of minimal connecting advice, in polynomial space.
//!
//! An advice grows outwards from component 0. The components that it has reached take turns as
//! the *pivot*; in its turn a pivot gets all its remaining hints, in lexicographic order, and is
//! then closed to further ones. Each hint reaches a new component, or it could be dropped. So
//! every advice is built exactly once for each way to orient its hints.

use std::ops::ControlFlow;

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

    impl<B, F: FnMut(&Advice) -> ControlFlow<B>> Visitor for Everything<F> {
        type Stop = B;

        fn follow(&mut self, _: &DirectedHint, _: &PartialAdvice) -> Result<bool, B> {
            Ok(true)
        }

        fn accept(&mut self, directed: &DirectedHint, _: &PartialAdvice) -> Result<bool, B> {
            Ok(directed.components.iter().le(directed.components.iter().rev()))
        }

        fn visit(&mut self, partial: &PartialAdvice) -> Result<(), B> {
            self.0(&Advice { hints: partial.hints.clone() }).break_value().map_or(Ok(()), Err)
        }
    }

    let outcome = PartialAdvice::new(component_count, &[]).complete(&mut Everything(visit));
    outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

/// A hint with a direction, or the beginning of one. A cycle starts at its pivot.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DirectedHint {
    pub is_cycle: bool,
    pub components: Vec<usize>,
}

impl DirectedHint {
    pub fn hint(&self) -> Hint {
        Hint::new(self.components.clone(), self.is_cycle)
    }
}

/// Prunes an enumeration, and receives what it finds. An error ends it.
pub trait Visitor {
    type Stop;

    /// Whether to consider the hints that begin like this.
    fn follow(
        &mut self,
        directed: &DirectedHint,
        partial: &PartialAdvice,
    ) -> Result<bool, Self::Stop>;

    /// Whether to add this hint, which has just been followed, to the partial advice.
    fn accept(
        &mut self,
        directed: &DirectedHint,
        partial: &PartialAdvice,
    ) -> Result<bool, Self::Stop>;

    /// Receives a complete advice.
    fn visit(&mut self, partial: &PartialAdvice) -> Result<(), Self::Stop>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComponentState {
    /// No hint names it yet.
    Unreached,
    /// It is reached, and may get more hints.
    Open,
    /// It has had its turn as the pivot.
    Closed,
}

/// An advice under construction.
pub struct PartialAdvice {
    /// The given hints, then the chosen ones.
    pub hints: Vec<Hint>,
    pub states: Vec<ComponentState>,
    given: usize,
    /// The components in the order in which they were reached.
    queue: Vec<usize>,
    /// The pivot's place in the queue.
    pub turn: usize,
}

impl PartialAdvice {
    /// Starts from hints that every advice is to contain, needed or not.
    pub fn new(component_count: usize, given: &[Hint]) -> Self {
        let states = vec![ComponentState::Unreached; component_count];
        let mut partial =
            Self { hints: given.to_vec(), states, given: given.len(), queue: Vec::new(), turn: 0 };
        if component_count > 0 {
            partial.reach(&[0]);
        }
        partial
    }

    pub fn pivot(&self) -> usize {
        self.queue[self.turn]
    }

    /// How many hints have been chosen.
    pub fn depth(&self) -> usize {
        self.hints.len() - self.given
    }

    /// Visits every completion.
    pub fn complete<V: Visitor>(&mut self, visitor: &mut V) -> Result<(), V::Stop> {
        self.complete_after(&DirectedHint::default(), visitor)
    }

    /// Visits the completions in which the pivot's further hints come after `last`.
    fn complete_after<V: Visitor>(
        &mut self,
        last: &DirectedHint,
        visitor: &mut V,
    ) -> Result<(), V::Stop> {
        if self.queue.len() == self.states.len() {
            return visitor.visit(self);
        }
        let first_turn = self.turn;
        let none = DirectedHint::default();
        while let Some(&pivot) = self.queue.get(self.turn) {
            let last = if self.turn == first_turn { last } else { &none };
            for start in 0..self.states.len() {
                if self.states[start] != ComponentState::Closed {
                    self.grow(
                        &mut DirectedHint { is_cycle: false, components: vec![start] },
                        last,
                        visitor,
                    )?;
                }
            }
            self.grow(
                &mut DirectedHint { is_cycle: true, components: vec![pivot] },
                last,
                visitor,
            )?;
            self.states[pivot] = ComponentState::Closed;
            self.turn += 1;
        }
        self.queue[first_turn..]
            .iter()
            .for_each(|&pivot| self.states[pivot] = ComponentState::Open);
        self.turn = first_turn;
        Ok(())
    }

    /// Tries the hints after `last` that begin with `directed` and go on.
    fn grow<V: Visitor>(
        &mut self,
        directed: &mut DirectedHint,
        last: &DirectedHint,
        visitor: &mut V,
    ) -> Result<(), V::Stop> {
        for next in 0..self.states.len() {
            let closes = next == directed.components[0] && directed.components.len() > 1;
            if self.states[next] == ComponentState::Closed
                || (!closes && directed.components.contains(&next))
            {
                continue;
            }
            directed.components.push(next);
            let leads_past_last = *directed > *last
                || (directed.is_cycle == last.is_cycle
                    && last.components.starts_with(&directed.components));
            if leads_past_last && visitor.follow(directed, self)? {
                if *directed > *last && (closes || !directed.is_cycle) {
                    self.try_hint(directed, visitor)?;
                }
                if !closes {
                    self.grow(directed, last, visitor)?;
                }
            }
            directed.components.pop();
        }
        Ok(())
    }

    fn try_hint<V: Visitor>(
        &mut self,
        directed: &DirectedHint,
        visitor: &mut V,
    ) -> Result<(), V::Stop> {
        let is_new = |&component: &usize| self.states[component] == ComponentState::Unreached;
        if !directed.components.contains(&self.pivot()) || !directed.components.iter().any(is_new) {
            return Ok(());
        }
        let hint = directed.hint();
        if self.clashes_with(&hint) || !visitor.accept(directed, self)? {
            return Ok(());
        }
        let reached = self.queue.len();
        self.reach(&directed.components);
        self.hints.push(hint);
        self.complete_after(directed, visitor)?;
        self.hints.pop();
        self.queue
            .drain(reached..)
            .for_each(|component| self.states[component] = ComponentState::Unreached);
        Ok(())
    }

    /// Whether a new hint shares an edge with an earlier one, or makes a chosen one redundant.
    fn clashes_with(&self, hint: &Hint) -> bool {
        let pivot = self.pivot();
        let is_old = |&c: &usize| c != pivot && self.states[c] != ComponentState::Unreached;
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
            if self.states[component] == ComponentState::Unreached {
                self.states[component] = ComponentState::Open;
                self.queue.push(component);
                let ties = self.hints[..self.given].iter().map(Hint::components);
                pending.extend(ties.filter(|tie| tie.contains(&component)).flatten());
            }
        }
    }
}
