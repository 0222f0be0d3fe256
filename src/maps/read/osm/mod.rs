//! OpenStreetMap data, in two passes: first the ways that are wanted, then only their nodes. Memory
//! therefore follows the roads, and the order of the file does not matter.

mod elements;
mod json;
mod outlines;
mod pbf;
mod roads;
mod xml;

use super::filter::StreetFilter;
use super::format::MapFormat;
use super::source::Source;
use crate::maps::access::Traveller;
use crate::maps::geometry::Point;
use crate::maps::linework::Linework;
use crate::model::Result;
use elements::Gatherer;
use outlines::Outlines;
use roads::Roads;

pub fn read(source: &Source, filter: &StreetFilter, traveller: Traveller) -> Result<Linework> {
    let mut roads = Roads::new(filter, traveller);
    let format = scan(source, &mut roads)?;
    roads.finish(format).map_err(|cause| source.error(cause))
}

/// The rings of each boundary in the file.
pub fn outlines(source: &Source) -> Result<Vec<Vec<Vec<Point>>>> {
    let mut outlines = Outlines::default();
    scan(source, &mut outlines)?;
    outlines.finish().map_err(|cause| source.error(cause))
}

/// Returns the name of the format.
fn scan(source: &Source, gatherer: &mut impl Gatherer) -> Result<&'static str> {
    match source.format {
        Some(MapFormat::Pbf) => pbf::scan(source, gatherer).map(|()| "OpenStreetMap PBF"),
        Some(MapFormat::OverpassJson) => json::scan(source, gatherer).map(|()| "Overpass JSON"),
        _ => xml::scan(source, gatherer).map(|()| "OpenStreetMap XML"),
    }
}
