//! State machines: reading them, and the tests that cover them.

mod dot;
mod graphwalker;
mod suites;

use eulerize::LinkId;
use eulerize::formats::{NetworkFile, ReadOptions, Text};

fn read(content: &str) -> eulerize::Result<NetworkFile> {
    NetworkFile::read(&Text::read("model", content.as_bytes())?, &ReadOptions::default())
}

/// Each transition as `from>to:label`.
fn transitions(content: &str) -> Vec<String> {
    let NetworkFile { network, machine, .. } = &read(content).unwrap();
    let show = |(index, link): (usize, &eulerize::Link)| {
        let label = machine.as_ref().unwrap().label(LinkId::new(index));
        format!("{}>{}:{label}", network.name(link.from), network.name(link.to))
    };
    network.links().iter().enumerate().map(show).collect()
}
