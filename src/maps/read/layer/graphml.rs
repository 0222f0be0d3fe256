//! GraphML as OSMnx saves it. A two-way street is two edges there, and becomes one line here.

use rustc_hash::FxHashMap;

use super::properties::{Layer, number};
use crate::formats::role::Role;
use crate::formats::twins::Twins;
use crate::formats::values::yes_or_no;
use crate::formats::{Text, quote};
use crate::maps::MapOptions;
use crate::maps::geometry::{Point, minus, norm, numbers};
use crate::maps::linework::{Line, Linework};
use crate::maps::read::filter::StreetFilter;
use crate::maps::read::xml::{self, Item};
use crate::maps::tags::{Tags, borrowed};
use crate::model::Result;

/// The graph, a node or an edge: its id or its two ends, and its data.
#[derive(Default)]
struct Object {
    names: Vec<String>,
    data: Vec<(String, String)>,
}

#[derive(Default)]
struct Graph {
    titles: FxHashMap<String, String>,
    is_undirected: bool,
    /// The graph itself comes first.
    objects: Vec<Object>,
    open: usize,
    in_data: bool,
}

pub fn read(text: &Text, filter: &StreetFilter, options: &MapOptions) -> Result<Linework> {
    let mut graph = Graph { objects: vec![Object::default()], ..Graph::default() };
    xml::scan(text.as_str().as_bytes(), |item| graph.take(item)).map_err(|(offset, cause)| {
        text.error_at(text.as_str().get(offset as usize..).unwrap_or_default(), cause)
    })?;
    let mut layer = Layer::new("OSMnx GraphML", filter, options)?;
    layer.linework.is_openstreetmap = true;
    graph.draw(&mut layer).map_err(|cause| text.error(cause))?;
    let crs = Tags(&borrowed(&graph.objects[0].data)).get("crs").map(String::from);
    layer.finish(crs.as_deref()).map_err(|cause| text.error(cause))
}

impl Graph {
    fn take(&mut self, item: Item) -> Result<(), String> {
        match item {
            Item::Open(element) => match element.name() {
                "key" => {
                    let title = element.get("attr.name")?.unwrap_or_default().into();
                    self.titles.insert(element.parse("id")?, title);
                }
                "graph" => {
                    self.is_undirected =
                        element.get("edgedefault")?.is_some_and(|d| d == "undirected");
                }
                name @ ("node" | "edge") => {
                    let keys = if name == "node" { &["id"][..] } else { &["source", "target"] };
                    let names =
                        keys.iter().map(|key| element.parse(key)).collect::<Result<_, _>>()?;
                    self.open = self.objects.len();
                    self.objects.push(Object { names, data: Vec::new() });
                }
                "data" => {
                    let key: String = element.parse("key")?;
                    let title = self.titles.get(&key).cloned().unwrap_or(key);
                    self.objects[self.open].data.push((title, String::new()));
                    self.in_data = true;
                }
                _ => {}
            },
            Item::Text(text) if self.in_data => {
                self.objects[self.open].data.last_mut().into_iter().for_each(|data| data.1 += text);
            }
            Item::Close("data") => self.in_data = false,
            Item::Close("node" | "edge") => self.open = 0,
            _ => {}
        }
        Ok(())
    }

