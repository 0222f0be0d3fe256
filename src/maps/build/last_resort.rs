//! Ferries, and streets for destination traffic. A route takes them only where it has work, or no
//! other way.
//!
//! Such streets that hang together are a zone, which stays whole if it has work. Of the other links,
//! those stay that lie on a way to or from some work which uses the least of them.

use std::collections::BTreeSet;

use super::bans::exits;
use super::links::Piece;
use crate::graph::{Dijkstra, Groups, NONE, UnionFind, strong_components};
use crate::maps::access::Passage;
use crate::maps::linework::Linework;
use crate::model::{Heading, LinkId, Network, VertexId};

/// Whether each link is a last resort without any work near it; `None` if no link is.
pub fn idle(linework: &Linework, pieces: &[Piece], network: &Network) -> Option<Vec<bool>> {
    let passages = || pieces.iter().map(|piece| piece.line(linework).passage);
    let local =
        || network.links().iter().zip(passages()).filter(|link| link.1 == Passage::Destination);
    let mut zones = UnionFind::new(network.vertex_count());
    local().for_each(|(link, _)| _ = zones.union(link.from.0, link.to.0));
    let mut has_work = vec![false; network.vertex_count()];
    for (link, _) in local().filter(|(link, _)| link.is_required()) {
        has_work[zones.find(link.from.0) as usize] = true;
    }
    let is_idle = network.links().iter().zip(passages()).map(|(link, passage)| match passage {
        Passage::Through => false,
        Passage::Destination => !has_work[zones.find(link.from.0) as usize],
        Passage::Ferry => true,
    });
    Some(is_idle.collect::<Vec<_>>()).filter(|is_idle| is_idle.contains(&true))
}

/// Whether each link is needed: any that is not idle, and those on the ways to work and the `stops`.
pub fn needed(
    network: &Network,
    is_idle: &[bool],
    banned: &BTreeSet<Vec<Heading>>,
    stops: &[VertexId],
) -> Vec<bool> {
    let exits = exits(network);
    let entries = network.headings().map(|heading| (network.ends(heading)[1].0, heading));
    let entries = Groups::new(network.vertex_count(), entries);
    let mut is_needed: Vec<_> = is_idle.iter().map(|is_idle| !is_idle).collect();
    let mut search = Dijkstra::new(2 * network.links().len());
    let price = |heading: Heading| match is_idle[heading.link.index()] {
        true => network.cost(heading).units() + 1,
        false => 0,
    };
    let mut has_ban = vec![false; network.vertex_count()];
    banned.iter().for_each(|ban| has_ban[network.ends(ban[0])[1].index()] = true);

    // The parts that hang together without idle links.
    let moves = network.moves_by_link().filter(|&(.., link)| !is_idle[link as usize]);
    let moves = Groups::new(network.vertex_count(), moves.map(|(tail, head, _)| (tail, head)));
    let (part, count) = strong_components(&moves);

    for root in hub(network, &part, count).into_iter().chain(stops.first().copied()) {
        // Without bans, the root's whole part is free to reach, and the search starts at its rim.
        let is_free =
            |vertex: VertexId| banned.is_empty() && part[vertex.index()] == part[root.index()];
        let is_source = |vertex: VertexId| vertex == root || is_free(vertex);
        let vertices = || (0..network.vertex_count()).map(VertexId::new);
        for (is_outward, onward, arriving) in [(true, &exits, &entries), (false, &entries, &exits)]
        {
            search.start([]);
            let far_end = |heading| network.ends(heading)[usize::from(is_outward)];
            for &first in vertices().filter(|&v| is_source(v)).flat_map(|v| &onward[v.0]) {
                if price(first) > 0 || !is_free(far_end(first)) {
                    search.offer(first.index() as u32, price(first), NONE);
                }
            }
            let mut is_passed: Vec<_> = vertices().map(is_source).collect();
            while let Some((state, distance)) = search.pop() {
                let (here, vertex) = (heading(state), far_end(heading(state)));
                // Without a ban, the first arrival is the best for every way on.
                let has_ban = has_ban[vertex.index()];
                if std::mem::replace(&mut is_passed[vertex.index()], true) && !has_ban {
                    continue;
                }
                for &there in &onward[vertex.0] {
                    let turn = if is_outward { [here, there] } else { [there, here] };
                    if !(has_ban && banned.contains(&turn[..])) {
                        search.offer(there.index() as u32, distance + price(there), state);
                    }
                }
            }
            let nearest = |moves: &[Heading]| {
                moves
                    .iter()
                    .map(|heading| heading.index() as u32)
                    .min_by_key(|&state| search.distance(state))
            };
            let work = network.headings().filter(|h| network.links()[h.link.index()].is_required());
            let stops = stops
                .iter()
                .filter(|&&stop| !is_source(stop))
                .filter_map(|stop| nearest(&arriving[stop.0]));
            let mut is_seen = vec![false; 2 * network.links().len()];
            for mut state in work.map(|heading| heading.index() as u32).chain(stops) {
                // The rest of a way whose price is nothing has no idle link.
                while state != NONE
                    && (1..i64::MAX).contains(&search.distance(state))
                    && !is_seen[state as usize]
                {
                    (is_seen[state as usize], is_needed[heading(state).link.index()]) =
                        (true, true);
                    state = search.reached_by(state);
                }
            }
        }
    }
    // A stop keeps its vertex.
    for stop in stops {
        let links =
            || exits[stop.0].iter().chain(&entries[stop.0]).map(|heading| heading.link.index());
        if !links().any(|link| is_needed[link]) {
            links().for_each(|link| is_needed[link] = true);
        }
    }
    is_needed
}

fn heading(state: u32) -> Heading {
    Heading::new(LinkId(state / 2), state % 2 == 1)
}

/// A vertex of the `part` that has the most work.
fn hub(network: &Network, part: &[u32], count: usize) -> Option<VertexId> {
    let (mut work, required) =
        (vec![0; count], || network.links().iter().filter(|link| link.is_required()));
    for link in required().filter(|link| part[link.from.index()] == part[link.to.index()]) {
        work[part[link.from.index()] as usize] += link.cost.units();
    }
    required().map(|link| link.from).max_by_key(|vertex| work[part[vertex.index()] as usize])
}
