//! Verifies a route against its network. It shares no logic with the solvers, and uses none of
//! the graph algorithms that they do.

mod turns;

use super::{Cost, End, LinkId, Network, Pass, Request, Route, Service, Status, UTurns, VertexId};
use turns::{History, Rules};

/// Lists all that is wrong with a route; nothing, if it is valid.
///
/// ```
/// use eulerize::formats::{NetworkFile, Text};
///
/// let text = Text::open("examples/village.csv")?;
/// let network = NetworkFile::read(&text, &Default::default())?.network;
/// let request = eulerize::Request::default();
/// let mut route = eulerize::plan(&network, &request, &Default::default())?;
/// assert!(eulerize::check(&network, &request, &route).is_empty());
/// route.tour.pop();
/// assert!(!eulerize::check(&network, &request, &route).is_empty());
/// # Ok::<(), eulerize::Error>(())
/// ```
///
/// A valid route is continuous, travels links only in their allowed directions, starts and ends as
/// requested, serves each required link as often as it is due, and costs what it says, no less
/// than its bound. It obeys the turn rules and the length limit. Only a partial route may leave
/// links out, and none that a round trip from it could serve.
///
/// Whether the bound is true cannot be seen from the route.
pub fn check(network: &Network, request: &Request, route: &Route) -> Vec<String> {
    if route.cost.is_none() || route.status == Status::Infeasible {
        return vec![format!("there is no route to check: the status is {}", route.status)];
    }
    if let Err(fault) = network.validate() {
        return vec![fault.to_string()];
    }
    let has_rules = network.bans().len() > 0
        || request.u_turns != UTurns::Allow
        || request.max_length.is_some();
    let rules = has_rules.then(|| Rules::new(network, request.u_turns));
    let mut checker = Checker { network, request, route, rules, faults: Vec::new() };
    checker.links_exist();
    if checker.faults.is_empty() {
        let penalty = checker.outings();
        checker.walk(penalty);
        checker.ends();
        checker.service();
        checker.omissions();
    }
    checker.faults
}

struct Checker<'a> {
    network: &'a Network,
    request: &'a Request,
    route: &'a Route,
    rules: Option<Rules<'a>>,
    faults: Vec<String>,
}

