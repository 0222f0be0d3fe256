//! From a place that the user gives to a point on a street.

use geo::{Line, Rect, Vector2DOps};

use super::links::Piece;
use crate::graph::{Groups, strong_components};
use crate::maps::geometry::{Point, along, approach, bounds, swapped};
use crate::maps::linework::Linework;
use crate::model::Network;

/// A place farther than this from every street, in metres, is taken for a mistake.
const TOO_FAR: f64 = 1000.0;
/// The main network is preferred to a fragment that is at most this much nearer.
const DETOUR: f64 = 100.0;
/// A place this near to a street is on it.
const ON_STREET: f64 = 1.0;
/// A junction this near to the nearest point of a street stands in for it.
const AT_JUNCTION: f64 = 15.0;
/// The user is told if a place moves farther than this.
const NOTABLE: f64 = 50.0;

pub struct Places<'a> {
    linework: &'a Linework,
    pieces: &'a [Piece],
    /// For each link, the required length that a round trip over it can serve.
    work: Vec<f64>,
}

/// The point of a link that stands for a place, and how far the link is from the place.
#[derive(Clone, Copy)]
struct Spot {
    link: usize,
    node: u32,
    distance: f64,
}

impl<'a> Places<'a> {
    pub fn new(linework: &'a Linework, pieces: &'a [Piece], network: &Network) -> Self {
        let (part, count) =
            strong_components(&Groups::new(network.vertex_count(), network.moves()));
        let parts = network.links().iter().map(|link| {
            Some(part[link.from.index()] as usize).filter(|&p| p == part[link.to.index()] as usize)
        });
        let mut totals = vec![0.0; count];
        for ((part, link), piece) in parts.clone().zip(network.links()).zip(pieces) {
            if let Some(part) = part.filter(|_| link.is_required()) {
                totals[part] += piece.length;
            }
        }
        Self { linework, pieces, work: parts.map(|part| part.map_or(0.0, |p| totals[p])).collect() }
    }

    /// The point for the `role` of start or end at two `typed` numbers, and a notice if it is far.
    pub fn find(&self, role: &str, typed: Point) -> Result<(u32, Option<String>), String> {
        let crs = &self.linework.crs;
        let spot = |typed: Point| {
            self.spot(crs.project(if crs.is_plain() { typed } else { swapped(typed) })?)
        };
        let extent = self.bounds();
        let (low, high) = (extent.min(), extent.max());
        let limit = if crs.is_plain() { (high - low).magnitude() } else { TOO_FAR };
        let is_near = |spot: &Spot| spot.distance <= limit;
        let Point { x: a, y: b } = typed;
        let Some((found, place)) = spot(typed).filter(|(spot, _)| is_near(spot)) else {
            let fault = match spot(typed) {
                Some((spot, _)) => {
                    format!("is {} from the nearest street", crs.show_length(spot.distance))
                }
                None => "is not on Earth".into(),
            };
            let advice = match spot(swapped(typed)).filter(|(spot, _)| is_near(spot)) {
                Some(_) if crs.is_plain() => format!("x and y look swapped: try {b},{a}"),
                Some(_) => format!("latitude and longitude look swapped: try {b},{a}"),
                None => {
                    format!("choose a place between {} and {}", crs.show(low), crs.show(high))
                }
            };
            return Err(format!("the {role} {a},{b} {fault}; {advice}"));
        };
        let point = self.linework.point(found.node);
        let moved = crs.distance(place, point);
        let street = self.pieces[found.link].line(self.linework).street.title();
        let (way, point) = (crs.show_length(moved), crs.show(point));
        let notice = format!("the {role} is moved {way}, to {point} on {street}");
        Ok((found.node, (moved > NOTABLE).then_some(notice)))
    }

    /// The box round all streets.
    fn bounds(&self) -> Rect {
        let nodes = self.pieces.iter().flat_map(|piece| piece.nodes(self.linework, false));
        bounds(nodes.map(|node| self.linework.point(node)))
    }

    /// A start on a scrap of path or a one-way stub would serve next to nothing, so the main
    /// network gets the benefit of the doubt.
    fn spot(&self, place: Point) -> Option<(Spot, Point)> {
        let most = self.work.iter().copied().fold(0.0, f64::max);
        let nearest = self.nearest(place, |_| true)?;
        let main = self.nearest(place, |link| self.work[link] == most)?;
        let allowance = match self.work[nearest.link] {
            0.0 => TOO_FAR / 2.0,
            _ if nearest.distance <= ON_STREET || self.linework.crs.is_plain() => 0.0,
            _ => DETOUR,
        };
        let is_on_stub = nearest.distance <= ON_STREET && most == 0.0;
        let prefers_main = !is_on_stub && main.distance < nearest.distance + allowance;
        Some((if prefers_main { main } else { nearest }, place))
    }

    fn nearest(&self, place: Point, is_wanted: impl Fn(usize) -> bool) -> Option<Spot> {
        let Linework { crs, .. } = self.linework;
        let plane = crs.plane(place);
        let flat = |node: u32| plane.flatten(self.linework.point(node));
        let segment = |ends: [u32; 2]| Line::new(flat(ends[0]), flat(ends[1]));
        let links = self.pieces.iter().enumerate().filter(|&(link, _)| is_wanted(link));
        let segments = links.flat_map(|(link, piece)| {
            let nodes = piece.nodes(self.linework, false);
            nodes.clone().zip(nodes.skip(1)).map(move |(from, to)| (link, [from, to]))
        });
        let (link, ends, (share, _)) = segments
            .map(|(link, ends)| (link, ends, approach(segment(ends), Point::default())))
            .min_by(|a, b| a.2.1.total_cmp(&b.2.1))?;
        let foot = plane.lift(along(segment(ends), share));
        let bend = ends[usize::from(share > 0.5)];
        let range = |node: &u32| flat(*node).magnitude();
        let junctions = self.pieces[link].ends(self.linework).into_iter();
        let junction = junctions.min_by(|a, b| range(a).total_cmp(&range(b)));
        let slack = if crs.is_plain() || range(&bend) <= ON_STREET { 0.0 } else { AT_JUNCTION };
        let node = junction.filter(|node| range(node) <= range(&bend) + slack).unwrap_or(bend);
        Some(Spot { link, node, distance: crs.distance(place, foot) })
    }
}
