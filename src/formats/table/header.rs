//! Finds a table's header, its delimiter, and its columns under their usual names.

use csv::StringRecord;

use super::cells::{clean, records};
use crate::formats::titles::{Index, Titles};
use crate::formats::{Text, quote};
use crate::model::{Error, Result};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How many lines of titles and remarks may stand above the header.
const MAX_PREAMBLE: usize = 50;
/// A longer first line is that of some other kind of file, and not worth splitting.
const MAX_HEADER_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub(super) struct Header<'a> {
    pub line: &'a str,
    /// The text below the header.
    pub body: &'a str,
    pub delimiter: u8,
    pub titles: Vec<String>,
}

impl<'a> Header<'a> {
    /// The header of a table in memory.
    pub fn of_titles(titles: Vec<String>) -> Self {
        Self { line: "", body: "", delimiter: b',', titles }
    }

    /// The first row that has the `needed` columns, or else the one that comes nearest.
    pub fn find(text: &'a Text, needed: &[Titles]) -> Result<Self> {
        let mut delimiters = if text.is_sheet() { vec![b','] } else { DELIMITERS.to_vec() };
        let mut nearest: Option<((usize, bool, usize), Self)> = None;
        let mut rest = text.as_str();
        for _ in 0..=MAX_PREAMBLE {
            rest = rest.trim_start_matches('\n');
            let (line, below) = rest.split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
            if line.len() > MAX_HEADER_BYTES {
                return Err(text.error_at(line, "the line is too long for the header of a table"));
            }
            if let Some(declared) = declared_delimiter(line).filter(|_| !text.is_sheet()) {
                delimiters = vec![declared];
            } else if !line.trim().is_empty() {
                let readings = delimiters.iter().rev().map(|&d| Self::split(rest, d));
                let ranked = readings.map(|header| (header.rank(needed), header));
                let (rank, header) = ranked.max_by_key(|(rank, _)| *rank).expect("a delimiter");
                if rank.0 == needed.len() && (rank.1 || !needed.is_empty()) {
                    return Ok(header);
                }
                if nearest.as_ref().is_none_or(|(best, _)| (rank.0, rank.1) > (best.0, best.1)) {
                    nearest = Some((rank, header));
                }
            }
            rest = below;
        }
        nearest.map(|(_, header)| header).ok_or_else(|| text.error("the file is empty"))
    }

    /// Whether this line and the next few have two or more cells each, as those of a table do.
    pub fn heads_a_table(&self) -> bool {
        const LOOKED_AT: usize = 3;
        let rows = records(self.body, self.delimiter).into_records().take(LOOKED_AT);
        self.titles.len() > 1 && rows.flatten().all(|row| row.len() > 1)
    }

    /// Takes the first row of `part` for the header.
    fn split(part: &'a str, delimiter: u8) -> Self {
        let (cells, end) = first_row(part, delimiter);
        let mut titles: Vec<_> = cells.iter().map(|cell| clean(cell).into()).collect();
        titles.truncate(titles.iter().rposition(|t: &String| !t.is_empty()).map_or(0, |i| i + 1));
        let (line, body) = part.split_at(end);
        Self { line, body, delimiter, titles }
    }

    /// How many needed columns are there, whether the next row fits below, and the width.
    fn rank(&self, needed: &[Titles]) -> (usize, bool, usize) {
        let found = needed.iter().filter(|column| self.position(column) != Ok(None)).count();
        let (width, below) = (self.titles.len(), Self::split(self.body, self.delimiter));
        (found, width > 1 && below.titles.len() <= width, width)
    }

    pub fn position(&self, column: Titles) -> Result<Option<usize>, String> {
        match Index::new(&self.titles).find(column)[..] {
            [first, second, ..] => {
                let [first, second] = [first, second].map(|place| quote(&self.titles[place]));
                Err(format!("the columns {first} and {second} mean the same"))
            }
            ref places => Ok(places.first().copied()),
        }
    }

    /// Says that a column is missing, and what was guessed on the way to this header.
    pub fn lacks(&self, text: &Text, column: Titles) -> Error {
        let names: Vec<_> = column.iter().take(4).map(|name| quote(name)).collect();
        let others = match &names[1..] {
            [] => String::new(),
            others => format!(" (or {})", others.join(", ")),
        };
        let header = if text.is_sheet() { self.titles.join(",") } else { self.line.trim().into() };
        let guess = text.notice().map(|notice| format!("; {notice}")).unwrap_or_default();
        let cause = format!("no column {}{others} in the header {}", names[0], quote(&header));
        let advice = match column {
            [role, _, ..] => format!("; --column {role}=TITLE names another"),
            _ => String::new(),
        };
        text.error_at(self.line, cause + &advice + &guess)
    }
}

/// The cells of the first row, and where it ends. A CSV reader is slow to set up, and the search
/// for the header needs hundreds, so a line without quotation marks is just split.
fn first_row(part: &str, delimiter: u8) -> (StringRecord, usize) {
    let rest = part.trim_start_matches('\n');
    let line = rest.split_inclusive('\n').next().unwrap_or_default();
    if !line.contains('"') {
        let cells = line.trim_end_matches('\n').split(char::from(delimiter));
        return (cells.collect(), part.len() - rest.len() + line.len());
    }
    let mut reader = records(part, delimiter);
    let first = reader.records().next().and_then(Result::ok).unwrap_or_default();
    (first, reader.position().byte() as usize)
}

/// The delimiter of a `sep=;` line, which Excel reads and some tools write.
pub(super) fn declared_delimiter(line: &str) -> Option<u8> {
    let (key, value) = line.trim_start_matches('"').split_once('=')?;
    value.bytes().next().filter(|byte| byte.is_ascii() && key.eq_ignore_ascii_case("sep"))
}
