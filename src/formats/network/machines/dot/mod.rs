//! A Graphviz drawing as a state machine.

mod syntax;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::network::NetworkBuilder;
use crate::formats::network::machine::{Machine, Transition};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Names, Result};
pub use syntax::recognises;
use syntax::{Attributes, Group, Id, MAX_EDGES, Statement};

/// Each edge gets a copy of its label.
const MAX_LABEL_BYTES: usize = 256 << 20;
/// Nodes of these shapes have no outline, and so mark the initial state instead of being one.
const MARKER_SHAPES: [&str; 4] = ["point", "none", "plain", "plaintext"];

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<Machine> {
    let graph = syntax::parse(text)?;
    if !graph.is_directed {
        return Err(text.error("a state machine is a `digraph`, and this is a `graph`"));
    }
    let mut drawing = Drawing::new(text, graph.is_strict);
    drawing.visit(&graph.statements, Style::default(), Style::default())?;
    let (entries, edges) = drawing.split_off_entries();
    let (hidden, edges): (Vec<_>, Vec<_>) = edges.iter().partition(|e| e.style.is_invisible());
    if !hidden.is_empty() {
        builder.notices.push(format!("invisible edges ({}) are not transitions", hidden.len()));
    }

    let mut machine = Machine::default();
    for Edge { ends, style } in &edges {
        let [tail, head] = ends.map(|node| builder.vertex(drawing.names.get(node)));
        let directions: &[_] = match value(style.dir) {
            "back" => &[[head, tail]],
            "both" => &[[tail, head], [head, tail]],
            _ => &[[tail, head]],
        };
        let label = set(style.label).or(style.xlabel);
        let label = label.map(|label| plain_text(label, ends.map(|node| drawing.names.get(node))));
        let label = label.unwrap_or_default();
        let transition = Transition { has_guard: has_guard(&label), label, ..Default::default() };
        let cost = set(style.cost).map(|cost| read_cost(text, cost)).transpose()?;
        for &ends in directions {
            builder
                .add_transition(&mut machine, ends, cost, transition.clone())
                .map_err(|e| text.error(e))?;
        }
    }
    let initial = match (&entries[..], edges.first()) {
        ([entry], _) => Some(drawing.names.get(*entry)),
        ([], Some(first)) => {
            let name = drawing.names.get(first.ends[usize::from(value(first.style.dir) == "back")]);
            let notice = "no state is marked as initial; without --start, tests start in";
            builder.notices.push(format!("{notice} {}", quote(name)));
            machine.is_initial_guessed = true;
            Some(name)
        }
        _ => None,
    };
    machine.initial = initial.map(|name| builder.vertex(name));
    Ok(machine)
}

/// The attributes that bear on the machine.
#[derive(Clone, Copy, Default)]
struct Style<'a> {
    label: Option<&'a Id<'a>>,
    xlabel: Option<&'a Id<'a>>,
    cost: Option<&'a Id<'a>>,
    dir: Option<&'a Id<'a>>,
    shape: Option<&'a Id<'a>>,
    style: Option<&'a Id<'a>>,
    key: Option<&'a Id<'a>>,
}

impl<'a> Style<'a> {
    fn of(attributes: &'a Attributes<'a>) -> Self {
        let find = |name| attributes.iter().rfind(|&&(key, _)| key == name).map(|(_, id)| id);
        let [label, xlabel, cost, dir, shape, style, key] = syntax::ATTRIBUTES.map(find);
        Self { label, xlabel, cost, dir, shape, style, key }
    }

    fn over(self, defaults: Self) -> Self {
        Self {
            label: self.label.or(defaults.label),
            xlabel: self.xlabel.or(defaults.xlabel),
            cost: self.cost.or(defaults.cost),
            dir: self.dir.or(defaults.dir),
            shape: self.shape.or(defaults.shape),
            style: self.style.or(defaults.style),
            key: self.key,
        }
    }

    fn is_invisible(&self) -> bool {
        value(self.style).contains("invis")
    }

