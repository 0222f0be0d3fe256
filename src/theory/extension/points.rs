//! Vertices as points, for d-dimensional Eulerian Extension.

use crate::model::{Error, Result, VertexId};

/// A point for each vertex. Only the order within each dimension matters, so whole numbers can
/// stand for any rational coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Points {
    dimensions: usize,
    coordinates: Vec<i64>,
}

impl Points {
    /// Takes the coordinates of vertex 0, then those of vertex 1, and so on.
    ///
    /// # Errors
    ///
    /// If there is no dimension, or the last point is incomplete.
    pub fn new(dimensions: usize, coordinates: Vec<i64>) -> Result<Self> {
        let count = coordinates.len();
        if dimensions == 0 || !count.is_multiple_of(dimensions) {
            return Err(Error::Invalid(format!(
                "{count} coordinates do not make points of {dimensions} dimensions"
            )));
        }
        Ok(Self { dimensions, coordinates })
    }

    /// The number of coordinates of a point.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The coordinates of a vertex.
    ///
    /// # Panics
    ///
    /// If the vertex has no point.
    pub fn of(&self, vertex: VertexId) -> &[i64] {
        &self.coordinates[vertex.index() * self.dimensions..][..self.dimensions]
    }

    /// Whether `tail` is at least `head` in every dimension.
    pub(crate) fn dominates(&self, tail: VertexId, head: VertexId) -> bool {
        self.of(tail).iter().zip(self.of(head)).all(|(high, low)| high >= low)
    }

    pub(super) fn len(&self) -> usize {
        self.coordinates.len() / self.dimensions
    }
}
