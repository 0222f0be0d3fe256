//! The jobs on a turn graph as problems for the exact solver. Task `i` is job `i`.

use super::field::{Field, Visit};
use crate::graph::{Arc, NONE};
use crate::model::{Cost, LinkId, Problem, Step, VertexId, Way};
use crate::solve::add_gated_task;

/// A problem whose tours each cost `surcharge` more than the route that they stand for.
pub struct Model {
    pub problem: Problem,
    pub surcharge: i64,
    /// The link of each of the first so many arcs, if it has one.
    links: Vec<Option<LinkId>>,
    /// For each job, an arc of the turn graph that stands for each way of its task.
    ways: Vec<[u32; 2]>,
}

impl Model {
    /// The problem in which each job is done in the way that a route does it.
    pub fn directed(field: &Field, is_usable: &[bool], visits: &[Visit]) -> Self {
        let mut model = Self::travel(field, is_usable, |vertex| vertex);
        let mut visits = visits.to_vec();
        visits.sort_unstable_by_key(|visit| visit.job);
        visits.into_iter().for_each(|visit| _ = model.problem.add_task(way(field.arc(visit))));
        field.graph.jump.inspect(|&jump| _ = model.problem.add_task(way(jump)));
        model
    }

    /// The problem with the turn rules of only the junctions that are `split`, whose optimum is
    /// therefore a lower bound.
    ///
    /// A ban by way of a link can give its job more than two ways. These are led through gates:
    /// new vertices with an arc from or to each way. The task then joins two vertices, and pays a
    /// `toll` at each gate. A tour could slip in and out of a gate without doing the task, or
    /// leave by another way than it came. Both only relax the problem, and the first costs tolls.
    pub fn relaxed(field: &Field, is_usable: &[bool], split: &[bool], toll: i64) -> Self {
        let graph = field.graph;
        let merge = |vertex: u32| match graph.junctions[vertex as usize] {
            junction if junction == NONE || split[junction as usize] => vertex,
            junction => junction,
        };
        let mut model = Self::travel(field, is_usable, merge);
        for job in field.jobs {
            let merged = |&way: &u32| {
                let (arc, heading) = (graph.arcs[way as usize], graph.headings[way as usize]);
                (
                    heading.is_some_and(|h| h.reversed),
                    Arc { tail: merge(arc.tail), head: merge(arc.head), ..arc },
                )
            };
            let mut origins = job.ways.clone();
            origins.sort_unstable_by_key(merged);
            origins.dedup_by_key(|way| merged(way));
            model.ways.push([origins[0], origins[origins.len() - 1]]);
            let ways = origins.iter().map(merged).map(|(reversed, arc)| (reversed, way(arc)));
            let ways: Vec<_> = ways.collect();
            match ways[..] {
                [(_, only)] => _ = model.problem.add_task(only),
                [(_, first), (_, second)] => _ = model.problem.add_two_way_task(first, second),
                _ => {
                    let tolls = add_gated_task(&mut model.problem, &ways, |_, _| toll);
                    model.surcharge = model.surcharge.saturating_add(tolls);
                }
            }
        }
        graph.jump.inspect(|&jump| _ = model.problem.add_task(way(jump)));
        model
    }

    /// The jobs in the order of a tour, from the start of the route.
    pub fn order(job_count: usize, tour: &[Step]) -> Vec<u32> {
        let tasks = tour.iter().filter_map(|step| match *step {
            Step::Serve { task, .. } => Some(task.0),
            Step::Travel(_) => None,
        });
        let mut order: Vec<_> = tasks.collect();
        if let Some(jump) = order.iter().position(|&task| task as usize == job_count) {
            order.rotate_left(jump + 1);
            order.pop();
        }
        order
    }

    /// The jobs of a relaxed problem, each with the way in which a tour does it.
    pub fn visits(&self, tour: &[Step]) -> Vec<Visit> {
        let visit = |step: &Step| match *step {
            Step::Serve { task, way } => {
                Some(Visit { job: task.0, way: self.ways.get(task.index())?[usize::from(way)] })
            }
            Step::Travel(_) => None,
        };
        tour.iter().filter_map(visit).collect()
    }

    /// The link of each pass of a tour.
    pub fn links(&self, field: &Field, tour: &[Step]) -> Vec<LinkId> {
        let link = |step: &Step| match *step {
            Step::Serve { task, .. } => field.jobs.get(task.index()).map(|job| job.link),
            Step::Travel(arc) => *self.links.get(arc.index())?,
        };
        tour.iter().filter_map(link).collect()
    }

    fn travel(field: &Field, is_usable: &[bool], merge: impl Fn(u32) -> u32) -> Self {
        let graph = field.graph;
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
