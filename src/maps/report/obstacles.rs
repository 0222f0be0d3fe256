//! What stands between a route and the streets that it leaves out.
//!
//! A search from the route may pass any gate, ban, one-way or closed street, and passes as few as it
//! can. The first one on its way to a street gets the blame.

use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Dijkstra, Groups, NONE};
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

/// A link in either direction, even against its one-way, or a segment of a closure.
#[derive(Clone, Copy)]
struct Move {
    /// Its ends, as points of the linework or numbered on from those.
    ends: [u32; 2],
    heading: Option<Heading>,
    cause: Option<Cause>,
}

struct Search<'a> {
    map: &'a Map,
    /// The first are the headings, at their indices.
    moves: Vec<Move>,
    /// The moves that leave each point, and those that come to it.
    at: [Groups<u32>; 2],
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
    let [out, home] = [true, false].map(|is_outward| search.run(&sources, is_outward));
    let cause = |&(link, why): &(LinkId, Obstacle)| {
        let ways = [false, true].map(|reversed| Heading::new(link, reversed).index());
        let ways = ways.into_iter().filter(|&way| search.moves[way].cause.is_none());
        let blamed = ways.filter_map(|way| {
            let cause = if why == Obstacle::NoWayOut {
                home[way].1.or(out[way].1)
            } else {
                out[way].1.or(home[way].1)
            };
            Some((out[way].0.saturating_add(home[way].0), cause?))
        });
        blamed.min().map(|(_, cause)| cause).filter(|_| is_hindered(why))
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
        let (linework, links) = (&map.linework, map.network().links());
        let mut moves = Vec::new();
        // A closure that meets a link between its ends is taken to meet it at its first.
        let mut points = FxHashMap::default();
        for (link, piece) in (0..).map(LinkId).zip(&map.pieces) {
            let ends = [piece.nodes[0], piece.nodes[piece.nodes.len() - 1]];
            let against = links[link.index()].reverse_cost.is_none().then_some(Cause::OneWay(link));
            moves.push(Move { ends, heading: Some(Heading::new(link, false)), cause: None });
            moves.push(Move {
                ends: [ends[1], ends[0]],
                heading: Some(Heading::new(link, true)),
                cause: against,
            });
            points.extend(piece.nodes.iter().map(|&node| (linework.key(node), ends[0])));
            points.insert(linework.key(ends[1]), ends[1]);
        }
        let mut count = linework.points.len() as u32;
        for (place, closure) in linework.closures.iter().enumerate() {
            let mut point = |&key: &i64| {
                *points.entry(key).or_insert_with(|| {
                    count += 1;
                    count - 1
                })
            };
            let nodes: Vec<_> = closure.nodes.iter().map(&mut point).collect();
            let segments = nodes.windows(2).flat_map(|n| [[n[0], n[1]], [n[1], n[0]]]);
            moves.extend(segments.map(|ends| Move {
                ends,
                heading: None,
                cause: Some(Cause::Closure(place)),
            }));
        }
        let at = [0, 1].map(|end| {
            Groups::new(
                count as usize,
                moves.iter().zip(0..).map(|(m, number)| (m.ends[end], number)),
            )
        });
        let bans: FxHashSet<_> =
            map.network().bans().map(|ban| [ban[ban.len() - 2], ban[ban.len() - 1]]).collect();
        let mut has_rules = vec![false; count as usize];
        let at_bans = bans.iter().map(|[last, _]| moves[last.index()].ends[1]);
        for point in at_bans.chain(linework.barriers.keys().copied()) {
            has_rules[point as usize] = true;
        }
        Self { map, moves, at, bans, has_rules }
    }

    /// For each heading, how much is in the way from the `sources` or to them, and the first cause.
    fn run(&self, sources: &[Heading], is_outward: bool) -> Vec<(i64, Option<Cause>)> {
        let mut search = Dijkstra::new(self.moves.len());
        search.start(sources.iter().map(|heading| heading.index() as u32));
        let mut causes = vec![Some(Cause::Gap); self.moves.len()];
        sources.iter().for_each(|heading| causes[heading.index()] = None);
        let mut is_passed = vec![false; self.has_rules.len()];
        while let Some((number, distance)) = search.pop() {
            let here = self.moves[number as usize];
            let point = here.ends[usize::from(is_outward)];
            // Without rules, the first arrival by a link is the best of those.
            let has_rules = self.has_rules[point as usize];
            if here.heading.is_some() && replace(&mut is_passed[point as usize], true) && !has_rules
            {
                continue;
            }
            for &next in &self.at[usize::from(!is_outward)][point] {
                let there = self.moves[next as usize];
                let turn = if is_outward { [here, there] } else { [there, here] };
                let cause = has_rules.then(|| self.between(turn, point)).flatten().or(there.cause);
                // What is on the map is likelier to be meant than a way through closed streets.
                let price = match cause {
                    None => 0,
                    Some(Cause::Closure(_)) if here.cause == cause => 0,
                    Some(Cause::Closure(_)) => 3,
                    Some(_) => 2,
                };
                if search.offer(next, distance + price, number) {
                    causes[next as usize] = causes[number as usize].or(cause);
                }
            }
        }
        (0..2 * self.map.pieces.len())
            .map(|way| (search.distance(way as u32), causes[way]))
            .collect()
    }

    fn between(&self, [last, next]: [Move; 2], point: u32) -> Option<Cause> {
        let turn = last.heading.zip(next.heading).map(<[_; 2]>::from);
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
