//! Minimum-cost flow by successive shortest paths, kept optimal while the supplies change.
//!
//! Each search starts at one vertex with an excess and ends at the nearest with a deficit. Only
//! the vertices that it settles get new potentials, so a search costs what it explores, and in a
//! street network that is a few blocks.
//!
//! Invariant: `cost + potential[tail] - potential[head] >= 0` on every residual arc. Dijkstra's
//! algorithm therefore applies, and once no excess is left the potentials prove the flow cheapest.

use super::{Arc, Groups, NONE, RadixHeap};

const UNREACHED: i64 = i64::MAX;
/// With more sources than this, each search is first allowed so much work.
const MANY_SOURCES: usize = 64;
const FIRST_PATIENCE: u64 = 24;

/// How a search from one source ended.
enum Search {
    Found {
        sink: u32,
        distance: i64,
    },
    /// No deficit is nearer than `radius`.
    Paused {
        radius: i64,
    },
    Failed,
}

/// An arc among those that leave its tail.
#[derive(Clone, Copy, Debug)]
struct Exit {
    cost: i64,
    head: u32,
    spare: u32,
}

/// The flow on an [`Exit`]. Those that carry some are chained in a list at their head.
#[derive(Clone, Copy, Debug)]
struct Load {
    tail: u32,
    flow: u32,
    next: u32,
    arc: u32,
}

/// A residual arc: an [`Exit`] by its position, followed forwards or backwards.
#[derive(Clone, Copy, Debug)]
struct Residual(u32);

impl Residual {
    fn new(exit: usize, forwards: bool) -> Self {
        Self((exit as u32) << 1 | u32::from(forwards))
    }

    fn exit(self) -> usize {
        self.0 as usize >> 1
    }

    fn is_forwards(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    /// Only differences matter, so the arithmetic on potentials wraps.
    potential: i64,
    distance: i64,
    excess: i64,
    reached_by: Residual,
    first_load: u32,
}

/// One change, with what it takes to undo it.
#[derive(Clone, Copy, Debug)]
enum Change {
    Potential { vertex: u32, old: i64 },
    Excess { vertex: u32, amount: i64 },
    Push { exit: u32, amount: i64 },
}

/// A flow that is the cheapest for the supplies routed so far.
#[derive(Clone, Debug)]
pub struct Flow {
    exits: Groups<Exit>,
    loads: Vec<Load>,
    exit_of_arc: Vec<u32>,
    vertices: Vec<Vertex>,
    cost: i128,
    /// Vertices that may have an excess.
    pending: Vec<u32>,
    /// The changes since the first checkpoint.
    journal: Option<Vec<Change>>,
    heap: RadixHeap,
    reached: Vec<u32>,
    work: u64,
}

/// A state of a [`Flow`] to return to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint(usize);

impl Flow {
    /// No flow yet, on arcs without a capacity.
    pub fn new(vertex_count: usize, arcs: &[Arc]) -> Self {
        Self::with_capacities(vertex_count, arcs, |_| u32::MAX)
    }

    /// No flow yet, on arcs that carry at most `capacity(position)` each.
    pub fn with_capacities(
        vertex_count: usize,
        arcs: &[Arc],
        capacity: impl Fn(usize) -> u32,
    ) -> Self {
        let exits = arcs.iter().enumerate().map(|(index, arc)| {
            (arc.tail, Exit { cost: arc.cost, head: arc.head, spare: capacity(index) })
        });
        let exits = Groups::new(vertex_count, exits);
        let mut free: Vec<_> = (0..vertex_count as u32).map(|v| exits.range(v).start).collect();
        let mut loads = vec![Load { tail: NONE, flow: 0, next: NONE, arc: NONE }; arcs.len()];
        let exit_of_arc = (0..).zip(arcs).map(|(index, arc)| {
            let exit = free[arc.tail as usize];
            free[arc.tail as usize] += 1;
            (loads[exit].tail, loads[exit].arc) = (arc.tail, index);
            exit as u32
        });
        let exit_of_arc = exit_of_arc.collect();
        let idle = Vertex {
            potential: 0,
            distance: UNREACHED,
            excess: 0,
            reached_by: Residual(NONE),
            first_load: NONE,
        };
        Self {
            exits,
            loads,
            exit_of_arc,
            vertices: vec![idle; vertex_count],
            cost: 0,
            pending: Vec::new(),
            journal: None,
            heap: RadixHeap::default(),
            reached: Vec::new(),
            work: 0,
        }
    }

    /// Asks for `amount` more units to leave `vertex`, or to enter it if negative. The supplies
    /// must add up to zero before they are routed.
    pub fn supply(&mut self, vertex: u32, amount: i64) {
        self.add_excess(vertex, amount);
        if self.vertices[vertex as usize].excess > 0 {
            self.pending.push(vertex);
        }
    }

    /// Routes all supplies, and tells whether that is possible.
    pub fn route(&mut self) -> bool {
        self.route_within(i64::MAX)
    }

    /// Routes all supplies, unless that is impossible or takes paths whose reduced costs add up to
    /// more than `allowance`. After a failure the flow is partial, and should be rolled back.
    pub fn route_within(&mut self, allowance: i64) -> bool {
        self.route_limited(allowance, || false)
    }

