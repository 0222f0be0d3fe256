//! The tasks on a turn graph as problems for the exact solver. They keep their numbers.

use crate::graph::{Arc, NONE};
use crate::model::{Cost, LinkId, Problem, Step, VertexId, Way};
use crate::route::tasks::{DirectedTask, TaskGraph};
use crate::solve::add_gated_task;

/// A problem whose tours each cost `surcharge` more than the route that they stand for.
pub struct Subproblem {
    pub problem: Problem,
    pub surcharge: i64,
    /// The link of each of the first so many arcs, if it has one.
    links: Vec<Option<LinkId>>,
    /// For each task, the arcs of the turn graph behind its first and its last way.
    ways: Vec<[u32; 2]>,
}

impl Subproblem {
    /// The problem in which each task is done in the way that a route does it.
    pub fn directed(task_graph: &TaskGraph, is_usable: &[bool], sequence: &[DirectedTask]) -> Self {
        let mut this = Self::travel(task_graph, is_usable, |vertex| vertex);
        let mut sequence = sequence.to_vec();
        sequence.sort_unstable_by_key(|directed| directed.task);
        sequence
            .into_iter()
            .for_each(|directed| _ = this.problem.add_task(way(task_graph.arc(directed))));
        task_graph.graph.jump.inspect(|&jump| _ = this.problem.add_task(way(jump)));
        this
    }

    /// The problem with the turn rules of only the junctions that are `enforced`, whose optimum is
    /// therefore a lower bound.
    ///
    /// A ban by way of a link can give its task more than two ways. These are led through gates
    /// at this `toll`. A tour may then leave by another way than it came, which only relaxes more.
    pub fn relaxed(
        task_graph: &TaskGraph,
        is_usable: &[bool],
        enforced: &[bool],
        toll: i64,
    ) -> Self {
        let graph = task_graph.graph;
        let merge = |vertex: u32| match graph.junctions[vertex as usize] {
            junction if junction == NONE || enforced[junction as usize] => vertex,
            junction => junction,
        };
        let mut this = Self::travel(task_graph, is_usable, merge);
        for task in task_graph.tasks {
            let merged = |&way: &u32| {
                let (arc, heading) = (graph.arcs[way as usize], graph.headings[way as usize]);
                (
                    heading.is_some_and(|h| h.reversed),
                    Arc { tail: merge(arc.tail), head: merge(arc.head), ..arc },
                )
            };
            let mut origins = task.ways.clone();
            origins.sort_unstable_by_key(merged);
            origins.dedup_by_key(|way| merged(way));
            this.ways.push([origins[0], origins[origins.len() - 1]]);
            let ways = origins.iter().map(merged).map(|(reversed, arc)| (reversed, way(arc)));
            let ways: Vec<_> = ways.collect();
            match ways[..] {
                [(_, only)] => _ = this.problem.add_task(only),
                [(_, first), (_, second)] => _ = this.problem.add_two_way_task(first, second),
                _ => {
                    let tolls = add_gated_task(&mut this.problem, &ways, |_, _| toll);
                    this.surcharge = this.surcharge.saturating_add(tolls);
                }
            }
        }
        graph.jump.inspect(|&jump| _ = this.problem.add_task(way(jump)));
        this
    }

    /// The tasks in the order of a tour, from the start of the route.
    pub fn order(task_count: usize, tour: &[Step]) -> Vec<u32> {
        let tasks = tour.iter().filter_map(|step| match *step {
            Step::Serve { task, .. } => Some(task.0),
            Step::Travel(_) => None,
        });
        let mut order: Vec<_> = tasks.collect();
        if let Some(jump) = order.iter().position(|&task| task as usize == task_count) {
            order.rotate_left(jump + 1);
            order.pop();
        }
        order
    }

    /// The tasks of a relaxed problem, each with the way in which a tour does it.
    pub fn sequence(&self, tour: &[Step]) -> Vec<DirectedTask> {
        let directed = |step: &Step| match *step {
            Step::Serve { task, way } => Some(DirectedTask {
                task: task.0,
                way: self.ways.get(task.index())?[usize::from(way)],
            }),
            Step::Travel(_) => None,
        };
        tour.iter().filter_map(directed).collect()
    }

    /// The link of each pass of a tour.
    pub fn links(&self, task_graph: &TaskGraph, tour: &[Step]) -> Vec<LinkId> {
        let link = |step: &Step| match *step {
            Step::Serve { task, .. } => task_graph.tasks.get(task.index()).map(|task| task.link),
            Step::Travel(arc) => *self.links.get(arc.index())?,
        };
        tour.iter().filter_map(link).collect()
    }

    fn travel(task_graph: &TaskGraph, is_usable: &[bool], merge: impl Fn(u32) -> u32) -> Self {
        let graph = task_graph.graph;
        let (mut problem, mut links) = (Problem::with_vertices(graph.vertex_count()), Vec::new());
        for (number, arc) in graph.arcs.iter().enumerate().filter(|&(arc, _)| is_usable[arc]) {
            let arc = Arc { tail: merge(arc.tail), head: merge(arc.head), ..*arc };
            if arc.tail != arc.head {
                problem.add_arc(way(arc));
                links.push(graph.headings[number].map(|heading| heading.link));
            }
        }
        Self { problem, surcharge: 0, links, ways: Vec::new() }
    }
}

fn way(arc: Arc) -> Way {
    Way::new(VertexId(arc.tail), VertexId(arc.head), Cost::new(arc.cost))
}
