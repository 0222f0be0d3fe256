//! Text that looks the same, whichever keyboard or program wrote it.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Text with composed accents, plain spaces, plain letters and digits for full-width ones, and
/// nothing of zero width.
#[inline]
pub fn canonical(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || (text.chars().all(|c| plain(c) == Some(c)) && is_nfc(text)) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().filter_map(plain).nfc().collect::<String>().trim().into())
}

fn plain(c: char) -> Option<char> {
    match c {
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xff01 + '!' as u32),
        _ if !c.is_ascii() && c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}