    /// Routes all supplies, unless that is impossible or `stop`, asked about once a millisecond,
    /// says so.
    pub fn route_unless(&mut self, stop: impl FnMut() -> bool) -> bool {
        self.route_limited(i64::MAX, stop)
    }

    /// Near deficits are served first: a search that grows too large stops where it is, and its
    /// source waits for a round with six times the patience.
    fn route_limited(&mut self, mut allowance: i64, mut stop: impl FnMut() -> bool) -> bool {
        let mut last_asked = self.work;
        let mut patience = u64::MAX;
        if self.pending.len() > MANY_SOURCES && allowance == i64::MAX {
            patience = FIRST_PATIENCE;
        }
        let mut waiting = Vec::new();
        while let Some(&source) = self.pending.last() {
            if self.work > last_asked + (1 << 16) {
                last_asked = self.work;
                if stop() {
                    self.pending.append(&mut waiting);
                    return false;
                }
            }
            if self.vertices[source as usize].excess <= 0 {
                self.pending.pop();
            } else {
                match self.search(source, allowance, patience) {
                    Search::Found { sink, distance } => {
                        let amount = self.augment(source, sink);
                        self.reprice(distance);
                        if allowance < i64::MAX {
                            allowance = allowance.saturating_sub(distance.saturating_mul(amount));
                        }
                    }
                    Search::Paused { radius } => {
                        self.reprice(radius);
                        waiting.extend(self.pending.pop());
                    }
                    Search::Failed => {
                        self.reprice(0);
                        self.pending.append(&mut waiting);
                        return false;
                    }
                }
            }
            if self.pending.is_empty() {
                patience = if waiting.len() > 1 { 6 * patience } else { u64::MAX };
                let work_ahead = patience.saturating_mul(waiting.len() as u64);
                let is_long =
                    patience > 10 * FIRST_PATIENCE && work_ahead > self.loads.len() as u64;
                if is_long && waiting.len() > 1 {
                    self.slope_to_deficits();
                }
                self.pending.append(&mut waiting);
            }
        }
        true
    }

    /// The total cost of the flow.
    pub fn cost(&self) -> i128 {
        self.cost
    }

    /// The flow on the arc at this position.
    pub fn on(&self, arc: u32) -> u32 {
        self.loads[self.exit_of_arc[arc as usize] as usize].flow
    }

    /// The arcs that carry flow, each with its amount.
    pub fn carrying(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.loads.iter().filter(|load| load.flow > 0).map(|load| (load.arc, load.flow))
    }

    /// The dual value of a vertex.
    pub fn potential(&self, vertex: u32) -> i64 {
        self.vertices[vertex as usize].potential
    }

