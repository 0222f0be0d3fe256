//! The constants that decide how good a route is at a time limit, and never whether it is valid or
//! its bound is true. A share is one of the time that is left.

/// The stages of a search under turn rules or a length limit.
pub struct Stages {
    /// The share for the route without rules, which leaves most to the outings.
    pub unrestricted_share: f64,
    /// That route only seeds them, so it may stop at this gap, in percent.
    pub unrestricted_gap: f64,
    /// So many junctions along a street are enforced to either side of one that is blamed.
    pub spread: usize,
    /// A junction without tasks is enforced at first if it is within so many links of one that is.
    pub reach: usize,
    /// The first toll of a ring, in mean costs of a link. A higher one slows the first-order method.
    pub first_toll: i64,
    /// It grows so many times whenever a tour prefers to pay it.
    pub toll_growth: i64,
    /// About what it takes to make a tour legal, in nanoseconds for each pass.
    pub legalising_work: u64,
    /// The most chains of components that are tried for what one route can serve. On streets one
    /// component holds nearly everything, and the first chain decides.
    pub max_chains: usize,
    /// How many outlying junctions a chosen base is centred between: one to each side of a town.
    pub base_corners: usize,
}

pub const STAGES: Stages = Stages {
    unrestricted_share: 0.3,
    unrestricted_gap: 0.05,
    spread: 2,
    reach: 2,
    first_toll: 4,
    toll_growth: 4,
    legalising_work: 400,
    max_chains: 200,
    base_corners: 4,
};

/// Leaving out the streets that are far from the work.
pub struct District {
    /// A smaller network is solved as fast as it is cut down.
    pub min_links: usize,
    /// It is tried where at most one link in so many is required...
    pub links_per_required: usize,
    /// ...and given up once more than one junction in so many would stay.
    pub min_shrinking: usize,
    /// The first radius, in mean costs of a required link: enough to join the tasks of most districts.
    pub first_radius: i64,
    /// The radius grows at most so many times in a step, as a small part shows paths as too long.
    pub growth: i64,
    /// About what a search of the whole network takes for each junction, in nanoseconds.
    pub junction_work: u64,
}

pub const DISTRICT: District = District {
    min_links: 10_000,
    links_per_required: 8,
    min_shrinking: 2,
    first_radius: 30,
    growth: 2,
    junction_work: 150,
};

/// The random walk of a circuit that cannot be joined to another as it stands.
pub struct Circuits {
    /// It takes at most so many steps. Most that get away do so in a few.
    pub steps: usize,
    /// All walks together look at each visit about so many times at most.
    pub sweeps: usize,
    /// A circuit that meets others at more visits is not blamed, as most of its junctions are not at fault.
    pub max_blamed: usize,
}

pub const CIRCUITS: Circuits = Circuits { steps: 30, sweeps: 4, max_blamed: 300 };

pub struct RuinAndRecreate {
    /// The length of the annealing.
    pub steps_per_task: usize,
    /// It cools faster if these do not fit in this share of the time: all but what it takes to finish.
    pub share: f64,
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
    steps_per_task: 400,
    share: 0.97,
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
