//! Whether a feature is a street, and what its properties and tags make of it.

use crate::formats::attributes::values::is_blank;
use crate::formats::attributes::{Amounts, Attributes, Layout, Record, service};
use crate::formats::{Edition, literal};
use crate::maps::access::{self, Passage, Traveller};
use crate::maps::linework::{Closure, Line, Street};
use crate::maps::read::features::{Feature, Features};
use crate::maps::read::filter::StreetFilter;
use crate::maps::tags::Tags;
use crate::maps::{Profile, maxspeed};
use crate::model::{Decimal, Result};

/// The keys by which OpenStreetMap's other lines are known.
#[rustfmt::skip]
const NO_STREETS: [&str; 14] = [
    "railway", "waterway", "aerialway", "aeroway", "barrier", "boundary", "building", "landuse",
    "leisure", "man_made", "natural", "power", "route", "admin_level",
];
const IDS: [&str; 3] = ["osm_id", "osmid", "@id"];
/// So many values of a list count.
const MAX_WAYS: usize = 64;

pub enum Judgement {
    /// The line is as yet without its points.
    Open {
        line: Line,
        may_have_twin: bool,
    },
    Closed {
        closure: Option<Closure>,
        is_wanted: bool,
    },
    NoStreet,
}

pub struct Judge<'a> {
    features: &'a Features,
    layout: &'a Layout<'a>,
    filter: &'a StreetFilter,
    pub has_highways: bool,
    /// The lengths that OSMnx has measured for the edges of a graph.
    pub length: Option<usize>,
}

pub fn is_openstreetmap(tags: Tags) -> bool {
    IDS.iter().chain(&["highway"]).any(|key| tags.get(key).is_some())
}

impl<'a> Judge<'a> {
    pub fn new(features: &'a Features, layout: &'a Layout<'a>, filter: &'a StreetFilter) -> Self {
        let kinds = layout.titled(&["highway", "fclass"]);
        let has_highways = kinds.is_some_and(|c| features.iter().any(|f| !is_blank(f.text(c))));
        let length = layout
            .titled(&["length"])
            .filter(|_| !features.nodes.is_empty() && layout.cost.is_none());
        Self { features, layout, filter, has_highways, length }
    }

    pub fn is_openstreetmap(&self) -> bool {
        let has = |title: &String| IDS.contains(&title.as_str());
        self.has_highways
            || !self.features.nodes.is_empty()
            || self.features.titles().iter().any(has)
    }

    pub fn judge(&self, feature: Feature) -> Result<Judgement> {
        let mut tags: Vec<_> = feature.tags().collect();
        if !self.features.edition.is_first() && Tags(&tags).get("highway").is_none() {
            // Geofabrik's name for it, in which tracks have their grade.
            let class = feature
                .tags()
                .find(|tag| tag.0 == "fclass")
                .map(|(_, class)| class.split("_grade").next().unwrap_or(class));
            tags.extend(
                class.map(|class| ("highway", if class == "unknown" { "road" } else { class })),
            );
        }
        let lists = self.lists(&tags);
        let ways = ways(&tags, &lists);
        let ways: Vec<_> = ways.iter().map(|way| Tags(way)).collect();
        if !ways.iter().any(|&way| self.is_street(way)) {
            return Ok(Judgement::NoStreet);
        }
        let mut street = Street::new(&feature.id(), ways[0]);
        if let Some(name) = self.layout.name.map(|c| feature.text(c)).filter(|name| !is_blank(name))
        {
            street.name = literal::list(name)
                .and_then(|names| names.into_iter().next())
                .map_or(name.into(), Into::into);
        }
        let closed = |street, cause: Option<String>, is_wanted| {
            let closure = cause.map(|cause| Closure { nodes: Vec::new(), street, cause });
            Ok(Judgement::Closed { closure, is_wanted })
        };
        if ways.iter().any(|&way| self.filter.avoids(way)) {
            return closed(street, Some("--avoid".into()), false);
        }

        let traveller = self.filter.traveller;
        let shut = traveller.and_then(|traveller| {
            ways.iter().find(|&&way| by_tags(traveller, way, Some([true; 2])) == Some([false; 2]))
        });
        let is_walking = traveller.is_some_and(|traveller| traveller.profile == Profile::Foot);
        let link = self.layout.read(feature, shut.is_none() && !is_walking)?;
        let is_wanted = ways.iter().any(|&way| self.filter.requires(way, link.required));
        let directions = self.directions(&ways, &link);
        if directions == [false; 2] {
            let cause = traveller.zip(shut).map(|(traveller, &way)| traveller.closure(way));
            return closed(street, cause.unwrap_or(Some("its direction".into())), is_wanted);
        }
        if is_walking {
            street.carriageway = access::carriageway(Tags(&restated(ways[0], link.stated)));
        }
        for limits in ways[1..].iter().map(|&way| maxspeed::limits(way)) {
            street.limits = [0, 1].map(|side| street.limits[side].min(limits[side]));
        }
        let mut line =
            Line::new(street, directions, service(is_wanted, link.both_sides), feature.number);
        let length = self.length.map_or(Ok(None), |column| feature.number(column))?;
        let length = length.filter(|length| !length.is_negative()).map(|length| [length; 2]);
        line.costs =
            link.costs.or(length).map(|costs| costs.map(Decimal::to_f64).map(f64::abs).into());
        let amounts = self.layout.amounts(feature)?;
        line.amounts = (amounts != Amounts::default()).then(|| amounts.into());
        let mut passages =
            traveller.into_iter().flat_map(|t| ways.iter().map(move |&way| t.passage(way)));
        line.passage = passages.find(|&passage| passage != Passage::Through).unwrap_or_default();
        let is_one_way = link.stated.is_some_and(|open| open != [true; 2]);
        Ok(Judgement::Open { line, may_have_twin: !is_one_way })
    }