    fn draw(&self, layer: &mut Layer) -> Result<(), String> {
        let nodes = self.place_nodes(&mut layer.linework)?;
        let edges: Vec<_> = self.objects.iter().filter(|object| object.names.len() == 2).collect();
        if edges.is_empty() {
            return Err("the graph has no edges, so there is no street; save a larger area".into());
        }
        // The two edges of a street have the same ends and shape, in opposite order.
        let mut twins = Twins::default();
        for edge in edges {
            let fault = |cause| format!("edge {} to {}: {cause}", edge.names[0], edge.names[1]);
            let end = |name: &String| {
                nodes.get(name.as_str()).copied().ok_or_else(|| fault("an end is no node".into()))
            };
            let ends = [end(&edge.names[0])?, end(&edge.names[1])?];
            let data: Vec<_> = edge.data.iter().map(|(k, v)| (k.clone(), first_of(v))).collect();
            let tags = borrowed(&data);
            let tags = Tags(&tags);
            let is_one_way = layer.property(tags, Role::OneWay).and_then(|said| yes_or_no(said.1));
            let drawn = [true, self.is_undirected && is_one_way != Some(true)];
            let id = tags.get("osmid").unwrap_or_default().into();
            let Some(mut line) = layer.line(id, tags, drawn).map_err(fault)? else { continue };
            let length = length(tags).map_err(fault)?;
            line.costs = line.costs.or(length.map(|length| [length; 2]));
            let linework = &mut layer.linework;
            let bends = bends(tags, linework.point(ends[0])).map_err(fault)?;
            let shape: Vec<_> = bends.iter().map(|point| point.map(f64::to_bits)).collect();
            let back = ([ends[1], ends[0]], shape.iter().rev().copied().collect::<Vec<_>>());
            if is_one_way != Some(true)
                && !self.is_undirected
                && let Some(twin) = twins.pair(linework.lines.len(), [(ends, shape), back], 0.0)
            {
                merge(&mut linework.lines[twin], &line);
                continue;
            }
            let inner = linework.points.len() as u32..(linework.points.len() + bends.len()) as u32;
            linework.points.extend(bends);
            line.nodes = [ends[0]].into_iter().chain(inner).chain([ends[1]]).collect();
            linework.lines.push(Line { feature: linework.lines.len(), ..line });
        }
        Ok(())
    }

    fn place_nodes(&self, linework: &mut Linework) -> Result<FxHashMap<&str, u32>, String> {
        let mut nodes = FxHashMap::default();
        let mut ids = Vec::new();
        for Object { names, data } in &self.objects {
            let [name] = &names[..] else { continue };
            let data = borrowed(data);
            let number = |key| numbers(Tags(&data).get(key)?.trim()).map(|[number]| number);
            let point = number("x").zip(number("y"));
            let (x, y) = point.ok_or_else(|| format!("node {} has no `x` and `y`", quote(name)))?;
            nodes.insert(name.as_str(), linework.points.len() as u32);
            linework.points.push([x, y]);
            ids.push(name.parse().ok().filter(|id: &i64| id.to_string() == *name));
        }
        linework.ids = ids.into_iter().collect::<Option<_>>().unwrap_or_default();
        Ok(nodes)
    }
}

/// The length that OSMnx has measured, if the edge has one.
fn length(tags: Tags) -> Result<Option<f64>, String> {
    let stated = tags.0.iter().find(|tag| tag.0.eq_ignore_ascii_case("length"));
    let stated = stated.map(|&(key, value)| (key, value.trim())).filter(|tag| !tag.1.is_empty());
    let length = stated.map(|(key, value)| number(key, value)).transpose()?;
    Ok(length.filter(|&length| length >= 0.0))
}

fn merge(line: &mut Line, back: &Line) {
    line.directions[1] |= back.directions[0];
    if let (Some(costs), Some([cost, _])) = (&mut line.costs, back.costs) {
        costs[1] = cost;
    }
}

/// The inner points of an edge's `LINESTRING (x y, x y)`, in order from its `start`.
fn bends(tags: Tags, start: Point) -> Result<Vec<Point>, String> {
    let Some(text) = tags.get("geometry") else { return Ok(Vec::new()) };
    let list =
        text.trim().strip_prefix("LINESTRING").map(|list| list.trim_matches(['(', ')', ' ']));
    let points: Option<Vec<Point>> = list.and_then(|list| list.split(',').map(numbers).collect());
    let Some([first, inner @ .., last]) = points.as_deref() else {
        return Err(format!("the geometry {} is not a LINESTRING", quote(text)));
    };
    let mut inner = inner.to_vec();
    if norm(minus(*last, start)) < norm(minus(*first, start)) {
        inner.reverse();
    }
    Ok(inner)
}

/// An edge made of several ways has lists such as `['Mill Lane', 'Quay']` for values.
fn first_of(value: &str) -> String {
    let Some(list) = value.strip_prefix('[').and_then(|list| list.strip_suffix(']')) else {
        return value.into();
    };
    let first = match list.chars().next() {
        Some(mark @ ('\'' | '"')) => list[1..].split(mark).next(),
        _ => list.split(',').next(),
    };
    first.unwrap_or_default().into()
}
