//! GeoJSON: one text, or a sequence of them.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_json::value::RawValue;

use super::json::{self, LineCounter, NO_POINTS};
use super::shape::{MAX_DEPTH, Shape, too_deep};
use super::store::Features;
use crate::formats::Text;
use crate::model::Result;

/// Any GeoJSON object. Its children are parsed one at a time.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type", borrow)]
    kind: Option<&'a RawValue>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
    crs: Option<Value>,
    #[serde(borrow)]
    properties: Option<&'a RawValue>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometries: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    // What ArcGIS, and servers of WFS and OGC API Features, say of a layer that they cut off.
    #[serde(rename = "exceededTransferLimit")]
    is_cut_off: Option<Value>,
    #[serde(rename = "numberMatched")]
    matched: Option<Value>,
    #[serde(rename = "totalFeatures")]
    total: Option<Value>,
    links: Option<Value>,
}

/// A fault, and the part of the text where it lies.
type Fault<'a> = (&'a str, String);

pub fn read(text: &Text, features: &mut Features) -> Result<&'static str> {
    let (whole, roots) = text.json_by(|whole| {
        let mut stream = serde_json::Deserializer::from_str(whole).into_iter::<Object>();
        let roots = std::iter::from_fn(|| {
            let place = whole[stream.byte_offset()..].trim_start();
            Some(stream.next()?.map(|root| (place, root)))
        });
        Ok((whole, roots.collect::<Result<Vec<_>, _>>()?))
    })?;
    let (mut lines, mut mark) = (LineCounter::new(whole), None);
    let format = if roots.len() > 1 { "GeoJSON sequence" } else { "GeoJSON" };
    let fault = |(place, cause): Fault| text.error_at(place, cause);
    for (place, mut root) in roots {
        if root.kind.is_none() {
            return Err(text.error_at(place, "this JSON has no `type`, so it is not GeoJSON"));
        }
        features.crs = features.crs.take().or_else(|| root.system());
        let mut add = |place, feature: Object| {
            json::set_all(feature.properties, features);
            let id = feature.id.and_then(json::plain).map(Into::into);
            features.push(lines.line_of(place), id, feature.shape(place).map_err(fault)?);
            Ok(())
        };
        let Some(members) = root.features.take() else {
            add(place, root)?;
            continue;
        };
        members.iter().try_for_each(|raw| add(raw.get(), object(raw.get()).map_err(fault)?))?;
        mark = root.mark_of_more(features.iter().len());
    }
    mark.into_iter().for_each(|mark| features.note_cut_off(mark));
    Ok(format)
}

/// The shape of one GeoJSON geometry.
pub fn shape(text: &str) -> Result<Shape, String> {
    object(text).and_then(|object| object.shape(text)).map_err(|(_, cause)| cause)
}

fn object(text: &str) -> Result<Object<'_>, Fault<'_>> {
    serde_json::from_str(text).map_err(|_| (text, "expected a GeoJSON feature or geometry".into()))
}

impl<'a> Object<'a> {
    fn system(&self) -> Option<String> {
        let crs = self.crs.as_ref()?;
        let code = || Some(format!("EPSG:{}", crs["properties"]["code"].as_u64()?));
        crs["properties"]["name"].as_str().or(crs.as_str()).map(String::from).or_else(code)
    }

    /// The member by which a collection says that there are more features than the `count` so far.
    fn mark_of_more(&self, count: usize) -> Option<&'static str> {
        let own: Value = self.properties.and_then(|raw| raw.get().parse().ok()).unwrap_or_default();
        let is_cut_off = self.is_cut_off.as_ref().unwrap_or(&own["exceededTransferLimit"]) == true;
        let exceeds =
            |all: &Option<Value>| all.as_ref().and_then(Value::as_u64) > Some(count as u64);
        let mut links = self.links.iter().filter_map(Value::as_array).flatten();
        let marks = [
            (is_cut_off, "`exceededTransferLimit`"),
            (exceeds(&self.matched), "`numberMatched`"),
            (exceeds(&self.total), "`totalFeatures`"),
            (links.any(|link| link["rel"] == "next"), "a link to the next page"),
        ];
        marks.into_iter().find(|mark| mark.0).map(|mark| mark.1)
    }

    fn shape(self, place: &'a str) -> Result<Shape, Fault<'a>> {
        let mut shape = Shape::default();
        self.add_to(&mut shape, place, 0)?;
        Ok(shape)
    }

    fn add_to(self, shape: &mut Shape, place: &'a str, depth: usize) -> Result<(), Fault<'a>> {
        if depth > MAX_DEPTH {
            return Err((place, too_deep()));
        }
        for child in self.geometry.into_iter().chain(self.geometries.into_iter().flatten()) {
            object(child.get())?.add_to(shape, place, depth + 1)?;
        }
        let Some(raw) = self.coordinates else { return Ok(()) };
        match self.kind.and_then(json::plain).as_deref() {
            Some("LineString") => shape.lines.push(json::line(parse(raw)?)),
            Some("MultiLineString") => shape.lines.extend(json::lines(parse(raw)?)),
            Some("Polygon") => shape.polygons.push(json::lines(parse(raw)?)),
            Some("MultiPolygon") => {
                shape.polygons.extend(parse::<Vec<_>>(raw)?.into_iter().map(json::lines));
            }
            Some("Point" | "MultiPoint") => {}
            _ => return Err((raw.get(), "these coordinates have no known `type`".into())),
        }
        Ok(())
    }
}

fn parse<T: DeserializeOwned>(raw: &RawValue) -> Result<T, Fault<'_>> {
    serde_json::from_str(raw.get()).map_err(|_| (raw.get(), NO_POINTS.into()))
}
