//! Names as text, numbered in the order in which they are first seen.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Many short strings in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    pub fn push(&mut self, string: &str) {
        self.text.push_str(string);
        self.ends.push(self.text.len());
    }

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
    positions: HashTable<u32>,
}

impl Names {
    /// The position of a name, which is added at the end if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        self.find(name).unwrap_or_else(|| {
            let position = self.strings.len();
            self.strings.push(name);
            let rehash = |&known: &u32| FxBuildHasher.hash_one(self.strings.get(known as usize));
            self.positions.insert_unique(FxBuildHasher.hash_one(name), position as u32, rehash);
            position
        })
    }

    /// The position of a name, if it is known.
    pub fn find(&self, name: &str) -> Option<usize> {
        let is_it = |&known: &u32| self.get(known as usize) == name;
        self.positions.find(FxBuildHasher.hash_one(name), is_it).map(|&known| known as usize)
    }

    /// The name at a position.
    ///
    /// # Panics
    ///
    /// If there are not that many names.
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
}
