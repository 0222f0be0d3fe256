//! Names that differ so little that they may be meant for one vertex.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::quote;
use crate::model::Names;

/// Names the first two that differ only in letter case, spaces, or a point or `.0` at the end.
pub fn notice(names: &Names) -> Option<String> {
    let all = || (0..names.len()).map(|place| names.get(place));
    let is_plain = |byte: u8| byte.is_ascii_digit() || byte.is_ascii_lowercase() || byte == b'_';
    if all().all(|name| name.bytes().all(is_plain)) {
        return None;
    }
    let mut seen = FxHashMap::with_capacity_and_hasher(names.len(), Default::default());
    let mut pairs = all().zip(0_u32..).filter_map(|(name, place)| {
        let mut hasher = FxHasher::default();
        gist(name).for_each(|c| hasher.write_u32(c.into()));
        let other = names.get(seen.insert(hasher.finish(), place)? as usize);
        // `a` and `A` are two vertices of many a textbook's graph.
        (gist(other).eq(gist(name)) && name.len() + other.len() > 2).then_some([other, name])
    });
    let [first, second] = pairs.next()?.map(quote);
    let more = match pairs.count() {
        0 => String::new(),
        count => format!(", as are {count} more such pairs"),
    };
    Some(format!(
        "{first} and {second} are read as two vertices{more}; spell them alike if they are one"
    ))
}

fn gist(name: &str) -> impl Iterator<Item = char> {
    let stem = name.strip_suffix(".0").unwrap_or(name).trim_end_matches('.');
    let lower = |c: char| match c.is_ascii() {
        true => c.to_ascii_lowercase(),
        false => c.to_lowercase().next().unwrap_or(c),
    };
    stem.chars().filter(|c| !c.is_whitespace()).map(lower)
}
