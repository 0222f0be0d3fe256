//! Dijkstra's algorithm as a workspace, so that a search costs only what it explores.

use super::{NONE, RadixHeap};

/// The state of one search. The caller pops vertices and offers their neighbours, which leaves it
/// free to choose the lengths, the obstacles and when to stop.
#[derive(Clone, Debug)]
pub struct Dijkstra {
    /// The distance of each vertex, and what it was reached by.
    labels: Vec<(i64, u32)>,
    reached: Vec<u32>,
    heap: RadixHeap,
}

impl Dijkstra {
    const UNREACHED: (i64, u32) = (i64::MAX, NONE);

    pub fn new(vertex_count: usize) -> Self {
        let labels = vec![Self::UNREACHED; vertex_count];
        Self { labels, reached: Vec::new(), heap: RadixHeap::default() }
    }

    /// Begins a new search at `sources`, which are reached by [`NONE`].
    pub fn start(&mut self, sources: impl IntoIterator<Item = u32>) {
        self.reached.drain(..).for_each(|vertex| self.labels[vertex as usize] = Self::UNREACHED);
        self.heap.clear();
        sources.into_iter().for_each(|source| _ = self.offer(source, 0, NONE));
    }

    /// Takes a way to `vertex`, and tells whether it is the shortest so far. Its `distance` must
    /// not be less than the last one popped.
    #[inline]
    pub fn offer(&mut self, vertex: u32, distance: i64, by: u32) -> bool {
        let label = &mut self.labels[vertex as usize];
        if distance >= label.0 {
            return false;
        }
        if label.0 == i64::MAX {
            self.reached.push(vertex);
        }
        *label = (distance, by);
        self.heap.push(distance, vertex);
        true
    }

    /// The nearest vertex not yet popped, with its distance.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, i64)> {
        loop {
            let (distance, vertex) = self.heap.pop()?;
            if distance == self.labels[vertex as usize].0 {
                return Some((vertex, distance));
            }
        }
    }

    /// The shortest distance offered, or `i64::MAX`.
    pub fn distance(&self, vertex: u32) -> i64 {
        self.labels[vertex as usize].0
    }

    /// What came with the shortest offer.
    pub fn reached_by(&self, vertex: u32) -> u32 {
        self.labels[vertex as usize].1
    }

    /// The vertices that have had an offer.
    pub fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// The arcs that lead to `vertex`, last first, given the `tail` of each.
    pub fn path_to(&self, vertex: u32, tail: impl Fn(u32) -> u32) -> impl Iterator<Item = u32> {
        let arc_into = |vertex| Some(self.reached_by(vertex)).filter(|&arc| arc != NONE);
        std::iter::successors(arc_into(vertex), move |&arc| arc_into(tail(arc)))
    }
}
