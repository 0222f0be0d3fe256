//! Makes an instance smaller without changing its optimum, and puts its terminals first.
//!
//! A *terminal* is a vertex that a plan has a reason to stop at: it has a supply or a flip, or it
//! lies on the boundary of its component. Any other vertex is only passed through.

mod rules;
mod workshop;

use super::instance::{Instance, Plan};
use crate::graph::{Arc, Groups, NONE};
use workshop::{History, Workshop};

/// A smaller instance, and the way back from it.
pub struct Reduced {
    pub instance: Instance,
    /// The vertices below this are the terminals.
    pub terminal_count: usize,
    /// Which arc and flip of the workshop each of the instance's is.
    arcs: Vec<u32>,
    flips: Vec<u32>,
    history: History,
}

impl Reduced {
    pub fn new(original: &Instance) -> Self {
        let mut shop = Workshop::new(original);
        rules::apply(&mut shop);

        let terminal = terminals(&shop);
        let left = original.vertices().filter(|&vertex| !shop.gone[vertex as usize]);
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
        let (arc_positions, arcs) = cheapest_arcs(order.len(), shop.arcs.living().map(renumber));
        let (flip_positions, flips) = shop.flips.living().map(renumber).unzip();
        let instance = Instance {
            arcs,
            flips,
            supply: order.iter().map(|&vertex| shop.supply[vertex as usize]).collect(),
            component: order.iter().map(|&vertex| original.component[vertex as usize]).collect(),
            base_cost: (i128::from(original.base_cost) + shop.settled_cost)
                .min(Plan::OVERFLOW.into()) as i64,
            ..*original
        };
        let history = shop.history;
        Self { instance, terminal_count, arcs: arc_positions, flips: flip_positions, history }
    }

    /// The same plan on the original instance.
    pub fn lift(&self, original: &Instance, plan: &Plan) -> Plan {
        let travel = self.arcs.iter().copied().zip(plan.travel.iter().copied());
        let flipped = self.flips.iter().copied().zip(plan.flipped.iter().copied());
        Plan {
            travel: self.history.travel(original.arcs.len(), travel),
            flipped: self.history.flipped(original.flips.len(), flipped),
            cost: plan.cost,
        }
    }
}

fn terminals(shop: &Workshop) -> Vec<bool> {
    let original = shop.original;
    let is_alone = |vertex| original.has_task_at(vertex) && shop.arcs.degree(vertex) == 0;
    let mut terminal: Vec<_> =
        original.vertices().map(|v| shop.is_pinned(v) || is_alone(v)).collect();
    for (_, Arc { tail, head, .. }) in shop.arcs.living() {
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
