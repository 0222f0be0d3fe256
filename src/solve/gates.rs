//! Rewrites two kinds of problem into ones that the solver is built for.
//!
//! A **gate** is a vertex that a tour must pass only on its way into or out of one task.
//!
//! - The ways of a task may end at different vertices, as on a turn graph. They are led through a
//!   new gate at that end, and then join the same two vertices.
//! - The free end of an open route is a gate already, with arcs that only enter it, or only leave
//!   it. They get their opposites, so that an undirected network stays undirected.
//!
//! Nothing stops a tour from slipping through a gate without doing its task. So every arc at a gate
//! pays a toll, of more than half the way round. A slip is then dearer than that way, which can
//! replace it, while a proper tour pays each toll just once.

use crate::graph::{Dijkstra, Groups};
use crate::model::{ArcId, Cost, Error, Monitor, Problem, Result, Step, Task, VertexId, Way};

/// A problem with gates. It has the same tasks, and begins with the same vertices and arcs.
pub struct Gated<'a> {
    pub problem: Problem,
    /// What a proper tour pays in tolls.
    pub surcharge: i64,
    /// If there is a gate with no way round, tours with this cost or more are not proper.
    pub ceiling: Option<i64>,
    is_gate: Vec<bool>,
    paths: Paths<'a>,
}

impl<'a> Gated<'a> {
    /// Gives a gate to each end of a task where its ways do not meet, if there is any such end.
    pub fn at_tasks(original: &'a Problem, monitor: &Monitor) -> Result<Option<Self>> {
        if original.tasks().iter().all(|task| ports(task).is_none()) {
            return Ok(None);
        }
        let mut gated = Self::new(original);
        original.arcs().iter().for_each(|&arc| _ = gated.problem.add_arc(arc));
        let ceiling = monitor.cost().unwrap_or_else(|| ceiling(original));
        for task in original.tasks() {
            let (first, second) = (task.ways()[0], task.ways()[task.ways().len() - 1]);
            let Some(ports) = ports(task) else {
                gated.problem.add_two_way_task(first, second);
                continue;
            };
            let [from, to] = ports.map(|(entry, exit)| gated.gate(entry, exit, ceiling));
            gated
                .problem
                .add_two_way_task(Way::new(from, to, first.cost), Way::new(to, from, second.cost));
        }
        gated.problem.validate().map_err(|_| Error::Overflow)?;
        Ok(Some(gated))
    }

    /// Makes gates of the free ends, if there is one task with one way, and it has any.
    pub fn at_free_ends(original: &'a Problem) -> Option<Self> {
        let is_one_way = |task: &&Task| matches!(task.ways(), [way] if way.tail != way.head);
        let mut one_way = original.tasks().iter().filter(is_one_way);
        let jump = one_way.next().filter(|_| one_way.next().is_none())?.ways()[0];
        let mut gated = Self::new(original);
        let mut tolls = vec![Cost::ZERO; original.vertex_count()];
        for (end, is_exit) in [(jump.tail, false), (jump.head, true)] {
            if let Some(toll) = gated.free_end_toll(end, is_exit) {
                (tolls[end.index()], gated.is_gate[end.index()]) = (Cost::new(toll), true);
                gated.surcharge += toll;
            }
        }
        let joins_gates =
            |arc: &Way| gated.is_gate[arc.tail.index()] && gated.is_gate[arc.head.index()];
        if gated.surcharge == 0 || original.arcs().iter().any(joins_gates) {
            return None;
        }
        let tolled = original.arcs().iter().map(|arc| {
            let toll = tolls[arc.tail.index()].units() + tolls[arc.head.index()].units();
            (Way::new(arc.tail, arc.head, Cost::new(arc.cost.units() + toll)), toll > 0)
        });
        tolled.clone().for_each(|(arc, _)| _ = gated.problem.add_arc(arc));
        for (arc, _) in tolled.filter(|&(_, is_at_gate)| is_at_gate) {
            gated.problem.add_arc(Way::new(arc.head, arc.tail, arc.cost));
        }
        for ways in original.tasks().iter().map(Task::ways) {
            gated.problem.add_two_way_task(ways[0], ways[ways.len() - 1]);
        }
        gated.problem.validate().is_ok().then_some(gated)
    }

    /// The tour of the original problem that a tour of this one stands for. It costs no more, less
    /// the surcharge.
    pub fn lift(&mut self, tour: &[Step]) -> Vec<Step> {
        let (arcs, own) = (self.problem.arcs(), self.paths.problem.arcs().len());
        let (mut lifted, mut steps) = (Vec::with_capacity(tour.len()), tour.iter().peekable());
        while let Some(&step) = steps.next() {
            match (step, steps.peek()) {
                (Step::Travel(entry), Some(Step::Travel(exit)))
                    if self.is_gate[arcs[entry.index()].head.index()] =>
                {
                    let (from, to) = (arcs[entry.index()].tail, arcs[exit.index()].head);
                    lifted.extend(self.paths.between(from, to).into_iter().map(Step::Travel));
                    steps.next();
                }
                (Step::Travel(arc), _) if arc.index() >= own => {}
                _ => lifted.push(step),
            }
        }
        lifted
    }

