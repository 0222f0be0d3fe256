//! The distances between *places*: the vertices of the turn graph at which something is done.
//!
//! They are kept in a table with a row for each place, and filled in when first asked for. Where a
//! full matrix would be large, the columns wrap around. Places that lie close together have close
//! numbers, so the pairs that a local search asks for seldom displace each other.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::graph::{Arc, DistanceOracle, Groups, HubLabels, NONE, PathTrees};
use crate::model::Monitor;
use crate::route::tasks::MAX_COST;
use crate::route::tuning::DISTANCES;

/// An entry is a distance, and in so many low bits which of the wrapped columns it is for.
const TAG_BITS: u32 = 16;

pub struct Distances<'a> {
    arcs: &'a [Arc],
    /// The vertex of each place, and the place of each vertex or `NONE`.
    vertices: Vec<u32>,
    places: Vec<u32>,
    /// A row has `1 << column_bits` entries.
    column_bits: u32,
    table: Vec<AtomicU64>,
    /// What the table lacks comes from the first of these three that has it.
    trees: &'a [PathTrees],
    labels: OnceLock<HubLabels>,
    oracle: DistanceOracle<'a>,
    monitor: &'a Monitor,
}

impl<'a> Distances<'a> {
    pub fn new(
        is_place: &[bool],
        arcs: &'a [Arc],
        trees: &'a [PathTrees],
        monitor: &'a Monitor,
    ) -> Self {
        let mut vertices = in_clusters(is_place.len(), arcs);
        vertices.retain(|&vertex| is_place[vertex as usize]);
        let mut places = vec![NONE; is_place.len()];
        (0..).zip(&vertices).for_each(|(place, &vertex)| places[vertex as usize] = place);
        let all_bits = vertices.len().next_power_of_two().ilog2();
        let affordable = (DISTANCES.entries / vertices.len().max(1)).max(1).ilog2();
        let column_bits = affordable.clamp(all_bits.saturating_sub(TAG_BITS - 1), all_bits);
        let table = (0..vertices.len() << column_bits).map(|_| AtomicU64::new(0)).collect();
        let is_late = || !monitor.has_time_for(0);
        let oracle = DistanceOracle::new(is_place.len(), arcs, trees, &vertices, is_late);
        let labels = OnceLock::new();
        Self { arcs, vertices, places, column_bits, table, trees, labels, oracle, monitor }
    }

    /// Makes the distances that the table lacks about a hundred times quicker to find, if there is
    /// time and memory for that.
    pub fn prepare_for_search(&self, monitor: &Monitor) {
        let labels = HubLabels::new(self.places.len(), self.arcs, |entries, work| {
            monitor.charge(work as u64 * DISTANCES.label_work);
            entries < DISTANCES.label_entries && !monitor.should_stop()
        });
        if let Some(labels) = labels {
            self.labels.get_or_init(|| labels);
        }
    }

    pub fn place(&self, vertex: u32) -> u32 {
        self.places[vertex as usize]
    }

    /// The distance, or [`MAX_COST`] if there is no path.
    #[inline]
    pub fn get(&self, from: u32, to: u32) -> i64 {
        let column = to & ((1 << self.column_bits) - 1);
        let slot = &self.table[(from as usize) << self.column_bits | column as usize];
        let (entry, tag) = (slot.load(Relaxed), (to >> self.column_bits) as u16 + 1);
        if entry as u16 == tag {
            (entry >> TAG_BITS) as i64
        } else {
            self.find(from, to, slot, tag)
        }
    }

    /// The arcs of a shortest path, which must exist.
    pub fn path(&self, from: u32, to: u32) -> Vec<u32> {
        self.oracle.path(self.vertices[from as usize], self.vertices[to as usize])
    }

    #[cold]
    fn find(&self, from: u32, to: u32, slot: &AtomicU64, tag: u16) -> i64 {
        let [from, to] = [from, to].map(|place| self.vertices[place as usize]);
        let known = self.trees.iter().find_map(|trees| trees.distance(from, to));
        let known = known.or_else(|| Some(self.labels.get()?.distance(from, to)));
        let distance = known.unwrap_or_else(|| {
            let distance = self.oracle.distance(from, to);
            self.monitor.charge(self.oracle.take_settled() * DISTANCES.settle_work);
            distance
        });
        if distance >> (64 - TAG_BITS) == 0 {
            slot.store((distance as u64) << TAG_BITS | u64::from(tag), Relaxed);
        }
        distance.min(MAX_COST)
    }
}

/// All vertices, one small ball after another. Each ball starts at the rim of the latest that has
/// one.
fn in_clusters(count: usize, arcs: &[Arc]) -> Vec<u32> {
    let incident = Groups::incidence(count, arcs);
    let (mut order, mut is_listed) = (Vec::with_capacity(count), vec![false; count]);
    let mut rim: Vec<_> = (0..count as u32).rev().collect();
    while let Some(centre) = rim.pop() {
        let (first, mut ball) = (order.len(), std::collections::VecDeque::from([centre]));
        while order.len() < first + DISTANCES.cluster
            && let Some(vertex) = ball.pop_front()
        {
            if !std::mem::replace(&mut is_listed[vertex as usize], true) {
                order.push(vertex);
                ball.extend(incident[vertex].iter().map(|&arc| arcs[arc as usize].other(vertex)));
            }
        }
        rim.extend(ball.into_iter().filter(|&vertex| !is_listed[vertex as usize]));
    }
    order
}
