//! Numbers with a decimal comma or with their digits in groups.

use crate::model::{Decimal, canonical};

const MARKS: [char; 2] = ['.', ','];
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Whether a number has the shape of `1,234` or `1.234`, which can be read in two ways.
#[inline]
pub fn is_ambiguous(cell: &str) -> bool {
    match cell.trim_start_matches(['-', '+']).as_bytes() {
        [b'1'..=b'9', middle @ .., b'.' | b',', a, b, c] if middle.len() < 3 => {
            middle.iter().chain([a, b, c]).all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// The decimal mark of the writer of this number, if the number gives it away.
pub fn evident_mark(cell: &str) -> Option<char> {
    let last = cell.chars().rfind(|c| MARKS.contains(c)).filter(|_| !is_ambiguous(cell))?;
    let mark = if cell.matches(last).count() == 1 { last } else { other_mark(last) };
    parse(cell, mark).map(|_| mark)
}

/// Reads a number by its own decimal mark, which is the point if it does not give that away.
#[inline]
pub fn read(cell: &str) -> Option<Decimal> {
    Decimal::parse(cell).or_else(|| {
        let cell = canonical(cell);
        parse(&cell, evident_mark(&cell).unwrap_or('.'))
    })
}

/// Reads a number with the given decimal mark. The other mark, or a space, may group thousands.
pub fn parse(cell: &str, mark: char) -> Option<Decimal> {
    // Accountants write -2 as (2) or 2-.
    let bracketed = cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')'));
    if let Some(size) = bracketed.or(cell.strip_suffix('-')) {
        let is_plain = |end: char| end.is_ascii_digit();
        let size = Some(size).filter(|size| size.starts_with(is_plain) && size.ends_with(is_plain));
        return parse(&format!("-{}", size?), mark);
    }
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let mut groups = whole.split(|c| c == other_mark(mark) || SPACERS.contains(&c));
    let mut plain = groups.next()?.replace('−', "-");
    for group in groups {
        if group.len() != 3 || !plain.ends_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        plain += group;
    }
    Decimal::parse(&if fraction.is_empty() { plain } else { format!("{plain}.{fraction}") })
}

fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}
