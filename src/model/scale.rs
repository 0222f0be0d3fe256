//! Between the decimal costs of an input and the whole units that the solvers count in.

use super::{Cost, Decimal, Error, Load, Result};

/// Totals below this many units leave the LP, which works in doubles, three digits to spare.
const COMFORTABLE_TOTAL: f64 = 1e13;
/// So many decimals survive any total that fits, or one huge cost would flatten all the others.
const PROTECTED_DECIMALS: u32 = 3;
/// A link's cost may be counted twice, as an arc and as a task.
const MAX_TOTAL: f64 = 0.4 * Cost::LIMIT.units() as f64;

/// The size of one unit of [`Cost`]: 1, 0.1, 0.01 and so on. The default is 1.
///
/// ```
/// let cents = eulerize::Scale::new(2);
/// let sum = cents.cost("0.1".parse()?) + cents.cost("0.2".parse()?);
/// assert_eq!((sum.units(), cents.decimal(sum).to_string()), (30, "0.3".into()));
/// # Ok::<(), eulerize::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scale {
    decimals: u32,
}

impl Scale {
    /// The scale whose unit is `10^-decimals`.
    pub const fn new(decimals: u16) -> Self {
        Self { decimals: decimals as u32 }
    }

    /// The one of two scales that has the smaller unit.
    pub(crate) fn finer(self, other: Self) -> Self {
        Self { decimals: self.decimals.max(other.decimals) }
    }

    /// The cost nearest to a number.
    pub fn cost(self, number: Decimal) -> Cost {
        if number.decimals() <= self.decimals {
            return self.floor(number);
        }
        Cost::new(number.shifted(self.decimals + 1).saturating_add(5).div_euclid(10))
    }

    /// The same for a number that was measured.
    pub(crate) fn nearest(self, number: f64) -> Cost {
        Cost::new((number * 10_f64.powi(self.decimals as i32)).round() as i64)
    }

    /// The greatest cost that does not exceed a number, such as a budget.
    pub fn floor(self, number: Decimal) -> Cost {
        Cost::new(number.shifted(self.decimals))
    }

    /// A cost in the input's own terms.
    pub fn decimal(self, cost: Cost) -> Decimal {
        Decimal::new(cost.units(), -(self.decimals as i32))
    }

    /// The greatest load that does not exceed a number.
    pub fn load(self, number: Decimal) -> Load {
        Load::new(self.floor(number).units())
    }

    /// A load in the input's own terms.
    pub fn decimal_of_load(self, load: Load) -> Decimal {
        self.decimal(Cost::new(load.units()))
    }
}

/// Sees all the costs of an input, and then chooses their [`Scale`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    total: f64,
    decimals: u32,
}

impl Tally {
    /// Counts a cost in, and hands it back. Fails if it is negative or makes the total too large.
    pub fn add(&mut self, cost: Decimal) -> Result<Decimal> {
        if cost.is_negative() {
            return Err(Error::Invalid(format!("the cost {cost} is negative")));
        }
        self.total += cost.to_f64();
        self.decimals = self.decimals.max(cost.decimals());
        if self.total > MAX_TOTAL { Err(Error::Overflow) } else { Ok(cost) }
    }

    /// The coarsest scale that keeps every cost exact, or else the finest that fits.
    pub fn scale(&self) -> Scale {
        let fitting = |limit: f64| (limit / self.total).log10() as u32;
        let protected = PROTECTED_DECIMALS.min(fitting(MAX_TOTAL));
        Scale { decimals: self.decimals.min(fitting(COMFORTABLE_TOTAL).max(protected)) }
    }

    /// What to tell the user, if the scale rounds some cost.
    pub fn notice(&self) -> Option<String> {
        self.notice_of("costs")
    }

    /// The same for other `amounts`.
    pub fn notice_of(&self, amounts: &str) -> Option<String> {
        let kept = self.scale().decimals;
        (kept < self.decimals).then(|| {
            format!("{amounts} are rounded to {kept} decimals, so that they add up exactly")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of some costs, and whether they were rounded.
    fn sum(costs: &[&str]) -> Result<(String, bool)> {
        let mut tally = Tally::default();
        let costs: Vec<_> = costs.iter().map(|c| tally.add(c.parse()?)).collect::<Result<_>>()?;
        let scale = tally.scale();
        let total = costs.into_iter().map(|cost| scale.cost(cost)).sum();
        Ok((scale.decimal(total).to_string(), tally.notice().is_some()))
    }

    #[test]
    fn sums_are_exact_or_said_to_be_rounded() {
        assert_eq!(sum(&["0.1", "0.2"]).unwrap(), ("0.3".into(), false));
        assert_eq!(sum(&["0", "0.0"]).unwrap(), ("0".into(), false));
        assert_eq!(sum(&["1e-20", "2e-20"]).unwrap(), ("0.00000000000000000003".into(), false));
        assert_eq!(sum(&["1e13", "0.25"]).unwrap(), ("10000000000000.25".into(), false));
        assert_eq!(sum(&["0.30000000000000004", "1"]).unwrap(), ("1.3".into(), true));
        assert_eq!(sum(&["666.66666666666666"]).unwrap(), ("666.6666666667".into(), true));
        assert!(matches!(sum(&["3e16", "3e16"]), Err(Error::Overflow)));
    }

    #[test]
    fn a_budget_is_rounded_down() {
        let floor = |text: &str| Scale::new(1).floor(text.parse().unwrap()).units();
        assert_eq!([floor("0.29"), floor("3"), floor("1e30")], [2, 30, i64::MAX]);
    }
}
