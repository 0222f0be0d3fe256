//! The reduction rules. Each looks at one vertex with few arcs, and none loses the optimum.

use super::presolver::Presolver;
use crate::graph::Arc;
use crate::solve::instance::OVERFLOW;
use crate::solve::tuning::{CHARGE, PRESOLVE};
use crate::solve::work::{Deadline, work};

/// A shortest path costs less than this, so the cap only touches shortcuts that no optimum uses.
const MAX_SHORTCUT_COST: i64 = OVERFLOW / 32;
/// The vertices between two looks at the deadline.
const BATCH: usize = 1024;

/// A vertex with its arcs and flips, each with its position.
#[derive(Default)]
struct Star {
    centre: u32,
    arcs: Vec<(u32, Arc)>,
    flips: Vec<(u32, Arc)>,
}

impl Star {
    fn neighbours(&self) -> impl Iterator<Item = u32> {
        self.arcs.iter().chain(&self.flips).map(|(_, arc)| arc.other(self.centre))
    }

    fn arc(&self, tail: u32, head: u32) -> Option<(u32, Arc)> {
        self.arcs.iter().copied().find(|(_, arc)| (arc.tail, arc.head) == (tail, head))
    }
}

/// Applies the rules until none applies. Returns `None` if the deadline passes first.
pub fn apply(presolver: &mut Presolver, deadline: &Deadline) -> Option<()> {
    let mut pending: Vec<_> = presolver.original.vertices().rev().collect();
    let mut is_pending = vec![true; pending.len()];
    let (mut star, mut looked_at) = (Star::default(), 0);
    while let Some(vertex) = pending.pop() {
        if looked_at == BATCH {
            deadline.monitor.charge(work(CHARGE.presolve_vertex, std::mem::take(&mut looked_at)));
            deadline.check()?;
        }
        looked_at += 1;
        is_pending[vertex as usize] = false;
        let most_arcs = match presolver.is_pinned(vertex) {
            true => PRESOLVE.max_degree,
            false => PRESOLVE.max_degree_with_parallels,
        };
        if presolver.arcs.degree(vertex) > most_arcs || presolver.flips.degree(vertex) > 2 {
            continue;
        }
        look_at(presolver, vertex, &mut star);
        let component = |vertex: u32| presolver.original.component[vertex as usize];
        let is_interior = star.neighbours().next().is_some()
            && star.neighbours().all(|neighbour| component(neighbour) == component(vertex));
        if presolver.original.has_task_at(vertex) && !is_interior {
            continue;
        }
        if presolver.is_pinned(vertex) && !settle_dead_end(presolver, &star) {
            merge_tasks(presolver, &star);
        }
        if !presolver.is_pinned(vertex) && bypass(presolver, &star) {
            let is_new = |&v: &u32| !std::mem::replace(&mut is_pending[v as usize], true);
            pending.extend(star.neighbours().filter(is_new));
        }
    }
    deadline.monitor.charge(work(CHARGE.presolve_vertex, looked_at));
    Some(())
}

/// Gathers the star of `vertex`, after removing the dearer of parallel arcs.
fn look_at(presolver: &mut Presolver, vertex: u32, star: &mut Star) {
    star.centre = vertex;
    presolver.flips.gather(vertex, &mut star.flips);
    presolver.arcs.gather(vertex, &mut star.arcs);
    star.arcs.sort_unstable_by_key(|&(_, arc)| arc);
    star.arcs.dedup_by(|&mut (position, dearer), &mut (_, cheaper)| {
        let is_parallel = (dearer.tail, dearer.head) == (cheaper.tail, cheaper.head);
        if is_parallel {
            presolver.arcs.remove(position);
        }
        is_parallel
    });
}

