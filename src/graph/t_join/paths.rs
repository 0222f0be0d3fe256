//! The paths along which regions have grown, kept after the regions have moved on.

use crate::graph::NONE;

/// A set of edges: `edge`, if any, and two earlier paths, with edges that occur twice cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path {
    pub parts: [u32; 2],
    pub edge: u32,
}

/// A shortest path between two odd vertices whose regions touch.
#[derive(Clone, Copy, Debug)]
pub struct TightPath {
    pub from: u32,
    pub to: u32,
    pub path: Path,
}

impl TightPath {
    pub const ABSENT: Self =
        Self { from: NONE, to: NONE, path: Path { parts: [Paths::EMPTY; 2], edge: NONE } };

    pub fn exists(&self) -> bool {
        self.to != NONE
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

/// Paths that share their beginnings, so that each takes constant space.
pub struct Paths(Vec<Path>);

impl Paths {
    /// The path without edges.
    pub const EMPTY: u32 = 0;

    pub fn new() -> Self {
        Self(vec![TightPath::ABSENT.path])
    }

    /// The path `start` and one more edge. It is `known` if that is the same path, as it often
    /// is when a region takes a vertex back.
    pub fn extend(&mut self, start: u32, edge: u32, known: u32) -> u32 {
        let path = Path { parts: [start, Self::EMPTY], edge };
        if self.0[known as usize] == path { known } else { self.add(path) }
    }

    /// The link that follows `first` and then `second`.
    pub fn chain(&mut self, first: TightPath, second: TightPath) -> TightPath {
        let parts = [self.add(first.path), self.add(second.path)];
        TightPath { from: first.from, to: second.to, path: Path { parts, edge: NONE } }
    }

    /// Flips `chosen` once for each time that an edge lies on one of `paths`, in linear time.
    pub fn flip_edges(mut self, paths: Vec<Path>, chosen: &mut [bool]) {
        let mut used = vec![false; self.0.len()];
        self.0.extend(paths);
        used.resize(self.0.len(), true);
        for (index, path) in self.0.iter().enumerate().rev() {
            if used[index] {
                path.parts.iter().for_each(|&part| used[part as usize] ^= true);
                if path.edge != NONE {
                    chosen[path.edge as usize] ^= true;
                }
            }
        }
    }

    fn add(&mut self, path: Path) -> u32 {
        self.0.push(path);
        self.0.len() as u32 - 1
    }
}
