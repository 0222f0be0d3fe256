//! The limits on memory, and the constants that decide only the speed.

pub struct Tuning {
    /// The most joins for the degree-two table, which then takes 128 MB.
    pub table_joins: usize,
    /// The most entries of that table over all cycles. Each leaves a bit behind: 512 MB.
    pub table_entries: usize,
    /// Up to this many entries the table takes milliseconds, so `Auto` prefers it to a search.
    pub quick_table_entries: usize,
    /// Under `Auto`, guessing may look at this many edges: about what setting up an LP takes.
    pub guess_work: u64,
    /// It may also pass over all edges twice for each join, to reach a first solution, but for no
    /// more joins than this. Beyond them it is unlikely to get there.
    pub guessed_joins: usize,
}

pub const TUNING: Tuning = Tuning {
    table_joins: 24,
    table_entries: 1 << 32,
    quick_table_entries: 1 << 22,
    guess_work: 100_000,
    guessed_joins: 200,
};