/// A vertex with one neighbour passes its whole supply there, so the cheapest way to do that can
/// be decided at once. Tells whether it was.
fn settle_dead_end(presolver: &mut Presolver, star: &Star) -> bool {
    let centre = star.centre;
    let Some(neighbour) = star.neighbours().next() else { return false };
    if star.neighbours().any(|other| other != neighbour) {
        return false;
    }
    let choices = (0..1 << star.flips.len()).filter_map(|choice: usize| {
        let (mut left, mut cost) = (presolver.supply[centre as usize], 0);
        for (_, (_, flip)) in star.flips.iter().enumerate().filter(|(i, _)| choice >> i & 1 == 1) {
            left -= if flip.tail == centre { 2 } else { -2 };
            cost += i128::from(flip.cost);
        }
        let (tail, head) = if left > 0 { (centre, neighbour) } else { (neighbour, centre) };
        let wanted = presolver.original.canonical(Arc { tail, head, cost: 0 });
        let trip = if left == 0 { None } else { Some(star.arc(wanted.tail, wanted.head)?) };
        cost += trip.map_or(0, |(_, arc)| i128::from(arc.cost) * i128::from(left.abs()));
        Some((cost, choice, trip, left.unsigned_abs()))
    });
    let Some((cost, choice, trip, times)) = choices.min() else { return false };
    for (index, &(position, _)) in star.flips.iter().enumerate() {
        presolver.flips.remove(position);
        presolver.postsolve.settled_flips.push((position, choice >> index & 1 == 1));
    }
    presolver.postsolve.settled_travel.extend(trip.map(|(position, _)| (position, times)));
    presolver.settle(
        Arc { tail: centre, head: neighbour, cost: 0 },
        presolver.supply[centre as usize],
        cost,
    );
    true
}

/// Two two-way tasks that meet where nothing else does become one. That needs each flip to cost
/// the difference between the two arcs beside it: then its cost depends only on the net flow
/// through it, which is the same for both.
fn merge_tasks(presolver: &mut Presolver, star: &Star) {
    let (centre, &[(first, a), (second, b)]) = (star.centre, &star.flips[..]) else { return };
    let (from, to) = (a.other(centre), b.other(centre));
    let is_like_its_street = |flip: Arc| {
        let streets = star.arc(flip.tail, flip.head).zip(star.arc(flip.head, flip.tail));
        streets.is_some_and(|((_, along), (_, back))| flip.cost == along.cost - back.cost)
    };
    // A task runs against its flip, so it leaves a supply of one at the tail of the flip.
    let own_supply = |flip: Arc| if flip.tail == centre { 1 } else { -1 };
    if from == to
        || star.arcs.len() != 4
        || !(is_like_its_street(a) && is_like_its_street(b))
        || presolver.supply[centre as usize] != own_supply(a) + own_supply(b)
    {
        return;
    }
    // The flips to make so that both tasks run from `from` to `to`; the others give the reverse.
    let onward = [a.tail == from, b.head == to];
    let cost = |made: [bool; 2]| i64::from(made[0]) * a.cost + i64::from(made[1]) * b.cost;
    let backward = onward.map(|made| !made);
    let (made, tail, head) =
        if cost(onward) <= cost(backward) { (onward, to, from) } else { (backward, from, to) };
    for (position, flip, made) in [(first, a, made[0]), (second, b, made[1])] {
        presolver.flips.remove(position);
        if made {
            presolver.settle(flip, 2, flip.cost.into());
        }
    }
    presolver.postsolve.merged_flips.push([(first, made[0]), (second, made[1])]);
    presolver.flips.add(Arc { tail, head, cost: (cost(onward) - cost(backward)).abs() });
}

/// A vertex that is only passed through gives way to shortcuts between its neighbours, if that
/// adds no arcs. This removes dead ends, chains and most three-way junctions.
fn bypass(presolver: &mut Presolver, star: &Star) -> bool {
    let (centre, undirected) = (star.centre, presolver.original.undirected);
    let pairs =
        star.arcs.iter().flat_map(|&first| star.arcs.iter().map(move |&second| (first, second)));
    let shortcuts = pairs.filter_map(|((first, a), (second, b))| {
        let (tail, head) = (a.other(centre), b.other(centre));
        let passes = if undirected {
            tail < head
        } else {
            tail != head && (a.head, b.tail) == (centre, centre)
        };
        let cost = (a.cost + b.cost).min(MAX_SHORTCUT_COST);
        passes.then_some(([first, second], Arc { tail, head, cost }))
    });
    if star.arcs.len() > PRESOLVE.max_degree || shortcuts.clone().count() > star.arcs.len() {
        return false;
    }
    presolver.gone[centre as usize] = true;
    star.arcs.iter().for_each(|&(position, _)| presolver.arcs.remove(position));
    for (halves, shortcut) in shortcuts {
        presolver.postsolve.shortcuts.push(halves);
        presolver.arcs.add(shortcut);
    }
    true
}
