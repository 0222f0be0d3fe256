//! The places that a route has to stop at, each of which gets a vertex.

use super::links::Piece;
use super::places::Places;
use crate::formats::quote;
use crate::maps::MapOptions;
use crate::maps::geometry::numbers;
use crate::maps::linework::Linework;
use crate::model::{Error, Network, Result};

/// The names of the vertices at those places.
#[derive(Clone, Debug, Default)]
pub struct Stops {
    pub start: Option<String>,
    pub end: Option<String>,
    pub bases: Vec<String>,
    pub refills: Vec<String>,
}

impl Stops {
    /// The stops that the options ask for, and the points at which they need a vertex.
    pub fn find(
        options: &MapOptions,
        linework: &mut Linework,
        pieces: &[Piece],
        network: &Network,
    ) -> Result<(Self, Vec<u32>)> {
        let mut nodes = Vec::new();
        let mut find = |role: &str, place: &String| -> Result<String> {
            let node = if let Some(typed) = numbers::<2>(place) {
                let found = Places::new(linework, pieces, network).find(role, typed.into());
                let (node, notice) = found.map_err(Error::Invalid)?;
                linework.notices.extend(notice);
                node
            } else if network.find(place).is_some() {
                return Ok(place.clone());
            } else {
                let mut used = pieces.iter().flat_map(|piece| piece.nodes(linework, false));
                used.find(|&node| linework.label(node) == *place).ok_or_else(|| {
                    let place = quote(place);
                    Error::Invalid(format!(
                        "the {role} {place} is no node of an open street; give LAT,LON"
                    ))
                })?
            };
            nodes.push(node);
            Ok(linework.label(node))
        };
        let mut all = |role, places: &[String]| -> Result<Vec<_>> {
            places.iter().map(|place| find(role, place)).collect()
        };
        let stops = Self {
            start: all("start", options.start.as_slice())?.pop(),
            end: all("end", options.end.as_slice())?.pop(),
            bases: all("base", &options.bases)?,
            refills: all("place to refill", &options.refills)?,
        };
        Ok((stops, nodes))
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.start.iter().chain(&self.end).chain(&self.bases).chain(&self.refills)
    }
}
