//! The rules of a fleet: its vehicles, and each outing's base, length, loads and refills.

use super::FaultKind;
use super::checker::{Checker, Outing, wide};
use crate::model::Bases;

impl Checker<'_> {
    pub fn vehicles(&mut self) {
        let count = self.outings().count();
        if let Some(most) = self.fleet.vehicles.filter(|&most| count > most) {
            let message = format!("there are {count} outings, and vehicles for only {most}");
            self.blame(FaultKind::TooManyOutings, message);
        }
    }

    pub fn base(&mut self, outing: Outing) {
        let last = outing.passes.len() - 1;
        let (base, end) = (outing.passes[0].from, outing.passes[last].to);
        let name = |vertex| self.network.name(vertex);
        if self.fleet.bases != Bases::Anywhere && !self.bases().contains(&base) {
            let what = format!("does not start at the base, but at {}", name(base));
            self.blame_outing(FaultKind::AwayFromBase, outing, outing.first_step, &what);
        } else if end != base {
            let what = format!("leaves from {}, but ends at {}", name(base), name(end));
            self.blame_outing(FaultKind::AwayFromBase, outing, outing.first_step + last, &what);
        }
    }

    /// Holds what an outing `costs` to the limit, and to what the route says if it says anything.
    pub fn length(&mut self, outing: Outing, costs: i128) {
        if let Some(limit) = self.request.max_length.map(wide).filter(|&limit| costs > limit) {
            let what =
                format!("costs {}, over the limit of {}", self.show(costs), self.show(limit));
            self.blame_outing(FaultKind::TooLong, outing, outing.first_step, &what);
        }
        let claimed = self.route.outing_costs.get(outing.number).copied().map(wide);
        if let Some(claimed) = claimed.filter(|&claimed| claimed != costs) {
            let what = format!("costs {}, not {}", self.show(costs), self.show(claimed));
            self.blame_outing(FaultKind::WrongCost, outing, outing.first_step, &what);
        }
    }

    /// Each load that is too great is blamed on the step that takes it over the capacity.
    pub fn loads(&mut self, outing: Outing) {
        let Some(capacity) = self.fleet.capacity.map(|most| i128::from(most.units())) else {
            return;
        };
        let mut load = 0;
        for (step, pass) in outing.steps() {
            let demand = if pass.service { self.network.demand(pass.link).units() } else { 0 };
            let has_fitted = load <= capacity;
            load += i128::from(demand);
            if has_fitted && load > capacity {
                let (load, most) = (self.show_load(load), self.show_load(capacity));
                let what =
                    format!("has a load of {load} at step {step}, over the capacity of {most}");
                self.blame_outing(FaultKind::Overloaded, outing, step, &what);
            }
            if pass.refill {
                load = 0;
            }
        }
    }

    pub fn refills(&mut self, outing: Outing) {
        for (step, pass) in outing.steps() {
            if pass.refill && !self.fleet.refills.contains(&pass.to) {
                let what =
                    format!("refills at {}, which is no place for it", self.network.name(pass.to));
                self.blame_step(FaultKind::MisplacedRefill, step, &what);
            }
        }
        let last_work = outing.steps().filter(|(_, pass)| pass.service || pass.refill).last();
        if let Some((step, _)) =
            last_work.filter(|(_, pass)| self.fleet.final_refill && !pass.refill)
        {
            let what = "does not refill after its last service";
            self.blame_outing(FaultKind::NoFinalRefill, outing, step, what);
        }
    }
}
