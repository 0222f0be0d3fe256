//! What the formats of a route share, and its table of steps.

use std::io::{self, Write};

use super::Terms;
use super::outing::{Outing, distance, total_cost};
use crate::formats::{NetworkFile, Verdict, write_fact};
use crate::model::{Cost, Decimal, Network, Pass, Route};

/// A route with all that it takes to write it down. Each `write` fails only if writing does.
#[derive(Clone, Copy, Debug)]
pub struct RouteReport<'a> {
    pub(super) file: &'a NetworkFile,
    pub(super) terms: &'a Terms,
    pub(super) route: &'a Route,
    seconds: f64,
    /// Says more than the route knows, if it is given.
    verdict: Option<&'a Verdict>,
}

impl<'a> RouteReport<'a> {
    /// The `route` that was found on the network of `file` under `terms`, in so many `seconds`.
    pub fn new(file: &'a NetworkFile, terms: &'a Terms, route: &'a Route, seconds: f64) -> Self {
        Self { file, terms, route, seconds, verdict: None }
    }

    pub(crate) fn with_verdict(self, verdict: &'a Verdict) -> Self {
        Self { verdict: Some(verdict), ..self }
    }

    /// Writes a table with a row a step, which keeps the other columns of the input.
    pub fn write_steps(&self, out: impl Write) -> io::Result<()> {
        let NetworkFile { network, extras, .. } = self.file;
        let titles = ["step", "from", "to", "link", "service", "cost", "total"];
        let mut table = extras.start_table(out, &titles)?;
        let mut total = Cost::ZERO;
        for (step, pass) in self.route.tour.iter().enumerate() {
            let cost = distance(network, [pass]);
            total += cost;
            table.number(step)?.text(network.name(pass.from))?.text(network.name(pass.to))?;
            table.number(pass.link.index())?.number(u8::from(pass.service))?;
            table.number(self.decimal(cost))?.number(self.decimal(total))?;
            extras.end_row(&mut table, pass.link)?;
        }
        table.finish()
    }

    /// How often the route turns round, within its outings.
    pub(crate) fn u_turns(&self) -> usize {
        let turns = self.route.outings().flat_map(|outing| outing.windows(2));
        turns.filter(|p| self.file.network.is_u_turn(p[0].heading(), p[1].heading())).count()
    }

    /// Writes the line of a summary that says which titles were read, if the file has any.
    pub(crate) fn write_provenance(&self, out: impl Write) -> io::Result<()> {
        let provenance = self.file.provenance.as_ref();
        provenance.map_or(Ok(()), |provenance| write_fact(out, "read as", &provenance.summary))
    }

    /// The cost of some passes, without penalties.
    pub(super) fn distance(&self, passes: &[Pass]) -> Decimal {
        self.decimal(distance(&self.file.network, passes))
    }

    pub(crate) fn outings(&self) -> Vec<Outing<'a>> {
        Outing::all(&self.file.network, self.route)
    }

    /// What all outings cost together, where the cost of the answer is that of the dearest.
    pub(crate) fn balanced_total(&self) -> Option<Decimal> {
        let (network, terms) = (&self.file.network, self.terms);
        let charge = |charge: Option<Decimal>| network.scale().cost(charge.unwrap_or_default());
        let charges = [terms.refill_cost, terms.outing_cost].map(charge);
        terms.balance.then(|| total_cost(network, self.route, charges))
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let (network, route) = (&self.file.network, self.route);
        self.verdict.cloned().unwrap_or_else(|| Verdict::of_route(network, route, self.seconds))
    }

    /// The cost of the passes that serve, and of the others, if there is a route.
    pub(super) fn required_and_extra(&self) -> Option<[Decimal; 2]> {
        let cost_of = |is_service: bool| {
            let passes = self.route.tour.iter().filter(|pass| pass.service == is_service);
            self.decimal(distance(&self.file.network, passes))
        };
        self.route.cost.map(|_| [true, false].map(cost_of))
    }

    pub(super) fn decimal(&self, cost: Cost) -> Decimal {
        self.file.network.scale().decimal(cost)
    }
}

impl Verdict {
    /// The verdict on a route, which names the base if that was chosen.
    pub(crate) fn of_route(network: &Network, route: &Route, seconds: f64) -> Self {
        let mut verdict = Self::of(route.conclusion(), network.scale(), seconds);
        verdict
            .assumed
            .extend(route.chosen_base.map(|base| ("--start", network.name(base).into())));
        verdict
    }
}
