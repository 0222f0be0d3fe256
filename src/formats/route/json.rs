//! A route as JSON, written step by step without a copy in memory.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{RouteReport, Terms};
use crate::model::{Decimal, LinkId, Network, Obstacle, Pass};

/// The tour is written in pieces of about this many bytes.
const CHUNK: usize = 1 << 16;

#[derive(Serialize)]
struct Head<'a, O, T> {
    #[serde(flatten)]
    totals: Option<Totals<O>>,
    request: &'a Terms,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<&'a BTreeMap<&'static str, String>>,
    left_out: Vec<usize>,
    obstacles: Vec<Blocked<'a>>,
    #[serde(flatten)]
    more: T,
}

#[derive(Serialize)]
struct Totals<O> {
    required_cost: Decimal,
    extra_cost: Decimal,
    distance: Decimal,
    penalty: Decimal,
    u_turns: usize,
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_cost: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outings: Option<Vec<O>>,
}

#[derive(Serialize)]
struct Blocked<'a> {
    link: usize,
    from: &'a str,
    to: &'a str,
    reason: String,
}

impl RouteReport<'_> {
    /// Writes one JSON object, which [`Claim`](super::Claim) reads back.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.write_json_with(out, self.outings(), ())
    }

    /// The same with these `outings`, if they are to be listed, and the fields of `more`.
    pub(crate) fn write_json_with(
        &self,
        out: impl Write,
        outings: Vec<impl Serialize>,
        more: impl Serialize,
    ) -> io::Result<()> {
        write(self, out, head(self, outings, more))
    }
}

fn write(report: &RouteReport, mut out: impl Write, head: impl Serialize) -> io::Result<()> {
    let mut text = Vec::new();
    report.verdict().write_json(&mut text, head)?;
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

fn head<'a, O, T>(report: &RouteReport<'a>, outings: Vec<O>, more: T) -> Head<'a, O, T> {
    let (network, route) = (&report.file.network, report.route);
    let blocked = |&(id, obstacle): &(LinkId, Obstacle)| {
        let link = &network.links()[id.index()];
        let (from, to) = (network.name(link.from), network.name(link.to));
        Blocked { link: id.index(), from, to, reason: obstacle.to_string() }
    };
    let totals = |[required_cost, extra_cost]: [_; 2]| Totals {
        required_cost,
        extra_cost,
        distance: report.distance(&route.tour),
        penalty: report.decimal(route.penalty),
        u_turns: report.u_turns(),
        closed: route.is_closed(),
        total_cost: report.balanced_total(),
        outings: report.terms.has_outings().then_some(outings),
    };
    Head {
        totals: report.required_and_extra().map(totals),
        request: report.terms,
        columns: report.file.provenance.as_ref().map(|provenance| &provenance.titles),
        left_out: route.left_out.iter().map(|(id, _)| id.index()).collect(),
        obstacles: route.left_out.iter().map(blocked).collect(),
        more,
    }
}

fn push_step(text: &mut Vec<u8>, network: &Network, pass: &Pass) -> io::Result<()> {
    text.extend_from_slice(br#"{"from":"#);
    serde_json::to_writer(&mut *text, network.name(pass.from))?;
    text.extend_from_slice(br#","to":"#);
    serde_json::to_writer(&mut *text, network.name(pass.to))?;
    text.extend_from_slice(br#","link":"#);
    text.extend_from_slice(itoa::Buffer::new().format(pass.link.0).as_bytes());
    // The names show the direction of any other pass.
    if pass.from == pass.to && network.links()[pass.link.index()].reverse_cost.is_some() {
        write!(text, r#","reversed":{}"#, pass.reversed)?;
    }
    if pass.refill {
        text.extend_from_slice(br#","refill":true"#);
    }
    text.extend_from_slice(if pass.service {
        br#","service":true}"#
    } else {
        br#","service":false}"#
    });
    Ok(())
}
