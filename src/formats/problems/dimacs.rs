//! Formulas in the DIMACS format.

use crate::formats::words::Words;
use crate::formats::{Text, quote};
use crate::model::Result;
use crate::theory::reductions::Formula;

/// Reads a formula: a line `p cnf VARIABLES CLAUSES`, then clauses that each end with `0`. Lines
/// that start with `c` are comments, and a line `%` ends the formula, as in SATLIB.
///
/// # Errors
///
/// Names the file, the line and the cause of the first fault.
pub fn read_dimacs(text: &Text) -> Result<Formula> {
    let lines = text.lines().filter(|line| !line.starts_with(['c', 'C']));
    let mut lines = lines.take_while(|line| !line.starts_with('%'));
    let header = lines.next().ok_or_else(|| text.error_at_end("there is no line `p cnf …`"))?;
    let (variables, expected) = read_header(Words::new(text, header))?;
    let (mut clauses, mut clause) = (Vec::new(), Vec::new());
    for word in lines.flat_map(|line| Words::new(text, line)) {
        let fault = match word.parse::<i32>() {
            Err(_) => format!("expected a literal, found {}", quote(word)),
            Ok(_) if clauses.len() == expected => {
                format!("there are more clauses than the {expected} that the header announces")
            }
            Ok(literal) if literal.unsigned_abs() as usize > variables => {
                format!("the literal {literal} names none of the {variables} variables")
            }
            Ok(0) => {
                clauses.push(std::mem::take(&mut clause));
                continue;
            }
            Ok(literal) => {
                clause.push(literal);
                continue;
            }
        };
        return Err(text.error_at(word, fault));
    }
    if clauses.len() < expected {
        let found = clauses.len();
        let cause = format!("the file is cut off: only {found} of {expected} clauses end with 0");
        return Err(text.error_at_end(cause));
    }
    Formula::new(variables, clauses)
}

fn read_header(mut words: Words) -> Result<(usize, usize)> {
    for keyword in ["p", "cnf"] {
        if !words.next().is_some_and(|word| word.eq_ignore_ascii_case(keyword)) {
            return Err(words.error("expected the line `p cnf VARIABLES CLAUSES`"));
        }
    }
    let counts = (words.size("the number of variables")?, words.parse("the number of clauses")?);
    words.finish().map(|()| counts)
}
