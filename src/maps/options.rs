//! What a map file cannot say for itself.

use serde::{Deserialize, Serialize};

use super::{Area, Profile};
use crate::formats::Edition;
use crate::formats::attributes::Role;

/// How to turn a map into a network. An answer records these, so that it can be checked later.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MapOptions {
    /// The means of travel. Without one, OpenStreetMap data is read for a car, and every line of
    /// a layer is open and required.
    pub profile: Option<Profile>,
    /// Serve the streets that meet one of these conditions, instead of the profile's own choice.
    /// Each is `KEY=VALUE,VALUE`, `KEY!=VALUE,VALUE`, or just `KEY` for any value.
    pub require: Vec<String>,
    /// Never use the streets that meet one of these conditions.
    pub avoid: Vec<String>,
    /// Serve only what lies inside. Streets outside may still be used to get around.
    pub area: Option<Area>,
    /// Where the route starts: `LAT,LON`, `X,Y` on a layer of unknown units, or a vertex's name.
    pub start: Option<String>,
    /// Where it ends, in the same way.
    pub end: Option<String>,
    /// The bases of a fleet that has several, in the same way.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bases: Vec<String>,
    /// The places where it may refill.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub refills: Vec<String>,
    /// Join the loose ends of a layer to lines within so many metres.
    pub snap: Option<f64>,
    /// The layer's coordinate system, such as `EPSG:25833`, or `none` for plain units.
    pub crs: Option<String>,
    /// Pairs of a role, such as `cost`, and the layer's property that has this role.
    pub columns: Vec<(String, String)>,
    /// Makes every street two-way, and drops the turn restrictions.
    pub undirected: bool,
    /// Whether a walker serves both carriageways of a divided road. This and the edition follow
    /// from the [`Terms`](crate::formats::Terms), which an answer records too.
    #[serde(skip)]
    pub(crate) both_sides: bool,
    #[serde(skip)]
    pub(crate) edition: Edition,
    /// As [`ReadOptions::needed`](crate::formats::ReadOptions::needed).
    #[serde(skip)]
    pub(crate) needed: Vec<Role>,
}
