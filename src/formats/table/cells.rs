//! From a line of a table to its cells.

use super::write;

pub fn records(part: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(part.as_bytes())
}

/// Takes off the padding, and the apostrophe that keeps a cell from being taken for a formula.
#[inline]
pub fn clean(cell: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(|byte| (b'('..=b'z').contains(byte));
    let bytes = cell.as_bytes();
    if is_plain(bytes.first()) && is_plain(bytes.last()) { cell } else { unpadded(cell) }
}

fn unpadded(padded: &str) -> &str {
    let mut cell = padded.trim();
    if padded.starts_with(' ') {
        // Quotation marks that come after a space are still there.
        cell = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    }
    match cell.strip_prefix('\'') {
        Some(guarded) if write::needs_guard(guarded) => guarded,
        _ => cell,
    }
}
