//! The numbers that steer the search, in one struct for each component.
//!
//! None of them bears on whether a tour is valid or a bound is true. Each comment says what a
//! number trades off, not that it is the best. Work is counted in about nanoseconds, and the *gap*
//! is the distance from a bound up to the cutoff.

use std::time::Duration;

/// Declares structs that each have one constant, so that every value stands beside its reason.
macro_rules! tuning {
    ($(
        $(#[$doc:meta])*
        $constant:ident: $name:ident {
            $($(#[$reason:meta])* $field:ident: $type:ty = $value:expr,)*
        }
    )*) => {$(
        $(#[$doc])*
        pub struct $name {
            $($(#[$reason])* pub $field: $type,)*
        }

        pub const $constant: $name = $name { $($field: $value,)* };
    )*};
}
pub(crate) use tuning;

const MILLISECOND: u64 = 1_000_000;

tuning! {
    /// How the threads share out their time.
    SEARCH: Search {
        /// On one thread, branch-and-cut runs alone for this long, so that easy instances never pay
        /// for LNS.
        head_start: u64 = 20 * MILLISECOND,
        /// How long an idle thread sleeps: it should neither spin nor leave a new node waiting.
        idle_pause: Duration = Duration::from_micros(200),
    }

    /// A series of relaxations.
    REFINEMENT: Refinement {
        /// After a review, the search goes on for so many times as long before the next.
        pause_per_review: u32 = 6,
        /// A search goes on for at least so many times as long as it took to set up.
        least_run: u32 = 2,
        /// It ends once the true cost of its tour is higher by this share of its own gap. Until then
        /// a better tour may well need other vertices split.
        deficit_share: f64 = 0.5,
        /// The next search must have at least so many times as long as this one took to set up.
        least_left: u32 = 5,
        /// It takes over the basis unless it has this many terminals against the last, or more. Then
        /// that of its own flow is nearer to the optimum.
        max_growth_percent: usize = 120,
    }

    /// The reduction rules.
    PRESOLVE: Presolve {
        /// No rule applies at a vertex with more arcs. A junction of three two-way streets has six,
        /// and bypassing a larger one mostly adds arcs.
        max_degree: usize = 6,
        /// A vertex that may be bypassed is looked at up to this degree, since removing parallel
        /// arcs can bring it down to `max_degree`.
        max_degree_with_parallels: usize = 12,
    }

    /// Construction and local search.
    LOCAL_SEARCH: LocalSearch {
        /// How many connectors out of a piece are costed exactly. Each takes a flow computation,
        /// and they come in the order of a lower bound on their cost.
        connector_candidates: usize = 6,
        /// After this much work, connectors are chosen by distance alone: on a large instance an
        /// early tour matters more than a good one.
        greedy_after: u64 = 30 * MILLISECOND,
        /// How many rounds of the tree and T-join search may fail in a row. The tree is drawn at
        /// random, so one failure says little.
        parity_patience: usize = 2,
        /// A Lin–Kernighan chain ends after so many rotations that change the cost, since each
        /// takes time in proportion to the trail.
        chain_depth: usize = 20,
        /// Rotations of no cost may add so many for each edge of the trail, to cross plateaus.
        plateau_rotations: usize = 4,
    }

    /// New connectors from a tour's own paths.
    REROOTING: Rerooting {
        /// How many trees may fail in a row on a rounded tour, of which there will be many...
        patience: usize = 3,
        /// ...and on the first tour...
        first_patience: usize = 10,
        /// ...which gets this much work.
        first_allowance: u64 = 50 * MILLISECOND,
        /// There is at most one root for so many components, or no chain would point one way.
        components_per_root: usize = 10,
        /// A path that points the wrong way counts as so many times longer: enough to lose against
        /// its own way back, but not against a far longer path.
        wrong_way: f64 = 2.0,
        /// Lengths are raised by up to this share at random, so that trees differ.
        noise: f64 = 0.3,
    }

    /// Tours from solutions of the LP.
    ROUNDING: Rounding {
        /// Rounding gets one part in so many of the work on bounds, which most rounds need more.
        one_part_in: u64 = 10,
        /// It gets so many parts at a first-order root, where the first tour is at its poorest.
        first_order_parts: u64 = 2,
        /// Local search on a rounded tour gets the work on bounds so far divided by this, so that
        /// short runs stay short...
        polish_divisor: u64 = 8,
        /// ...and never more than this, as the next solution of the LP may be a better start.
        max_polish: u64 = 300 * MILLISECOND,
        /// Arcs are taken by value plus noise of up to this, so that attempts differ.
        noise: f64 = 0.3,
        /// An arc is forced as a connector above this value, as in rounding to the nearest.
        min_connector_value: f64 = 0.5,
        /// Directions are rounded as they stand if the share of travel that is matched by travel
        /// the other way is below a random threshold of up to this. Such travel hides wrong
        /// parities.
        max_two_way_share: f64 = 0.25,
    }

    /// Large neighbourhood search.
    LNS: LargeNeighbourhoods {
        /// The terminals in a ball before the first growth: few enough to be solved at once.
        first_size: usize = 60,
        /// The size of a sweep's balls against the last one's, whose optima they must get past.
        growth_percent: usize = 150,
        /// Sweeps end once fewer balls than this would fill the instance, as each is then nearly as
        /// hard as the whole.
        min_balls: usize = 3,
        /// This inner part of a ball is no centre again in the sweep. The rim may be, so that balls
        /// overlap.
        core_percent: usize = 70,
        /// The work that a neighbourhood gets for each terminal. It is there for tours, not proofs.
        work_per_terminal: u64 = 100_000,
        /// Work since the last improvement counts so many times more against LNS's share, which
        /// leaves the time to the proof once the tour is optimal.
        futility_weight: u64 = 8,
    }

    /// The swaths of RINS.
    RINS: Swaths {
        /// RINS follows a simplex root from so many rounds of cuts or this much work on, so that it
        /// does not take a thread from a search that is over at once.
        start: (usize, u64) = (3, 20 * MILLISECOND),
        /// The vertices in a swath: a town's worth of long connectors, or a district's short ones.
        size: usize = 1200,
        /// This inner part of a swath is no seed again in the sweep.
        core_percent: usize = 80,
        /// A swath grows so many times slower where the tour and the LP agree.
        agreed_steps: i64 = 2,
        /// Smaller values and differences are noise.
        min_value: f64 = 0.02,
        /// The LP may fall this much short of travel that is held, as a first-order solution does.
        tolerance: f64 = 0.1,
        /// At a vertex with more arcs, only those of the tour and the LP are open. Otherwise a swath
        /// of a dense graph would be as hard as the whole.
        max_degree: usize = 24,
        /// Swaths get so many times the work of balls, as they gain more...
        share: u64 = 3,
        /// ...and for both, the work since the last improvement counts so many times more.
        futility_weight: u64 = 2,
    }

    /// The first LP.
    FIRST_LP: FirstLp {
        /// The columns to its nearest terminals that each terminal starts with. Pricing finds the
        /// rest.
        terminal_neighbours: usize = 3,
        /// The vertices searched for them, which keeps the set-up linear where terminals are
        /// sparse.
        terminal_reach: usize = 100,
        /// The columns out of each component, which must be left however remote it is.
        component_neighbours: usize = 6,
        /// The columns from each terminal along the first tour: all, but for a rare hub.
        tour_neighbours: usize = 8,
        /// Each vertex searched offers so many arcs for each column wanted, as a dense graph has
        /// far more than can matter.
        arcs_per_neighbour: usize = 2,
        /// Nearness is the reduced cost plus the cost divided by this. Reduced costs alone would
        /// favour one direction; plain costs would ignore the imbalance.
        plain_cost_divisor: i64 = 4,
        /// A terminal is put into at most so many nested moats, which bounds their total size.
        moat_depth: usize = 30,
    }

    /// Which columns the LP holds. Every one makes pivots slower; a missing one costs a pricing.
    COLUMNS: Columns {
        /// A search yields a column for each source and so many more, which spreads new columns
        /// over the network.
        extra_per_search: usize = 3,
        /// A search is put off after so many vertices, which few need unless a column is missing.
        short_search: usize = 300,
        /// A round of pricing adds so many, which settles a small LP at once...
        per_round: usize = 50,
        /// ...and one more for so many terminals, as the duals will move before the rest matter.
        terminals_per_extra: usize = 2,
        /// The root is purged once in so many rounds of cuts, but not the first time, while its
        /// duals still swing.
        purge_interval: usize = 4,
        /// A purge drops reduced costs above this share of the gap, which are unlikely to return.
        purge_gap_share: f64 = 0.3,
        /// The columns that a purge keeps against the number of rows: a basis and some choice.
        root_percent_of_rows: usize = 150,
        /// The same before a branch, whose children need more choice.
        node_percent_of_rows: usize = 175,
        /// Before its branch the root gets the columns within this share of the gap, without which
        /// branches look far stronger than they are...
        likely_gap_share: f64 = 0.5,
        /// ...but no more than so many for each terminal.
        likely_per_terminal: usize = 3,
        /// Unused columns rank by reduced cost plus this share of their cost, so that the short
        /// ones win the many ties.
        unused_cost_share: f64 = 0.1,
        /// The artificial variable costs so many times the gap: enough to lose against any tour of
        /// interest, and no more, as it inflates the duals.
        artificial_markup: f64 = 1.01,
        /// With flips it costs so many cutoffs more, since flips at their upper bounds can make it
        /// look cheaper than it is.
        artificial_flip_margin: f64 = 16.0,
    }

    /// Reduced-cost fixing.
    FIXING: Fixing {
        /// Listing is abandoned beyond so many columns, which bounds its memory.
        max_columns: usize = 1_500_000,
        /// The work on pricing before listing is tried: below it there is nothing to save.
        min_pricing_work: u64 = MILLISECOND,
        /// The list is made again when the gap has shrunk to this fraction; sooner, it would hardly
        /// be shorter.
        relist_fraction: (i64, i64) = (2, 3),
        /// Listing may take so many times the work that pricing has taken since the last list.
        work_ratio: f64 = 2.0,
        /// It may run so many times ahead of an even pace, since terminals differ widely.
        pace_tolerance: f64 = 4.0,
        /// After a failure, pricing must reach so many times its work, so failures sum to little.
        backoff: u64 = 2,
    }

    /// Separation.
    CUTS: Cuts {
        /// A cut that is violated by less would move the LP too little to be worth a row.
        min_violation: f64 = 0.01,
        /// Up to so many cuts count as few, and call for the dearer separators...
        few: usize = 5,
        /// ...and one more for so many terminals, since a large LP always has some.
        terminals_per_few: usize = 100,
        /// So many odd cuts count as one, since they tail off long before they become few.
        odd_discount: usize = 8,
        /// A round's odd cuts have about so many members for each terminal. Large ones come in
        /// crowds that are nearly alike, and make every pivot slow.
        odd_members_per_terminal: usize = 3,
        /// The nodes in a patch of the local search for odd cuts, whose Gomory–Hu tree takes
        /// quadratic time.
        odd_patch_size: usize = 100,
        /// While the support is disconnected, only sets that are crossed less than this are cut off
        /// inside a piece. Milder violations seldom outlast the next solve.
        crossings_within_piece: f64 = 1.0,
        /// Clusters of more components are rarely useful, and slow to handle.
        max_cluster: usize = 200,
        /// A column is heavy above this value: nearly whole, so that no tight set cuts it.
        heavy_value: f64 = 0.75,
        /// A cut goes after so many solves without a dual...
        max_age: u8 = 3,
        /// ...unless it has at most so many terminals. These are soon needed again.
        tiny: usize = 3,
        /// A sign cut has at most so many rotaries, as its table grows with their square.
        max_rotaries: usize = 150,
        /// The cuts in the pool, all of which are scanned whenever it is asked.
        pool_capacity: usize = 2000,
        /// The memory of the pool, as one cut of a large instance can take megabytes.
        pool_bytes: usize = 50 << 20,
        /// A pooled cut returns if it is violated by this much, so that cuts do not come and go.
        pool_min_violation: f64 = 0.1,
    }

    /// {0, ½}-cuts.
    ZERO_HALF: ZeroHalf {
        /// A round adds so many: they are dense, and each makes every pivot slower...
        per_round: usize = 10,
        /// ...and one more for so many terminals, as distant parts need cuts of their own...
        terminals_per_extra: usize = 35,
        /// ...if there are also so many fractional pairs of terminals.
        fractions_per_extra: usize = 3,
        /// New ones are sought if the pool fills less than one part in so many of a round.
        pool_one_part_in: usize = 4,
        /// The search ends once it has filled more than one part in so many of a round.
        enough_one_part_in: usize = 2,
        /// A sum must weigh less than 1 to be violated, so a part with more slack is of no use.
        max_slack: f64 = 0.9,
        /// A sum is kept if it promises this violation, more than is asked of sparser cuts.
        min_violation: f64 = 4.0 * CUTS.min_violation,
        /// The width of a part counts as more by this share of the mean cost of a column, so that size
        /// decides among the narrow ones.
        least_width: f64 = 0.1,
        /// Necklaces are sought without the steps up to each of these values, as a little travel across
        /// one would hide it.
        ignored_steps: [f64; 2] = [0.0, 0.3],
        /// Their steps are ranked by value in so many grades to the unit, and then by length.
        step_grades: f64 = 4.0,
        /// A sum with a necklace gets so many more handles...
        extra_handles: usize = 8,
        /// ...until a round has so many times as many cuts as it wants sums.
        cuts_per_sum: usize = 3,
        /// The cuts of an attempt have about so many members for each terminal at most. Huge ones
        /// fill the memory and slow the pivots.
        members_per_terminal: usize = 15,
        /// Sums of more parts tend to have more classes than a row can hold. One of twice as many is
        /// not added to any further.
        max_parts: usize = 40,
        /// At least one part in so many must be in no better cut, or a cut adds little but pivots.
        novel_one_part_in: usize = 4,
        /// The elimination is skipped beyond so many bits, which bounds its memory.
        max_table: usize = 1 << 30,
        /// The noise on the values in each attempt: at first only enough to break ties, then enough
        /// to give other forests and so other handles.
        noise: [f64; 3] = [0.001, 0.2, 0.4],
    }

    /// When to price, and when to stop cutting.
    TAILING_OFF: TailingOffRules {
        /// The optimum is taken to be at most this share above the LP, as the best tour may be
        /// poor.
        likely_gap: f64 = 0.02,
        /// The root stalls when so many rounds close less than this share of the gap.
        root_stall: (usize, f64) = (2, 0.05),
        /// It gets one more round for so many terminals, since the gains of cuts in many places add
        /// up, and those of branches do not...
        terminals_per_extra_round: usize = 600,
        /// ...up to so many more.
        max_extra_rounds: usize = 8,
        /// When any other node stalls.
        node_stall: (usize, f64) = (2, 0.06),
        /// A node's gap counts as at least the tree's divided by this: near the cutoff, a branch is
        /// quicker than more cuts.
        tree_gap_divisor: f64 = 3.0,
        /// Columns are priced at least once in so many rounds, or cuts aim at the wrong solution.
        rounds_between_pricing: usize = 4,
        /// A node is priced when its LP leaps by this share of the gap, which may only mean that
        /// columns are missing.
        leap_share: f64 = 0.1,
        /// Pricing goes on while new columns lower the LP by this share of the gap.
        fall_share: f64 = 0.02,
        /// The root's bound lags if it is this share of the gap below the LP. The search may be
        /// stopped at any time, and then only the bound counts.
        lag_share: f64 = 0.05,
        /// It may lag for this long, which spares short runs the extra pricing...
        lag_work: u64 = 100 * MILLISECOND,
        /// ...or only this long, if it is further from the LP than the LP is from the cutoff...
        far_lag_work: u64 = 25 * MILLISECOND,
        /// ...and for the work so far divided by this, which spares long ones.
        lag_divisor: u64 = 8,
    }

    /// Strong branching.
    BRANCHING: Branching {
        /// How many candidates are tried on the LP. Trials cost pivots, and save nodes.
        trials: usize = 8,
        /// The pivots for each side of a trial: enough to rank it, not to solve it.
        trial_pivots: usize = 30,
        /// So many trials go to the most remote untried sets, which other rules overlook.
        remote_trials: usize = 2,
        /// At most so many go by pseudocost, so that new sets get tried too.
        pseudocost_trials: usize = 4,
        /// An untried set ranks by its fractionality times this plus a random number below 1:
        /// fractionality says little, so chance gets a large part.
        untried_base_weight: f64 = 0.3,
        /// A side counts as gaining at least this share of the gap, so that the product rule can
        /// tell apart branches with one idle side.
        min_gain_share: f64 = 1e-3,
        /// A pseudocost is a gain over at least this distance, or a nearly whole set would inflate
        /// it.
        min_distance: f64 = 0.1,
        /// The sets at the ends of so many of the longest columns of a spanning tree are remote.
        /// Each takes a pass over all terminals.
        remote_columns: usize = 32,
        /// Clusters are candidates below so many crossings: between one visit and two.
        max_cluster_crossings: f64 = 4.0,
    }

    /// Node selection.
    TREE: TreeRules {
        /// A worker dives into a child whose estimate is within this share of the gap from the
        /// best, which saves setting up an LP.
        dive_share: f64 = 0.1,
        /// Once the open nodes take this much memory the newest goes first, which slows their
        /// growth.
        depth_first_bytes: usize = 500 << 20,
        /// Beyond this the worst are abandoned, since one dive can be thousands of nodes deep.
        max_bytes: usize = 800 << 20,
        /// Estimates are ranked in so many grades to the unit, so that noise does not break ties.
        estimate_grades: f64 = 16.0,
    }

    /// The first-order root.
    FIRST_ORDER: FirstOrder {
        /// It is used beyond so many odd terminals and components, each of which has a cut that
        /// takes the simplex method about a pivot.
        from_cuts: usize = 1500,
        /// It starts sooner on a directed instance. Flips mostly cost nothing, so their pivots are
        /// degenerate and dense; and without them, the flow's bound is poor until the first pricing.
        from_cuts_if_directed: usize = 300,
        /// The iterations between restarts, which pull the iterates ever less towards their anchor.
        iterations: usize = 100,
        /// The restarts in a round, but for the first two, where one is enough to find cuts...
        restarts: usize = 2,
        /// ...and one more after each so many rounds, as the violations get smaller.
        rounds_per_extra_restart: usize = 8,
        /// The primal weight against the median cost of a column: duals are on the scale of costs.
        primal_weight: f32 = 0.4,
        /// How often duals are repaired and priced before the missing columns are left for later.
        max_pricings: usize = 12,
        /// Smaller values are the method's noise...
        min_value: f32 = 0.02,
        /// ...and so is a violation of less than this share.
        min_violation: f32 = 0.1,
        /// A cut without a multiplier goes at this slack, which is clear of that noise.
        idle_slack: f32 = 0.2,
        /// The root stalls when so many rounds close less than this share of the gap.
        stall: (usize, f64) = (5, 0.03),
        /// The simplex method takes over after so many rounds in any case...
        rounds: usize = 4,
        /// ...and one more with so many cuts. That grows with their square, as its own time does.
        cuts_for_extra_round: f64 = 6000.0,
        /// The same with flips.
        cuts_for_extra_round_with_flips: f64 = 3500.0,
        /// The moats of a round have so many members for each terminal at most...
        moat_members_per_terminal: usize = 30,
        /// ...and start with so many, and as many more in each round. Large moats slow every step, and
        /// add little while the prices still move.
        moat_members_per_round: usize = 5,
    }

    /// What a unit of each kind of work counts as, where components compete for their shares. Any
    /// change here changes the course of the search.
    WORK: Work {
        /// An arc in a plain pass over an instance.
        scan: u64 = 4,
        /// A unit of [`Flow::work`](crate::graph::Flow::work).
        flow: u64 = 8,
        /// An edge of a T-join problem.
        t_join_edge: u64 = 400,
        /// An arc of an instance whose edges are evened and then directed.
        orient_arc: u64 = 600,
        /// A rotation of a trail, apart from the edges that it reverses.
        rotation: u64 = 200,
        /// An edge that a rotation reverses.
        reversed_edge: u64 = 3,
        /// A column that is handed to rounding.
        rounding_column: u64 = 100,
        /// An arc of a neighbourhood, until its first LP stands.
        neighbourhood_arc: u64 = 500,
        /// A terminal of a pooled cut that is checked.
        pooled_member: u64 = 10,
        /// An arc that pricing looks at.
        pricing_arc: u64 = 4,
        /// A vertex, in such arcs, when pricing is set up.
        pricing_arcs_per_vertex: usize = 8,
        /// A label that it extends, in such arcs.
        pricing_arcs_per_label: u64 = 4,
        /// So many rows at the end of a column count as one such arc.
        pricing_rows_per_arc: u64 = 2,
        /// So many arcs of the instance count as one unit of a flow when pieces are labelled.
        arcs_per_piece_scan: usize = 8,
        /// An arc of a tour that is put in order for rerooting, in units of a flow.
        rerooted_pass: u64 = 10,
        /// A column of the LP's solution in a round of separation.
        separation_column: u64 = 300,
        /// A part that is offered to the search for {0, ½}-cuts.
        zero_half_part: u64 = 1000,
        /// A row of its table that is added to another, apart from its words.
        zero_half_row: u64 = 25,
        /// A crossing of a cut, a pair of columns, and a flip in an iteration of PDHG.
        pdhg: [u64; 3] = [2, 6, 3],
    }

    /// What only the monitor is charged, so that its total follows processor time: the work that
    /// competes for no share, and what the counts above leave out. These are rough averages.
    CHARGE: Charge {
        /// An arc that is sorted into lists by vertex.
        index_arc: u64 = 25,
        /// An arc that a shortest-path search looks at.
        search_arc: u64 = 8,
        /// A vertex that such a search settles.
        search_vertex: u64 = 80,
        /// Where only its arcs are counted, a vertex adds as much as so many of them...
        arcs_per_vertex: u64 = 16,
        /// ...up to this factor in all.
        max_search_factor: u64 = 5,
        /// A T-join between two of its questions whether to stop.
        t_join_poll: u64 = 5 * MILLISECOND,
        /// A step of a tour that is directed and put in order.
        tour_step: u64 = 80,
        /// A vertex that the reduction rules look at.
        presolve_vertex: u64 = 500,
        /// A row or column that is added to the LP, or to the list of columns.
        lp_vector: u64 = 300,
        /// A terminal of a row whose coefficients are worked out.
        row_member: u64 = 60,
        /// A minimum cut in the support of a solution, which is mostly found near its source.
        min_cut: u64 = 1000,
        /// A terminal of a part of a {0, ½}-cut that is added up.
        zero_half_member: u64 = 400,
        /// A column of the LP, when candidates for a branch are listed.
        candidate_column: u64 = 500,
        /// What PDHG is charged against its count, as its iterations wait for memory.
        pdhg_percent: u64 = 250,
        /// A crossing or a pair of columns in a repair of the duals.
        repair_entry: u64 = 50,
    }
}
