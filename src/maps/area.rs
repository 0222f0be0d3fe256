//! The area whose streets are to be served.

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

use super::frame::{Frame, Point, approach, between, cross, is_degrees, minus, numbers, swapped};
use super::geojson;
use crate::formats::{Text, quote};
use crate::model::{Error, Result};

/// A street this near to the outline, in the map's coordinates, lies on it and so inside.
const ON_THE_LINE: f64 = 1e-9;

/// One or more polygons, which may have holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    polygons: Vec<Vec<Vec<Point>>>,
    crs: Option<String>,
}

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

    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        self.polygons.iter().flatten().flatten().copied()
    }

    pub(super) fn swapped(&self) -> Self {
        let mut area = self.clone();
        area.polygons.iter_mut().flatten().flatten().for_each(|point| *point = swapped(*point));
        area
    }

    /// The area in the coordinates of a map. Without a system of its own it is in degrees if it
    /// can be, and otherwise in the system that the map came in.
    pub(super) fn outline(&self, map: &Frame, original: Option<&Frame>) -> Result<Outline> {
        let named = self.crs.as_deref().filter(|_| !map.is_plain()).map(Frame::named);
        let named = named.transpose().map_err(|why| Error::Invalid(format!("the area: {why}")))?;
        let unnamed = match self.points().all(is_degrees) {
            true if !map.is_plain() => &Frame::Degrees,
            _ => original.unwrap_or(map),
        };
        let own = named.as_ref().unwrap_or(unnamed);
        let place = |&point: &Point| own.unproject(point).and_then(|point| map.project(point));
        let mut edges = Vec::new();
        for (polygon, rings) in self.polygons.iter().enumerate() {
            for ring in rings {
                let ring: Vec<_> =
                    ring.iter().map(place).collect::<Option<_>>().ok_or_else(|| {
                        let advice = "give longitude before latitude, or name its `crs`";
                        Error::Invalid(format!(
                            "the area is not in degrees, or is swapped; {advice}"
                        ))
                    })?;
                let sides = ring.iter().zip(ring.iter().cycle().skip(1));
                edges.extend(sides.map(|(&a, &b)| GeomWithData::new(Line::new(a, b), polygon)));
            }
        }
        Ok(Outline(RTree::bulk_load(edges)))
    }
}

/// The edges of an area, each with the number of its polygon.
pub(super) struct Outline(RTree<GeomWithData<Line<Point>, usize>>);

impl Outline {
    /// The share of a straight segment that lies inside.
    pub fn share_inside(&self, a: Point, b: Point) -> f64 {
        let mut cuts = vec![0.0, 1.0];
        for edge in self.0.locate_in_envelope_intersecting(AABB::from_corners(a, b)) {
            let Line { from, to } = *edge.geom();
            cuts.push(cross(minus(from, a), minus(to, from)) / cross(minus(b, a), minus(to, from)));
        }
        cuts.retain(|cut| (0.0..=1.0).contains(cut));
        cuts.sort_by(f64::total_cmp);
        let is_inside = |piece: &&[f64]| self.contains(between(a, b, (piece[0] + piece[1]) / 2.0));
        cuts.windows(2).filter(is_inside).map(|piece| piece[1] - piece[0]).sum()
    }

    /// Whether a ray to the east crosses the rings of some polygon an odd number of times.
    fn contains(&self, [x, y]: Point) -> bool {
        let ray =
            AABB::from_corners([x - ON_THE_LINE, y - ON_THE_LINE], [f64::MAX, y + ON_THE_LINE]);
        let mut crossed = Vec::new();
        for edge in self.0.locate_in_envelope_intersecting(ray) {
            let Line { from, to } = *edge.geom();
            if approach(from, to, [x, y]).1 <= ON_THE_LINE {
                return true;
            }
            if (from[1] > y) != (to[1] > y)
                && between(from, to, (y - from[1]) / (to[1] - from[1]))[0] > x
            {
                crossed.push(edge.data);
            }
        }
        crossed.sort_unstable();
        crossed.chunk_by(usize::eq).any(|polygon| polygon.len() % 2 == 1)
    }
}
