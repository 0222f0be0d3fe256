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

use crate::graph::{Dijkstra, Groups, NONE};
use crate::model::{ArcId, Cost, Error, Monitor, Problem, Result, Step, Task, VertexId, Way};
use crate::solve::formulation::Formulation;
use crate::solve::symmetry::{self, Edge, FreeEnds, has_reversible_tasks};
use crate::solve::tuning::CHARGE;
use crate::solve::work::{Deadline, work};

/// Adds a task with any number of `ways`, each with whether it runs backwards, as one between two
/// vertices. It is done in the direction and at the cost of the first way or of the last.
///
/// An end where the ways do not meet gets a gate, whose `toll` is asked for with the vertices that
/// it is entered from and those that it is left for. Returns what a proper tour pays in tolls. With
/// more than two ways this is a relaxation, as a tour may leave by another way than it came.
pub fn add_gated_task(
    problem: &mut Problem,
    ways: &[(bool, Way)],
    mut toll: impl FnMut(&[VertexId], &[VertexId]) -> i64,
) -> i64 {
    let mut surcharge = 0_i64;
    let [from, to] = [false, true].map(|is_far_end| {
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for &(is_backwards, way) in ways {
            if is_backwards == is_far_end { entries.push(way.tail) } else { exits.push(way.head) }
        }
        let ports = [&entries[..], &exits].concat();
        if ports.iter().all(|&port| port == ports[0]) {
            return ports[0];
        }
        let (gate, toll) = (problem.add_vertex(), Cost::new(toll(&entries, &exits)));
        entries.iter().for_each(|&entry| _ = problem.add_arc(Way::new(entry, gate, toll)));
        exits.iter().for_each(|&exit| _ = problem.add_arc(Way::new(gate, exit, toll)));
        surcharge = surcharge.saturating_add(toll.units());
        gate
    });
    let [first, last] = [ways[0], ways[ways.len() - 1]].map(|(is_backwards, Way { cost, .. })| {
        if is_backwards { Way::new(to, from, cost) } else { Way::new(from, to, cost) }
    });
    problem.add_two_way_task(first, last);
    surcharge
}

/// A problem with gates. It has the same tasks, and begins with the same vertices and arcs.
pub struct Gated<'a> {
    problem: Problem,
    /// What a proper tour pays in tolls.
    surcharge: i64,
    /// If there is a gate with no way round, tours with this cost or more are not proper.
    ceiling: Option<i64>,
    /// The edges of a problem with free ends, which is undirected.
    edges: Option<Vec<Edge>>,
    free_ends: FreeEnds,
    paths: ShortestPaths<'a>,
}

impl<'a> Gated<'a> {
    /// Returns `None` if the problem is better off without gates, or if the deadline passes.
    pub fn new(
        original: &'a Problem,
        free_ends: FreeEnds,
        deadline: &Deadline<'a>,
    ) -> Result<Option<Self>> {
        if original.tasks().iter().all(joins_two_vertices) {
            Ok(Self::at_free_ends(original, free_ends, deadline.monitor))
        } else {
            Self::at_tasks(original, deadline)
        }
    }

    /// Gives a gate to each end of a task where its ways do not meet.
    fn at_tasks(original: &'a Problem, deadline: &Deadline<'a>) -> Result<Option<Self>> {
        let mut gated = Self::empty(original, FreeEnds::NONE, deadline.monitor);
        original.arcs().iter().for_each(|&arc| _ = gated.problem.add_arc(arc));
        let ceiling = deadline.monitor.cost().unwrap_or_else(|| ceiling(original));
        for task in original.tasks() {
            let (first, second) = (task.ways()[0], task.ways()[task.ways().len() - 1]);
            if joins_two_vertices(task) {
                gated.problem.add_two_way_task(first, second);
                continue;
            }
            if deadline.has_passed() {
                return Ok(None);
            }
            let toll = |entries: &[VertexId], exits: &[VertexId]| {
                let way_round = gated.paths.distance(entries[0], |vertex| vertex == exits[0].0);
                way_round.unwrap_or_else(|| *gated.ceiling.insert(ceiling)) / 2 + 1
            };
            let tolls = add_gated_task(&mut gated.problem, &[(false, first), (true, second)], toll);
            gated.surcharge = gated.surcharge.saturating_add(tolls);
        }
        gated.problem.validate().map_err(|_| Error::Overflow)?;
        Ok(Some(gated))
    }

    /// Makes gates of the free ends, if that leaves an undirected problem whose tolls fit.
    fn at_free_ends(
        original: &'a Problem,
        free_ends: FreeEnds,
        monitor: &'a Monitor,
    ) -> Option<Self> {
        if free_ends == FreeEnds::NONE || !has_reversible_tasks(original) {
            return None;
        }
        let mut edges = symmetry::edges(original, free_ends)?;
        let mut gated = Self::empty(original, free_ends, monitor);
        let mut tolls = vec![Cost::ZERO; original.vertex_count()];
        for gate in [free_ends.start, free_ends.end].into_iter().flatten() {
            tolls[gate.index()] = Cost::new(gated.free_end_toll(gate)?);
            gated.surcharge += tolls[gate.index()].units();
        }
        for &Way { tail, head, cost } in original.arcs() {
            let cost = cost + tolls[tail.index()] + tolls[head.index()];
            gated.problem.add_arc(Way::new(tail, head, cost));
        }
        for edge in &mut edges {
            if let Some(missing) = edge.iter().position(|&arc| arc == NONE) {
                let Way { tail, head, cost } = gated.problem.arcs()[edge[1 - missing] as usize];
                edge[missing] = gated.problem.add_arc(Way::new(head, tail, cost)).0;
            }
        }
        for ways in original.tasks().iter().map(Task::ways) {
            gated.problem.add_two_way_task(ways[0], ways[ways.len() - 1]);
        }
        gated.edges = Some(edges);
        gated.problem.validate().is_ok().then_some(gated)
    }

