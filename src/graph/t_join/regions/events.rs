//! The passing of time: covering vertices, giving them up, and meeting other regions.

use std::hint::select_unpredictable;

use super::{GROWING, NEVER, Neighbour, OPEN, Regions, SHRINKING, Shape, Vertex};
use crate::graph::NONE;
use crate::graph::t_join::paths::{Path, TightPath};

/// Marks a queue entry as a shrinking region rather than a vertex.
const REGION_ENTRY: u32 = 1 << 31;

/// What one step has brought about.
pub enum Event {
    /// Nothing that concerns the trees.
    Nothing,
    /// A growing region, at the start of the path, has met one that is not shrinking.
    Touch(TightPath),
    /// The radius of a shrinking region has reached zero.
    Collapse(u32),
    /// The growing regions cover their components, so nothing will ever happen.
    Exhausted,
}

impl Regions {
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

    /// Takes one step, at the earliest time at which anything is due.
    pub fn advance(&mut self) -> Event {
        if self.unfinished != NONE {
            let vertex = std::mem::replace(&mut self.unfinished, NONE);
            return self.handle_vertex(vertex);
        }
        let Some((time, entry)) = self.queue.pop() else { return Event::Exhausted };
        self.now = time;
        if entry & REGION_ENTRY != 0 {
            return self.retreat(entry ^ REGION_ENTRY);
        }
        let due = &mut self.vertices[entry as usize].due;
        if *due != time {
            return Event::Nothing;
        }
        *due = NEVER;
        self.handle_vertex(entry)
    }

    /// Forgets all that is due, and goes back to time zero. Every region must be still.
    pub fn reset_clock(&mut self) {
        while let Some((_, entry)) = self.queue.pop() {
            if entry & REGION_ENTRY == 0 {
                self.vertices[entry as usize].due = NEVER;
            }
        }
        self.queue.clear();
        (self.now, self.unfinished) = (0, NONE);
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
            let key = select_unpredictable(speed == 2, gap, 2 * gap + 1);
            let closes = (speed > 0) & (there.region != here.region);
            (least, place) =
                select_unpredictable(closes & (key < least), (key, index), (least, place));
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

    pub(super) fn schedule_stack(&mut self, mut vertex: u32, count: u32) {
        for _ in 0..count {
            self.schedule(vertex);
            vertex = self.vertices[vertex as usize].below;
        }
    }

    /// Acts on one closed gap at a vertex, or else queues it for the next.
    fn handle_vertex(&mut self, vertex: u32) -> Event {
        let (time, place) = self.scan(vertex);
        if time > self.now {
            self.schedule_at(vertex, time);
            return Event::Nothing;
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
            return Event::Nothing;
        }
        let path = Path { parts: [start.path, end.path], edge };
        Event::Touch(TightPath { from: start.source, to: end.source, path })
    }

    fn cover(&mut self, vertex: u32, from: Vertex, edge: u32) {
        let offset = -self.level(from.region);
        let shape = &mut self.shapes[from.region as usize];
        let covered = &mut self.vertices[vertex as usize];
        let path = self.paths.extend(from.path, edge, covered.path);
        *covered = Vertex { offset, due: covered.due, below: shape.top, path, ..from };
        shape.top = vertex;
        shape.size += 1;
    }

    /// When a shrinking region gives up its top vertex, or collapses.
    fn retreat_time(&self, region: u32) -> i64 {
        let Shape { floor, core, top, .. } = self.shapes[region as usize];
        let level = if top == core { floor } else { -self.vertices[top as usize].offset };
        self.levels[region as usize].base - level
    }

    fn retreat(&mut self, region: u32) -> Event {
        if self.rate(region) != SHRINKING || self.retreat_time(region) != self.now {
            return Event::Nothing;
        }
        let shape = &mut self.shapes[region as usize];
        let top = shape.top;
        if top == shape.core {
            return Event::Collapse(region);
        }
        let vertex = &mut self.vertices[top as usize];
        (vertex.region, vertex.offset) = (OPEN, 0);
        shape.top = vertex.below;
        shape.size -= 1;
        self.schedule(top);
        self.reschedule(region, SHRINKING);
        Event::Nothing
    }
}