impl Checker<'_> {
    /// Everything else relies on this.
    fn links_exist(&mut self) {
        let links = self.network.links();
        for (step, pass) in self.route.tour.iter().enumerate() {
            let Some(link) = links.get(pass.link.index()) else {
                self.faults.push(format!("step {step} names a link that does not exist"));
                continue;
            };
            let legal = match pass.reversed {
                false => (pass.from, pass.to) == (link.from, link.to),
                true => (pass.to, pass.from) == (link.from, link.to) && link.reverse_cost.is_some(),
            };
            if !legal {
                let link = self.network.describe(pass.link);
                self.faults.push(format!("step {step} is not a legal traversal of {link}"));
            }
        }
        for (id, _) in &self.route.left_out {
            if !links.get(id.index()).is_some_and(|link| link.is_required()) {
                self.faults
                    .push(format!("link {} is left out, but is no required link", id.index()));
            }
        }
    }

    /// Checks the turns, and the base and length of each outing. Returns the penalties.
    fn outings(&mut self) -> Cost {
        let Route { tour, breaks, penalty: claimed, .. } = self.route;
        let is_split = self.request.max_length.is_some();
        if !breaks.is_sorted() || breaks.iter().any(|&step| !is_split || step >= tour.len()) {
            self.faults
                .push("the route has outings that were not asked for or do not exist".into());
        }
        let (mut total, mut first_step) = (Cost::ZERO, 0);
        let show = |cost| self.network.scale().decimal(cost);
        for (number, outing) in (1..).zip(self.route.outings()) {
            let penalty = self.turns(outing, first_step);
            (total, first_step) = (total + penalty, first_step + outing.len());
            let Some(limit) = self.request.max_length else { continue };
            let cost = penalty + outing.iter().map(|pass| self.network.cost(pass.heading())).sum();
            if cost > limit {
                let (cost, limit) = (show(cost), show(limit));
                self.faults
                    .push(format!("outing {number} costs {cost}, over the limit of {limit}"));
            }
            if outing[0].from != tour[0].from {
                self.faults.push(format!("outing {number} does not start at the base"));
            }
        }
        if total != *claimed {
            self.faults.push(format!("the penalties are {}, not {}", show(total), show(*claimed)));
        }
        total
    }

    fn turns(&mut self, outing: &[Pass], first_step: usize) -> Cost {
        let Some(rules) = &self.rules else { return Cost::ZERO };
        let (mut history, mut total) = (self.history_at_start(rules), Cost::ZERO);
        for (step, pass) in (first_step..).zip(outing) {
            match rules.price(&history, pass.heading()) {
                Ok(penalty) => total += penalty,
                Err(fault) => {
                    let vertex = self.network.name(pass.from);
                    self.faults.push(format!("step {step} {fault}, at {vertex}"));
                }
            }
            history = rules.after(&history, pass.heading());
        }
        total
    }

    /// A closed route without a start has been going round for ever.
    fn history_at_start(&self, rules: &Rules) -> History {
        let Request { start, end, max_length, .. } = self.request;
        let is_cycle = start.is_none() && *end == End::Start && max_length.is_none();
        let longest = self.network.bans().map(<[_]>::len).max().unwrap_or(1);
        let tour = if is_cycle { &self.route.tour[..] } else { &[] };
        let laps = std::iter::repeat_n(tour, longest.div_ceil(tour.len().max(1))).flatten();
        laps.fold(History::new(), |history, pass| rules.after(&history, pass.heading()))
    }

    fn walk(&mut self, penalty: Cost) {
        let Route { tour, cost, lower_bound, status, .. } = self.route;
        for (step, pair) in tour.windows(2).enumerate() {
            if pair[0].to != pair[1].from {
                self.faults
                    .push(format!("step {} does not start where step {step} ends", step + 1));
            }
        }
        let mut total = penalty.units();
        for pass in tour {
            let link = &self.network.links()[pass.link.index()];
            let price = link.reverse_cost.filter(|_| pass.reversed).unwrap_or(link.cost);
            total = total.saturating_add(price.units());
        }
        let show = |cost| self.network.scale().decimal(cost);
        let (total, claimed) = (Cost::new(total), cost.unwrap_or_default());
        if total != claimed {
            self.faults.push(format!("the route costs {}, not {}", show(total), show(claimed)));
        }
        if *lower_bound > total || (*status == Status::Optimal && *lower_bound != total) {
            let (total, bound) = (show(total), show(*lower_bound));
            self.faults.push(format!("{status} does not fit cost {total} and lower bound {bound}"));
        }
    }

    fn ends(&mut self) {
        let Some((first, last)) = self.first_and_last() else { return };
        let name = |vertex| self.network.name(vertex);
        if let Some(start) = self.request.start.filter(|&start| start != first) {
            self.faults.push(format!("the route starts at {}, not {}", name(first), name(start)));
        }
        let end = match self.request.end {
            End::Start => first,
            End::At(end) => end,
            End::Anywhere => last,
        };
        if end != last {
            self.faults.push(format!("the route ends at {}, not {}", name(last), name(end)));
        }
    }

    fn service(&mut self) {
        let links = self.network.links();
        let (mut served, mut passed) = (vec![[0_usize; 2]; links.len()], vec![0; links.len()]);
        for pass in &self.route.tour {
            served[pass.link.index()][usize::from(pass.reversed)] += usize::from(pass.service);
            passed[pass.link.index()] += 1;
        }
        let mut excused = vec![false; links.len()];
        self.route.left_out.iter().for_each(|(id, _)| excused[id.index()] = true);
        for (index, link) in links.iter().enumerate() {
            let [forth, back] = served[index];
            let both = link.service == Service::BothSides
                || (link.service == Service::Required && self.request.both_sides);
            let fault = match forth + back {
                0 if excused[index] || !link.is_required() => continue,
                _ if excused[index] => "is served, and also listed as left out",
                _ if !link.is_required() => "is served, but is not required",
                0 => "is required, but is not served",
                _ if both && link.reverse_cost.is_some() => match (forth, back) {
                    (1, 1) => continue,
                    _ => "is not served once in each direction",
                },
                2.. => "is served more than once",
                _ if link.service == Service::ExactlyOnce && passed[index] > 1 => {
                    "is travelled more than once"
                }
                _ => continue,
            };
            self.faults.push(format!("{} {fault}", self.network.describe(LinkId::new(index))));
        }
    }

    fn omissions(&mut self) {
        if self.route.left_out.is_empty() {
            return;
        }
        if !self.request.partial {
            self.faults.push("links are left out, but no partial route was asked for".into());
        }
        let Some((first, last)) = self.first_and_last() else { return };
        let missed = match &self.rules {
            Some(rules) => self.missed_under(rules, first),
            None => self.missed([first, last]),
        };
        for link in missed.into_iter().map(|id| self.network.describe(id)) {
            self.faults.push(format!("{link} is left out, but could be served"));
        }
    }

    /// The links left out that lie on a round trip from one of the `ends`.
    fn missed(&self, ends: [VertexId; 2]) -> Vec<LinkId> {
        let round_trips = ends.map(|end| (self.reach(end, false), self.reach(end, true)));
        let is_missed = |id: &LinkId| {
            let link = &self.network.links()[id.index()];
            round_trips.iter().any(|(out, home)| out[link.from.index()] && home[link.to.index()])
        };
        self.route.left_out.iter().map(|&(id, _)| id).filter(is_missed).collect()
    }

    /// Those that an outing could serve, or else a detour from the middle of the route. A link
    /// that is due on both sides may lack just one, and gets the benefit of the doubt.
    fn missed_under(&self, rules: &Rules, base: VertexId) -> Vec<LinkId> {
        let tour = &self.route.tour;
        let half = if self.request.max_length.is_some() { 0 } else { tour.len().div_ceil(2) };
        let start = self.history_at_start(rules);
        let history = tour[..half].iter().fold(start, |h, pass| rules.after(&h, pass.heading()));
        let limit = self.request.max_length.map_or(i64::MAX, Cost::units);
        let served = rules.round_trips(base, history, limit);
        let is_missed = |id: &LinkId| {
            served.contains(id)
                && !self.network.links()[id.index()].needs_both_sides(self.request.both_sides)
        };
        self.route.left_out.iter().map(|&(id, _)| id).filter(is_missed).collect()
    }

    /// An empty route stands at its start, or failing that at its end.
    fn first_and_last(&self) -> Option<(VertexId, VertexId)> {
        match (&self.route.tour[..], self.request.start, self.request.end) {
            ([only], ..) => Some((only.from, only.to)),
            ([first, .., last], ..) => Some((first.from, last.to)),
            ([], Some(here), _) | ([], None, End::At(here)) => Some((here, here)),
            ([], None, _) => None,
        }
    }

    /// Which vertices can be reached from `origin`, or can reach it if `backwards`.
    fn reach(&self, origin: VertexId, backwards: bool) -> Vec<bool> {
        let mut next = vec![Vec::new(); self.network.vertex_count()];
        for link in self.network.links() {
            let (u, v) = if backwards { (link.to, link.from) } else { (link.from, link.to) };
            next[u.index()].push(v);
            next[v.index()].extend(link.reverse_cost.map(|_| u));
        }
        let mut seen = vec![false; next.len()];
        let mut waiting = vec![origin];
        while let Some(vertex) = waiting.pop() {
            seen[vertex.index()] = true;
            waiting.append(&mut next[vertex.index()]);
        }
        seen
    }
}
