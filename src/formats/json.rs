//! JSON values that remember where they stand, so that every fault has a line.

use std::fmt::{self, Display};
use std::io::{self, Write};

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use crate::formats::{Text, quote};
use crate::model::{Decimal, Error, Names, Result, Tally};

/// A part of a text that is valid JSON.
#[derive(Clone, Copy)]
pub struct Json<'a> {
    pub text: &'a Text,
    pub source: &'a str,
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a Text) -> Result<Self> {
        Ok(Self { text, source: text.json::<&RawValue>()?.get() })
    }

    pub fn error(self, cause: impl Display) -> Error {
        self.text.error_at(self.source, cause)
    }

    /// `what` completes "expected …".
    pub fn unexpected(self, what: &str) -> Error {
        self.error(format!("expected {what}, found {}", quote(self.source)))
    }

    pub fn list(self, what: &str) -> Result<Vec<Self>> {
        let items: Vec<&RawValue> = self.read(what)?;
        Ok(items.into_iter().map(|item| Self { source: item.get(), ..self }).collect())
    }

    /// The entries of an object in their order, with any repeats.
    pub fn entries(self, what: &str) -> Result<Vec<(String, Self)>> {
        let Entries(entries) = self.read(what)?;
        Ok(entries.into_iter().map(|(key, v)| (key, Self { source: v.get(), ..self })).collect())
    }

    /// The values of an object's `required` and `optional` keys, and a notice for each other key.
    pub fn fields<const R: usize, const O: usize>(
        self,
        required: [&str; R],
        optional: [&str; O],
    ) -> Result<Fields<'a, R, O>> {
        let keys: Vec<_> = required.iter().chain(&optional).map(|key| quote(key)).collect();
        let mut values = vec![None; keys.len()];
        let mut notices = Vec::from_iter(self.text.notice());
        for (key, value) in self.entries(&format!("an object with {}", keys.join(", ")))? {
            let spelt = key.to_lowercase().replace("colors", "colours");
            let mut known = required.iter().chain(&optional);
            match known.clone().position(|&known| known == spelt) {
                Some(place) if values[place].replace(value).is_none() => {}
                Some(_) => return Err(value.error(format!("{} is there twice", quote(&key)))),
                // A slip of the pen must not pass for a remark, and drop constraints.
                None => match known.find(|known| spelt.get(..3) == known.get(..3)) {
                    Some(meant) => {
                        return Err(
                            value.error(format!("is {} meant to be `{meant}`?", quote(&key)))
                        );
                    }
                    None => notices.push(format!("the field {} plays no part", quote(&key))),
                },
            }
        }
        if let Some(place) = values[..R].iter().position(Option::is_none) {
            return Err(self.error(format!("the field {} is missing", keys[place])));
        }
        let required = std::array::from_fn(|place| values[place].unwrap_or(self));
        Ok((required, std::array::from_fn(|place| values[R + place]), notices))
    }

    /// A string, or a number as it is written.
    pub fn name(self) -> Result<String> {
        if self.source.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            return Ok(self.source.into());
        }
        self.read("a name")
    }

    /// The position of a name among `names`. `what` completes "there is no …".
    pub fn among(self, names: &Names, what: &str) -> Result<usize> {
        let name = self.name()?;
        names.find(&name).ok_or_else(|| self.error(format!("there is no {what} {}", quote(&name))))
    }

    /// A cost, which is counted into `tally`.
    pub fn cost(self, tally: &mut Tally) -> Result<Decimal> {
        tally.add(self.number()?).map_err(|cause| self.error(cause))
    }

    /// A number, which may stand in quotation marks.
    pub fn number(self) -> Result<Decimal> {
        Decimal::parse(self.source.trim_matches('"')).ok_or_else(|| self.unexpected("a number"))
    }

    pub fn is_null(self) -> bool {
        self.source == "null"
    }

    fn read<T: Deserialize<'a>>(self, what: &str) -> Result<T> {
        serde_json::from_str(self.source).map_err(|_| self.unexpected(what))
    }
}

type Fields<'a, const R: usize, const O: usize> =
    ([Json<'a>; R], [Option<Json<'a>>; O], Vec<String>);

#[derive(Default)]
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

/// An object whose entries keep their order.
pub struct Object<I>(pub I);

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for Object<I> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

pub fn write(mut out: impl Write, value: impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut out, &value)?;
    writeln!(out)
}

/// The names `prefix0`, `prefix1` and so on.
pub fn numbered(prefix: &str, count: usize) -> Names {
    let mut names = Names::default();
    (0..count).for_each(|number| _ = names.intern(&format!("{prefix}{number}")));
    names
}
