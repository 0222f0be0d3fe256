//! A sheet of an `.xlsx` or `.ods` workbook as CSV, so that it is read as any other table is.

mod archive;

use std::io::Cursor;

use calamine::{Data, DataType, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::decode::{MAX_BYTES, too_large};
use super::numbers::{evident_mark, is_ambiguous};
use super::quote::{listed, quote};
pub use archive::Kind;
use archive::{check_span, damaged};

pub const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// One sheet. A line of its CSV is the row of the same number.
pub struct Sheet {
    pub name: String,
    pub csv: String,
    /// The other sheets that could have been meant.
    pub others: Vec<String>,
}

/// A filled cell with its row and column.
type Cell = ((u32, u32), Data);

/// Reads the sheet of this name, or else the first that is visible and neither empty nor a cover.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Sheet, String> {
    match archive::inspect(bytes)? {
        Kind::Xlsx => choose(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, wanted, stream_cells),
        Kind::Ods => {
            choose(Ods::new(Cursor::new(bytes)).map_err(damaged)?, wanted, |book, name| {
                let range = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                let place = |row, column| (top + row as u32, left + column as u32);
                Ok(range.used_cells().map(|(r, c, value)| (place(r, c), value.clone())).collect())
            })
        }
    }
}

fn choose<'a, Book: Reader<Cursor<&'a [u8]>>>(
    mut book: Book,
    wanted: Option<&str>,
    cells_of: impl Fn(&mut Book, &str) -> Result<Vec<Cell>, String>,
) -> Result<Sheet, String> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = sheets.filter(|sheet| wanted.is_some() || sheet.visible == SheetVisible::Visible);
    let mut names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = wanted {
        let Some(name) = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase())
        else {
            return Err(format!("there is no sheet {}, only {}", quote(wanted), listed(&names)));
        };
        names = vec![name.clone()];
    }
    let (mut others, mut chosen, mut unread) = (Vec::new(), None, names.into_iter());
    while chosen.as_ref().is_none_or(|(_, cells): &(_, Vec<_>)| is_cover(cells))
        && let Some(name) = unread.next()
    {
        let cells = cells_of(&mut book, &name)?;
        if !cells.is_empty() {
            others.extend(chosen.replace((name, cells)).map(|(cover, _)| cover));
        }
    }
    let (name, cells) = chosen.ok_or("the sheet is empty")?;
    others.extend(unread);
    Ok(Sheet { name, csv: to_csv(cells)?, others })
}

/// Whether a sheet has only lines of text in one column, and so no table.
fn is_cover(cells: &[Cell]) -> bool {
    cells.iter().all(|((_, column), value)| *column == cells[0].0.1 && value.is_string())
}

/// Goes cell by cell, since one stray cell in a far corner would make a range enormous.
fn stream_cells(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Vec<Cell>, String> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut cells, mut bytes) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let value = Data::from(cell.get_value().clone());
        if let Data::String(text) = &value {
            bytes += text.len() as u64;
        }
        cells.extend((value != Data::Empty).then(|| (cell.get_position(), value)));
        if bytes > MAX_BYTES {
            return Err(too_large());
        }
        check_span(cells.len() as u64)?;
    }
    Ok(cells)
}

fn to_csv(mut cells: Vec<Cell>) -> Result<String, String> {
    cells.sort_by_key(|&(place, _)| place);
    cells.dedup_by_key(|&mut (place, _)| place);
    let columns = cells.iter().map(|&((_, column), _)| column);
    let (left, right) = (columns.clone().min().unwrap_or(0), columns.max().unwrap_or(0));
    let rows = cells.chunk_by(|a, b| a.0.0 == b.0.0);
    check_span(rows.clone().count() as u64 * (u64::from(right - left) + 1))?;
    check_span(cells.last().map_or(0, |&((row, _), _)| row.into()))?;
    let has_commas = cells.iter().any(
        |(_, value)| matches!(value, Data::String(text) if evident_mark(text.trim()) == Some(',')),
    );

    let (mut csv, mut line) = (String::new(), 0);
    for row in rows {
        let (number, mut column) = (row[0].0.0, left);
        csv.extend((line..number).map(|_| '\n'));
        for &((_, place), ref value) in row {
            csv.extend((column..place).map(|_| ','));
            csv += &field(value, has_commas);
            column = place;
        }
        csv.extend((column..right).map(|_| ',').chain(['\n']));
        line = number + 1;
    }
    Ok(csv)
}

/// Where text in the sheet `has_commas` for decimal marks, 1.234 must not pass for a thousand.
fn field(value: &Data, has_commas: bool) -> String {
    match value {
        Data::Float(number) if number.fract() != 0.0 => {
            // Spreadsheets show 15 digits, and hide the noise of binary arithmetic beyond them.
            let shown = format!("{number:.14e}").parse().unwrap_or(*number).to_string();
            if has_commas && is_ambiguous(&shown) { shown + "0" } else { shown }
        }
        // The number behind a date or a time counts days, which nobody means as a cost.
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}");
            match moment.as_f64() {
                ..1.0 => time,
                days if days.fract() == 0.0 => format!("{year}-{month:02}-{day:02}"),
                _ => format!("{year}-{month:02}-{day:02} {time}"),
            }
        }
        Data::String(text) => {
            format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r', '\0'], " "))
        }
        other => other.to_string(),
    }
}
