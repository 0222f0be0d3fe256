//! A number in JSON, which a tool may have turned from `1` into `1.0` or `"1"`.

use std::str::FromStr;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::formats::quote;

#[derive(Clone, Copy, Default)]
pub struct Number<T>(pub T);

impl<'de, T: FromStr> Deserialize<'de> for Number<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = <&RawValue>::deserialize(deserializer)?.get();
        let digits = written.trim_matches('"');
        let is_finite = digits.ends_with(|last: char| last.is_ascii_digit());
        let number = digits.strip_suffix(".0").unwrap_or(digits).parse().ok().filter(|_| is_finite);
        let fault = || D::Error::custom(format!("expected a number, found {}", quote(written)));
        number.map(Self).ok_or_else(fault)
    }
}
