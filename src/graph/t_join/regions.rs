//! Regions that grow and shrink on the graph, and the moments at which they meet.
//!
//! A region is an odd vertex or a blossom of regions, with the vertices that it covers. Its radius
//! is its dual variable. A covered vertex has a *reach*: how far the region extends beyond it.
//!
//! Invariant: the reaches at the ends of an edge between two regions sum to at most its length,
//! and if that gap is closing, one of the ends is due for a scan no later than it closes.
//!
//! Lengths are doubled costs, which keeps every meeting at a whole time.

use super::dual::{Dual, OddSet};
use super::trails::{Link, Trail, Trails};
use crate::graph::{Arc, Groups, NONE, RadixHeap};

pub const GROWING: i64 = 1;
pub const STILL: i64 = 0;
pub const SHRINKING: i64 = -1;

const NEVER: i64 = i64::MAX;

/// The region of the vertices that are not covered. It is always still, with reach 0.
const OPEN: u32 = 0;

/// Marks a queue entry as a shrinking region rather than a vertex.
const REGION_ENTRY: u32 = 1 << 31;

/// Something that the alternating trees must act on.
pub enum Event {
    /// A growing region, at the start of the link, has met one that is not shrinking.
    Touch(Link),
    /// The radius of a shrinking region has reached zero.
    Collapse(u32),
}

/// A region on the cycle of a blossom, and its link to the next.
#[derive(Clone, Copy)]
pub struct Petal {
    pub region: u32,
    pub link: Link,
}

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
    /// The odd vertex from which it was reached, and by which trail.
    source: u32,
    trail: u32,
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
    pub trails: Trails,
}

