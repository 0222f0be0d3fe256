//! The graph in which columns are looked for.

use super::frame::Frame;
use crate::graph::{Arc, Dijkstra, Groups, NONE};
use crate::solve::instance::Plan;

/// At first the streets themselves; later only the columns that can still be of use.
pub struct Streets {
    /// The head and cost of the steps from each vertex.
    pub exits: Groups<(u32, i64)>,
    /// The tail and cost of the steps into each vertex, from those that are not terminals.
    pub entries: Groups<(u32, i64)>,
}

impl Streets {
    pub fn new(frame: &Frame) -> Self {
        let steps = frame.instance.steps().map(|(_, step)| step);
        Self::of_steps(frame, frame.instance.vertex_count(), steps)
    }

    /// Only the streets that `plan` travels.
    pub fn of_plan(frame: &Frame, plan: &Plan) -> Self {
        let used =
            frame.instance.steps().filter(|&(position, _)| plan.travel[position as usize] > 0);
        Self::of_steps(frame, frame.instance.vertex_count(), used.map(|(_, step)| step))
    }

    /// A graph of just these columns, less those that a chain of cheaper ones can replace. In an
    /// undirected instance they must be given in both directions.
    pub fn of_columns(frame: &Frame, mut columns: Vec<Arc>) -> Self {
        columns.sort_unstable_by_key(|column| (column.tail, column.cost));
        let all = Self::of_steps(frame, frame.terminal_count, columns.iter().copied());
        let mut by_chain = vec![(u32::MAX, 0); frame.terminal_count];
        columns.retain(|column| {
            let (tail, chained) = by_chain[column.head as usize];
            if tail == column.tail && chained <= column.cost {
                return false;
            }
            let longest = all.exits[column.tail].last().map_or(0, |&(_, cost)| cost);
            let onward =
                all.exits[column.head].iter().map(|&(head, cost)| (head, column.cost + cost));
            // Both parts must cost something, or two columns could replace each other.
            let onward = onward.skip_while(|&(_, cost)| cost == column.cost);
            for (head, cost) in onward.take_while(|&(_, cost)| column.cost > 0 && cost <= longest) {
                let known = &mut by_chain[head as usize];
                if known.0 != column.tail || cost < known.1 {
                    *known = (column.tail, cost);
                }
            }
            true
        });
        Self::of_steps(frame, frame.terminal_count, columns.iter().copied())
    }

    fn of_steps(frame: &Frame, count: usize, steps: impl Iterator<Item = Arc> + Clone) -> Self {
        let passing = steps.clone().filter(|step| !frame.is_terminal(step.tail));
        Self {
            exits: Groups::new(count, steps.map(|step| (step.tail, (step.head, step.cost)))),
            entries: Groups::new(count, passing.map(|step| (step.head, (step.tail, step.cost)))),
        }
    }

    /// From each group of `sources`, the columns to the `count` other terminals that are nearest by
    /// `length`, as far as a search of `reach` vertices finds them.
    pub fn neighbours<'s>(
        &self,
        frame: &Frame,
        sources: impl Iterator<Item = &'s [u32]>,
        (count, reach): (usize, usize),
        length: impl Fn(Arc) -> i64,
        stop: &dyn Fn() -> bool,
    ) -> Vec<Arc> {
        let mut search = Dijkstra::new(self.exits.key_count());
        let mut costs = vec![0; self.exits.key_count()];
        let (mut columns, mut steps) = (Vec::new(), Vec::new());
        for (_, group) in sources.enumerate().take_while(|(index, _)| index % 64 > 0 || !stop()) {
            let enough = columns.len() + count;
            search.start(group.iter().copied());
            while let Some((vertex, distance)) = search.pop() {
                let (tail, cost) = match search.reached_by(vertex) {
                    NONE => (vertex, 0),
                    tail => (tail, costs[vertex as usize]),
                };
                if vertex != tail && frame.is_terminal(vertex) {
                    columns.push(frame.instance.spelled(Arc { tail, head: vertex, cost }));
                } else {
                    let exits = self.exits[vertex].iter().map(|&(head, cost)| Arc {
                        tail: vertex,
                        head,
                        cost,
                    });
                    steps.extend(exits.map(|step| (length(step), step)));
                    if steps.len() > 2 * count {
                        steps.select_nth_unstable(2 * count);
                    }
                    for (length, step) in steps.drain(..).take(2 * count) {
                        if search.offer(step.head, distance.saturating_add(length), tail) {
                            costs[step.head as usize] = cost + step.cost;
                        }
                    }
                }
                if columns.len() == enough || search.reached().len() > reach {
                    break;
                }
            }
        }
        columns
    }
}
