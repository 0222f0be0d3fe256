//! The turn rules, read straight from their definition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::FaultKind;
use crate::model::{Cost, Heading, Network, UTurns, VertexId};

/// The last moves of a route, as far back as they can still matter: the longest beginning of a ban
/// that it has just made, or else its last move. A route starts with none.
pub type History<'a> = &'a [Heading];

pub struct Rules<'a> {
    pub network: &'a Network,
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

    /// The penalty of the next move, or why it is not allowed.
    pub fn price(&self, history: History, next: Heading) -> Result<Cost, FaultKind> {
        if self.is_banned(history, next) {
            return Err(FaultKind::BannedTurn);
        }
        let turns_back =
            |exit| history.last().is_some_and(|&last| self.network.is_u_turn(last, exit));
        let exits = self.exits(self.network.ends(next)[0]);
        let mut others = exits.iter().filter(|&&other| !turns_back(other));
        match self.u_turns {
            _ if !turns_back(next) || others.all(|&other| self.is_banned(history, other)) => {
                Ok(Cost::ZERO)
            }
            UTurns::Allow => Ok(Cost::ZERO),
            UTurns::DeadEnds => Err(FaultKind::BannedUTurn),
            UTurns::Penalty(penalty) => Ok(penalty),
        }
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
