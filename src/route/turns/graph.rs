//! The turn graph, on which every walk obeys the turn rules and pays their penalties.
//!
//! A junction where no rule applies stays one vertex. Any other is split into a vertex for each
//! way of arriving and of leaving, with an arc for each legal turn. A ban by way of other links
//! needs more memory than one move, so each of its beginnings is a copy of the link it ends on.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Arc, Groups, NONE};
use crate::model::{End, Error, Heading, Network, Request, Result, UTurns, VertexId};

const MAX_TURNS: usize = 20_000_000;

pub struct TurnGraph {
    pub arcs: Vec<Arc>,
    /// The move that each arc makes; `None` for turns, and for the ends of the route.
    pub headings: Vec<Option<Heading>>,
    /// The junction that each vertex is part of; `NONE` for the ends of the route.
    pub junctions: Vec<u32>,
    /// Whether each junction has rules, and so is more than one vertex.
    pub is_split: Vec<bool>,
    /// The move of no cost from the route's end to its start, unless the route is a plain cycle.
    pub jump: Option<Arc>,
}

impl TurnGraph {
    pub fn new(network: &Network, request: &Request) -> Result<Self> {
        let states = States::new(network, request.u_turns);
        let exits =
            states.all.iter().map(|state| states.exits[network.ends(last(state))[1].0].len());
        if let count @ MAX_TURNS.. = exits.sum() {
            return Err(Error::Unsupported(format!(
                "the network has {count} turns, over the limit of {MAX_TURNS} for turn rules and outings"
            )));
        }
        let turns: Vec<_> = states.all.iter().map(|state| states.turns(state)).collect();
        let mut is_split = vec![false; network.vertex_count()];
        for (state, turns) in states.all.iter().zip(&turns) {
            let junction = network.ends(last(state))[1];
            let is_plain =
                |&(next, penalty): &(usize, i64)| penalty == 0 && states.all[next].len() == 1;
            is_split[junction.index()] |=
                turns.len() < states.exits[junction.0].len() || !turns.iter().all(is_plain);
        }

        let junctions = (0..network.vertex_count() as u32).collect();
        let mut graph = Self {
            arcs: Vec::new(),
            headings: Vec::new(),
            junctions,
            is_split: Vec::new(),
            jump: None,
        };
        // The arc of each state has the number of the state.
        for heading in states.all.iter().map(|state| last(state)) {
            let [tail, head] =
                network.ends(heading).map(|junction| match is_split[junction.index()] {
                    true => graph.add_vertex(junction.0),
                    false => junction.0,
                });
            graph.arcs.push(Arc { tail, head, cost: network.cost(heading).units() });
            graph.headings.push(Some(heading));
        }
        for (state, turns) in turns.iter().enumerate() {
            let arrival = graph.arcs[state].head;
            if is_split[graph.junctions[arrival as usize] as usize] {
                turns
                    .iter()
                    .for_each(|&(next, cost)| graph.connect(arrival, graph.arcs[next].tail, cost));
            }
        }
        if request.start.is_some() || request.end != End::Start {
            graph.add_ends(network, request, &states.all);
        }
        graph.is_split = is_split;
        Ok(graph)
    }

    pub fn vertex_count(&self) -> usize {
        self.junctions.len()
    }

    fn add_vertex(&mut self, junction: u32) -> u32 {
        self.junctions.push(junction);
        self.junctions.len() as u32 - 1
    }

    fn connect(&mut self, tail: u32, head: u32, cost: i64) {
        self.arcs.push(Arc { tail, head, cost });
        self.headings.push(None);
    }

    /// A route starts without a history, and may end with any.
    fn add_ends(&mut self, network: &Network, request: &Request, states: &[Vec<Heading>]) {
        let end = match request.end {
            End::Start => request.start,
            End::At(end) => Some(end),
            End::Anywhere => None,
        };
        let fits = |wanted: Option<VertexId>, vertex| wanted.is_none_or(|wanted| wanted == vertex);
        let (source, sink) = (self.add_vertex(NONE), self.add_vertex(NONE));
        for (number, state) in states.iter().enumerate() {
            let ([from, to], arc) = (network.ends(last(state)), self.arcs[number]);
            if state.len() == 1 && fits(request.start, from) {
                self.connect(source, arc.tail, 0);
            }
            if fits(end, to) {
                self.connect(arc.head, sink, 0);
            }
        }
        if request.start.zip(end).is_none_or(|(start, end)| start == end) {
            self.connect(source, sink, 0);
        }
        self.jump = Some(Arc { tail: sink, head: source, cost: 0 });
    }
}

/// What a route must remember: its last move, or the beginning of a ban that it has just made.
struct States<'a> {
    network: &'a Network,
    u_turns: UTurns,
    all: Vec<Vec<Heading>>,
    numbers: FxHashMap<Vec<Heading>, usize>,
    bans: FxHashSet<&'a [Heading]>,
    exits: Groups<Heading>,
}

impl<'a> States<'a> {
    fn new(network: &'a Network, u_turns: UTurns) -> Self {
        let beginnings = network.bans().flat_map(|ban| (2..ban.len()).map(|n| ban[..n].to_vec()));
        let mut all: Vec<_> = network.headings().map(|h| vec![h]).chain(beginnings).collect();
        all.sort_unstable();
        all.dedup();
        let numbers = all.iter().cloned().zip(0..).collect();
        let exits = network.headings().map(|heading| (network.ends(heading)[0].0, heading));
        let exits = Groups::new(network.vertex_count(), exits);
        Self { network, u_turns, all, numbers, bans: network.bans().collect(), exits }
    }

    /// The states that may follow, each with its penalty.
    fn turns(&self, state: &[Heading]) -> Vec<(usize, i64)> {
        let [from, junction] = self.network.ends(last(state));
        let follow = |&next: &Heading| {
            let moves = [state, &[next]].concat();
            let mut endings = (0..moves.len()).map(|first| &moves[first..]);
            let is_banned = endings.clone().any(|ending| self.bans.contains(ending));
            endings.find_map(|ending| self.numbers.get(ending).copied()).filter(|_| !is_banned)
        };
        let legal: Vec<_> = self.exits[junction.0].iter().filter_map(follow).collect();
        let has_choice = legal.len() > 1 && from != junction;
        let price = |next: usize| match self.u_turns {
            _ if !has_choice || last(&self.all[next]) != last(state).opposite() => Some((next, 0)),
            UTurns::Allow => Some((next, 0)),
            UTurns::DeadEnds => None,
            UTurns::Penalty(penalty) => Some((next, penalty.units())),
        };
        legal.into_iter().filter_map(price).collect()
    }
}

fn last(state: &[Heading]) -> Heading {
    state[state.len() - 1]
}
