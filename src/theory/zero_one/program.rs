//! Variables, literals and rows.

use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal(pub(super) u32);

impl Literal {
    /// The literal that is true when `variable` has this `value`.
    pub fn new(variable: usize, value: bool) -> Self {
        Self((variable as u32) << 1 | u32::from(value))
    }

    pub fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn value(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn holds(self, values: &[bool]) -> bool {
        values[self.variable()] == self.value()
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Between `lower` and `upper` of the literals are true. One that is repeated counts each time.
#[derive(Clone, Debug)]
pub struct Row {
    pub literals: Vec<Literal>,
    pub lower: i64,
    pub upper: i64,
}

impl Row {
    pub fn len(&self) -> i64 {
        self.literals.len() as i64
    }

    /// Whether it asks for at least one literal and nothing else.
    pub fn is_clause(&self) -> bool {
        self.lower == 1 && self.upper >= self.len()
    }
}

/// What a variable is for, in rising order of branching priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// It is in no clause, and only makes room for others.
    Filler,
    /// It may satisfy a clause.
    Covering,
    /// It costs nothing, and only decides which clauses the others must satisfy.
    Selector,
}

/// Asks for the cheapest values that satisfy all rows.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The cost of a solution in which every variable is false.
    pub(super) offset: i64,
    pub(super) costs: Vec<i64>,
    pub(super) rows: Vec<Row>,
}

impl Program {
    /// A program without variables, whose only solution costs `offset`.
    pub fn new(offset: i64) -> Self {
        Self { offset, ..Self::default() }
    }

    /// Adds a variable that costs so much when true, and returns the literal for that.
    pub fn add_variable(&mut self, cost: i64) -> Literal {
        self.costs.push(cost);
        Literal::new(self.costs.len() - 1, true)
    }

    pub fn exactly_one(&mut self, literals: Vec<Literal>) {
        self.rows.push(Row { literals, lower: 1, upper: 1 });
    }

    pub fn at_least_one(&mut self, literals: Vec<Literal>) {
        self.rows.push(Row { lower: 1, upper: literals.len() as i64, literals });
    }

    /// At least one literal of the two lists together, with a new variable that says of which.
    pub fn at_least_one_of_either(&mut self, mut first: Vec<Literal>, mut second: Vec<Literal>) {
        let is_first = self.add_variable(0);
        first.push(!is_first);
        second.push(is_first);
        self.at_least_one(first);
        self.at_least_one(second);
    }

    pub fn at_most(&mut self, count: usize, literals: Vec<Literal>) {
        self.rows.push(Row { literals, lower: 0, upper: count as i64 });
    }

    pub(super) fn has_costs(&self) -> bool {
        self.costs.iter().any(|&cost| cost != 0)
    }

    pub(super) fn priorities(&self) -> Vec<Priority> {
        let mut rows_met = vec![[false; 2]; self.costs.len()];
        for row in &self.rows {
            let kind = usize::from(row.is_clause());
            row.literals.iter().for_each(|literal| rows_met[literal.variable()][kind] = true);
        }
        let priority = |(rows_met, &cost): ([bool; 2], _)| match rows_met {
            [false, true] if cost == 0 => Priority::Selector,
            [_, true] => Priority::Covering,
            [_, false] => Priority::Filler,
        };
        rows_met.into_iter().zip(&self.costs).map(priority).collect()
    }

    /// The cost of these values, if they satisfy every row.
    pub(super) fn evaluate(&self, values: &[bool]) -> Option<i64> {
        let satisfied = |row: &Row| {
            let count = row.literals.iter().filter(|literal| literal.holds(values)).count();
            (row.lower..=row.upper).contains(&(count as i64))
        };
        let costs = self.costs.iter().zip(values).filter(|&(_, &value)| value);
        let cost = || self.offset + costs.map(|(cost, _)| cost).sum::<i64>();
        self.rows.iter().all(satisfied).then(cost)
    }
}
