//! GraphML as OSMnx saves it. A two-way street is two edges there, and becomes one line here.

use rustc_hash::FxHashMap;

use super::{Layer, yes_or_no};
use crate::formats::{Text, quote};
use crate::maps::MapOptions;
use crate::maps::frame::{Point, minus, norm, numbers};
use crate::maps::sketch::{Choice, Line, Sketch};
use crate::maps::tags::{Tags, borrowed};
use crate::maps::xml::{self, Item};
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

pub fn read(text: &Text, choice: &Choice, options: &MapOptions) -> Result<Sketch> {
    let mut graph = Graph { objects: vec![Object::default()], ..Graph::default() };
    xml::scan(text.as_str().as_bytes(), |item| graph.take(item)).map_err(|(offset, cause)| {
        text.error_at(text.as_str().get(offset as usize..).unwrap_or_default(), cause)
    })?;
    let mut layer = Layer::new("OSMnx GraphML", choice, options)?;
    layer.sketch.is_openstreetmap = true;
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
        let nodes = self.place_nodes(&mut layer.sketch)?;
        let edges: Vec<_> = self.objects.iter().filter(|object| object.names.len() == 2).collect();
        if edges.is_empty() {
            return Err("the graph has no edges, so there is no street; save a larger area".into());
        }
        // The lines that wait for the edge back, by their ends and shape.
        let mut unpaired = FxHashMap::<_, Vec<usize>>::default();
        for edge in edges {
            let fault = |cause| format!("edge {} to {}: {cause}", edge.names[0], edge.names[1]);
            let end = |name: &String| {
                nodes.get(name.as_str()).copied().ok_or_else(|| fault("an end is no node".into()))
            };
            let ends = [end(&edge.names[0])?, end(&edge.names[1])?];
            let data: Vec<_> = edge.data.iter().map(|(k, v)| (k.clone(), first_of(v))).collect();
            let tags = borrowed(&data);
            let tags = Tags(&tags);
            let is_one_way = tags.get("oneway").and_then(yes_or_no);
            let drawn = [true, self.is_undirected && is_one_way != Some(true)];
            let id = tags.get("osmid").unwrap_or_default().into();
            let Some(mut line) = layer.line(id, tags, drawn).map_err(fault)? else { continue };
            let length = layer.number(tags, "length").map_err(fault)?.filter(|&l| l >= 0.0);
            line.costs = line.costs.or(length.map(|length| [length; 2]));
            let sketch = &mut layer.sketch;
            let bends = bends(tags, sketch.point(ends[0])).map_err(fault)?;
            let mut shape: Vec<_> = bends.iter().map(|point| point.map(f64::to_bits)).collect();
            let back = ([ends[1], ends[0]], shape.iter().rev().copied().collect::<Vec<_>>());
            if is_one_way != Some(true) && !self.is_undirected {
                if let Some(twin) = unpaired.get_mut(&back).and_then(Vec::pop) {
                    merge(&mut sketch.lines[twin], &line);
                    continue;
                }
                let key = (ends, std::mem::take(&mut shape));
                unpaired.entry(key).or_default().push(sketch.lines.len());
            }
            let inner = sketch.points.len() as u32..(sketch.points.len() + bends.len()) as u32;
            sketch.points.extend(bends);
            line.nodes = [ends[0]].into_iter().chain(inner).chain([ends[1]]).collect();
            sketch.lines.push(Line { feature: sketch.lines.len(), ..line });
        }
        Ok(())
    }

    fn place_nodes(&self, sketch: &mut Sketch) -> Result<FxHashMap<&str, u32>, String> {
        let mut nodes = FxHashMap::default();
        let mut ids = Vec::new();
        for Object { names, data } in &self.objects {
            let [name] = &names[..] else { continue };
            let data = borrowed(data);
            let number = |key| numbers(Tags(&data).get(key)?.trim()).map(|[number]| number);
            let point = number("x").zip(number("y"));
            let (x, y) = point.ok_or_else(|| format!("node {} has no `x` and `y`", quote(name)))?;
            nodes.insert(name.as_str(), sketch.points.len() as u32);
            sketch.points.push([x, y]);
            ids.push(name.parse().ok().filter(|id: &i64| id.to_string() == *name));
        }
        sketch.ids = ids.into_iter().collect::<Option<_>>().unwrap_or_default();
        Ok(nodes)
    }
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
