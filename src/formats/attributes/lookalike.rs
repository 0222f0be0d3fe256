//! Titles that are none of the usual ones, but look as if they had a role.

use crate::formats::titles::{essence, words};

#[rustfmt::skip]
const LENGTHS: &[&str] = &[
    "length", "leng", "len", "distance", "dist", "km", "miles", "metres", "meters", "feet", "länge",
    "laenge", "longueur", "lengte", "longitud",
];
#[rustfmt::skip]
const OTHER_COSTS: &[&str] = &[
    "cost", "costs", "weight", "time", "duration", "minutes", "seconds", "impedance", "kosten",
];
const BACK: &[&str] = &["reverse", "rev", "back", "backward", "rcost", "return", "tf", "ba"];
#[rustfmt::skip]
const DIRECTIONS: &[&str] = &[
    "direction", "directionality", "dir", "flow", "trafdir", "traffic", "richtung", "fahrtrichtung",
    "einbahn", "sens", "sentido", "bidirectional", "directed",
];
#[rustfmt::skip]
const DUTIES: &[&str] = &[
    "required", "require", "req", "mandatory", "must", "serve", "service", "served", "optional",
    "cover", "visit", "include", "plough", "plow", "sweep", "needed", "todo", "pflicht",
];
/// A title with one of these is about a limit or about other traffic, as `oneway:bicycle` is.
#[rustfmt::skip]
const ELSEWHERE: &[&str] = &[
    "max", "min", "maxlength", "limit", "bicycle", "bike", "bus", "psv", "foot", "moped", "cycleway",
    "conditional", "lanes", "sign", "signals", "input",
];

fn has(title: &str, wanted: &[&str]) -> bool {
    let words = words(title);
    let has_one_of = |list: &[&str]| words.iter().any(|word| list.contains(&word.as_str()));
    // Words in capitals run together, as in `SEGLENGTH`.
    let is_inside = |word: &&str| word.len() > 5 && essence(title).contains(word);
    // `min` may be the unit.
    let is_elsewhere = words.iter().enumerate().any(|(place, word)| {
        ELSEWHERE.contains(&word.as_str()) && (word != "min" || place + 1 < words.len())
    });
    (has_one_of(wanted) || wanted.iter().any(is_inside)) && !is_elsewhere && !title.contains(':')
}

pub fn is_length(title: &str) -> bool {
    has(title, LENGTHS)
}

pub fn is_cost(title: &str) -> bool {
    has(title, LENGTHS) || has(title, OTHER_COSTS)
}

pub fn is_cost_back(title: &str) -> bool {
    is_cost(title) && words(title).iter().any(|word| BACK.contains(&word.as_str()))
}

pub fn is_one_way(title: &str) -> bool {
    has(title, &["oneway"])
}

pub fn is_direction(title: &str) -> bool {
    has(title, DIRECTIONS) || has(title, &["oneway", "twoway"])
}

pub fn is_required(title: &str) -> bool {
    has(title, DUTIES)
}
