//! A model as GraphWalker knows it, whichever file it came from.

use std::fmt::Display;

use crate::formats::Text;
use crate::model::{Decimal, Error};

pub struct Model<'a> {
    pub name: Option<String>,
    /// The id of the vertex or edge that it starts with.
    pub start: Option<(String, Place<'a>)>,
    pub vertices: Vec<Vertex<'a>>,
    pub edges: Vec<Edge<'a>>,
}

pub struct Vertex<'a> {
    pub place: Place<'a>,
    pub id: String,
    pub name: Option<String>,
    pub shared_state: Option<String>,
    pub is_blocked: bool,
}

pub struct Edge<'a> {
    pub place: Place<'a>,
    pub id: Option<String>,
    pub name: Option<String>,
    pub source: Option<String>,
    pub target: String,
    pub cost: Option<Decimal>,
    pub has_guard: bool,
    pub is_blocked: bool,
}

/// Where an element stands in its file.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Slice(&'a Text, &'a str),
    Line(&'a Text, usize),
}

impl Place<'_> {
    pub fn error(self, cause: impl Display) -> Error {
        match self {
            Self::Slice(text, part) => text.error_at(part, cause),
            Self::Line(text, line) => text.error_on_line(line, cause),
        }
    }
}
