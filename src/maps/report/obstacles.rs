//! What stands between a route and the streets that it leaves out.
//!
//! A search from the route may pass any gate, ban, one-way or closed street, and passes as few as it
//! can. The first one on its way to a street gets the blame.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Groups, NONE};
use crate::maps::Map;
use crate::model::{Heading, LinkId, Obstacle, Route, VertexId};

/// Something that a route may not pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cause {
    /// At this point.
    Barrier(u32),
    /// The closure at this position.
    Closure(usize),
    OneWay(LinkId),
    Ban([Heading; 2]),
    /// No street at all leads there.
    Gap,
}

/// The search passes segments: first the links, and then those of the closures. A move is twice a
/// segment's number, and one more for the way back, even against a one-way.
struct Search<'a> {
    map: &'a Map,
    /// The point that each move starts at: one of the linework, or numbered on from those.
    starts: Vec<u32>,
    /// The closure of each segment after the links.
    closures: Vec<usize>,
    /// The moves that leave each point.
    exits: Groups<u32>,
    /// The last turn of each ban.
    bans: FxHashSet<[Heading; 2]>,
    /// Whether each point has a barrier or a ban.
    has_rules: Vec<bool>,
}

/// The cause of each link that a route leaves out, where one can be told.
pub fn causes(map: &Map, route: &Route, start: Option<VertexId>) -> Vec<Option<Cause>> {
    let is_hindered =
        |why| matches!(why, Obstacle::Unreachable | Obstacle::NoWayOut | Obstacle::Turns);
    // The links of a table with shapes do not join at their points.
    if !map.is_joined || !route.left_out.iter().any(|&(_, why)| is_hindered(why)) {
        return vec![None; route.left_out.len()];
    }
    let (search, sources) = (Search::new(map), sources(map, route, start));
    let ways = |link: LinkId| {
        let ways = [false, true].map(|reversed| Heading::new(link, reversed).index() as u32);
        ways.into_iter().filter(|&way| search.cause(way).is_none())
    };
    let wanted = route.left_out.iter().filter(|&&(_, why)| is_hindered(why));
    let wanted = wanted.flat_map(|&(link, _)| ways(link));
    let [out, home] =
        [true, false].map(|is_outward| search.run(&sources, wanted.clone(), is_outward));
    let cause = |&(link, why): &(LinkId, Obstacle)| {
        let blamed = ways(link).filter_map(|way| {
            let (out, home) = (out.get(&way)?, home.get(&way)?);
            let cause = if why == Obstacle::NoWayOut { home.1.or(out.1) } else { out.1.or(home.1) };
            Some((out.0.saturating_add(home.0), cause?))
        });
        blamed.min().map(|(_, cause)| cause)
    };
    route.left_out.iter().map(cause).collect()
}

/// The moves of the route. Without one, those at the start, or else those that could be served.
fn sources(map: &Map, route: &Route, start: Option<VertexId>) -> Vec<Heading> {
    let network = map.network();
    let left_out: FxHashSet<_> = route.left_out.iter().map(|&(link, _)| link).collect();
    let others = network.headings().filter(|heading| match start {
        Some(start) => network.ends(*heading)[0] == start,
        None => {
            network.links()[heading.link.index()].is_required() && !left_out.contains(&heading.link)
        }
    });
    let tour = route.tour.iter().map(|pass| pass.heading());
    let sources: Vec<_> = if route.tour.is_empty() { others.collect() } else { tour.collect() };
    if sources.is_empty() { vec![Heading::new(route.left_out[0].0, false)] } else { sources }
}

impl<'a> Search<'a> {
    fn new(map: &'a Map) -> Self {
        let linework = &map.linework;
        let mut starts: Vec<_> = map.pieces.iter().flat_map(|piece| piece.ends(linework)).collect();
        // A closure that meets a link between its ends is taken to meet it at its first.
        let keys = linework.closures.iter().flat_map(|closure| &closure.nodes);
        let mut points: FxHashMap<_, _> = keys.map(|&key| (key, NONE)).collect();
        for (piece, ends) in map.pieces.iter().zip(starts.chunks(2)) {
            for node in piece.nodes(linework, false) {
                let point = if node == ends[1] { node } else { ends[0] };
                points.entry(linework.key(node)).and_modify(|known| *known = point);
            }
        }
        let (mut count, mut closures) = (linework.points.len() as u32, Vec::new());
        for (place, closure) in linework.closures.iter().enumerate() {
            let point = |&key: &i64| {
                let point = points.entry(key).or_insert(NONE);
                if *point == NONE {
                    (*point, count) = (count, count + 1);
                }
                *point
            };
            let nodes: Vec<_> = closure.nodes.iter().map(point).collect();
            starts.extend(nodes.windows(2).flatten());
            closures.extend(nodes.windows(2).map(|_| place));
        }
        let exits = Groups::new(count as usize, starts.iter().copied().zip(0..));
        let bans: FxHashSet<_> =
            map.network().bans().map(|ban| [ban[ban.len() - 2], ban[ban.len() - 1]]).collect();
        let mut has_rules = vec![false; count as usize];
        let at_bans = bans.iter().map(|[_, next]| starts[next.index()]);
        for point in at_bans.chain(linework.barriers.keys().copied()) {
            has_rules[point as usize] = true;
        }
        Self { map, starts, closures, exits, bans, has_rules }
    }

