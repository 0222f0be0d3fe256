//! Names as text, numbered in the order in which they are first seen.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::spelling::canonical;

/// Many short strings in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub fn push(&mut self, string: &str) {
        self.text.push_str(string);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[index]]
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }
}

/// Distinct names and their positions. `1`, `01` and `1.0` are three names.
#[derive(Clone, Debug, Default)]
pub struct Names {
    strings: Strings,
    positions: HashTable<(Key, u32)>,
    /// The canonical spellings of the typed names that were first seen in another.
    respelt: FxHashMap<String, usize>,
}

impl Names {
    /// The position of a name, which is added at the end if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> usize {
        let key = Key::new(name);
        self.position(key, name).unwrap_or_else(|| {
            let position = self.strings.len();
            self.strings.push(name);
            self.positions.insert_unique(key.hash(), (key, position as u32), |(key, _)| key.hash());
            position
        })
    }

    /// The same for a name that a person typed. All that look the same, as a composed and a
    /// decomposed accent do, are one name, which keeps its first spelling.
    #[inline]
    pub(crate) fn intern_typed(&mut self, name: &str) -> usize {
        if self.respelt.is_empty() && name.is_ascii() {
            self.intern(name)
        } else {
            self.intern_respelt(name)
        }
    }

    fn intern_respelt(&mut self, name: &str) -> usize {
        self.find_typed(name).unwrap_or_else(|| {
            if let Cow::Owned(spelling) = canonical(name) {
                self.respelt.insert(spelling, self.strings.len());
            }
            self.intern(name)
        })
    }

    /// The position of a name, or else of a typed one that looks the same.
    pub(crate) fn find_typed(&self, name: &str) -> Option<usize> {
        self.find(name).or_else(|| {
            let spelling = canonical(name);
            self.respelt.get(&*spelling).copied().or_else(|| self.find(&spelling))
        })
    }

    /// The positions of many typed names in turn. In a large table this is much faster than asking for
    /// each, since the searches wait for memory side by side.
    pub(crate) fn intern_all(&mut self, names: &Strings) -> Vec<usize> {
        let names = (0..names.len()).map(|index| names.get(index));
        let keys: Vec<_> = names.clone().map(|name| (Key::new(name), name)).collect();
        let known: Vec<_> = keys.iter().map(|&(key, name)| self.position(key, name)).collect();
        known
            .into_iter()
            .zip(names)
            .map(|(known, name)| known.unwrap_or_else(|| self.intern_typed(name)))
            .collect()
    }

    /// The position of a name, if it is known.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.position(Key::new(name), name)
    }

    /// The name at a position.
    ///
    /// # Panics
    ///
    /// If there are not that many names.
    #[inline]
    pub fn get(&self, position: usize) -> &str {
        self.strings.get(position)
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.strings.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn position(&self, key: Key, name: &str) -> Option<usize> {
        let is_it = |&(known, position): &(Key, u32)| {
            known == key && (name.len() <= Key::SHORT || self.get(position as usize) == name)
        };
        self.positions.find(key.hash(), is_it).map(|&(_, position)| position as usize)
    }
}

/// A short name itself, or the hash of a long one, so that a search seldom leaves the hash table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key([u32; 3]);

impl Key {
    /// Enough for an OpenStreetMap id, with a byte left for the length.
    const SHORT: usize = 11;

    #[inline]
    fn new(name: &str) -> Self {
        let bits = match name.len() {
            length @ ..=Self::SHORT => {
                (length as u128) << 88 | name.bytes().fold(0, |bits, b| bits << 8 | u128::from(b))
            }
            _ => u128::MAX << 64 | u128::from(FxBuildHasher.hash_one(name)),
        };
        Self([0, 32, 64].map(|shift| (bits >> shift) as u32))
    }

    #[inline]
    fn hash(self) -> u64 {
        let [low, middle, high] = self.0.map(u64::from);
        let product = u128::from((middle << 32 | low) ^ 0x243f_6a88_85a3_08d3)
            * u128::from(high ^ 0x9e37_79b9_7f4a_7c15);
        (product >> 64) as u64 ^ product as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_any_length_stay_apart() {
        let names = (0..30).flat_map(|length| ["a", "b"].map(|end| "\0".repeat(length) + end));
        let mut known = Names::default();
        for (position, name) in names.clone().enumerate().chain(names.enumerate()) {
            assert_eq!((known.intern(&name), known.get(position)), (position, &*name));
        }
        assert_eq!((known.len(), known.find("")), (60, None));
    }
}
