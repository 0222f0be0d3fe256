//! Makes an instance smaller without changing its optimum, and puts its terminals first.
//!
//! A *terminal* is a vertex that a tour has a reason to stop at: it has a supply or a flip, or it
//! lies on the boundary of its component. Any other vertex is only passed through.

use rustc_hash::FxHashSet;

use super::postsolve::PostsolveStack;
use super::presolver::Presolver;
use super::rules;
use crate::graph::{Arc, Groups, NONE};
use crate::model::log::{Phase, Presolving};
use crate::solve::instance::{Augmentation, Instance, OVERFLOW};
use crate::solve::tuning::CHARGE;
use crate::solve::work::{Deadline, work};

/// A smaller instance, and the way back from it.
pub struct Presolved {
    pub instance: Instance,
    /// The vertices below this are the terminals.
    pub terminal_count: usize,
    /// The original number of each vertex.
    pub vertices: Vec<u32>,
    /// The presolver's position for each arc and flip of the instance.
    arcs: Vec<u32>,
    flips: Vec<u32>,
    postsolve: PostsolveStack,
}

impl Presolved {
    /// Returns `None` if the deadline passes.
    pub fn new(original: &Instance, deadline: &Deadline) -> Option<Self> {
        deadline.monitor.enter(Phase::Presolve);
        let indexing = work(CHARGE.index_arc, original.arcs.len() + original.flips.len());
        deadline.admit(indexing)?;
        let mut presolver = Presolver::new(original);
        rules::apply(&mut presolver, deadline)?;

        deadline.admit(indexing)?;
        let terminal = terminals(&presolver);
        let left = original.vertices().filter(|&vertex| !presolver.gone[vertex as usize]);
        let (mut order, others): (Vec<_>, Vec<_>) = left.partition(|&v| terminal[v as usize]);
        let terminal_count = order.len();
        order.extend(others);
        let mut number = vec![NONE; original.vertex_count()];
        (0..).zip(&order).for_each(|(new, &old)| number[old as usize] = new);
        let renumber = |arc: Arc| Arc {
            tail: number[arc.tail as usize],
            head: number[arc.head as usize],
            ..arc
        };
        let tails = presolver.arcs.living().map(|(position, arc)| (renumber(arc).tail, position));
        let by_tail = Groups::new(order.len(), tails);
        deadline.admit(indexing)?;
        let (arc_positions, arcs) =
            cheapest_arcs(&by_tail, |position| renumber(presolver.arcs.get(position)));
        let living_flips = presolver.flips.living();
        let (flip_positions, flips) =
            living_flips.map(|(position, flip)| (position, renumber(flip))).unzip();
        let instance = Instance {
            arcs,
            flips,
            supply: order.iter().map(|&vertex| presolver.supply[vertex as usize]).collect(),
            component: order.iter().map(|&vertex| original.component[vertex as usize]).collect(),
            base_cost: (i128::from(original.base_cost) + presolver.settled_cost)
                .min(OVERFLOW.into()) as i64,
            ..*original
        };
        deadline.monitor.record(|statistics| {
            let (before, after) = (original.size(), instance.size());
            statistics.presolve = Some(Presolving { before, after, terminals: terminal_count });
        });
        let postsolve = presolver.postsolve;
        Some(Self {
            instance,
            terminal_count,
            vertices: order,
            arcs: arc_positions,
            flips: flip_positions,
            postsolve,
        })
    }

    /// The flips of a `tour` of the directed `original`, and the arcs here by which it gets from one
    /// component to the next.
    pub fn outline(&self, original: &Instance, tour: &Augmentation) -> (Vec<bool>, Vec<u32>) {
        // The travel is put in order, or circuits that meet at a bypassed vertex would come apart.
        let walk = original.walk(&tour.travel).unwrap_or_default();
        let mut number = vec![NONE; original.vertex_count()];
        (0..).zip(&self.vertices).for_each(|(new, &old)| number[old as usize] = new);
        let (mut hops, mut last) = (FxHashSet::default(), NONE);
        for arc in walk.into_iter().map(|position| original.arc(position)) {
            if number[arc.tail as usize] != NONE || original.has_task_at(arc.tail) {
                last = number[arc.tail as usize];
            }
            hops.insert((last, number[arc.head as usize]));
        }
        let used =
            (0..).zip(&self.instance.arcs).filter(|(_, arc)| hops.contains(&(arc.tail, arc.head)));
        let flipped = self.postsolve.merged(&tour.flipped);
        (
            self.flips.iter().map(|&flip| flipped[flip as usize]).collect(),
            used.map(|(arc, _)| arc).collect(),
        )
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
    let mut terminal: Vec<_> = original.vertices().map(|v| presolver.is_pinned(v)).collect();
    for (_, Arc { tail, head, .. }) in presolver.arcs.living() {
        if original.component[tail as usize] != original.component[head as usize] {
            terminal[tail as usize] |= original.has_task_at(tail);
            terminal[head as usize] |= original.has_task_at(head);
        }
    }
    // A component that no arc leaves or enters still needs one terminal.
    let component = |vertex: u32| original.component[vertex as usize] as usize;
    let members =
        original.vertices().filter(|&v| original.has_task_at(v) && !presolver.gone[v as usize]);
    let mut is_seen = vec![false; original.component_count];
    members.clone().for_each(|v| is_seen[component(v)] |= terminal[v as usize]);
    for vertex in members {
        terminal[vertex as usize] |= !std::mem::replace(&mut is_seen[component(vertex)], true);
    }
    terminal
}

/// The cheapest arc from each tail to each head, in order of tails, with the position of each.
fn cheapest_arcs(by_tail: &Groups<u32>, arc_at: impl Fn(u32) -> Arc) -> (Vec<u32>, Vec<Arc>) {
    let most = by_tail.items().len();
    let (mut positions, mut kept) = (Vec::with_capacity(most), Vec::<Arc>::with_capacity(most));
    let mut last_into = vec![usize::MAX; by_tail.key_count()];
    for &position in by_tail.items() {
        let arc = arc_at(position);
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
