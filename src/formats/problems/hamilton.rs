//! Graphs in which a Hamiltonian cycle is sought: TSPLIB files and tables.

use crate::formats::extension::{ExtensionFile, Sources};
use crate::formats::words::{Words, value};
use crate::formats::{Text, quote};
use crate::model::{Names, Result};
use crate::theory::reductions::Graph;

/// More lines than a header has.
const HEADER_LINES: usize = 40;

/// A graph with the names of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HamiltonFile {
    /// The graph.
    pub instance: Graph,
    /// Those of a table; TSPLIB counts from 1.
    names: Option<Names>,
}

impl HamiltonFile {
    /// Reads a TSPLIB file of type `HCP`, which is undirected; or a table `from,to`, which is so
    /// only if `undirected` says so, and whose `columns` are as for [`Sources`].
    ///
    /// # Errors
    ///
    /// Names the file, the line and the cause of the first fault.
    pub fn read(text: &Text, undirected: bool, columns: &[(String, String)]) -> Result<Self> {
        if field(text, "DIMENSION").or(field(text, "TYPE")).is_some() {
            if !columns.is_empty() {
                return Err(text.error("--column does not apply: a TSPLIB file has no columns"));
            }
            return Ok(Self { instance: read_tsplib(text)?, names: None });
        }
        let sources = Sources { columns, ..Sources::new(text) };
        let ExtensionFile { instance, names, .. } = ExtensionFile::read(&sources)?;
        let arcs =
            instance.arcs().iter().map(|(tail, head)| (tail.index(), head.index())).collect();
        let build = if undirected { Graph::undirected } else { Graph::directed };
        Ok(Self { instance: build(names.len(), arcs)?, names: Some(names) })
    }

    /// The name of a vertex.
    ///
    /// # Panics
    ///
    /// If a table has no such vertex.
    pub fn name(&self, vertex: usize) -> String {
        self.names.as_ref().map_or_else(|| (vertex + 1).to_string(), |n| n.get(vertex).to_owned())
    }
}

fn read_tsplib(text: &Text) -> Result<Graph> {
    let choice = |key, known: &[&str]| match field(text, key) {
        None => Ok(0),
        Some(found) => known.iter().position(|k| found.eq_ignore_ascii_case(k)).ok_or_else(|| {
            text.error_at(found, format!("{key} is {}, not {}", quote(found), known.join(" or ")))
        }),
    };
    choice("TYPE", &["HCP"])?;
    let has_lists = choice("EDGE_DATA_FORMAT", &["EDGE_LIST", "ADJ_LIST"])? == 1;
    let required =
        |key| field(text, key).ok_or_else(|| text.error_at_end(format!("`{key}` is missing")));
    let count = Words::new(text, required("DIMENSION")?).size("the number of vertices")?;
    let mut words = Words::new(text, text.onwards(required("EDGE_DATA_SECTION")?));
    let mut edges = Vec::new();
    while let Some(from) = read_vertex(&mut words, count)? {
        if has_lists {
            while let Some(to) = read_vertex(&mut words, count)? {
                edges.push((from, to));
            }
        } else {
            let to = read_vertex(&mut words, count)?;
            edges.push((from, to.ok_or_else(|| words.error("the last edge has only one end"))?));
        }
    }
    match words.next().filter(|word| !word.eq_ignore_ascii_case("EOF")) {
        Some(word) => Err(words.error(format!("{} after the edges is not supported", quote(word)))),
        None => Graph::undirected(count, edges),
    }
}

/// A vertex, or `None` at the end of a list.
fn read_vertex(words: &mut Words, count: usize) -> Result<Option<usize>> {
    let mut ahead = words.clone();
    if ahead.next().is_some_and(|word| word == "-1" || word.eq_ignore_ascii_case("EOF")) {
        *words = ahead;
        return Ok(None);
    }
    match words.parse::<usize>("a vertex, or -1 after the last edge")? {
        vertex if (1..=count).contains(&vertex) => Ok(Some(vertex - 1)),
        vertex => Err(words.error(format!("the vertex {vertex} is not among 1 to {count}"))),
    }
}

fn field<'a>(text: &'a Text, key: &str) -> Option<&'a str> {
    text.lines().take(HEADER_LINES).find_map(|line| value(line, key))
}
