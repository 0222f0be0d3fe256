//! What can be wrong with a route, and where.

use std::fmt;

use serde::Serialize;

use crate::model::LinkId;

/// A way in which a route can be wrong. In JSON, `BannedTurn` is `banned-turn`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FaultKind {
    /// The answer holds no route.
    NoRoute,
    /// The network or the request contradicts itself, so no route can be checked against it.
    InvalidQuestion,
    /// A step names a vertex that the network does not have.
    UnknownVertex,
    /// A step names a link that the network does not have.
    UnknownLink,
    /// A step does not join the ends of its link, or goes against a one-way link.
    IllegalPass,
    /// A step does not start where the one before it ends.
    Jump,
    /// The route does not start as requested.
    WrongStart,
    /// The route does not end as requested.
    WrongEnd,
    /// A step completes a banned sequence of moves.
    BannedTurn,
    /// A step turns back where the rule for U-turns forbids it.
    BannedUTurn,
    /// The outings were not asked for, do not divide the tour, or are not as the answer says.
    WrongOutings,
    /// An outing does not start at a base, or does not return to the one that it left.
    AwayFromBase,
    /// An outing costs more than the length limit.
    TooLong,
    /// The penalties are not what the route says.
    WrongPenalty,
    /// The cost is not what the route says.
    WrongCost,
    /// The lower bound exceeds the cost, or differs from one that is called optimal.
    WrongBound,
    /// A required link, or one side of it, is not served.
    NotServed,
    /// A link is served or travelled more often than it may be.
    Overserved,
    /// A link is listed as left out, but is not required, is served, or must not be left out.
    WrongOmission,
    /// A partial route leaves out a link that it could serve.
    NeedlessOmission,
    /// There are more outings than vehicles.
    TooManyOutings,
    /// An outing serves more than the capacity on one load.
    Overloaded,
    /// A step refills where that cannot be done.
    MisplacedRefill,
    /// An outing does not refill after its last service, although it must.
    NoFinalRefill,
    /// An outing's load is not what the answer says.
    WrongLoad,
    /// An outing's distance is not what the answer says.
    WrongDistance,
}

/// One thing that is wrong with a route. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub kind: FaultKind,
    /// The position in the tour, from 0, if a step is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// The link, if one is at fault.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "position")]
    pub link: Option<LinkId>,
    /// The position among the outings, from 0, if one is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outing: Option<usize>,
    message: String,
}

impl Fault {
    /// A fault of the route as a whole.
    pub(crate) fn new(kind: FaultKind, message: impl ToString) -> Self {
        Self { kind, step: None, link: None, outing: None, message: message.to_string() }
    }

    pub(crate) fn at_step(self, step: usize) -> Self {
        Self { step: Some(step), ..self }
    }

    pub(super) fn on_link(self, link: LinkId) -> Self {
        Self { link: Some(link), ..self }
    }

    pub(crate) fn in_outing(self, outing: usize) -> Self {
        Self { outing: Some(outing), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.message)
    }
}

fn position<S: serde::Serializer>(link: &Option<LinkId>, serializer: S) -> Result<S::Ok, S::Error> {
    link.map(LinkId::index).serialize(serializer)
}
