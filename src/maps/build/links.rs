//! Cuts the lines of some linework into the links of a network.

use rustc_hash::FxHashMap;

use super::outline::Outline;
use crate::maps::linework::{Line, Linework};
use crate::model::{Cost, Error, Heading, Link, Network, Result, Scale, Service};

/// A straight segment is in the area if half of it is, or so many metres.
const LONG_STRETCH: f64 = 100.0;
/// Costs count in hundredths, or finer where the average link would have fewer digits than this.
const DIGITS: f64 = 4.0;

/// The part of a line that is one link.
#[derive(Clone, Debug)]
pub struct Piece {
    pub line: usize,
    /// Its points, in the direction of the link.
    pub nodes: Vec<u32>,
    pub length: f64,
    /// Whether it is served, if its line is.
    pub is_due: bool,
}

impl Piece {
    /// A line's points as one piece.
    pub fn new(linework: &Linework, line: usize, nodes: Vec<u32>) -> Self {
        Self { line, length: linework.length(&nodes), nodes, is_due: true }
    }

    /// Its points in the order of a move along it.
    pub fn nodes_along(&self, heading: Heading) -> impl Iterator<Item = u32> {
        let last = self.nodes.len() - 1;
        (0..=last).map(move |step| self.nodes[if heading.reversed { last - step } else { step }])
    }
}

/// Cuts at junctions, barriers, the edge of the area and the `stops`. A ring is cut in two, so
/// that the ends of a link always tell its direction.
pub fn cut(linework: &Linework, outline: Option<&Outline>, stops: &[u32]) -> Vec<Piece> {
    let mut is_vertex: Vec<_> = linework.degrees().into_iter().map(|degree| degree != 2).collect();
    let ends =
        linework.lines.iter().flat_map(|line| [line.nodes[0], line.nodes[line.nodes.len() - 1]]);
    let vias = linework.restrictions.iter().filter_map(|restriction| restriction.via_node);
    for node in ends.chain(vias).chain(linework.barriers.keys().chain(stops).copied()) {
        is_vertex[node as usize] = true;
    }
    let mut pieces = Vec::new();
    for (place, line) in linework.lines.iter().enumerate() {
        let outline = outline.filter(|_| line.service != Service::Optional);
        let is_inside =
            |ends: &[u32]| outline.is_none_or(|outline| lies_in(outline, linework, ends));
        let inside: Vec<_> = line.nodes.windows(2).map(is_inside).collect();
        let mut first = 0;
        for (last, &node) in line.nodes.iter().enumerate().skip(1) {
            if !is_vertex[node as usize] && inside[last] == inside[first] {
                continue;
            }
            let middle = if node == line.nodes[first] { (first + last) / 2 } else { first };
            for nodes in [&line.nodes[first..=middle], &line.nodes[middle..=last]] {
                let (mut nodes, length) = (nodes.to_vec(), linework.length(nodes));
                if !line.directions[0] {
                    nodes.reverse();
                }
                let piece = Piece { line: place, nodes, length, is_due: inside[first] };
                pieces.extend((piece.nodes.len() > 1).then_some(piece));
            }
            first = last;
        }
    }
    pieces
}

pub fn lies_in(outline: &Outline, linework: &Linework, ends: &[u32]) -> bool {
    let share = outline.share_inside(linework.segment(ends));
    share >= 0.5 - 1e-9
        || (!linework.crs.is_plain() && share * linework.length(ends) >= LONG_STRETCH)
}

/// A link for each piece. At a barrier every link ends in a vertex of its own.
pub fn network(linework: &Linework, pieces: &[Piece]) -> Result<Network> {
    let costs = costs(linework, pieces);
    let total: f64 = costs.iter().map(|[forth, back]| forth.max(*back)).sum();
    if total > 1e13 {
        return Err(Error::Overflow);
    }
    let is_metres = !linework.crs.is_plain() && !linework.has_own_costs;
    let needed = (DIGITS - (total / pieces.len() as f64).log10()).ceil().clamp(2.0, 12.0);
    let decimals = if is_metres { 2 } else { needed as u16 };
    let cost = |cost: f64| Cost::new((cost * 10_f64.powi(decimals.into())).round() as i64);

    let mut network = Network::new(Scale::new(decimals));
    let mut sides = FxHashMap::<u32, usize>::default();
    let mut vertices = vec![None; linework.points.len()];
    for (piece, costs) in pieces.iter().zip(costs) {
        let [from, to] = [piece.nodes[0], piece.nodes[piece.nodes.len() - 1]].map(|node| {
            let side = linework
                .barriers
                .contains_key(&node)
                .then(|| sides.entry(node).and_modify(|n| *n += 1));
            match side.map(|side| *side.or_insert(1)) {
                Some(side @ 2..) => network.vertex(&format!("{}/{side}", linework.label(node))),
                _ => *vertices[node as usize]
                    .get_or_insert_with(|| network.vertex(&linework.label(node))),
            }
        });
        let Line { directions, service, .. } = linework.lines[piece.line];
        let [forth, back] = costs.map(cost);
        let link = match directions {
            [true, true] => Link::two_way(from, to, forth, back),
            [true, false] => Link::one_way(from, to, forth),
            [false, _] => Link::one_way(from, to, back),
        };
        network.add_link(link.with_service(if piece.is_due { service } else { Service::Optional }));
    }
    Ok(network)
}

/// The pieces of a feature share its costs by their lengths, or evenly if they have none.
fn costs(linework: &Linework, pieces: &[Piece]) -> Vec<[f64; 2]> {
    let mut wholes = FxHashMap::<usize, f64>::default();
    let weight = |piece: &Piece| piece.length.max(f64::MIN_POSITIVE);
    for piece in pieces.iter().filter(|piece| linework.lines[piece.line].costs.is_some()) {
        *wholes.entry(linework.lines[piece.line].feature).or_default() += weight(piece);
    }
    let costs = pieces.iter().map(|piece| match linework.lines[piece.line] {
        Line { costs: Some(costs), feature, .. } => {
            costs.map(|c| c * (weight(piece) / wholes[&feature]))
        }
        _ => [piece.length; 2],
    });
    costs.collect()
}
