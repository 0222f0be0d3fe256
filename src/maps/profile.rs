//! Who may go where, by OpenStreetMap's tags and its worldwide defaults.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::tags::{Tags, parts};
use crate::formats::quote;
use crate::model::Error;

/// The highways that every profile serves by default.
const STREETS: &[&str] =
    &["primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "road"];
const MAIN_ROADS: &[&str] =
    &["trunk", "trunk_link", "primary_link", "secondary_link", "tertiary_link"];
const MOTORWAYS: &[&str] = &["motorway", "motorway_link"];
const PUBLIC: &[&str] = &["yes", "designated", "official", "permissive", "destination", "public"];

#[rustfmt::skip]
const OPENINGS: &[&str] = &[
    "no", "entrance", "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "cattle_grid",
    "border_control", "toll_booth", "height_restrictor", "sally_port", "arch", "kerb",
];
const STILES: &[&str] =
    &["stile", "horse_stile", "turnstile", "full-height_turnstile", "kissing_gate"];
const WALLS: &[&str] =
    &["wall", "city_wall", "retaining_wall", "fence", "hedge", "ditch", "guard_rail", "debris"];

/// A means of travel. It decides which ways are open, in which directions, and which are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Profile {
    /// A car or van.
    Car,
    /// A bicycle that is ridden, never pushed.
    Bike,
    /// A walker or runner.
    Foot,
}

