//! Which streets the user wants served, and which never used.

use crate::maps::MapOptions;
use crate::maps::access::Traveller;
use crate::maps::tags::{Conditions, Tags};
use crate::model::Result;

pub struct StreetFilter {
    pub traveller: Option<Traveller>,
    require: Conditions,
    avoid: Conditions,
}

impl StreetFilter {
    pub fn new(options: &MapOptions) -> Result<Self> {
        let traveller =
            options.profile.map(|profile| Traveller { profile, edition: options.edition });
        let (require, avoid) =
            (Conditions::parse(&options.require)?, Conditions::parse(&options.avoid)?);
        Ok(Self { traveller, require, avoid })
    }

    pub fn avoids(&self, tags: Tags) -> bool {
        self.avoid.matches(tags) == Some(true)
    }

    /// Whether `--require` asks for a street.
    pub fn names(&self, tags: Tags) -> bool {
        self.require.matches(tags) == Some(true)
    }

    /// Whether a street is to be served. Neither a ferry nor the outline of a square is a street.
    pub fn requires(&self, tags: Tags, stated: Option<bool>) -> bool {
        let by_profile =
            || Some(self.traveller.filter(|_| tags.get("highway").is_some())?.serves(tags));
        let is_wanted = self.require.matches(tags).or(stated).or_else(by_profile).unwrap_or(true);
        let is_ferry = self.traveller.is_some_and(|traveller| traveller.is_ferry(tags));
        is_wanted && !tags.is("area", &["yes"]) && !is_ferry
    }
}
