//! Tests as a route. A reset is an optional link from any state to the initial one, so the
//! cheapest set of tests is the cheapest route, cut at its resets.

use std::borrow::Cow;

use super::Machine;
use crate::formats::{NetworkFile, Terms};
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
    pub(super) machine: Cow<'a, Machine>,
    /// The transitions, and after them the resets.
    pub(crate) network: Network,
    pub(crate) request: Request,
    pub(super) initial: VertexId,
    /// `None` if there are no resets.
    pub(crate) reset_cost: Option<Cost>,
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
    /// is free by default. With a `max_length` instead, each test returns to the initial state
    /// within it.
    ///
    /// # Errors
    ///
    /// If the file is not a state machine, if `terms` name a state that it lacks, if neither
    /// tells the initial state, if the reset cost is negative or too large, or if resets meet a
    /// length limit.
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
            if request.max_length.is_some() {
                return Err(invalid(
                    "--max-length needs tests that return to the initial state, so it does not \
                     go with --reset-cost, or with a state that has no way back",
                ));
            }
            let states = (0..count).map(VertexId::new);
            let states = states.filter(|&state| reached[state.index()] && state != initial);
            network = with_resets(&file.network, &states.collect::<Vec<_>>(), initial, cost)?;
            reset = Some(network.scale().cost(cost));
            if terms.end.is_none() {
                request.end = End::Anywhere;
            }
        }
        (request.start, request.partial) = (Some(initial), true);
        Ok(Self { machine: Cow::Borrowed(machine), network, request, initial, reset_cost: reset })
    }

    /// The same question, no longer tied to its file.
    pub(crate) fn into_owned(self) -> Testing<'static> {
        let Self { machine, network, request, initial, reset_cost } = self;
        Testing { machine: Cow::Owned(machine.into_owned()), network, request, initial, reset_cost }
    }

    /// Whether the machine's initial state is a guess.
    pub(crate) fn is_guess(&self) -> bool {
        self.machine.is_initial_guessed
    }

    pub(crate) fn label(&self, transition: LinkId) -> &str {
        self.machine.label(transition)
    }

    /// The steps of each test in a route that answers this.
    pub(crate) fn tests<'r>(&self, route: &'r Route) -> impl Iterator<Item = &'r [Pass]> + use<'r> {
        tests(route, self.machine.transitions.len())
    }

    /// The request in the words of an answer.
    pub(crate) fn terms(&self) -> Terms {
        let Request { end, partial, max_length, .. } = self.request;
        let name = |state| Some(self.network.name(state).into());
        Terms {
            start: name(self.initial),
            end: if let End::At(end) = end { name(end) } else { None },
            open: end == End::Anywhere,
            partial,
            max_length: max_length.map(|limit| self.scale().decimal(limit)),
            ..Terms::default()
        }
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

impl Suite {
    /// The steps of each test. All start in the initial state.
    pub fn tests(&self) -> impl Iterator<Item = &[Pass]> + Clone {
        tests(&self.route, self.transition_count)
    }
}

/// A test ends at a reset, and with its outing.
fn tests(route: &Route, transition_count: usize) -> impl Iterator<Item = &[Pass]> + Clone {
    let is_reset = move |pass: &Pass| pass.link.index() >= transition_count;
    route.outings().flat_map(move |outing| outing.split(is_reset)).filter(|test| !test.is_empty())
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
