//! An area from a box or from GeoJSON.

use super::geojson;
use crate::formats::{Text, quote};
use crate::maps::Area;
use crate::maps::geometry::numbers;
use crate::model::{Error, Result};

impl Area {
    /// The box `WEST,SOUTH,EAST,NORTH`, or else the GeoJSON file of this name.
    ///
    /// ```
    /// let mut options = eulerize::maps::MapOptions::default();
    /// options.area = Some(eulerize::maps::Area::open("examples/old-town.geojson")?);
    /// # Ok::<(), eulerize::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the box is empty, or as for [`read`](Self::read).
    pub fn open(box_or_path: &str) -> Result<Self> {
        let is_numeric = box_or_path.chars().all(|c| c.is_ascii_digit() || "+-., ".contains(c));
        match numbers(box_or_path) {
            Some([west, south, east, north]) if west < east && south < north => {
                let ring = vec![[west, south], [east, south], [east, north], [west, north]];
                Ok(Self { polygons: vec![vec![ring]], crs: None })
            }
            _ if is_numeric => Err(Error::Invalid(format!(
                "the area {} is no box; write WEST,SOUTH,EAST,NORTH, the smaller numbers first",
                quote(box_or_path)
            ))),
            _ => Self::read(&Text::open(box_or_path)?),
        }
    }

    /// All polygons of a GeoJSON text.
    ///
    /// # Errors
    ///
    /// If it is not GeoJSON, or holds no polygon.
    pub fn read(text: &Text) -> Result<Self> {
        let mut polygons = Vec::new();
        let crs = geojson::read(text, |feature| {
            if feature.polygons.iter().flatten().any(|ring| ring.len() < 3) {
                return Err(text.error_at(feature.text, "a ring needs at least three points"));
            }
            polygons.extend(feature.polygons.into_iter().filter(|rings| !rings.is_empty()));
            Ok(())
        })?;
        if polygons.is_empty() {
            return Err(text.error("there is no polygon; draw the area as a Polygon, not as lines"));
        }
        Ok(Self { polygons, crs })
    }
}
