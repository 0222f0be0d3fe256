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

/// The stages of the search for a fleet's plan.
pub struct FleetStages {
    /// How many outlying junctions a chosen base is centred between: one to each side of a town.
    pub base_corners: usize,
    /// The share for the route without rules that the outings are cut from.
    pub route_share: f64,
    /// Outings with so many tasks, as a mean, are peeled off a better route.
    pub long_outing: usize,
    /// The gap of that, in percent.
    pub route_gap: f64,
    /// The share for peeling it again and again.
    pub peeling_share: f64,
    /// The share for the bound, if there is only one thread.
    pub bound_share: f64,
    /// So few tasks are solved exactly at once, without a good plan to compare with.
    pub trivial: usize,
}

pub const FLEET: FleetStages =
    FleetStages { base_corners: 4, route_share: 0.15, long_outing: 30, route_gap: 0.2, peeling_share: 0.05, bound_share: 0.35, trivial: 8 };

/// The distances between a fleet's tasks.
pub struct Distances {
    /// The size of the table, at 8 bytes each: a full matrix for up to 2,048 places.
    pub entries: usize,
    /// So many vertices that lie together are numbered in a row.
    pub cluster: usize,
    /// The most bases and refills with shortest-path trees of their own...
    pub trees: usize,
    /// ...and the most vertices that these have in all, at 40 bytes each.
    pub tree_vertices: usize,
    /// A search for a distance that can be done without settles at most so many vertices.
    pub most_settled: u64,
    /// About what hub labels take for each vertex, in nanoseconds.
    pub labelling_work: u64,
    /// The most of the time that they may be expected to take.
    pub label_share: f64,
    /// The most entries of hub labels, at 8 bytes each.
    pub label_entries: usize,
    /// About what it takes to look at one of them, in nanoseconds.
    pub label_work: u64,
    /// About what a path search takes for each vertex that it settles, in nanoseconds.
    pub settle_work: u64,
}

pub const DISTANCES: Distances = Distances {
    entries: 1 << 23,
    cluster: 64,
    trees: 32,
    tree_vertices: 1 << 21,
    most_settled: 400,
    labelling_work: 30_000,
    label_share: 0.1,
    label_entries: 1 << 25,
    label_work: 2,
    settle_work: 150,
};

crate::solve::tuning! {
    /// Peeling outings off a route. Each try draws its own numbers from the ranges.
    PEELING: Peeling {
        /// The most tries.
        tries: usize = 64,
        /// The order of the seeds is blurred by this share of their distance.
        seed_noise: f64 = 0.05,
        /// How much an outing prefers to grow away from the base.
        outward: std::ops::Range<f64> = 0.3..1.0,
        /// What the length of a spine counts at the least.
        thrift: std::ops::Range<f64> = 0.05..0.3,
        /// A spine that does not fit is made straighter, until extra travel counts less than this.
        least_weight: f64 = 0.1,
        /// A cycle may add one part in so many of its length for turns.
        cycle_weight: f64 = 30.0,
        /// What a banned turn is taken to cost, in mean costs of a move.
        ban: i64 = 4,
        /// An island holds at most this share of an outing...
        island: f64 = 0.25,
        /// ...and so many junctions.
        most_flooded: usize = 500,
        /// The search for a cycle gives up at so many states.
        most_settled: usize = 2000,
        /// So many exits of a junction are tried, which is all but at a hub.
        most_exits: usize = 4,
        /// About what a state of a search takes, in nanoseconds.
        state_work: u64 = 80,
        /// The same for each street whose distance is measured.
        scan_work: u64 = 15,
    }
}

/// Dynamic programming over subsets.
pub struct Exact {
    /// The most tasks, which takes a few tenths of a second.
    pub tasks: usize,
    /// The most subsets times ways.
    pub states: usize,
    /// It gives up at so many labels, of 24 bytes each.
    pub labels: usize,
    /// How many labels are extended before it looks at the clock.
    pub work_between_polls: u64,
    /// About what each takes, in nanoseconds.
    pub label_work: u64,
}

pub const EXACT: Exact = Exact {
    tasks: 16,
    states: 1 << 22,
    labels: 1 << 24,
    work_between_polls: 1 << 16,
    label_work: 4,
};

