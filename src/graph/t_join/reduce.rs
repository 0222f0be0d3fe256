//! Removes dead ends and chains, and splits hubs, in linear time.
//!
//! The parity of a vertex decides its last edge from its others. So a dead end is settled at once,
//! and two edges in series become one: at their sum if they go together, and at their difference
//! if just one of them is taken.

use crate::graph::tuning::TUNING;
use crate::graph::{Arc, NONE};

/// The number of edges at a vertex, and the exclusive or of their positions, which is the position
/// of the last edge once the others are removed.
#[derive(Clone, Copy, Default)]
struct Incidence {
    degree: u32,
    xor: u32,
}

/// A T-join problem with the same optimum, but for a constant.
pub struct Reduced {
    pub edges: Vec<Arc>,
    pub odd: Vec<bool>,
    pub lift: Lift,
}

/// Carries a T-join of the reduced problem back.
pub struct Lift {
    /// How much more the original join costs.
    pub fixed_cost: i64,
    /// The original position of each remaining edge.
    remaining: Vec<u32>,
    /// Whether each original edge is in the join; for a merged edge, relative to its leader.
    taken: Vec<bool>,
    /// Each edge that was merged into another, with that leader: the two flip together.
    followers: Vec<(u32, u32)>,
}

impl Lift {
    pub fn apply(mut self, chosen: &[bool]) -> Vec<bool> {
        for (&edge, &chosen) in self.remaining.iter().zip(chosen) {
            self.taken[edge as usize] = chosen;
        }
        for &(follower, leader) in self.followers.iter().rev() {
            self.taken[follower as usize] ^= self.taken[leader as usize];
        }
        self.taken
    }
}

pub fn reduce(edges: &[Arc], odd: &[bool]) -> Reduced {
    let lift = Lift {
        fixed_cost: 0,
        remaining: Vec::new(),
        taken: vec![false; edges.len()],
        followers: Vec::new(),
    };
    let mut reducer = Reducer {
        incidence: vec![Incidence::default(); odd.len()],
        problem: Reduced { edges: edges.to_vec(), odd: odd.to_vec(), lift },
    };
    let all = 0..edges.len() as u32;
    all.clone().for_each(|edge| reducer.attach(edge));
    (0..odd.len() as u32).for_each(|vertex| reducer.prune(vertex));
    for mut edge in all {
        while let Some(merged) = reducer.merge(edge) {
            edge = merged;
        }
    }
    let mut reduced = reducer.compact();
    split_hubs(&mut reduced.edges, &mut reduced.odd);
    reduced
}

/// Replaces each vertex of far more than average degree by a path of free edges, because every
/// event at a vertex looks at all its edges.
fn split_hubs(edges: &mut Vec<Arc>, odd: &mut Vec<bool>) {
    let above_mean = 2 * TUNING.hub_factor * edges.len() / odd.len().max(1);
    let limit = (TUNING.hub_degree + above_mean) as u32;
    // For each vertex, the stand-in that takes its next edge, and how many that has.
    let mut stand_ins: Vec<_> = (0..odd.len() as u32).map(|vertex| (vertex, 0)).collect();
    let mut free = Vec::new();
    for end in edges.iter_mut().flat_map(|edge| [&mut edge.tail, &mut edge.head]) {
        let (stand_in, degree) = &mut stand_ins[*end as usize];
        if *degree == limit {
            free.push(Arc { tail: *stand_in, head: odd.len() as u32, cost: 0 });
            (*stand_in, *degree) = (odd.len() as u32, 0);
            odd.push(false);
        }
        *end = *stand_in;
        *degree += 1;
    }
    edges.extend(free);
}

/// A removed edge becomes a loop, and loops count as absent.
struct Reducer {
    problem: Reduced,
    incidence: Vec<Incidence>,
}

impl Reducer {
    fn attach(&mut self, edge: u32) {
        self.count(edge, 1);
    }

    fn remove(&mut self, edge: u32) -> Arc {
        self.count(edge, -1);
        let arc = &mut self.problem.edges[edge as usize];
        std::mem::replace(arc, Arc { head: arc.tail, ..*arc })
    }

    fn count(&mut self, edge: u32, change: i32) {
        let Arc { tail, head, .. } = self.problem.edges[edge as usize];
        if tail != head {
            for end in [tail, head] {
                let Incidence { degree, xor } = &mut self.incidence[end as usize];
                *degree = degree.wrapping_add_signed(change);
                *xor ^= edge;
            }
        }
    }

    /// Takes an edge into the join.
    fn take(&mut self, edge: u32, arc: Arc) {
        self.problem.lift.taken[edge as usize] = true;
        self.problem.lift.fixed_cost += arc.cost;
        self.problem.odd[arc.tail as usize] ^= true;
        self.problem.odd[arc.head as usize] ^= true;
    }

    /// Removes the dead end that starts at a vertex, if any.
    fn prune(&mut self, mut vertex: u32) {
        while let Incidence { degree: 1, xor: edge } = self.incidence[vertex as usize] {
            let arc = self.remove(edge);
            if self.problem.odd[vertex as usize] {
                self.take(edge, arc);
            }
            vertex ^= arc.tail ^ arc.head;
        }
    }

    /// Merges an edge with one in series, if there is one, and returns the result.
    fn merge(&mut self, edge: u32) -> Option<u32> {
        let Arc { tail, head, .. } = self.problem.edges[edge as usize];
        let joint = [tail, head].into_iter().find(|&end| self.incidence[end as usize].degree == 2);
        let joint = joint.filter(|_| tail != head)?;
        let mut pair = [edge, self.incidence[joint as usize].xor ^ edge];
        pair.sort_by_key(|&edge| self.problem.edges[edge as usize].cost);
        let [follower, leader] = pair;
        let [cheap, dear] = pair.map(|edge| self.remove(edge));
        let mut cost = dear.cost + cheap.cost;
        if self.problem.odd[joint as usize] {
            self.take(follower, cheap);
            cost = dear.cost - cheap.cost;
        }
        let [tail, head] = [cheap, dear].map(|arc| arc.tail ^ arc.head ^ joint);
        self.problem.edges[leader as usize] = Arc { tail, head, cost };
        self.problem.lift.followers.push((follower, leader));
        self.attach(leader);
        self.prune(tail);
        Some(leader)
    }

    fn compact(self) -> Reduced {
        let Reduced { mut edges, odd, mut lift } = self.problem;
        let mut numbers = vec![NONE; odd.len()];
        let mut kept = Vec::new();
        for (vertex, incidence) in self.incidence.iter().enumerate() {
            if incidence.degree > 0 || odd[vertex] {
                numbers[vertex] = kept.len() as u32;
                kept.push(odd[vertex]);
            }
        }
        lift.remaining.extend((0..).zip(&edges).filter(|(_, e)| e.tail != e.head).map(|(i, _)| i));
        edges.retain(|edge| edge.tail != edge.head);
        for edge in &mut edges {
            (edge.tail, edge.head) = (numbers[edge.tail as usize], numbers[edge.head as usize]);
        }
        Reduced { edges, odd: kept, lift }
    }
}
