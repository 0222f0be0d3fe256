//! The directed rural postman instances of Vicente Campos.
//!
//! Four lines count the vertices, the vertices with required arcs, the arcs, and the required
//! components. Then come the size of each component, and a row `from, to, cost, required` an arc.

use super::NetworkBuilder;
use crate::formats::Text;
use crate::formats::words::Words;
use crate::model::{Result, Service};

pub fn recognises(text: &Text) -> bool {
    let mut counts = text.lines().take(4).peekable();
    counts.peek().is_some() && counts.all(|line| line.bytes().all(|byte| byte.is_ascii_digit()))
}

pub fn read(text: &Text, builder: &mut NetworkBuilder) -> Result<()> {
    let mut words = Words::new(text, text.as_str());
    let vertex_count = words.parse("the number of vertices")?;
    words.parse::<usize>("the number of vertices with required arcs")?;
    let announced: usize = words.parse("the number of arcs")?;
    for _ in 0..words.parse::<usize>("the number of components")? {
        words.parse::<usize>("the size of a component")?;
    }
    for line in words.rest().lines().filter(|line| line.contains(|c: char| c.is_alphanumeric())) {
        let mut words = Words::new(text, line);
        let ends = builder.numbered_ends(&mut words, vertex_count)?;
        let cost = words.parse("a cost")?;
        let service = match words.parse::<u8>("0 or 1 for required")? {
            0 => Service::Optional,
            1 => Service::Required,
            _ => return Err(words.error("expected 0 or 1 for required")),
        };
        words.finish()?;
        builder.add_link(ends, cost, None, service).map_err(|cause| words.error(cause))?;
    }
    builder.compare_count(text, "arcs", [announced, builder.link_count()], true)
}
