//! The turn graph, on which every walk obeys the turn rules and pays their penalties.
//!
//! A junction where no rule applies stays one vertex. Any other is expanded into a vertex for each
//! arrival and each departure, with an arc for each legal turn. To obey a ban by way of other
//! links, a walk must know more than its last move, so each beginning of one has a copy of its last
//! link.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Arc, Groups, NONE, PathTrees};
use crate::model::{Cost, End, Error, Heading, Network, Pass, Request, Result, UTurns, VertexId};

/// More would take gigabytes.
const MAX_TURNS: usize = 20_000_000;

#[derive(Clone)]
pub struct TurnGraph {
    pub arcs: Vec<Arc>,
    /// The move that each arc makes; `None` for turns, and for the ends of the route.
    pub headings: Vec<Option<Heading>>,
    /// The junction that each vertex is part of; `NONE` for the ends of the route.
    pub junctions: Vec<u32>,
    /// Whether each junction has rules, and so is more than one vertex.
    pub is_expanded: Vec<bool>,
    /// The move of no cost from the route's end to its start, unless the route is a plain cycle.
    pub jump: Option<Arc>,
    /// With a jump, the shortest paths from the route's start and to its end.
    pub trees: Option<PathTrees>,
    /// Whether each of the first arcs is the link itself and no copy, so that a route may start on
    /// it.
    is_original: Vec<bool>,
}

impl TurnGraph {
    /// The graph of a plain cycle, until it is [given ends](Self::add_ends).
    pub fn new(network: &Network, u_turns: UTurns) -> Result<Self> {
        let states = States::new(network, u_turns);
        let exits =
            states.all.iter().map(|state| states.exits[network.ends(last(state))[1].0].len());
        if let count @ MAX_TURNS.. = exits.sum() {
            return Err(Error::Unsupported(format!(
                "the network has {count} turns, over the limit of {MAX_TURNS} for turn rules and \
                 outings"
            )));
        }
        let turns: Vec<_> = states.all.iter().map(|state| states.turns(state)).collect();
        let mut is_expanded = vec![false; network.vertex_count()];
        for (state, turns) in states.all.iter().zip(&turns) {
            let junction = network.ends(last(state))[1];
            let is_plain =
                |&(next, penalty): &(usize, i64)| penalty == 0 && states.all[next].len() == 1;
            is_expanded[junction.index()] |=
                turns.len() < states.exits[junction.0].len() || !turns.iter().all(is_plain);
        }

        let junctions = (0..network.vertex_count() as u32).collect();
        let mut graph = Self {
            arcs: Vec::new(),
            headings: Vec::new(),
            junctions,
            is_expanded: Vec::new(),
            jump: None,
            trees: None,
            is_original: states.all.iter().map(|state| state.len() == 1).collect(),
        };
        // The arc of each state has the number of the state.
        for heading in states.all.iter().map(|state| last(state)) {
            let [tail, head] =
                network.ends(heading).map(|junction| match is_expanded[junction.index()] {
                    true => graph.add_vertex(junction.0),
                    false => junction.0,
                });
            graph.arcs.push(Arc { tail, head, cost: network.cost(heading).units() });
            graph.headings.push(Some(heading));
        }
        for (state, turns) in turns.iter().enumerate() {
            let arrival = graph.arcs[state].head;
            if is_expanded[graph.junctions[arrival as usize] as usize] {
                turns
                    .iter()
                    .for_each(|&(next, cost)| graph.connect(arrival, graph.arcs[next].tail, cost));
            }
        }
        // A shortest path takes each state's arc and one turn after it at most.
        let dearest =
            |turns: &Vec<(usize, i64)>| turns.iter().map(|turn| turn.1).max().unwrap_or(0);
        let moves = graph.arcs.iter().zip(&turns);
        let longest: i128 =
            moves.map(|(arc, turns)| i128::from(arc.cost) + i128::from(dearest(turns))).sum();
        if longest > Cost::LIMIT.units().into() {
            return Err(Error::Overflow);
        }
        graph.is_expanded = is_expanded;
        Ok(graph)
    }

    pub fn vertex_count(&self) -> usize {
        self.junctions.len()
    }

    /// The junctions at the tail and the head of an arc.
    pub fn junctions_of(&self, arc: u32) -> [u32; 2] {
        let Arc { tail, head, .. } = self.arcs[arc as usize];
        [tail, head].map(|vertex| self.junctions[vertex as usize])
    }

    /// Each move with its arc, without the copies.
    pub fn original_moves(&self) -> impl Iterator<Item = (u32, Heading)> {
        let arcs = (0..).zip(&self.headings).zip(&self.is_original);
        arcs.filter_map(|((arc, &heading), &is_original)| {
            Some((arc, heading.filter(|_| is_original)?))
        })
    }

    /// The cost of a `walk`, and its passes, none of them marked as service yet.
    pub fn passes(&self, network: &Network, walk: &[u32]) -> (i64, Vec<Pass>) {
        let passes = walk.iter().filter_map(|&arc| self.headings[arc as usize]);
        let passes = passes.map(|heading| Pass::along(network, heading));
        (walk.iter().map(|&arc| self.arcs[arc as usize].cost).sum(), passes.collect())
    }

