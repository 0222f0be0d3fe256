//! The deadheading that parity forces within a set. It takes up the outings' length as the work does.
//!
//! Each moat of a cheapest T-join is crossed by deadheading, and no street costs less than the widths
//! of the moats that it crosses. So the moats that lie within a set bound what is travelled there. To
//! make that a sum over vertices and streets, a moat is credited to one of its vertices, and debited
//! to each street of a tree that spans it. A set with that vertex but not the whole moat cuts the tree.

use super::streets::Streets;
use super::tuning::SEPARATION;
use crate::graph::t_join::t_join_with_dual;
use crate::graph::{Arc, Groups};
use crate::model::Monitor;
use crate::solve::metered_t_join;

/// The costs of a T-join add up to no more.
pub const MAX_JOIN: i64 = 1 << 58;

/// Enters the moats in the tallies of the junctions and streets.
pub fn count_moats(Streets { junctions, streets, .. }: &mut Streets, monitor: &Monitor) {
    let count = junctions.len();
    let most = MAX_JOIN / (SEPARATION.largest_moat * (1 + streets.len())) as i64;
    let (mut arcs, mut is_odd) = (Vec::new(), vec![false; count]);
    for street in &*streets {
        let [tail, head] = street.ends;
        arcs.push(Arc { tail, head, cost: street.least_cost().min(most) });
        street.ends.iter().for_each(|&end| is_odd[end as usize] ^= street.tally.tasks == 1);
    }
    let join = |stop: &dyn Fn() -> bool| t_join_with_dual(count, &arcs, &is_odd, stop);
    let Some((_, dual)) = metered_t_join(monitor, arcs.len(), join) else { return };
    let (moats, incident) = (dual.moats(&arcs, &is_odd), Groups::incidence(count, &arcs));
    for (span, doubled_width) in moats.moats {
        let members = &moats.vertices[span];
        if members.len() > SEPARATION.largest_moat {
            continue;
        }
        let (mut reached, mut tree, mut next) = (vec![members[0]], Vec::new(), 0);
        while let Some(&here) = reached.get(next) {
            next += 1;
            for &id in &incident[here] {
                let there = arcs[id as usize].other(here);
                if members.contains(&there) && !reached.contains(&there) {
                    reached.push(there);
                    tree.push(id as usize);
                }
            }
        }
        if reached.len() == members.len() {
            junctions[members[0] as usize].tally.moats += doubled_width;
            tree.into_iter().for_each(|id| streets[id].tally.moats -= doubled_width);
        }
    }
}