    fn new(original: &'a Problem) -> Self {
        Self {
            problem: Problem::with_vertices(original.vertex_count()),
            surcharge: 0,
            ceiling: None,
            is_gate: vec![false; original.vertex_count()],
            paths: Paths::new(original),
        }
    }

    /// The vertex for one end of a task, which one way reaches from `entry` and the other leaves
    /// for `exit`. No proper tour of interest costs as much as `ceiling`.
    fn gate(&mut self, entry: VertexId, exit: VertexId, ceiling: i64) -> VertexId {
        if entry == exit {
            return entry;
        }
        let way_round =
            self.paths.distance(entry, |vertex| vertex == exit.0).unwrap_or_else(|| {
                self.ceiling = Some(ceiling);
                ceiling
            });
        let (gate, toll) = (self.problem.add_vertex(), way_round / 2 + 1);
        self.is_gate.push(true);
        self.surcharge = self.surcharge.saturating_add(toll);
        self.problem.add_arc(Way::new(entry, gate, Cost::new(toll)));
        self.problem.add_arc(Way::new(gate, exit, Cost::new(toll)));
        gate
    }

    /// The toll for an `end` of the jump, if it is free and its neighbours are connected. In an
    /// undirected network no way between two of them is more than twice as long.
    fn free_end_toll(&mut self, end: VertexId, is_exit: bool) -> Option<i64> {
        let original = self.paths.problem;
        let is_at_end = |way: &&Way| way.tail == end || way.head == end;
        let ways = original.tasks().iter().flat_map(Task::ways);
        let mut is_port = vec![false; original.vertex_count()];
        for arc in original.arcs().iter().filter(is_at_end) {
            let (near, far) = if is_exit { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
            (near == end && far != end).then(|| is_port[far.index()] = true)?;
        }
        let first = is_port
            .iter()
            .position(|&is_port| is_port)
            .filter(|_| ways.filter(is_at_end).count() == 1)?;
        let mut left = is_port.iter().filter(|&&is_port| is_port).count();
        let is_last = |vertex: u32| {
            left -= usize::from(is_port[vertex as usize]);
            left == 0
        };
        Some(self.paths.distance(VertexId::new(first), is_last)? + 1)
    }
}

/// For each end of a task, where it is entered and where it is left, unless its ways join the same
/// two vertices.
fn ports(task: &Task) -> Option<[(VertexId, VertexId); 2]> {
    let [first, second] = task.ways() else { return None };
    let ends = (first.tail, first.head);
    (ends != (second.tail, second.head) && ends != (second.head, second.tail))
        .then_some([(first.tail, second.head), (second.tail, first.head)])
}

/// More than the optimum, if there is one: that has a simple path after each task.
fn ceiling(problem: &Problem) -> i64 {
    let arcs: i64 = problem.arcs().iter().map(|arc| arc.cost.units()).sum();
    let dearer = |task: &Task| task.ways().iter().map(|way| way.cost.units()).max().unwrap_or(0);
    problem.tasks().iter().fold(1, |sum: i64, task| sum.saturating_add(dearer(task) + arcs))
}

/// Shortest paths over the arcs of a problem.
struct Paths<'a> {
    problem: &'a Problem,
    exits: Groups<u32>,
    search: Dijkstra,
}

impl<'a> Paths<'a> {
    fn new(problem: &'a Problem) -> Self {
        let exits = problem.arcs().iter().map(|arc| arc.tail.0).zip(0..);
        let count = problem.vertex_count();
        Self { problem, exits: Groups::new(count, exits), search: Dijkstra::new(count) }
    }

    /// How far it is to the nearest goal. Each vertex is asked about once, the nearest first.
    fn distance(&mut self, from: VertexId, mut is_goal: impl FnMut(u32) -> bool) -> Option<i64> {
        self.search.start([from.0]);
        while let Some((vertex, distance)) = self.search.pop() {
            if is_goal(vertex) {
                return Some(distance);
            }
            for &position in &self.exits[vertex] {
                let arc = self.problem.arcs()[position as usize];
                self.search.offer(arc.head.0, distance + arc.cost.units(), position);
            }
        }
        None
    }

    fn between(&mut self, from: VertexId, to: VertexId) -> Vec<ArcId> {
        self.distance(from, |vertex| vertex == to.0).expect("a slip has a way round");
        let tail = |arc: u32| self.problem.arcs()[arc as usize].tail.0;
        let mut path: Vec<_> = self.search.path_to(to.0, tail).map(ArcId).collect();
        path.reverse();
        path
    }
}
