//! Gaps too narrow to be meant, which rounding and reprojection leave between drawn lines.

use geo::Vector2DOps;
use rustc_hash::FxHashMap;

use super::snap::{self, NEAR_MISS};
use crate::graph::NONE;
use crate::maps::geometry::bounds;
use crate::maps::linework::Linework;

/// Points less than so many metres apart are one.
const HAIRLINE: f64 = 0.01;
/// Ends are sorted into squares of so many hairlines.
const SQUARE: f64 = 16.0;
/// Plain coordinates from this size up are taken for metres or feet. Smaller ones are those of a
/// drawing, whose gaps count in proportion.
const SIZE_OF_A_GRID: f64 = 1e5;
const NAMED_MISSES: usize = 3;

/// Closes every hairline gap at the end of a line, and says where wider ones remain.
pub fn weld(linework: &mut Linework, reports_misses: bool) {
    let extent = bounds(linework.points.iter().copied().filter(|_| linework.crs.is_plain()));
    let size = extent.min().magnitude().max(extent.max().magnitude());
    let metre = if linework.crs.is_plain() { (size / SIZE_OF_A_GRID).min(1.0) } else { 1.0 };
    let (hairline, reach) = (HAIRLINE * metre, NEAR_MISS * metre);
    let joins = close_ends(linework, hairline);
    if !joins.is_empty() {
        snap::merge(linework, &joins);
    }
    if linework.lines.is_empty() {
        return;
    }
    let mut misses = snap::near_misses(linework, reach);
    if misses.first().is_some_and(|miss| miss.gap <= hairline.max(1e-3)) {
        snap::close_gaps(linework, hairline);
        misses =
            if linework.lines.is_empty() { Vec::new() } else { snap::near_misses(linework, reach) };
    }
    if let Some(widest) = misses.last().filter(|_| reports_misses) {
        let (count, reach) = (misses.len(), widest.gap);
        let places: Vec<_> =
            misses.iter().take(NAMED_MISSES).map(|miss| miss.at.as_str()).collect();
        let more = if count > NAMED_MISSES { ", and others that `info` lists" } else { "" };
        linework.notices.push(format!(
            "loose ends stop just short of another line, so the route cannot pass there ({count}): \
             at {}{more}; --snap {reach} joins them",
            places.join(" and ")
        ));
    }
}

/// Pairs of ends that are less than a `hairline` apart.
fn close_ends(linework: &Linework, hairline: f64) -> Vec<(u32, u32)> {
    let plane = linework.plane();
    let flat = |node: u32| plane.flatten(linework.point(node));
    let square = |distance: f64| (distance / (SQUARE * hairline)).floor() as i64;
    // The ends in a square are a linked list. Those that are joined to one of them stay out of it.
    let mut firsts = FxHashMap::with_capacity_and_hasher(linework.lines.len(), Default::default());
    let (mut next, mut joins) = (vec![None; linework.points.len()], Vec::new());
    for end in linework.lines.iter().flat_map(|l| [l.nodes[0], l.nodes[l.nodes.len() - 1]]) {
        if next[end as usize].is_some() {
            continue;
        }
        let (here, before) = (flat(end), joins.len());
        for x in square(here.x - hairline)..=square(here.x + hairline) {
            for y in square(here.y - hairline)..=square(here.y + hairline) {
                let after = |&other: &u32| next[other as usize].filter(|&other| other != NONE);
                let others = std::iter::successors(firsts.get(&(x, y)).copied(), after);
                let near = others.filter(|&other| (flat(other) - here).magnitude() < hairline);
                joins.extend(near.map(|other| (other, end)));
            }
        }
        let first =
            (joins.len() == before).then(|| firsts.insert((square(here.x), square(here.y)), end));
        next[end as usize] = Some(first.flatten().unwrap_or(NONE));
    }
    joins
}
