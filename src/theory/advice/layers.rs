//! Shortest paths that stop in given components in order: one search for each step of a hint.

use crate::graph::{Groups, NONE};
use crate::model::{Cost, VertexId};
use crate::theory::extension::search::{Exit, Label, Search, Then};
use crate::theory::extension::{Components, Trail};

/// The vertices of one component that a path can stop at, nearest first. The source of each is a
/// position in the layer before.
pub type Layer = Vec<Label>;

/// Walks from layer to layer under some weights: the given ones, or reduced ones.
#[derive(Clone)]
pub struct Walker<'a> {
    exits: &'a Groups<Exit>,
    components: &'a Components,
    search: Search,
}

impl<'a> Walker<'a> {
    pub fn new(exits: &'a Groups<Exit>, components: &'a Components) -> Self {
        Self { exits, components, search: Search::new(exits.key_count()) }
    }

    /// The layers of the paths lighter than `limit` that start at one of `starts` and then stop in
    /// each component of `route`.
    pub fn layers(
        &mut self,
        starts: impl IntoIterator<Item = VertexId>,
        route: &[usize],
        limit: i64,
    ) -> Vec<Layer> {
        let mut layers = vec![start(starts)];
        for (step, &component) in route.iter().enumerate() {
            layers.push(self.step(&layers[step], component, limit));
        }
        layers
    }

    /// The layer in `component` that follows `layer`.
    pub fn step(&mut self, layer: &Layer, component: usize, limit: i64) -> Layer {
        let size = self.components.members(component).len();
        let mut next = Layer::new();
        let sources = layer.iter().map(|label| (label.vertex, label.distance));
        self.search.run(self.exits, sources, limit, |label| {
            if self.components.label(label.vertex) == Some(component) {
                next.push(label);
            }
            if next.len() == size { Then::Stop } else { Then::Expand }
        });
        next
    }

    /// The lightest path from `from` to `to` along `route`, if one is lighter than `limit`.
    pub fn path(
        &mut self,
        from: VertexId,
        route: &[usize],
        to: VertexId,
        limit: i64,
    ) -> Option<Trail> {
        let layers = self.layers([from], route, limit);
        let end = layers.last()?.iter().find(|label| label.vertex == to.0)?;
        Some(trace(&layers, *end))
    }
}

/// The first layer of the paths that start at any of these vertices.
pub fn start(vertices: impl IntoIterator<Item = VertexId>) -> Layer {
    let label = |vertex: VertexId| Label { vertex: vertex.0, distance: 0, source: 0, arc: NONE };
    vertices.into_iter().map(label).collect()
}

/// The path that ends with a label of the last layer.
pub fn trace(layers: &[Layer], end: Label) -> Trail {
    let mut vertices = vec![VertexId(end.vertex)];
    let mut here = end;
    for layer in layers.iter().rev().skip(1) {
        here = layer[here.source as usize];
        vertices.push(VertexId(here.vertex));
    }
    vertices.reverse();
    Trail { vertices, cost: Cost::new(end.distance) }
}

/// A series of components forwards and, if that differs, backwards.
pub fn directions(components: &[usize]) -> impl Iterator<Item = Vec<usize>> + use<> {
    let backwards: Vec<_> = components.iter().rev().copied().collect();
    let differs = backwards != components;
    std::iter::once(components.to_vec()).chain(differs.then_some(backwards))
}
