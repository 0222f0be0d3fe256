//! Loose ends of drawn lines that almost meet another line.

use rstar::RTree;
use rstar::primitives::{self, GeomWithData};
use serde::Serialize;

use crate::graph::UnionFind;
use crate::maps::geometry::{Point, approach, between, minus, norm};
use crate::maps::linework::Linework;

/// The end of a line that stops just short of another.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearMiss {
    /// Where it is, as [`MapOptions::start`](crate::maps::MapOptions::start) takes a place.
    pub at: String,
    /// The width of the gap, in metres or in the units of the layer.
    pub gap: f64,
}

/// The gap between a loose `end` and the point at a `share` of a segment of a line.
struct Gap {
    end: u32,
    line: usize,
    segment: usize,
    share: f64,
    width: f64,
}

/// The loose ends within `reach` of another line, the narrowest gap first.
pub fn near_misses(linework: &Linework, reach: f64) -> Vec<NearMiss> {
    let miss = |gaps: &Vec<Gap>| NearMiss {
        at: linework.crs.show(linework.point(gaps[0].end)),
        gap: (gaps[0].width * 1e3).ceil() / 1e3,
    };
    let mut misses: Vec<_> = gaps(linework, reach).iter().map(miss).collect();
    misses.sort_by(|a, b| a.gap.total_cmp(&b.gap));
    misses
}

/// Moves each loose end onto the points of other lines within `reach`: all their ends, else the
/// nearest bend, else a new point on the nearest segment.
pub fn close_gaps(linework: &mut Linework, reach: f64) {
    let gaps = gaps(linework, reach);
    let degrees = linework.degrees();
    let (mut joins, mut insertions) = (Vec::new(), Vec::new());
    for gaps in &gaps {
        let Gap { end, line, segment, share, .. } = gaps[0];
        let distance = |node| linework.length(&[end, node]);
        let nodes = |gap: &Gap| [0, 1].map(|i| linework.lines[gap.line].nodes[gap.segment + i]);
        let mut near: Vec<_> =
            gaps.iter().flat_map(nodes).filter(|&n| distance(n) <= reach).collect();
        near.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        let loose = near.iter().filter(|&&node| degrees[node as usize] == 1);
        joins.extend(near.first().into_iter().chain(loose).map(|&node| (end, node)));
        if near.is_empty() {
            let [a, b] = nodes(&gaps[0]).map(|node| linework.point(node));
            linework.points[end as usize] = between(a, b, share);
            insertions.push((line, segment, share, end));
        }
    }
    insertions.sort_by(|a, b| (b.0, b.1).cmp(&(a.0, a.1)).then(b.2.total_cmp(&a.2)));
    for pair in
        insertions.windows(2).filter(|pair| linework.length(&[pair[0].3, pair[1].3]) <= reach)
    {
        joins.push((pair[0].3, pair[1].3));
    }
    for &(line, segment, _, node) in &insertions {
        linework.lines[line].nodes.insert(segment + 1, node);
    }
    merge(linework, &joins);
    linework.note(gaps.len(), "loose ends joined by --snap");
}

/// Makes one point of those that are joined: the one that the most lines pass through.
fn merge(linework: &mut Linework, joins: &[(u32, u32)]) {
    let degrees = linework.degrees();
    let mut sets = UnionFind::new(linework.points.len());
    joins.iter().for_each(|&(a, b)| _ = sets.union(a, b));
    let mut keeper: Vec<_> = (0..linework.points.len() as u32).collect();
    for node in joins.iter().flat_map(|&(a, b)| [a, b]) {
        let kept = &mut keeper[sets.find(node) as usize];
        if degrees[node as usize] > degrees[*kept as usize] {
            *kept = node;
        }
    }
    for line in &mut linework.lines {
        line.nodes.iter_mut().for_each(|node| *node = keeper[sets.find(*node) as usize]);
        line.nodes.dedup();
    }
}

/// For each loose end that has any, its gaps, the narrowest first.
fn gaps(linework: &Linework, reach: f64) -> Vec<Vec<Gap>> {
    let origin = linework.point(linework.lines[0].nodes[0]);
    let flat: Vec<Point> =
        linework.points.iter().map(|&p| linework.crs.offset(origin, p)).collect();
    let mut segments = Vec::new();
    for (place, line) in linework.lines.iter().enumerate() {
        segments.extend(line.nodes.windows(2).enumerate().map(|(segment, ends)| {
            let shape = primitives::Line::new(flat[ends[0] as usize], flat[ends[1] as usize]);
            GeomWithData::new(shape, (place, segment))
        }));
    }
    let (segments, degrees) = (RTree::bulk_load(segments), linework.degrees());
    let gaps_at = |nodes: Vec<u32>| {
        let (end, here) = (nodes[0], flat[nodes[0] as usize]);
        // What the line itself touches this near to its end is no gap.
        let is_close = |&&node: &&u32| norm(minus(flat[node as usize], here)) <= 2.0 * reach;
        let own = &nodes[..nodes.iter().take_while(is_close).count()];
        let mut gaps = Vec::new();
        for found in segments.locate_within_distance(here, reach * reach) {
            let (line, segment) = found.data;
            if !linework.lines[line].nodes[segment..segment + 2].iter().any(|n| own.contains(n)) {
                let (share, width) = approach(found.geom().from, found.geom().to, here);
                gaps.push(Gap { end, line, segment, share, width });
            }
        }
        gaps.sort_by(|a, b| a.width.total_cmp(&b.width));
        gaps
    };
    let lines = linework.lines.iter().map(|line| &line.nodes);
    let from_ends = lines.flat_map(|nodes| [nodes.clone(), nodes.iter().rev().copied().collect()]);
    let loose = from_ends.filter(|nodes| degrees[nodes[0] as usize] == 1);
    loose.map(gaps_at).filter(|gaps| !gaps.is_empty()).collect()
}
