//! Lines through numbered points. They join where they share a point, or in a graph at its nodes.

use rustc_hash::FxHashMap;

use crate::formats::attributes::{Layout, Record, Twins};
use crate::maps::geometry::Point;
use crate::maps::linework::{Closure, Line, Linework};
use crate::maps::read::features::{Feature, Features};
use crate::model::{Result, Service};

/// A point as a key. Adding zero makes -0 the same as 0.
type Bits = [u64; 2];
/// The nodes at the ends of a line, if it has any, and its points.
type Course = (Option<[u32; 2]>, Vec<Bits>);

fn bits(point: Point) -> Bits {
    [point.x, point.y].map(|number| (number + 0.0).to_bits())
}

pub struct Drawing<'a> {
    linework: Linework,
    nodes: FxHashMap<Bits, u32>,
    /// The two edges of a street have the same ends and points, in opposite order.
    twins: Option<Twins<Course>>,
    merged: usize,
    closures: Vec<(Feature<'a>, Closure)>,
}

impl<'a> Drawing<'a> {
    pub fn new(features: &Features, layout: &Layout) -> Self {
        let mut linework = Linework::new(features.format);
        linework.has_own_costs = layout.cost.is_some();
        linework.has_own_demands = layout.demand.is_some();
        linework.notices.clone_from(&features.notices);
        linework.is_drawn = features.nodes.is_empty();
        linework.points.extend(features.nodes.iter().map(|node| node.1));
        let id = |name: &String| name.parse().ok().filter(|id: &i64| id.to_string() == *name);
        linework.ids = features
            .nodes
            .iter()
            .map(|node| id(&node.0))
            .collect::<Option<_>>()
            .unwrap_or_default();
        let has_twins = if linework.is_drawn { layout.has_twins() } else { features.are_arcs };
        let (nodes, twins, closures) =
            (FxHashMap::default(), has_twins.then(Twins::default), Vec::new());
        Self { linework, nodes, twins, merged: 0, closures }
    }

    /// Adds a line for each part of a feature.
    pub fn add(&mut self, feature: Feature, line: Line, may_have_twin: bool) -> Result<()> {
        let (shape, linework) = (feature.shape(), &mut self.linework);
        if linework.has_own_costs && line.costs.is_none() {
            return Err(
                feature.error("some lines have a cost and some have none; give all or none one")
            );
        }
        if let (Some(twins), [points], true) = (&mut self.twins, &shape.lines[..], may_have_twin) {
            let own: Vec<_> = points.iter().copied().map(bits).collect();
            let back =
                (shape.ends.map(|[from, to]| [to, from]), own.iter().rev().copied().collect());
            if let Some(twin) = twins.pair(linework.lines.len(), [(shape.ends, own), back], 0.0) {
                merge(&mut linework.lines[twin], &line, feature);
                self.merged += 1;
                return Ok(());
            }
        }
        for (points, line) in shape.lines.iter().zip(std::iter::repeat_n(line, shape.lines.len())) {
            let mut add = |point| {
                linework.points.push(point);
                linework.points.len() as u32 - 1
            };
            let nodes = match shape.ends {
                Some([from, to]) => {
                    [from].into_iter().chain(points.iter().copied().map(add)).chain([to]).collect()
                }
                None => points
                    .iter()
                    .map(|&p| *self.nodes.entry(bits(p)).or_insert_with(|| add(p)))
                    .collect(),
            };
            linework.lines.push(Line { nodes, ..line });
        }
        Ok(())
    }

    pub fn add_closure(&mut self, feature: Feature<'a>, closure: Closure) {
        self.closures.push((feature, closure));
    }

    pub fn finish(mut self) -> Linework {
        // The points that only closures have are numbered on, and are not kept.
        let known = self.linework.points.len() as u32;
        let mut unknown = known..;
        for (feature, mut closure) in self.closures {
            let points = feature.shape().lines.iter().flatten();
            let number = |&point| {
                *self.nodes.entry(bits(point)).or_insert_with(|| unknown.next().unwrap_or(known))
            };
            let nodes =
                feature.shape().ends.map_or_else(|| points.map(number).collect(), Vec::from);
            closure.nodes = nodes.into_iter().map(|node| self.linework.key(node)).collect();
            self.linework.closures.push(closure);
        }
        if self.linework.is_drawn {
            self.linework.note(
                self.merged,
                "two-way streets that OSMnx has two lines for, and that are served once",
            );
        }
        self.linework
    }
}

fn merge(line: &mut Line, back: &Line, feature: Feature) {
    line.directions[1] |= back.directions[0];
    if let (Some(costs), Some([cost, _])) = (&mut line.costs, back.costs.as_deref()) {
        costs[1] = *cost;
    }
    line.street.limits[1] = back.street.limits[0];
    if let Some(&back) = back.amounts.as_deref() {
        let amounts = line.amounts.get_or_insert_default();
        **amounts = amounts.merged(back);
    }
    if line.service == Service::Optional && !feature.edition().is_first() {
        line.service = back.service;
    }
}
