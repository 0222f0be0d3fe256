//! OpenStreetMap data, in two passes: first the ways that the profile can use, then only their
//! nodes. Memory therefore follows the roads, and the order of the file does not matter.

mod contain;
mod pbf;
mod roads;
mod xml;

use super::filter::StreetFilter;
use super::source::{MapFormat, Source};
use crate::maps::Profile;
use crate::maps::linework::Linework;
use crate::model::Result;
use roads::{Roads, Sweep};

type Scan = fn(&Source, Sweep, &mut Roads) -> Result<()>;

pub fn read(source: &Source, filter: &StreetFilter, profile: Profile) -> Result<Linework> {
    let (format, scan): (_, Scan) = match source.kind {
        Some(MapFormat::Pbf) => ("OpenStreetMap PBF", pbf::scan),
        _ => ("OpenStreetMap XML", xml::scan),
    };
    let mut roads = Roads::new(format, filter, profile);
    scan(source, Sweep::Ways, &mut roads)?;
    if roads.is_empty() {
        return Err(source.error(format!(
            "no `highway` is open to the profile {profile}; try another profile, extract or --avoid"
        )));
    }
    scan(source, Sweep::Nodes, &mut roads)?;
    roads.finish().map_err(|cause| source.error(cause))
}
