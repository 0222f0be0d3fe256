//! What the words in a cell or a property mean, whatever the format.

use crate::formats::{literal, numbers};
use crate::model::canonical;

#[rustfmt::skip]
const YES: [&str; 14] = [
    "yes", "true", "y", "t", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "✓", "✔",
];
const NO: [&str; 8] = ["no", "false", "n", "f", "nein", "falsch", "non", "faux"];
/// What databases, spreadsheets and data frames write for a missing value.
const BLANKS: [&str; 10] =
    ["na", "n/a", "#n/a", "<na>", "nan", "null", "<null>", "none", "\\N", "[]"];

pub fn is_blank(value: &str) -> bool {
    value.as_bytes().first().is_none_or(|first| !first.is_ascii_digit() && is_among(value, &BLANKS))
}

pub fn is_number(value: &str) -> bool {
    numbers::read(value).is_some()
}

pub(super) fn is_flag(value: &str) -> bool {
    yes_or_no(value).is_some()
}

/// Yes or no, in any of the usual spellings.
#[inline]
pub fn yes_or_no(value: &str) -> Option<bool> {
    match value {
        "1" => Some(true),
        "0" => Some(false),
        _ => yes_or_no_in_words(value),
    }
}

fn yes_or_no_in_words(value: &str) -> Option<bool> {
    match value {
        _ if is_among(value, &YES) => Some(true),
        _ if is_among(value, &NO) => Some(false),
        _ => tidied(value).and_then(|value| yes_or_no(&value)),
    }
}

/// Another spelling to try for a word or a code: `1` for `1.0` or `1E+00`, and `yes` for `Yes.`.
pub(super) fn tidied(value: &str) -> Option<String> {
    let plain = canonical(value);
    let tidy =
        plain.strip_suffix("+00").and_then(|rest| rest.strip_suffix(['e', 'E'])).unwrap_or(&plain);
    let tidy = match tidy.split_once(['.', ',']) {
        Some((word, rest)) if !word.is_empty() && rest.bytes().all(|byte| byte == b'0') => word,
        _ => tidy,
    };
    (tidy != value).then(|| tidy.into())
}

/// The values of a street that is made of several ways, such as `['yes', 'no']` or `yes;no`.
pub fn several(value: &str) -> Option<Vec<String>> {
    let parts = || value.contains(';').then(|| value.split(';').map(|p| p.trim().into()).collect());
    literal::list(value).or_else(parts)
}

pub fn is_among(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}
