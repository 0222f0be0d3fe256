//! What each part of a check looks at, and how it blames. Sums have 128 bits, so none overflows.

use super::turns::{History, Rules};
use super::{Fault, FaultKind};
use crate::model::{
    Bases, Cost, End, Fleet, LinkId, Network, Pass, Request, Route, Scale, VertexId,
};

pub struct Checker<'a> {
    pub network: &'a Network,
    pub request: &'a Request,
    pub fleet: &'a Fleet,
    pub route: &'a Route,
    /// There are none for a single route that may turn as it likes.
    pub rules: Option<&'a Rules<'a>>,
    pub faults: Vec<Fault>,
}

/// One outing, or the whole of a single route. It has at least one pass.
#[derive(Clone, Copy)]
pub struct Outing<'a> {
    pub number: usize,
    pub first_step: usize,
    pub passes: &'a [Pass],
}

impl<'a> Outing<'a> {
    /// The passes, each with its position in the tour.
    pub fn steps(self) -> impl Iterator<Item = (usize, &'a Pass)> {
        (self.first_step..).zip(self.passes)
    }
}

impl<'a> Checker<'a> {
    pub fn has_outings(&self) -> bool {
        self.fleet.has_outings(self.request)
    }

    /// The breaks must divide the tour.
    pub fn outings(&self) -> impl Iterator<Item = Outing<'a>> + use<'a> {
        let starts = std::iter::once(0).chain(self.route.breaks.iter().copied());
        let outings = starts.zip(self.route.outings()).enumerate();
        outings.map(|(number, (first_step, passes))| Outing { number, first_step, passes })
    }

    /// What comes before the first of some `passes`: their own last moves if they are a cycle, as a
    /// closed route without a start is, and a loop from any base.
    pub fn history_before(&self, rules: &'a Rules, passes: &[Pass]) -> History<'a> {
        let is_cycle = match self.has_outings() {
            true => self.fleet.bases == Bases::Anywhere,
            false => self.request.start.is_none() && self.request.end == End::Start,
        };
        let cycle = if is_cycle { passes } else { &[] };
        let laps = std::iter::repeat_n(cycle, rules.longest_ban.div_ceil(cycle.len().max(1)));
        laps.flatten().fold(&[], |history, pass| rules.after(history, pass.heading()))
    }

    /// Where outings may start, unless that is anywhere.
    pub fn bases(&self) -> &'a [VertexId] {
        let first = self.route.tour.first().map(|pass| &pass.from);
        match (&self.fleet.bases, self.request.start) {
            (Bases::Start, None) => {
                self.route.chosen_base.as_ref().or(first).map_or(&[], std::slice::from_ref)
            }
            _ => self.fleet.named_bases(self.request),
        }
    }

    /// An empty route stands at its start, or failing that at its end.
    pub fn first_and_last(&self) -> Option<(VertexId, VertexId)> {
        match (&self.route.tour[..], self.request.start, self.request.end) {
            ([only], ..) => Some((only.from, only.to)),
            ([first, .., last], ..) => Some((first.from, last.to)),
            ([], Some(here), _) | ([], None, End::At(here)) => Some((here, here)),
            ([], None, _) => None,
        }
    }

    pub fn show(&self, units: i128) -> String {
        show_on(self.network.scale(), units)
    }

    pub fn show_load(&self, units: i128) -> String {
        show_on(self.network.load_scale(), units)
    }

    pub fn blame(&mut self, kind: FaultKind, message: impl ToString) {
        self.faults.push(Fault::new(kind, message));
    }

    pub fn blame_outing(&mut self, kind: FaultKind, outing: Outing, step: usize, what: &str) {
        let fault = Fault::new(kind, format!("outing {} {what}", outing.number + 1));
        self.faults.push(fault.in_outing(outing.number).at_step(step));
    }

    pub fn blame_step(&mut self, kind: FaultKind, step: usize, what: &str) {
        let fault = Fault::new(kind, format!("step {step} {what}")).at_step(step);
        self.faults.push(fault.on_link(self.route.tour[step].link));
    }

    pub fn blame_link(&mut self, kind: FaultKind, link: LinkId, what: &str) {
        let message = format!("{} {what}", self.network.describe(link));
        self.faults.push(Fault::new(kind, message).on_link(link));
    }
}

pub fn wide(cost: Cost) -> i128 {
    cost.units().into()
}

fn show_on(scale: Scale, units: i128) -> String {
    let show = |units| scale.decimal(Cost::new(units)).to_string();
    units.try_into().map_or_else(|_| format!("more than {}", show(i64::MAX)), show)
}
