//! The formats of GIS. Each gives features: shapes with properties, which are all text.

mod esri;
mod flatgeobuf;
mod geojson;
mod geopackage;
mod gpx;
mod json;
mod kml;
mod osmnx;
mod shape;
mod shapefile;
mod store;
mod table;

pub use store::{Feature, Features};
pub use table::has_shapes;

use super::choice::Wanted;
use super::contain::contain;
use super::format::MapFormat;
use super::source::Source;
use crate::formats::Text;
use crate::maps::MapOptions;
use crate::model::Result;

/// Reads a source that is neither OpenStreetMap data nor an archive.
pub fn read(source: &Source, wanted: Wanted, options: &MapOptions) -> Result<Features> {
    let mut features = Features::new(source.name(), options.edition);
    let mut of_text = |read: &dyn Fn(&Text, &mut Features) -> Result<&'static str>| {
        let text = source.as_text()?;
        features.notices.extend(text.notice());
        read(&text, &mut features)
    };
    let contained =
        |read: Option<_>| read.unwrap_or_else(|| Err(source.error("the file is damaged")));
    features.format = match source.format {
        Some(MapFormat::GeoJson) => of_text(&geojson::read),
        Some(MapFormat::EsriJson) => of_text(&esri::read),
        Some(MapFormat::Gpx) => of_text(&gpx::read),
        Some(MapFormat::Osmnx) => of_text(&osmnx::read),
        Some(MapFormat::Kml) => of_text(&|text, all| kml::read(text, &source.companions, all)),
        Some(MapFormat::Shapefile) => contained(contain(|| shapefile::read(source, &mut features))),
        Some(MapFormat::FlatGeobuf) => {
            contained(contain(|| flatgeobuf::read(source, &mut features)))
        }
        Some(MapFormat::GeoPackage) => geopackage::read(source, wanted, &mut features),
        _ => of_text(&|text, all| table::read(text, &options.columns, all)),
    }?;
    Ok(features)
}
