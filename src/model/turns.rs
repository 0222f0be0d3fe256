//! Rules on how one pass may follow another.

use super::{Cost, LinkId};

/// A link in one of its directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Heading {
    /// The link.
    pub link: LinkId,
    /// Whether it is travelled against its own direction.
    pub reversed: bool,
}

impl Heading {
    /// The link, forwards or `reversed`.
    pub const fn new(link: LinkId, reversed: bool) -> Self {
        Self { link, reversed }
    }

    /// The same link in the other direction.
    pub(crate) const fn opposite(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    /// A position among all headings: twice the link's, and one more if reversed.
    pub(crate) const fn index(self) -> usize {
        2 * self.link.index() + self.reversed as usize
    }
}

/// The rule for going straight back along the link just travelled, unless that is a loop. On a map,
/// a hairpin from one carriageway into the other counts too.
///
/// At a dead end, where no other move is legal, a U-turn is free under every rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UTurns {
    /// Free at every vertex.
    #[default]
    Allow,
    /// Only at dead ends.
    DeadEnds,
    /// At this cost each.
    Penalty(Cost),
}
