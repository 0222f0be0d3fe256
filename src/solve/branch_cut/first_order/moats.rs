//! The best odd cuts for given prices, all at once.
//!
//! Hold the prices and the multipliers of the connectivity cuts. What each pair of columns then has
//! to spare is a cost on an edge, and the best multipliers for *all* odd cuts are the moats of a
//! cheapest T-join under these costs. Separation would take dozens of rounds to find them.

use std::sync::Arc as Shared;

use super::repair::ApproximateDuals;
use super::root_lp::RootLp;
use crate::graph::Arc;
use crate::graph::t_join::{Moats, t_join_with_dual};
use crate::model::Monitor;
use crate::solve::branch_cut::row::{Row, count_cuts};
use crate::solve::tuning::{CHARGE, FIRST_ORDER, WORK};
use crate::solve::work::{metered_t_join, work};

/// The costs of the T-join are whole, and add up to no more than this.
const MAX_TOTAL: f64 = 1e15;

/// Gives the odd cuts the widths of the moats as their multipliers, and adds those that are new: the
/// more, the more `rounds` there have been. Returns the work.
pub fn set(lp: &mut RootLp, rounds: usize, monitor: &Monitor) -> u64 {
    let graph = lp.graph;
    lp.cuts.iter_mut().filter(|cut| cut.is_odd()).for_each(|cut| cut.multiplier = 0.0);
    let room = ApproximateDuals::of(lp).repair(lp, &lp.crossed());
    let unit = f64::max(room.iter().sum::<f64>() / MAX_TOTAL, 1.0 / 64.0);
    let edges = lp.pairs.iter().zip(room).map(|(pair, room)| Arc {
        tail: pair.ends[0],
        head: pair.ends[1],
        cost: (room.max(0.0) / unit) as i64,
    });
    let edges: Vec<_> = edges.collect();
    let odd: Vec<_> = graph.terminals().map(|terminal| graph.instance.is_odd(terminal)).collect();
    let join = metered_t_join(monitor, edges.len(), |stop| {
        t_join_with_dual(odd.len(), &edges, &odd, stop)
    });
    let Some((_, dual)) = join else { return 0 };
    let Moats { vertices, mut moats } = dual.moats(&edges, &odd);

    // Large moats come in crowds that are nearly alike, so the widest for their size go first.
    let size = |within: &std::ops::Range<usize>| within.len().min(odd.len() - within.len());
    let merit = |(within, width): &(_, i64)| *width as f64 / size(within) as f64;
    moats.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    let (mut members, known) = (0, lp.cuts.len());
    let most = odd.len()
        * FIRST_ORDER
            .moat_members_per_terminal
            .min(FIRST_ORDER.moat_members_per_round * (rounds + 1));
    for (within, doubled_width) in moats {
        members += size(&within);
        if members > most {
            break;
        }
        let row = Row::parity(graph, graph.smaller_side(vertices[within].to_vec()));
        lp.add_cut(Shared::new(row)).multiplier += (doubled_width as f64 * unit / 2.0) as f32;
    }
    count_cuts(lp.cuts[known..].iter().map(|cut| &*cut.row), monitor);
    monitor.charge(work(CHARGE.row_member, members));
    work(WORK.t_join_edge, edges.len()) + work(CHARGE.row_member, members)
}
