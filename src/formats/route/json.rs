//! A route as JSON, written step by step without a copy in memory.

use std::io::{self, Write};

use serde::Serialize;

use super::{RouteReport, Terms};
use crate::model::{Decimal, LinkId, Network, Obstacle, Pass};

/// The tour is written in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

#[derive(Serialize)]
struct Head<'a> {
    #[serde(flatten)]
    shape: Option<Shape>,
    request: &'a Terms,
    left_out: Vec<usize>,
    obstacles: Vec<Blocked<'a>>,
}

#[derive(Serialize)]
struct Shape {
    required_cost: Decimal,
    extra_cost: Decimal,
    closed: bool,
}

#[derive(Serialize)]
struct Blocked<'a> {
    link: usize,
    from: &'a str,
    to: &'a str,
    reason: String,
}

pub fn write(report: &RouteReport, mut out: impl Write) -> io::Result<()> {
    let mut text = Vec::new();
    report.verdict().write_json(&mut text, head(report))?;
    // The tour goes into the same object. It is nearly all of the answer, and faster by hand.
    text.truncate(text.len() - "}\n".len());
    text.extend(br#","tour":["#);
    for (step, pass) in report.route.tour.iter().enumerate() {
        text.extend((step > 0).then_some(b','));
        push_step(&mut text, &report.file.network, pass)?;
        if text.len() >= CHUNK {
            out.write_all(&text)?;
            text.clear();
        }
    }
    text.extend(b"]}\n");
    out.write_all(&text)
}

fn head<'a>(report: &RouteReport<'a>) -> Head<'a> {
    let (network, route) = (&report.file.network, report.route);
    let blocked = |&(id, obstacle): &(LinkId, Obstacle)| {
        let link = &network.links()[id.index()];
        let (from, to) = (network.name(link.from), network.name(link.to));
        Blocked { link: id.index(), from, to, reason: obstacle.to_string() }
    };
    let shape = |[required_cost, extra_cost]: [_; 2]| Shape {
        required_cost,
        extra_cost,
        closed: route.is_closed(),
    };
    Head {
        shape: report.required_and_extra().map(shape),
        request: report.terms,
        left_out: route.left_out.iter().map(|(id, _)| id.index()).collect(),
        obstacles: route.left_out.iter().map(blocked).collect(),
    }
}

fn push_step(text: &mut Vec<u8>, network: &Network, pass: &Pass) -> io::Result<()> {
    text.extend_from_slice(br#"{"from":"#);
    serde_json::to_writer(&mut *text, network.name(pass.from))?;
    text.extend_from_slice(br#","to":"#);
    serde_json::to_writer(&mut *text, network.name(pass.to))?;
    text.extend_from_slice(br#","link":"#);
    text.extend_from_slice(itoa::Buffer::new().format(pass.link.0).as_bytes());
    text.extend_from_slice(if pass.service {
        br#","service":true}"#
    } else {
        br#","service":false}"#
    });
    Ok(())
}
