//! The binary format, one block at a time.

use std::io::{BufRead, Read};

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};

use super::elements::{Gatherer, Member, Revision};
use crate::formats::quote;
use crate::maps::geometry::Point;
use crate::maps::read::contain::contain;
use crate::maps::read::source::Source;
use crate::maps::tags::Tags;
use crate::model::Result;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub fn scan(source: &Source, gatherer: &mut impl Gatherer) -> Result<()> {
    let mut has_nodes = Vec::new();
    each_block(
        source,
        |_| true,
        |number, block| {
            let is_of_nodes = block.groups().any(|g| g.dense_nodes().len() + g.nodes().len() > 0);
            has_nodes.extend(is_of_nodes.then_some(number));
            ways(block, gatherer);
        },
    )?;
    each_block(
        source,
        |number| has_nodes.binary_search(&number).is_ok(),
        |_, block| nodes(block, gatherer),
    )
}

/// Hands over the blocks whose numbers are wanted.
fn each_block(
    source: &Source,
    is_wanted: impl Fn(usize) -> bool,
    mut take: impl FnMut(usize, &PrimitiveBlock),
) -> Result<()> {
    let damaged = || source.error("the PBF file is cut off or damaged; download it again");
    let mut reader = source.reader()?;
    // The blobs are fetched one by one, since their reader takes a short one for the end.
    for number in 0.. {
        if reader.fill_buf().map_err(|_| damaged())?.is_empty() {
            break;
        }
        let mut watched = reader.by_ref().chain(&[0_u8][..]);
        let blob = BlobReader::new(&mut watched).next().and_then(Result::ok);
        let blob = blob.filter(|_| !watched.get_ref().1.is_empty()).ok_or_else(damaged)?;
        if !is_wanted(number) {
            continue;
        }
        match blob.decode().map_err(|_| damaged())? {
            BlobDecode::OsmHeader(header) => {
                let mut features = header.required_features().iter();
                if let Some(feature) = features.find(|f| !KNOWN_FEATURES.contains(&f.as_str())) {
                    let feature = quote(feature);
                    return Err(source.error(format!("{feature} is not read; use a plain extract")));
                }
            }
            BlobDecode::OsmData(block) => contain(|| take(number, &block)).ok_or_else(damaged)?,
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(())
}

fn ways(block: &PrimitiveBlock, gatherer: &mut impl Gatherer) {
    let mut tags = Vec::new();
    for way in block.groups().flat_map(|group| group.ways()) {
        tags.clear();
        tags.extend(way.tags());
        let version = way.info().version().unwrap_or(0) as u32;
        gatherer.way(Revision { id: way.id(), version }, way.refs(), Tags(&tags));
        for (id, node) in way.refs().zip(way.node_locations()) {
            gatherer.node(id, point(node.nano_lon(), node.nano_lat()), Tags(&[]));
        }
    }
    for relation in block.groups().flat_map(|group| group.relations()) {
        tags.clear();
        tags.extend(relation.tags());
        let members = relation.members().filter(|m| m.member_type != RelMemberType::Relation);
        let members = members.map(|member| Member {
            is_node: member.member_type == RelMemberType::Node,
            id: member.member_id,
            role: member.role().unwrap_or_default(),
        });
        let version = relation.info().version().unwrap_or(0) as u32;
        gatherer.relation(Revision { id: relation.id(), version }, members, Tags(&tags));
    }
}

fn nodes(block: &PrimitiveBlock, gatherer: &mut impl Gatherer) {
    for group in block.groups() {
        for node in group.dense_nodes() {
            if gatherer.wants(node.id()) {
                let tags: Vec<_> = node.tags().collect();
                gatherer.node(node.id(), point(node.nano_lon(), node.nano_lat()), Tags(&tags));
            }
        }
        for node in group.nodes() {
            let tags: Vec<_> = node.tags().collect();
            gatherer.node(node.id(), point(node.nano_lon(), node.nano_lat()), Tags(&tags));
        }
    }
}

/// Dividing gives the same number as parsing the decimal would.
fn point(nano_longitude: i64, nano_latitude: i64) -> Option<Point> {
    Some([nano_longitude, nano_latitude].map(|nano| nano as f64 / 1e9).into())
}
