//! A pass over a workbook's archive before it is read. The reader allocates what the file
//! announces, so a few bytes could otherwise ask for all memory.

use std::io::{self, BufReader, Cursor, Read, Seek};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::formats::decode::{MAX_BYTES, too_large};

/// The most cells that the filled part of a sheet may span: a million rows of twenty columns.
const MAX_CELLS: u64 = 20_000_000;

pub enum Kind {
    Xlsx,
    Ods,
}

impl Kind {
    /// That of an archive, if it is a workbook.
    pub fn of(archive: &ZipArchive<impl Read + Seek>) -> Option<Self> {
        let mut kinds = [("xl/workbook.xml", Self::Xlsx), ("content.xml", Self::Ods)].into_iter();
        kinds.find(|(part, _)| archive.index_for_name(part).is_some()).map(|(_, kind)| kind)
    }
}

/// Tells the kind of a workbook, and fails if it is not whole or exceeds the limits.
pub fn inspect(bytes: &[u8]) -> Result<Kind, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let kind =
        Kind::of(&archive).ok_or("this archive is not an .xlsx or .ods workbook; unpack it")?;
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = entry.size();
        room = room.checked_sub(size).ok_or_else(too_large)?;
        let is_xml = entry.name().is_ok_and(|name| name.to_lowercase().ends_with(".xml"));
        let mut content = entry.take(size + 1);
        if is_xml {
            scan(&mut content)?;
        }
        io::copy(&mut content, &mut io::sink()).map_err(damaged)?;
        if content.limit() == 0 {
            return Err(damaged("a part is larger than it says"));
        }
    }
    Ok(kind)
}

fn scan(xml: impl Read) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(xml));
    reader.config_mut().expand_empty_elements = true;
    let (mut extent, mut buffer, mut depth) = (Extent::default(), Vec::new(), 0_usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) => {
                depth += 1;
                extent.enter(&element)?;
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Text(text) => extent.add_text(text.len() as u64)?,
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(damaged("an element is never closed")),
            _ => {}
        }
    }
}

/// How much one part comes to once its repeated rows, cells and spaces are spelled out.
#[derive(Default)]
struct Extent {
    /// Where the current row and cell end.
    row: u64,
    column: u64,
    row_repeats: u64,
    /// How often the current cell is there; 0 if it is empty.
    copies: u64,
    width: u64,
    /// The cells that the filled parts of the sheets span: the earlier ones, and the current one.
    spans: [u64; 2],
    bytes: u64,
}

impl Extent {
    fn enter(&mut self, element: &BytesStart) -> Result<(), String> {
        let attribute = |name: &str| element.try_get_attribute(name).ok().flatten();
        let count = |name| {
            let count = attribute(name).and_then(|count| count.value.parse().ok());
            count.unwrap_or(1_u64).min(u32::MAX.into())
        };
        match element.local_name().as_ref() {
            "sst" => return check_span(count("uniqueCount")),
            "s" => return self.add_text(count("text:c")),
            "table" => (self.row, self.width, self.spans) = (0, 0, [self.spans.iter().sum(), 0]),
            "table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                (self.row, self.column) = (self.row.saturating_add(self.row_repeats), 0);
            }
            "table-cell" | "covered-table-cell" => {
                let repeats = count("table:number-columns-repeated");
                self.column = self.column.saturating_add(repeats);
                let is_filled = element.contains("value") || element.contains("formula");
                self.copies = u64::from(is_filled) * repeats * self.row_repeats;
                if is_filled {
                    self.width = self.width.max(self.column);
                    self.spans[1] = self.row.saturating_mul(self.width);
                    check_span(self.spans[0].saturating_add(self.spans[1]))?;
                    return self.add_text(element.len() as u64);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, length: u64) -> Result<(), String> {
        self.bytes = self.bytes.saturating_add(length.saturating_mul(self.copies));
        if self.bytes > MAX_BYTES { Err(too_large()) } else { Ok(()) }
    }
}

pub fn check_span(cells: u64) -> Result<(), String> {
    match cells > MAX_CELLS {
        true => Err(format!("the workbook spans more than the limit of {MAX_CELLS} cells")),
        false => Ok(()),
    }
}

pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the workbook is damaged or cut off: {cause}")
}