impl Regions {
    /// Starts a growing region at each odd vertex. They are numbered from 1.
    pub fn new(edges: &[Arc], odd: &[bool]) -> Self {
        let halves = (0..).zip(edges).flat_map(|(edge, &Arc { tail, head, cost })| {
            let towards = |vertex| Neighbour { vertex, edge, length: 2 * cost };
            [(tail, towards(head)), (head, towards(tail))]
        });
        let open =
            Vertex { offset: 0, due: NEVER, region: OPEN, below: NONE, source: NONE, trail: 0 };
        let alone = |seed| Shape { floor: 0, seed, core: seed, top: seed, size: 1, blossom: NONE };
        let mut vertices = vec![open; odd.len()];
        let mut shapes = vec![alone(NONE)];
        for seed in (0..odd.len() as u32).filter(|&vertex| odd[vertex as usize]) {
            vertices[seed as usize] = Vertex { region: shapes.len() as u32, source: seed, ..open };
            shapes.push(alone(seed));
        }
        let mut levels = vec![Level { base: 0, rate: GROWING }; shapes.len()];
        levels[OPEN as usize].rate = STILL;
        let mut regions = Self {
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
            trails: Trails::new(),
        };
        regions.numbers().for_each(|region| regions.schedule(regions.seed(region)));
        regions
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

    /// Queues the events of a region that moved at `former_rate` until now.
    pub fn reschedule(&mut self, region: u32, former_rate: i64) {
        let rate = self.rate(region);
        if rate == SHRINKING {
            self.queue.push(self.retreat_time(region), region | REGION_ENTRY);
        } else if rate > former_rate {
            let Shape { top, size, .. } = self.shapes[region as usize];
            self.schedule_stack(top, size);
        }
    }

    /// Whether anything is left to happen.
    pub fn advance(&mut self) -> Option<Option<Event>> {
        if self.unfinished != NONE {
            let vertex = std::mem::replace(&mut self.unfinished, NONE);
            return Some(self.visit(vertex));
        }
        let (time, entry) = self.queue.pop()?;
        self.now = time;
        if entry & REGION_ENTRY != 0 {
            return Some(self.retreat(entry ^ REGION_ENTRY));
        }
        let due = &mut self.vertices[entry as usize].due;
        if *due != time {
            return Some(None);
        }
        *due = NEVER;
        Some(self.visit(entry))
    }

    /// Makes a growing blossom of an odd cycle of regions, and returns its number.
    pub fn wrap(&mut self, cycle: Vec<Petal>) -> u32 {
        let regions = cycle.iter().map(|petal| petal.region);
        let heir = regions.clone().max_by_key(|&r| self.shapes[r as usize].size).expect("a cycle");
        let largest = self.shapes[heir as usize];
        let floor = self.level(heir);
        let Shape { mut top, mut size, .. } = largest;
        for region in regions.clone().filter(|&region| region != heir) {
            let petal = self.shapes[region as usize];
            self.relabel(petal, heir, self.level(region) - floor);
            self.vertices[petal.seed as usize].below = top;
            (top, size) = (petal.top, size + petal.size);
        }
        let heir_rate = self.set_rate(heir, GROWING);
        for region in regions {
            let rate = if region == heir { heir_rate } else { self.set_rate(region, STILL) };
            if rate != GROWING {
                let Shape { top, size, .. } = self.shapes[region as usize];
                self.schedule_stack(top, size);
            }
        }
        let blossom = self.store(Blossom { cycle, largest });
        self.shapes[heir as usize] = Shape { floor, core: top, top, size, blossom, ..largest };
        heir
    }

    /// Undoes [`wrap`](Self::wrap). The petals move as the blossom did.
    pub fn unwrap(&mut self, heir: u32) -> Vec<Petal> {
        let Shape { floor, blossom, .. } = self.shapes[heir as usize];
        self.spare_blossoms.push(blossom);
        let Blossom { cycle, largest } = &mut self.blossoms[blossom as usize];
        self.shapes[heir as usize] = *largest;
        let cycle = std::mem::take(cycle);
        for region in cycle.iter().map(|petal| petal.region).filter(|&region| region != heir) {
            self.relabel(self.shapes[region as usize], region, floor - self.level(region));
            self.set_rate(region, self.rate(heir));
        }
        cycle
    }

    /// The radii of all regions, at every depth.
    pub fn dual(&self) -> Dual {
        let mut dual = Dual { sets: Vec::new(), innermost: vec![NONE; self.vertices.len()] };
        let petal = |region: u32, parent| {
            (region, self.shapes[region as usize], self.level(region), parent)
        };
        let outermost = self.numbers().filter(|&region| self.is_outermost(region));
        let mut pending: Vec<_> = outermost.map(|region| petal(region, NONE)).collect();
        while let Some((region, shape, level, parent)) = pending.pop() {
            let set = dual.sets.len() as u32;
            dual.sets.push(OddSet { parent, doubled_radius: level - shape.floor });
            let mut vertex = shape.top;
            while vertex != shape.core {
                dual.innermost[vertex as usize] = set;
                vertex = self.vertices[vertex as usize].below;
            }
            if let Some(Blossom { cycle, largest }) = self.blossoms.get(shape.blossom as usize) {
                pending.push((region, *largest, shape.floor, set));
                let others = cycle.iter().filter(|other| other.region != region);
                pending.extend(others.map(|other| petal(other.region, set)));
            } else {
                dual.innermost[shape.seed as usize] = set;
            }
        }
        dual
    }

    fn level(&self, region: u32) -> i64 {
        let Level { base, rate } = self.levels[region as usize];
        base + rate * self.now
    }

    fn store(&mut self, blossom: Blossom) -> u32 {
        if let Some(place) = self.spare_blossoms.pop() {
            self.blossoms[place as usize] = blossom;
            return place;
        }
        self.blossoms.push(blossom);
        self.blossoms.len() as u32 - 1
    }

    fn relabel(&mut self, shape: Shape, region: u32, shift: i64) {
        let mut next = shape.top;
        for _ in 0..shape.size {
            let vertex = &mut self.vertices[next as usize];
            vertex.region = region;
            vertex.offset += shift;
            next = vertex.below;
        }
    }

    /// When the first gap at a vertex closes, and towards which neighbour. Of equal times it
    /// prefers two growing regions, which may end two trees.
    #[inline]
    fn scan(&mut self, vertex: u32) -> (i64, usize) {
        let here = self.vertices[vertex as usize];
        let level = self.levels[here.region as usize];
        let reach = level.base + level.rate * self.now + here.offset;
        let neighbours = &self.neighbours[vertex];
        self.work += neighbours.len();
        let (mut least, mut place) = (NEVER, 0);
        for (index, neighbour) in neighbours.iter().enumerate() {
            let there = &self.vertices[neighbour.vertex as usize];
            let other = self.levels[there.region as usize];
            let speed = level.rate + other.rate;
            let gap =
                neighbour.length - reach - (other.base + other.rate * self.now + there.offset);
            let key = if speed == 2 { gap } else { 2 * gap + 1 };
            let key = if speed > 0 && there.region != here.region { key } else { NEVER };
            if key < least {
                (least, place) = (key, index);
            }
        }
        (if least == NEVER { NEVER } else { self.now + least / 2 }, place)
    }

    fn schedule(&mut self, vertex: u32) {
        let (time, _) = self.scan(vertex);
        self.schedule_at(vertex, time);
    }

    fn schedule_at(&mut self, vertex: u32, time: i64) {
        let due = &mut self.vertices[vertex as usize].due;
        if time < *due {
            *due = time;
            self.queue.push(time, vertex);
        }
    }

    fn schedule_stack(&mut self, mut vertex: u32, count: u32) {
        for _ in 0..count {
            self.schedule(vertex);
            vertex = self.vertices[vertex as usize].below;
        }
    }

    /// Acts on the closed gaps at a vertex, up to the first that is an event.
    fn visit(&mut self, vertex: u32) -> Option<Event> {
        let (time, place) = self.scan(vertex);
        if time > self.now {
            self.schedule_at(vertex, time);
            return None;
        }
        self.unfinished = vertex;
        let Neighbour { vertex: other, edge, .. } = self.neighbours[vertex][place];
        let grows = self.rate(self.at(vertex)) == GROWING;
        let (from, to) = if grows { (vertex, other) } else { (other, vertex) };
        let (start, end) = (self.vertices[from as usize], self.vertices[to as usize]);
        if end.region == OPEN {
            self.cover(to, start, edge);
            if grows {
                self.schedule(to);
            }
            return None;
        }
        let trail = Trail { parts: [start.trail, end.trail], edge };
        Some(Event::Touch(Link { from: start.source, to: end.source, trail }))
    }

    fn cover(&mut self, vertex: u32, from: Vertex, edge: u32) {
        let offset = -self.level(from.region);
        let shape = &mut self.shapes[from.region as usize];
        let covered = &mut self.vertices[vertex as usize];
        let trail = self.trails.extend(from.trail, edge, covered.trail);
        *covered = Vertex { offset, due: covered.due, below: shape.top, trail, ..from };
        shape.top = vertex;
        shape.size += 1;
    }

    /// When a shrinking region gives up its top vertex, or collapses.
    fn retreat_time(&self, region: u32) -> i64 {
        let Shape { floor, core, top, .. } = self.shapes[region as usize];
        let level = if top == core { floor } else { -self.vertices[top as usize].offset };
        self.levels[region as usize].base - level
    }

    fn retreat(&mut self, region: u32) -> Option<Event> {
        if self.rate(region) != SHRINKING || self.retreat_time(region) != self.now {
            return None;
        }
        let shape = &mut self.shapes[region as usize];
        let top = shape.top;
        if top == shape.core {
            return Some(Event::Collapse(region));
        }
        let vertex = &mut self.vertices[top as usize];
        (vertex.region, vertex.offset) = (OPEN, 0);
        shape.top = vertex.below;
        shape.size -= 1;
        self.schedule(top);
        self.reschedule(region, SHRINKING);
        None
    }
}
