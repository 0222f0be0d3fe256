//! FlatGeobuf, read from start to end.

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{FallibleStreamingIterator, FgbReader, Header};
use geozero::{ColumnValue, FeatureProperties, PropertyProcessor};

use super::shape::Shape;
use super::store::Features;
use crate::maps::read::source::Source;
use crate::model::Result;

const DAMAGED: &str = "the FlatGeobuf file is damaged or cut off";

pub fn read(source: &Source, features: &mut Features) -> Result<&'static str> {
    let damaged = |cause: flatgeobuf::Error| source.error(format!("{DAMAGED}: {cause}"));
    let bytes = source.bytes()?;
    let reader = FgbReader::open(&bytes[..]).map_err(damaged)?;
    let header = reader.header();
    if !is_whole(&bytes, header) {
        return Err(source.error(DAMAGED));
    }
    features.crs = header.crs().and_then(|crs| {
        let is_epsg =
            crs.code() > 0 && crs.org().is_none_or(|org| org.eq_ignore_ascii_case("epsg"));
        is_epsg.then(|| format!("EPSG:{}", crs.code())).or(crs.wkt().map(Into::into))
    });
    // A null is left out of its feature.
    header.columns().into_iter().flatten().for_each(|column| features.set(column.name(), None));
    let mut all = reader.select_all_seq().map_err(damaged)?;
    while let Some(feature) = all.next().map_err(damaged)? {
        let shape = feature.geometry().map(|_| Shape::of(feature)).transpose();
        let (shape, _) = shape.map_err(|cause| features.error_in_next(cause))?.unwrap_or_default();
        feature.process_properties(features).map_err(|_| features.error_in_next(DAMAGED))?;
        features.push(None, None, shape);
    }
    Ok("FlatGeobuf")
}

/// Whether the features are all there. Their reader reserves whatever size each announces, and
/// takes the end of a file for the end of the layer.
fn is_whole(bytes: &[u8], header: Header) -> bool {
    let past = |place: usize| {
        let size = u32::from_le_bytes(bytes.get(place..)?.first_chunk().copied()?);
        Some(place + 4 + size as usize)
    };
    let (count, node_size) = (header.features_count(), header.index_node_size());
    if count > bytes.len() as u64 {
        return false;
    }
    let has_index = node_size > 0 && count > 0;
    let index = if has_index { PackedRTree::index_size(count as usize, node_size) } else { 0 };
    let starts = std::iter::successors(past(8).map(|end| end + index), |&place| past(place));
    let (found, end) = starts.enumerate().last().unwrap_or_default();
    end == bytes.len() && found as u64 >= count
}

impl PropertyProcessor for Features {
    fn property(
        &mut self,
        _: usize,
        title: &str,
        value: &ColumnValue,
    ) -> geozero::error::Result<bool> {
        if !matches!(value, ColumnValue::Binary(_)) {
            self.set(title, Some(&value.to_string()));
        }
        Ok(false)
    }
}
