//! Shrinks a program without losing a solution.
//!
//! Forced variables go, and a row "exactly one of these two" merges its two variables. In a
//! matching that is a vertex of degree two, so a whole path or cycle becomes one variable.

use super::assignment::PartialAssignment;
use super::program::{Literal, Program, Row};
use super::relaxation::Basis;
use super::tuning::TUNING;
use crate::graph::UnionFind;
use crate::lp::Place;
use crate::theory::poll::{Poller, Stopped};

/// What has become of a variable.
#[derive(Clone, Copy, Debug)]
enum Image {
    Fixed(bool),
    /// It is true exactly when this literal of the smaller program is.
    Follows(Literal),
}

/// A smaller program with the same solutions at the same costs.
pub struct Presolved {
    pub program: Program,
    images: Vec<Image>,
    /// The row of the original that each row comes from.
    origins: Vec<usize>,
}

impl Presolved {
    /// The solution of the original that a solution of the smaller program stands for.
    pub fn lift(&self, values: &[bool]) -> Vec<bool> {
        let value = |image: &Image| match *image {
            Image::Fixed(value) => value,
            Image::Follows(literal) => literal.holds(values),
        };
        self.images.iter().map(value).collect()
    }

    /// A basis of the original as one of the smaller program, which the LP solver may have to mend.
    /// Merged variables are basic only if each of them was.
    pub fn carry(&self, start: &Basis) -> Basis {
        let mut variables = vec![Place::Basic; self.program.costs.len()];
        for (&image, &place) in self.images.iter().zip(&start.variables) {
            if let Image::Follows(literal) = image
                && place != Place::Basic
            {
                let is_up = (place == Place::AtUpper) == literal.value();
                variables[literal.variable()] = if is_up { Place::AtUpper } else { Place::AtLower };
            }
        }
        Basis { variables, rows: self.origins.iter().map(|&row| start.rows[row]).collect() }
    }

    fn image(&self, literal: Literal) -> Image {
        match self.images[literal.variable()] {
            Image::Fixed(value) => Image::Fixed(value == literal.value()),
            Image::Follows(new) => Image::Follows(if literal.value() { new } else { !new }),
        }
    }

    /// Rewrites a row in the new variables, and keeps it unless it always holds.
    fn add_row(&mut self, origin: usize, row: &Row) {
        let (mut literals, mut trues) = (Vec::new(), 0);
        for &literal in &row.literals {
            match self.image(literal) {
                Image::Fixed(value) => trues += i64::from(value),
                Image::Follows(new) => literals.push(new),
            }
        }
        literals.sort_unstable();
        let mut kept = Vec::with_capacity(literals.len());
        for literal in literals {
            match kept.pop_if(|last| *last == !literal) {
                Some(_) => trues += 1,
                None => kept.push(literal),
            }
        }
        let mut row = Row { literals: kept, lower: row.lower - trues, upper: row.upper - trues };
        if row.is_clause() {
            row.literals.dedup();
        }
        if row.lower > 0 || row.upper < row.len() {
            self.program.rows.push(row);
            self.origins.push(origin);
        }
    }
}

/// The program in which the `fixed` literals, all of different variables, are true; or `None` if
/// it plainly has no solution.
pub fn presolve(
    program: &Program,
    fixed: &[Literal],
    poller: &Poller,
) -> Result<Option<Presolved>, Stopped> {
    let mut before = program.costs.len();
    let Some(mut result) = round(program, fixed, poller)? else { return Ok(None) };
    while TUNING.presolve_share * (before - result.program.costs.len()) > before {
        before = result.program.costs.len();
        let Some(next) = round(&result.program, &[], poller)? else { return Ok(None) };
        for image in &mut result.images {
            if let Image::Follows(literal) = *image {
                *image = next.image(literal);
            }
        }
        result.origins = next.origins.iter().map(|&row| result.origins[row]).collect();
        result.program = next.program;
    }
    Ok(Some(result))
}

fn round(
    program: &Program,
    fixed: &[Literal],
    poller: &Poller,
) -> Result<Option<Presolved>, Stopped> {
    let mut assignment = PartialAssignment::new(program);
    fixed.iter().for_each(|&literal| assignment.assign(literal));
    if !assignment.propagate() {
        return Ok(None);
    }
    poller.spend(program.rows.len())?;
    let mut classes = equal_literals(program, &assignment);
    let mut renamed = vec![None; 2 * program.costs.len()];
    let mut result = Presolved {
        program: Program::new(program.offset),
        images: Vec::new(),
        origins: Vec::new(),
    };
    for (variable, (&cost, &value)) in program.costs.iter().zip(assignment.values()).enumerate() {
        poller.spend(1)?;
        let [no, yes] = [false, true].map(|v| classes.find(Literal::new(variable, v).0) as usize);
        if no == yes {
            return Ok(None);
        }
        let new = &mut result.program;
        if let Some(value) = value {
            new.offset += if value { cost } else { 0 };
            result.images.push(Image::Fixed(value));
            continue;
        }
        let literal = *renamed[yes].get_or_insert_with(|| new.add_variable(0));
        renamed[no] = Some(!literal);
        new.costs[literal.variable()] += if literal.value() { cost } else { -cost };
        new.offset += if literal.value() { 0 } else { cost };
        result.images.push(Image::Follows(literal));
    }
    for (origin, row) in program.rows.iter().enumerate() {
        poller.spend(row.literals.len())?;
        result.add_row(origin, row);
    }
    Ok(Some(result))
}

/// Classes of literals that are true together.
fn equal_literals(program: &Program, assignment: &PartialAssignment) -> UnionFind {
    let mut classes = UnionFind::new(2 * program.costs.len());
    for (index, row) in program.rows.iter().enumerate() {
        if row.lower == row.upper && assignment.tally(index) == (row.lower - 1, 2) {
            let mut free = row.literals.iter().filter(|&&literal| assignment.is_free(literal));
            if let (Some(&a), Some(&b)) = (free.next(), free.next()) {
                classes.union(a.0, (!b).0);
                classes.union((!a).0, b.0);
            }
        }
    }
    classes
}
