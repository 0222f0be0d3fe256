//! Routes on a turn graph as sequences of services, joined by shortest paths.

use super::graph::TurnGraph;
use super::jobs::Job;
use super::ruler::{FAR, Ruler};
use crate::graph::{Arc, Groups};
use crate::model::{Network, Pass};

/// A job, and the arc that does it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visit {
    pub job: u32,
    pub way: u32,
}

/// The jobs on their graph.
pub struct Field<'a> {
    pub graph: &'a TurnGraph,
    pub jobs: &'a [Job],
    pub ruler: Ruler<'a>,
}

impl<'a> Field<'a> {
    pub fn new(graph: &'a TurnGraph, jobs: &'a [Job]) -> Self {
        let heads = jobs.iter().map(|job| graph.arcs[job.ways[0] as usize].head);
        let ruler = Ruler::new(graph.vertex_count(), &graph.arcs, &heads.collect::<Vec<_>>());
        Self { graph, jobs, ruler }
    }

    pub fn arc(&self, visit: Visit) -> Arc {
        self.graph.arcs[visit.way as usize]
    }

    /// The jobs in the order in which some passes first do them.
    pub fn order_of(&self, network: &Network, passes: &[Pass]) -> Vec<u32> {
        let doers = (0..).zip(self.jobs).flat_map(|(number, job)| {
            let headings = job.ways.iter().filter_map(|&way| self.graph.headings[way as usize]);
            headings.map(move |heading| (heading.link.0, (number, heading)))
        });
        let doers: Groups<(u32, _)> = Groups::new(network.links().len(), doers);
        // A pass in a legal direction is preferred, and a job that no pass does comes last.
        let mut places = vec![(true, usize::MAX); self.jobs.len()];
        for (step, pass) in passes.iter().enumerate() {
            for &(job, heading) in &doers[pass.link.0] {
                places[job as usize] = places[job as usize].min((heading != pass.heading(), step));
            }
        }
        let mut order: Vec<_> = (0..self.jobs.len() as u32).collect();
        order.sort_by_key(|&job| places[job as usize].1);
        order
    }

    /// The cheapest route that does the jobs in this order, if there is one, and its cost.
    pub fn direct(&mut self, order: &[u32]) -> Option<(i64, Vec<Visit>)> {
        if let Some(jump) = self.graph.jump {
            return self.direct_from(jump, order);
        }
        let (&job, rest) = order.split_first()?;
        let routes = self.jobs[job as usize].ways.iter().filter_map(|&way| {
            let first = Visit { job, way };
            let (cost, rest) = self.direct_from(self.arc(first), rest)?;
            Some((cost, [vec![first], rest].concat()))
        });
        routes.min_by_key(|route| route.0)
    }

    /// The same from the head of `base` round to it, by a shortest path through layers of ways.
    fn direct_from(&mut self, base: Arc, order: &[u32]) -> Option<(i64, Vec<Visit>)> {
        let ways = |job: &u32| &self.jobs[*job as usize].ways;
        let layers = order
            .iter()
            .map(|job| ways(job).iter().map(|&way| self.graph.arcs[way as usize]).collect());
        // The ends of the last layer's ways, each with the least cost of getting there.
        let mut ends = vec![(base.head, 0)];
        let mut choices: Vec<Vec<usize>> = Vec::new();
        for layer in layers.chain([vec![base]]) {
            let mut reach = |arc: &Arc| {
                let mut best = (FAR, 0);
                for (choice, &(end, cost)) in ends.iter().enumerate() {
                    let distance = self.ruler.below(end, arc.tail, best.0.min(FAR / 2) - cost);
                    best = distance.map_or(best, |distance| (cost + distance, choice));
                }
                ((arc.head, (best.0 + arc.cost).min(FAR)), best.1)
            };
            let (reached, chosen) = layer.iter().map(&mut reach).unzip();
            ends = reached;
            choices.push(chosen);
        }
        let mut choice = 0;
        let visits = order.iter().zip(&choices[1..]).rev().map(|(job, choices)| {
            choice = choices[choice];
            Visit { job: *job, way: ways(job)[choice] }
        });
        let mut visits: Vec<_> = visits.collect();
        visits.reverse();
        (ends[0].1 < FAR).then_some((ends[0].1, visits))
    }

    /// The passes of a route, none of them marked as service yet, and its cost.
    pub fn passes(&mut self, network: &Network, visits: &[Visit]) -> (i64, Vec<Pass>) {
        let start = visits.first().map(|&first| self.arc(first).tail);
        let ends =
            self.graph.jump.map(|jump| [jump.head, jump.tail]).or(start.map(|start| [start; 2]));
        let Some([mut here, end]) = ends else { return (0, Vec::new()) };
        let mut arcs = Vec::new();
        for &visit in visits {
            arcs.extend(self.ruler.path(here, self.arc(visit).tail));
            arcs.push(visit.way);
            here = self.arc(visit).head;
        }
        arcs.extend(self.ruler.path(here, end));
        let passes =
            arcs.iter().filter_map(|&arc| self.graph.headings[arc as usize]).map(|heading| {
                let [from, to] = network.ends(heading);
                Pass { link: heading.link, from, to, reversed: heading.reversed, service: false }
            });
        (arcs.iter().map(|&arc| self.graph.arcs[arc as usize].cost).sum(), passes.collect())
    }
}
