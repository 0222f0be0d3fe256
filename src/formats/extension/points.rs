//! The points of d-dimensional Eulerian extension, with a row for each vertex.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::graph::known_vertex;
use crate::formats::attributes::Record;
use crate::formats::table::{Roles, TableWriter};
use crate::formats::titles::Titles;
use crate::formats::{Text, quote};
use crate::model::{Decimal, Names, Result, VertexId};
use crate::theory::extension::Points;

pub const VERTEX: Titles = &["vertex", "node", "name", "id"];

pub fn read(
    text: &Text,
    names: &Names,
    roles: &mut Roles,
    notices: &mut Vec<String>,
) -> Result<Points> {
    let (mut table, [label]) = roles.open(text, [VERTEX])?;
    // A column without a title is the row number that a data frame writes.
    let is_axis = |&column: &usize| column != label && !table.titles()[column].is_empty();
    let is_remark = |&column: &usize| {
        let has = |test: fn(char) -> bool| table.any(column, &|cell| cell.contains(test));
        table.titles().len() > 2 && has(char::is_alphabetic) && !has(char::is_numeric)
    };
    let (remarks, axes): (Vec<_>, Vec<_>) =
        (0..table.titles().len()).filter(is_axis).partition(is_remark);
    for title in remarks.into_iter().map(|column| quote(&table.titles()[column])) {
        notices.push(format!("the column {title} has no numbers, and is no coordinate"));
    }
    if axes.is_empty() {
        return Err(table.header_error("there is no column of coordinates beside the vertex"));
    }
    let mut seen = vec![false; names.len()];
    let mut columns = vec![Vec::new(); axes.len()];
    while let Some(row) = table.next_row()? {
        let vertex = known_vertex(row, label, names)?.index();
        if std::mem::replace(&mut seen[vertex], true) {
            return Err(row.cell_error(label, "has a point already"));
        }
        for (values, &axis) in columns.iter_mut().zip(&axes) {
            values.push((vertex, row.number(axis)?.ok_or_else(|| row.blank(axis))?));
        }
    }
    notices.extend(table.notices());
    if let Some(vertex) = seen.iter().position(|&seen| !seen) {
        return Err(text.error(format!("the vertex {} has no point", quote(names.get(vertex)))));
    }
    let mut coordinates = vec![0; names.len() * axes.len()];
    for (axis, mut values) in columns.into_iter().enumerate() {
        values.sort_by_cached_key(|&(_, value)| order(value));
        for (equals, rank) in values.chunk_by(|a, b| a.1 == b.1).zip(0..) {
            equals.iter().for_each(|(vertex, _)| coordinates[vertex * axes.len() + axis] = rank);
        }
    }
    Points::new(axes.len(), coordinates)
}

/// Sorts numbers exactly, where floats would merge close ones: by sign, then by the length of the
/// whole part, then digit by digit.
fn order(number: Decimal) -> impl Ord {
    let digits = number.to_string();
    let size = (digits.find('.').unwrap_or(digits.len()), digits);
    if number.is_negative() { (None, Some(Reverse(size))) } else { (Some(size), None) }
}

pub fn write(points: &Points, names: &Names, out: impl Write) -> io::Result<()> {
    let axes = (1..=points.dimensions()).map(|axis| format!("x{axis}"));
    let mut table = TableWriter::new(out, std::iter::once("vertex".into()).chain(axes))?;
    for vertex in 0..names.len() {
        table.text(names.get(vertex))?;
        for coordinate in points.of(VertexId::new(vertex)) {
            table.number(coordinate)?;
        }
        table.end_row()?;
    }
    table.finish()
}
