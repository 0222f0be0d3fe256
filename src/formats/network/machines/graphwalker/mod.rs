//! GraphWalker's models. All of them make one machine, in which the vertices with the same shared
//! state are one state.

mod json;
mod model;
mod yed;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::network::NetworkBuilder;
use crate::formats::network::machine::{Machine, Transition};
use crate::formats::{Text, listed, quote};
use crate::model::{Error, Result, VertexId};
use model::Model;

pub fn recognises(text: &Text) -> bool {
    json::recognises(text) || yed::recognises(text)
}

pub fn read(texts: &[&Text], builder: &mut NetworkBuilder) -> Result<Machine> {
    let mut joiner = Joiner { heeds_blocks: !texts[0].edition.is_first(), ..Joiner::default() };
    for text in texts {
        let models =
            if json::recognises(text) { json::read(text)? } else { vec![yed::read(text)?] };
        models.into_iter().try_for_each(|model| joiner.add(model, builder))?;
    }
    joiner.finish(&mut builder.notices)
}

/// Joins models into a machine.
#[derive(Default)]
struct Joiner {
    heeds_blocks: bool,
    machine: Machine,
    taken: FxHashSet<String>,
    shared: FxHashMap<String, VertexId>,
    /// For each model with a start element: that vertex, or the source of that edge.
    marked: Vec<VertexId>,
    /// The state that is made up for each edge without a source.
    sourceless: Vec<VertexId>,
    /// The first start element that its model lacks. It is a fault unless another model has one.
    lost_start: Option<Error>,
    blocked: Vec<String>,
    unknown_sources: Vec<String>,
}

impl Joiner {
    fn add(&mut self, model: Model, builder: &mut NetworkBuilder) -> Result<()> {
        let states = self.add_states(&model, builder)?;
        let start = model.start.as_ref().map(|(id, _)| id);
        let mut marked = start.and_then(|id| *states.get(id.as_str())?);
        for edge in &model.edges {
            let unknown =
                || edge.place.error(format!("there is no vertex {}", quote(&edge.target)));
            let target = *states.get(edge.target.as_str()).ok_or_else(unknown)?;
            let source = edge.source.as_deref().and_then(|id| states.get(id).copied());
            let label = edge.name.clone().or(edge.id.clone()).unwrap_or_default();
            let is_blocked = (edge.is_blocked && self.heeds_blocks) || source == Some(None);
            let Some(target) = target.filter(|_| !is_blocked) else {
                self.blocked.push(label);
                continue;
            };
            let source = source.flatten().unwrap_or_else(|| {
                let start = self.new_state("(start)", "", builder);
                self.unknown_sources.extend(edge.source.clone());
                self.sourceless.push(start);
                start
            });
            if start.is_some() && edge.id.as_ref() == start {
                marked = Some(source);
            }
            let (id, model) = (edge.id.clone(), model.name.clone());
            let transition = Transition { label, has_guard: edge.has_guard, model, id };
            let added =
                builder.add_transition(&mut self.machine, [source, target], edge.cost, transition);
            added.map_err(|cause| edge.place.error(cause))?;
        }
        self.marked.extend(marked);
        if let (Some((id, place)), None, None) = (&model.start, marked, &self.lost_start) {
            let cause =
                format!("the start element {} is not in the model, or is blocked", quote(id));
            self.lost_start = Some(place.error(cause));
        }
        Ok(())
    }

    /// Returns the state of each vertex id; none for a vertex that is blocked.
    fn add_states<'m>(
        &mut self,
        model: &'m Model,
        builder: &mut NetworkBuilder,
    ) -> Result<FxHashMap<&'m str, Option<VertexId>>> {
        let mut states = FxHashMap::default();
        for vertex in &model.vertices {
            let (id, shared) = (vertex.id.as_str(), vertex.shared_state.as_ref());
            let state = (!(vertex.is_blocked && self.heeds_blocks)).then(|| {
                let known = shared.and_then(|shared| self.shared.get(shared).copied());
                known.unwrap_or_else(|| {
                    self.new_state(vertex.name.as_deref().unwrap_or(id), id, builder)
                })
            });
            self.shared.extend(shared.cloned().zip(state));
            if states.insert(id, state).is_some() {
                return Err(vertex.place.error(format!("the vertex {} is there twice", quote(id))));
            }
        }
        Ok(states)
    }

    /// Names repeat, so a later state gets its id added, or else a number.
    fn new_state(&mut self, name: &str, id: &str, builder: &mut NetworkBuilder) -> VertexId {
        let taken = &mut self.taken;
        let with_id = (!id.is_empty()).then(|| format!("{name} ({id})"));
        let numbered = (taken.len()..).map(|number| format!("{name} #{number}"));
        let mut choices = std::iter::once(name.to_owned()).chain(with_id).chain(numbered);
        builder
            .vertex(&choices.find(|choice| taken.insert(choice.clone())).expect("an endless list"))
    }

    fn finish(mut self, notices: &mut Vec<String>) -> Result<Machine> {
        self.machine.initial = match (&self.marked[..], &self.sourceless[..], self.lost_start) {
            ([], _, Some(fault)) => return Err(fault),
            ([], [start], _) | ([start], ..) => Some(*start),
            // GraphWalker leaves it open which of several start elements comes first.
            ([first, ..], ..) => {
                notices.push(
                    "several models have a start element; without --start, the first counts".into(),
                );
                Some(*first)
            }
            _ => None,
        };
        if !self.blocked.is_empty() {
            let (count, labels) = (self.blocked.len(), listed(&self.blocked));
            notices.push(format!(
                "blocked edges, and those of blocked vertices, are left out ({count}): {labels}"
            ));
        }
        if !self.unknown_sources.is_empty() {
            let ids = listed(&self.unknown_sources);
            notices.push(format!(
                "an edge from an unknown vertex has no source, as in GraphWalker: {ids}"
            ));
        }
        Ok(self.machine)
    }
}
