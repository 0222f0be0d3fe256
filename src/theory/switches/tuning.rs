//! The constants that decide only the speed. Work is counted in about nanoseconds.

pub struct Tuning {
    /// The local search's first turn, for each colour of each setting. It is some hundreds of
    /// passes over the instance, which finds a loose cover before any LP is built.
    pub head_start: u64,
    /// The longest that it runs without asking whether to stop.
    pub poll_interval: u64,
    /// A position is tested for dominance against so many others, which keeps the time linear.
    pub rivals: usize,
}

pub const TUNING: Tuning = Tuning { head_start: 2000, poll_interval: 1_000_000, rivals: 200 };
