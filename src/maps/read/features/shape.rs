//! The lines and polygons of one feature, from any format that geozero reads.

use geo::{LineString, Winding};
use geozero::error::GeozeroError;
use geozero::wkb::Ewkb;
use geozero::wkt::Wkt;
use geozero::{GeomProcessor, GeozeroGeometry};

use crate::maps::geometry::{Point, nesting};

/// How deep collections of shapes may nest.
pub const MAX_DEPTH: usize = 16;
const CURVE: &str = "curves are not read; export the layer with straight segments";

/// Points, heights and measures are left out.
#[derive(Default)]
pub struct Shape {
    pub lines: Vec<Vec<Point>>,
    /// The rings of each polygon, the outer one first.
    pub polygons: Vec<Vec<Vec<Point>>>,
    /// For an edge of a graph, the positions of its nodes. Its one line then holds only its bends.
    pub ends: Option<[u32; 2]>,
}

pub fn too_deep() -> String {
    format!("geometries nest beyond the limit of {MAX_DEPTH} levels")
}

/// A point, unless a number is too large to measure with.
pub fn point(x: f64, y: f64) -> Option<Point> {
    (x.abs() < 1e15 && y.abs() < 1e15).then_some(Point { x, y })
}

impl Shape {
    /// Also returns the EPSG code, if the geometry has one.
    pub fn of(geometry: &impl GeozeroGeometry) -> Result<(Self, Option<i32>), String> {
        let mut sink = Sink::default();
        match geometry.process_geom(&mut sink) {
            Ok(()) => Ok((sink.shape, sink.srid)),
            Err(GeozeroError::Geometry(cause)) => Err(cause),
            Err(_) => Err("the geometry is damaged or cut off".into()),
        }
    }

    /// Reads well-known text, or well-known binary in hexadecimal digits, also as PostGIS extends
    /// them.
    pub fn parse(text: &str) -> Result<(Self, Option<i32>), String> {
        if let Some(bytes) = from_hexadecimal(text) {
            return Self::of(&Ewkb(bytes));
        }
        let tagged = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
        let (srid, text) = tagged.map_or((None, text), |(srid, text)| (srid.parse().ok(), text));
        if nesting(text) > MAX_DEPTH + 3 {
            return Err(too_deep());
        }
        if ["CURVE", "CIRCULAR"].iter().any(|word| text.get(..16).unwrap_or(text).contains(word)) {
            return Err(CURVE.into());
        }
        Ok((Self::of(&Wkt(text))?.0, srid))
    }

    /// Adds rings as Esri has them: outer ones run clockwise, and holes the other way.
    pub fn add_rings(&mut self, rings: Vec<Vec<Point>>) {
        let is_hole = |ring: &Vec<Point>| LineString::from(ring.clone()).is_ccw();
        let (holes, outer): (Vec<_>, Vec<_>) = rings.into_iter().partition(is_hole);
        let (holes, outer) = if outer.is_empty() { (outer, holes) } else { (holes, outer) };
        self.polygons.extend(outer.into_iter().map(|ring| vec![ring]));
        // An area adds up the windings of all its rings, so any polygon can take the holes.
        self.polygons.last_mut().into_iter().for_each(|rings| rings.extend(holes.iter().cloned()));
    }
}

fn from_hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digits = text.trim_start_matches("\\x").as_bytes().chunks(2);
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    digits.map(byte).collect()
}

type Step = geozero::error::Result<()>;

/// Gathers a shape. It reserves nothing for the sizes that a file announces.
#[derive(Default)]
struct Sink {
    shape: Shape,
    srid: Option<i32>,
    points: Vec<Point>,
    is_in_polygon: bool,
    depth: usize,
}

fn refuse(cause: &str) -> Step {
    Err(GeozeroError::Geometry(cause.into()))
}

impl GeomProcessor for Sink {
    fn srid(&mut self, srid: Option<i32>) -> Step {
        self.srid = self.srid.or(srid);
        Ok(())
    }

    fn xy(&mut self, x: f64, y: f64, _: usize) -> Step {
        self.points.push(Point { x, y });
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Step {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Step {
        self.points.clear();
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Step {
        if self.points.iter().any(|p| point(p.x, p.y).is_none()) {
            return refuse("a coordinate is no number, or is too large");
        }
        let rings = self.shape.polygons.last_mut().filter(|_| self.is_in_polygon);
        rings.unwrap_or(&mut self.shape.lines).push(std::mem::take(&mut self.points));
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Step {
        self.shape.polygons.push(Vec::new());
        self.is_in_polygon = true;
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Step {
        self.is_in_polygon = false;
        Ok(())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Step {
        self.depth += 1;
        if self.depth > MAX_DEPTH { refuse(&too_deep()) } else { Ok(()) }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Step {
        self.depth -= 1;
        Ok(())
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Step {
        refuse(CURVE)
    }
}
