//! The problem and its checker.

use crate::model::{Cost, Error, Result};

/// One way to set a switch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    colours: Vec<usize>,
    cost: Cost,
}

impl Position {
    /// The position that lights these colours and costs nothing. Repeats count once.
    pub fn new(colours: impl IntoIterator<Item = usize>) -> Self {
        let mut colours: Vec<_> = colours.into_iter().collect();
        colours.sort_unstable();
        colours.dedup();
        Self { colours, cost: Cost::ZERO }
    }

    /// The same position at a cost. The thesis has no costs; with them, the cheapest cover is
    /// sought.
    #[must_use]
    pub fn with_cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Its colours, in ascending order.
    pub fn colours(&self) -> &[usize] {
        &self.colours
    }

    /// What choosing it costs.
    pub fn cost(&self) -> Cost {
        self.cost
    }
}

/// Colours, and switches that each have some positions. All three are numbered from 0, and a
/// solution names one position for each switch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(alias = "SSC")]
pub struct SwitchSetCover {
    colour_count: usize,
    switches: Vec<Vec<Position>>,
}

impl SwitchSetCover {
    /// An instance with the colours `0..colour_count`, and no switch yet.
    pub fn new(colour_count: usize) -> Self {
        Self { colour_count, switches: Vec::new() }
    }

    /// Adds a switch, and returns its number.
    pub fn add_switch(&mut self, positions: impl IntoIterator<Item = Position>) -> usize {
        self.switches.push(positions.into_iter().collect());
        self.switches.len() - 1
    }

    /// The parameter c: how many colours there are.
    pub fn colour_count(&self) -> usize {
        self.colour_count
    }

    /// The positions of each switch. The number of switches is the parameter k.
    pub fn switches(&self) -> &[Vec<Position>] {
        &self.switches
    }

    /// Whether any position has a cost.
    pub fn has_costs(&self) -> bool {
        self.positions().any(|position| position.cost != Cost::ZERO)
    }

    /// The cost of a cover.
    ///
    /// # Errors
    ///
    /// If the instance is invalid, or `choice` is not one position for each switch, or leaves a
    /// colour out.
    pub fn check(&self, choice: &[usize]) -> Result<Cost> {
        self.validate()?;
        let invalid = |message: String| Err(Error::Invalid(message));
        if choice.len() != self.switches.len() {
            return invalid(format!(
                "{} positions for {} switches",
                choice.len(),
                self.switches.len()
            ));
        }
        let (mut lit, mut total) = (vec![false; self.colour_count], Cost::ZERO);
        for (switch, &index) in choice.iter().enumerate() {
            let Some(position) = self.switches[switch].get(index) else {
                return invalid(format!("switch {switch} has no position {index}"));
            };
            position.colours.iter().for_each(|&colour| lit[colour] = true);
            total += position.cost;
        }
        match lit.iter().position(|&lit| !lit) {
            Some(colour) => invalid(format!("colour {colour} is in no chosen position")),
            None => Ok(total),
        }
    }

    /// The first colour that no position has, which rules out every cover.
    pub fn missing_colour(&self) -> Option<usize> {
        let present: rustc_hash::FxHashSet<_> = self.positions().flat_map(|p| &p.colours).collect();
        (0..self.colour_count).find(|colour| !present.contains(colour))
    }

    /// Why there is plainly no cover.
    pub(crate) fn obstacle(&self) -> Option<String> {
        let empty = self.switches.iter().position(Vec::is_empty);
        let missing =
            self.missing_colour().map(|colour| format!("no position has colour {colour}"));
        missing.or(empty.map(|switch| format!("switch {switch}, counted from 0, has no position")))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let mut total = 0_i64;
        for position in self.positions() {
            if let Some(colour) = position.colours.last().filter(|&&c| c >= self.colour_count) {
                let count = self.colour_count;
                return Err(Error::Invalid(format!("there is no colour {colour} among {count}")));
            }
            if position.cost < Cost::ZERO {
                return Err(Error::Invalid("a position has a negative cost".into()));
            }
            total = total.saturating_add(position.cost.units());
        }
        if total > Cost::LIMIT.units() { Err(Error::Overflow) } else { Ok(()) }
    }

    fn positions(&self) -> impl Iterator<Item = &Position> {
        self.switches.iter().flatten()
    }
}
