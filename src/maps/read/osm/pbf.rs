//! The binary format, one block at a time.

use std::io::{BufRead, Read};

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};

use super::contain::contain;
use super::roads::{Member, Roads, Sweep};
use crate::formats::quote;
use crate::maps::geometry::Point;
use crate::maps::read::source::Source;
use crate::maps::tags::Tags;
use crate::model::Result;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub fn scan(source: &Source, sweep: Sweep, roads: &mut Roads) -> Result<()> {
    let damaged = || source.error("the PBF file is cut off or damaged; download it again");
    let mut reader = source.reader()?;
    // The blobs are fetched one by one, since their reader takes a short one for the end.
    while !reader.fill_buf().map_err(|_| damaged())?.is_empty() {
        let mut watched = reader.by_ref().chain(&[0_u8][..]);
        let blob = BlobReader::new(&mut watched).next().and_then(Result::ok);
        let blob = blob.filter(|_| !watched.get_ref().1.is_empty()).ok_or_else(damaged)?;
        match blob.decode().map_err(|_| damaged())? {
            BlobDecode::OsmHeader(header) => {
                let mut features = header.required_features().iter();
                if let Some(feature) = features.find(|f| !KNOWN_FEATURES.contains(&f.as_str())) {
                    let feature = quote(feature);
                    return Err(source.error(format!("{feature} is not read; use a plain extract")));
                }
            }
            BlobDecode::OsmData(block) => {
                let read = if sweep == Sweep::Ways { ways } else { nodes };
                contain(|| read(&block, roads)).ok_or_else(damaged)?;
            }
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(())
}

fn ways(block: &PrimitiveBlock, roads: &mut Roads) {
    let mut tags = Vec::new();
    for way in block.groups().flat_map(|group| group.ways()) {
        tags.clear();
        tags.extend(way.tags());
        roads.way(way.id(), way.refs(), Tags(&tags));
        for (id, node) in way.refs().zip(way.node_locations()) {
            roads.node(id, point(node.nano_lon(), node.nano_lat()), Tags(&[]));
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
        roads.relation(members, Tags(&tags));
    }
}

fn nodes(block: &PrimitiveBlock, roads: &mut Roads) {
    for group in block.groups() {
        for node in group.dense_nodes() {
            if roads.wants(node.id()) {
                let tags: Vec<_> = node.tags().collect();
                roads.node(node.id(), point(node.nano_lon(), node.nano_lat()), Tags(&tags));
            }
        }
        for node in group.nodes() {
            let tags: Vec<_> = node.tags().collect();
            roads.node(node.id(), point(node.nano_lon(), node.nano_lat()), Tags(&tags));
        }
    }
}

/// Dividing gives the same number as parsing the decimal would.
fn point(nano_longitude: i64, nano_latitude: i64) -> Point {
    [nano_longitude, nano_latitude].map(|nano| nano as f64 / 1e9)
}
