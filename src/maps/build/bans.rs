//! From turn restrictions on ways to banned sequences of links.

use std::collections::{BTreeMap, BTreeSet};

use ecow::EcoString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::links::Piece;
use crate::graph::Groups;
use crate::maps::linework::{Linework, Restriction};
use crate::model::{Heading, LinkId, Network};

/// The search along the `via` ways of one restriction gives up after so many steps.
const MAX_STEPS: usize = 1000;

/// The moves that leave each vertex.
pub fn exits(network: &Network) -> Groups<Heading> {
    Groups::new(network.vertex_count(), network.headings().map(|h| (network.ends(h)[0].0, h)))
}

/// The bans that the restrictions amount to, and how many restrictions could not be followed
/// although they start on a way of the network.
pub fn bans(
    linework: &Linework,
    pieces: &[Piece],
    network: &Network,
) -> (BTreeSet<Vec<Heading>>, usize) {
    if linework.restrictions.is_empty() {
        return Default::default();
    }
    let mut ways =
        Follower { linework, pieces, network, exits: exits(network), moves: FxHashMap::default() };
    let named = linework.restrictions.iter().flat_map(|rule| rule.from.iter().chain(&rule.to));
    let named: FxHashSet<_> = named.collect();
    for heading in network.headings() {
        let way = ways.id(heading);
        if named.contains(way) {
            ways.moves.entry(way).or_default().push(heading);
        }
    }
    let (mut bans, mut broken) = (BTreeSet::new(), 0);
    // After each opening of an `only_` rule, the moves that some such rule allows.
    let mut allowed = BTreeMap::<Vec<Heading>, Vec<Heading>>::new();
    for rule in &linework.restrictions {
        let mut is_followed = false;
        for approach in ways.approaches(rule) {
            let turns = ways.turns(rule, approach[approach.len() - 1]);
            is_followed |= !turns.is_empty();
            if !rule.is_only {
                bans.extend(turns.into_iter().map(|turn| [&approach[..], &[turn]].concat()));
            } else if !turns.is_empty() || rule.leads_nowhere {
                for length in 1..approach.len() {
                    allowed.entry(approach[..length].to_vec()).or_default().push(approach[length]);
                }
                allowed.entry(approach).or_default().extend(turns);
            }
        }
        // A ban on entering a way that cannot be used anyway is obeyed.
        let is_known =
            |ids: &[EcoString]| ids.iter().any(|id| ways.moves.contains_key(id.as_str()));
        let matters = is_known(&rule.from) && (rule.is_only || is_known(&rule.to));
        broken += usize::from(matters && !is_followed && !rule.leads_nowhere);
    }
    for (opening, allowed) in allowed {
        let others = ways.after(opening[opening.len() - 1]).filter(|next| !allowed.contains(next));
        bans.extend(others.map(|next| [&opening[..], &[next]].concat()));
    }
    (bans, broken)
}

/// The same bans once only some links are kept.
pub fn renumbered(bans: BTreeSet<Vec<Heading>>, is_kept: &[bool]) -> BTreeSet<Vec<Heading>> {
    let mut ids = (0..).map(LinkId);
    let ids: Vec<_> = is_kept.iter().map(|&is_kept| is_kept.then(|| ids.next())?).collect();
    let moved = |heading: Heading| Some(Heading { link: ids[heading.link.index()]?, ..heading });
    bans.into_iter().filter_map(|ban| ban.into_iter().map(moved).collect()).collect()
}

/// Follows the ways of restrictions over the links.
struct Follower<'a> {
    linework: &'a Linework,
    pieces: &'a [Piece],
    network: &'a Network,
    exits: Groups<Heading>,
    /// The moves along each way that a restriction leads from or to.
    moves: FxHashMap<&'a str, Vec<Heading>>,
}

impl<'a> Follower<'a> {
    fn id(&self, heading: Heading) -> &'a EcoString {
        &self.pieces[heading.link.index()].line(self.linework).street.id
    }

    fn after(&self, heading: Heading) -> impl Iterator<Item = Heading> {
        self.exits[self.network.ends(heading)[1].0].iter().copied()
    }

    /// The walks that start with the last link of a `from` way and pass the `via` members.
    fn approaches(&self, rule: &Restriction) -> Vec<Vec<Heading>> {
        let starts = rule.from.iter().filter_map(|id| self.moves.get(id.as_str())).flatten();
        let mut waiting: Vec<_> = starts.map(|&start| vec![start]).collect();
        if rule.via_ways.is_empty() {
            waiting.retain(|walk| {
                let ends = self.pieces[walk[0].link.index()].ends(self.linework);
                rule.via_node == Some(ends[usize::from(!walk[0].reversed)])
            });
            return waiting;
        }
        let mut complete = Vec::new();
        for _ in 0..MAX_STEPS {
            let Some(walk) = waiting.pop() else { break };
            let is_new = |next: &Heading| walk.iter().all(|made| made.link != next.link);
            let onward = self.after(walk[walk.len() - 1]).filter(is_new);
            let onward = onward.filter(|&next| rule.via_ways.contains(self.id(next)));
            waiting.extend(onward.map(|next| [&walk[..], &[next]].concat()));
            if rule.via_ways.iter().all(|id| walk[1..].iter().any(|&made| self.id(made) == id)) {
                complete.push(walk);
            }
        }
        complete
    }

    /// The moves onto a `to` way. Staying on one way, a rule means the U-turn or else the others.
    fn turns(&self, rule: &Restriction, last: Heading) -> Vec<Heading> {
        let is_meant = |&next: &Heading| {
            rule.to.contains(self.id(next))
                && (self.id(next) != self.id(last) || rule.is_u_turn == (next == last.opposite()))
        };
        self.after(last).filter(is_meant).collect()
    }
}
