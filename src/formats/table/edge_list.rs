//! Edge lists without a header, as networkx and the graph collections write them: `a b`, `a b 2` or
//! `a b {'weight': 2}`, with spaces or a delimiter between the cells.

use super::cells::{clean, records};
use crate::formats::columns::{Columns, Rows};
use crate::formats::{Text, literal, numbers};
use crate::model::Result;

/// How many lines are looked at to tell whether a text is an edge list.
const LOOKED_AT: usize = 200;
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// The edges, if the text is such a list.
pub fn read(text: &Text) -> Result<Option<Columns>> {
    let lines = (1..).zip(text.as_str().lines().map(str::trim));
    let lines = lines.filter(|(_, line)| line.contains(char::is_alphanumeric));
    let mut lines = lines.filter(|(_, line)| !line.starts_with(['#', '%'])).peekable();
    let Some(&(_, first)) = lines.peek() else { return Ok(None) };
    let fits = |delimiter: &Option<u8>| {
        let edges = lines.clone().take(LOOKED_AT).map(|(_, line)| Edge::new(line, *delimiter));
        has_no_header(&edges.map_while(|edge| edge).collect::<Vec<_>>())
    };
    let present = DELIMITERS.into_iter().filter(|delimiter| first.as_bytes().contains(delimiter));
    let Some(delimiter) = present.map(Some).chain([None]).find(fits) else { return Ok(None) };

    let mut columns = Columns::of_graph(Rows::Arcs);
    for (number, line) in lines {
        let fault = |cause: &str| text.error_on_line(number, cause);
        let edge = Edge::new(line, delimiter)
            .ok_or_else(|| fault("expected an edge as above: two ends, and perhaps a cost"))?;
        let attributes = edge.attributes.iter().map(|(title, cell)| (&**title, &**cell));
        let ends = edge.ends.each_ref().map(String::as_str);
        columns.push_edge(number, ends, attributes).map_err(|cause| fault(&cause))?;
    }
    Ok(Some(columns))
}

struct Edge {
    ends: [String; 2],
    attributes: Vec<(String, String)>,
    /// Whether something other than a title follows the ends.
    is_data: bool,
}

impl Edge {
    fn new(line: &str, delimiter: Option<u8>) -> Option<Self> {
        let brace = line.find('{').filter(|_| line.ends_with('}'));
        let (line, dictionary) = line.split_at(brace.unwrap_or(line.len()));
        let mut cells: Vec<String> = match delimiter {
            None => line.split_whitespace().map(Into::into).collect(),
            Some(delimiter) if line.contains('"') => {
                let record = records(line, delimiter).into_records().next()?.ok()?;
                record.iter().map(|cell| clean(cell).into()).collect()
            }
            Some(delimiter) => line.split(char::from(delimiter)).map(|c| clean(c).into()).collect(),
        };
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        let cost = if brace.is_none() && cells.len() == 3 { cells.pop() } else { None };
        let (attributes, is_data) = match (brace, cost) {
            (Some(_), _) => (literal::dictionary(dictionary)?, true),
            (None, Some(cost)) => {
                let is_data = numbers::read(&cost).is_some();
                (vec![("cost".into(), cost)], is_data)
            }
            (None, None) => (Vec::new(), false),
        };
        Some(Self { ends: cells.try_into().ok()?, attributes, is_data })
    }
}

/// A first line with only two cells may be a header. It is none if they are numbers, or if they
/// come again as ends.
fn has_no_header(edges: &[Edge]) -> bool {
    let Some((first, others)) = edges.split_first() else { return false };
    let are_numbers = first.ends.iter().all(|end| end.parse::<i64>().is_ok());
    let comes_again = |end| others.iter().any(|other| other.ends.contains(end));
    first.is_data
        || (first.attributes.is_empty() && (are_numbers || first.ends.iter().any(comes_again)))
}
