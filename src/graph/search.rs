//! Dijkstra's algorithm as a workspace, so that a search costs only what it explores.

use super::{Arc, Groups, NONE, RadixHeap};

/// An arc among those that leave its tail.
#[derive(Clone, Copy, Debug)]
pub struct OutArc {
    cost: i64,
    head: u32,
    /// Its position among all arcs.
    arc: u32,
}

/// Arcs grouped by their tail, with their costs at hand.
pub type ForwardStar = Groups<OutArc>;

/// Groups arcs by their tail.
pub fn forward_star(vertex_count: usize, arcs: impl Iterator<Item = Arc> + Clone) -> ForwardStar {
    let entry = |(Arc { tail, head, cost }, arc)| (tail, OutArc { cost, head, arc });
    Groups::new(vertex_count, arcs.zip(0..).map(entry))
}

/// A settled vertex.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub vertex: u32,
    pub distance: i64,
    /// As [`Dijkstra::reached_by`] gives it.
    pub reached_by: u32,
}

/// What a search does after it has settled a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    Expand,
    Skip,
    Stop,
}

/// The state of one search. The caller pops vertices and offers their neighbours, which leaves it
/// free to choose the lengths, the obstacles and when to stop. On a [`ForwardStar`],
/// [`run`](Self::run) does that.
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

    /// Takes a path to `vertex`, and tells whether it is the shortest so far. Its `distance` must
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

    /// The same in the order of travel, for a search along `arcs`.
    pub fn path(&self, arcs: &[Arc], vertex: u32) -> Vec<u32> {
        let mut path: Vec<_> = self.path_to(vertex, |arc| arcs[arc as usize].tail).collect();
        path.reverse();
        path
    }

    /// Settles the vertices nearer than `limit` to any of `sources`, each reached by an arc.
    /// Returns the work: how many vertices and arcs it has looked at.
    pub fn run(
        &mut self,
        star: &ForwardStar,
        sources: impl IntoIterator<Item = u32>,
        limit: i64,
        settle: impl FnMut(Label) -> Then,
    ) -> usize {
        self.start(sources);
        self.settle_all(star, limit, |_, out| out.arc, settle)
    }

    /// The same from `sources` that start at given distances. Each vertex is reached by the
    /// position of its nearest source.
    pub fn run_with_sources(
        &mut self,
        star: &ForwardStar,
        sources: impl IntoIterator<Item = (u32, i64)>,
        limit: i64,
        settle: impl FnMut(Label) -> Then,
    ) -> usize {
        self.start([]);
        for ((vertex, distance), position) in sources.into_iter().zip(0..) {
            self.offer(vertex, distance, position);
        }
        self.settle_all(star, limit, |source, _| source, settle)
    }

    /// `by` says what a head is reached by, given the same for the tail.
    fn settle_all(
        &mut self,
        star: &ForwardStar,
        limit: i64,
        by: impl Fn(u32, &OutArc) -> u32,
        mut settle: impl FnMut(Label) -> Then,
    ) -> usize {
        let mut scanned = 0;
        while let Some((vertex, distance)) = self.pop().filter(|&(_, distance)| distance < limit) {
            let reached_by = self.reached_by(vertex);
            match settle(Label { vertex, distance, reached_by }) {
                Then::Stop => break,
                Then::Skip => continue,
                Then::Expand => scanned += star[vertex].len(),
            }
            for out in &star[vertex] {
                let distance = distance.saturating_add(out.cost);
                if distance < limit {
                    self.offer(out.head, distance, by(reached_by, out));
                }
            }
        }
        scanned + self.reached.len()
    }
}
