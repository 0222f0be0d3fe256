//! The constants that decide how good a route is at a time limit, and never whether it is valid or
//! its bound is true. A share is one of the time that is left.

/// The stages of a search under turn rules or a length limit.
pub struct Stages {
    /// The share for the route without rules, which leaves most to the search with them.
    pub unrestricted_share: f64,
    /// That route only seeds the search, so it may stop at this gap, in percent.
    pub unrestricted_gap: f64,
    /// The share for one relaxation. It is the only source of a bound, but must leave time to make
    /// its tour legal.
    pub relaxation_share: f64,
    /// The share for one problem with fixed directions, which is one-way and so quick.
    pub reorder_share: f64,
    /// That problem gives no bound, so it may stop at this gap, in percent.
    pub reorder_gap: f64,
    /// So many rounds of ruin and recreate in a row may fail before a single route counts as final.
    pub patience: usize,
    /// The most chains of components that are tried for what one route can serve. On streets one
    /// component holds nearly everything, and the first chain decides.
    pub max_chains: usize,
    /// How many outlying junctions a chosen base is centred between: one to each side of a town.
    pub base_corners: usize,
}

pub const STAGES: Stages = Stages {
    unrestricted_share: 0.3,
    unrestricted_gap: 0.05,
    relaxation_share: 0.75,
    reorder_share: 0.1,
    reorder_gap: 0.02,
    patience: 10,
    max_chains: 200,
    base_corners: 4,
};

/// How long one run of simulated annealing takes.
pub struct Cooling {
    pub steps_per_task: usize,
    /// If the steps do not fit in this share, it cools faster.
    pub share: f64,
}

pub struct RuinAndRecreate {
    /// A single route takes turns with the exact solver, so its runs are short.
    pub single: Cooling,
    /// Outings have no other search, so theirs takes all but the time to finish.
    pub fleet: Cooling,
    /// A task is tried beside so many others: those of the junctions around it.
    pub neighbours: usize,
    /// The most strings that a step removes. Three let it exchange pieces between as many routes.
    pub max_strings: usize,
    /// The most tasks in a string: about a block or two, so that most steps can be repaired.
    pub max_string: usize,
    /// A task is also tried next to the base in so many random routes, however far these are.
    pub sampled_routes: usize,
    /// One position in so many is overlooked, so that a step does not just restore what it removed.
    pub blink: usize,
    /// The first and last temperature, as shares of the mean cost of a task: from often accepting a
    /// street more to hardly ever.
    pub temperatures: [f64; 2],
    /// The most steps at one temperature. The best routes are copied only between batches.
    pub max_batch: usize,
    /// About what a step takes without its path searches, in nanoseconds.
    pub step_work: u64,
    /// About what a path search takes for each vertex that it settles, in nanoseconds.
    pub settle_work: u64,
}

pub const RUIN_AND_RECREATE: RuinAndRecreate = RuinAndRecreate {
    single: Cooling { steps_per_task: 50, share: 0.5 },
    fleet: Cooling { steps_per_task: 400, share: 0.97 },
    neighbours: 16,
    max_strings: 3,
    max_string: 8,
    sampled_routes: 6,
    blink: 64,
    temperatures: [0.3, 0.005],
    max_batch: 256,
    step_work: 30_000,
    settle_work: 150,
};

/// How many other visits of its vertex a visit may trade with when a tour is ordered. That is all
/// of them at a street junction, and keeps a hub from taking quadratic time.
pub const TRADING_WINDOW: usize = 8;