    /// How many arcs the searches have looked at: a clock that runs the same on every machine.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Marks the present state, in which all supplies must be routed. Checkpoints nest.
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.journal.get_or_insert_default().len())
    }

    /// Undoes every change since `checkpoint`, in time proportional to their number.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        let mut journal = self.journal.take().unwrap_or_default();
        for change in journal.drain(checkpoint.0..).rev() {
            match change {
                Change::Potential { vertex, old } => self.vertices[vertex as usize].potential = old,
                Change::Excess { vertex, amount } => self.add_excess(vertex, -amount),
                Change::Push { exit, amount } => self.push(exit as usize, -amount),
            }
        }
        self.pending.clear();
        self.journal = Some(journal);
    }

    /// Forgets all checkpoints.
    pub fn commit(&mut self) {
        self.journal.iter_mut().for_each(Vec::clear);
    }

    /// Finds the nearest vertex with a deficit within `limit`, in about `patience` work.
    fn search(&mut self, source: u32, limit: i64, patience: u64) -> Search {
        let pause_at = self.work.saturating_add(patience);
        let Self { exits, loads, vertices, heap, reached, work, .. } = self;
        heap.clear();
        heap.push(0, source);
        vertices[source as usize].distance = 0;
        reached.push(source);
        // Nothing at this distance or beyond can beat the best deficit seen.
        let mut horizon = limit.saturating_add(1);
        let mut sink = None;
        while let Some((distance, from)) = heap.pop() {
            if distance >= horizon {
                break;
            }
            let here = vertices[from as usize];
            if distance > here.distance {
                continue;
            }
            if *work > pause_at && sink.is_none() {
                return Search::Paused { radius: distance };
            }
            let base = distance.wrapping_add(here.potential);
            let mut relax = |to: u32, cost: i64, by: Residual| {
                let there = &mut vertices[to as usize];
                let distance = base.wrapping_add(cost).wrapping_sub(there.potential);
                if distance < there.distance.min(horizon) {
                    if there.distance == UNREACHED {
                        reached.push(to);
                    }
                    (there.distance, there.reached_by) = (distance, by);
                    if there.excess < 0 {
                        (sink, horizon) = (Some(to), distance);
                    } else {
                        heap.push(distance, to);
                    }
                }
            };
            let mut entry = here.first_load as usize;
            while let Some(load) = loads.get(entry) {
                relax(load.tail, -exits.items()[entry].cost, Residual::new(entry, false));
                entry = load.next as usize;
            }
            let range = exits.range(from);
            *work += 1 + range.len() as u64;
            for (position, exit) in range.clone().zip(&exits.items()[range]) {
                if exit.spare > 0 {
                    relax(exit.head, exit.cost, Residual::new(position, true));
                }
            }
        }
        sink.map_or(Search::Failed, |sink| Search::Found { sink, distance: horizon })
    }

    /// Sends as much as fits along the path that the search found, and returns the amount.
    fn augment(&mut self, source: u32, sink: u32) -> i64 {
        let excess = |vertex: u32| self.vertices[vertex as usize].excess;
        let mut amount = excess(source).min(-excess(sink));
        let mut here = sink;
        while here != source && amount > 1 {
            let (_, from, room) = self.step_into(here);
            (amount, here) = (amount.min(room.into()), from);
        }
        here = sink;
        while here != source {
            let (by, from, _) = self.step_into(here);
            self.push(by.exit(), if by.is_forwards() { amount } else { -amount });
            here = from;
        }
        self.add_excess(source, -amount);
        self.add_excess(sink, amount);
        amount
    }

    /// The residual arc by which the search reached `vertex`, its start and its capacity.
    fn step_into(&self, vertex: u32) -> (Residual, u32, u32) {
        let by = self.vertices[vertex as usize].reached_by;
        let (exit, load) = (self.exits.items()[by.exit()], self.loads[by.exit()]);
        if by.is_forwards() { (by, load.tail, exit.spare) } else { (by, exit.head, load.flow) }
    }

    /// Lowers every potential by its distance to a deficit. Searches leave plateaus that fan out
    /// from their sources, which later ones must flood; after this, the plateaus drain into deficits.
    fn slope_to_deficits(&mut self) {
        let arcs = self.exits.items().iter().zip(&self.loads);
        let forwards = arcs.clone().filter(|(exit, _)| exit.spare > 0);
        let forwards = forwards.map(|(exit, load)| (exit.head, (load.tail, exit.cost)));
        let backwards = arcs.filter(|(_, load)| load.flow > 0);
        let backwards = backwards.map(|(exit, load)| (load.tail, (exit.head, -exit.cost)));
        let entries = Groups::new(self.vertices.len(), forwards.chain(backwards));
        self.work += entries.items().len() as u64;

        self.heap.clear();
        for (vertex, state) in (0..).zip(&mut self.vertices).filter(|(_, state)| state.excess < 0) {
            state.distance = 0;
            self.heap.push(0, vertex);
        }
        let mut radius = 0;
        while let Some((distance, to)) = self.heap.pop() {
            let there = self.vertices[to as usize];
            if distance > there.distance {
                continue;
            }
            radius = distance;
            for &(from, cost) in &entries[to] {
                let here = &mut self.vertices[from as usize];
                let further = distance + cost + here.potential.wrapping_sub(there.potential);
                if further < here.distance {
                    here.distance = further;
                    self.heap.push(further, from);
                }
            }
        }
        for (vertex, state) in (0..).zip(&mut self.vertices) {
            if let Some(journal) = &mut self.journal {
                journal.push(Change::Potential { vertex, old: state.potential });
            }
            state.potential = state.potential.wrapping_sub(state.distance.min(radius));
            state.distance = UNREACHED;
        }
    }

    /// Lowers the potentials of the vertices nearer than `radius`, and clears the search.
    fn reprice(&mut self, radius: i64) {
        for vertex in self.reached.drain(..) {
            let state = &mut self.vertices[vertex as usize];
            if state.distance < radius {
                if let Some(journal) = &mut self.journal {
                    journal.push(Change::Potential { vertex, old: state.potential });
                }
                state.potential = state.potential.wrapping_sub(radius - state.distance);
            }
            state.distance = UNREACHED;
        }
    }

    fn add_excess(&mut self, vertex: u32, amount: i64) {
        self.vertices[vertex as usize].excess += amount;
        self.record(Change::Excess { vertex, amount });
    }

    fn push(&mut self, position: usize, amount: i64) {
        self.record(Change::Push { exit: position as u32, amount });
        let exit = &mut self.exits.items_mut()[position];
        exit.spare = (i64::from(exit.spare) - amount) as u32;
        self.cost += i128::from(exit.cost) * i128::from(amount);
        let first = &mut self.vertices[exit.head as usize].first_load;
        let Load { flow: before, next, .. } = self.loads[position];
        let after = (i64::from(before) + amount) as u32;
        self.loads[position].flow = after;
        if before == 0 {
            self.loads[position].next = std::mem::replace(first, position as u32);
        } else if after == 0 && *first as usize == position {
            *first = next;
        } else if after == 0 {
            let mut previous = *first as usize;
            while self.loads[previous].next as usize != position {
                previous = self.loads[previous].next as usize;
            }
            self.loads[previous].next = next;
        }
    }

    fn record(&mut self, change: Change) {
        if let Some(journal) = &mut self.journal {
            journal.push(change);
        }
    }
}

#[cfg(test)]
mod tests;
