//! Dijkstra's algorithm from several sources, on buffers that are used again.

use crate::graph::{Arc, Groups, NONE, RadixHeap};

/// Stands for an infinite weight.
pub const FAR: i64 = i64::MAX;

/// An arc among those that leave its tail.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub cost: i64,
    pub head: u32,
    pub arc: u32,
}

/// Groups arcs by their tail.
pub fn exits(vertex_count: usize, arcs: impl Iterator<Item = Arc> + Clone) -> Groups<Exit> {
    let exit = |(Arc { tail, head, cost }, arc)| (tail, Exit { cost, head, arc });
    Groups::new(vertex_count, arcs.zip(0..).map(exit))
}

/// A vertex at its distance from the nearest source.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub vertex: u32,
    pub distance: i64,
    /// That source, as its position among those given.
    pub source: u32,
    /// The last arc of the path, or [`NONE`] at the source.
    pub arc: u32,
}

/// What a search does after it has settled a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    Expand,
    Skip,
    Stop,
}

/// The state of a search. A run costs what it explores.
#[derive(Clone, Debug)]
pub struct Search {
    labels: Vec<Label>,
    reached: Vec<u32>,
    heap: RadixHeap,
}

impl Search {
    pub fn new(vertex_count: usize) -> Self {
        let unreached = |vertex| Label { vertex, distance: FAR, source: NONE, arc: NONE };
        let labels = (0..vertex_count as u32).map(unreached).collect();
        Self { labels, reached: Vec::new(), heap: RadixHeap::default() }
    }

    /// Settles the vertices nearer than `limit`, from `sources` that start at the given distances.
    pub fn run(
        &mut self,
        exits: &Groups<Exit>,
        sources: impl IntoIterator<Item = (u32, i64)>,
        limit: i64,
        mut settle: impl FnMut(Label) -> Then,
    ) {
        self.heap.clear();
        self.reached.drain(..).for_each(|vertex| self.labels[vertex as usize].distance = FAR);
        for ((vertex, distance), source) in sources.into_iter().zip(0..) {
            self.relax(Label { vertex, distance, source, arc: NONE }, limit);
        }
        while let Some((distance, vertex)) = self.heap.pop() {
            let here = self.labels[vertex as usize];
            if distance > here.distance {
                continue;
            }
            match settle(here) {
                Then::Stop => return,
                Then::Skip => continue,
                Then::Expand => {}
            }
            for exit in &exits[vertex] {
                let distance = distance.saturating_add(exit.cost);
                self.relax(Label { vertex: exit.head, distance, arc: exit.arc, ..here }, limit);
            }
        }
    }

    /// The arcs of the path to a settled vertex.
    pub fn path_to(&self, mut vertex: u32, arcs: &[Arc]) -> Vec<u32> {
        let mut path = Vec::new();
        while self.labels[vertex as usize].arc != NONE {
            let position = self.labels[vertex as usize].arc;
            path.push(position);
            vertex = arcs[position as usize].tail;
        }
        path.reverse();
        path
    }

    #[inline]
    fn relax(&mut self, label: Label, limit: i64) {
        let old = &mut self.labels[label.vertex as usize];
        if label.distance < old.distance.min(limit) {
            if old.distance == FAR {
                self.reached.push(label.vertex);
            }
            *old = label;
            self.heap.push(label.distance, label.vertex);
        }
    }
}
