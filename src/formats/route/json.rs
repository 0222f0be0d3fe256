//! A route as JSON, written step by step without a copy in memory.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::{RouteReport, Terms};
use crate::model::{Decimal, LinkId, Obstacle, Pass};

pub fn write(report: &RouteReport, out: impl Write) -> io::Result<()> {
    let (network, route) = (&report.file.network, report.route);
    let step = |pass: &Pass| Step {
        from: network.name(pass.from),
        to: network.name(pass.to),
        link: pass.link.index(),
        service: pass.service,
    };
    let blocked = |&(id, obstacle): &(LinkId, Obstacle)| {
        let link = &network.links()[id.index()];
        let (from, to) = (network.name(link.from), network.name(link.to));
        Blocked { link: id.index(), from, to, reason: obstacle.to_string() }
    };
    let shape = report.required_and_extra().map(|[required_cost, extra_cost]| Shape {
        required_cost,
        extra_cost,
        closed: route.is_closed(),
    });
    let answer = Answer {
        shape,
        request: report.terms,
        tour: Sequence(route.tour.iter().map(step)),
        left_out: route.left_out.iter().map(|(id, _)| id.index()).collect(),
        obstacles: Sequence(route.left_out.iter().map(blocked)),
    };
    report.verdict().write_json(out, answer)
}

#[derive(Serialize)]
struct Answer<'a, Tour, Obstacles> {
    #[serde(flatten)]
    shape: Option<Shape>,
    request: &'a Terms,
    tour: Tour,
    left_out: Vec<usize>,
    obstacles: Obstacles,
}

#[derive(Serialize)]
struct Shape {
    required_cost: Decimal,
    extra_cost: Decimal,
    closed: bool,
}

#[derive(Serialize)]
struct Step<'a> {
    from: &'a str,
    to: &'a str,
    link: usize,
    service: bool,
}

#[derive(Serialize)]
struct Blocked<'a> {
    link: usize,
    from: &'a str,
    to: &'a str,
    reason: String,
}

struct Sequence<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Sequence<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}
