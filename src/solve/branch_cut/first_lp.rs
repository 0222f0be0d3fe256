//! The first LP, set up so that the relaxed solution is already an optimal basis.

use std::sync::Arc as Shared;

use super::pricing_graph::PricingGraph;
use super::row::Row;
use super::snapshot::{ActiveRow, Snapshot};
use super::terminal_graph::TerminalGraph;
use crate::graph::t_join::Dual;
use crate::graph::{Arc, Flow, Groups, NONE, UnionFind};
use crate::lp::Place;
use crate::solve::heuristic::Unoriented;
use crate::solve::instance::Augmentation;
use crate::solve::relax::{Certificate, Relaxation};
use crate::solve::tuning::{CHARGE, FIRST_LP, WORK};
use crate::solve::work::{Deadline, work};

/// The LP starts with the columns of the relaxed solution and of the `best` tour, and with each
/// terminal's nearest neighbours. Returns `None` if the deadline passes.
pub fn first_lp(
    graph: &TerminalGraph,
    pricing_graph: &PricingGraph,
    relaxed: &Relaxation,
    best: Option<&Augmentation>,
    deadline: &Deadline,
) -> Option<Snapshot> {
    let (instance, monitor) = (graph.instance, deadline.monitor);
    let mut snapshot = match &relaxed.certificate {
        Certificate::Moats(_) => from_join(graph, relaxed),
        Certificate::Flow(flow) => from_flow(graph, relaxed, flow),
    };
    deadline.admit(work(CHARGE.index_arc, instance.arcs.len()))?;
    let length = |arc: Arc| match &relaxed.certificate {
        Certificate::Flow(flow) => {
            let cost = if instance.flips.is_empty() { arc.cost } else { 2 * arc.cost };
            let rise = flow.potential(arc.tail).wrapping_sub(flow.potential(arc.head));
            cost + cost / FIRST_LP.plain_cost_divisor + rise
        }
        Certificate::Moats(_) => arc.cost,
    };
    let terminals = || graph.members.items().chunks(1);
    let components = 0..instance.component_count as u32;
    let near = (FIRST_LP.terminal_neighbours, FIRST_LP.terminal_reach);
    let mut others = pricing_graph.neighbours(graph, terminals(), near, length, monitor);
    let members = components.map(|component| &graph.members[component]);
    let near = (FIRST_LP.component_neighbours, usize::MAX);
    others.extend(pricing_graph.neighbours(graph, members, near, length, monitor));
    if let Some(best) = best {
        let (tour, near) =
            (PricingGraph::of_tour(graph, best), (FIRST_LP.tour_neighbours, usize::MAX));
        others.extend(tour.neighbours(graph, terminals(), near, |arc| arc.cost, monitor));
    }
    deadline.admit(work(WORK.rounding_column, others.len()))?;
    snapshot.add_columns(others.into_iter().map(|column| (column, Place::AtLower)));
    Some(snapshot)
}

/// A cut round each component, after the moats of a T-join if the LP `has_moats`. Returns `None` if the deadline passes.
pub fn first_cuts(
    graph: &TerminalGraph,
    relaxed: &Relaxation,
    has_moats: bool,
    deadline: &Deadline,
) -> Option<Vec<(ActiveRow, Place)>> {
    let instance = graph.instance;
    let mut cuts = match &relaxed.certificate {
        _ if !has_moats => Vec::new(),
        Certificate::Moats(moats) => odd_cuts(graph, moats),
        Certificate::Flow(_) if instance.flips.is_empty() => Vec::new(),
        Certificate::Flow(_) => {
            odd_cuts(graph, &Unoriented::new(instance, deadline)?.moats(deadline.monitor))
        }
    };
    if instance.component_count > 1 {
        let components = 0..instance.component_count as u32;
        cuts.extend(components.map(|c| Row::connectivity(graph, graph.side_of_components(&[c]))));
    }
    Some(cuts.into_iter().map(|row| (ActiveRow::cut(Shared::new(row)), Place::Basic)).collect())
}

/// The basis is a spanning forest of the columns in use and the half-made flips, and one balance
/// row for each tree.
fn from_flow(graph: &TerminalGraph, relaxed: &Relaxation, flow: &Flow) -> Snapshot {
    let flips = &graph.instance.flips;
    let mut trees = UnionFind::new(graph.terminal_count);
    let mut place =
        |arc: &Arc| if trees.union(arc.tail, arc.head) { Place::Basic } else { Place::AtLower };
    let columns = graph
        .columns_of(&relaxed.travel)
        .into_iter()
        .map(|column| (column, place(&column)))
        .collect();
    let flip_places = flips.iter().zip(&relaxed.half_flips).map(|(flip, halves)| match halves {
        0 => Place::AtLower,
        1 => place(flip),
        _ => Place::AtUpper,
    });
    let flip_places = flip_places.collect();
    let is_root = graph.terminals().map(|terminal| trees.find(terminal) == terminal);
    let scale = if flips.is_empty() { 1.0 } else { 0.5 };
    Snapshot {
        potentials: graph.terminals().map(|v| -scale * flow.potential(v) as f64).collect(),
        flips: flip_places,
        columns,
        balances: is_root.map(|root| if root { Place::Basic } else { Place::AtLower }).collect(),
        rows: Vec::new(),
    }
}

/// Each moat becomes an odd cut around the terminals that it covers.
fn odd_cuts(graph: &TerminalGraph, moats: &Dual) -> Vec<Row> {
    let covered = graph.terminals().filter_map(|v| Some((*moats.innermost.get(v as usize)?, v)));
    let memberships = covered.flat_map(|(innermost, terminal)| {
        let some = |set: u32| (set != NONE).then_some(set);
        let sets = std::iter::successors(some(innermost), move |&set| {
            some(moats.sets[set as usize].parent)
        });
        let sets = sets
            .take(FIRST_LP.moat_depth)
            .filter(|&set| moats.sets[set as usize].doubled_radius > 0);
        sets.map(move |set| (set, terminal))
    });
    let sets = Groups::new(moats.sets.len(), memberships);
    let sets = (0..moats.sets.len() as u32).map(|set| &sets[set]);
    sets.filter(|set| graph.supply_of(set) & 1 == 1)
        .map(|set| Row::parity(graph, set.to_vec()))
        .collect()
}

fn from_join(graph: &TerminalGraph, relaxed: &Relaxation) -> Snapshot {
    Snapshot {
        potentials: Shared::new([]),
        flips: Vec::new(),
        columns: graph
            .columns_of(&relaxed.travel)
            .into_iter()
            .map(|c| (c, Place::AtLower))
            .collect(),
        balances: Vec::new(),
        rows: Vec::new(),
    }
}
