//! The distances from *sources*, the vertices of the turn graph at which something has been done, to
//! *targets*, at which something can begin.
//!
//! They are kept in a table with a row for each source, and filled in when first asked for. Where a
//! full matrix would be large, the columns wrap around. Targets that lie close together have close
//! numbers, so the pairs that a local search asks for seldom displace each other.

use std::array::from_fn;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::tuning::DISTANCES;
use crate::graph::{Arc, DistanceOracle, Groups, HubLabels, NO_PATH, NONE, POTENTIALS, PathTrees};
use crate::model::Monitor;
use crate::route::tasks::{MAX_COST, TurnGraph};

/// An entry is a distance, and in so many low bits which of the wrapped columns it is for.
const TAG_BITS: u32 = 16;
/// This bit of the tag says that the entry is no distance, but a limit below which none was found.
const MISSED: u16 = 1 << (TAG_BITS - 1);
const MAX_ENTRY: i64 = (1 << (64 - TAG_BITS)) - 1;

pub struct Distances<'a> {
    arcs: &'a [Arc],
    sources: Places,
    targets: Places,
    /// A sketch counts in units of `1 << sketch_bits`.
    sketch_bits: u32,
    /// A row has `1 << column_bits` entries.
    column_bits: u32,
    /// Whether that is one for each target.
    is_matrix: bool,
    table: Vec<AtomicU64>,
    /// What the table lacks comes from the first of these three that has it.
    trees: &'a [PathTrees],
    labels: OnceLock<HubLabels>,
    pub oracle: DistanceOracle<'a>,
    monitor: &'a Monitor,
}

/// The sources, or the targets.
struct Places {
    /// The vertex of each, and the number of each vertex or `NONE`.
    vertices: Vec<u32>,
    numbers: Vec<u32>,
    /// The oracle's potentials, rounded so that they fit two vector registers.
    sketches: Vec<[i16; POTENTIALS]>,
}

impl Places {
    fn new(order: &[u32], wanted: impl Iterator<Item = u32>) -> Self {
        let mut numbers = vec![NONE; order.len()];
        wanted.for_each(|vertex| numbers[vertex as usize] = 0);
        let vertices: Vec<_> =
            order.iter().copied().filter(|&vertex| numbers[vertex as usize] == 0).collect();
        (0..).zip(&vertices).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        Self { vertices, numbers, sketches: Vec::new() }
    }
}

impl<'a> Distances<'a> {
    /// From the heads of these `ways` to their tails. The oracle takes a few of the `landmarks`.
    pub fn new(
        ways: impl Iterator<Item = Arc> + Clone,
        landmarks: &[u32],
        graph: &'a TurnGraph,
        trees: &'a [PathTrees],
        monitor: &'a Monitor,
    ) -> Self {
        let (count, arcs) = (graph.vertex_count(), &graph.arcs[..]);
        let order = in_clusters(count, arcs);
        let mut sources = Places::new(&order, ways.clone().map(|way| way.head));
        let mut targets = Places::new(&order, ways.map(|way| way.tail));
        let all_bits = targets.vertices.len().next_power_of_two().ilog2();
        let affordable = (DISTANCES.entries / sources.vertices.len().max(1)).max(1).ilog2();
        let column_bits = affordable.clamp(all_bits.saturating_sub(TAG_BITS - 2), all_bits);
        let table = (0..sources.vertices.len() << column_bits).map(|_| AtomicU64::new(0)).collect();

        let oracle =
            DistanceOracle::new(count, arcs, trees, landmarks, || !monitor.has_time_for(0));
        let sizes = landmarks.iter().flat_map(|&vertex| oracle.potentials(vertex)).map(|p| p.abs());
        let largest = sizes.filter(|&size| size < NO_PATH).max().unwrap_or(0);
        let sketch_bits = (largest | 1).ilog2().saturating_sub(i16::BITS - 3);
        for places in [&mut sources, &mut targets] {
            let most = i64::from(i16::MAX / 2);
            let round = |potential: i64| (potential >> sketch_bits).clamp(-most, most) as i16;
            let sketch = |&vertex: &u32| oracle.potentials(vertex).map(round);
            places.sketches = places.vertices.iter().map(sketch).collect();
        }
        Self {
            arcs,
            sources,
            targets,
            sketch_bits,
            column_bits,
            is_matrix: column_bits == all_bits,
            table,
            trees,
            labels: OnceLock::new(),
            oracle,
            monitor,
        }
    }

