//! The tags of a map object, and the user's filters on them.

use crate::formats::quote;
use crate::model::{Error, Result};

/// Keys with their values. An object has few, so they are searched in turn.
#[derive(Clone, Copy, Debug)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value of `first:second`.
    pub fn get_sub(self, first: &str, second: &str) -> Option<&'a str> {
        let is_it = |key: &str| key.strip_prefix(first)?.strip_prefix(':').map(|s| s == second);
        self.0.iter().find(|tag| is_it(tag.0) == Some(true)).map(|tag| tag.1)
    }

    pub fn is(self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}

/// Lends owned tags out, for [`Tags`].
pub fn borrowed(tags: &[(String, String)]) -> Vec<(&str, &str)> {
    tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect()
}

/// The parts of a value such as `psv; bicycle`.
pub fn parts(value: &str) -> impl Iterator<Item = &str> {
    value.split(';').map(str::trim)
}

/// Conditions such as `highway=residential,service`, `name` or `surface!=asphalt`, of which one
/// must hold.
#[derive(Debug)]
pub struct Conditions(Vec<Condition>);

#[derive(Debug)]
struct Condition {
    key: String,
    /// `*` stands for any value.
    values: Vec<String>,
    is_negated: bool,
}

impl Conditions {
    pub fn parse(conditions: &[String]) -> Result<Self> {
        let parse = |text: &String| {
            let (key, values) = text.split_once('=').unwrap_or((text, "*"));
            let (is_negated, key) = (key.ends_with('!'), key.trim_end_matches('!').trim());
            if key.is_empty() || values.trim().is_empty() {
                let example = "write it like `highway=residential,living_street`";
                return Err(Error::Invalid(format!("{} is not a tag; {example}", quote(text))));
            }
            let values = values.split(',').chain([values]).map(|v| v.trim().into()).collect();
            Ok(Condition { key: key.into(), values, is_negated })
        };
        conditions.iter().map(parse).collect::<Result<_>>().map(Self)
    }

    /// `None` if there is no condition.
    pub fn matches(&self, tags: Tags) -> Option<bool> {
        let holds = |Condition { key, values, is_negated }: &Condition| {
            let is_listed = |part: &str| values.iter().any(|value| value == part || value == "*");
            let tag = tags.0.iter().find(|tag| tag.0.eq_ignore_ascii_case(key));
            tag.is_some_and(|tag| parts(tag.1).any(is_listed)) != *is_negated
        };
        (!self.0.is_empty()).then(|| self.0.iter().any(holds))
    }
}
