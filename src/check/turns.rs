//! The turn rules, read straight from their definition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::FaultKind;
use crate::model::{Heading, Network, UTurns, VertexId};

/// The last moves of a route, as far back as they can still matter: the longest beginning of a ban
/// that it has just made, or else its last move. A route starts with none.
pub type History<'a> = &'a [Heading];

pub struct Rules<'a> {
    pub network: &'a Network,
    /// The moves in the longest ban, or one if there is none.
    pub longest_ban: usize,
    u_turns: UTurns,
    /// All moves, sorted by where they start, and the first of each vertex.
    exits: Vec<Heading>,
    first_exit: Vec<usize>,
    /// Each ban as all but its last move, and that move.
    bans: FxHashSet<(History<'a>, Heading)>,
    /// Each beginning of a ban, found in the same way.
    beginnings: FxHashMap<(History<'a>, Heading), History<'a>>,
}

impl<'a> Rules<'a> {
    pub fn new(network: &'a Network, u_turns: UTurns) -> Self {
        let start = |heading| network.ends(heading)[0].index();
        let mut first_exit = vec![0; network.vertex_count() + 2];
        network.headings().for_each(|exit| first_exit[start(exit) + 2] += 1);
        (1..first_exit.len()).for_each(|vertex| first_exit[vertex] += first_exit[vertex - 1]);
        let mut exits: Vec<_> = network.headings().collect();
        for exit in network.headings() {
            let place = &mut first_exit[start(exit) + 1];
            exits[*place] = exit;
            *place += 1;
        }
        let key = |moves: &'a [Heading]| (&moves[..moves.len() - 1], moves[moves.len() - 1]);
        let beginnings = network.bans().flat_map(|ban| (2..ban.len()).map(|length| &ban[..length]));
        Self {
            network,
            longest_ban: network.bans().map(<[_]>::len).max().unwrap_or(1),
            u_turns,
            exits,
            first_exit,
            bans: network.bans().map(key).collect(),
            beginnings: beginnings.map(|moves| (key(moves), moves)).collect(),
        }
    }

    pub fn exits(&self, vertex: VertexId) -> &[Heading] {
        &self.exits[self.first_exit[vertex.index()]..self.first_exit[vertex.index() + 1]]
    }

    /// The penalties of the next move, or why it is not allowed.
    pub fn price(&self, history: History, next: Heading) -> Result<i128, FaultKind> {
        if self.is_banned(history, next) {
            return Err(FaultKind::BannedTurn);
        }
        let Some(&last) = history.last() else { return Ok(0) };
        let turns_back = |exit| self.network.is_u_turn(last, exit);
        let exits = self.exits(self.network.ends(next)[0]);
        let mut others = exits.iter().filter(|&&other| !turns_back(other));
        let penalty = match self.u_turns {
            _ if !turns_back(next) || others.all(|&other| self.is_banned(history, other)) => 0,
            UTurns::Allow => 0,
            UTurns::DeadEnds => return Err(FaultKind::BannedUTurn),
            UTurns::Penalty(penalty) => penalty.units(),
        };
        Ok(i128::from(penalty) + i128::from(self.network.turn_cost([last, next]).units()))
    }

    /// All the histories that a move can leave behind.
    pub fn histories_after(&self, last: Heading) -> impl Iterator<Item = History<'_>> {
        let longer = self.beginnings.values().filter(move |moves| moves.ends_with(&[last]));
        std::iter::once(self.after(&[], last)).chain(longer.copied())
    }

    /// The history after one more move, which the network must allow.
    pub fn after<'h>(&'h self, history: History<'h>, next: Heading) -> History<'h> {
        let mut endings = (0..history.len()).map(|first| &history[first..]);
        let beginning = endings.find_map(|ending| self.beginnings.get(&(ending, next)).copied());
        beginning.unwrap_or_else(|| {
            // A vertex's exits are in the order of their links.
            let exits = self.exits(self.network.ends(next)[0]);
            &exits[exits.partition_point(|&exit| exit < next)..][..1]
        })
    }

    fn is_banned(&self, history: History, next: Heading) -> bool {
        (0..history.len()).any(|first| self.bans.contains(&(&history[first..], next)))
    }
}
