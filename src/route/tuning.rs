//! The constants that decide how good a route is at a time limit, and never whether it is valid or
//! its bound is true. A share is one of the time that is left.

/// The stages of a search under turn rules.
pub struct Stages {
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
}

pub const STAGES: Stages = Stages {
    spread: 2,
    reach: 2,
    first_toll: 4,
    toll_growth: 4,
    legalising_work: 400,
    max_chains: 200,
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

/// How many other visits of its vertex a visit may trade with when a tour is ordered. That is all
/// of them at a street junction, and keeps a hub from taking quadratic time.
pub const TRADING_WINDOW: usize = 8;
