//! From the nodes, ways and relations of either format to linework.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::maps::Profile;
use crate::maps::crs::is_degrees;
use crate::maps::geometry::Point;
use crate::maps::linework::{Line, Linework, Restriction, Street};
use crate::maps::read::filter::StreetFilter;
use crate::maps::tags::Tags;
use crate::model::Service;

/// Marks a node that some way names, but that the extract does not hold.
const MISSING: Point = [f64::INFINITY; 2];

/// What one scan of the file looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sweep {
    Ways,
    Nodes,
}

/// A member of a relation.
pub struct Member<'a> {
    pub is_node: bool,
    pub id: i64,
    pub role: &'a str,
}

/// Gathers what a profile needs from the elements of a file.
pub struct Roads<'a> {
    filter: &'a StreetFilter,
    profile: Profile,
    linework: Linework,
    /// The position of each wanted node and each way in the linework, by its id.
    nodes: FxHashMap<i64, u32>,
    ways: FxHashMap<i64, usize>,
    avoided: FxHashSet<String>,
    /// How many ways would be served if they were open.
    closed: usize,
    unheeded: BTreeMap<String, usize>,
}

impl<'c> Roads<'c> {
    pub fn new(format: &'static str, filter: &'c StreetFilter, profile: Profile) -> Self {
        Self {
            filter,
            profile,
            linework: Linework { is_openstreetmap: true, ..Linework::new(format) },
            nodes: FxHashMap::default(),
            ways: FxHashMap::default(),
            avoided: FxHashSet::default(),
            closed: 0,
            unheeded: BTreeMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.linework.lines.is_empty()
    }

    pub fn way(&mut self, id: i64, nodes: impl Iterator<Item = i64>, tags: Tags) {
        let Some(directions) = self.profile.directions(tags) else { return };
        let is_required = self.filter.requires(tags, None);
        if self.filter.avoids(tags) {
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
        match *self.ways.entry(id).or_insert(self.linework.lines.len()) {
            place if place < self.linework.lines.len() => self.linework.lines[place] = line,
            _ => self.linework.lines.push(line),
        }
    }

    pub fn relation<'a>(&mut self, members: impl Iterator<Item = Member<'a>>, tags: Tags) {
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
        self.linework.restrictions.push(restriction);
    }

    fn want(&mut self, id: i64) -> u32 {
        *self.nodes.entry(id).or_insert_with(|| {
            self.linework.ids.push(id);
            self.linework.points.push(MISSING);
            self.linework.ids.len() as u32 - 1
        })
    }

    pub fn wants(&self, id: i64) -> bool {
        self.nodes.contains_key(&id)
    }

    pub fn node(&mut self, id: i64, point: Point, tags: Tags) {
        let Some(&node) = self.nodes.get(&id) else { return };
        self.linework.points[node as usize] = point;
        self.count_unheeded(tags);
        if self.profile.is_stopped_by(tags) {
            self.linework.barriers.insert(node);
        }
    }

    fn count_unheeded(&mut self, tags: Tags) {
        for key in self.profile.unheeded(tags) {
            *self.unheeded.entry(key.into()).or_default() += 1;
        }
    }

    pub fn finish(self) -> Result<Linework, String> {
        let Self { mut linework, profile, .. } = self;
        if let Some(node) = linework.points.iter().position(|&p| p != MISSING && !is_degrees(p)) {
            let (id, [longitude, latitude]) = (linework.ids[node], linework.points[node]);
            return Err(format!(
                "node {id} lies at latitude {latitude} and longitude {longitude}, which is not \
                 on Earth; are the two swapped?"
            ));
        }
        let cut = keep_known_parts(&mut linework);
        if linework.lines.is_empty() {
            return Err("the ways come without their nodes; export the nodes too".into());
        }
        for restriction in &mut linework.restrictions {
            restriction.leads_to_avoided =
                restriction.to.iter().any(|id| self.avoided.contains(id));
        }
        linework.note(cut, "ways that are cut at the edge of the extract");
        linework.note(
            self.closed,
            &format!("ways not served, as they are closed to the profile {profile}"),
        );
        if !self.unheeded.is_empty() {
            let counts: Vec<_> =
                self.unheeded.iter().map(|(key, n)| format!("{key} ({n})")).collect();
            linework.notices.push(format!("tags that are not honoured: {}", counts.join(", ")));
        }
        Ok(linework)
    }
}

/// Breaks ways where nodes are missing, rather than draw a street across the gap. Returns how many
/// were cut.
fn keep_known_parts(linework: &mut Linework) -> usize {
    let mut cut = 0;
    for mut line in std::mem::take(&mut linework.lines) {
        let nodes = std::mem::take(&mut line.nodes);
        let is_missing = |&node: &u32| linework.points[node as usize] == MISSING;
        cut += usize::from(nodes.iter().any(is_missing));
        let parts = nodes.split(is_missing).filter(|part| part.len() > 1);
        linework.lines.extend(parts.map(|part| Line { nodes: part.to_vec(), ..line.clone() }));
    }
    cut
}
