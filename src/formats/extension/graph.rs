//! The graph to extend: a row for each arc, and one for each vertex that may have none.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::{ExtensionFile, Sources};
use crate::formats::network::Extras;
use crate::formats::quote;
use crate::formats::table::{COST, FROM, TO, Table, TableWriter};
use crate::model::{Names, Result, VertexId};

#[derive(Default)]
pub struct Graph {
    pub names: Names,
    pub arcs: Vec<(VertexId, VertexId)>,
    /// The other columns' cells for each arc, and how many columns those are.
    pub extras: Extras,
    pub extra_count: usize,
    pub has_costs: bool,
}

pub fn read(sources: &Sources) -> Result<Graph> {
    let mut table = Table::open(sources.graph, &[FROM, TO])?;
    let (from, to) = (table.require(FROM)?, table.require(TO)?);
    let mut graph = Graph {
        extras: Extras::new(table.titles(), |column| column == from || column == to),
        extra_count: table.titles().len() - 2,
        has_costs: !matches!(table.column(COST), Ok(None)),
        ..Graph::default()
    };
    let mut seen = FxHashSet::default();
    while let Some(row) = table.next_row()? {
        let tail = VertexId::new(graph.names.intern(row.name(from)?));
        if row.text(to).is_empty() {
            continue;
        }
        let head = VertexId::new(graph.names.intern(row.text(to)));
        let ends = if sources.undirected && head < tail { (head, tail) } else { (tail, head) };
        if sources.simple && (tail == head || !seen.insert(ends)) {
            let (from, to) = (quote(row.text(from)), quote(row.text(to)));
            let fault = if tail == head { "is a loop" } else { "is there twice" };
            return Err(row.error(format!("the graph is not simple: {from} to {to} {fault}")));
        }
        graph.arcs.push((tail, head));
        graph.extras.push(row);
    }
    Ok(graph)
}

pub fn write(file: &ExtensionFile, out: impl Write) -> io::Result<()> {
    let mut table = TableWriter::new(out, ["from", "to"])?;
    // A vertex gets a row of its own unless an arc introduces it in its turn.
    let mut named = 0;
    for &(tail, head) in file.instance.arcs() {
        let (first, second) = (tail.index(), head.index());
        let in_turn = first <= named && second <= named.max(first + 1);
        let end = first.max(second) + 1;
        for vertex in (named..end).filter(|_| !in_turn) {
            table.text(file.names.get(vertex))?.text("")?.end_row()?;
        }
        named = named.max(end);
        table.text(file.name(tail))?.text(file.name(head))?.end_row()?;
    }
    for vertex in named..file.names.len() {
        table.text(file.names.get(vertex))?.text("")?.end_row()?;
    }
    table.finish()
}
