//! A drawing from yEd, whose labels are in GraphWalker's notation: `v_Cart SHARED:CART` on a
//! vertex, and `e_Pay [guard] / action;` on an edge. The edge from the node `Start` comes first.

use std::path::Path;

use super::model::{Edge, Model, Place, Vertex};
use crate::formats::graphml::{self, Graph, LABEL, Object};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result};

/// A drawing whose edges have lengths and that has no start is one of streets.
pub fn recognises(text: &Text) -> bool {
    let has = |part: String| text.as_str().contains(&part);
    let has_lengths =
        || ["length", "weight", "distance"].iter().any(|t| has(format!("name=\"{t}\"")));
    graphml::is_of_yed(text) && (has(">Start<".into()) || !has_lengths())
}

pub fn read(text: &Text) -> Result<Model<'_>> {
    let Graph { nodes, edges, .. } = Graph::read(text)?;
    let place = |object: &Object| Place::Line(text, object.line);
    let name = Path::new(text.name()).file_stem().map(|stem| stem.to_string_lossy().into());
    let mut model = Model { name, start: None, vertices: Vec::new(), edges: Vec::new() };
    let (mut entries, mut groups) = (Vec::new(), Vec::new());
    for node in &nodes {
        let Label { name, shared_state, is_blocked, .. } = Label::of(node);
        if node.is_group {
            groups.push(&node.id);
        } else if name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("start")) {
            entries.push(&node.id);
        } else {
            let (place, id) = (place(node), node.id.clone());
            model.vertices.push(Vertex { place, id, name, shared_state, is_blocked });
        }
    }
    for (number, edge) in edges.iter().enumerate() {
        let (Label { name, has_guard, is_blocked, .. }, [source, target]) =
            (Label::of(edge), &edge.ends);
        if groups.contains(&source) || groups.contains(&target) || entries.contains(&target) {
            return Err(place(edge).error("an edge must not end at a group, or lead into `Start`"));
        }
        let id = if edge.id.is_empty() { format!("e{number}") } else { edge.id.clone() };
        if entries.contains(&source) {
            model.start = Some((id.clone(), place(edge)));
        }
        let cost = edge.get("cost").map(str::trim).filter(|cost| !cost.is_empty()).map(|cost| {
            let fault = || place(edge).error(format!("expected a cost, found {}", quote(cost)));
            Decimal::parse(cost).ok_or_else(fault)
        });
        model.edges.push(Edge {
            place: place(edge),
            id: Some(id),
            name,
            source: Some(source.clone()).filter(|_| !entries.contains(&source)),
            target: target.clone(),
            cost: cost.transpose()?,
            has_guard,
            is_blocked,
        });
    }
    Ok(model)
}

#[derive(Default)]
struct Label {
    name: Option<String>,
    shared_state: Option<String>,
    has_guard: bool,
    is_blocked: bool,
}

enum Field<'a> {
    Word(&'a str),
    Shared(&'a str),
    Guard,
    Blocked,
    /// Actions, requirements, a weight or a comment.
    Other,
}

impl Label {
    fn of(object: &Object) -> Self {
        let texts = object.data.iter().filter(|data| data.0 == LABEL).map(|data| data.1.as_str());
        let (text, mut label) = (texts.collect::<Vec<_>>().join("\n"), Self::default());
        for field in notation::label(&text).unwrap_or_default() {
            match field {
                Field::Word(word) => {
                    label.name = Some(label.name.map_or(word.into(), |name| name + " " + word));
                }
                Field::Shared(state) => label.shared_state = Some(state.into()),
                Field::Guard => label.has_guard = true,
                Field::Blocked => label.is_blocked = true,
                Field::Other => {}
            }
        }
        label
    }
}

peg::parser! {
    grammar notation() for str {
        pub rule label() -> Vec<Field<'input>> = _ all:(field:field() _ { field })* { all }

        rule field() -> Field<'input>
            = "BLOCKED" !word() { Field::Blocked }
            / "SHARED" _ ":" _ state:word() { Field::Shared(state) }
            / "/*" (!"*/" [_])* "*/"? { Field::Other }
            / ("//" / setting() _ [':' | '=']) [^'\n']* { Field::Other }
            / ("/" / "INIT" _ ":") (!(_ keyword()) [^';']+ ";"?)* { Field::Other }
            / "[" (!("]" _ (![_] / "/" / keyword() / setting())) [_])* "]"? { Field::Guard }
            / word:word() { Field::Word(word) }

        rule keyword() = ("BLOCKED" / "SHARED") !word()
        rule setting() = "REQTAG" / ['w' | 'W'] "eight" / "dependency"
        rule word() -> &'input str = $([c if !c.is_whitespace() && c != '[' && c != '/']+)
        rule _() = [c if c.is_whitespace()]*
    }
}
