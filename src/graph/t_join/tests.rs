use fastrand::Rng;

use super::*;
use crate::graph::NONE;

struct Instance {
    edges: Vec<Arc>,
    odd: Vec<bool>,
}

impl Instance {
    /// Draws costs from one of several ranges, and the odd vertices of a random set of edges.
    fn new(vertex_count: u32, ends: Vec<(u32, u32)>, rng: &mut Rng) -> Self {
        let huge = 100_000_000_000_000_000 / (ends.len() as i64 + 1);
        let costs = rng.choice([0..=1, 1..=1, 0..=4, 30..=170, 0..=1000, 0..=huge]).unwrap();
        let edge = |&(tail, head)| Arc { tail, head, cost: rng.i64(costs.clone()) };
        let edges: Vec<_> = ends.iter().map(edge).collect();
        let share = rng.choice([0.02, 0.1, 0.5, 1.0]).unwrap();
        let some = edges.iter().filter(|_| rng.f64() < share);
        Self { odd: odd_ends(vertex_count as usize, some), edges }
    }

    fn random(vertex_count: u32, edge_count: u32, rng: &mut Rng) -> Self {
        let ends = (0..edge_count).map(|_| (rng.u32(..vertex_count), rng.u32(..vertex_count)));
        Self::new(vertex_count, ends.collect(), rng)
    }

    fn grid(side: u32, rng: &mut Rng) -> Self {
        let across = (0..side * side).filter(|v| v % side > 0).map(|v| (v - 1, v));
        let down = (side..side * side).map(|v| (v - side, v));
        Self::new(side * side, across.chain(down).filter(|_| rng.u8(..5) > 0).collect(), rng)
    }

    fn solve(&self) -> Option<TJoin> {
        t_join(self.odd.len(), &self.edges, &self.odd, || false)
    }

    fn assert_valid(&self, join: &TJoin) {
        let edges = join.edges.iter().map(|&edge| &self.edges[edge as usize]);
        assert!(join.edges.is_sorted_by(|a, b| a < b));
        assert_eq!(odd_ends(self.odd.len(), edges.clone()), self.odd);
        assert_eq!(edges.map(|edge| edge.cost).sum::<i64>(), join.cost);
    }

    /// Checks a dual against distances found by Bellman and Ford, and returns its value.
    fn bound_from(&self, dual: &Dual) -> i64 {
        let terminals = (0..self.odd.len()).filter(|&vertex| self.odd[vertex]);
        let sets_around = |vertex: usize| {
            let parent = |&set: &u32| Some(dual.sets[set as usize].parent).filter(|&p| p != NONE);
            let mut sets: Vec<_> =
                std::iter::successors(Some(dual.innermost[vertex]), parent).collect();
            sets.reverse();
            (vertex, sets)
        };
        let chains: Vec<_> = terminals.map(sets_around).collect();
        let mut is_odd = vec![false; dual.sets.len()];
        chains.iter().flat_map(|(_, sets)| sets).for_each(|&set| is_odd[set as usize] ^= true);
        assert!(!is_odd.contains(&false));
        assert!(dual.sets.iter().all(|set| set.doubled_radius >= 0));
        for (from, around_from) in &chains {
            let distance = self.distances(*from);
            for (to, around_to) in &chains {
                let shared = around_from.iter().zip(around_to).take_while(|(a, b)| a == b).count();
                let between = around_from[shared..].iter().chain(&around_to[shared..]);
                let moats: i64 = between.map(|&set| dual.sets[set as usize].doubled_radius).sum();
                assert!(moats <= 2 * distance[*to]);
            }
        }
        (dual.sets.iter().map(|set| set.doubled_radius).sum::<i64>() + 1) / 2
    }

    fn distances(&self, from: usize) -> Vec<i64> {
        let mut distance = vec![i64::MAX / 4; self.odd.len()];
        distance[from] = 0;
        loop {
            let before = distance.clone();
            for edge in self.edges.iter().chain(self.edges.iter().rev()) {
                let (u, v) = (edge.tail as usize, edge.head as usize);
                distance[u] = distance[u].min(distance[v] + edge.cost);
                distance[v] = distance[v].min(distance[u] + edge.cost);
            }
            if distance == before {
                return distance;
            }
        }
    }

    fn assert_proven(&self) {
        let (join, dual) =
            t_join_with_dual(self.odd.len(), &self.edges, &self.odd, || false).unwrap();
        let bound = self.bound_from(&dual);
        for join in [join, self.solve().unwrap()] {
            self.assert_valid(&join);
            assert_eq!((join.cost, join.lower_bound), (bound, bound));
        }
    }
}

