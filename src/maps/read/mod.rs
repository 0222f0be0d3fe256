//! A reader for each format. All deliver linework.

mod area;
mod filter;
mod geojson;
mod layer;
mod osm;
mod source;
mod xml;

pub(super) use source::MapFormat;
pub use source::Source;

use super::linework::Linework;
use super::{MapOptions, Profile};
use crate::model::Result;
use filter::StreetFilter;

/// Reads the lines, and fills in the profile that was assumed.
pub(super) fn streets(
    source: &Source,
    kind: MapFormat,
    options: &mut MapOptions,
) -> Result<Linework> {
    let is_osm = matches!(kind, MapFormat::Pbf | MapFormat::OsmXml);
    if is_osm && (options.crs.is_some() || !options.columns.is_empty()) {
        return Err(source.error("--crs and --column are for layers, not OpenStreetMap data"));
    }
    if options.snap.is_some() && kind != MapFormat::GeoJson {
        return Err(source.error("--snap is for GeoJSON; this file says what is joined"));
    }
    let is_assumed = is_osm && options.profile.is_none();
    options.profile = options.profile.or(is_osm.then_some(Profile::Car));
    let filter = StreetFilter::new(options, options.profile)?;
    let mut linework = match (kind, options.profile) {
        (MapFormat::GeoJson, _) => layer::geojson::read(&source.text()?, &filter, options)?,
        (_, Some(profile)) if is_osm => osm::read(source, &filter, profile)?,
        _ => layer::graphml::read(&source.text()?, &filter, options)?,
    };
    if is_assumed {
        linework.notices.insert(0, "the profile is car; --profile chooses bike or foot".into());
    }
    Ok(linework)
}

/// Reads every line of a GeoJSON layer.
pub(super) fn shapes(source: &Source, options: &MapOptions) -> Result<Linework> {
    layer::geojson::read(&source.text()?, &StreetFilter::new(options, None)?, options)
}
