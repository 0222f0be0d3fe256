//! Tasks that can only be done in a row, as one. A street is often cut where a route can neither
//! turn off nor turn back.

use crate::graph::{Arc, NONE};
use crate::route::tasks::{TurnGraph, TurnTask};

/// One task or several in a row.
pub struct Stretch {
    /// For each way of doing them, its arcs of the turn graph in order.
    pub ways: Vec<Vec<u32>>,
}

/// The `arcs` of a path as one.
pub fn joined(graph: &TurnGraph, arcs: &[u32]) -> Arc {
    let arcs = arcs.iter().map(|&arc| graph.arcs[arc as usize]);
    arcs.reduce(|a, b| Arc { tail: a.tail, head: b.head, cost: a.cost + b.cost })
        .expect("a way has an arc")
}

pub fn stretches(graph: &TurnGraph, tasks: &[TurnTask]) -> Vec<Stretch> {
    let rows = Rows::new(graph, tasks);
    let mut has_predecessor = vec![false; graph.arcs.len()];
    let ways = || tasks.iter().flat_map(|task| task.ways.iter().copied());
    ways()
        .filter_map(|way| rows.next(way))
        .for_each(|[_, next]| has_predecessor[next as usize] = true);
    let (mut is_taken, mut found) = (vec![false; tasks.len()], Vec::new());
    let mut take =
        |way: u32| !std::mem::replace(&mut is_taken[rows.task_of[way as usize] as usize], true);
    // What has no beginning is a circle, and may begin anywhere.
    for first in ways().filter(|&way| !has_predecessor[way as usize]).chain(ways()) {
        if !take(first) {
            continue;
        }
        let mut forth = vec![first];
        while let Some(step) = rows.next(forth[forth.len() - 1]).filter(|&[_, next]| take(next)) {
            forth.extend(step);
        }
        let mut back: Vec<_> = rows.others(forth[forth.len() - 1]).map(|way| vec![way]).collect();
        for way in &mut back {
            while way.len() < forth.len() {
                way.extend(rows.next(way[way.len() - 1]).expect("a row holds both ways"));
            }
        }
        found.push(Stretch { ways: [vec![forth], back].concat() });
    }
    found
}

/// Tells which tasks follow each other.
struct Rows<'a> {
    graph: &'a TurnGraph,
    tasks: &'a [TurnTask],
    /// The task that each arc does, or [`NONE`].
    task_of: Vec<u32>,
    /// For each vertex with just one arc in and one out, the latter. Otherwise [`NONE`].
    only_exits: Vec<u32>,
}

impl<'a> Rows<'a> {
    fn new(graph: &'a TurnGraph, tasks: &'a [TurnTask]) -> Self {
        let mut task_of = vec![NONE; graph.arcs.len()];
        for (number, task) in (0..).zip(tasks) {
            task.ways.iter().for_each(|&way| task_of[way as usize] = number);
        }
        let mut around = vec![([0_u32; 2], NONE); graph.vertex_count()];
        for (number, arc) in (0..).zip(&graph.arcs) {
            around[arc.head as usize].0[0] += 1;
            around[arc.tail as usize].0[1] += 1;
            around[arc.tail as usize].1 = number;
        }
        let only_exits =
            around.into_iter().map(|(degrees, exit)| if degrees == [1, 1] { exit } else { NONE });
        Self { graph, tasks, task_of, only_exits: only_exits.collect() }
    }

    /// The other ways of the same task.
    fn others(&self, way: u32) -> impl Iterator<Item = u32> {
        self.tasks[self.task_of[way as usize] as usize]
            .ways
            .iter()
            .copied()
            .filter(move |&other| other != way)
    }

    /// The turn and the way that a walk must take after this way, and can take after nothing else.
    fn forced(&self, way: u32) -> Option<[u32; 2]> {
        let exit = |arc: u32| {
            Some(self.only_exits[self.graph.arcs[arc as usize].head as usize])
                .filter(|&exit| exit != NONE)
        };
        let turn = exit(way).filter(|&turn| self.graph.headings[turn as usize].is_none())?;
        let next = exit(turn)?;
        let task = self.task_of[next as usize];
        (task != NONE && task != self.task_of[way as usize]).then_some([turn, next])
    }

    /// The same, if the two tasks have no other way, or one each that follow in the same manner.
    fn next(&self, way: u32) -> Option<[u32; 2]> {
        self.forced(way).filter(|&[_, next]| {
            let [mut own, mut theirs] = [way, next].map(|way| self.others(way));
            match (own.next(), theirs.next(), own.next().or(theirs.next())) {
                (None, None, _) => true,
                (Some(own), Some(theirs), None) => {
                    self.forced(theirs).is_some_and(|[_, way]| way == own)
                }
                _ => false,
            }
        })
    }
}
