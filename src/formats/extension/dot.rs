//! The extended graph as a Graphviz drawing.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use super::ExtensionFile;
use crate::model::Way;

/// Added arcs are red and dashed, and carry their weight. Vertices go by number, so that a name
/// is never more than a label.
pub fn write(file: &ExtensionFile, added: &[Way], mut out: impl Write) -> io::Result<()> {
    let (kind, link) =
        if file.instance.is_directed() { ("digraph", "->") } else { ("graph", "--") };
    writeln!(out, "{kind} extension {{")?;
    for vertex in 0..file.names.len() {
        writeln!(out, "  {vertex} [label=\"{}\"];", Escaped(file.names.get(vertex)))?;
    }
    for (tail, head) in file.instance.arcs() {
        writeln!(out, "  {} {link} {};", tail.index(), head.index())?;
    }
    for arc in added {
        let (tail, head, cost) = (arc.tail.index(), arc.head.index(), file.scale.decimal(arc.cost));
        writeln!(out, "  {tail} {link} {head} [color=red, style=dashed, label=\"{cost}\"];")?;
    }
    writeln!(out, "}}")
}

/// Text in which Graphviz finds no escape sequence and no entity.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|symbol| match symbol {
            '"' | '\\' => write!(f, "\\{symbol}"),
            '&' => f.write_str("&amp;"),
            _ if symbol.is_control() => f.write_char(' '),
            _ => f.write_char(symbol),
        })
    }
}
