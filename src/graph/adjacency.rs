//! Adjacency lists in two flat arrays.

use std::ops::{Index, Range};

use super::Arc;

/// Items grouped by a small integer key, such as arcs by their tail. Each group keeps the order
/// in which its items were given.
#[derive(Clone, Debug, Default)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Sorts `(key, item)` pairs into `key_count` groups by counting, in two passes.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let count = starts[key_count + 1] as usize;
        let mut items = pairs.clone().next().map_or(Vec::new(), |(_, filler)| vec![filler; count]);
        pairs.for_each(|(key, item)| {
            let place = &mut starts[key as usize + 1];
            items[*place as usize] = item;
            *place += 1;
        });
        starts.pop();
        Self { starts, items }
    }
}

impl Groups<u32> {
    /// The positions of the arcs that leave each vertex.
    pub fn exits(vertex_count: usize, arcs: &[Arc]) -> Self {
        Self::new(vertex_count, arcs.iter().enumerate().map(|(i, arc)| (arc.tail, i as u32)))
    }

    /// The positions of the arcs that leave or enter each vertex.
    pub fn incidence(vertex_count: usize, arcs: &[Arc]) -> Self {
        let ends = |(i, arc): (usize, &Arc)| [(arc.tail, i as u32), (arc.head, i as u32)];
        Self::new(vertex_count, arcs.iter().enumerate().flat_map(ends))
    }
}

impl<T> Groups<T> {
    pub fn key_count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where a group lies in [`items`](Self::items).
    pub fn range(&self, key: u32) -> Range<usize> {
        self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize
    }

    /// All groups, one after the other.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> Index<u32> for Groups<T> {
    type Output = [T];

    fn index(&self, key: u32) -> &[T] {
        &self.items[self.range(key)]
    }
}
