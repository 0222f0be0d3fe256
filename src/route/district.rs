//! Leaves out the streets that are too far from the work to matter.
//!
//! Between two tasks a route may as well take a shortest legal path. Call a junction *within* a
//! radius if the way there from the nearest work and on to the nearest work is no longer than that,
//! whatever the turn rules. A path that passes any other junction is longer than the radius. So if
//! the junctions within it already give a path of at most the radius between any two tasks that
//! have one at all, the rest changes no optimum.

use super::tasks::TurnGraph;
use super::tuning::DISTRICT;
use crate::graph::{
    Arc, Condensation, Dijkstra, ForwardStar, Groups, NO_PATH, NONE, Then, forward_star,
};
use crate::model::{
    Bases, End, Fleet, Heading, Link, LinkId, Monitor, Network, Request, Route, Service, VertexId,
};

/// A part of a network with the same optimum, and the request on it.
pub struct District {
    pub network: Network,
    pub request: Request,
    pub fleet: Fleet,
    /// What each vertex and link is in the whole network.
    vertices: Vec<VertexId>,
    links: Vec<LinkId>,
}

impl District {
    /// Returns `None` if too much of the network would be left, or if the time is up.
    pub fn new(
        whole: &Network,
        request: &Request,
        fleet: &Fleet,
        monitor: &Monitor,
    ) -> Option<Self> {
        let links = whole.links();
        let required = || links.iter().filter(|link| link.is_required());
        if !(1..=links.len() / DISTRICT.links_per_required).contains(&required().count())
            || required().any(|link| link.service == Service::ExactlyOnce)
        {
            return None;
        }
        let [outward, homeward] = distances(whole, &work(whole, request, fleet), monitor)?;
        let trips: Vec<_> = outward.iter().zip(&homeward).map(|(out, home)| out + home).collect();
        let mean =
            required().map(|link| link.cost.units()).sum::<i64>() / required().count() as i64;
        let mut radius = (mean + 1).saturating_mul(DISTRICT.first_radius).min(NO_PATH - 1);
        while monitor.has_time_for(0) {
            if trips.iter().filter(|&&trip| trip <= radius).count()
                > trips.len() / DISTRICT.min_shrinking
            {
                return None;
            }
            let (district, inner_count) =
                Self::within(whole, request, fleet, |v| trips[v.index()] <= radius);
            let is_outer = |junction: u32, distances: &[i64]| {
                junction as usize >= inner_count
                    && distances[district.vertices[junction as usize].index()] < NO_PATH
            };
            match district
                .diameter(
                    |junction| is_outer(junction, &homeward),
                    |junction| is_outer(junction, &outward),
                )
                .ok()?
            {
                Some(diameter) if diameter <= radius => return Some(district),
                _ if radius == NO_PATH - 1 => return None,
                Some(diameter) => radius = diameter.min(radius.saturating_mul(DISTRICT.growth)),
                None => radius = radius.saturating_mul(DISTRICT.growth),
            }
            radius = radius.min(NO_PATH - 1);
        }
        None
    }

    /// The same route on the whole network.
    pub fn lift(&self, mut route: Route) -> Route {
        let vertex = |vertex: VertexId| self.vertices[vertex.index()];
        for pass in &mut route.tour {
            (pass.link, pass.from, pass.to) =
                (self.links[pass.link.index()], vertex(pass.from), vertex(pass.to));
        }
        route.left_out.iter_mut().for_each(|(link, _)| *link = self.links[link.index()]);
        Route { chosen_base: route.chosen_base.map(vertex), ..route }
    }

