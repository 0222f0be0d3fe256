//! Recognises the problems in which direction is immaterial.

use crate::graph::{Groups, NONE};
use crate::model::{Problem, Task, VertexId};

/// The vertices that stand for the ends of an open route, where it may start or end anywhere.
///
/// One task leads from the route's end to its start, and no other touches a free end. Arcs only
/// leave a free start and only enter a free end, and none joins the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FreeEnds {
    pub start: Option<VertexId>,
    pub end: Option<VertexId>,
}

impl FreeEnds {
    pub const NONE: Self = Self { start: None, end: None };

    pub fn contains(self, vertex: VertexId) -> bool {
        [self.start, self.end].contains(&Some(vertex))
    }
}

/// The cheapest arc from an edge's lower end to its higher one, and the cheapest back.
pub type Edge = [u32; 2];

/// Whether the task has to be done in one direction.
pub fn is_one_way(task: &Task) -> bool {
    task.ways()[0].tail != task.ways()[0].head && !is_two_way(task)
}

fn is_two_way(task: &Task) -> bool {
    matches!(task.ways(), [first, second] if first.tail != second.tail)
}

/// Whether there are two-way tasks, each as cheap one way as the other, and at most one one-way
/// task, which the whole tour can be reversed to suit.
pub fn has_reversible_tasks(problem: &Problem) -> bool {
    let tasks = problem.tasks().iter();
    let mut two_way = tasks.clone().filter(|task| is_two_way(task)).map(Task::ways).peekable();
    tasks.filter(|task| is_one_way(task)).nth(1).is_none()
        && two_way.peek().is_some()
        && two_way.all(|ways| ways[0].cost == ways[1].cost)
}

/// The arcs paired into edges, if every edge costs the same both ways. An edge at one of the
/// `free_ends` has one arc, and [`NONE`] for the other.
pub fn edges(problem: &Problem, free_ends: FreeEnds) -> Option<Vec<Edge>> {
    let (arcs, vertex_count) = (problem.arcs(), problem.vertex_count());
    let arc = |position: u32| arcs[position as usize];
    let lower_ends = arcs.iter().map(|arc| arc.tail.min(arc.head).0);
    let by_lower_end = Groups::new(vertex_count, lower_ends.zip(0..));
    let mut edges: Vec<Edge> = Vec::with_capacity(arcs.len() / 2);
    let mut edge_to = vec![usize::MAX; vertex_count];
    for lower in 0..vertex_count as u32 {
        let first = edges.len();
        for &position in &by_lower_end[lower] {
            let (tail, head) = (arc(position).tail, arc(position).head);
            if tail == head {
                continue;
            }
            let edge = &mut edge_to[tail.max(head).index()];
            if !(first..edges.len()).contains(edge) {
                *edge = edges.len();
                edges.push([NONE; 2]);
            }
            let best = &mut edges[*edge][usize::from(head < tail)];
            if *best == NONE || arc(position).cost < arc(*best).cost {
                *best = position;
            }
        }
        let is_symmetric = |edge: &Edge| match *edge {
            [only, NONE] | [NONE, only] => {
                free_ends.contains(arc(only).tail) || free_ends.contains(arc(only).head)
            }
            [along, back] => arc(along).cost == arc(back).cost,
        };
        if !edges[first..].iter().all(is_symmetric) {
            return None;
        }
    }
    Some(edges)
}
