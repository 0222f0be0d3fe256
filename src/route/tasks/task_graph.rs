//! A route as an order of tasks. Decoding gives each task its best way, and shortest paths join
//! them.

use super::{TurnGraph, TurnTask};
use crate::graph::{Arc, DistanceOracle, NO_PATH};
use crate::model::Monitor;

/// Routes on a turn graph cost less than this, so that no sum with a missing path looks like one.
pub const MAX_COST: i64 = NO_PATH / 2;

/// A task, and the arc that does it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DirectedTask {
    pub task: u32,
    pub way: u32,
}

/// The tasks on their turn graph, with the distances between them.
pub struct TaskGraph<'a> {
    graph: &'a TurnGraph,
    tasks: &'a [TurnTask],
    oracle: DistanceOracle<'a>,
    monitor: &'a Monitor,
}

impl<'a> TaskGraph<'a> {
    pub fn new(graph: &'a TurnGraph, tasks: &'a [TurnTask], monitor: &'a Monitor) -> Self {
        let heads = tasks.iter().map(|task| graph.arcs[task.ways[0] as usize].head);
        let (count, heads) = (graph.vertex_count(), heads.collect::<Vec<_>>());
        let trees = graph.trees.as_slice();
        let oracle =
            DistanceOracle::new(count, &graph.arcs, trees, &heads, || !monitor.has_time_for(0));
        Self { graph, tasks, oracle, monitor }
    }

    fn arc(&self, directed: DirectedTask) -> Arc {
        self.graph.arcs[directed.way as usize]
    }

    /// The cheapest route that does the tasks in this order, and its cost, if that is below
    /// [`MAX_COST`] and the monitor has time to find it.
    pub fn decode(&self, order: &[u32]) -> Option<(i64, Vec<DirectedTask>)> {
        if let Some(jump) = self.graph.jump {
            return self.decode_from(jump, order);
        }
        let (&task, rest) = order.split_first()?;
        let routes = self.tasks[task as usize].ways.iter().filter_map(|&way| {
            let first = DirectedTask { task, way };
            let (cost, rest) = self.decode_from(self.arc(first), rest)?;
            Some((cost, [vec![first], rest].concat()))
        });
        routes.min_by_key(|route| route.0)
    }

    /// The same from the head of `base` round to it. Each task is a layer of its ways, and the
    /// route is a shortest path through the layers.
    fn decode_from(&self, base: Arc, order: &[u32]) -> Option<(i64, Vec<DirectedTask>)> {
        let ways = |task: &u32| &self.tasks[*task as usize].ways;
        let layers = order
            .iter()
            .map(|task| ways(task).iter().map(|&way| self.graph.arcs[way as usize]).collect());
        // The ends of the last layer's ways, each with the least cost of getting there.
        let mut ends = vec![(base.head, 0)];
        let mut choices: Vec<Vec<usize>> = Vec::new();
        for layer in layers.chain([vec![base]]) {
            // Reading the clock takes as long as a layer whose distances are known.
            if choices.len().is_multiple_of(16) && !self.monitor.has_time_for(0) {
                return None;
            }
            let reach = |arc: &Arc| {
                let mut best = (MAX_COST, 0);
                // The likeliest end goes first, so that its distance cuts the other searches short.
                let estimate = |&choice: &usize| {
                    ends[choice].1 + self.oracle.at_least(ends[choice].0, arc.tail)
                };
                let likeliest = (0..ends.len()).min_by_key(estimate).unwrap_or(0);
                for choice in (likeliest..ends.len()).chain(0..likeliest) {
                    let (end, cost) = ends[choice];
                    let distance = self.oracle.below(end, arc.tail, best.0 - cost);
                    best = distance.map_or(best, |distance| (cost + distance, choice));
                }
                ((arc.head, (best.0 + arc.cost).min(MAX_COST)), best.1)
            };
            let (reached, chosen) = layer.iter().map(reach).unzip();
            ends = reached;
            choices.push(chosen);
        }
        let mut choice = 0;
        let sequence = order.iter().zip(&choices[1..]).rev().map(|(task, choices)| {
            choice = choices[choice];
            DirectedTask { task: *task, way: ways(task)[choice] }
        });
        let mut sequence: Vec<_> = sequence.collect();
        sequence.reverse();
        (ends[0].1 < MAX_COST).then_some((ends[0].1, sequence))
    }

    /// The arcs of a route.
    pub fn walk(&self, sequence: &[DirectedTask]) -> Vec<u32> {
        let start = sequence.first().map(|&first| self.arc(first).tail);
        let ends =
            self.graph.jump.map(|jump| [jump.head, jump.tail]).or(start.map(|start| [start; 2]));
        let Some([mut here, end]) = ends else { return Vec::new() };
        let path = |from, to| self.oracle.path(from, to).expect("a sequence can be followed");
        let mut arcs = Vec::new();
        for &directed in sequence {
            arcs.extend(path(here, self.arc(directed).tail));
            arcs.push(directed.way);
            here = self.arc(directed).head;
        }
        arcs.extend(path(here, end));
        arcs
    }
}