    /// The items of each value that is a list.
    fn lists(&self, tags: &[(&str, &str)]) -> Vec<(usize, Vec<String>)> {
        let most = match self.features.edition {
            Edition::First => usize::from(!self.features.nodes.is_empty()),
            _ => MAX_WAYS,
        };
        let lists = tags.iter().enumerate().filter_map(|(place, (_, value))| {
            let items = literal::list(value)?.into_iter().filter(|item| !is_blank(item));
            Some((place, items.take(most).collect::<Vec<_>>()))
        });
        lists.filter(|(_, items)| !items.is_empty()).collect()
    }

    /// Among streets or under a profile, another of OpenStreetMap's lines counts only on request.
    fn is_street(&self, tags: Tags) -> bool {
        let traveller = self.filter.traveller;
        let has = |keys: &[&str]| keys.iter().any(|key| tags.get(key).is_some());
        // A layer of streets may have a `route` or a `boundary` of its own.
        let is_other = match self.has_highways {
            true => has(&NO_STREETS) || has(&IDS),
            false => traveller.is_some() && has(&NO_STREETS[..3]),
        };
        self.features.edition.is_first()
            || tags.get("highway").is_some()
            || !is_other
            || traveller.map_or(self.filter.names(tags), |traveller| traveller.is_ferry(tags))
    }

    /// An edge of a directed graph is one-way until its twin opens the way back.
    fn directions(&self, ways: &[Tags], link: &Attributes) -> [bool; 2] {
        let stated = match link.stated {
            Some([false, _]) if !self.features.edition.is_first() => link.stated,
            _ if self.features.are_arcs => Some([true, false]),
            stated => stated,
        };
        let of_way = |&way: &Tags| match self.filter.traveller {
            None => stated.unwrap_or([true; 2]),
            Some(traveller) => by_tags(traveller, way, stated).unwrap_or(match traveller.profile {
                Profile::Foot => [true; 2],
                _ => stated.unwrap_or([true; 2]),
            }),
        };
        ways.iter().map(of_way).fold(link.priced, |all, one| [all[0] && one[0], all[1] && one[1]])
    }
}

/// The tags of each way that a feature is made of. The order of a list says nothing, so all that
/// counts is that each value is in one of them.
fn ways<'a>(
    tags: &[(&'a str, &'a str)],
    lists: &'a [(usize, Vec<String>)],
) -> Vec<Vec<(&'a str, &'a str)>> {
    let count = lists.iter().map(|(_, items)| items.len()).max().unwrap_or(1);
    let way = |way: usize| {
        let mut tags = tags.to_vec();
        lists.iter().for_each(|(place, items)| tags[*place].1 = &items[way.min(items.len() - 1)]);
        tags
    };
    (0..count).map(way).collect()
}

/// The directions that a way's tags leave, with what is `stated` for its `oneway`. `None` if it
/// has no tags of a way.
fn by_tags(traveller: Traveller, way: Tags, stated: Option<[bool; 2]>) -> Option<[bool; 2]> {
    if way.get("highway").is_none() && !traveller.is_ferry(way) {
        return None;
    }
    Some(traveller.directions(Tags(&restated(way, stated))).unwrap_or_default())
}

/// Some tags, with a `oneway` before them that says what is `stated` in OpenStreetMap's words.
fn restated<'a>(way: Tags<'a>, stated: Option<[bool; 2]>) -> Vec<(&'a str, &'a str)> {
    let value = stated.map(|open| match open {
        [true, true] => "no",
        [true, false] => "yes",
        [false, true] => "-1",
        [false, false] => "reversible",
    });
    value.map(|value| ("oneway", value)).into_iter().chain(way.0.iter().copied()).collect()
}
