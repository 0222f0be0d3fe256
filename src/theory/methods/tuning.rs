//! The limits on memory, and the constants that decide only the speed.

pub struct Tuning {
    /// Where given hints leave more pieces than this apart, `Auto` takes branch-and-cut: the number
    /// of advices for the rest is 1,465 for four pieces, and 62,127 for five.
    pub most_pieces_for_advice: usize,
    /// With a weight above this, branch-and-cut first asks without weights whether there is an
    /// extension. Its LP tells about twelve digits apart, and a sum of many weights needs a few.
    pub heavy_weight: i64,
    /// The dynamic program's table. With the cached distances it stays below a gigabyte.
    pub most_states: usize,
    /// The distances that the dynamic program remembers: 128 MB.
    pub most_distances: usize,
    /// The arcs held over all levels of Frederickson's search: about half a gigabyte.
    pub most_connectors: usize,
    /// How many solved advices a thread of the matching method remembers: some tens of megabytes.
    /// One that is forgotten is only solved again.
    pub remembered_advices: usize,
}

pub const TUNING: Tuning = Tuning {
    most_pieces_for_advice: 4,
    heavy_weight: 1_000_000_000,
    most_states: 7_000_000,
    most_distances: 16_000_000,
    most_connectors: 16_000_000,
    remembered_advices: 100_000,
};
