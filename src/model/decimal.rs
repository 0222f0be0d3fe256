//! Numbers as people write them, kept exact: 0.1 + 0.2 is 0.3.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

use super::Error;

/// Digits are gathered while they stay below this, which gives 18 significant ones.
const DIGIT_ROOM: i64 = 100_000_000_000_000_000;
/// Before the point there is room for any sum of costs, so that an answer reads back exactly.
const WHOLE_ROOM: i64 = i64::MAX / 10;
const MAX_EXPONENT: i32 = 400;

/// A decimal number of up to 18 significant digits. It parses, prints and serialises exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// The value is `digits * 10^exponent`, with the exponent as near to 0 as it can be.
    digits: i64,
    exponent: i32,
}

impl Decimal {
    /// The number `digits * 10^exponent`.
    pub(crate) fn new(mut digits: i64, mut exponent: i32) -> Self {
        while exponent < 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        while let Some(shifted) = digits.checked_mul(10).filter(|_| exponent > 0) {
            (digits, exponent) = (shifted, exponent - 1);
        }
        Self { digits, exponent }
    }

    /// Whether the number is below zero.
    pub const fn is_negative(self) -> bool {
        self.digits < 0
    }

    /// The number as a float, for display and estimates.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            0 => self.digits as f64,
            ..0 => self.digits as f64 / 10_f64.powi(-self.exponent),
            _ => self.digits as f64 * 10_f64.powi(self.exponent),
        }
    }

    /// The number times `10^exponent`.
    pub(crate) fn times_ten_to(self, exponent: i32) -> Self {
        Self::new(self.digits, self.exponent + exponent)
    }

    /// How many digits follow the point.
    pub(crate) fn decimals(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// The number times `10^decimals`, rounded down and clamped to 64 bits.
    pub(crate) fn shifted(self, decimals: u32) -> i64 {
        if self.exponent == 0 && decimals == 0 {
            return self.digits;
        }
        let shift = i64::from(self.exponent) + i64::from(decimals);
        let factor = 10_i128.pow(shift.unsigned_abs().min(19) as u32);
        let digits = i128::from(self.digits);
        let value = if shift < 0 { digits.div_euclid(factor) } else { digits * factor };
        value.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// Reads an optional sign, digits with an optional point, and an optional exponent.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mut digits, mut exponent) = (0_i64, 0_i32);
        let (mut any_digit, mut past_point) = (false, false);
        for (place, byte) in unsigned.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if digits < if past_point { DIGIT_ROOM } else { WHOLE_ROOM } => {
                    digits = 10 * digits + i64::from(byte - b'0');
                    exponent -= i32::from(past_point);
                    any_digit = true;
                }
                b'0'..=b'9' => {
                    // A last digit other than 0 keeps a shortened number from looking round.
                    digits += i64::from(byte != b'0' && digits % 10 == 0);
                    exponent += i32::from(!past_point);
                }
                b'.' if !past_point => past_point = true,
                b'e' | b'E' => {
                    exponent = exponent.checked_add(unsigned[place + 1..].parse().ok()?)?;
                    break;
                }
                _ => return None,
            }
        }
        let digits = if text.starts_with('-') { -digits } else { digits };
        (any_digit && (-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent))
            .then(|| Self::new(digits, exponent))
    }
}

impl From<i64> for Decimal {
    fn from(digits: i64) -> Self {
        Self { digits, exponent: 0 }
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text).ok_or_else(|| Error::Invalid(format!("`{text}` is not a number")))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exponent == 0 {
            return self.digits.fmt(f);
        }
        let decimals = self.decimals() as usize;
        let mut text = format!("{:0>1$}", self.digits.unsigned_abs(), decimals + 1);
        match decimals {
            0 => text.extend((0..self.exponent).map(|_| '0')),
            _ => text.insert(text.len() - decimals, '.'),
        }
        f.pad_integral(self.digits >= 0, "", &text)
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.exponent == 0 {
            return serializer.serialize_i64(self.digits);
        }
        RawValue::from_string(self.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Box::<RawValue>::deserialize(deserializer)?.get().parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_in_their_shortest_exact_form() {
        for (written, printed) in [
            ("0.30", "0.3"),
            ("+2.0", "2"),
            (".5", "0.5"),
            ("-0.05", "-0.05"),
            ("-0", "0"),
            ("1.5E3", "1500"),
            ("25e-4", "0.0025"),
            ("1e20", "100000000000000000000"),
            ("9007199254740993", "9007199254740993"),
            ("4000000000000000007", "4000000000000000007"),
            ("1.00000000000000000000007", "1.00000000000000001"),
        ] {
            let number = Decimal::parse(written).unwrap();
            assert_eq!(number.to_string(), printed);
            assert_eq!(serde_json::to_string(&number).unwrap(), printed);
            assert_eq!(serde_json::from_str::<Decimal>(printed).unwrap(), number);
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", ".", "-", "NaN", "inf", "1e", "e5", "1.2.3", "1 2", "--1", "1e99999"] {
            assert_eq!(Decimal::parse(text), None, "{text}");
        }
    }
}