    fn has_outline(&self) -> bool {
        !self.is_invisible() && !MARKER_SHAPES.contains(&value(self.shape))
    }
}

#[derive(Clone, Copy)]
struct Edge<'a> {
    ends: [usize; 2],
    style: Style<'a>,
}

/// The nodes and edges that the statements make, with their defaults applied.
struct Drawing<'a> {
    text: &'a Text,
    names: Names,
    nodes: Vec<Style<'a>>,
    edges: Vec<Edge<'a>>,
    /// A strict graph has one edge for each pair of ends, and any graph one for each `key`.
    is_strict: bool,
    places: FxHashMap<([usize; 2], &'a str), usize>,
    drawn: usize,
    label_bytes: usize,
}

impl<'a> Drawing<'a> {
    fn new(text: &'a Text, is_strict: bool) -> Self {
        let (names, nodes, edges, places) = Default::default();
        Self { text, names, nodes, edges, is_strict, places, drawn: 0, label_bytes: 0 }
    }

    /// Returns the nodes that the statements mention, each once.
    fn visit(
        &mut self,
        statements: &'a [Statement<'a>],
        mut for_nodes: Style<'a>,
        mut for_edges: Style<'a>,
    ) -> Result<Vec<usize>> {
        let mut mentioned = Vec::new();
        for statement in statements {
            match statement {
                Statement::NodeDefaults(list) => for_nodes = Style::of(list).over(for_nodes),
                Statement::EdgeDefaults(list) => for_edges = Style::of(list).over(for_edges),
                Statement::Chain(groups, list) => {
                    let (style, mut tails) = (Style::of(list), Vec::new());
                    for group in groups {
                        let heads = self.members(group, for_nodes, for_edges)?;
                        self.connect(&tails, &heads, style, for_edges)?;
                        mentioned.extend(&heads);
                        tails = heads;
                    }
                    if let [Group::Nodes(_)] = groups[..] {
                        tails.into_iter().for_each(|n| self.nodes[n] = style.over(self.nodes[n]));
                    }
                }
                Statement::Other => {}
            }
        }
        Ok(distinct(mentioned))
    }

    fn members(
        &mut self,
        group: &'a Group<'a>,
        for_nodes: Style<'a>,
        for_edges: Style<'a>,
    ) -> Result<Vec<usize>> {
        match group {
            Group::Subgraph(statements) => self.visit(statements, for_nodes, for_edges),
            Group::Nodes(ids) => {
                let members = ids.iter().map(|id| self.names.intern(&id.value)).collect();
                self.nodes.resize(self.names.len(), for_nodes);
                Ok(members)
            }
        }
    }

    fn connect(
        &mut self,
        tails: &[usize],
        heads: &[usize],
        own: Style<'a>,
        defaults: Style<'a>,
    ) -> Result<()> {
        let (style, count) = (own.over(defaults), tails.len().saturating_mul(heads.len()));
        let label = value(style.label.or(style.xlabel));
        self.drawn = self.drawn.saturating_add(count);
        self.label_bytes = self.label_bytes.saturating_add(count.saturating_mul(label.len()));
        if self.drawn > MAX_EDGES || self.label_bytes > MAX_LABEL_BYTES {
            let labels = MAX_LABEL_BYTES >> 20;
            return Err(self.text.error(format!(
                "the graph exceeds the limit of {MAX_EDGES} edges or {labels} MiB of labels"
            )));
        }
        let key = set(own.key).filter(|_| !self.text.edition.is_first()).map(|key| &*key.value);
        let key = if self.is_strict { Some("") } else { key };
        for ends in tails.iter().flat_map(|&tail| heads.iter().map(move |&head| [tail, head])) {
            let next = self.edges.len();
            let place = key.map_or(next, |key| *self.places.entry((ends, key)).or_insert(next));
            match self.edges.get_mut(place) {
                Some(edge) => edge.style = own.over(edge.style),
                None => self.edges.push(Edge { ends, style }),
            }
        }
        Ok(())
    }

    /// The states that markers point to, and the edges other than those arrows. A marker whose
    /// edge has a label, or that has several, is itself the initial state.
    fn split_off_entries(&self) -> (Vec<usize>, Vec<Edge<'a>>) {
        let mut degrees = vec![[0; 2]; self.nodes.len()];
        for &Edge { ends: [tail, head], .. } in &self.edges {
            degrees[tail][0] += 1;
            degrees[head][1] += 1;
        }
        // Where no state has an outline, a marker must stand out in another way.
        let is_entered = |&node: &usize| degrees[node][1] > 0;
        let states: Vec<_> =
            (0..self.nodes.len()).filter(is_entered).map(|n| self.nodes[n]).collect();
        let is_usual = |shape: &&str| states.iter().all(|state| value(state.shape) == *shape);
        let usual =
            MARKER_SHAPES.into_iter().find(is_usual).filter(|_| !self.text.edition.is_first());
        let (mut entries, mut others) = (Vec::new(), Vec::new());
        for &edge in &self.edges {
            let ([tail, head], node) = (edge.ends, self.nodes[edge.ends[0]]);
            let name = self.names.get(tail);
            let is_named = name.starts_with("__start");
            let is_blank =
                name.is_empty() || node.label.is_some_and(|label| label.value.trim().is_empty());
            let stands_out = usual != Some(value(node.shape)) || node.is_invisible() || is_blank;
            let is_unseen = !node.has_outline() && stands_out;
            let is_marker = degrees[tail][1] == 0 && is_unseen && !edge.style.is_invisible();
            let is_bare = degrees[tail][0] == 1 && value(edge.style.label).trim().is_empty();
            if is_named || (is_marker && is_bare) {
                entries.push(head);
            } else {
                entries.extend(is_marker.then_some(tail));
                others.push(edge);
            }
        }
        (distinct(entries), others)
    }
}

