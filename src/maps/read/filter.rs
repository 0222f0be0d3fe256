//! Which streets the user wants served, and which never used.

use crate::maps::tags::{Conditions, Tags};
use crate::maps::{MapOptions, Profile};
use crate::model::Result;

pub struct StreetFilter {
    pub profile: Option<Profile>,
    require: Conditions,
    avoid: Conditions,
}

impl StreetFilter {
    pub fn new(options: &MapOptions, profile: Option<Profile>) -> Result<Self> {
        let (require, avoid) =
            (Conditions::parse(&options.require)?, Conditions::parse(&options.avoid)?);
        Ok(Self { profile, require, avoid })
    }

    pub fn avoids(&self, tags: Tags) -> bool {
        self.avoid.matches(tags) == Some(true)
    }

    /// Whether a street is to be served. The outline of a square is no street.
    pub fn requires(&self, tags: Tags, stated: Option<bool>) -> bool {
        let by_profile =
            || Some(self.profile.filter(|_| tags.get("highway").is_some())?.serves(tags));
        let is_wanted = self.require.matches(tags).or(stated).or_else(by_profile).unwrap_or(true);
        is_wanted && !tags.is("area", &["yes"])
    }
}
