//! The limits on memory, and the constants that decide only the speed. Each thread has its own.

pub struct Tuning {
    /// The enumeration recurses a few times for each of up to 2,000 components.
    pub stack_bytes: usize,
    /// The cache of hint costs is emptied at about this size, which keeps the space polynomial.
    pub cache_bytes: usize,
    /// An estimate of what an entry of that cache takes beside its contents.
    pub entry_bytes: usize,
    /// The most realisations to keep for one path hint: 128 MB.
    pub most_candidates: usize,
    /// The return bound is a cubic assignment on the stack. Beyond so many paths it is left out,
    /// as it would take longer than it saves.
    pub most_paths: usize,
    /// The most distances that the return bound remembers: 32 MB.
    pub most_distances: usize,
}

pub const TUNING: Tuning = Tuning {
    stack_bytes: 32 << 20,
    cache_bytes: 96 << 20,
    entry_bytes: 160,
    most_candidates: 8_000_000,
    most_paths: 15,
    most_distances: 4_000_000,
};
