//! The front door: applies the rules, then the algorithm that suits what is left.

use super::board::Board;
use super::cycles::{choose_matchings, cycles};
use super::remainder::Remainder;
use super::rules::{apply, match_by_all_rules, match_leaves};
use super::{ConjoiningMatching, Obstacle, general};
use crate::model::{Cost, Error, Monitor, Options, Result, Status};

/// The most joins, and the most entries over all cycles, that the degree-two table may have.
const TABLE_JOIN_LIMIT: usize = 24;
const TABLE_LIMIT: usize = 1 << 32;

/// Up to this many entries the table beats a search.
const QUICK_TABLE: usize = 1 << 22;

/// How to solve a [`ConjoiningMatching`]. Each algorithm is exact, and runs no other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The reduction rules, then whichever of the others suits what is left.
    #[default]
    Auto,
    /// The degree-one rule alone, which solves forests in linear time.
    Forest,
    /// For graphs in which every component has a side without a degree above two. The rules leave
    /// only cycles of those, and a table over the sets of joins solves them in O(2ʲ n) time.
    DegreeTwo,
    /// Guesses an edge for each join and matches the rest most cheaply, pruned by assignment
    /// bounds. Fast when there are few joins.
    Guess,
    /// Branch-and-bound on the linear relaxation, with propagation.
    BranchAndBound,
}

impl Algorithm {
    /// The name under which the command line and [`Answer::method`] know it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Forest => "forest",
            Self::DegreeTwo => "degree-two",
            Self::Guess => "guess",
            Self::BranchAndBound => "branch-and-bound",
        }
    }
}

/// A matching and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// How much is established.
    pub status: Status,
    /// The name of the algorithm that gave the answer, or `rules` if they alone did.
    pub method: &'static str,
    /// The weight of the matching; `None` if none was found.
    pub cost: Option<Cost>,
    /// No perfect conjoining matching is lighter than this.
    pub lower_bound: Cost,
    /// The edges of the best matching found, in ascending order.
    pub edges: Vec<usize>,
    /// Why the status is [`Status::Infeasible`] or [`Status::Unknown`].
    pub reason: Option<String>,
    /// The same as data, where the cause is a plain one.
    pub obstacle: Option<Obstacle>,
}

/// Finds the lightest perfect conjoining matching, or the best within the limits in `options`,
/// whose `method` plays no part here.
///
/// # Errors
///
/// If the instance names a vertex or cell that it does not have, joins a cell with itself, or has
/// a negative weight or weights too large to add up; or if `algorithm` does not apply to it.
pub fn solve(
    instance: &ConjoiningMatching,
    algorithm: Algorithm,
    options: &Options,
) -> Result<Answer> {
    let monitor = Monitor::new(options);
    instance.validate()?;
    let mut board = Board::new(&monitor, true, monitor.cutoff());
    let (method, obstacle) = run(instance, algorithm, &mut board)?;
    if obstacle.is_some() {
        monitor.raise_bound(i64::MAX);
    }
    let mut edges = board.best.unwrap_or_default();
    edges.sort_unstable();
    Ok(Answer {
        status: monitor.status(),
        method,
        cost: monitor.cost().map(Cost::new),
        lower_bound: Cost::new(monitor.bound()),
        edges,
        reason: obstacle.map(|obstacle| obstacle.to_string()).or_else(|| monitor.reason()),
        obstacle,
    })
}

/// Solves one of many instances in a larger search: finds the lightest matching below `cutoff`,
/// with its weight. It asks `monitor` only whether to stop and reports nothing to it, so the result
/// is proven unless the monitor says to stop.
pub(crate) fn cheapest_below(
    instance: &ConjoiningMatching,
    algorithm: Algorithm,
    cutoff: i64,
    monitor: &Monitor,
) -> Result<Option<(i64, Vec<usize>)>> {
    instance.validate()?;
    let mut board = Board::new(monitor, false, cutoff);
    run(instance, algorithm, &mut board)?;
    Ok(board.best.map(|edges| (instance.weight_of(&edges).units(), edges)))
}

/// Leaves the best matching on the board, and returns the name of what found it.
fn run(
    instance: &ConjoiningMatching,
    algorithm: Algorithm,
    board: &mut Board,
) -> Result<(&'static str, Option<Obstacle>)> {
    let rules = if algorithm == Algorithm::Forest { match_leaves } else { match_by_all_rules };
    let monitor = board.monitor();
    let stop = || monitor.should_stop();
    let mut rest = Remainder::new(instance, &stop);
    let ruling = apply(&mut rest, rules);
    let by_rules = if algorithm == Algorithm::Auto { "rules" } else { algorithm.name() };
    if let Err(obstacle) = ruling {
        return Ok((by_rules, Some(obstacle)));
    }
    board.offset = instance.weight_of(&rest.taken).units();
    board.raise_bound(0);
    let outcome = match algorithm {
        _ if rest.vertices().next().is_none() => {
            board.offer(0, Vec::new());
            board.close();
            (by_rules, None)
        }
        Algorithm::Forest => return Err(Error::Unsupported("the graph is not a forest".into())),
        _ if stop() => (by_rules, None),
        Algorithm::DegreeTwo => solve_cycles(&rest, board)?,
        Algorithm::Auto if table_size(&rest).is_some_and(|size| size <= QUICK_TABLE) => {
            solve_cycles(&rest, board)?
        }
        _ => solve_general(&rest, algorithm, board),
    };
    board.best.iter_mut().for_each(|edges| edges.extend(&rest.taken));
    Ok(outcome)
}

fn has_only_cycles(rest: &Remainder) -> bool {
    rest.vertices().all(|vertex| rest.degree(vertex) == 2)
}

/// The number of entries that the degree-two table would have, if it applies.
fn table_size(rest: &Remainder) -> Option<usize> {
    let joins = rest.open_joins().count();
    let applies = joins <= TABLE_JOIN_LIMIT && has_only_cycles(rest);
    applies.then(|| rest.components().key_count() << joins)
}

fn solve_cycles(rest: &Remainder, board: &mut Board) -> Result<(&'static str, Option<Obstacle>)> {
    let joins: Vec<_> = rest.open_joins().collect();
    if !has_only_cycles(rest) {
        let message = "a component of the graph has degrees above two on both sides";
        return Err(Error::Unsupported(message.into()));
    }
    if table_size(rest).is_none_or(|size| size > TABLE_LIMIT) {
        return Err(Error::Unsupported(format!(
            "the degree-two table over {} joins would not fit in memory; use branch-and-bound",
            joins.len()
        )));
    }
    if let Ok(choice) = choose_matchings(&cycles(rest), &joins, board.monitor()) {
        if let Some(edges) = choice {
            board.offer(rest.instance.weight_of(&edges).units(), edges);
        }
        board.close();
    }
    Ok((Algorithm::DegreeTwo.name(), None))
}

fn solve_general(
    rest: &Remainder,
    algorithm: Algorithm,
    board: &mut Board,
) -> (&'static str, Option<Obstacle>) {
    let (core, origin) = rest.extract(|_| true);
    let (algorithm, obstacle) = general::search(&core, algorithm, board);
    board.best.iter_mut().flatten().for_each(|edge| *edge = origin[*edge]);
    (algorithm.name(), obstacle)
}
