//! Shortest paths that stop in given components in order: one search for each step of a hint.

use crate::graph::{Dijkstra, ForwardStar, Label, NONE, Then};
use crate::model::{Cost, VertexId};
use crate::theory::extension::{Closure, Components, Trail};
use crate::theory::poll::{Poller, Stopped};

/// The vertices of one component that a path can stop at, nearest first. Each is reached by a
/// position in the layer before.
pub type Layer = Vec<Label>;

/// Searches from layer to layer under some weights: the given ones, or reduced ones.
pub struct LayeredSearch<'a> {
    star: &'a ForwardStar,
    pub components: &'a Components,
    dijkstra: Dijkstra,
    poller: Poller,
}

impl<'a> LayeredSearch<'a> {
    pub fn new(star: &'a ForwardStar, components: &'a Components, poller: Poller) -> Self {
        Self { star, components, dijkstra: Dijkstra::new(star.key_count()), poller }
    }

    /// Under the given weights.
    pub fn on(closure: &'a Closure, poller: &Poller) -> Self {
        Self::new(&closure.star, closure.components(), poller.clone())
    }

    /// The layers of the paths lighter than `limit` that begin at one of `starts` and then stop in
    /// each of the components `through`.
    pub fn layers(
        &mut self,
        starts: impl IntoIterator<Item = VertexId>,
        through: &[usize],
        limit: i64,
    ) -> Result<Vec<Layer>, Stopped> {
        let mut layers = vec![first_layer(starts)];
        for (step, &component) in through.iter().enumerate() {
            layers.push(self.step(&layers[step], component, limit)?);
        }
        Ok(layers)
    }

    /// The layer in `component` that follows `layer`.
    pub fn step(&mut self, layer: &Layer, component: usize, limit: i64) -> Result<Layer, Stopped> {
        let size = self.components.members(component).len();
        let mut next = Layer::new();
        let sources = layer.iter().map(|label| (label.vertex, label.distance));
        let work = self.dijkstra.run_with_sources(self.star, sources, limit, |label| {
            if self.components.label(label.vertex) == Some(component) {
                next.push(label);
            }
            if next.len() == size { Then::Stop } else { Then::Expand }
        });
        self.poller.spend(work).map(|()| next)
    }

    /// The lightest path from `from` to `to` that stops in each of the components `through`, the
    /// last of which holds `to`, if one is lighter than `limit`.
    pub fn path(
        &mut self,
        from: VertexId,
        through: &[usize],
        to: VertexId,
        limit: i64,
    ) -> Result<Option<Trail>, Stopped> {
        let layers = self.layers([from], through, limit)?;
        let end = layers[through.len()].iter().find(|label| label.vertex == to.0);
        Ok(end.map(|&end| trace(&layers, end)))
    }
}

/// The first layer of the paths that start at any of these vertices.
pub fn first_layer(vertices: impl IntoIterator<Item = VertexId>) -> Layer {
    let label = |vertex: VertexId| Label { vertex: vertex.0, distance: 0, reached_by: NONE };
    vertices.into_iter().map(label).collect()
}

/// The path that ends with a label of the last layer.
pub fn trace(layers: &[Layer], end: Label) -> Trail {
    let mut vertices = vec![VertexId(end.vertex)];
    let mut here = end;
    for layer in layers.iter().rev().skip(1) {
        here = layer[here.reached_by as usize];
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
