//! The tracks and routes of a GPX file, each as one feature.

use super::shape::{Shape, point};
use super::store::Features;
use crate::formats::Text;
use crate::formats::xml::{self, Item};
use crate::model::Result;

pub fn read(text: &Text, features: &mut Features) -> Result<&'static str> {
    // The track that is being read with its first line, and the text of its current element.
    let (mut track, mut value) = (None::<(Shape, usize)>, String::new());
    let mut is_in_point = false;
    xml::scan_text(text, |item, line| {
        match (item, &mut track) {
            (Item::Open(element), None) if matches!(element.name(), "trk" | "rte") => {
                track = Some((Shape { lines: vec![Vec::new()], ..Shape::default() }, line));
            }
            (Item::Open(element), Some((shape, _))) => {
                value.clear();
                if element.name() == "trkseg" {
                    shape.lines.push(Vec::new());
                } else if matches!(element.name(), "trkpt" | "rtept" | "rpt") {
                    let point = point(element.parse("lon")?, element.parse("lat")?);
                    let point = point.ok_or("a coordinate is too large")?;
                    shape.lines.last_mut().into_iter().for_each(|points| points.push(point));
                    is_in_point = true;
                }
            }
            (Item::Text(text), Some(_)) if !is_in_point => value += text,
            (Item::Close("trkpt" | "rtept"), _) => is_in_point = false,
            (Item::Close("trk" | "rte"), _) => {
                track
                    .take()
                    .into_iter()
                    .for_each(|(shape, line)| features.push(Some(line), None, shape));
            }
            // GDAL writes further properties as extensions.
            (Item::Close(name), Some(_)) if !value.trim().is_empty() => {
                features.set(name, Some(&std::mem::take(&mut value)));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok("GPX")
}
