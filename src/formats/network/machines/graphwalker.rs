//! The JSON models of GraphWalker. All models of a file make one machine, in which the vertices
//! with the same `sharedState` are one state.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::json::Json;
use crate::formats::network::NetworkBuilder;
use crate::formats::network::machine::{Machine, Transition};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Result, VertexId};

pub fn recognises(text: &Text) -> bool {
    let opening = text.as_str().trim_start().strip_prefix('{');
    opening.is_some_and(|rest| rest.trim_start().starts_with('"') && rest.contains("\"models\""))
}

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<Machine> {
    let file = Element::new(Json::parse(text)?, "an object with `models`")?;
    let mut reader = Reader { builder, states: Default::default(), machine: Machine::default() };
    let (mut marked, mut sourceless) = (Vec::new(), Vec::new());
    for model in file.list("models")? {
        let starts = reader.read_model(&model)?;
        marked.extend(starts.marked);
        sourceless.extend(starts.sourceless);
    }
    // GraphWalker leaves it open which of several start elements comes first.
    reader.machine.initial = match (&marked[..], &sourceless[..]) {
        ([], [start]) => Some(*start),
        ([first, others @ ..], _) => {
            let notice = "several models have a start element; without --start, the first counts";
            reader.builder.notices.extend((!others.is_empty()).then(|| notice.into()));
            Some(*first)
        }
        _ => None,
    };
    Ok(reader.machine)
}

struct Reader<'a> {
    builder: &'a mut NetworkBuilder,
    states: States,
    machine: Machine,
}

#[derive(Default)]
struct States {
    taken: FxHashSet<String>,
    shared: FxHashMap<String, VertexId>,
}

/// Where a model may be entered.
struct Starts {
    /// The start element if it is a vertex, and its source if it is an edge.
    marked: Option<VertexId>,
    /// The state that is made up for each edge without a source.
    sourceless: Vec<VertexId>,
}

impl Reader<'_> {
    fn read_model(&mut self, model: &Element) -> Result<Starts> {
        let (name, start_id) = (model.text("name")?, model.text("startElementId")?);
        let vertices = self.read_vertices(model)?;
        let marked = start_id.as_ref().and_then(|id| vertices.get(id).copied());
        let mut starts = Starts { marked, sourceless: Vec::new() };
        for edge in model.list("edges")? {
            let end = |key| {
                let Some(id) = edge.text(key)? else { return Ok(None) };
                let unknown = || edge.json.error(format!("there is no vertex {}", quote(&id)));
                vertices.get(&id).copied().map(Some).ok_or_else(unknown)
            };
            let target = end("targetVertexId")?.ok_or_else(|| edge.lacks("targetVertexId"))?;
            let source = end("sourceVertexId")?.unwrap_or_else(|| {
                let start = self.new_state("(start)", "");
                starts.sourceless.push(start);
                start
            });
            let id = edge.text("id")?;
            if id.is_some() && id == start_id {
                starts.marked = Some(source);
            }
            let transition = Transition {
                label: edge.text("name")?.or(id.clone()).unwrap_or_default(),
                has_guard: edge.text("guard")?.is_some(),
                model: name.clone(),
                id,
            };
            let added = self.builder.add_transition(
                &mut self.machine,
                [source, target],
                edge.cost()?,
                transition,
            );
            added.map_err(|cause| edge.json.error(cause))?;
        }
        match (model.get("startElementId"), start_id, starts.marked) {
            (Some(field), Some(id), None) => {
                Err(field.error(format!("the start element {} is not in the model", quote(&id))))
            }
            _ => Ok(starts),
        }
    }

    /// Returns the state of each vertex id.
    fn read_vertices(&mut self, model: &Element) -> Result<FxHashMap<String, VertexId>> {
        let mut vertices = FxHashMap::default();
        for vertex in model.list("vertices")? {
            let id = vertex.text("id")?.ok_or_else(|| vertex.lacks("id"))?;
            let (name, shared) = (vertex.text("name")?, vertex.text("sharedState")?);
            let known = shared.as_ref().and_then(|shared| self.states.shared.get(shared).copied());
            let state = known.unwrap_or_else(|| self.new_state(name.as_ref().unwrap_or(&id), &id));
            self.states.shared.extend(shared.map(|shared| (shared, state)));
            if vertices.insert(id.clone(), state).is_some() {
                return Err(vertex.json.error(format!("the vertex {} is there twice", quote(&id))));
            }
        }
        Ok(vertices)
    }

    /// Names repeat, so a later state gets its id added, or else a number.
    fn new_state(&mut self, name: &str, id: &str) -> VertexId {
        let taken = &mut self.states.taken;
        let with_id = (!id.is_empty()).then(|| format!("{name} ({id})"));
        let numbered = (taken.len()..).map(|number| format!("{name} #{number}"));
        let mut choices = std::iter::once(name.to_owned()).chain(with_id).chain(numbered);
        let name = choices.find(|choice| taken.insert(choice.clone())).expect("an endless list");
        self.builder.vertex(&name)
    }
}

/// A JSON object, in which `null` and blank text count as absent.
struct Element<'a> {
    json: Json<'a>,
    fields: Vec<(String, Json<'a>)>,
}

impl<'a> Element<'a> {
    fn new(json: Json<'a>, what: &str) -> Result<Self> {
        Ok(Self { json, fields: json.entries(what)? })
    }

    fn get(&self, key: &str) -> Option<Json<'a>> {
        let field = self.fields.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
        field.map(|&(_, value)| value).filter(|value| !value.is_null())
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        let text = self.get(key).map(Json::name).transpose()?;
        Ok(text.filter(|text| !text.trim().is_empty()))
    }

    fn list(&self, key: &str) -> Result<Vec<Self>> {
        let Some(list) = self.get(key) else { return Ok(Vec::new()) };
        let items = list.list(&format!("a list of {key}"))?;
        items.into_iter().map(|item| Self::new(item, "an object")).collect()
    }

    /// The property `cost`. An edge's `weight` is a probability, and plays no part.
    fn cost(&self) -> Result<Option<Decimal>> {
        // Some editors write an empty list where there are no properties.
        let properties = self.get("properties").and_then(|all| Self::new(all, "an object").ok());
        properties.and_then(|all| all.get("cost")).map(Json::number).transpose()
    }

    fn lacks(&self, key: &str) -> crate::model::Error {
        self.json.error(format!("the field `{key}` is missing"))
    }
}
