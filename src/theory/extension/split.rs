//! Splitting vertices, until no balance exceeds 1.

use super::tuning::TUNING;
use super::{Instance, Points, Weights};
use crate::model::{Error, Result, VertexId, Way};

/// An instance whose balances are all −1, 0 or 1, and the way back from it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Split {
    /// The new instance. Old vertices and components keep their numbers.
    pub instance: Instance,
    /// For each vertex, the old vertex that it is or was split from.
    pub origins: Vec<VertexId>,
}

impl Split {
    /// Turns an extension of the new instance into one of the old, of no greater weight.
    pub fn lift(&self, added: &[Way]) -> Vec<Way> {
        let origin = |vertex: VertexId| self.origins[vertex.index()];
        let arcs = added.iter().map(|arc| Way::new(origin(arc.tail), origin(arc.head), arc.cost));
        arcs.filter(|arc| arc.tail != arc.head).collect()
    }
}

/// Vertex splitting: hands each unit of balance beyond the first to a new twin, which has the same
/// allowed arcs and is tied to its vertex by an arc each way. Keeps the optimum, b and c, and adds
/// fewer than 2b vertices.
///
/// # Errors
///
/// If the instance is undirected or simple, or if the twins' allowed arcs are too many to list.
pub fn split_vertices(instance: &Instance) -> Result<Split> {
    instance.expect_directed_multigraph("splitting")?;
    let mut balances = instance.balances();
    let mut origins: Vec<_> = (0..instance.vertex_count()).map(VertexId::new).collect();
    let mut arcs = instance.arcs().to_vec();
    let mut ties = Vec::new();
    for (tail, head) in arcs.iter_mut().filter(|(tail, head)| tail != head) {
        for (end, sign) in [(tail, -1), (head, 1)] {
            if sign * balances[end.index()] > 1 {
                balances[end.index()] -= sign;
                let twin = VertexId::new(origins.len());
                origins.push(*end);
                ties.extend([(*end, twin), (twin, *end)]);
                *end = twin;
            }
        }
    }
    arcs.extend(ties);
    let weights = match instance.weights() {
        Weights::Unit => Weights::Unit,
        Weights::Listed(allowed) => Weights::Listed(between_twins(allowed, &origins)?),
        Weights::Points(points) => {
            let coordinates = origins.iter().flat_map(|&origin| points.of(origin)).copied();
            Weights::Points(Points::new(points.dimensions(), coordinates.collect())?)
        }
    };
    Ok(Split { instance: Instance::new(origins.len(), arcs, weights)?, origins })
}

fn between_twins(allowed: &[Way], origins: &[VertexId]) -> Result<Vec<Way>> {
    let twins = origins.iter().zip(0..).map(|(origin, twin)| (origin.0, VertexId(twin)));
    let twins = crate::graph::Groups::new(origins.len(), twins);
    let count: usize = allowed.iter().map(|a| twins[a.tail.0].len() * twins[a.head.0].len()).sum();
    if count > TUNING.most_arcs.max(allowed.len()) {
        return Err(Error::Unsupported(format!(
            "splitting would list {count} allowed arcs, too many to hold in memory"
        )));
    }
    let mut copies = Vec::with_capacity(count);
    for arc in allowed {
        for &tail in &twins[arc.tail.0] {
            copies.extend(twins[arc.head.0].iter().map(|&head| Way::new(tail, head, arc.cost)));
        }
    }
    Ok(copies)
}
