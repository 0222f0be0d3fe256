//! The graph in which columns are looked for.

use super::terminal_graph::TerminalGraph;
use crate::graph::{Arc, Dijkstra, Groups, NONE};
use crate::model::Monitor;
use crate::solve::instance::Augmentation;
use crate::solve::tuning::{CHARGE, FIRST_LP, WORK};
use crate::solve::work::{Meter, work};

/// At first the instance's own arcs; later only the columns that reduced-cost fixing has left.
pub struct PricingGraph {
    /// The head and cost of the arcs from each vertex.
    pub exits: Groups<(u32, i64)>,
    /// The tail and cost of the arcs into each vertex, from those that are not terminals.
    pub entries: Groups<(u32, i64)>,
}

impl PricingGraph {
    pub fn new(graph: &TerminalGraph) -> Self {
        let arcs = graph.instance.moves().map(|(_, arc)| arc);
        Self::of_arcs(graph, graph.instance.vertex_count(), arcs)
    }

    /// Only the arcs that an `augmentation` travels.
    pub fn of_tour(graph: &TerminalGraph, augmentation: &Augmentation) -> Self {
        let used = graph
            .instance
            .moves()
            .filter(|&(position, _)| augmentation.travel[position as usize] > 0);
        Self::of_arcs(graph, graph.instance.vertex_count(), used.map(|(_, arc)| arc))
    }

    /// A graph of just these columns, less those that a chain of cheaper ones can replace. In an
    /// undirected instance they must be given in both directions.
    pub fn of_columns(graph: &TerminalGraph, mut columns: Vec<Arc>, monitor: &Monitor) -> Self {
        columns.sort_unstable_by_key(|column| (column.tail, column.cost));
        let all = Self::of_arcs(graph, graph.terminal_count, columns.iter().copied());
        let mut by_chain = vec![(u32::MAX, 0); graph.terminal_count];
        let (meter, mut total, mut is_stopped) = (Meter::new(monitor), 0, false);
        columns.retain(|column| {
            is_stopped = is_stopped || meter.should_stop_at(total);
            if is_stopped {
                return true;
            }
            let (tail, chained) = by_chain[column.head as usize];
            if tail == column.tail && chained <= column.cost {
                return false;
            }
            let longest = all.exits[column.tail].last().map_or(0, |&(_, cost)| cost);
            let onward =
                all.exits[column.head].iter().map(|&(head, cost)| (head, column.cost + cost));
            // Both parts must cost something, or two columns could replace each other.
            let onward = onward.skip_while(|&(_, cost)| cost == column.cost);
            for (head, cost) in onward.take_while(|&(_, cost)| column.cost > 0 && cost <= longest) {
                total += WORK.scan;
                let known = &mut by_chain[head as usize];
                if known.0 != column.tail || cost < known.1 {
                    *known = (column.tail, cost);
                }
            }
            true
        });
        meter.settle(total);
        Self::of_arcs(graph, graph.terminal_count, columns.iter().copied())
    }

    fn of_arcs(
        graph: &TerminalGraph,
        count: usize,
        arcs: impl Iterator<Item = Arc> + Clone,
    ) -> Self {
        let passing = arcs.clone().filter(|arc| !graph.is_terminal(arc.tail));
        Self {
            exits: Groups::new(count, arcs.map(|arc| (arc.tail, (arc.head, arc.cost)))),
            entries: Groups::new(count, passing.map(|arc| (arc.head, (arc.tail, arc.cost)))),
        }
    }

    /// Those of the `wanted` columns whose ends some column joins at no higher cost, with that cost.
    pub fn confirm<T: Copy>(
        &self,
        graph: &TerminalGraph,
        wanted: &[(Arc, T)],
        monitor: &Monitor,
    ) -> Vec<(Arc, T)> {
        let by_tail =
            Groups::new(graph.terminal_count, wanted.iter().map(|&item| (item.0.tail, item)));
        let (mut search, mut found) = (Dijkstra::new(self.exits.key_count()), Vec::new());
        for tail in graph.terminals() {
            let Some(limit) = by_tail[tail].iter().map(|(column, _)| column.cost).max() else {
                continue;
            };
            search.start([tail]);
            while let Some((vertex, distance)) = search.pop() {
                let exits = self.exits[vertex]
                    .iter()
                    .filter(|_| vertex == tail || !graph.is_terminal(vertex));
                for &(head, cost) in exits.filter(|&&(_, cost)| distance + cost <= limit) {
                    search.offer(head, distance + cost, NONE);
                }
            }
            monitor.charge(work(CHARGE.search_vertex, search.reached().len()));
            found.extend(by_tail[tail].iter().filter_map(|&(column, tag)| {
                let cost = search.distance(column.head);
                (cost <= column.cost).then_some((Arc { cost, ..column }, tag))
            }));
        }
        found
    }

    /// From each group of `sources`, the columns to the `count` other terminals that are nearest by
    /// `length`, as far as a search of `reach` vertices finds them.
    pub fn neighbours<'s>(
        &self,
        graph: &TerminalGraph,
        sources: impl Iterator<Item = &'s [u32]>,
        (count, reach): (usize, usize),
        length: impl Fn(Arc) -> i64,
        monitor: &Monitor,
    ) -> Vec<Arc> {
        let mut search = Dijkstra::new(self.exits.key_count());
        let mut costs = vec![0; self.exits.key_count()];
        let (mut columns, mut arcs) = (Vec::new(), Vec::new());
        let (meter, mut total) = (Meter::new(monitor), 0);
        let most_arcs = FIRST_LP.arcs_per_neighbour * count;
        for group in sources {
            if meter.should_stop_at(total) {
                break;
            }
            let enough = columns.len() + count;
            search.start(group.iter().copied());
            while let Some((vertex, distance)) = search.pop() {
                let (tail, cost) = match search.reached_by(vertex) {
                    NONE => (vertex, 0),
                    tail => (tail, costs[vertex as usize]),
                };
                if vertex != tail && graph.is_terminal(vertex) {
                    columns.push(graph.instance.canonical(Arc { tail, head: vertex, cost }));
                } else {
                    let exits = self.exits[vertex].iter().map(|&(head, cost)| Arc {
                        tail: vertex,
                        head,
                        cost,
                    });
                    arcs.extend(exits.map(|arc| (length(arc), arc)));
                    total += 2 * CHARGE.search_vertex + work(CHARGE.search_arc, arcs.len());
                    if arcs.len() > most_arcs {
                        arcs.select_nth_unstable(most_arcs);
                    }
                    for (length, arc) in arcs.drain(..).take(most_arcs) {
                        if search.offer(arc.head, distance.saturating_add(length), tail) {
                            costs[arc.head as usize] = cost + arc.cost;
                        }
                    }
                }
                if columns.len() == enough || search.reached().len() > reach {
                    break;
                }
            }
        }
        meter.settle(total);
        columns
    }
}
