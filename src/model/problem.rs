//! The one problem that every input becomes: arcs to travel on, and tasks to do.

use super::{ArcId, Cost, Error, Result, Step, TaskId, VertexId};

/// A move from one vertex to another at a cost: an arc, or one way of doing a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    /// Where the move starts.
    pub tail: VertexId,
    /// Where it ends.
    pub head: VertexId,
    /// What it costs; never negative.
    pub cost: Cost,
}

impl Way {
    /// The move from `tail` to `head`.
    pub const fn new(tail: VertexId, head: VertexId, cost: Cost) -> Self {
        Self { tail, head, cost }
    }
}

/// Something to be done exactly once, in one of its one or two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    ways: [Way; 2],
}

impl Task {
    /// The ways to choose from.
    pub fn ways(&self) -> &[Way] {
        &self.ways[..1 + usize::from(self.ways[0] != self.ways[1])]
    }
}

/// Asks for the cheapest closed walk that does each task once and may use any arc any number of
/// times.
///
/// | What is wanted | In the model |
/// | --- | --- |
/// | a required one-way street | an arc, and a task with one way |
/// | a required two-way street | two arcs, and a task with two ways |
/// | an arc of a graph to extend | a task of cost 0; the arcs are the allowed pairs |
/// | a depot, a stop or an isolated vertex | a task whose way is a loop |
/// | an open route | a task from the end to the start |
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    vertex_count: usize,
    arcs: Vec<Way>,
    tasks: Vec<Task>,
}

impl Problem {
    /// A problem with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// A problem with the vertices `0..count`, and no arc or task yet.
    pub fn with_vertices(count: usize) -> Self {
        Self { vertex_count: count, ..Self::default() }
    }

    /// Adds a vertex. The walk need not visit it unless a task does.
    pub fn add_vertex(&mut self) -> VertexId {
        self.vertex_count += 1;
        VertexId::new(self.vertex_count - 1)
    }

    /// Adds an arc that may be travelled any number of times.
    pub fn add_arc(&mut self, arc: Way) -> ArcId {
        self.arcs.push(arc);
        ArcId::new(self.arcs.len() - 1)
    }

    /// Adds a task with one way. It cannot be travelled again unless it is also added as an arc.
    pub fn add_task(&mut self, way: Way) -> TaskId {
        self.add_two_way_task(way, way)
    }

    /// Adds a task that is done in either of two ways, which need not share a vertex.
    pub fn add_two_way_task(&mut self, first: Way, second: Way) -> TaskId {
        self.tasks.push(Task { ways: [first, second] });
        TaskId::new(self.tasks.len() - 1)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The arcs, in the order of their ids.
    pub fn arcs(&self) -> &[Way] {
        &self.arcs
    }

    /// The tasks, in the order of their ids.
    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    /// The move that a step makes.
    pub(crate) fn way(&self, step: Step) -> Way {
        match step {
            Step::Travel(arc) => self.arcs[arc.index()],
            Step::Serve { task, way } => self.tasks[task.index()].ways()[usize::from(way)],
        }
    }

    /// Checks what every solver relies on: known vertices, no negative cost, no overflow.
    pub(crate) fn validate(&self) -> Result<()> {
        let mut total = 0_i64;
        for way in self.arcs.iter().chain(self.tasks.iter().flat_map(Task::ways)) {
            let (tail, head) = (way.tail.index(), way.head.index());
            if tail.max(head) >= self.vertex_count {
                let count = self.vertex_count;
                return Err(Error::Invalid(format!(
                    "the move from {tail} to {head} leaves a problem of {count} vertices"
                )));
            }
            if way.cost < Cost::ZERO {
                return Err(Error::Invalid(format!(
                    "the move from {tail} to {head} has a negative cost"
                )));
            }
            total = total.saturating_add(way.cost.units());
        }
        if total > Cost::LIMIT.units() { Err(Error::Overflow) } else { Ok(()) }
    }
}
