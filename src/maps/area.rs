//! The area whose streets are to be served.

use serde::{Deserialize, Serialize};

use super::geometry::Point;

/// One or more polygons, which may have holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub(super) polygons: Vec<Vec<Vec<[f64; 2]>>>,
    pub(super) crs: Option<String>,
}

impl Area {
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.polygons.iter().flatten().flatten().map(|&point| point.into())
    }

    pub(super) fn swapped(&self) -> Self {
        let mut area = self.clone();
        area.polygons.iter_mut().flatten().flatten().for_each(|point| point.reverse());
        area
    }
}
