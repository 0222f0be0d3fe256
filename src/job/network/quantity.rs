//! A cost or a limit as a user gives it, before the units of the network are known.

use std::str::FromStr;

use crate::formats::quote;
use crate::model::{Decimal, Error, Result};

const UNITS_OF_TIME: [(&str, f64); 4] = [("h", 3600.0), ("min", 60.0), ("m", 60.0), ("s", 1.0)];
/// No duration has more seconds.
const LONGEST: f64 = 1e12;

/// An amount of cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    /// In the units of the costs.
    Units(Decimal),
    /// In kilometres where the costs are metres on a map, and otherwise in their units.
    Kilometres(Decimal),
    /// In seconds, which the costs must then be.
    Seconds(Decimal),
}

/// What the costs of a network are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Metres,
    Seconds,
    Other,
}

impl Quantity {
    /// The amount without its unit.
    pub fn number(self) -> Decimal {
        let (Self::Units(number) | Self::Kilometres(number) | Self::Seconds(number)) = self;
        number
    }

    /// The amount in the `unit` of the costs. The `flag` that gave it is for the message.
    pub(super) fn in_costs(self, unit: Unit, flag: &str) -> Result<Decimal> {
        match self {
            Self::Kilometres(km) if unit == Unit::Metres => Ok(km.times_ten_to(3)),
            Self::Seconds(_) if unit != Unit::Seconds => Err(Error::Invalid(format!(
                "{flag} is a duration, but the costs are not times; give a plain number, or on a \
                 map --max-time or --speed"
            ))),
            _ => Ok(self.number()),
        }
    }
}

impl FromStr for Quantity {
    type Err = Error;

    /// Reads a number that is not negative, or a duration.
    fn from_str(text: &str) -> Result<Self> {
        let number = Decimal::parse(text).filter(|number| !number.is_negative());
        number.map(Self::Units).or_else(|| seconds(text).map(Self::Seconds)).ok_or_else(|| {
            let expected = "a number that is not negative, nor a duration such as 90s or 15min";
            Error::Invalid(format!("{} is neither {expected}", quote(text)))
        })
    }
}

/// The seconds in a duration such as `7h30m`, `1.5h`, `20 min` or `7:30`, whose units must fall.
pub fn seconds(text: &str) -> Option<Decimal> {
    let text = match text.trim().split_once(':') {
        Some((hours, minutes)) if matches!(minutes.as_bytes(), [b'0'..=b'5', b'0'..=b'9']) => {
            format!("{hours}h{minutes}m")
        }
        _ => text.trim().to_ascii_lowercase(),
    };
    let (mut rest, mut total, mut last) = (text.as_str(), 0.0, f64::INFINITY);
    loop {
        let (number, after) = rest.split_at(rest.find(|c| !matches!(c, '0'..='9' | '.'))?);
        let after = after.trim_start();
        let &(unit, size) = UNITS_OF_TIME.iter().find(|(unit, _)| after.starts_with(unit))?;
        total += number.parse::<f64>().ok().filter(|_| size < last)? * size;
        (rest, last) = (after[unit.len()..].trim_start(), size);
        if rest.is_empty() {
            return (total <= LONGEST).then(|| Decimal::new((total * 1e3).round() as i64, -3));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_are_read_to_the_second() {
        #[rustfmt::skip]
        let durations = [
            ("7h30m", 27_000), ("7:30", 27_000), ("7.5h", 27_000), (" 7 H 30 min", 27_000),
            ("90min", 5400), ("1h1m1s", 3661), ("0s", 0),
        ];
        for (text, expected) in durations {
            assert_eq!(seconds(text), Some(expected.into()), "{text}");
        }
        for text in ["", "8", "h", "7h30", "30m7h", "1h1h", "-1h", "7:5", "7:75", "5ms", "3mi"] {
            assert_eq!(seconds(text), None, "{text}");
        }
    }
}
