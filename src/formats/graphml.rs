//! GraphML as nodes and edges with data, whether networkx, OSMnx, Gephi or yEd wrote it.

use rustc_hash::FxHashMap;

use super::Text;
use super::columns::{Columns, Rows};
use super::xml::{self, Element, Item};
use crate::model::Result;

/// The title under which an object has the text that yEd shows on it.
pub const LABEL: &str = "y:Label";
/// How far into a file its root and its keys are looked for.
const HEAD: usize = 1 << 16;

/// The graph, a node or an edge.
#[derive(Default)]
pub struct Object {
    pub line: usize,
    pub id: String,
    /// The source and the target of an edge.
    pub ends: [String; 2],
    pub is_directed: bool,
    /// Whether a node holds a graph of its own.
    pub is_group: bool,
    pub data: Vec<(String, String)>,
}

#[derive(Default)]
pub struct Graph {
    pub own: Object,
    pub nodes: Vec<Object>,
    pub edges: Vec<Object>,
}

pub fn recognises(text: &Text) -> bool {
    head(text).trim_start().starts_with('<') && head(text).contains("<graphml")
}

/// Whether some GraphML has yEd's drawings of its nodes.
pub fn is_of_yed(text: &Text) -> bool {
    recognises(text) && head(text).contains("nodegraphics")
}

fn head(text: &Text) -> &str {
    let text = text.as_str();
    (0..=HEAD.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

impl Object {
    pub fn get(&self, title: &str) -> Option<&str> {
        self.data.iter().find(|data| data.0 == title).map(|data| data.1.as_str())
    }

    /// The ends of an edge. An undirected graph keeps no order of them, so OSMnx has their true
    /// order in `from` and `to`.
    pub fn oriented_ends(&self) -> [&str; 2] {
        let [source, target] = self.ends.each_ref().map(String::as_str);
        let is_turned = self.get("from") == Some(target) && self.get("to") == Some(source);
        if is_turned && !self.is_directed { [target, source] } else { [source, target] }
    }
}

impl Graph {
    pub fn read(text: &Text) -> Result<Self> {
        let mut reader = Reader::default();
        reader.graph.own.is_directed = true;
        xml::scan_text(text, |item, line| reader.take(item, line))?;
        match reader.graph.edges.is_empty() {
            true => Err(text.error("the graph has no edges, so there is nothing to serve")),
            false => Ok(reader.graph),
        }
    }

    /// The edges as a table. Where some are directed and some are not, it says so in `oneway`.
    pub(super) fn columns(&self, text: &Text) -> Result<Columns> {
        let is_directed = self.edges[0].is_directed;
        let is_mixed = self.edges.iter().any(|edge| edge.is_directed != is_directed);
        let mut columns = Columns::of_graph(if is_directed { Rows::Arcs } else { Rows::Edges });
        for edge in &self.edges {
            let data = edge.data.iter().map(|(title, value)| (title.as_str(), value.trim()));
            let kind = is_mixed.then_some(("oneway", if edge.is_directed { "yes" } else { "no" }));
            let pushed = columns.push_edge(edge.line, edge.oriented_ends(), data.chain(kind));
            pushed.map_err(|cause| text.error_on_line(edge.line, cause))?;
        }
        Ok(columns)
    }
}

#[derive(Default)]
struct Reader {
    graph: Graph,
    /// The title of each key; none for yEd's drawings.
    titles: FxHashMap<String, Option<String>>,
    /// For what, and the title and value of each default.
    defaults: Vec<(String, (String, String))>,
    last_key: (String, String),
    /// The nodes and edges that have begun and not ended.
    open: Vec<Object>,
    /// The title and the text of the value that is being read.
    value: Option<(String, String)>,
}

impl Reader {
    fn take(&mut self, item: Item, line: usize) -> Result<(), String> {
        match item {
            Item::Open(element) => self.begin(&element, line)?,
            Item::Text(text) => self.value.iter_mut().for_each(|value| value.1 += text),
            Item::Close("default") => {
                self.defaults.extend(self.value.take().map(|v| (self.last_key.0.clone(), v)));
            }
            Item::Close("data" | "NodeLabel" | "EdgeLabel") => {
                let object = self.open.last_mut().unwrap_or(&mut self.graph.own);
                object.data.extend(self.value.take());
            }
            Item::Close(kind @ ("node" | "edge")) => {
                let Some(mut object) = self.open.pop() else { return Ok(()) };
                for (domain, default) in &self.defaults {
                    let applies =
                        (domain == kind || domain == "all") && object.get(&default.0).is_none();
                    object.data.extend(applies.then(|| default.clone()));
                }
                if kind == "node" { &mut self.graph.nodes } else { &mut self.graph.edges }
                    .push(object);
            }
            Item::Close(_) => {}
        }
        Ok(())
    }

    fn begin(&mut self, element: &Element, line: usize) -> Result<(), String> {
        let text = |key| element.get(key).map(|value| value.unwrap_or_default().into_owned());
        match element.name() {
            "key" => {
                let (id, name) = (element.parse::<String>("id")?, text("attr.name")?);
                let title = if name.is_empty() { id.clone() } else { name };
                let domain = element.get("for")?.map_or("all".into(), Into::into);
                self.last_key = (domain, title.clone());
                self.titles.insert(id, text("yfiles.type")?.is_empty().then_some(title));
            }
            "default" => self.value = Some((self.last_key.1.clone(), String::new())),
            "graph" => match self.open.last_mut() {
                Some(node) => node.is_group = true,
                None => self.graph.own.is_directed = text("edgedefault")? != "undirected",
            },
            "node" => {
                self.open.push(Object { line, id: element.parse("id")?, ..Object::default() })
            }
            "edge" => self.open.push(Object {
                line,
                id: text("id")?,
                ends: [element.parse("source")?, element.parse("target")?],
                is_directed: text("directed")?.parse().unwrap_or(self.graph.own.is_directed),
                ..Object::default()
            }),
            "hyperedge" => return Err("a hyperedge is no link; use edges of two ends".into()),
            "data" => {
                let key: String = element.parse("key")?;
                let title = self.titles.get(&key).cloned().unwrap_or(Some(key));
                self.value = title.map(|title| (title, String::new()));
            }
            "NodeLabel" | "EdgeLabel" => self.value = Some((LABEL.into(), String::new())),
            _ => {}
        }
        Ok(())
    }
}
