//! The limits on memory.

pub struct Tuning {
    /// The most vertices, arcs or colours that a construction builds. An instance of this size and
    /// its solver take a few gigabytes.
    pub size_limit: usize,
    /// How many trails are remembered from one advice to the next: about 100 MB.
    pub cached_trails: usize,
}

pub const TUNING: Tuning = Tuning { size_limit: 20_000_000, cached_trails: 1_000_000 };
