//! The titles of columns and properties, however they are spelt.

use crate::model::canonical;

/// The titles that a column goes by, the preferred one first. Letter case, spaces, punctuation
/// and a unit in brackets do not count.
pub type Titles<'a> = &'a [&'a str];

#[rustfmt::skip]
pub const FROM: Titles = &[
    "from", "source", "u", "node1", "tail", "from_node", "from_id", "source_id", "start_node",
    "start", "origin", "src", "from_node_id", "start_node_id", "source_node", "f_node",
];
#[rustfmt::skip]
pub const TO: Titles = &[
    "to", "target", "v", "node2", "head", "to_node", "to_id", "target_id", "end_node", "end",
    "destination", "dest", "dst", "to_node_id", "end_node_id", "target_node", "t_node",
];
#[rustfmt::skip]
pub const COST: Titles = &[
    "cost", "weight", "length", "distance", "length_m", "length_km", "distance_m", "distance_km",
    "dist", "len", "metres", "meters", "km", "miles", "travel_time", "time", "duration",
];

/// Some titles, ready to be searched.
pub struct Index([Vec<String>; 2]);

impl Index {
    pub fn new(titles: &[String]) -> Self {
        let simplifiers: [fn(&str) -> String; 2] = [essence, essence_without_unit];
        Self(simplifiers.map(|simplify| titles.iter().map(|title| simplify(title)).collect()))
    }

    /// The positions of the titles that spell the first of the `wanted` ones that is there.
    pub fn find(&self, wanted: Titles) -> Vec<usize> {
        let places = |(name, titles): (String, &Vec<String>)| {
            let places: Vec<_> = (0..titles.len()).filter(|&place| titles[place] == name).collect();
            Some(places).filter(|places| !places.is_empty())
        };
        let tries = wanted.iter().flat_map(|name| self.0.iter().map(|all| (essence(name), all)));
        tries.into_iter().find_map(places).unwrap_or_default()
    }
}

/// The letters and digits of a title, in lower case.
pub fn essence(title: &str) -> String {
    canonical(title).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn essence_without_unit(title: &str) -> String {
    essence(title.split(['(', '[']).next().unwrap_or(title))
}

/// The words of a title in lower case: `SegLength_m` has `seg`, `length` and `m`.
pub fn words(title: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in canonical(title).chars() {
        match words.last_mut() {
            _ if !c.is_alphabetic() => {}
            Some(word) if last.is_alphabetic() && !(last.is_lowercase() && c.is_uppercase()) => {
                word.extend(c.to_lowercase());
            }
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}
