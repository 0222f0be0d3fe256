//! What the user is told of how attributes were read.

use std::collections::BTreeMap;

use super::layout::{Holder, Layout};
use super::lookalike;
use super::role::Role;
use super::values::{is_flag, is_number};
use crate::formats::{listed, quote};

/// Where the costs, the directions and the need for service came from.
#[derive(Clone, Debug)]
pub struct Provenance {
    /// The title of each role that has one.
    pub titles: BTreeMap<&'static str, String>,
    pub summary: String,
}

impl Layout<'_> {
    /// `unstated` completes "cost …", "direction …" and "required …" where no title gives these.
    pub fn provenance(&self, unstated: [&str; 3]) -> Provenance {
        let roles = self.roles();
        let part = |(what, wanted, unstated): (&str, &[Role], &str)| {
            let columns = roles.iter().filter(|(role, _)| wanted.contains(role));
            match listed(columns.map(|&(_, column)| &self.titles[column])) {
                titles if titles.is_empty() => format!("{what} {unstated}"),
                titles => format!("{what} from {titles}"),
            }
        };
        let costs = [Role::Cost, Role::ReverseCost];
        let has_own_reverse = self.cost.is_some() && self.other_cost.is_none();
        let mut parts = vec![
            part(("cost", &costs[..1 + usize::from(has_own_reverse)], unstated[0])),
            part(("direction", &[Role::OneWay, Role::ReverseCost], unstated[1])),
            part(("required", &[Role::Required, Role::BothSides], unstated[2])),
        ];
        parts.extend(self.demand.map(|_| part(("demand", &[Role::Demand], ""))));
        parts.extend(self.service_cost.map(|_| part(("service cost", &[Role::ServiceCost], ""))));
        let titles = roles.iter().rev().map(|&(role, c)| (role.name(), self.titles[c].clone()));
        Provenance { titles: titles.collect(), summary: parts.join("; ") }
    }

    /// What was guessed in reading the records so far, and the titles that may have been meant,
    /// other than those `taken` by the caller.
    pub fn notices(&self, taken: &[usize]) -> Vec<String> {
        let noun = if self.holder == Holder::Layer { "property" } else { "column" };
        let title = |column: usize| quote(&self.titles[column]);
        let others = |role, looks, fits| {
            let mut others = self.unused(looks, fits);
            others.retain(|column| !taken.contains(column) && Some(*column) != self.other_cost);
            let is_open = self.given.of(role).is_none() && !others.is_empty();
            is_open.then(|| listed(others.iter().map(|&column| &self.titles[column])))
        };
        let mut notices = Vec::new();
        notices.extend(others(Role::Cost, lookalike::is_cost, is_number).map(|others| {
            let source = match self.cost {
                Some(cost) => format!("from {noun} {}", title(cost)),
                None if self.holder == Holder::Layer => "the lengths of the lines".into(),
                None => "1 each".into(),
            };
            format!("costs are {source}, not from {others}; --column cost=TITLE picks another")
        }));
        notices.extend(self.other_cost.zip(self.reverse_cost).map(|(cost, reverse)| {
            let (cost, reverse) = (title(cost), title(reverse));
            format!(
                "{reverse} goes with {cost}, so it only tells directions, and the way back costs \
                 the same; --column reverse_cost=TITLE names costs for it"
            )
        }));
        let alike = [
            (Role::OneWay, others(Role::OneWay, lookalike::is_direction, |_| true), "directions"),
            (
                Role::Required,
                others(Role::Required, lookalike::is_required, is_flag),
                "what to serve",
            ),
        ];
        for (role, others, what) in alike {
            notices.extend(others.map(|others| {
                let role = role.name();
                format!("the {noun} {others} may give {what}, but is not read; --column {role}=TITLE reads it")
            }));
        }
        for column in self.directions.iter().filter(|_| !self.edition.is_first()) {
            let title = title(column.place);
            let has_capitals = || (self.survey)(column.place, &|value| matches!(value, "T" | "F"));
            if column.has_letters.get() == Some(&false) && has_capitals() {
                notices.push(format!("`T` and `F` in {title} are read as true and false; write `FT` and `TF` for directions"));
            }
            if column.has_closures.get() == Some(&true) {
                notices.push(format!(
                    "`N` in {title} closes a street, as in ArcGIS; write `B` for two-way"
                ));
            }
        }
        notices
    }
}
