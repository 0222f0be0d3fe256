//! Plain reasons why an instance has no solution.

use std::fmt::{self, Display};

/// Something that rules out every perfect conjoining matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The left and the right side have these different sizes.
    UnequalSides(usize, usize),
    /// This left vertex has no edge, or only edges to vertices that others need.
    LeftUnmatched(usize),
    /// This right vertex has no edge, or only edges to vertices that others need.
    RightUnmatched(usize),
    /// The graph has no perfect matching, whatever the joins.
    NoPerfectMatching,
    /// No edge between these two joined cells is part of a perfect matching.
    Unjoinable(usize, usize),
}

impl Obstacle {
    /// Says what the obstacle is, given the names of left vertices, right vertices and cells.
    pub(crate) fn describe(self, [left, right, cell]: [&dyn Fn(usize) -> String; 3]) -> String {
        match self {
            Self::UnequalSides(l, r) => {
                format!("the sides differ in size: {l} on the left and {r} on the right")
            }
            Self::LeftUnmatched(v) => format!("no partner remains for the left vertex {}", left(v)),
            Self::RightUnmatched(v) => {
                format!("no partner remains for the right vertex {}", right(v))
            }
            Self::NoPerfectMatching => "the graph has no perfect matching".to_owned(),
            Self::Unjoinable(a, b) => {
                format!(
                    "no perfect matching has an edge between the cells {} and {}",
                    cell(a),
                    cell(b)
                )
            }
        }
    }
}

impl Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe([&|number: usize| number.to_string(); 3]))
    }
}
