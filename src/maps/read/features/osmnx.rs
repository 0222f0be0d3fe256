//! GraphML as OSMnx saves it: nodes with places, and edges with their bends in WKT.

use geo::Vector2DOps;
use rustc_hash::FxHashMap;

use super::shape::{Shape, point};
use super::store::Features;
use crate::formats::graphml::{Graph, Object};
use crate::formats::{Text, literal, quote};
use crate::maps::geometry::Point;
use crate::model::Result;

pub fn read(text: &Text, features: &mut Features) -> Result<&'static str> {
    let graph = Graph::read(text)?;
    features.crs = graph.own.get("crs").map(Into::into);
    features.are_arcs = graph.own.is_directed;
    let mut numbers = FxHashMap::default();
    for node in &graph.nodes {
        let number = |key| node.get(key)?.trim().parse().ok();
        let place = number("x").zip(number("y")).and_then(|(x, y)| point(x, y));
        let fault = || {
            text.error_on_line(node.line, format!("node {} has no `x` and `y`", quote(&node.id)))
        };
        numbers.insert(node.id.as_str(), features.nodes.len() as u32);
        features.nodes.push((node.id.clone(), place.ok_or_else(fault)?));
    }
    for edge in &graph.edges {
        let names = match features.edition.is_first() {
            true => edge.ends.each_ref().map(String::as_str),
            false => edge.oriented_ends(),
        };
        let fault = |cause| {
            text.error_on_line(edge.line, format!("edge {} to {}: {cause}", names[0], names[1]))
        };
        let end =
            |name| numbers.get(name).copied().ok_or_else(|| fault("an end is no node".into()));
        let ends = [end(names[0])?, end(names[1])?];
        let bends = bends(edge, features.nodes[ends[0] as usize].1).map_err(fault)?;
        let data = edge.data.iter().filter(|(title, _)| title != "geometry");
        data.for_each(|(title, value)| features.set(title, Some(value)));
        let shape = Shape { lines: vec![bends], polygons: Vec::new(), ends: Some(ends) };
        // An edge that is made of several ways goes by the first.
        let ways = edge.get("osmid").unwrap_or_default();
        let id =
            literal::list(ways).and_then(|ways| ways.into_iter().next()).unwrap_or(ways.into());
        features.push(Some(edge.line), Some(id), shape);
    }
    Ok("OSMnx GraphML")
}

/// The inner points of an edge, in order from its `start`.
fn bends(edge: &Object, start: Point) -> Result<Vec<Point>, String> {
    let Some(text) = edge.get("geometry").map(str::trim).filter(|text| !text.is_empty()) else {
        return Ok(Vec::new());
    };
    let lines = Shape::parse(text).map(|(shape, _)| shape.lines).unwrap_or_default();
    let Some([first, inner @ .., last]) = lines.first().map(Vec::as_slice) else {
        return Err(format!("the geometry {} is not a LINESTRING", quote(text)));
    };
    let mut inner = inner.to_vec();
    if (*last - start).magnitude() < (*first - start).magnitude() {
        inner.reverse();
    }
    Ok(inner)
}