    /// The moves as arcs between junctions, each in both directions and whatever the turn rules.
    pub fn undirected_streets(&self) -> Vec<Arc> {
        let moves = (0..self.is_original.len() as u32).map(|arc| {
            let [tail, head] = self.junctions_of(arc);
            Arc { tail, head, ..self.arcs[arc as usize] }
        });
        moves.flat_map(|arc| [arc, arc.reversed()]).collect()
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
    pub fn add_ends(&mut self, request: &Request) {
        if request.start.is_none() && request.end == End::Start {
            return;
        }
        let end = match request.end {
            End::Start => request.start,
            End::At(end) => Some(end),
            End::Anywhere => None,
        };
        let jump = self.add_jump(request.start, end);
        self.jump = Some(jump);
        self.trees = Some(PathTrees::new(self.vertex_count(), &self.arcs, jump.head, jump.tail));
    }

    /// Adds a source for routes from `start` and a sink for those to `end`, where `None` is
    /// anywhere. Returns the jump from the sink to the source, which is no arc of the graph.
    pub fn add_jump(&mut self, start: Option<VertexId>, end: Option<VertexId>) -> Arc {
        let fits = |wanted: Option<VertexId>, junction| wanted.is_none_or(|v| v.0 == junction);
        let (source, sink) = (self.add_vertex(NONE), self.add_vertex(NONE));
        for number in 0..self.is_original.len() {
            let ([from, to], arc) = (self.junctions_of(number as u32), self.arcs[number]);
            if self.is_original[number] && fits(start, from) {
                self.connect(source, arc.tail, 0);
            }
            if fits(end, to) {
                self.connect(arc.head, sink, 0);
            }
        }
        if start.zip(end).is_none_or(|(start, end)| start == end) {
            self.connect(source, sink, 0);
        }
        Arc { tail: sink, head: source, cost: 0 }
    }
}

/// The head and number of each arc that makes no move, by its tail and then in order.
pub struct TurnTable(Groups<(u32, u32)>);

impl TurnTable {
    pub fn new(graph: &TurnGraph) -> Self {
        let arcs = (0..).zip(&graph.arcs).zip(&graph.headings);
        let turns = arcs.filter(|(_, heading)| heading.is_none());
        let turns = turns.map(|((number, arc), _)| (arc.tail, (arc.head, number)));
        let mut turns = Groups::new(graph.vertex_count(), turns);
        for vertex in 0..graph.vertex_count() as u32 {
            let range = turns.range(vertex);
            turns.items_mut()[range].sort_unstable();
        }
        Self(turns)
    }

    /// The arc from the head of one move to the tail of another, if that turn can be made.
    pub fn turn(&self, arrival: u32, departure: u32) -> Option<u32> {
        let turns = &self.0[arrival];
        turns.binary_search_by_key(&departure, |turn| turn.0).ok().map(|place| turns[place].1)
    }
}

/// What a route must remember: its last move, or the beginning of a ban that it has just made.
struct States<'a> {
    network: &'a Network,
    u_turns: UTurns,
    all: Vec<Vec<Heading>>,
    /// The number of the state that is just one move, by the move's index.
    of_move: Vec<usize>,
    /// The numbers of the longer states.
    of_beginning: FxHashMap<&'a [Heading], usize>,
    /// Whether some ban starts with each move.
    starts_ban: Vec<bool>,
    bans: FxHashSet<&'a [Heading]>,
    exits: Groups<Heading>,
}

impl<'a> States<'a> {
    fn new(network: &'a Network, u_turns: UTurns) -> Self {
        let beginnings = network.bans().flat_map(|ban| (2..ban.len()).map(|length| &ban[..length]));
        let moves = network.headings().map(|heading| vec![heading]);
        let mut all: Vec<_> = moves.chain(beginnings.clone().map(<[_]>::to_vec)).collect();
        all.sort();
        all.dedup();
        let number = |state: &[Heading]| all.partition_point(|known| known[..] < *state);
        let of_beginning = beginnings.map(|state| (state, number(state))).collect();
        let mut of_move = vec![0; 2 * network.links().len()];
        for (number, state) in all.iter().enumerate().filter(|(_, state)| state.len() == 1) {
            of_move[state[0].index()] = number;
        }
        let mut starts_ban = vec![false; of_move.len()];
        network.bans().for_each(|ban| starts_ban[ban[0].index()] = true);
        let exits = network.headings().map(|heading| (network.ends(heading)[0].0, heading));
        let exits = Groups::new(network.vertex_count(), exits);
        let bans = network.bans().collect();
        Self { network, u_turns, all, of_move, of_beginning, starts_ban, bans, exits }
    }

    /// The states that may follow, each with its penalty.
    fn turns(&self, state: &[Heading]) -> Vec<(usize, i64)> {
        let junction = self.network.ends(last(state))[1];
        let follow = |&next: &Heading| {
            let plain = self.of_move[next.index()];
            if !self.starts_ban[state[0].index()] {
                return Some(plain);
            }
            let moves = [state, &[next]].concat();
            let mut endings = (0..moves.len()).map(|first| &moves[first..]);
            let is_banned = endings.clone().any(|ending| self.bans.contains(ending));
            let beginning = endings.find_map(|ending| self.of_beginning.get(ending).copied());
            (!is_banned).then(|| beginning.unwrap_or(plain))
        };
        let legal: Vec<_> = self.exits[junction.0].iter().filter_map(follow).collect();
        let turns_back = |next: usize| self.network.is_u_turn(last(state), last(&self.all[next]));
        let has_choice = !legal.iter().copied().all(turns_back);
        let price = |next: usize| match self.u_turns {
            _ if !has_choice || !turns_back(next) => Some((next, 0)),
            UTurns::Allow => Some((next, 0)),
            UTurns::DeadEnds => None,
            UTurns::Penalty(penalty) => Some((next, penalty.units())),
        };
        let with_turn_cost = |(next, penalty): (usize, i64)| {
            let cost = self.network.turn_cost([last(state), last(&self.all[next])]);
            (next, penalty.saturating_add(cost.units()))
        };
        legal.iter().copied().filter_map(price).map(with_turn_cost).collect()
    }
}

fn last(state: &[Heading]) -> Heading {
    state[state.len() - 1]
}
