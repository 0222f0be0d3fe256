//! The numbers that decide how high the bound gets in its time, and never whether it is true.

use std::ops::Range;

use crate::solve::tuning;

tuning! {
    /// When the cutting-plane method gives its thread back.
    ROUNDS: Rounds {
        /// A gain counts once it closes this share of the gap...
        least_gain: f64 = 0.005,
        /// ...which is taken to be at most this share of the bound, as early plans are poor.
        widest_gap: f64 = 0.1,
        /// It stalls after as many rounds without one as came before, and so many more.
        patience: usize = 25,
        /// The bound of an LP without a solution may rise for ever.
        most: usize = 1000,
    }

    /// The first-order method.
    PDHG: Pdhg {
        /// The iterations between restarts.
        iterations: usize = 150,
        /// The restarts in a round, which then takes about twice as long as its separation.
        restarts: usize = 2,
        /// How far the passes move at first, against the prices. Those have the longer way to go.
        first_weight: f32 = 0.03,
        /// That weight follows how far they did move, by this power of the ratio in each round...
        smoothing: f32 = 0.3,
        /// ...and stays within these limits.
        weights: Range<f32> = 0.02..3.0,
        /// Cuts get longer steps than the rows of vertices, as few of them are tight at a time.
        cut_share: f32 = 0.3,
        /// A cut goes after so many rounds without a multiplier.
        idle_rounds: usize = 3,
    }

    /// The search for violated cuts.
    SEPARATION: Separation {
        /// A smaller violation is the noise of the first-order method.
        min_violation: f32 = 0.05,
        /// The sets of one sweep have at most so many members for each vertex.
        members_per_vertex: usize = 10,
        /// Effort is granted as if there were so many more vertices, which is cheap on small networks.
        extra_vertices: usize = 300,
        /// A cluster that has grown so many times larger gets a cut of its own.
        growth: usize = 2,
        /// A service holds a cluster together less than deadheading does, as its demand counts on
        /// both sides of a cut.
        service_weight: f32 = 0.5,
        /// A moat with more vertices is left out of a set's length, as most sets would cut it.
        largest_moat: usize = 32,
        /// Each sweep tries other sets, by so much noise on the passes...
        pass_noise: f32 = 0.5,
        /// ...and on the prices, in mean costs of a street.
        height_noise: f32 = 1.0,
    }

    /// The tabu search among sets.
    TABU: Tabu {
        /// Many short searches find more than a few long ones.
        steps: usize = 30,
        /// For how many steps a vertex that has moved stays.
        tenure: Range<usize> = 2..10,
        /// The mean price, in passes, of a set that is one load too small. It takes 2 to break even.
        penalty: f32 = 6.0,
        /// Breaks the ties between moves.
        noise: f32 = 0.05,
        /// The work of all searches in a round.
        work_per_vertex: u64 = 6000,
    }

    /// The bisection for a balanced fleet.
    BALANCE: Balance {
        /// The share of the time left for each length that is tried.
        share: f64 = 0.3,
        /// No length is tried that lies further above the bound than half of one part in so many.
        first_stride: i64 = 4,
        /// It ends when the bound could rise by only one part in so many.
        precision: i64 = 1000,
    }

    /// What a unit of each kind of work counts as, in about nanoseconds.
    WORK: Work {
        /// An iteration, for each edge, vertex, cut, and edge of a cut.
        pdhg: [u64; 4] = [18, 5, 4, 2],
        /// Repairing the duals, for each edge.
        repair_edge: u64 = 700,
        /// A sweep, for each edge.
        sweep_edge: u64 = 300,
        /// Making a cut, for each member of its set.
        member: u64 = 25,
        /// A step of the tabu search, for each vertex on the rim.
        tabu_move: u64 = 30,
    }
}