    /// The inner junctions with all their links, and how many they are. Each link to the outside gets
    /// a vertex of its own there, where nothing may turn. It is kept so that the junction has the
    /// same choices as before, which decide whether turning back there is a U-turn.
    fn within(
        whole: &Network,
        request: &Request,
        fleet: &Fleet,
        is_inner: impl Fn(VertexId) -> bool,
    ) -> (Self, usize) {
        let all = (0..whole.vertex_count()).map(VertexId::new);
        let mut vertices: Vec<_> = all.filter(|&vertex| is_inner(vertex)).collect();
        let inner_count = vertices.len();
        let (mut links, mut kept) = (Vec::new(), Vec::new());
        for (id, &link) in
            (0..).map(LinkId).zip(whole.links()).filter(|(_, l)| is_inner(l.from) || is_inner(l.to))
        {
            let [from, to] = [link.from, link.to].map(|end| {
                VertexId::new(vertices[..inner_count].binary_search(&end).unwrap_or_else(|_| {
                    vertices.push(end);
                    vertices.len() - 1
                }))
            });
            links.push(id);
            kept.push(Link { from, to, ..link });
        }
        let inner = |vertex: VertexId| {
            VertexId::new(vertices[..inner_count].partition_point(|&v| v < vertex))
        };
        let end = if let End::At(end) = request.end { End::At(inner(end)) } else { request.end };
        let request = Request { start: request.start.map(inner), end, ..*request };
        let all_inner = |places: &[VertexId]| places.iter().copied().map(inner).collect();
        let bases = match &fleet.bases {
            Bases::Among(bases) => Bases::Among(all_inner(bases)),
            others => others.clone(),
        };
        let fleet = Fleet { bases, refills: all_inner(&fleet.refills), ..*fleet };
        let renumber = |heading: Heading| {
            Some(Heading::new(
                LinkId::new(links.binary_search(&heading.link).ok()?),
                heading.reversed,
            ))
        };
        let mut network = whole.part(vertices.len(), links.iter().copied().zip(kept), renumber);
        if request.has_turn_rules(whole) || fleet.has_outings(&request) {
            let outward = network
                .headings()
                .filter(|&heading| network.ends(heading)[1].index() >= inner_count);
            let two_way: Vec<_> = outward
                .filter(|out| network.links()[out.link.index()].reverse_cost.is_some())
                .collect();
            two_way.into_iter().for_each(|out| network.ban([out, out.opposite()]));
        }
        (Self { network, request, fleet, vertices, links }, inner_count)
    }

    /// At least the longest of the shortest legal paths from one task to another. `None` if some such
    /// path might exist only by way of the outside, which `leads_back` from some outer junctions and
    /// `leads_in` to some.
    fn diameter(
        &self,
        leads_back: impl Fn(u32) -> bool,
        leads_in: impl Fn(u32) -> bool,
    ) -> crate::model::Result<Option<i64>> {
        let Self { network, request, fleet, .. } = self;
        let graph = TurnGraph::new(network, request.u_turns)?;
        let is_start = |junction| fleet.named_bases(request).contains(&VertexId(junction));
        let is_end = |junction| match request.end {
            End::Start => is_start(junction),
            end => end == End::At(VertexId(junction)),
        };
        let is_refill = |junction| fleet.refills.contains(&VertexId(junction));
        // Where the paths between tasks begin and end, and where the outside does.
        let (mut heads, mut tails, mut exits, mut entries) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (number, heading) in (0..).zip(&graph.headings).filter_map(|(n, h)| Some((n, (*h)?))) {
            let (Arc { tail, head, .. }, [from, to]) =
                (graph.arcs[number as usize], graph.junctions_of(number));
            let is_task = network.links()[heading.link.index()].is_required();
            heads.extend((is_task || is_refill(to)).then_some(head));
            heads.extend(is_start(from).then_some(tail));
            tails.extend(is_task.then_some(tail));
            tails.extend((is_end(to) || is_refill(to)).then_some(head));
            exits.extend(leads_back(to).then_some(head));
            entries.extend(leads_in(from).then_some(tail));
        }
        let count = graph.vertex_count();
        let forth = forward_star(count, graph.arcs.iter().copied());
        let back = forward_star(count, graph.arcs.iter().map(|arc| arc.reversed()));
        let centre = centre(&graph, &forth, &heads);
        let longest = |ends: &[u32], star: &ForwardStar, outside: &[u32]| {
            let [mut near, mut far] = [(); 2].map(|()| Dijkstra::new(count));
            near.run(star, [centre], NO_PATH, |_| Then::Expand);
            far.run(star, outside.iter().copied(), NO_PATH, |_| Then::Expand);
            ends.iter().try_fold(0, |longest, &end| match near.distance(end) {
                i64::MAX => (far.distance(end) == i64::MAX).then_some(longest),
                distance => Some(distance.max(longest)),
            })
        };
        Ok(longest(&heads, &back, &exits)
            .zip(longest(&tails, &forth, &entries))
            .map(|(a, b)| a + b))
    }
}

