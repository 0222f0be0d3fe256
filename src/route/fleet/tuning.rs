//! The numbers that decide how good a plan is at a time limit, and never whether it is valid. A share
//! of time is one of the time that is left.

use std::ops::Range;

use crate::solve::tuning;

tuning! {
    /// The stages of the search for a fleet's plan.
    FLEET: FleetStages {
        /// How many outlying junctions a chosen base is centred between: one to each side of a town.
        base_corners: usize = 4,
        /// The share for the route without rules that the outings are cut from.
        route_share: f64 = 0.15,
        /// Outings with so many tasks, as a mean, are peeled off a better route.
        long_outing: usize = 30,
        /// The gap of that, in percent.
        route_gap: f64 = 0.2,
        /// The share for peeling it again and again.
        peeling_share: f64 = 0.05,
        /// The share for the bound, if there is only one thread.
        bound_share: f64 = 0.35,
        /// So few tasks are solved exactly at once, without a good plan to compare with.
        trivial: usize = 8,
        /// For more that refill, so many steps of annealing for each find one that is nearly the best.
        steps_before_exact: f64 = 400.0,
    }

    /// The distances between a fleet's tasks.
    DISTANCES: Distances {
        /// The size of the table, at 8 bytes each: a full matrix for up to 2,048 places.
        entries: usize = 1 << 23,
        /// So many vertices that lie together are numbered in a row.
        cluster: usize = 64,
        /// The most bases and refills with shortest-path trees of their own...
        trees: usize = 32,
        /// ...and the most vertices that these have in all, at 40 bytes each.
        tree_vertices: usize = 1 << 21,
        /// A search for a distance that can be done without settles at most so many vertices.
        most_settled: u64 = 400,
        /// About what hub labels take for each vertex, in nanoseconds.
        labelling_work: u64 = 30_000,
        /// The most of the time that they may be expected to take.
        label_share: f64 = 0.25,
        /// The most entries of hub labels, at 8 bytes each.
        label_entries: usize = 1 << 25,
        /// About what it takes to look at one of them, in nanoseconds.
        label_work: u64 = 2,
        /// About what a path search takes for each vertex that it settles, in nanoseconds.
        settle_work: u64 = 150,
    }

    /// Peeling outings off a route. Each try draws its own numbers from the ranges.
    PEELING: Peeling {
        /// An outing leaves one part in so many of its length for what the others miss.
        room: i64 = 100,
        /// The most tries.
        tries: usize = 64,
        /// The order of the seeds is blurred by this share of their distance.
        seed_noise: f64 = 0.05,
        /// How much an outing prefers to grow away from the base.
        outward: Range<f64> = 0.3..1.0,
        /// What the length of a spine counts at the least.
        thrift: Range<f64> = 0.05..0.3,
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

    /// Dynamic programming over subsets.
    EXACT: Exact {
        /// The most tasks, which takes a few tenths of a second.
        tasks: usize = 16,
        /// The most subsets times ways.
        states: usize = 1 << 22,
        /// It gives up at so many labels, of 24 bytes each.
        labels: usize = 1 << 24,
        /// How many labels are extended before it looks at the clock.
        work_between_polls: u64 = 1 << 16,
        /// About what each takes, in nanoseconds.
        label_work: u64 = 4,
        /// The same for each step that is tried for a completion bound.
        bound_work: u64 = 1,
    }

    /// The annealing of a plan. Temperatures are shares of the mean cost of a task.
    ANNEALING: Annealing {
        /// The steps for each task in the first round.
        first_steps: f64 = 2.0,
        /// Each round is so many times as long as the last.
        growth: f64 = 4.0,
        /// A round takes all the time once so many of its length no longer fit: on a small instance,
        /// and on a large one, which gains more from one long round than from another start.
        rounds_ahead: [f64; 2] = [3.0, 20.0],
        /// A round with fewer steps for each task has higher prices and shorter epochs...
        short_round: f64 = 100.0,
        /// ...and one with fewer than this starts cooler, as it could not repair as much.
        long_round: f64 = 1000.0,
        /// It ends after so many steps without a better plan, times the square of the tasks.
        patience: f64 = 10.0,
        /// The most of the time that a round takes: all but what it takes to finish.
        share: f64 = 0.98,
        /// The first temperature, which often accepts a street more: without shifts, and with them.
        hot: [f64; 2] = [0.5, 1.5],
        /// The last, which hardly ever does.
        cold: f64 = 0.02,
        /// That at which only ties are accepted.
        frozen: f64 = 1e-6,
        /// What a bond is worth, in temperatures.
        bond: f64 = 0.1,
        /// The same when the plan is tidied.
        last_bond: f64 = 2.0,
        /// The first price of going over a limit, against that of the same work within it.
        first_price: f64 = 4.0,
        /// It stays within so many times that, either way.
        price_range: f64 = 1000.0,
        /// An excess of one part in so many of the length limit weighs double, at a price of 1.
        convexity: f64 = 20.0,
        /// How fast the price's logarithm moves, over a whole round...
        price_speed: f64 = 30.0,
        /// ...and how far in one epoch.
        price_steps: Range<f64> = 0.02..0.4,
        /// An excess of so many mean tasks counts as one violation.
        violation_size: f64 = 2.0,
        /// The share of the trips that it lets be over a limit at first.
        violations: f64 = 0.1,
        /// That share falls to zero over this part of a round.
        last_violation: f64 = 0.9,
        /// How many trips it lets be over until then in any case, as a mean.
        least_violations: f64 = 0.5,
        /// A balanced fleet aims at one part in so many of the way from its dearest outing to the mean.
        balance_steps: i64 = 4,
        /// How many neighbours a task has: enough to reach several outings.
        neighbours: usize = 48,
        /// So many of them share a junction with it, as a rule.
        adjacent: usize = 4,
        /// From so many tasks on, threads share each round.
        large: usize = 1000,
        /// The fewest outings for each of them.
        least_group: usize = 2,
        /// The steps of an epoch for each task...
        epoch_steps: f64 = 0.5,
        /// ...and the fewest in all.
        least_steps: usize = 64,
        /// The steps of an epoch move through the tasks in a window of so many.
        window: usize = 256,
        /// How often the clock is read.
        steps_between_polls: usize = 64,
        /// Copying so many tasks takes as long as a step, which limits how often a plan is offered.
        tasks_per_step: usize = 64,
        /// The ways that exchanges may sum up for each step of ruin and recreate: without shifts, and
        /// with them.
        exchange_work: [u64; 2] = [100, 300],
        /// About what a step takes beside its insertions, in nanoseconds.
        step_work: u64 = 1000,
        /// The same for each place at which a task is tried.
        place_work: u64 = 25,
        /// The same for each way that is summed up.
        sum_work: u64 = 6,
        /// The same for each task at the start of an epoch.
        task_work: u64 = 200,
        /// The same for each street in the search for neighbours.
        scan_work: u64 = 20,
    }

    /// The rounds in which length is cheap at first. Each draws its own numbers from the ranges.
    RESHAPING: Reshaping {
        /// The share for all of them.
        share: f64 = 0.8,
        /// The steps for each task.
        steps: Range<f64> = 10.0..40.0,
        /// No round starts that has time for fewer.
        least_steps: f64 = 8.0,
        /// They end after so many steps for each task without a better plan, if not before.
        patience: f64 = 4000.0,
        /// The price of length at the start...
        first_price: Range<f64> = 0.03..0.3,
        /// ...and at the end.
        last_price: f64 = 50.0,
    }

    /// One step of ruin and recreate.
    RUIN_AND_RECREATE: RuinAndRecreate {
        /// About how many tasks it removes.
        mean_removed: f64 = 10.0,
        /// The most tasks in a string: about a block or two, so that most steps can be repaired.
        max_string: usize = 10,
        /// The chance that a trip loses a further string where it comes by again.
        same_trip: f64 = 0.2,
        /// The chance that the middle of a string is spared.
        split_string: f64 = 0.3,
        /// A task is tried beside so many of its neighbours.
        near: usize = 12,
        /// It is also tried beside so many random stops, and in as many long gaps.
        sampled_gaps: usize = 3,
        /// A gap is long at so many times the mean.
        long_gap: f64 = 2.0,
        /// One place in so many is overlooked, so that a step does not just restore what it removed.
        blink: usize = 64,
    }

    /// The moves of whole stretches.
    EXCHANGE: Exchanges {
        /// The first two cuts of a move lie within so many neighbours.
        near: usize = 24,
        /// The other two are looked for along so many services.
        window: usize = 12,
        /// What a try takes, in ways that are summed up.
        step_work: u64 = 12,
        /// The same for looking along a window.
        window_work: u64 = 150,
    }
}
