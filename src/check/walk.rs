//! The steps of a route: their links, how they join, their turns, and where they end.

use super::checker::{Checker, Outing};
use super::{Fault, FaultKind};
use crate::model::{Bases, End};

impl Checker<'_> {
    /// Everything else relies on this.
    pub fn links_exist(&mut self) {
        let links = self.network.links();
        for (step, pass) in self.route.tour.iter().enumerate() {
            let Some(link) = links.get(pass.link.index()) else {
                let message = format!("step {step} names a link that does not exist");
                self.faults.push(Fault::new(FaultKind::UnknownLink, message).at_step(step));
                continue;
            };
            let legal = match pass.reversed {
                false => (pass.from, pass.to) == (link.from, link.to),
                true => (pass.to, pass.from) == (link.from, link.to) && link.reverse_cost.is_some(),
            };
            if !legal {
                let link = self.network.describe(pass.link);
                let what = format!("is not a legal traversal of {link}");
                self.blame_step(FaultKind::IllegalPass, step, &what);
            }
        }
        for &(id, _) in &self.route.left_out {
            if !links.get(id.index()).is_some_and(|link| link.is_required()) {
                let message = format!("link {} is left out, but is no required link", id.index());
                self.faults.push(Fault::new(FaultKind::WrongOmission, message).on_link(id));
            }
        }
    }

    /// So it does on this.
    pub fn breaks_divide(&mut self) {
        let (tour, breaks) = (&self.route.tour, &self.route.breaks);
        let is_inside = |step: &usize| (1..tour.len()).contains(step);
        let divide = breaks.is_sorted_by(|a, b| a < b) && breaks.iter().all(is_inside);
        if !(divide && (self.has_outings() || breaks.is_empty())) {
            let message = "the route has outings that were not asked for or do not exist";
            self.blame(FaultKind::WrongOutings, message);
        }
    }

    /// Returns the penalties.
    pub fn turns(&mut self, outing: Outing) -> i128 {
        let Some(rules) = self.rules else { return 0 };
        let (mut history, mut total) = (self.history_before(rules, outing.passes), 0);
        for (step, pass) in outing.steps() {
            match rules.price(history, pass.heading()) {
                Ok(penalty) => total += penalty,
                Err(kind) => {
                    let turn = match kind {
                        FaultKind::BannedTurn => "a banned turn",
                        _ => "a U-turn where there is no dead end",
                    };
                    let what = format!("makes {turn}, at {}", self.network.name(pass.from));
                    self.blame_step(kind, step, &what);
                }
            }
            history = rules.after(history, pass.heading());
        }
        total
    }

    pub fn continuity(&mut self, outing: Outing) {
        for ((before, last), next) in outing.steps().zip(&outing.passes[1..]) {
            if last.to != next.from {
                let what = format!("does not start where step {before} ends");
                self.blame_step(FaultKind::Jump, before + 1, &what);
            }
        }
    }

    pub fn ends(&mut self) {
        let Some((first, last)) = self.first_and_last() else { return };
        let (name, last_step) = (|v| self.network.name(v), self.route.tour.len().checked_sub(1));
        if let Some(start) = self.request.start.filter(|&start| start != first) {
            let message = format!("the route starts at {}, not {}", name(first), name(start));
            self.faults.push(Fault::new(FaultKind::WrongStart, message).at_step(0));
        }
        let end = match self.request.end {
            End::Start if self.fleet.bases != Bases::Start => last,
            End::Start => first,
            End::At(end) => end,
            End::Anywhere => last,
        };
        if end != last {
            let message = format!("the route ends at {}, not {}", name(last), name(end));
            let mut fault = Fault::new(FaultKind::WrongEnd, message);
            fault.step = last_step;
            self.faults.push(fault);
        }
    }
}
