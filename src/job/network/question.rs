//! The route that a user asks for, before the network is known.

use super::read::Loaded;
use crate::formats::Terms;
use crate::model::{Decimal, Error, Result};

/// What kind of route is wanted. What is left open gets the default of the network's kind.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Question {
    /// A vertex, or on a map a place.
    pub start: Option<String>,
    /// The same.
    pub end: Option<String>,
    /// As [`Terms::open`].
    pub open: bool,
    /// As [`Terms::partial`]; by default on maps and state machines only.
    pub partial: Option<bool>,
    /// As [`Terms::both_sides`].
    pub both_sides: bool,
    /// As [`Terms::u_turns`]; by default that of a map's profile.
    pub u_turns: Option<String>,
    /// The most that an outing may cost.
    pub max_length: Option<Length>,
}

/// A limit on the cost of an outing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    /// In the units of the costs.
    Units(Decimal),
    /// In kilometres where the costs are metres on a map, and otherwise in their units.
    Kilometres(Decimal),
}

impl Question {
    pub(super) fn stops(&self) -> [Option<String>; 2] {
        [self.start.clone(), self.end.clone()]
    }

    /// Fills in the defaults. A map must have been read with these [`stops`](Self::stops).
    pub(super) fn terms(self, loaded: &Loaded, undirected: bool) -> Result<Terms> {
        let Self { start, end, open, partial, both_sides, u_turns, max_length } = self;
        let is_machine = loaded.file().machine.is_some();
        let street_flags = [("--both-sides", both_sides), ("--u-turns", u_turns.is_some())];
        if let Some((flag, _)) = street_flags.into_iter().find(|flag| is_machine && flag.1) {
            let why = "is for two-way links, and a state machine has none";
            return Err(Error::Invalid(format!("{flag} {why}")));
        }
        let (usual, is_in_metres) = match loaded {
            Loaded::Map(map) => (map.terms(), map.is_in_metres()),
            Loaded::File(_) => {
                (Terms { start, end, partial: is_machine, undirected, ..Terms::default() }, false)
            }
        };
        let max_length = max_length.map(|length| match length {
            Length::Kilometres(km) if is_in_metres => km.times_ten_to(3),
            Length::Kilometres(units) | Length::Units(units) => units,
        });
        let (partial, u_turns) = (partial.unwrap_or(usual.partial), u_turns.or(usual.u_turns));
        Ok(Terms { open, partial, both_sides, u_turns, max_length, ..usual })
    }
}
