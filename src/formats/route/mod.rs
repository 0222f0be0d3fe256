//! A route as a summary, as JSON and as a table of steps, and read back from JSON.

mod claim;
mod json;
mod summary;
mod terms;

use std::io::{self, Write};

use serde::Serialize;

pub use claim::Claim;
pub use terms::Terms;

use super::{NetworkFile, Verdict};
use crate::model::{Cost, Decimal, Pass, Route};

/// A route with all that it takes to write it down. Each `write` fails only if writing does.
#[derive(Clone, Copy, Debug)]
pub struct RouteReport<'a> {
    file: &'a NetworkFile,
    terms: &'a Terms,
    route: &'a Route,
    seconds: f64,
}

impl<'a> RouteReport<'a> {
    /// The `route` that was found on the network of `file` under `terms`, in so many `seconds`.
    pub fn new(file: &'a NetworkFile, terms: &'a Terms, route: &'a Route, seconds: f64) -> Self {
        Self { file, terms, route, seconds }
    }

    /// Writes a few lines for a person.
    pub fn write_summary(&self, mut out: impl Write) -> io::Result<()> {
        summary::write(self, &mut out)
    }

    /// Writes one JSON object, which [`Claim`] reads back.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.write_json_with(out, ())
    }

    /// The same with the fields of `more`.
    pub(crate) fn write_json_with(&self, out: impl Write, more: impl Serialize) -> io::Result<()> {
        json::write(self, out, more)
    }

    /// Writes a table with a row a step, which keeps the other columns of the input.
    pub fn write_steps(&self, out: impl Write) -> io::Result<()> {
        let NetworkFile { network, extras, .. } = self.file;
        let titles = ["step", "from", "to", "link", "service", "cost", "total"];
        let mut table = extras.start_table(out, &titles)?;
        let mut total = Cost::ZERO;
        for (step, pass) in self.route.tour.iter().enumerate() {
            let cost = self.cost_of(pass);
            total += cost;
            table.number(step)?.text(network.name(pass.from))?.text(network.name(pass.to))?;
            table.number(pass.link.index())?.number(u8::from(pass.service))?;
            table.number(self.decimal(cost))?.number(self.decimal(total))?;
            extras.end_row(&mut table, pass.link)?;
        }
        table.finish()
    }

    /// How often the route goes straight back along a link, within its outings.
    pub(crate) fn u_turns(&self) -> usize {
        let turns = self.route.outings().flat_map(|outing| outing.windows(2));
        turns
            .filter(|p| p[0].from != p[0].to && p[1].heading() == p[0].heading().opposite())
            .count()
    }

    /// The cost of some passes, without penalties.
    fn distance(&self, passes: &[Pass]) -> Decimal {
        self.decimal(passes.iter().map(|pass| self.cost_of(pass)).sum())
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let route = self.route;
        Verdict::new(route.status, route.method, self.seconds)
            .with_cost(self.file.network.scale(), route.cost, route.lower_bound)
            .with_reason(route.reason.clone())
    }

    /// The cost of the passes that serve, and of the others, if there is a route.
    fn required_and_extra(&self) -> Option<[Decimal; 2]> {
        let serving = self.route.tour.iter().filter(|pass| pass.service);
        let required = serving.map(|pass| self.cost_of(pass)).sum();
        Some(
            [required, self.route.cost? - self.route.penalty - required]
                .map(|cost| self.decimal(cost)),
        )
    }

    fn cost_of(&self, pass: &Pass) -> Cost {
        self.file.network.links()[pass.link.index()].cost_of(pass.reversed)
    }

    fn decimal(&self, cost: Cost) -> Decimal {
        self.file.network.scale().decimal(cost)
    }
}
