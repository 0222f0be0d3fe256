//! The rules by which an input is read, as they stood in each release.

use serde::{Deserialize, Serialize};

/// A saved answer names links by their numbers, and a better reading of its file may give other
/// links. So an answer records the edition of the rules, and `check` reads the file by those.
///
/// Only a rule that changes the network of a file which an earlier edition accepted has to ask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub enum Edition {
    /// That of an answer which records none.
    First = 1,
    Second = 2,
    /// Reads `demand` and `service_cost`.
    #[default]
    Third = 3,
}

impl Edition {
    pub const fn first() -> Self {
        Self::First
    }

    pub fn has_amounts(self) -> bool {
        self as u32 >= Self::Third as u32
    }

    pub fn is_first(self) -> bool {
        self == Self::First
    }
}

impl From<Edition> for u32 {
    fn from(edition: Edition) -> Self {
        edition as Self
    }
}

impl TryFrom<u32> for Edition {
    type Error = String;

    fn try_from(number: u32) -> Result<Self, String> {
        let known = [Self::First, Self::Second, Self::Third]
            .into_iter()
            .find(|&known| number == known as u32);
        known.ok_or_else(|| format!("this release has no edition {number}; upgrade eulerize"))
    }
}
