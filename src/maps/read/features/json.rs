//! What GeoJSON and Esri's JSON share: points, properties, and the lines that they stand on.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::shape::point;
use super::store::Features;
use crate::formats::text::offset;
use crate::maps::geometry::Point;

pub const NO_POINTS: &str =
    "the coordinates do not fit their `type`: each point is two or more numbers";

/// A point, without its height. Each number is parsed exactly, so that it is written back as is.
pub struct Position(Point);

pub fn line(positions: Vec<Position>) -> Vec<Point> {
    positions.into_iter().map(|position| position.0).collect()
}

pub fn lines(lines: Vec<Vec<Position>>) -> Vec<Vec<Point>> {
    lines.into_iter().map(line).collect()
}

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(Point::default()))
    }
}

impl<'de> Visitor<'de> for Position {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a point")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Self, A::Error> {
        let mut number = || {
            let raw = numbers.next_element::<&RawValue>()?;
            Ok(raw.and_then(|raw| raw.get().trim_matches('"').parse().ok()))
        };
        let point = number()?.zip(number()?).and_then(|(x, y)| point(x, y));
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        point.map(Self).ok_or_else(|| A::Error::custom(NO_POINTS))
    }
}

/// A string without its quotation marks, any other value as it is written, and `None` for null.
pub fn plain(value: &RawValue) -> Option<Cow<'_, str>> {
    match value.get() {
        "null" => None,
        text if !text.starts_with('"') => Some(text.into()),
        text if text.contains('\\') => serde_json::from_str::<String>(text).ok().map(Cow::Owned),
        text => Some(text[1..text.len() - 1].into()),
    }
}

/// Gives the entries of an object to the next feature. Any other value has none.
pub fn set_all(properties: Option<&RawValue>, features: &mut Features) {
    struct Setter<'a>(&'a mut Features);

    impl<'de> Visitor<'de> for Setter<'_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
            while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                self.0.set(&plain(key).unwrap_or_default(), plain(value).as_deref());
            }
            Ok(())
        }
    }
    _ = properties.map(|properties| properties.deserialize_map(Setter(features)));
}

/// Tells the lines of parts of a text, which must come in order.
pub struct LineCounter<'a> {
    text: &'a str,
    counted: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, counted: 0, line: 1 }
    }

    pub fn line_of(&mut self, part: &str) -> Option<usize> {
        let place = offset(self.text, part);
        self.line += self.text.get(self.counted..place)?.bytes().filter(|&b| b == b'\n').count();
        self.counted = place;
        Some(self.line)
    }
}
