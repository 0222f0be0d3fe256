//! A request in the user's words. An answer records them, so that it can be checked later.

use serde::{Deserialize, Serialize};

use crate::formats::quote;
use crate::model::{End, Error, Network, Request, Result};

/// What kind of route is wanted, with vertices by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Terms {
    /// Where the route must start.
    pub start: Option<String>,
    /// Where it must end.
    pub end: Option<String>,
    /// Whether a route without a given `end` may end anywhere, instead of at its start.
    pub open: bool,
    /// As [`Request::partial`].
    pub partial: bool,
    /// As [`Request::both_sides`].
    pub both_sides: bool,
    /// Whether the network is to be read as undirected.
    pub undirected: bool,
}

impl Terms {
    /// Looks the names up in a network.
    ///
    /// # Errors
    ///
    /// If the network has no vertex of such a name.
    pub fn request(&self, network: &Network) -> Result<Request> {
        let find = |role: &str, name: &Option<String>| {
            let Some(name) = name else { return Ok(None) };
            let unknown = || format!("the {role} {} is not a vertex of the network", quote(name));
            network.find(name).map(Some).ok_or_else(|| Error::Invalid(unknown()))
        };
        let unnamed_end = if self.open { End::Anywhere } else { End::Start };
        Ok(Request {
            start: find("start", &self.start)?,
            end: find("end", &self.end)?.map_or(unnamed_end, End::At),
            partial: self.partial,
            both_sides: self.both_sides,
        })
    }
}
