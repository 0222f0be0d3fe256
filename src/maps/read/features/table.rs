//! A table with a column of shapes, in WKT, hexadecimal WKB or GeoJSON.

use super::geojson;
use super::shape::Shape;
use super::store::Features;
use crate::formats::attributes::values::is_blank;
use crate::formats::attributes::{Record, Role};
use crate::formats::network::unknown_format;
use crate::formats::table::{Table, is_table, is_total};
use crate::formats::{Text, numbers};
use crate::model::Result;

/// How many rows are looked at for a shape.
const LOOKED_AT: usize = 20;

/// Whether a text is a table with shapes, or a shape on each line. `columns` may name their column.
pub fn has_shapes(text: &Text, columns: &[(String, String)]) -> bool {
    is_bare(text) || !matches!(open(text, columns), Ok(None))
}

fn is_bare(text: &Text) -> bool {
    let first = text.as_str().trim_start().lines().next().unwrap_or_default();
    !text.is_sheet() && is_shape(first) && Shape::parse(first.trim()).is_ok()
}

/// The table and the position of its shapes, by their title or else by their looks.
fn open<'a>(text: &'a Text, columns: &[(String, String)]) -> Result<Option<(Table<'a>, usize)>> {
    if let Some((_, title)) = columns.iter().rfind(|(role, _)| role == Role::Geometry.name()) {
        let table = Table::open(text, &[&[title]])?;
        let column = table.require(&[title])?;
        return Ok(Some((table, column)));
    }
    let with_shapes = |table: Table<'a>| {
        let (mut rows, width) = (table.rewound(), table.titles().len());
        let titled = table.column(Role::Geometry.titles()).ok().flatten();
        for _ in 0..LOOKED_AT {
            let row = rows.next_row().ok()??;
            let mut columns = titled.into_iter().chain(0..width);
            if let Some(column) = columns.find(|&column| is_shape(row.text(column))) {
                return Some((table, column));
            }
        }
        None
    };
    let ways: [&[_]; 2] = [&[Role::Geometry.titles()], &[]];
    Ok(ways.into_iter().find_map(|needed| with_shapes(Table::open(text, needed).ok()?)))
}

fn is_shape(cell: &str) -> bool {
    const WORDS: [&str; 5] =
        ["LINESTRING", "POLYGON", "GEOMETRYCOLLECTION", "CURVE", "CIRCULARSTRING"];
    let cell = cell.trim_start_matches("\\x");
    let start = cell.split('(').next().filter(|start| start.len() < cell.len().min(40));
    let is_text = start.is_some_and(|start| WORDS.iter().any(|w| start.to_uppercase().contains(w)));
    let has_numbers = || cell.trim_end().ends_with(')') && cell.contains(char::is_numeric);
    // The byte order, and the type of a line, a polygon or several of them.
    let is_binary =
        ["0102", "0103", "0105", "0106", "01EA03", "01ED03", "0000000002", "0020000002"];
    let is_binary = is_binary
        .iter()
        .any(|start| cell.get(..start.len()).is_some_and(|s| s.eq_ignore_ascii_case(start)));
    (is_text && has_numbers())
        || (is_binary && cell.len() > 80 && cell.bytes().all(|byte| byte.is_ascii_hexdigit()))
        || (cell.starts_with('{') && cell.contains("\"coordinates\"") && !cell.contains("Point"))
}

pub fn read(
    text: &Text,
    columns: &[(String, String)],
    features: &mut Features,
) -> Result<&'static str> {
    features.crs = text.columns().and_then(|columns| columns.crs.clone());
    if is_bare(text) {
        for (line, cell) in
            (1..).zip(text.as_str().lines()).filter(|(_, cell)| !cell.trim().is_empty())
        {
            let shape =
                shape(cell.trim(), features).map_err(|cause| text.error_on_line(line, cause))?;
            features.push(Some(line), None, shape);
        }
        return Ok("WKT");
    }
    let Some((mut table, column)) = open(text, columns)? else {
        let advice =
            "the table has no column of lines or polygons; --column geometry=TITLE names one";
        return Err(text.error(if is_table(text) { advice.into() } else { unknown_format() }));
    };
    let (titles, mut counted) = (table.titles().to_vec(), (0, 0));
    while let Some(row) = table.next_row()? {
        for (place, title) in titles.iter().enumerate().filter(|&(place, _)| place != column) {
            // Only the table knows its decimal mark.
            let cell = row.text(place);
            let number = numbers::is_ambiguous(cell).then(|| row.number(place).ok()?).flatten();
            features.set(title, Some(number.map(|n| n.to_string()).as_deref().unwrap_or(cell)));
        }
        let fault = |cause| row.cell_error(column, &format!("is no shape: {cause}"));
        let shape = shape(row.text(column), features).map_err(fault)?;
        features.push(row.line(&mut counted), None, shape);
    }
    features.notices.extend(table.notices());
    Ok("table with shapes")
}

fn shape(cell: &str, features: &mut Features) -> Result<Shape, String> {
    let (shape, code) = match cell {
        _ if is_blank(cell) || is_total(cell) => Default::default(),
        _ if cell.starts_with('{') => (geojson::shape(cell)?, None),
        _ => Shape::parse(cell)?,
    };
    let named = || code.filter(|&code| code > 0).map(|code| format!("EPSG:{code}"));
    features.crs = features.crs.take().or_else(named);
    Ok(shape)
}
