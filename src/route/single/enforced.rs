//! The junctions whose turn rules a relaxation enforces. These are first those of the bans, and
//! then also those where a relaxed route has to turn back, or cannot be followed.

use rustc_hash::FxHashMap;

use crate::model::{LinkId, Network, Pass};
use crate::route::tasks::TurnGraph;

pub struct Enforced<'a> {
    network: &'a Network,
    /// Whether each junction has rules at all.
    has_rules: &'a [bool],
    /// Whether each junction's rules are enforced.
    pub junctions: Vec<bool>,
}

impl<'a> Enforced<'a> {
    pub fn new(network: &'a Network, graph: &'a TurnGraph) -> Self {
        let mut junctions = vec![false; network.vertex_count()];
        // A ban on turning round binds only where a route would, so it waits as a penalty does.
        let bans = network.bans().filter(|ban| !matches!(ban, [a, b] if *b == a.opposite()));
        for &turn in bans.flat_map(|ban| &ban[1..]) {
            junctions[network.ends(turn)[0].index()] = true;
        }
        Self { network, has_rules: &graph.is_expanded, junctions }
    }

    /// Adds the junctions where one link has more than half of the passes, so that any order of
    /// them makes a U-turn there. Tells whether there was one.
    pub fn add_u_turns(&mut self, passes: &[LinkId]) -> bool {
        let (mut on_link, mut in_all) = (FxHashMap::default(), vec![0; self.junctions.len()]);
        for &id in passes {
            let link = self.network.links()[id.index()];
            for end in [link.from.index(), link.to.index()] {
                *on_link.entry((end, id)).or_insert(0) += 1;
                in_all[end] += 1;
            }
        }
        let crowded = on_link.into_iter().filter(|&((end, _), count)| 2 * count > in_all[end]);
        self.add(crowded.map(|((end, _), _)| end))
    }

    /// Adds the junctions where a `legal` route turns back, or leaves the `passes` of the relaxed
    /// one that it was made from. Tells whether there was one.
    pub fn add_detours(&mut self, passes: &[LinkId], legal: &[Pass]) -> bool {
        let network = self.network;
        let links = network.links();
        let mut excess = vec![0; links.len()];
        legal.iter().for_each(|pass| excess[pass.link.index()] += 1);
        passes.iter().for_each(|link| excess[link.index()] -= 1);
        let changed = links.iter().zip(excess).filter(|&(_, excess)| excess != 0);
        let turns = legal.windows(2).filter(|p| network.is_u_turn(p[0].heading(), p[1].heading()));
        let ends = changed.flat_map(|(link, _)| [link.from, link.to]);
        self.add(ends.chain(turns.map(|pair| pair[0].to)).map(|vertex| vertex.index()))
    }

    /// Adds the junctions next to an enforced one, or all if there is no other. Tells whether any
    /// was left.
    pub fn widen(&mut self) -> bool {
        let moves = self.network.moves().flat_map(|(u, v)| [(u, v), (v, u)]);
        let next = moves.filter(|&(u, _)| self.junctions[u as usize]).map(|(_, v)| v as usize);
        self.add(next.collect::<Vec<_>>()) || self.add(0..self.junctions.len())
    }

    fn add(&mut self, more: impl IntoIterator<Item = usize>) -> bool {
        let ruled = more.into_iter().filter(|&junction| self.has_rules[junction]);
        ruled.filter(|&junction| !std::mem::replace(&mut self.junctions[junction], true)).count()
            > 0
    }
}
