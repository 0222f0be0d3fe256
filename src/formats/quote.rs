//! Pieces of an input in messages.

/// A piece of the input as a message shows it: in backquotes, short, and without control codes.
pub(crate) fn quote(part: &str) -> String {
    const SHOWN: usize = 60;
    let start: String = part.chars().take(SHOWN).collect();
    let rest = if start.len() < part.len() { "…" } else { "" };
    format!("`{}{rest}`", start.replace(char::is_control, " "))
}
