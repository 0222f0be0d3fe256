//! The means of travel.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::formats::quote;
use crate::model::Error;

/// A means of travel. It decides which ways are open, in which directions, and which are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// A car or van.
    Car,
    /// A bicycle that is ridden, never pushed.
    Bike,
    /// A walker or runner.
    Foot,
}

impl Profile {
    /// The rule for U-turns on a map in metres, as [`Terms`](crate::formats::Terms) has it.
    pub(super) fn u_turns(self) -> Option<&'static str> {
        (self == Self::Car).then_some("50")
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = [Self::Car, Self::Bike, Self::Foot].into_iter().find(|p| p.to_string() == name);
        let unknown = || format!("{} is no profile; choose car, bike or foot", quote(name));
        known.ok_or_else(|| Error::Invalid(unknown()))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Car => "car",
            Self::Bike => "bike",
            Self::Foot => "foot",
        })
    }
}
