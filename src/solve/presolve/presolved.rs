//! Makes an instance smaller without changing its optimum, and puts its terminals first.
//!
//! A *terminal* is a vertex that a tour has a reason to stop at: it has a supply or a flip, or it
//! lies on the boundary of its component. Any other vertex is only passed through.

use super::postsolve::PostsolveStack;
use super::presolver::Presolver;
use super::rules;
use crate::graph::{Arc, Groups, NONE};
use crate::solve::instance::{Augmentation, Instance, OVERFLOW};
use crate::solve::tuning::WORK;
use crate::solve::work::{Deadline, work};

/// A smaller instance, and the way back from it.
pub struct Presolved {
    pub instance: Instance,
    /// The vertices below this are the terminals.
    pub terminal_count: usize,
    /// The presolver's position for each arc and flip of the instance.
    arcs: Vec<u32>,
    flips: Vec<u32>,
    postsolve: PostsolveStack,
}

impl Presolved {
    /// Returns `None` if the deadline passes.
    pub fn new(original: &Instance, deadline: &Deadline) -> Option<Self> {
        let indexing = work(WORK.index, original.arcs.len() + original.flips.len());
        deadline.check()?;
        let mut presolver = Presolver::new(original);
        deadline.checkpoint(indexing)?;
        rules::apply(&mut presolver, deadline)?;

        let terminal = terminals(&presolver);
        let left = original.vertices().filter(|&vertex| !presolver.gone[vertex as usize]);
        let (mut order, others): (Vec<_>, Vec<_>) = left.partition(|&v| terminal[v as usize]);
        let terminal_count = order.len();
        order.extend(others);
        let mut number = vec![NONE; original.vertex_count()];
        (0..).zip(&order).for_each(|(new, &old)| number[old as usize] = new);
        let renumber = |(position, arc): (u32, Arc)| {
            (
                position,
                Arc { tail: number[arc.tail as usize], head: number[arc.head as usize], ..arc },
            )
        };
        let (arc_positions, arcs) =
            cheapest_arcs(order.len(), presolver.arcs.living().map(renumber));
        deadline.checkpoint(2 * indexing)?;
        let (flip_positions, flips) = presolver.flips.living().map(renumber).unzip();
        let instance = Instance {
            arcs,
            flips,
            supply: order.iter().map(|&vertex| presolver.supply[vertex as usize]).collect(),
            component: order.iter().map(|&vertex| original.component[vertex as usize]).collect(),
            base_cost: (i128::from(original.base_cost) + presolver.settled_cost)
                .min(OVERFLOW.into()) as i64,
            ..*original
        };
        let postsolve = presolver.postsolve;
        Some(Self {
            instance,
            terminal_count,
            arcs: arc_positions,
            flips: flip_positions,
            postsolve,
        })
    }

    /// The same tour on the original instance.
    pub fn postsolve(&self, original: &Instance, augmentation: &Augmentation) -> Augmentation {
        let travel = self.arcs.iter().copied().zip(augmentation.travel.iter().copied());
        let flipped = self.flips.iter().copied().zip(augmentation.flipped.iter().copied());
        Augmentation {
            travel: self.postsolve.travel(original.arcs.len(), travel),
            flipped: self.postsolve.flipped(original.flips.len(), flipped),
            cost: augmentation.cost,
        }
    }
}

fn terminals(presolver: &Presolver) -> Vec<bool> {
    let original = presolver.original;
    let is_alone = |vertex| original.has_task_at(vertex) && presolver.arcs.degree(vertex) == 0;
    let mut terminal: Vec<_> =
        original.vertices().map(|v| presolver.is_pinned(v) || is_alone(v)).collect();
    for (_, Arc { tail, head, .. }) in presolver.arcs.living() {
        if original.component[tail as usize] != original.component[head as usize] {
            terminal[tail as usize] |= original.has_task_at(tail);
            terminal[head as usize] |= original.has_task_at(head);
        }
    }
    terminal
}

/// The cheapest arc from each tail to each head, in order of tails, with the position of each.
fn cheapest_arcs(
    vertex_count: usize,
    arcs: impl Iterator<Item = (u32, Arc)> + Clone,
) -> (Vec<u32>, Vec<Arc>) {
    let by_tail = Groups::new(vertex_count, arcs.map(|item| (item.1.tail, item)));
    let (mut positions, mut kept) = (Vec::new(), Vec::<Arc>::new());
    let mut last_into = vec![usize::MAX; vertex_count];
    for &(position, arc) in by_tail.items() {
        let place = &mut last_into[arc.head as usize];
        match kept.get(*place).filter(|rival| rival.tail == arc.tail) {
            Some(rival) if rival.cost <= arc.cost => {}
            Some(_) => (positions[*place], kept[*place]) = (position, arc),
            None => {
                *place = kept.len();
                positions.push(position);
                kept.push(arc);
            }
        }
    }
    (positions, kept)
}
