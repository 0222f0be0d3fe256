//! What the words in a cell or a property mean, whatever the format.

const YES: [&str; 10] = ["yes", "true", "y", "t", "x", "1.0", "ja", "wahr", "oui", "vrai"];
const NO: [&str; 9] = ["no", "false", "n", "f", "0.0", "nein", "falsch", "non", "faux"];

/// Yes or no, in any of the usual spellings.
pub fn yes_or_no(value: &str) -> Option<bool> {
    match value {
        "1" => Some(true),
        "0" => Some(false),
        _ if is_among(value, &YES) => Some(true),
        _ => is_among(value, &NO).then_some(false),
    }
}

/// Whether a link is open forwards and backwards, by the value of its `oneway`.
pub fn directions(one_way: &str) -> Option<[bool; 2]> {
    match yes_or_no(one_way) {
        Some(is_one_way) => Some([true, !is_one_way]),
        None if is_among(one_way, &["-1", "-1.0", "reverse", "tf"]) => Some([false, true]),
        None if is_among(one_way, &["ft"]) => Some([true, false]),
        None if is_among(one_way, &["b", "both", "alternating"]) => Some([true; 2]),
        None => is_among(one_way, &["reversible"]).then_some([false; 2]),
    }
}

pub fn is_among(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}
