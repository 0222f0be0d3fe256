//! OpenStreetMap data, in two passes: first the ways that the profile can use, then only their
//! nodes. Memory therefore follows the roads, and the order of the file does not matter.

mod contain;
mod pbf;
mod xml;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Profile;
use super::frame::{Point, is_degrees};
use super::sketch::{Choice, Line, Restriction, Sketch, Street};
use super::source::{Kind, Source};
use super::tags::Tags;
use crate::model::{Result, Service};

/// Marks a node that some way names, but that the extract does not hold.
const MISSING: Point = [f64::INFINITY; 2];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Ways,
    Nodes,
}

/// A member of a relation.
struct Member<'a> {
    is_node: bool,
    id: i64,
    role: &'a str,
}

type Scan = fn(&Source, Pass, &mut Roads) -> Result<()>;

pub fn read(source: &Source, choice: &Choice, profile: Profile) -> Result<Sketch> {
    let (format, scan): (_, Scan) = match source.kind {
        Some(Kind::Pbf) => ("OpenStreetMap PBF", pbf::scan),
        _ => ("OpenStreetMap XML", xml::scan),
    };
    let mut roads = Roads {
        choice,
        profile,
        sketch: Sketch { is_openstreetmap: true, ..Sketch::new(format) },
        nodes: FxHashMap::default(),
        ways: FxHashMap::default(),
        avoided: FxHashSet::default(),
        closed: 0,
        unheeded: BTreeMap::new(),
    };
    scan(source, Pass::Ways, &mut roads)?;
    if roads.sketch.lines.is_empty() {
        return Err(source.error(format!(
            "no `highway` is open to the profile {profile}; try another profile, extract or --avoid"
        )));
    }
    scan(source, Pass::Nodes, &mut roads)?;
    roads.finish().map_err(|cause| source.error(cause))
}

/// Gathers what a profile needs from the elements of a file.
struct Roads<'a> {
    choice: &'a Choice,
    profile: Profile,
    sketch: Sketch,
    /// The position of each wanted node and each way in the sketch, by its id.
    nodes: FxHashMap<i64, u32>,
    ways: FxHashMap<i64, usize>,
    avoided: FxHashSet<String>,
    /// How many ways would be served if they were open.
    closed: usize,
    unheeded: BTreeMap<String, usize>,
}

impl Roads<'_> {
    fn way(&mut self, id: i64, nodes: impl Iterator<Item = i64>, tags: Tags) {
        let Some(directions) = self.profile.directions(tags) else { return };
        let is_required = self.choice.requires(tags, None);
        if self.choice.avoids(tags) {
            self.avoided.extend(directions.contains(&true).then(|| id.to_string()));
            return;
        }
        self.count_unheeded(tags);
        if !directions.contains(&true) {
            self.closed += usize::from(is_required);
            return;
        }
        let line = Line {
            nodes: nodes.map(|node| self.want(node)).collect(),
            street: Street::new(id.to_string(), tags),
            directions,
            service: if is_required { Service::Required } else { Service::Optional },
            costs: None,
            feature: self.ways.len(),
        };
        // Extracts that were joined may hold a way twice.
        match *self.ways.entry(id).or_insert(self.sketch.lines.len()) {
            place if place < self.sketch.lines.len() => self.sketch.lines[place] = line,
            _ => self.sketch.lines.push(line),
        }
    }

    fn relation<'a>(&mut self, members: impl Iterator<Item = Member<'a>>, tags: Tags) {
        if !tags.get("type").is_some_and(|kind| kind.starts_with("restriction")) {
            return;
        }
        self.count_unheeded(tags);
        let is_rule = |v: &&str| v.starts_with("no_") || v.starts_with("only_");
        let value = self.profile.restriction(tags).filter(is_rule);
        // A turn that is banned on red is made on green.
        let Some(value) = value.filter(|value| !value.ends_with("_on_red")) else { return };
        let (is_only, is_u_turn) = (value.starts_with("only_"), value.ends_with("u_turn"));
        let mut restriction = Restriction { is_only, is_u_turn, ..Restriction::default() };
        for Member { is_node, id, role } in members {
            match (role, is_node) {
                ("from", false) => restriction.from.push(id.to_string()),
                ("to", false) => restriction.to.push(id.to_string()),
                ("via", false) => restriction.via_ways.push(id.to_string()),
                ("via", true) => restriction.via_node = Some(self.want(id)),
                _ => {}
            }
        }
        self.sketch.restrictions.push(restriction);
    }

    fn want(&mut self, id: i64) -> u32 {
        *self.nodes.entry(id).or_insert_with(|| {
            self.sketch.ids.push(id);
            self.sketch.points.push(MISSING);
            self.sketch.ids.len() as u32 - 1
        })
    }

    fn wants(&self, id: i64) -> bool {
        self.nodes.contains_key(&id)
    }

    fn node(&mut self, id: i64, point: Point, tags: Tags) {
        let Some(&node) = self.nodes.get(&id) else { return };
        self.sketch.points[node as usize] = point;
        self.count_unheeded(tags);
        if self.profile.is_stopped_by(tags) {
            self.sketch.barriers.insert(node);
        }
    }

    fn count_unheeded(&mut self, tags: Tags) {
        for key in self.profile.unheeded(tags) {
            *self.unheeded.entry(key.into()).or_default() += 1;
        }
    }

    fn finish(self) -> Result<Sketch, String> {
        let Self { mut sketch, profile, .. } = self;
        if let Some(node) = sketch.points.iter().position(|&p| p != MISSING && !is_degrees(p)) {
            let (id, [longitude, latitude]) = (sketch.ids[node], sketch.points[node]);
            return Err(format!(
                "node {id} lies at latitude {latitude} and longitude {longitude}, which is not \
                 on Earth; are the two swapped?"
            ));
        }
        let cut = keep_known_parts(&mut sketch);
        if sketch.lines.is_empty() {
            return Err("the ways come without their nodes; export the nodes too".into());
        }
        for restriction in &mut sketch.restrictions {
            restriction.leads_to_avoided =
                restriction.to.iter().any(|id| self.avoided.contains(id));
        }
        sketch.note(cut, "ways that are cut at the edge of the extract");
        sketch.note(
            self.closed,
            &format!("ways not served, as they are closed to the profile {profile}"),
        );
        if !self.unheeded.is_empty() {
            let counts: Vec<_> =
                self.unheeded.iter().map(|(key, n)| format!("{key} ({n})")).collect();
            sketch.notices.push(format!("tags that are not honoured: {}", counts.join(", ")));
        }
        Ok(sketch)
    }
}

/// Breaks ways where nodes are missing, rather than draw a street across the gap. Returns how many
/// were cut.
fn keep_known_parts(sketch: &mut Sketch) -> usize {
    let mut cut = 0;
    for mut line in std::mem::take(&mut sketch.lines) {
        let nodes = std::mem::take(&mut line.nodes);
        let is_missing = |&node: &u32| sketch.points[node as usize] == MISSING;
        cut += usize::from(nodes.iter().any(is_missing));
        let parts = nodes.split(is_missing).filter(|part| part.len() > 1);
        sketch.lines.extend(parts.map(|part| Line { nodes: part.to_vec(), ..line.clone() }));
    }
    cut
}
