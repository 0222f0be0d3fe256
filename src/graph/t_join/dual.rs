//! The proof that a T-join is minimum.

/// A laminar family of sets, each with an odd number of odd vertices and a radius.
///
/// For any two odd vertices, the radii of the sets that hold just one of them sum to at most their
/// distance. So the sum of all radii is a lower bound, and it is the cost of a minimum T-join.
#[derive(Clone, Debug, Default)]
pub struct Dual {
    /// Parents come before their children. Each leaf holds one odd vertex. Radii may be zero.
    pub sets: Vec<OddSet>,
    /// For each vertex, the smallest set that covers it, or [`NONE`](crate::graph::NONE). That of
    /// an odd vertex is its leaf. Any T-join leaves the vertices that a set covers.
    pub innermost: Vec<u32>,
}

/// One set of a [`Dual`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OddSet {
    /// The next larger set, or [`NONE`](crate::graph::NONE).
    pub parent: u32,
    /// Twice the width of the moat around the set, which is a whole number.
    pub doubled_radius: i64,
}