fn odd_ends<'a>(vertex_count: usize, edges: impl Iterator<Item = &'a Arc>) -> Vec<bool> {
    let mut odd = vec![false; vertex_count];
    edges.flat_map(|edge| [edge.tail, edge.head]).for_each(|end| odd[end as usize] ^= true);
    odd
}

#[test]
fn agrees_with_exhaustive_search_also_on_whether_there_is_a_join() {
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let mut instance = Instance::random(rng.u32(1..9), rng.u32(..16), rng);
        if rng.bool() {
            instance.odd.fill_with(|| rng.bool());
        }
        // The cheapest set of edges for each set of odd vertices.
        let mut cheapest = vec![None; 1 << instance.odd.len()];
        cheapest[0] = Some(0);
        for edge in &instance.edges {
            let ends = (1 << edge.tail) ^ (1 << edge.head);
            let with = |set: usize| cheapest[set ^ ends].map(|cost| cost + edge.cost);
            let best = |set: usize| cheapest[set].into_iter().chain(with(set)).min();
            cheapest = (0..cheapest.len()).map(best).collect();
        }
        let wanted = instance.odd.iter().rev().fold(0, |set, &odd| 2 * set + usize::from(odd));
        let with_dual =
            t_join_with_dual(instance.odd.len(), &instance.edges, &instance.odd, || false);
        for join in [instance.solve(), with_dual.map(|(join, _)| join)] {
            assert_eq!(join.as_ref().map(|join| join.cost), cheapest[wanted], "seed {seed}");
            join.inspect(|join| instance.assert_valid(join));
        }
    }
}

#[test]
fn the_dual_proves_joins_on_sparse_and_dense_graphs() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let vertex_count = rng.u32(2..60);
        let density = rng.choice([1, 2, 3, 20]).unwrap();
        Instance::random(vertex_count, density * vertex_count, rng).assert_proven();
    }
}

#[test]
fn the_dual_proves_joins_on_grids() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        Instance::grid(rng.u32(2..20), rng).assert_proven();
    }
}

#[test]
fn the_dual_proves_joins_through_a_hub() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.u32(50..150);
        let ends = (1..count).flat_map(|vertex| [(0, vertex), (vertex, rng.u32(1..count))]);
        Instance::new(count, ends.collect(), rng).assert_proven();
    }
}

#[test]
fn a_stopped_search_gives_a_join_and_a_true_bound() {
    let mut unproven = 0;
    for seed in 0..8 {
        let instance = Instance::grid(150, &mut Rng::with_seed(seed));
        let optimum = instance.solve().unwrap().cost;
        let join = t_join(instance.odd.len(), &instance.edges, &instance.odd, || true).unwrap();
        instance.assert_valid(&join);
        assert!((join.lower_bound..=join.cost).contains(&optimum), "seed {seed}");
        unproven += usize::from(join.lower_bound < join.cost);
    }
    assert!(unproven > 0);
}

#[test]
fn a_ladder_of_equal_costs_repeats_one_edge_for_each_inner_rung() {
    let rungs = 50_000;
    let rails = (2..2 * rungs).map(|v| (v - 2, v));
    let ends = rails.chain((0..rungs).map(|rung| (2 * rung, 2 * rung + 1)));
    let edges: Vec<_> = ends.map(|(tail, head)| Arc { tail, head, cost: 1 }).collect();
    let ladder = Instance { odd: odd_ends(2 * rungs as usize, edges.iter()), edges };
    let join = ladder.solve().unwrap();
    ladder.assert_valid(&join);
    assert_eq!((join.cost, join.lower_bound), (49_998, 49_998));
}

#[test]
fn the_moats_are_odd_cuts_that_overpay_no_edge_and_add_up_to_the_join() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let Instance { edges, odd } = Instance::grid(rng.u32(2..9), &mut rng);
        let (join, dual) = t_join_with_dual(odd.len(), &edges, &odd, || false).unwrap();
        let Moats { vertices, moats } = dual.moats(&edges, &odd);
        let mut paid = vec![0; edges.len()];
        for (within, doubled_width) in &moats {
            let within = &vertices[within.clone()];
            assert_eq!(within.iter().filter(|&&v| odd[v as usize]).count() % 2, 1, "seed {seed}");
            for (edge, paid) in edges.iter().zip(&mut paid) {
                *paid += doubled_width
                    * i64::from(within.contains(&edge.tail) != within.contains(&edge.head));
            }
        }
        assert!(edges.iter().zip(paid).all(|(edge, paid)| paid <= 2 * edge.cost), "seed {seed}");
        assert_eq!(moats.iter().map(|moat| moat.1).sum::<i64>(), 2 * join.cost, "seed {seed}");
    }
}
