//! The route that is asked for on a [`Network`](super::Network), and the route that is given.

use std::fmt;

use super::{Cost, Heading, LinkId, Status, UTurns, VertexId};

/// Where a route must end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// Where it started: the route is closed.
    #[default]
    Start,
    /// At this vertex.
    At(VertexId),
    /// Wherever is cheapest.
    Anywhere,
}

/// What kind of route is wanted. The default is a closed route over all required links.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// Where the route must start; `None` for wherever is cheapest.
    pub start: Option<VertexId>,
    /// Where it must end.
    pub end: End,
    /// If no route can serve every required link, serve the greatest required cost that one can.
    pub partial: bool,
    /// Serve every required two-way link once in each direction.
    pub both_sides: bool,
    /// The rule for U-turns. Turn rules do not hold across a `start`, but a closed route without
    /// one obeys them all the way round, so that it can be joined anywhere.
    pub u_turns: UTurns,
    /// Split the work into outings from `start` and back that cost at most this much each,
    /// penalties included.
    pub max_length: Option<Cost>,
}

/// One traversal of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pass {
    /// The link.
    pub link: LinkId,
    /// Where the pass starts.
    pub from: VertexId,
    /// Where it ends.
    pub to: VertexId,
    /// Whether it runs against the link's own direction, at its reverse cost.
    pub reversed: bool,
    /// Whether this is the pass that serves the link.
    pub service: bool,
}

impl Pass {
    /// The link and its direction.
    pub const fn heading(&self) -> Heading {
        Heading::new(self.link, self.reversed)
    }

    /// The same pass in the other direction.
    pub(crate) fn turned(self) -> Self {
        Self { from: self.to, to: self.from, reversed: !self.reversed, ..self }
    }
}

/// Why a route cannot serve a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// No way leads to the link.
    Unreachable,
    /// No way leads from the link to where the route ends.
    NoWayOut,
    /// Another open route could serve the link, but not along with those that this one serves.
    Conflict,
    /// Only a route that breaks a turn rule could serve the link along with the rest.
    Turns,
    /// The way to the link and back is longer than an outing may be.
    TooFar,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unreachable => "cannot be reached",
            Self::NoWayOut => "cannot be left",
            Self::Conflict => "cannot share a route with the rest",
            Self::Turns => "cannot be served under the turn rules",
            Self::TooFar => "cannot be served within the length limit",
        })
    }
}

/// A route over the links of a network, and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// How much is established.
    pub status: Status,
    /// The name of the method that ran.
    pub method: &'static str,
    /// The cost of the whole tour, penalties included; `None` if there is none.
    pub cost: Option<Cost>,
    /// The part of the cost that is penalties for U-turns.
    pub penalty: Cost,
    /// No route that serves the same links is cheaper than this.
    pub lower_bound: Cost,
    /// The passes in order. A link is served on the first pass that can serve it.
    pub tour: Vec<Pass>,
    /// The positions in the tour at which a further outing starts.
    pub breaks: Vec<usize>,
    /// The required links that a partial route leaves out, or that make a full one impossible.
    pub left_out: Vec<(LinkId, Obstacle)>,
    /// Why there is no route, or why a method gave up before its time.
    pub reason: Option<String>,
}

impl Route {
    /// The tour in its outings. Without a length limit there is one, unless the tour is empty.
    pub fn outings(&self) -> impl Iterator<Item = &[Pass]> + Clone {
        let starts = std::iter::once(0).chain(self.breaks.iter().copied());
        let ends = self.breaks.iter().copied().chain([self.tour.len()]);
        starts
            .zip(ends)
            .filter_map(|(start, end)| self.tour.get(start..end))
            .filter(|o| !o.is_empty())
    }

    /// Whether the tour ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.tour.first().map(|pass| pass.from) == self.tour.last().map(|pass| pass.to)
    }
}
