//! The graph to extend: a row for each arc, and one for each vertex that may have none.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use crate::formats::attributes::{Record, Role};
use crate::formats::network::Extras;
use crate::formats::table::{Roles, Row, TableWriter};
use crate::formats::titles::{COST, FROM, TO};
use crate::formats::{Text, namesakes, quote};
use crate::model::{Names, Result, Strings, VertexId};
use crate::theory::extension::Instance;

/// How many names are looked up at once.
const BATCH: usize = 4096;

#[derive(Default)]
pub struct Graph {
    pub names: Names,
    pub arcs: Vec<(VertexId, VertexId)>,
    /// The other columns' cells for each arc, and how many columns those are.
    pub extras: Extras,
    pub extra_count: usize,
    pub has_costs: bool,
    pub notices: Vec<String>,
}

impl Graph {
    /// Adds the arcs whose tails and heads are `waiting`, and empties that.
    fn add_arcs(&mut self, waiting: &mut Strings) {
        let ends = self.names.intern_all(&std::mem::take(waiting));
        self.arcs
            .extend(ends.chunks(2).map(|ends| (VertexId::new(ends[0]), VertexId::new(ends[1]))));
    }
}

pub fn read(text: &Text, undirected: bool, simple: bool, roles: &mut Roles) -> Result<Graph> {
    let (mut table, [from, to]) = roles.open(text, [FROM, TO])?;
    let mut graph = Graph {
        extras: Extras::new(table.titles(), |column| column == from || column == to),
        extra_count: table.titles().len() - 2,
        has_costs: !matches!(table.column(COST), Ok(None)),
        ..Graph::default()
    };
    let (mut seen, mut waiting) = (FxHashSet::default(), Strings::default());
    while let Some(row) = table.next_row()? {
        let (tail, head) = (row.name(from)?, row.text(to));
        if head.is_empty() {
            graph.add_arcs(&mut waiting);
            graph.names.intern_typed(tail);
            continue;
        }
        if simple {
            let (u, v) = (graph.names.intern_typed(tail), graph.names.intern_typed(head));
            let ends = if undirected && v < u { (v, u) } else { (u, v) };
            if u == v || !seen.insert(ends) {
                let (from, to) = (quote(tail), quote(head));
                let fault = if u == v { "is a loop" } else { "is there twice" };
                return Err(row.error(format!("the graph is not simple: {from} to {to} {fault}")));
            }
        }
        waiting.push(tail);
        waiting.push(head);
        graph.extras.push(row);
        if waiting.len() >= BATCH {
            graph.add_arcs(&mut waiting);
        }
    }
    graph.add_arcs(&mut waiting);
    graph.notices = table.notices();
    graph.notices.extend(namesakes::notice(&graph.names));
    for role in [Role::OneWay, Role::ReverseCost, Role::Required] {
        if let Ok(Some(column)) = table.column(role.titles()) {
            let (title, kind) =
                (quote(&table.titles()[column]), if undirected { "edge" } else { "arc" });
            graph.notices.push(format!("the column {title} plays no part: each row is one {kind}"));
        }
    }
    Ok(graph)
}

/// The vertex of the graph that a cell names.
pub fn known_vertex(row: Row, column: usize, names: &Names) -> Result<VertexId> {
    let name = row.name(column)?;
    names.find_typed(name).map(VertexId::new).ok_or_else(|| {
        row.error(format!(
            "the graph has no vertex {}; to add one without arcs, give it a row with an empty `to`",
            quote(name)
        ))
    })
}

pub fn write(instance: &Instance, names: &Names, out: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(out, ["from", "to"])?;
    // A vertex gets a row of its own unless an arc introduces it in its turn.
    let mut named = 0;
    for &(tail, head) in instance.arcs() {
        let (first, second) = (tail.index(), head.index());
        let in_turn = first <= named && second <= named.max(first + 1);
        let end = first.max(second) + 1;
        for vertex in (named..end).filter(|_| !in_turn) {
            table.text(names.get(vertex))?.text("")?.end_row()?;
        }
        named = named.max(end);
        table.text(names.get(first))?.text(names.get(second))?.end_row()?;
    }
    for vertex in named..names.len() {
        table.text(names.get(vertex))?.text("")?.end_row()?;
    }
    table.finish()
}