/// The annealing of a plan. Temperatures are shares of the mean cost of a task.
pub struct Annealing {
    /// The steps for each task in the first round.
    pub first_steps: f64,
    /// Each round is so many times as long as the last.
    pub growth: f64,
    /// It ends after so many steps without a better plan, times the square of the tasks.
    pub patience: f64,
    /// The most of the time that a round takes: all but what it takes to finish.
    pub share: f64,
    /// The first temperature, which often accepts a street more.
    pub hot: f64,
    /// The last, which hardly ever does.
    pub cold: f64,
    /// That at which only ties are accepted.
    pub frozen: f64,
    /// What a bond is worth, in temperatures.
    pub bond: f64,
    /// The same when the plan is tidied.
    pub last_bond: f64,
    /// The first price of going over a limit, against that of the same work within it.
    pub first_price: f64,
    /// It stays within so many times that, either way.
    pub price_range: f64,
    /// The share of the trips that it lets be over a limit at first.
    pub violations: f64,
    /// How many it lets be in the end, as a mean.
    pub least_violations: f64,
    /// A balanced fleet aims at one part in so many of the way from its dearest outing to the mean.
    pub balance_steps: i64,
    /// How many neighbours a task has: enough to reach several outings.
    pub neighbours: usize,
    /// So many of them share a junction with it, as a rule.
    pub adjacent: usize,
    /// From so many tasks on, threads share each round.
    pub large: usize,
    /// The fewest outings for each of them.
    pub least_group: usize,
    /// The fewest steps of an epoch, which otherwise has one for every two tasks.
    pub least_steps: usize,
    /// The steps of an epoch move through the tasks in a window of so many.
    pub window: usize,
    /// How often the clock is read.
    pub steps_between_polls: usize,
    /// Copying so many tasks takes as long as a step, which limits how often a plan is offered.
    pub tasks_per_step: usize,
    /// The ways that exchanges may sum up for each step of ruin and recreate.
    pub exchange_work: u64,
    /// About what a step takes beside its insertions, in nanoseconds.
    pub step_work: u64,
    /// The same for each place at which a task is tried.
    pub place_work: u64,
    /// The same for each way that is summed up.
    pub sum_work: u64,
    /// The same for each task at the start of an epoch.
    pub task_work: u64,
    /// The same for each street in the search for neighbours.
    pub scan_work: u64,
}

pub const ANNEALING: Annealing = Annealing {
    first_steps: 2.0,
    growth: 4.0,
    patience: 10.0,
    share: 0.98,
    hot: 0.5,
    cold: 0.02,
    frozen: 1e-6,
    bond: 0.1,
    last_bond: 2.0,
    first_price: 4.0,
    price_range: 1000.0,
    violations: 0.1,
    least_violations: 0.5,
    balance_steps: 4,
    neighbours: 48,
    adjacent: 4,
    large: 1000,
    least_group: 2,
    least_steps: 64,
    window: 256,
    steps_between_polls: 64,
    tasks_per_step: 64,
    exchange_work: 100,
    step_work: 1000,
    place_work: 25,
    sum_work: 6,
    task_work: 200,
    scan_work: 20,
};

/// One step of ruin and recreate.
pub struct RuinAndRecreate {
    /// About how many tasks it removes.
    pub mean_removed: f64,
    /// The most tasks in a string: about a block or two, so that most steps can be repaired.
    pub max_string: usize,
    /// The chance that a trip loses a further string where it comes by again.
    pub same_trip: f64,
    /// The chance that the middle of a string is spared.
    pub split_string: f64,
    /// A task is tried beside so many of its neighbours.
    pub near: usize,
    /// It is also tried beside so many random stops, and in as many long gaps.
    pub sampled_gaps: usize,
    /// A gap is long at so many times the mean.
    pub long_gap: f64,
    /// One place in so many is overlooked, so that a step does not just restore what it removed.
    pub blink: usize,
}

pub const RUIN_AND_RECREATE: RuinAndRecreate = RuinAndRecreate {
    mean_removed: 10.0,
    max_string: 10,
    same_trip: 0.2,
    split_string: 0.3,
    near: 12,
    sampled_gaps: 3,
    long_gap: 2.0,
    blink: 64,
};

/// The moves of whole stretches.
pub struct Exchanges {
    /// The first two cuts of a move lie within so many neighbours.
    pub near: usize,
    /// The other two are looked for along so many services.
    pub window: usize,
    /// What a try takes, in ways that are summed up.
    pub step_work: u64,
    /// The same for looking along a window.
    pub window_work: u64,
}

pub const EXCHANGE: Exchanges = Exchanges { near: 24, window: 12, step_work: 12, window_work: 150 };

pub fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}

/// How many other visits of its vertex a visit may trade with when a tour is ordered. That is all
/// of them at a street junction, and keeps a hub from taking quadratic time.
pub const TRADING_WINDOW: usize = 8;
