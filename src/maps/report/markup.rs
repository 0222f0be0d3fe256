//! What GPX, KML and the page share.

pub const CREDIT_LINK: &str = "https://www.openstreetmap.org/copyright";

/// Text for XML or HTML, without the characters that XML has no way to write.
pub fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    quick_xml::escape::escape(text).into_owned()
}
