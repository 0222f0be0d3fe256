//! The first LP, set up so that the relaxed solution is already an optimal basis.

use std::sync::Arc as Shared;

use super::frame::Frame;
use super::master::{Line, Snapshot};
use super::row::Row;
use super::streets::Streets;
use crate::graph::t_join::Dual;
use crate::graph::{Arc, Flow, Groups, NONE, UnionFind};
use crate::lp::Place;
use crate::solve::instance::Plan;
use crate::solve::local::Unoriented;
use crate::solve::relax::{Certificate, Relaxation};

/// How many columns each terminal starts with.
const NEIGHBOURS: usize = 3;
/// A terminal is put into at most this many nested moats, which bounds their total size.
const MOAT_DEPTH: usize = 30;

/// The LP starts with the columns of the relaxed solution and of `plan`, and with each terminal's
/// nearest neighbours.
pub fn first_lp(
    frame: &Frame,
    streets: &Streets,
    relaxed: &Relaxation,
    plan: Option<&Plan>,
    stop: &dyn Fn() -> bool,
) -> Snapshot {
    let mut snapshot = match &relaxed.certificate {
        Certificate::Flow(flow) => from_flow(frame, relaxed, flow),
        Certificate::Moats(_) => from_join(frame, relaxed),
    };
    let moats = match &relaxed.certificate {
        Certificate::Moats(moats) => odd_cuts(frame, moats),
        Certificate::Flow(_) if frame.instance.flips.is_empty() => Vec::new(),
        Certificate::Flow(_) => odd_cuts(frame, &Unoriented::new(frame.instance).moats(stop)),
    };
    snapshot.rows.extend(moats.into_iter().map(|row| (Line::cut(Shared::new(row)), Place::Basic)));
    // Reduced costs alone would favour one direction; plain costs would ignore the imbalance.
    let length = |arc: Arc| match &relaxed.certificate {
        Certificate::Flow(flow) => {
            let cost = if frame.instance.flips.is_empty() { arc.cost } else { 2 * arc.cost };
            cost + cost / 4 + flow.potential(arc.tail).wrapping_sub(flow.potential(arc.head))
        }
        Certificate::Moats(_) => arc.cost,
    };
    let terminals = || frame.members.items().chunks(1);
    let components = (0..frame.instance.component_count as u32).map(|c| &frame.members[c]);
    let mut others = streets.neighbours(frame, terminals(), (NEIGHBOURS, 100), length, stop);
    others.extend(streets.neighbours(
        frame,
        components,
        (2 * NEIGHBOURS, usize::MAX),
        length,
        stop,
    ));
    if let Some(plan) = plan {
        others.extend(Streets::of_plan(frame, plan).neighbours(
            frame,
            terminals(),
            (8, usize::MAX),
            |arc| arc.cost,
            stop,
        ));
    }
    snapshot.columns.extend(others.into_iter().map(|column| (column, Place::AtLower)));
    snapshot.columns.sort_by_key(|&(column, _)| column);
    snapshot.columns.dedup_by_key(|&mut (column, _)| column);
    if frame.instance.component_count > 1 {
        let singles = (0..frame.instance.component_count as u32).map(|c| frame.smaller_side(&[c]));
        let singles = singles.map(|set| Line::cut(Shared::new(Row::connectivity(frame, set))));
        snapshot.rows.extend(singles.map(|line| (line, Place::Basic)));
    }
    snapshot
}

/// The basis is a forest of what the flow uses in part, and one balance row for each tree.
fn from_flow(frame: &Frame, relaxed: &Relaxation, flow: &Flow) -> Snapshot {
    let flips = &frame.instance.flips;
    let mut trees = UnionFind::new(frame.terminal_count);
    let mut place =
        |arc: &Arc| if trees.union(arc.tail, arc.head) { Place::Basic } else { Place::AtLower };
    let columns = frame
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
    let is_root = frame.terminals().map(|terminal| trees.find(terminal) == terminal);
    let scale = if flips.is_empty() { 1.0 } else { 0.5 };
    Snapshot {
        potentials: frame.terminals().map(|v| -scale * flow.potential(v) as f64).collect(),
        flips: flip_places,
        columns,
        balances: is_root.map(|root| if root { Place::Basic } else { Place::AtLower }).collect(),
        rows: Vec::new(),
    }
}

/// Each moat becomes an odd cut around the terminals that it covers.
fn odd_cuts(frame: &Frame, moats: &Dual) -> Vec<Row> {
    let covered = frame.terminals().filter_map(|v| Some((*moats.innermost.get(v as usize)?, v)));
    let memberships = covered.flat_map(|(innermost, terminal)| {
        let some = |set: u32| (set != NONE).then_some(set);
        let sets = std::iter::successors(some(innermost), move |&set| {
            some(moats.sets[set as usize].parent)
        });
        let sets = sets.take(MOAT_DEPTH).filter(|&set| moats.sets[set as usize].doubled_radius > 0);
        sets.map(move |set| (set, terminal))
    });
    let sets = Groups::new(moats.sets.len(), memberships);
    let sets = (0..moats.sets.len() as u32).map(|set| &sets[set]);
    sets.filter(|set| frame.supply_of(set) & 1 == 1)
        .map(|set| Row::parity(frame, set.to_vec()))
        .collect()
}

fn from_join(frame: &Frame, relaxed: &Relaxation) -> Snapshot {
    Snapshot {
        potentials: Shared::new([]),
        flips: Vec::new(),
        columns: frame
            .columns_of(&relaxed.travel)
            .into_iter()
            .map(|c| (c, Place::AtLower))
            .collect(),
        balances: Vec::new(),
        rows: Vec::new(),
    }
}
