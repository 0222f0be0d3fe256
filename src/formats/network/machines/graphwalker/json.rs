//! GraphWalker's JSON, which holds any number of models.

use super::model::{Edge, Model, Place, Vertex};
use crate::formats::json::Json;
use crate::formats::{Text, lenient};
use crate::model::{Error, Result};

pub fn recognises(text: &Text) -> bool {
    let opening = lenient::past_comments(text.as_str()).strip_prefix('{');
    opening.is_some_and(|rest| {
        lenient::past_comments(rest).starts_with('"') && rest.contains("\"models\"")
    })
}

pub fn read(text: &Text) -> Result<Vec<Model<'_>>> {
    let file = Element::new(Json::parse(text)?, "an object with `models`")?;
    file.list("models")?.iter().map(model).collect()
}

fn model<'a>(model: &Element<'a>) -> Result<Model<'a>> {
    let start = model.text("startElementId")?.zip(model.get("startElementId").map(place));
    Ok(Model {
        name: model.text("name")?,
        start,
        vertices: model.list("vertices")?.iter().map(vertex).collect::<Result<_>>()?,
        edges: model.list("edges")?.iter().map(edge).collect::<Result<_>>()?,
    })
}

fn vertex<'a>(vertex: &Element<'a>) -> Result<Vertex<'a>> {
    Ok(Vertex {
        place: place(vertex.json),
        id: vertex.text("id")?.ok_or_else(|| vertex.lacks("id"))?,
        name: vertex.text("name")?,
        shared_state: vertex.text("sharedState")?,
        is_blocked: vertex.is_blocked(),
    })
}

/// An edge's `weight` is a probability, and plays no part.
fn edge<'a>(edge: &Element<'a>) -> Result<Edge<'a>> {
    Ok(Edge {
        place: place(edge.json),
        id: edge.text("id")?,
        name: edge.text("name")?,
        source: edge.text("sourceVertexId")?,
        target: edge.text("targetVertexId")?.ok_or_else(|| edge.lacks("targetVertexId"))?,
        cost: edge.property("cost").map(Json::number).transpose()?,
        has_guard: edge.text("guard")?.is_some(),
        is_blocked: edge.is_blocked(),
    })
}

fn place(json: Json) -> Place {
    Place::Slice(json.text, json.source)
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

    fn property(&self, key: &str) -> Option<Json<'a>> {
        // Some editors write an empty list where there are no properties.
        Self::new(self.get("properties")?, "an object").ok()?.get(key)
    }

    fn is_blocked(&self) -> bool {
        let value = self.property("blocked").map(|value| value.source.trim_matches('"'));
        value.is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }

    fn lacks(&self, key: &str) -> Error {
        self.json.error(format!("the field `{key}` is missing"))
    }
}