impl Profile {
    /// The rule for U-turns on a map in metres, as [`Terms`](crate::formats::Terms) has it.
    pub(super) fn u_turns(self) -> Option<&'static str> {
        (self == Self::Car).then_some("50")
    }

    /// The modes that this one belongs to, the most specific first.
    fn modes(self) -> &'static [&'static str] {
        match self {
            Self::Car => &["motorcar", "motor_vehicle", "vehicle"],
            Self::Bike => &["bicycle", "vehicle"],
            Self::Foot => &["foot"],
        }
    }

    /// Whether a way may be travelled forwards and backwards; `None` if it is no way to travel on.
    pub(super) fn directions(self, tags: Tags) -> Option<[bool; 2]> {
        let highway = tags.get("highway")?;
        let is_open = match highway {
            _ if self == Self::Car && tags.is("area", &["yes"]) => return None,
            _ if MOTORWAYS.contains(&highway) => self == Self::Car,
            _ if STREETS.contains(&highway) || MAIN_ROADS.contains(&highway) => {
                self == Self::Car || !tags.is("motorroad", &["yes"])
            }
            "service" => self != Self::Car || !tags.is("service", &["emergency_access"]),
            "track" => self != Self::Car || tags.is("access", PUBLIC),
            "path" => self != Self::Car,
            "cycleway" => self == Self::Bike,
            "steps" | "corridor" | "elevator" | "platform" if self == Self::Car => return None,
            "footway" | "pedestrian" | "steps" | "corridor" | "elevator" | "platform" => {
                self == Self::Foot
            }
            "bridleway" | "busway" => false,
            _ => return None,
        };
        let [forward, backward] = self.one_way(tags);
        let contraflow = |side| tags.get_sub(self.modes()[0], side).is_some_and(is_public);
        let may_go = |side, lane| (lane || contraflow(side)) && self.may_pass(tags, side, is_open);
        Some([may_go("forward", forward), may_go("backward", backward)])
    }

    /// The most specific access tag decides. Only a tag for this very kind of traffic opens what
    /// is closed by its nature: `access=yes` lets no car onto a footway.
    fn may_pass(self, tags: Tags, side: &str, is_open: bool) -> bool {
        let keys = self.modes().iter().chain(&["access"]);
        let mut values = keys.filter_map(|&key| {
            let value = tags.get_sub(key, side).or_else(|| tags.get(key));
            Some((key, value.filter(|&value| value != "unknown")?))
        });
        values.next().map_or(is_open, |(key, value)| {
            is_public(value) && (is_open || !matches!(key, "access" | "vehicle"))
        })
    }

    /// The directions that one-way rules leave.
    pub(super) fn one_way(self, tags: Tags) -> [bool; 2] {
        let own = self.modes().iter().find_map(|mode| tags.get_sub("oneway", mode));
        let is_implied = is_roundabout(tags) || tags.is("highway", MOTORWAYS);
        let value = match self {
            _ if own.is_some() => own,
            Self::Foot => tags.get("conveying").filter(|way| way.ends_with("ward")),
            Self::Bike if has_contraflow_lane(tags) => None,
            _ => tags.get("oneway").or(is_implied.then_some("yes")),
        };
        match value {
            Some("yes" | "true" | "1" | "forward") => [true, false],
            Some("-1" | "reverse" | "backward") => [false, true],
            Some("reversible") => [false, false],
            _ => [true, true],
        }
    }

    /// Whether a way is served by default.
    pub(super) fn serves(self, tags: Tags) -> bool {
        let more = if self == Self::Car { MAIN_ROADS } else { &["pedestrian"] };
        (tags.is("highway", STREETS) || tags.is("highway", more)) && !tags.is("motorroad", &["yes"])
    }

    pub(super) fn is_stopped_by(self, node: Tags) -> bool {
        let Some(barrier) = node.get("barrier") else { return false };
        let is_open = match self {
            _ if node.is("locked", &["yes"]) => false,
            Self::Car => OPENINGS.contains(&barrier),
            Self::Bike => !WALLS.contains(&barrier) && !STILES.contains(&barrier),
            Self::Foot => !WALLS.contains(&barrier),
        };
        !self.may_pass(node, "", is_open)
    }

    /// The value, such as `no_left_turn`, of a restriction that binds this profile.
    pub(super) fn restriction<'a>(self, tags: Tags<'a>) -> Option<&'a str> {
        let is_own = |mode: &str| self.modes().contains(&mode);
        let is_general = match tags.get("type")?.strip_prefix("restriction")? {
            "" => self != Self::Foot,
            mode => mode.strip_prefix(':').is_some_and(is_own),
        };
        let own = self.modes().iter().find_map(|mode| tags.get_sub("restriction", mode));
        let is_excepted = tags.get("except").is_some_and(|modes| parts(modes).any(is_own));
        own.or(tags.get("restriction").filter(|_| is_general && !is_excepted))
    }

    /// The keys of an object that bear on this profile, but that no route can take into account.
    pub(super) fn unheeded<'a>(self, tags: Tags<'a>) -> impl Iterator<Item = &'a str> {
        let concerns = move |part| {
            self.modes().contains(&part)
                || matches!(part, "access" | "forward" | "backward")
                || (self != Self::Foot && matches!(part, "oneway" | "restriction"))
        };
        tags.0.iter().map(|tag| tag.0).filter(move |key| match key.strip_suffix(":conditional") {
            Some(subject) => subject.split(':').all(concerns),
            None if self == Self::Car => {
                matches!(*key, "maxheight" | "maxwidth" | "maxlength" | "maxweight")
            }
            None => false,
        })
    }
}

fn is_public(value: &str) -> bool {
    parts(value).any(|part| PUBLIC.contains(&part))
}

pub(super) fn is_roundabout(tags: Tags) -> bool {
    tags.is("junction", &["roundabout", "circular"])
}

fn has_contraflow_lane(tags: Tags) -> bool {
    let against = if tags.is("oneway", &["-1"]) { "yes" } else { "-1" };
    ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"].into_iter().any(|key| {
        let Some(lane) = tags.get(key) else { return false };
        let runs_against = tags.get_sub(key, "oneway").is_some_and(|v| v == against || v == "no");
        lane.starts_with("opposite") || (runs_against && !matches!(lane, "no" | "separate"))
    })
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = [Self::Car, Self::Bike, Self::Foot].into_iter().find(|p| p.to_string() == name);
        let unknown = || format!("{} is no profile; choose car, bike or foot", quote(name));
        known.ok_or_else(|| Error::Invalid(unknown()))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Car => "car",
            Self::Bike => "bike",
            Self::Foot => "foot",
        })
    }
}
