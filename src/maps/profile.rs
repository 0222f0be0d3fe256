//! The means of travel, and the side that it keeps to.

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

/// The side of the road that traffic keeps to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// As in Britain, India and Japan.
    Left,
    /// As in most countries.
    #[default]
    Right,
}

impl FromStr for Side {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "left" => Ok(Self::Left),
            "right" => Ok(Self::Right),
            _ => Err(Error::Invalid(format!("{} is no side; choose left or right", quote(name)))),
        }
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
