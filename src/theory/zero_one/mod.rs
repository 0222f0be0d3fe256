//! An exact search for 0/1 programs whose rows count true literals, which is what conjoining
//! matchings and switch covers are: exactly one edge at a vertex, at least one for a join.
//!
//! The root relaxation gives each variable a reduced cost. The search then runs on ever larger
//! *cores*, in which all but the variables of least reduced cost are fixed. Small cores yield good
//! solutions quickly, and the last core holds every variable that a better solution could change.

mod branching;
mod presolve;
mod program;
mod relaxation;
mod trail;
mod tree;

pub use program::{Literal, Program};

use presolve::{Presolved, presolve};
use program::Role;
use relaxation::{Bound, Relaxation, Start};
use trail::Trail;
use tree::{Ending, Tree};

/// How many nodes a core gets if it cannot give a proof.
const CORE_NODES: u64 = 100;

/// A variable in a clause enters a core at so many times the reduced cost of another. Such variables
/// are the real choices, and the others only make room for them.
const CLAUSE_DISCOUNT: i64 = 16;

/// Who the search works for.
pub trait Host {
    /// Only solutions cheaper than this are of interest.
    fn cutoff(&self) -> i64;

    /// Takes a solution below the cutoff.
    fn offer(&mut self, cost: i64, values: &[bool]);

    /// Learns that no solution is cheaper than `bound`, or than the cutoff if that is lower.
    fn raise_bound(&mut self, bound: i64);

    /// Whether to give up.
    fn should_stop(&self) -> bool;

    /// A turn for a heuristic, after the search has worked for about so many nanoseconds.
    fn take_turn(&mut self, _work: u64) {}
}

/// Searches until the host stops it, or until it has raised the host's bound to the cutoff.
pub fn minimise(program: &Program, host: &mut dyn Host) {
    let Some(root) = presolve(program, &[]) else { return host.raise_bound(i64::MAX) };
    if !root.program.has_costs() {
        search_core(&root, None, &[], i64::MAX, u64::MAX, host);
        return;
    }
    let mut relaxation = Relaxation::new(&root.program);
    let bound = relaxation.solve(&Trail::new(&root.program), host.cutoff(), &|| host.should_stop());
    let start = relaxation.start();
    drop(relaxation);
    search_cores(&root, &bound, &start, host);
}

fn search_cores(root: &Presolved, bound: &Bound, start: &Start, host: &mut dyn Host) {
    host.raise_bound(bound.value());
    // Each literal with the least cost of a solution in which it is false.
    let mut favoured: Vec<_> = bound.favoured().collect();
    let roles = root.program.roles();
    favoured.sort_unstable_by_key(|&(penalty, literal)| {
        let discount = if roles[literal.variable()] == Role::Filler { 1 } else { CLAUSE_DISCOUNT };
        ((penalty - bound.value()) / discount, penalty, literal)
    });
    let mut freed = 16 + favoured.len() / 64;
    while bound.value() < host.cutoff() && !host.should_stop() {
        let (open, mut fixed): (Vec<_>, Vec<_>) =
            favoured.iter().copied().partition(|&(penalty, _)| penalty < host.cutoff());
        let is_last = 2 * freed >= open.len();
        if !is_last {
            fixed.extend(&open[freed..]);
        }
        let outside = fixed.iter().fold(i64::MAX, |least, &(penalty, _)| least.min(penalty));
        let fixed: Vec<_> = fixed.iter().map(|&(_, literal)| literal).collect();
        let nodes = if is_last { u64::MAX } else { CORE_NODES };
        if search_core(root, Some(start), &fixed, outside, nodes, host) == Ending::Exhausted
            && outside >= host.cutoff()
        {
            return;
        }
        freed *= 2;
    }
}

/// Searches the solutions in which the `fixed` literals hold. All others cost at least `outside`.
fn search_core(
    root: &Presolved,
    start: Option<&Start>,
    fixed: &[Literal],
    outside: i64,
    nodes: u64,
    host: &mut dyn Host,
) -> Ending {
    let ending = presolve(&root.program, fixed).map_or(Ending::Exhausted, |core| {
        let lift = |values: &[bool]| root.lift(&core.lift(values));
        let mut tree = Tree::new(&core.program, &lift, outside);
        start.inspect(|start| tree.start_from(&core.carry(start)));
        tree.search(nodes, host)
    });
    if ending == Ending::Exhausted {
        host.raise_bound(outside);
    }
    ending
}
