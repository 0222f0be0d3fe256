//! The area whose streets are to be served.

use serde::{Deserialize, Serialize};

use super::geometry::{Point, swapped};

/// One or more polygons, which may have holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    pub(super) polygons: Vec<Vec<Vec<Point>>>,
    pub(super) crs: Option<String>,
}

impl Area {
    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.polygons.iter().flatten().flatten().copied()
    }

    pub(super) fn swapped(&self) -> Self {
        let mut area = self.clone();
        area.polygons.iter_mut().flatten().flatten().for_each(|point| *point = swapped(*point));
        area
    }
}
