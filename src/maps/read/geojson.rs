//! GeoJSON as a flat list of features, each of which knows its line in the file.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::formats::Text;
use crate::maps::geometry::Point;
use crate::model::Result;

/// Each level of geometry collections is parsed again.
const MAX_DEPTH: usize = 16;

/// Any GeoJSON object. Its children are parsed one at a time.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    id: Option<Value>,
    crs: Option<Value>,
    properties: Option<Value>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometries: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
}

#[derive(Default)]
pub struct Feature<'a> {
    /// Where it stands in the text.
    pub text: &'a str,
    pub id: Option<Value>,
    pub properties: Map<String, Value>,
    pub lines: Vec<Vec<Point>>,
    /// The rings of each polygon.
    pub polygons: Vec<Vec<Vec<Point>>>,
}

/// Hands over each feature, and returns the name of the coordinate system if the file gives one.
pub fn read(text: &Text, mut take: impl FnMut(Feature) -> Result<()>) -> Result<Option<String>> {
    let mut root: Object = text.json()?;
    if root.kind.is_none() {
        let advice = "from Overpass ask for XML, and from ArcGIS for GeoJSON";
        return Err(text.error(format!("this JSON has no `type`, so it is not GeoJSON; {advice}")));
    }
    let crs = root.crs.take().and_then(|crs| {
        let code = || Some(format!("EPSG:{}", crs["properties"]["code"].as_u64()?));
        crs["properties"]["name"].as_str().or(crs.as_str()).map(String::from).or_else(code)
    });
    match root.features.take() {
        None => take(feature(text, text.as_str(), root)?)?,
        Some(features) => {
            for raw in features {
                take(feature(text, raw.get(), object(text, raw)?)?)?;
            }
        }
    }
    Ok(crs)
}

fn object<'a>(text: &Text, raw: &'a RawValue) -> Result<Object<'a>> {
    let fault = |_| text.error_at(raw.get(), "expected a GeoJSON feature or geometry");
    serde_json::from_str(raw.get()).map_err(fault)
}

fn feature<'a>(text: &Text, place: &'a str, mut root: Object<'a>) -> Result<Feature<'a>> {
    let mut feature = Feature { text: place, id: root.id.take(), ..Feature::default() };
    if let Some(Value::Object(properties)) = root.properties.take() {
        feature.properties = properties;
    }
    let mut waiting = vec![(root, 0)];
    while let Some((Object { kind, geometry, geometries, coordinates, .. }, depth)) = waiting.pop()
    {
        if depth > MAX_DEPTH {
            return Err(text.error_at(
                place,
                format!("geometries nest beyond the limit of {MAX_DEPTH} levels"),
            ));
        }
        for child in geometries.into_iter().flatten().rev().chain(geometry) {
            waiting.push((object(text, child)?, depth + 1));
        }
        let Some(raw) = coordinates else { continue };
        let line = |line: Vec<Position>| line.into_iter().map(|point| point.0).collect::<Vec<_>>();
        let lines = |lines: Vec<_>| lines.into_iter().map(line).collect::<Vec<_>>();
        match kind.as_deref() {
            Some("LineString") => feature.lines.push(line(parse(text, raw)?)),
            Some("MultiLineString") => feature.lines.extend(lines(parse(text, raw)?)),
            Some("Polygon") => feature.polygons.push(lines(parse(text, raw)?)),
            Some("MultiPolygon") => {
                feature.polygons.extend(parse::<Vec<_>>(text, raw)?.into_iter().map(lines));
            }
            Some("Point" | "MultiPoint") => {}
            _ => return Err(text.error_at(raw.get(), "these coordinates have no known `type`")),
        }
    }
    Ok(feature)
}

fn parse<T: DeserializeOwned>(text: &Text, raw: &RawValue) -> Result<T> {
    let cause = "the coordinates do not fit their `type`: each point is two or more numbers";
    serde_json::from_str(raw.get()).map_err(|_| text.error_at(raw.get(), cause))
}

/// A point, without its height. Each number is parsed exactly, so that it is written back as is.
#[derive(Deserialize)]
#[serde(try_from = "Vec<Box<RawValue>>")]
struct Position(Point);

impl TryFrom<Vec<Box<RawValue>>> for Position {
    type Error = &'static str;

    fn try_from(numbers: Vec<Box<RawValue>>) -> Result<Self, Self::Error> {
        let number = |axis: usize| {
            numbers.get(axis)?.get().parse().ok().filter(|number: &f64| number.abs() < 1e15)
        };
        number(0).zip(number(1)).map(|(x, y)| Self([x, y])).ok_or("not a point")
    }
}