    /// The instance, whose costs are net of the tolls that every proper tour pays.
    pub fn formulate(&mut self) -> Formulation<'_> {
        let mut translation = match self.edges.take() {
            Some(edges) => Formulation::undirected(&self.problem, edges),
            None => Formulation::new(&self.problem),
        };
        translation.instance.base_cost -= self.surcharge;
        translation.instance.ceiling = self.ceiling;
        translation
    }

    /// The tour of the original problem that a tour of this one stands for. It costs no more, less
    /// the surcharge.
    pub fn postsolve(&mut self, tour: &[Step]) -> Vec<Step> {
        let (arcs, own) = (self.problem.arcs(), self.paths.problem.arcs().len());
        let (mut original, mut steps) = (Vec::with_capacity(tour.len()), tour.iter().peekable());
        while let Some(&step) = steps.next() {
            match (step, steps.peek()) {
                (Step::Travel(entry), Some(Step::Travel(exit)))
                    if self.is_gate(arcs[entry.index()].head) =>
                {
                    let (from, to) = (arcs[entry.index()].tail, arcs[exit.index()].head);
                    original.extend(self.paths.between(from, to).into_iter().map(Step::Travel));
                    steps.next();
                }
                (Step::Travel(arc), _) if arc.index() >= own => {}
                _ => original.push(step),
            }
        }
        original
    }

    fn empty(original: &'a Problem, free_ends: FreeEnds, monitor: &'a Monitor) -> Self {
        let problem = Problem::with_vertices(original.vertex_count());
        let paths = ShortestPaths::new(original, monitor);
        Self { problem, surcharge: 0, ceiling: None, edges: None, free_ends, paths }
    }

    fn is_gate(&self, vertex: VertexId) -> bool {
        vertex.index() >= self.paths.problem.vertex_count() || self.free_ends.contains(vertex)
    }

    /// The toll for a free end, if its neighbours are connected: more than the distance from one of
    /// them to any other. In an undirected network no two of them are twice as far apart.
    fn free_end_toll(&mut self, gate: VertexId) -> Option<i64> {
        let original = self.paths.problem;
        let mut is_port = vec![false; original.vertex_count()];
        for arc in original.arcs().iter().filter(|arc| arc.tail == gate || arc.head == gate) {
            is_port[if arc.tail == gate { arc.head } else { arc.tail }.index()] = true;
        }
        let first = is_port.iter().position(|&is_port| is_port)?;
        let mut left = is_port.iter().filter(|&&is_port| is_port).count();
        let is_last = |vertex: u32| {
            left -= usize::from(is_port[vertex as usize]);
            left == 0
        };
        Some(self.paths.distance(VertexId::new(first), is_last)? + 1)
    }
}

/// Whether all ways of a task have the same two ends, in either order.
fn joins_two_vertices(task: &Task) -> bool {
    let [first, second] = task.ways() else { return true };
    [(second.tail, second.head), (second.head, second.tail)].contains(&(first.tail, first.head))
}

/// More than the optimum, if there is one: some optimum follows each task by a simple path.
fn ceiling(problem: &Problem) -> i64 {
    let arcs: i64 = problem.arcs().iter().map(|arc| arc.cost.units()).sum();
    let dearer = |task: &Task| task.ways().iter().map(|way| way.cost.units()).max().unwrap_or(0);
    problem.tasks().iter().fold(1, |sum: i64, task| sum.saturating_add(dearer(task) + arcs))
}

/// Shortest paths over the arcs of a problem.
struct ShortestPaths<'a> {
    problem: &'a Problem,
    exits: Groups<u32>,
    search: Dijkstra,
    monitor: &'a Monitor,
}

impl<'a> ShortestPaths<'a> {
    fn new(problem: &'a Problem, monitor: &'a Monitor) -> Self {
        monitor.charge(work(CHARGE.index_arc, problem.arcs().len()));
        let exits = problem.arcs().iter().map(|arc| arc.tail.0).zip(0..);
        let count = problem.vertex_count();
        Self { problem, exits: Groups::new(count, exits), search: Dijkstra::new(count), monitor }
    }

    /// How far it is to the nearest goal. Each vertex is asked about once, the nearest first.
    fn distance(&mut self, from: VertexId, mut is_goal: impl FnMut(u32) -> bool) -> Option<i64> {
        self.search.start([from.0]);
        let found = loop {
            let Some((vertex, distance)) = self.search.pop() else { break None };
            if is_goal(vertex) {
                break Some(distance);
            }
            for &position in &self.exits[vertex] {
                let arc = self.problem.arcs()[position as usize];
                self.search.offer(arc.head.0, distance + arc.cost.units(), position);
            }
        };
        self.monitor.charge(work(CHARGE.search_vertex, self.search.reached().len()));
        found
    }

    fn between(&mut self, from: VertexId, to: VertexId) -> Vec<ArcId> {
        self.distance(from, |vertex| vertex == to.0).expect("a slip has a way round");
        let tail = |arc: u32| self.problem.arcs()[arc as usize].tail.0;
        let mut path: Vec<_> = self.search.path_to(to.0, tail).map(ArcId).collect();
        path.reverse();
        path
    }
}