/// The junctions of the work, of the route's ends and of the refills. Those of a ban by way of a required link
/// count too, since it decides what may follow that.
fn work(network: &Network, request: &Request, fleet: &Fleet) -> Vec<u32> {
    let is_required = |heading: &Heading| network.links()[heading.link.index()].is_required();
    let bans = network.bans().filter(|ban| ban.len() > 2 && ban.iter().any(is_required));
    let moves = network.headings().filter(is_required).chain(bans.flatten().copied());
    let end = if let End::At(end) = request.end { Some(end) } else { None };
    moves
        .flat_map(|heading| network.ends(heading))
        .chain(fleet.named_bases(request).iter().chain(&fleet.refills).copied())
        .chain(end)
        .map(|vertex| vertex.0)
        .collect()
}

/// How far each junction is from the nearest of the `sources`, and how far that is from it, up to
/// [`NO_PATH`].
fn distances(network: &Network, sources: &[u32], monitor: &Monitor) -> Option<[Vec<i64>; 2]> {
    let ends =
        (0..).zip(network.links()).flat_map(|(id, link)| [(link.from.0, id), (link.to.0, id)]);
    let incident: Groups<u32> = Groups::new(network.vertex_count(), ends);
    let mut search = Dijkstra::new(network.vertex_count());
    let [outward, homeward] = [false, true].map(|is_homeward| {
        monitor
            .has_time_for(DISTRICT.junction_work * network.vertex_count() as u64)
            .then_some(())?;
        search.start(sources.iter().copied());
        while let Some((vertex, distance)) = search.pop() {
            for link in incident[vertex].iter().map(|&id| &network.links()[id as usize]) {
                let is_along = (link.from.0 == vertex) != is_homeward;
                if let Some(cost) = if is_along { Some(link.cost) } else { link.reverse_cost } {
                    search.offer(link.from.0 ^ link.to.0 ^ vertex, distance + cost.units(), NONE);
                }
            }
        }
        Some(
            (0..network.vertex_count() as u32)
                .map(|vertex| search.distance(vertex).min(NO_PATH))
                .collect(),
        )
    });
    Some([outward?, homeward?])
}

/// A vertex in the middle of the strong component with the most `heads`: halfway between two of them
/// that are far apart.
fn centre(graph: &TurnGraph, star: &ForwardStar, heads: &[u32]) -> u32 {
    let components = Condensation::new(
        graph.vertex_count(),
        graph.arcs.iter().zip(0..).map(|(a, i)| (a.tail, a.head, i)),
    );
    let mut heads: Vec<_> = heads.iter().map(|&head| (components.of(head), head)).collect();
    heads.sort_unstable();
    let most =
        heads.chunk_by(|a, b| a.0 == b.0).max_by_key(|heads| heads.len()).expect("there is work");
    let mut search = Dijkstra::new(graph.vertex_count());
    let farthest = (0..2).fold(most[0].1, |from, _| {
        search.run(star, [from], NO_PATH, |_| Then::Expand);
        most.iter().map(|&(_, head)| head).max_by_key(|&head| search.distance(head)).unwrap_or(from)
    });
    let tail = |arc: u32| graph.arcs[arc as usize].tail;
    let mut way_back = search.path_to(farthest, tail).map(tail);
    way_back
        .find(|&vertex| 2 * search.distance(vertex) <= search.distance(farthest))
        .unwrap_or(farthest)
}
