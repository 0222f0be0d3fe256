//! Tests as a route. A reset is an optional link from any state to the initial one, so the
//! cheapest set of tests is the cheapest route, cut at its resets.

use serde::Deserialize;

use super::Machine;
use crate::formats::{NetworkFile, Terms, Text};
use crate::graph::Groups;
use crate::model::{
    Cost, Decimal, End, Error, Link, LinkId, Network, Options, Pass, Request, Result, Route, Scale,
    Service, Tally, VertexId,
};
use crate::route::plan;

/// The question of how to fire every transition of a state machine that can be reached.
///
/// ```
/// use eulerize::formats::machine::Testing;
/// use eulerize::formats::{NetworkFile, ReadOptions, Terms, Text};
///
/// let text = Text::read("fork.dot", "digraph { S -> A; S -> B }".as_bytes())?;
/// let file = NetworkFile::read(&text, &ReadOptions::default())?;
/// let suite = Testing::new(&file, &Terms::default(), None)?.plan(&Default::default())?;
/// assert_eq!(suite.tests().count(), 2);
/// # Ok::<(), eulerize::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Testing<'a> {
    pub(super) machine: &'a Machine,
    /// The transitions, and after them the resets.
    pub(super) network: Network,
    pub(super) request: Request,
    pub(super) initial: VertexId,
    /// `None` if there are no resets.
    pub(super) reset_cost: Option<Cost>,
}

/// The answer to a [`Testing`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suite {
    /// All tests as one route, in which a reset is a pass over a link beyond the machine's own.
    /// It leaves out the transitions that cannot be reached.
    pub route: Route,
    transition_count: usize,
}

impl<'a> Testing<'a> {
    /// Asks for one test, from the initial state and back unless `terms` name other ends. If some
    /// state has no way back, or if a `reset_cost` is given, it asks for the cheapest set of
    /// tests instead. Each of those may end anywhere, and each but the first costs a reset, which
    /// is free by default.
    ///
    /// # Errors
    ///
    /// If the file is not a state machine, if `terms` name a state that it lacks, if neither
    /// tells the initial state, or if the reset cost is negative or too large.
    pub fn new(file: &'a NetworkFile, terms: &Terms, reset_cost: Option<Decimal>) -> Result<Self> {
        let invalid = |cause: &str| Error::Invalid(cause.into());
        let machine = file.machine.as_ref();
        let machine =
            machine.ok_or_else(|| invalid("only a state machine has tests and resets"))?;
        let mut request = terms.request(&file.network)?;
        let initial = request.start.or(machine.initial).ok_or_else(|| {
            invalid("the model marks no single initial state; name one with --start")
        })?;
        let links = file.network.links();
        let count = file.network.vertex_count();
        let reached = reach(count, initial, links.iter().map(|link| (link.from.0, link.to.0)));
        let returns = reach(count, initial, links.iter().map(|link| (link.to.0, link.from.0)));
        let is_one_way = (0..count).any(|state| reached[state] && !returns[state]);

        let (mut network, mut reset) = (file.network.clone(), None);
        if let Some(cost) = reset_cost.or(is_one_way.then(Decimal::default)) {
            let states = (0..count).map(VertexId::new);
            let states = states.filter(|&state| reached[state.index()] && state != initial);
            network = with_resets(&file.network, &states.collect::<Vec<_>>(), initial, cost)?;
            reset = Some(network.scale().cost(cost));
            if terms.end.is_none() {
                request.end = End::Anywhere;
            }
        }
        (request.start, request.partial) = (Some(initial), true);
        Ok(Self { machine, network, request, initial, reset_cost: reset })
    }

    /// The unit of the costs, which the reset cost may have made finer than the file's.
    pub fn scale(&self) -> Scale {
        self.network.scale()
    }

    /// Finds the cheapest tests.
    ///
    /// # Errors
    ///
    /// As for [`plan`](crate::plan).
    pub fn plan(&self, options: &Options) -> Result<Suite> {
        let route = plan(&self.network, &self.request, options)?;
        Ok(Suite { route, transition_count: self.machine.transitions.len() })
    }
}

impl NetworkFile {
    /// The network to check a JSON `answer` against. It is the file's own, with the resets added
    /// if the answer is a set of tests.
    ///
    /// # Errors
    ///
    /// As for [`Testing::new`], or if the answer is not JSON.
    pub(crate) fn into_network_for(self, answer: &Text) -> Result<Network> {
        #[derive(Deserialize)]
        struct Resets {
            reset_cost: Option<Decimal>,
            #[serde(default)]
            request: Terms,
        }
        match self.machine.as_ref().map(|_| answer.json()).transpose()? {
            Some(Resets { reset_cost: Some(cost), request }) => {
                Ok(Testing::new(&self, &request, Some(cost))?.network)
            }
            _ => Ok(self.network),
        }
    }
}

impl Suite {
    /// The steps of each test. All start in the initial state.
    pub fn tests(&self) -> impl Iterator<Item = &[Pass]> + Clone {
        self.route.tour.split(|pass| self.is_reset(pass.link)).filter(|test| !test.is_empty())
    }

    pub(super) fn is_reset(&self, link: LinkId) -> bool {
        link.index() >= self.transition_count
    }
}

/// Which states the `moves` lead to from `start`.
fn reach(
    count: usize,
    start: VertexId,
    moves: impl Iterator<Item = (u32, u32)> + Clone,
) -> Vec<bool> {
    let successors = Groups::new(count, moves);
    let (mut reached, mut pending) = (vec![false; count], vec![start.0]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut reached[state as usize], true) {
            pending.extend(&successors.items()[successors.range(state)]);
        }
    }
    reached
}

/// A copy of the network with a reset from each of the `states`, on a scale that fits all costs.
fn with_resets(
    machine: &Network,
    states: &[VertexId],
    initial: VertexId,
    cost: Decimal,
) -> Result<Network> {
    let mut tally = Tally::default();
    let mut links: Vec<_> =
        machine.links().iter().map(|&link| (link, machine.scale().decimal(link.cost))).collect();
    let reset = |&state| Link::one_way(state, initial, Cost::ZERO).with_service(Service::Optional);
    links.extend(states.iter().map(|state| (reset(state), cost)));
    tally.add(cost)?;
    links.iter().try_for_each(|&(_, cost)| tally.add(cost).map(drop))?;

    let mut network = Network::new(tally.scale());
    for state in 0..machine.vertex_count() {
        network.vertex(machine.name(VertexId::new(state)));
    }
    for (link, cost) in links {
        network.add_link(Link { cost: network.scale().cost(cost), ..link });
    }
    Ok(network)
}
