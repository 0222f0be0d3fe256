//! A set of tests as a summary, as JSON and as a table.

use std::io::{self, Write};

use serde::Serialize;

use super::{Suite, Testing};
use crate::formats::route::Outing;
use crate::formats::table::TableWriter;
use crate::formats::{Terms, Verdict, write_fact};
use crate::model::{Cost, Decimal, End, LinkId, Pass, Route};

/// How many steps, and how many unreachable transitions, a summary lists.
const SHOWN_STEPS: usize = 60;
const SHOWN_UNREACHABLE: usize = 20;

/// Writes the [`Suite`] that answers a [`Testing`]. Every method fails only if writing does.
#[derive(Clone, Debug)]
pub struct SuiteReport<'a> {
    testing: &'a Testing<'a>,
    route: &'a Route,
    verdict: Verdict,
}

#[derive(Serialize)]
struct Transition<'a> {
    label: &'a str,
    from: &'a str,
    to: &'a str,
    link: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<&'a str>,
}

#[derive(Serialize)]
struct Step<'a> {
    test: usize,
    #[serde(flatten)]
    transition: Transition<'a>,
    service: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    reset: bool,
}

#[derive(Serialize)]
struct Answer<'a> {
    request: Terms,
    #[serde(skip_serializing_if = "Option::is_none")]
    reset_cost: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outings: Option<Vec<Outing<'a>>>,
    resets: usize,
    tests: Vec<Vec<&'a str>>,
    left_out: Vec<usize>,
    unreachable: Vec<Transition<'a>>,
    tour: Vec<Step<'a>>,
}

impl<'a> SuiteReport<'a> {
    /// A report on tests that took so many seconds to find.
    pub fn new(testing: &'a Testing<'a>, suite: &'a Suite, seconds: f64) -> Self {
        let verdict = Verdict::of(suite.route.conclusion(), testing.scale(), seconds);
        Self::with_verdict(testing, &suite.route, verdict)
    }

    pub(crate) fn with_verdict(
        testing: &'a Testing<'a>,
        route: &'a Route,
        verdict: Verdict,
    ) -> Self {
        Self { testing, route, verdict }
    }

    /// Writes the verdict, the unreachable transitions, and the first steps by their labels.
    pub fn write_summary(&self, mut out: impl Write) -> io::Result<()> {
        self.verdict.write_summary(&mut out)?;
        if self.verdict.cost.is_none() {
            return Ok(());
        }
        let firings = || self.steps().filter(|step| !step.reset);
        let (tests, steps) = (self.testing.tests(self.route).count(), firings().count());
        let initial = self.testing.network.name(self.testing.initial);
        let back = if self.testing.request.end == End::Start { " and back" } else { "" };
        write_fact(&mut out, "tests", format_args!("{tests}, from {initial}{back}"))?;
        let fired = self.steps().filter(|step| step.service).count();
        write_fact(&mut out, "steps", format_args!("{steps}, to fire {fired} transitions"))?;
        if let Some(cost) = self.testing.reset_cost {
            let (count, cost) = (self.resets(), self.decimal(cost));
            write_fact(&mut out, "resets", format_args!("{count}, at {cost} each (--reset-cost)"))?;
        }
        self.write_unreachable(&mut out)?;
        let mut current = None;
        for Step { test, transition, .. } in firings().take(SHOWN_STEPS) {
            let is_first = current.replace(test) != Some(test);
            let heading = if is_first { format!("test {}", test + 1) } else { String::new() };
            write_fact(&mut out, &heading, transition)?;
        }
        match steps.saturating_sub(SHOWN_STEPS) {
            0 => Ok(()),
            more => write_fact(out, "", format_args!("and {more} more; -o steps.csv lists all")),
        }
    }

    /// Writes one JSON object: `tests` has the labels of each test, and `tour` all about each step.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let Testing { machine, reset_cost, .. } = self.testing;
        let labels = |test: &[Pass]| test.iter().map(|pass| machine.label(pass.link)).collect();
        let answer = Answer {
            request: self.testing.terms(),
            outings: self
                .testing
                .terms()
                .has_outings()
                .then(|| Outing::all(&self.testing.network, self.route)),
            reset_cost: reset_cost.map(|cost| self.decimal(cost)),
            resets: self.resets(),
            tests: self.testing.tests(self.route).map(labels).collect(),
            left_out: self.unreachable().map(|transition| transition.link).collect(),
            unreachable: self.unreachable().collect(),
            tour: self.steps().collect(),
        };
        self.verdict.write_json(out, answer)
    }

    /// Writes a table with a row for each step.
    pub fn write_steps(&self, out: impl Write) -> io::Result<()> {
        let titles = ["test", "step", "label", "from", "to", "link", "service", "cost"];
        let mut table = TableWriter::new(out, titles)?;
        for (test, passes) in self.testing.tests(self.route).enumerate() {
            for (step, pass) in passes.iter().enumerate() {
                let Transition { label, from, to, link, .. } = self.transition(pass.link);
                table.number(test)?.number(step)?.text(label)?.text(from)?.text(to)?;
                table.number(link)?.number(u8::from(pass.service))?;
                table.number(self.decimal(self.testing.network.links()[link].cost))?.end_row()?;
            }
        }
        table.finish()
    }

    fn write_unreachable(&self, out: &mut impl Write) -> io::Result<()> {
        let has_limit = self.testing.request.max_length.is_some();
        let label = if has_limit { "left out" } else { "unreachable" };
        for (place, transition) in self.unreachable().take(SHOWN_UNREACHABLE).enumerate() {
            write_fact(&mut *out, if place == 0 { label } else { "" }, transition)?;
        }
        match self.route.left_out.len().saturating_sub(SHOWN_UNREACHABLE) {
            0 => Ok(()),
            more => write_fact(out, "", format!("and {more} more, which the JSON answer lists")),
        }
    }

    /// The whole route, in which a reset counts to the test that it ends.
    fn steps(&self) -> impl Iterator<Item = Step<'a>> {
        let route = self.route;
        route.tour.iter().enumerate().scan(0, move |ended, (step, pass)| {
            *ended += usize::from(route.breaks.binary_search(&step).is_ok());
            let (test, reset) = (*ended, self.is_reset(pass));
            *ended += usize::from(reset);
            let transition = self.transition(pass.link);
            Some(Step { test, transition, service: pass.service, reset })
        })
    }

    fn is_reset(&self, pass: &Pass) -> bool {
        pass.link.index() >= self.testing.machine.transitions.len()
    }

    fn unreachable(&self) -> impl Iterator<Item = Transition<'a>> {
        self.route.left_out.iter().map(|&(link, _)| self.transition(link))
    }

    fn resets(&self) -> usize {
        self.route.tour.iter().filter(|pass| self.is_reset(pass)).count()
    }

    fn transition(&self, link: LinkId) -> Transition<'a> {
        let Testing { machine, network, .. } = self.testing;
        let (own, ends) = (machine.transitions.get(link.index()), network.links()[link.index()]);
        Transition {
            label: own.map_or("(reset)", |own| &own.label),
            from: network.name(ends.from),
            to: network.name(ends.to),
            link: link.index(),
            id: own.and_then(|own| own.id.as_deref()),
            model: own.and_then(|own| own.model.as_deref()),
        }
    }

    fn decimal(&self, cost: Cost) -> Decimal {
        self.testing.scale().decimal(cost)
    }
}

impl std::fmt::Display for Transition<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self { label: "", from, to, .. } => write!(f, "{from} > {to}"),
            Self { label, from, to, .. } => write!(f, "{label}  ({from} > {to})"),
        }
    }
}
