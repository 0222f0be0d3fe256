//! Loose ends of drawn lines that almost meet another line.

use geo::{Line, Vector2DOps};
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use serde::Serialize;

use crate::graph::UnionFind;
use crate::maps::geometry::{Point, along, approach};
use crate::maps::linework::Linework;

/// Gaps up to so many metres are near misses.
pub const NEAR_MISS: f64 = 5.0;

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
/// nearest bend, else a new point on the nearest segment. Returns how many there were.
pub fn close_gaps(linework: &mut Linework, reach: f64) -> usize {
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
            linework.points[end as usize] = along(linework.segment(&nodes(&gaps[0])), share);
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
    gaps.len()
}

/// Makes one point of those that are joined: the one that the most lines pass through.
pub fn merge(linework: &mut Linework, joins: &[(u32, u32)]) {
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
    linework.lines.retain(|line| line.nodes.len() > 1);
}

/// For each loose end that has any, its gaps, the narrowest first. There are far fewer loose ends
/// than segments, so it is they that are indexed.
fn gaps(linework: &Linework, reach: f64) -> Vec<Vec<Gap>> {
    let (plane, degrees) = (linework.plane(), linework.degrees());
    let flat = |node: u32| plane.flatten(linework.point(node));
    // Each loose end, and the points of its own line that are so near that they make no gap.
    let mut ends: Vec<Vec<u32>> = Vec::new();
    let mut add_end = |nodes: &mut dyn Iterator<Item = u32>, end: u32| {
        let is_close = |&node: &u32| (flat(node) - flat(end)).magnitude() <= 2.0 * reach;
        ends.extend((degrees[end as usize] == 1).then(|| nodes.take_while(is_close).collect()));
    };
    for nodes in linework.lines.iter().map(|line| &line.nodes) {
        add_end(&mut nodes.iter().copied(), nodes[0]);
        add_end(&mut nodes.iter().rev().copied(), nodes[nodes.len() - 1]);
    }
    let places = ends.iter().zip(0..).map(|(own, place)| GeomWithData::new(flat(own[0]), place));
    let index = RTree::<GeomWithData<Point, usize>>::bulk_load(places.collect());
    let around = |points: &[Point]| {
        let (extent, margin) = (AABB::from_points(points), Point { x: reach, y: reach });
        index.locate_in_envelope(&AABB::from_corners(
            extent.lower() - margin,
            extent.upper() + margin,
        ))
    };

    let (mut gaps, mut points) = (Vec::from_iter(ends.iter().map(|_| Vec::new())), Vec::new());
    for (line, nodes) in linework.lines.iter().map(|line| &line.nodes).enumerate() {
        points.clear();
        points.extend(nodes.iter().map(|&node| flat(node)));
        if around(&points).next().is_none() {
            continue;
        }
        for (segment, (shape, nodes)) in points.windows(2).zip(nodes.windows(2)).enumerate() {
            for found in around(shape) {
                let (own, (share, width)) =
                    (&ends[found.data], approach(Line::new(shape[0], shape[1]), *found.geom()));
                if width <= reach && !nodes.iter().any(|node| own.contains(node)) {
                    gaps[found.data].push(Gap { end: own[0], line, segment, share, width });
                }
            }
        }
    }
    gaps.retain(|gaps: &Vec<Gap>| !gaps.is_empty());
    gaps.iter_mut().for_each(|gaps| gaps.sort_by(|a, b| a.width.total_cmp(&b.width)));
    gaps
}
