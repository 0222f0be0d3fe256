//! The junctions whose turn rules a relaxation enforces.

use super::stretches::Stretch;
use crate::graph::Groups;
use crate::model::Network;
use crate::route::tasks::TurnGraph;
use crate::route::tuning::STAGES;

pub struct Enforced<'a> {
    network: &'a Network,
    /// Whether each junction has rules at all.
    has_rules: &'a [bool],
    /// For each junction, the other end of each link or row of links with tasks.
    served: Groups<u32>,
    /// Whether each junction's rules are enforced.
    pub junctions: Vec<bool>,
}

impl<'a> Enforced<'a> {
    /// Starts with the junctions of bans, and those that just one link with tasks leads to. A route
    /// that turns back where there are more can nearly always be reordered so that it does not. Where
    /// there is none, it only would to avoid the rules of a junction nearby.
    pub fn new(network: &'a Network, graph: &'a TurnGraph, stretches: &[Stretch]) -> Self {
        let ends = stretches.iter().flat_map(|stretch| {
            let way = &stretch.ways[0];
            let link = |arc: u32| graph.headings[arc as usize].map(|heading| heading.link);
            let (first, last) = (way[0], way[way.len() - 1]);
            let (from, to) = (graph.junctions_of(first)[0], graph.junctions_of(last)[1]);
            [(from, to, link(first)), (to, from, link(last))]
        });
        let mut ends: Vec<_> = ends.collect();
        // The two sides of a link count once.
        ends.sort_unstable();
        ends.dedup();
        let count = network.vertex_count();
        let served = Groups::new(count, ends.iter().map(|&(own, other, _)| (own, other)));
        let lonely: Vec<_> =
            (0..count as u32).filter(|&junction| served[junction].len() == 1).collect();
        let mut this =
            Self { network, has_rules: &graph.is_expanded, served, junctions: vec![false; count] };
        // A ban on turning round binds only where a route would, so it waits as a penalty does.
        let bans = network.bans().filter(|ban| !matches!(ban, [a, b] if *b == a.opposite()));
        this.add(bans.flat_map(|ban| &ban[1..]).map(|&turn| network.ends(turn)[0].0).chain(lonely));
        let mut is_near = this.junctions.clone();
        for _ in 0..STAGES.reach {
            let moves = network.moves().flat_map(|(u, v)| [(u, v), (v, u)]);
            let next = moves.filter(|&(u, v)| is_near[u as usize] && this.served[v].is_empty());
            let next: Vec<_> = next.map(|(_, v)| v).collect();
            next.iter().for_each(|&junction| is_near[junction as usize] = true);
            this.add(next);
        }
        this
    }

    /// Adds the junctions where a route has had to pay. If one lies within a street with tasks, so
    /// do the next ones along it, since the route would only turn back there instead.
    pub fn add_blamed(&mut self, mut blamed: Vec<u32>) -> bool {
        let is_within = |junction: &u32| self.served[*junction].len() == 2;
        for _ in 0..STAGES.spread {
            let next = blamed
                .iter()
                .copied()
                .filter(is_within)
                .flat_map(|junction| &self.served[junction]);
            let next: Vec<_> = next.copied().filter(is_within).collect();
            blamed.extend(next);
        }
        self.add(blamed)
    }

    /// Whether a junction has rules that are not enforced.
    pub fn lacks(&self, junction: u32) -> bool {
        self.has_rules[junction as usize] && !self.junctions[junction as usize]
    }

    /// Tells whether any of them was lacking.
    fn add(&mut self, more: impl IntoIterator<Item = u32>) -> bool {
        let mut was_lacking = false;
        for junction in more {
            was_lacking |= self.lacks(junction);
            self.junctions[junction as usize] = self.has_rules[junction as usize];
        }
        was_lacking
    }

    /// Adds the junctions next to an enforced one, or all if there is no other. Tells whether any
    /// was left.
    pub fn widen(&mut self) -> bool {
        let moves = self.network.moves().flat_map(|(u, v)| [(u, v), (v, u)]);
        let next = moves.filter(|&(u, _)| self.junctions[u as usize]).map(|(_, v)| v);
        self.add(next.collect::<Vec<_>>()) || self.add(0..self.junctions.len() as u32)
    }
}
