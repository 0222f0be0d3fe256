//! Regions that grow and shrink on the graph, and the moments at which they meet.
//!
//! A region is an odd vertex or a blossom of regions, with the vertices that it covers. Its radius
//! is its dual variable. A covered vertex has a *reach*: how far the region extends beyond it.
//!
//! Invariant: the reaches at the ends of an edge between two regions sum to at most its length,
//! and if that gap is closing, one of the ends is due for a scan no later than it closes.
//!
//! Lengths are doubled costs, which keeps every meeting at a whole time.

mod blossoms;
mod events;

pub use events::Event;

use super::paths::{Paths, TightPath};
use crate::graph::{Arc, Groups, NONE, RadixHeap};

pub const GROWING: i64 = 1;
pub const STILL: i64 = 0;
pub const SHRINKING: i64 = -1;

const NEVER: i64 = i64::MAX;

/// The region of the vertices that are not covered. It is always still, with reach 0.
const OPEN: u32 = 0;

#[derive(Clone, Copy)]
struct Neighbour {
    vertex: u32,
    edge: u32,
    length: i64,
}

#[derive(Clone, Copy)]
struct Vertex {
    /// The reach here, less the level of the region.
    offset: i64,
    /// When the vertex is next scanned.
    due: i64,
    /// The outermost region that covers it.
    region: u32,
    /// The next vertex down the region's stack.
    below: u32,
    /// The odd vertex from which it was reached, and by which path.
    source: u32,
    path: u32,
}

/// The level of a region, `base + rate * now`, is the reach at its seed.
#[derive(Clone, Copy)]
struct Level {
    base: i64,
    rate: i64,
}

/// What a region consists of. Its vertices form a stack: those of its petals, then those that it
/// has covered itself, the latest on top.
#[derive(Clone, Copy)]
struct Shape {
    /// The level at which its radius is zero.
    floor: i64,
    /// The odd vertex at the bottom of the stack.
    seed: u32,
    /// The top of the stack at radius zero.
    core: u32,
    top: u32,
    size: u32,
    blossom: u32,
}

/// A region on the cycle of a blossom, and the path that links it to the next.
#[derive(Clone, Copy)]
pub struct Petal {
    pub region: u32,
    pub link: TightPath,
}

/// A blossom takes over the number, level and stack of its largest petal, so that wrapping and
/// unwrapping it touch only the other petals, however deep the nesting.
struct Blossom {
    cycle: Vec<Petal>,
    largest: Shape,
}

pub struct Regions {
    now: i64,
    work: usize,
    neighbours: Groups<Neighbour>,
    vertices: Vec<Vertex>,
    levels: Vec<Level>,
    shapes: Vec<Shape>,
    blossoms: Vec<Blossom>,
    spare_blossoms: Vec<u32>,
    queue: RadixHeap,
    /// A vertex that has just raised an event, and may have another.
    unfinished: u32,
    pub paths: Paths,
}

impl Regions {
    /// Puts a still region of radius zero on each odd vertex. They are numbered from 1.
    pub fn new(edges: &[Arc], odd: &[bool]) -> Self {
        let halves = (0..).zip(edges).flat_map(|(edge, &Arc { tail, head, cost })| {
            let towards = |vertex| Neighbour { vertex, edge, length: 2 * cost };
            [(tail, towards(head)), (head, towards(tail))]
        });
        let open = Vertex {
            offset: 0,
            due: NEVER,
            region: OPEN,
            below: NONE,
            source: NONE,
            path: Paths::EMPTY,
        };
        let alone = |seed| Shape { floor: 0, seed, core: seed, top: seed, size: 1, blossom: NONE };
        let mut vertices = vec![open; odd.len()];
        let mut shapes = vec![alone(NONE)];
        for seed in (0..odd.len() as u32).filter(|&vertex| odd[vertex as usize]) {
            vertices[seed as usize] = Vertex { region: shapes.len() as u32, source: seed, ..open };
            shapes.push(alone(seed));
        }
        let levels = vec![Level { base: 0, rate: STILL }; shapes.len()];
        Self {
            now: 0,
            work: 0,
            neighbours: Groups::new(odd.len(), halves),
            vertices,
            levels,
            shapes,
            blossoms: Vec::new(),
            spare_blossoms: Vec::new(),
            queue: RadixHeap::default(),
            unfinished: NONE,
            paths: Paths::new(),
        }
    }

    /// The numbers of all regions, outermost or not.
    pub fn numbers(&self) -> std::ops::Range<u32> {
        1..self.shapes.len() as u32
    }

    pub fn now(&self) -> i64 {
        self.now
    }

    /// How many edges have been looked at.
    pub fn work(&self) -> usize {
        self.work
    }

    /// The outermost region that covers a vertex.
    pub fn at(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].region
    }

    /// One of the odd vertices in a region.
    pub fn seed(&self, region: u32) -> u32 {
        self.shapes[region as usize].seed
    }

    pub fn is_outermost(&self, region: u32) -> bool {
        self.at(self.seed(region)) == region
    }

    pub fn is_blossom(&self, region: u32) -> bool {
        self.shapes[region as usize].blossom != NONE
    }

    pub fn rate(&self, region: u32) -> i64 {
        self.levels[region as usize].rate
    }

    /// Changes how a region moves from now on, and returns its former rate. A change must be
    /// followed by [`reschedule`](Self::reschedule), best after all changes of the moment.
    pub fn set_rate(&mut self, region: u32, rate: i64) -> i64 {
        let level = &mut self.levels[region as usize];
        level.base += (level.rate - rate) * self.now;
        std::mem::replace(&mut level.rate, rate)
    }

    fn level(&self, region: u32) -> i64 {
        let Level { base, rate } = self.levels[region as usize];
        base + rate * self.now
    }
}
