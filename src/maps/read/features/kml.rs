//! The placemarks of KML, in whichever folders they are.

use super::shape::{Shape, point};
use super::store::Features;
use crate::formats::xml::{self, Element, Item};
use crate::formats::{Text, quote};
use crate::maps::geometry::Point;
use crate::model::Result;

/// `others` are the further files of a KMZ.
pub fn read(
    text: &Text,
    others: &[(String, Vec<u8>)],
    features: &mut Features,
) -> Result<&'static str> {
    let mut reader = Reader::default();
    xml::scan_text(text, |item, line| reader.take(item, line, features))?;
    for (_, bytes) in others {
        xml::scan_text(&Text::read(text.name(), &bytes[..])?, |item, line| {
            reader.take(item, line, features)
        })?;
    }
    if reader.links > others.len() {
        let notice =
            "the file links to others, which are not read; export the map without a `NetworkLink`";
        if features.iter().len() == 0 {
            return Err(text.error(notice));
        }
        features.notices.push(notice.into());
    }
    Ok("KML")
}

#[derive(Default)]
struct Reader {
    /// The first line and the id of the placemark that is being read.
    placemark: Option<(usize, Option<String>)>,
    shape: Shape,
    /// The title of the property that is being read.
    title: String,
    text: String,
    points: Vec<Point>,
    /// Within a polygon, whether the ring is its outer one.
    is_outer: Option<bool>,
    links: usize,
}

impl Reader {
    fn take(&mut self, item: Item, line: usize, features: &mut Features) -> Result<(), String> {
        match item {
            Item::Open(element) => self.open(&element, line)?,
            _ if self.placemark.is_none() => {}
            Item::Text(text) => self.text += text,
            Item::Close(name) => self.close(name, features)?,
        }
        Ok(())
    }

    fn open(&mut self, element: &Element, line: usize) -> Result<(), String> {
        self.text.clear();
        match element.name() {
            "NetworkLink" => self.links += 1,
            "Placemark" => self.placemark = Some((line, element.get("id")?.map(Into::into))),
            "Data" | "SimpleData" => self.title = element.get("name")?.unwrap_or_default().into(),
            "Polygon" => self.shape.polygons.push(Vec::new()),
            "outerBoundaryIs" => self.is_outer = Some(true),
            "innerBoundaryIs" => self.is_outer = Some(false),
            "LineString" | "LinearRing" | "Track" => self.points.clear(),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, features: &mut Features) -> Result<(), String> {
        match name {
            "name" => features.set(name, Some(&self.text)),
            "value" | "SimpleData" => features.set(&self.title, Some(&self.text)),
            "coordinates" => {
                // Hand-written files have spaces after their commas.
                let text = self.text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
                let points = text.split_whitespace().map(|tuple| position(tuple, ','));
                self.points = points.collect::<Result<_, _>>()?;
            }
            "coord" => self.points.push(position(self.text.trim(), ' ')?),
            "LineString" | "LinearRing" | "Track" => {
                let points = std::mem::take(&mut self.points);
                match (self.is_outer, self.shape.polygons.last_mut()) {
                    (Some(true), Some(rings)) => rings.insert(0, points),
                    (Some(false), Some(rings)) => rings.push(points),
                    _ => self.shape.lines.push(points),
                }
            }
            "Polygon" => self.is_outer = None,
            "Placemark" => {
                let (line, id) = self.placemark.take().unwrap_or_default();
                features.push(Some(line), id, std::mem::take(&mut self.shape));
            }
            _ => {}
        }
        Ok(())
    }
}

fn position(tuple: &str, separator: char) -> Result<Point, String> {
    let mut numbers = tuple.split(separator).map(|number| number.parse().ok());
    let (x, y) = (numbers.next().flatten(), numbers.next().flatten());
    let found = x.zip(y).and_then(|(x, y)| point(x, y)).filter(|_| numbers.count() < 2);
    found.ok_or_else(|| format!("{} is not a longitude and a latitude", quote(tuple)))
}