    /// For each of the `wanted` moves, how much is in the way from the `sources` or to them, and the
    /// first cause. All that can be reached for free after a cause is taken at once.
    fn run(
        &self,
        sources: &[Heading],
        wanted: impl Iterator<Item = u32>,
        is_outward: bool,
    ) -> FxHashMap<u32, (u32, Option<Cause>)> {
        let mut wanted: FxHashSet<_> = wanted.collect();
        let mut found: FxHashMap<_, _> =
            wanted.iter().map(|&way| (way, (u32::MAX, Some(Cause::Gap)))).collect();
        let mut free: VecDeque<_> = sources.iter().map(|heading| heading.index() as u32).collect();
        let (mut hindered, mut distance, mut first_cause) = (BinaryHeap::new(), 0, None);
        let mut is_made = vec![false; self.starts.len()];
        let mut is_passed = vec![false; self.has_rules.len()];
        let against = u32::from(!is_outward);
        while !wanted.is_empty() {
            let Some(here) = free.pop_front().or_else(|| {
                let here;
                Reverse((distance, first_cause, here)) = hindered.pop()?;
                Some(here)
            }) else {
                break;
            };
            if replace(&mut is_made[here as usize], true) {
                continue;
            }
            if wanted.remove(&here) {
                found.insert(here, (distance, first_cause));
            }
            let point = self.starts[(here ^ 1 ^ against) as usize];
            // Without rules, the first arrival by a link is the best of those.
            let has_rules = self.has_rules[point as usize];
            if self.heading(here).is_some()
                && replace(&mut is_passed[point as usize], true)
                && !has_rules
            {
                continue;
            }
            for there in self.exits[point].iter().map(|exit| exit ^ against) {
                let turn = if is_outward { [here, there] } else { [there, here] };
                let cause =
                    has_rules.then(|| self.between(turn, point)).flatten().or(self.cause(there));
                // What is on the map is likelier to be meant than a way through closed streets.
                let price = match cause {
                    None => 0,
                    Some(Cause::Closure(_)) if self.cause(here) == cause => 0,
                    Some(Cause::Closure(_)) => 3,
                    Some(_) => 2,
                };
                match price {
                    0 => free.push_back(there),
                    _ => hindered.push(Reverse((distance + price, first_cause.or(cause), there))),
                }
            }
        }
        found
    }

    fn heading(&self, way: u32) -> Option<Heading> {
        let is_link = (way as usize) < 2 * self.map.pieces.len();
        is_link.then(|| Heading::new(LinkId(way / 2), way % 2 == 1))
    }

    /// What forbids a move itself.
    fn cause(&self, way: u32) -> Option<Cause> {
        let links = self.map.network().links();
        match self.heading(way) {
            Some(Heading { link, reversed }) => (reversed
                && links[link.index()].reverse_cost.is_none())
            .then_some(Cause::OneWay(link)),
            None => Some(Cause::Closure(self.closures[way as usize / 2 - links.len()])),
        }
    }

    fn between(&self, [last, next]: [u32; 2], point: u32) -> Option<Cause> {
        let turn = self.heading(last).zip(self.heading(next)).map(<[_; 2]>::from);
        let turns_back = turn.is_some_and(|[last, next]| next == last.opposite());
        match self.map.linework.barriers.contains_key(&point) && !turns_back {
            true => Some(Cause::Barrier(point)),
            false => turn.filter(|turn| self.bans.contains(turn)).map(Cause::Ban),
        }
    }
}

impl Cause {
    /// Completes "… because of".
    pub fn describe(self, map: &Map) -> String {
        let linework = &map.linework;
        let place = |node: u32| {
            let id = linework.ids.get(node as usize).map(|id| format!(" (node {id})"));
            linework.crs.show(linework.point(node)) + &id.unwrap_or_default()
        };
        let start = |heading| place(map.nodes(heading).next().unwrap_or(NONE));
        let title = |heading: Heading| map.street(heading.link).title();
        match self {
            Self::Barrier(node) => format!("the {} at {}", linework.barriers[&node], place(node)),
            Self::Closure(place) => {
                let closure = &linework.closures[place];
                let (street, cause) = (&closure.street, &closure.cause);
                format!("{} (way {}), which is closed by {cause}", street.title(), street.id)
            }
            Self::OneWay(link) => {
                let (heading, id) = (Heading::new(link, false), &map.street(link).id);
                format!("the one-way on {} (way {id}) from {}", title(heading), start(heading))
            }
            Self::Ban([last, next]) if next == last.opposite() => {
                format!("the ban on turning round on {} at {}", title(last), start(next))
            }
            Self::Ban([last, next]) => {
                format!(
                    "the turn restriction from {} into {} at {}",
                    title(last),
                    title(next),
                    start(next)
                )
            }
            Self::Gap => "a gap: no street in the file joins it to the rest".into(),
        }
    }
}
