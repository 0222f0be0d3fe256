//! The XML format, as the API, Overpass, JOSM and the command-line tools write it.

use super::roads::{Member, Roads, Sweep};
use crate::formats::quote;
use crate::maps::geometry::Point;
use crate::maps::read::source::Source;
use crate::maps::read::xml::{self, Element, Item};
use crate::maps::tags::{Tags, borrowed};
use crate::model::Result;

/// The element that is being read, if it is wanted.
#[derive(Default)]
struct Current {
    id: Option<i64>,
    point: Point,
    nodes: Vec<i64>,
    /// The points that Overpass writes into a way.
    inline: Vec<(i64, Point)>,
    members: Vec<(bool, i64, String)>,
    tags: Vec<(String, String)>,
    in_remark: bool,
}

pub fn scan(source: &Source, sweep: Sweep, roads: &mut Roads) -> Result<()> {
    let mut current = Current::default();
    let outcome = xml::scan(source.reader()?, |item| match item {
        Item::Open(element) => current.open(&element, sweep, roads),
        Item::Close(name) => {
            current.close(name, roads);
            Ok(())
        }
        Item::Text(text) if current.in_remark && text.contains("error") => {
            Err(format!("the download broke off with {}; ask for less", quote(text.trim())))
        }
        Item::Text(_) => Ok(()),
    });
    outcome.map_err(|(offset, cause)| source.error_at(offset, cause))
}

impl Current {
    fn open(&mut self, element: &Element, sweep: Sweep, roads: &Roads) -> Result<(), String> {
        let point = || Ok::<_, String>([element.parse("lon")?, element.parse("lat")?]);
        self.in_remark = element.name() == "remark";
        match (element.name(), sweep) {
            ("osmChange", _) => return Err("this is a file of changes; use an extract".into()),
            ("node", Sweep::Nodes) => {
                let id = element.parse("id")?;
                if roads.wants(id) && !is_deleted(element)? {
                    (self.id, self.point) = (Some(id), point()?);
                }
            }
            ("way" | "relation", Sweep::Ways) if !is_deleted(element)? => {
                self.id = Some(element.parse("id")?);
            }
            _ if self.id.is_none() => {}
            ("tag", _) => self.tags.push((element.parse("k")?, element.parse("v")?)),
            // The points inside a relation's members have no `ref`.
            ("nd", _) if self.members.is_empty() => {
                let id = element.parse("ref")?;
                self.nodes.push(id);
                if element.mentions("lat") {
                    self.inline.push((id, point()?));
                }
            }
            ("member", _) => {
                let is_node = element.get("type")?.is_some_and(|kind| kind == "node");
                let role = element.get("role")?.unwrap_or_default().into();
                self.members.push((is_node, element.parse("ref")?, role));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, roads: &mut Roads) {
        let (Some(id), "node" | "way" | "relation") = (self.id, name) else { return };
        let Self { point, nodes, inline, members, tags, .. } = std::mem::take(self);
        let tags = borrowed(&tags);
        match name {
            "node" => roads.node(id, point, Tags(&tags)),
            "way" => roads.way(id, nodes.into_iter(), Tags(&tags)),
            _ => {
                let members = members.iter().map(|m| Member { is_node: m.0, id: m.1, role: &m.2 });
                roads.relation(members, Tags(&tags));
            }
        }
        inline.into_iter().for_each(|(id, point)| roads.node(id, point, Tags(&[])));
    }
}

fn is_deleted(element: &Element) -> Result<bool, String> {
    let says = |key, word| {
        Ok::<_, String>(element.mentions(word) && element.get(key)?.is_some_and(|v| v == word))
    };
    Ok(says("action", "delete")? || says("visible", "false")?)
}
