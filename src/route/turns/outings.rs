//! Outings of limited length from one base. This is a heuristic: one good route is cut where that
//! costs least, and the pieces are improved together.

use super::clock::Clock;
use super::field::{Field, Visit};
use super::graph::TurnGraph;
use super::jobs::Job;
use super::rebuild::{Effort, Rebuilder};
use super::ruler::{FAR, distances};
use crate::graph::Arc;

const STEPS_A_JOB: usize = 400;

/// Outings that do all jobs, from an `order` in which one route would do them.
pub fn plan(field: &mut Field, order: &[u32], limit: i64, clock: &Clock) -> Vec<Vec<Visit>> {
    let jump = field.graph.jump.expect("outings have a base");
    let (cost, outings) = split(field, jump, order, limit);
    clock.monitor.offer(cost);
    let rebuilder =
        Rebuilder::new(field, jump, Some(limit), &outings, clock.monitor.options().seed);
    let effort = Effort { steps_a_job: STEPS_A_JOB, time: clock.share(0.97) };
    let (_, outings) = rebuilder.run(&effort, &clock.monitor);
    pack(field, outings, limit)
}

/// The cheapest cuts of an order into outings, by a shortest path over its prefixes.
fn split(field: &mut Field, jump: Arc, order: &[u32], limit: i64) -> (i64, Vec<Vec<Visit>>) {
    let (count, arcs) = (field.graph.vertex_count(), &field.graph.arcs);
    let backwards: Vec<_> = arcs.iter().map(|arc| arc.reversed()).collect();
    let (out, home) = (distances(count, arcs, jump.head), distances(count, &backwards, jump.tail));
    // Where turn rules let no one route follow the order, any way will do: each fits on its own.
    let any_way = |&job: &u32| Visit { job, way: field.jobs[job as usize].ways[0] };
    let fallback: Vec<_> = order.iter().map(any_way).collect();
    let visits = field.direct(order).map_or(fallback, |route| route.1);
    let arcs: Vec<_> = visits.iter().map(|&visit| field.arc(visit)).collect();
    let gaps: Vec<_> =
        arcs.windows(2).map(|a| field.ruler.distance(a[0].head, a[1].tail)).collect();

    // The least cost of each prefix, and where its last outing starts.
    let mut best = vec![(FAR, 0); arcs.len() + 1];
    best[0].0 = 0;
    for first in 0..arcs.len() {
        let mut length = out[arcs[first].tail as usize];
        for (last, arc) in arcs.iter().enumerate().skip(first) {
            length += arc.cost;
            let whole = length + home[arc.head as usize];
            if whole > limit {
                break;
            }
            best[last + 1] = best[last + 1].min((best[first].0 + whole, first));
            length += gaps.get(last).unwrap_or(&0);
        }
    }
    let (mut outings, mut end) = (Vec::new(), arcs.len());
    while end > 0 {
        outings.push(visits[best[end].1..end].to_vec());
        end = best[end].1;
    }
    (best[arcs.len()].0, outings)
}

/// Joins outings that fit into one at no extra cost, the longest first.
fn pack(field: &mut Field, mut outings: Vec<Vec<Visit>>, limit: i64) -> Vec<Vec<Visit>> {
    outings.retain(|visits| !visits.is_empty());
    let mut best =
        |visits: &[Visit]| field.direct(&visits.iter().map(|v| v.job).collect::<Vec<_>>());
    let mut outings: Vec<_> = outings.iter().filter_map(|visits| best(visits)).collect();
    outings.sort_by_key(|outing| -outing.0);
    let mut packed: Vec<(i64, Vec<Visit>)> = Vec::new();
    for (cost, visits) in outings {
        let with_room = packed.iter_mut().filter(|host| host.0 + cost <= limit);
        let mut joined = with_room.filter_map(|host| {
            let both = best(&[&host.1[..], &visits].concat())?;
            (both.0 <= host.0 + cost).then_some((host, both))
        });
        match joined.next() {
            Some((host, both)) => *host = both,
            None => packed.push((cost, visits)),
        }
    }
    packed.into_iter().map(|outing| outing.1).collect()
}

/// A lower bound from how far out the work lies.
///
/// Take the circle of radius `r` round the base. An outing spends at least `2r` inside it on its
/// way to anything beyond, so a cost of `w` there takes `w / (limit - 2r)` outings, and each crosses
/// the circle twice. Whatever crossings the services themselves do not make are extra travel, which
/// adds to the cost beyond every smaller circle.
pub fn radial_bound(field: &Field, base: u32, limit: i64) -> i64 {
    let streets = streets(field.graph);
    let radius = distances(field.graph.vertex_count(), &streets, base);
    // At each radius: the work that reaches no further in, and the change in the services that cross.
    let mut events = vec![(0, 0, 0)];
    for job in field.jobs {
        let arcs = job.ways.iter().map(|&way| field.graph.arcs[way as usize]);
        let arc = arcs.min_by_key(|arc| arc.cost).expect("a job has a way");
        let [a, b] =
            [arc.tail, arc.head].map(|v| radius[field.graph.junctions[v as usize] as usize]);
        events.extend([(a.max(b), 0, 1), (a.min(b), arc.cost, -1)]);
    }
    events.sort_unstable_by(|a, b| b.cmp(a));
    let (mut beyond, mut outings, mut crossing) = (0, 1, 0);
    for (&(outer, work, change), &(inner, ..)) in events.iter().zip(&events[1..]) {
        (beyond, crossing) = (beyond + work, crossing + change);
        let room = (limit - 2 * outer).max(1);
        outings = outings.max((beyond as u64).div_ceil(room as u64) as i64);
        beyond += (outer - inner) * (2 * outings - crossing).max(0);
    }
    beyond
}

/// The moves between junctions, each in both directions.
fn streets(graph: &TurnGraph) -> Vec<Arc> {
    let junction = |vertex: u32| graph.junctions[vertex as usize];
    let moves = graph.arcs.iter().zip(&graph.headings).filter(|(_, heading)| heading.is_some());
    let moves =
        moves.map(|(arc, _)| Arc { tail: junction(arc.tail), head: junction(arc.head), ..*arc });
    moves.flat_map(|arc| [arc, arc.reversed()]).collect()
}

/// A junction of these jobs that is about as near as can be to the farthest of the others.
pub fn centre(graph: &TurnGraph, jobs: &[Job]) -> Option<u32> {
    const SWEEPS: usize = 4;
    let streets = streets(graph);
    let start = |job: &Job| graph.junctions[graph.arcs[job.ways[0] as usize].tail as usize];
    let places: Vec<_> = jobs.iter().map(start).collect();
    let (mut farthest, mut corner) = (vec![0; graph.vertex_count()], *places.first()?);
    for sweep in 0..=SWEEPS {
        let distances = distances(graph.vertex_count(), &streets, corner);
        corner = *places.iter().max_by_key(|&&place| distances[place as usize])?;
        if sweep > 0 {
            farthest
                .iter_mut()
                .zip(distances)
                .for_each(|(most, distance)| *most = distance.max(*most));
        }
    }
    places.into_iter().min_by_key(|&place| farthest[place as usize])
}
