//! An area in the coordinates of a map, and how much of a street lies inside.

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::maps::Area;
use crate::maps::crs::{Crs, is_degrees};
use crate::maps::geometry::{Point, approach, between, cross, minus};
use crate::model::{Error, Result};

/// A street this near to the outline, in the map's coordinates, lies on it and so inside.
const ON_THE_LINE: f64 = 1e-9;

impl Area {
    /// The area in the coordinates of a map. Without a system of its own it is in degrees if it
    /// can be, and otherwise in the system that the map came in.
    pub(super) fn outline(&self, map: &Crs, original: Option<&Crs>) -> Result<Outline> {
        let named = self.crs.as_deref().filter(|_| !map.is_plain()).map(Crs::named);
        let named = named.transpose().map_err(|why| Error::Invalid(format!("the area: {why}")))?;
        let unnamed = match self.points().all(is_degrees) {
            true if !map.is_plain() => &Crs::Degrees,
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
pub struct Outline(RTree<GeomWithData<Line<Point>, usize>>);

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