fn value<'a>(id: Option<&'a Id>) -> &'a str {
    id.map_or("", |id| &id.value)
}

/// Graphviz writes an empty value for an attribute that is not set.
fn set<'a>(id: Option<&'a Id<'a>>) -> Option<&'a Id<'a>> {
    id.filter(|id| !id.value.is_empty())
}

fn distinct(mut nodes: Vec<usize>) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    nodes.retain(|&node| seen.insert(node));
    nodes
}

fn read_cost(text: &Text, id: &Id) -> Result<Decimal> {
    Decimal::parse(id.value.trim()).filter(|cost| !cost.is_negative()).ok_or_else(|| {
        text.error_at(id.source, format!("expected a cost from 0 up, found {}", quote(&id.value)))
    })
}

/// The label of an edge on one line, without its escapes or its HTML.
fn plain_text(label: &Id, [tail, head]: [&str; 2]) -> String {
    let text = if label.source == "<" {
        let mut parts = label.value.split('<');
        let start = parts.next().unwrap_or_default().to_owned();
        let text = parts.fold(start, |text, part| {
            let (tag, rest) = part.split_once('>').unwrap_or(("", part));
            text + if tag.to_lowercase().starts_with("br") { " " } else { "" } + rest
        });
        quick_xml::escape::unescape(&text).map_or_else(|_| text.clone(), Into::into)
    } else {
        let escapes = [("\\n", " "), ("\\l", " "), ("\\r", " "), ("\\E", "\\T->\\H")];
        let escapes = escapes.into_iter().chain([("\\T", tail), ("\\H", head)]);
        let spelt = |part: &str| {
            escapes
                .clone()
                .fold(part.to_owned(), |text, (escape, meant)| text.replace(escape, meant))
        };
        label.value.split("\\\\").map(spelt).collect::<Vec<_>>().join("\\")
    };
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// UML writes a transition as `event [guard] / action`.
fn has_guard(label: &str) -> bool {
    let trigger = label.split('/').next().unwrap_or(label);
    trigger.contains('[') && label.contains(']')
}
