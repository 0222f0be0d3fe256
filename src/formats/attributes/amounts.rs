//! What it takes to serve a link: its demand and its service cost.

use super::layout::Layout;
use super::record::Record;
use super::role::Role;
use crate::formats::quote;
use crate::model::{Decimal, Error, Result, Tally};

/// The amounts that a record gives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amounts {
    pub demand: Option<Decimal>,
    pub service_cost: Option<Decimal>,
}

impl Amounts {
    /// Those of a street that has a record for each direction, and is served once.
    pub fn merged(self, back: Self) -> Self {
        let greater = |both: [Option<Decimal>; 2]| {
            both.into_iter().flatten().max_by(|a, b| a.to_f64().total_cmp(&b.to_f64()))
        };
        Self {
            demand: greater([self.demand, back.demand]),
            service_cost: greater([self.service_cost, back.service_cost]),
        }
    }
}

/// Goes through the values of one column, to see that they are amounts that can be added up.
pub struct Audit {
    column: usize,
    tally: Tally,
}

impl Audit {
    pub fn check<'r>(&mut self, record: impl Record<'r>) -> Result<()> {
        match record.number(self.column)?.map(|amount| (amount, self.tally.add(amount))) {
            Some((amount, Err(_))) => {
                let fault = if amount.is_negative() { "is negative" } else { "is too large" };
                Err(record.cell_error(self.column, fault))
            }
            _ => Ok(()),
        }
    }
}

impl Layout<'_> {
    /// Has `audit_all` show every record to an [`Audit`] of each column of amounts.
    ///
    /// A file may mean something else by such a title. So a column with a fault only loses its
    /// role, and gets a notice, unless the user has named it or the role is `needed`.
    pub fn audit(
        &mut self,
        needed: &[Role],
        audit_all: impl Fn(&mut Audit) -> Result<()>,
    ) -> Result<Vec<String>> {
        let mut notices = Vec::new();
        let mut kept = |role: Role, column: Option<usize>| {
            let Some(column) = column else { return Ok(None) };
            let audit = &mut Audit { column, tally: Tally::default() };
            match self.one(role).map_err(Error::Invalid).and_then(|_| audit_all(audit)) {
                Ok(()) => Ok(Some(column)),
                Err(fault) if needed.contains(&role) || self.given.of(role).is_some() => Err(fault),
                Err(fault) => {
                    notices.push(format!("{} is not read: {fault}", quote(&self.titles[column])));
                    Ok(None)
                }
            }
        };
        (self.demand, self.service_cost) =
            (kept(Role::Demand, self.demand)?, kept(Role::ServiceCost, self.service_cost)?);
        Ok(notices)
    }

    /// The amounts of a record, once its columns have had their [`audit`](Self::audit).
    #[inline]
    pub fn amounts<'r>(&self, record: impl Record<'r>) -> Result<Amounts> {
        let number = |column: Option<usize>| column.map_or(Ok(None), |c| record.number(c));
        Ok(Amounts { demand: number(self.demand)?, service_cost: number(self.service_cost)? })
    }
}
