//! Optima by brute force, straight from the definitions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use eulerize::theory::advice::Hint;
use eulerize::theory::extension::{Components, Instance, check};
use eulerize::{Cost, VertexId, Way};

use super::samples::Arcs;

pub fn optimum(instance: &Instance) -> Option<i64> {
    if instance.is_simple() { best_subset(instance) } else { best_tour(instance, instance.arcs()) }
}

/// The cheapest closed walk from vertex 0 that takes each given arc once and sees every vertex.
fn best_tour(instance: &Instance, given: &[(VertexId, VertexId)]) -> Option<i64> {
    let n = instance.vertex_count();
    let is_isolated = |&v: &VertexId| given.iter().all(|&(tail, head)| tail != v && head != v);
    let visits = (0..n).map(VertexId::new).filter(is_isolated).map(|v| (v, v));
    let duties: Arcs = given.iter().copied().chain(visits).collect();
    let mut settled = vec![false; n << duties.len()];
    let mut queue = BinaryHeap::from([(Reverse(0), 0_usize, VertexId::new(0))]);
    while let Some((Reverse(cost), done, here)) = queue.pop() {
        if done + 1 == 1 << duties.len() && here.index() == 0 {
            return Some(cost);
        }
        if std::mem::replace(&mut settled[done * n + here.index()], true) {
            continue;
        }
        for (duty, &(tail, head)) in duties.iter().enumerate().filter(|(d, _)| done >> d & 1 == 0) {
            if tail == here || (head == here && !instance.is_directed()) {
                queue.push((
                    Reverse(cost),
                    done | 1 << duty,
                    if tail == here { head } else { tail },
                ));
            }
        }
        for next in (0..n).map(VertexId::new).filter(|next| !settled[done * n + next.index()]) {
            queue.extend(
                instance.weight(here, next).map(|w| (Reverse(cost + w.units()), done, next)),
            );
        }
    }
    None
}

/// The cheapest set of absent arcs that the checker accepts.
fn best_subset(instance: &Instance) -> Option<i64> {
    let is_present = |arc: &Way| {
        instance.arcs().contains(&(arc.tail, arc.head))
            || (!instance.is_directed() && instance.arcs().contains(&(arc.head, arc.tail)))
    };
    let absent: Vec<_> = instance.allowed_arcs().filter(|arc| !is_present(arc)).collect();
    let mut balances = instance.balances();
    let mut best = check(instance, &[]).ok();
    let mut subset = 0_u32;
    for step in 1..1_u32 << absent.len() {
        let flipped = step.trailing_zeros();
        subset ^= 1 << flipped;
        let sign = if subset >> flipped & 1 == 1 { 1 } else { -1 };
        balances[absent[flipped as usize].tail.index()] -= sign;
        balances[absent[flipped as usize].head.index()] += sign;
        if balances.iter().all(|&b| b == 0 || (!instance.is_directed() && b % 2 == 0)) {
            let chosen = absent.iter().zip(0..).filter(|(_, bit)| subset >> bit & 1 == 1);
            let chosen: Vec<_> = chosen.map(|(arc, _)| *arc).collect();
            best = best.into_iter().chain(check(instance, &chosen)).min();
        }
    }
    best.map(Cost::units)
}

/// Shortest distances, by Floyd and Warshall.
pub fn distances(instance: &Instance) -> Vec<Vec<Option<i64>>> {
    let n = instance.vertex_count();
    let mut table = vec![vec![None; n]; n];
    instance
        .allowed_arcs()
        .for_each(|a| table[a.tail.index()][a.head.index()] = Some(a.cost.units()));
    (0..n).for_each(|v| table[v][v] = Some(0));
    for via in 0..n {
        for (u, v) in (0..n * n).map(|pair| (pair / n, pair % n)) {
            let detour = table[u][via].zip(table[via][v]).map(|(a, b)| a + b);
            table[u][v] = table[u][v].into_iter().chain(detour).min();
        }
    }
    table
}

/// Every series of closure arcs along a hint, in both directions, with its weight.
pub fn trails_along(instance: &Instance, hint: &Hint) -> Vec<(Vec<VertexId>, i64)> {
    let (components, table) = (Components::new(instance), distances(instance));
    let mut trails = vec![Vec::new()];
    for &component in hint.components() {
        let longer = |trail: &Vec<_>| {
            components
                .members(component)
                .iter()
                .map(|&v| [&trail[..], &[v]].concat())
                .collect::<Vec<_>>()
        };
        trails = trails.iter().flat_map(longer).collect();
    }
    trails.extend(trails.clone().into_iter().map(|trail| trail.into_iter().rev().collect()));
    let weigh = |trail: Vec<VertexId>| {
        let steps = trail.windows(2).map(|arc| table[arc[0].index()][arc[1].index()]);
        steps.sum::<Option<i64>>().map(|cost| (trail, cost))
    };
    trails.into_iter().filter_map(weigh).collect()
}

/// Tries every realisation of every hint, and completes each choice by the best tour.
pub fn optimum_heeding(instance: &Instance, hints: &[Hint]) -> Option<i64> {
    fn best(instance: &Instance, hints: &[Hint], arcs: &Arcs, balances: &[i64]) -> Option<i64> {
        let [hint, later @ ..] = hints else { return best_tour(instance, arcs) };
        let complete = |(trail, cost): (Vec<VertexId>, i64)| {
            let (first, last) = (trail[0].index(), trail[trail.len() - 1].index());
            let fits = match hint.is_cycle() {
                true => first == last,
                false => balances[first] > 0 && balances[last] < 0,
            };
            let (mut arcs, mut balances) = (arcs.clone(), balances.to_vec());
            arcs.extend(trail.windows(2).map(|arc| (arc[0], arc[1])));
            balances[first] -= 1;
            balances[last] += 1;
            Some(cost + fits.then(|| best(instance, later, &arcs, &balances))??)
        };
        trails_along(instance, hint).into_iter().filter_map(complete).min()
    }
    best(instance, hints, &instance.arcs().to_vec(), &instance.balances())
}