    /// Makes the distances that the table lacks much quicker to find, if that pays in the time left.
    pub fn prepare_for_search(&self, monitor: &Monitor) {
        let count = self.sources.numbers.len();
        let work = count as u128 * u128::from(DISTANCES.labelling_work);
        let share = DISTANCES.label_share;
        if monitor.share(share).is_some_and(|time| time.as_nanos() < work) {
            return;
        }
        let labels = HubLabels::new(count, self.arcs, |entries, work| {
            monitor.charge(work as u64 * DISTANCES.label_work);
            entries < DISTANCES.label_entries && !monitor.should_stop()
        });
        if let Some(labels) = labels {
            self.labels.get_or_init(|| labels);
        }
    }

    pub fn source(&self, vertex: u32) -> u32 {
        self.sources.numbers[vertex as usize]
    }

    pub fn target(&self, vertex: u32) -> u32 {
        self.targets.numbers[vertex as usize]
    }

    /// The distance, or [`MAX_COST`] if there is no path.
    #[inline]
    pub fn get(&self, from: u32, to: u32) -> i64 {
        let (slot, tag) = self.slot(from, to);
        match slot.load(Relaxed) {
            entry if entry as u16 == tag => (entry >> TAG_BITS) as i64,
            _ => self.find(from, to, MAX_COST, u64::MAX),
        }
    }

    /// The same, but it may be [`MAX_COST`] if it is at least `limit` or takes long to find.
    #[inline]
    pub fn below(&self, from: u32, to: u32, limit: i64) -> i64 {
        if self.at_least(from, to) >= limit {
            return MAX_COST;
        }
        let (slot, tag) = self.slot(from, to);
        let entry = slot.load(Relaxed);
        match (entry as u16, (entry >> TAG_BITS) as i64) {
            (own, distance) if own == tag => distance,
            (own, tried) if own == tag | MISSED && tried >= limit.min(MAX_ENTRY) => MAX_COST,
            _ if self.is_matrix => self.find(from, to, MAX_COST, u64::MAX),
            _ => self.find(from, to, 2 * limit.min(MAX_COST / 2), DISTANCES.most_settled),
        }
    }

    /// A lower bound that is quicker to get than the distance, or else zero.
    #[inline]
    pub fn at_least(&self, from: u32, to: u32) -> i64 {
        if self.is_matrix { 0 } else { self.estimate(from, to) }
    }

    /// A lower bound that is fairly close, as a rule.
    #[inline]
    pub fn estimate(&self, from: u32, to: u32) -> i64 {
        let (from, to) = (self.sources.sketches[from as usize], self.targets.sketches[to as usize]);
        let rises: [i16; POTENTIALS] = from_fn(|k| to[k] - from[k]);
        i64::from(rises.into_iter().fold(1, i16::max) - 1) << self.sketch_bits
    }

    /// The arcs of a shortest path, which must exist.
    pub fn path(&self, from: u32, to: u32) -> Vec<u32> {
        let (from, to) = (self.sources.vertices[from as usize], self.targets.vertices[to as usize]);
        self.oracle.path(from, to).expect("the ends are connected")
    }

    #[inline]
    fn slot(&self, from: u32, to: u32) -> (&AtomicU64, u16) {
        let column = to & ((1 << self.column_bits) - 1);
        let slot = &self.table[(from as usize) << self.column_bits | column as usize];
        (slot, (to >> self.column_bits) as u16 + 1)
    }

    /// A search goes no further than the `limit`, and settles so many vertices at `most`.
    #[cold]
    fn find(&self, from: u32, to: u32, limit: i64, most: u64) -> i64 {
        let (slot, mut tag) = self.slot(from, to);
        let (from, to) = (self.sources.vertices[from as usize], self.targets.vertices[to as usize]);
        let known = self.trees.iter().find_map(|trees| trees.distance(from, to));
        let known = known.or_else(|| Some(self.labels.get()?.distance(from, to)));
        let (found, settled) = match known {
            Some(distance) => (Some(distance), 0),
            None => self.oracle.search(from, to, limit, most),
        };
        if settled > 0 {
            self.monitor.charge(settled * DISTANCES.settle_work);
        }
        let mut entry = found.unwrap_or(MAX_COST);
        if found.is_none() && most < u64::MAX {
            entry = if settled == most { MAX_ENTRY } else { limit.min(MAX_ENTRY) };
            tag |= MISSED;
        }
        if entry <= MAX_ENTRY {
            slot.store((entry as u64) << TAG_BITS | u64::from(tag), Relaxed);
        }
        found.map_or(MAX_COST, |distance| distance.min(MAX_COST))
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
