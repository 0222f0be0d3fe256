//! Walks along a route and holds it to its request. Sums have 128 bits, so none overflows.

use rustc_hash::FxHashSet;

use super::omissions::RoundTrips;
use super::turns::{History, Rules};
use super::{Fault, FaultKind};
use crate::model::{
    Cost, End, Fleet, LinkId, Network, Pass, Request, Route, Service, Status, UTurns, VertexId,
};

/// Lists all that is wrong with a route; nothing, if it is valid.
///
/// ```
/// use eulerize::FaultKind;
/// use eulerize::formats::{NetworkFile, Text};
///
/// let text = Text::open("examples/village.csv")?;
/// let network = NetworkFile::read(&text, &Default::default())?.network;
/// let request = eulerize::Request::default();
/// let mut route = eulerize::plan(&network, &request, &Default::default())?;
/// assert!(eulerize::faults(&network, &request, &route).is_empty());
///
/// route.tour.remove(1);
/// let fault = &eulerize::faults(&network, &request, &route)[0];
/// assert_eq!((fault.kind, fault.step), (FaultKind::Jump, Some(1)));
/// # Ok::<(), eulerize::Error>(())
/// ```
///
/// A valid route is continuous, travels links only in their allowed directions, starts and ends as
/// requested, serves each required link as often as it is due, and costs what it says, no less
/// than its bound. It obeys the turn rules and the length limit. Only a partial route may leave
/// links out, and none that a round trip from it could serve.
///
/// Whether the bound is true cannot be seen from the route.
pub fn faults(network: &Network, request: &Request, route: &Route) -> Vec<Fault> {
    fleet_faults(network, request, &Fleet::default(), route)
}

/// The same for a plan of outings.
pub fn fleet_faults(
    network: &Network,
    request: &Request,
    fleet: &Fleet,
    route: &Route,
) -> Vec<Fault> {
    if route.cost.is_none() || route.status == Status::Infeasible {
        let message = format!("there is no route to check: the status is {}", route.status);
        return vec![Fault::new(FaultKind::NoRoute, message)];
    }
    if let Err(error) = network
        .validate()
        .and_then(|()| request.validate(network))
        .and_then(|()| fleet.validate(network, request))
    {
        return vec![Fault::new(FaultKind::InvalidQuestion, error)];
    }
    let rules = request.has_rules(network).then(|| Rules::new(network, request.u_turns));
    let mut checker =
        Checker { network, request, route, rules: rules.as_ref(), faults: Vec::new() };
    checker.links_exist();
    if checker.faults.is_empty() {
        let penalty = checker.outings();
        checker.continuity();
        checker.cost(penalty);
        checker.ends();
        checker.service();
        checker.omissions();
    }
    checker.faults
}

/// The [`faults`] of a route, each as a sentence.
pub fn check(network: &Network, request: &Request, route: &Route) -> Vec<String> {
    faults(network, request, route).iter().map(Fault::to_string).collect()
}

struct Checker<'a> {
    network: &'a Network,
    request: &'a Request,
    route: &'a Route,
    rules: Option<&'a Rules<'a>>,
    faults: Vec<Fault>,
}

impl<'a> Checker<'a> {
    /// Everything else relies on this.
    fn links_exist(&mut self) {
        let links = self.network.links();
        for (step, pass) in self.route.tour.iter().enumerate() {
            let Some(link) = links.get(pass.link.index()) else {
                let message = format!("step {step} names a link that does not exist");
                self.faults.push(Fault::new(FaultKind::UnknownLink, message).at_step(step));
                continue;
            };
            let legal = match pass.reversed {
                false => (pass.from, pass.to) == (link.from, link.to),
                true => (pass.to, pass.from) == (link.from, link.to) && link.reverse_cost.is_some(),
            };
            if !legal {
                let link = self.network.describe(pass.link);
                let what = format!("is not a legal traversal of {link}");
                self.blame_step(FaultKind::IllegalPass, step, &what);
            }
        }
        for &(id, _) in &self.route.left_out {
            if !links.get(id.index()).is_some_and(|link| link.is_required()) {
                let message = format!("link {} is left out, but is no required link", id.index());
                self.faults.push(Fault::new(FaultKind::WrongOmission, message).on_link(id));
            }
        }
    }

    /// Checks the turns, and the base and length of each outing. Returns the penalties.
    fn outings(&mut self) -> i128 {
        let Route { tour, breaks, penalty: claimed, .. } = self.route;
        let is_split = self.request.max_length.is_some();
        if !breaks.is_sorted() || breaks.iter().any(|&step| !is_split || step >= tour.len()) {
            let message = "the route has outings that were not asked for or do not exist";
            self.faults.push(Fault::new(FaultKind::WrongOutings, message));
        }
        let (mut total, mut first_step) = (0, 0);
        for (number, outing) in self.route.outings().enumerate() {
            let penalty = self.turns(outing, first_step);
            if let Some(limit) = self.request.max_length.map(wide) {
                let fault = |kind, what| {
                    let fault = Fault::new(kind, format!("outing {} {what}", number + 1));
                    fault.in_outing(number).at_step(first_step)
                };
                let cost = penalty + self.length(outing);
                if cost > limit {
                    let (cost, limit) = (self.show(cost), self.show(limit));
                    let what = format!("costs {cost}, over the limit of {limit}");
                    self.faults.push(fault(FaultKind::TooLong, what));
                }
                if outing[0].from != tour[0].from {
                    let what = "does not start at the base".into();
                    self.faults.push(fault(FaultKind::AwayFromBase, what));
                }
            }
            (total, first_step) = (total + penalty, first_step + outing.len());
        }
        if total != wide(*claimed) {
            let (total, claimed) = (self.show(total), self.show(wide(*claimed)));
            let message = format!("the penalties are {total}, not {claimed}");
            self.faults.push(Fault::new(FaultKind::WrongPenalty, message));
        }
        total
    }

    fn turns(&mut self, outing: &[Pass], first_step: usize) -> i128 {
        let Some(rules) = self.rules else { return 0 };
        let (mut history, mut total) = (self.history_at_start(rules), 0);
        for (step, pass) in (first_step..).zip(outing) {
            match rules.price(history, pass.heading()) {
                Ok(penalty) => total += wide(penalty),
                Err(kind) => {
                    let turn = match kind {
                        FaultKind::BannedTurn => "a banned turn",
                        _ => "a U-turn where there is no dead end",
                    };
                    let what = format!("makes {turn}, at {}", self.network.name(pass.from));
                    self.blame_step(kind, step, &what);
                }
            }
            history = rules.after(history, pass.heading());
        }
        total
    }

    /// A closed route without a start is a cycle, so its last moves come before its first.
    fn history_at_start(&self, rules: &'a Rules) -> History<'a> {
        let Request { start, end, max_length, .. } = self.request;
        let is_cycle = start.is_none() && *end == End::Start && max_length.is_none();
        let longest = self.network.bans().map(<[_]>::len).max().unwrap_or(1);
        let tour = if is_cycle { &self.route.tour[..] } else { &[] };
        let laps = std::iter::repeat_n(tour, longest.div_ceil(tour.len().max(1))).flatten();
        laps.fold(&[], |history, pass| rules.after(history, pass.heading()))
    }

    fn continuity(&mut self) {
        for (before, pair) in self.route.tour.windows(2).enumerate() {
            if pair[0].to != pair[1].from {
                let what = format!("does not start where step {before} ends");
                self.blame_step(FaultKind::Jump, before + 1, &what);
            }
        }
    }

    fn cost(&mut self, penalty: i128) {
        let Route { tour, cost, lower_bound, status, .. } = self.route;
        let total = penalty + self.length(tour);
        let (claimed, bound) = (wide(cost.unwrap_or_default()), wide(*lower_bound));
        if total != claimed {
            let message =
                format!("the route costs {}, not {}", self.show(total), self.show(claimed));
            self.faults.push(Fault::new(FaultKind::WrongCost, message));
        }
        if bound > total || (*status == Status::Optimal && bound != total) {
            let (total, bound) = (self.show(total), self.show(bound));
            let message = format!("{status} does not fit cost {total} and lower bound {bound}");
            self.faults.push(Fault::new(FaultKind::WrongBound, message));
        }
    }

    fn ends(&mut self) {
        let Some((first, last)) = self.first_and_last() else { return };
        let (name, last_step) = (|v| self.network.name(v), self.route.tour.len().checked_sub(1));
        if let Some(start) = self.request.start.filter(|&start| start != first) {
            let message = format!("the route starts at {}, not {}", name(first), name(start));
            self.faults.push(Fault::new(FaultKind::WrongStart, message).at_step(0));
        }
        let end = match self.request.end {
            End::Start => first,
            End::At(end) => end,
            End::Anywhere => last,
        };
        if end != last {
            let message = format!("the route ends at {}, not {}", name(last), name(end));
            let mut fault = Fault::new(FaultKind::WrongEnd, message);
            fault.step = last_step;
            self.faults.push(fault);
        }
    }

    fn service(&mut self) {
        use FaultKind::{NotServed, Overserved, WrongOmission};
        let links = self.network.links();
        // For each link: its services forwards and backwards, and its other passes.
        let mut passes = vec![[0_u8; 3]; links.len()];
        for pass in &self.route.tour {
            let sort = if pass.service { usize::from(pass.reversed) } else { 2 };
            let count = &mut passes[pass.link.index()][sort];
            *count = (*count + 1).min(2);
        }
        let mut excused = vec![false; links.len()];
        self.route.left_out.iter().for_each(|(id, _)| excused[id.index()] = true);
        for (index, link) in links.iter().enumerate() {
            let [forth, back, others] = passes[index];
            let both = link.service == Service::BothSides
                || (link.service == Service::Required && self.request.both_sides);
            let (kind, what) = match forth + back {
                0 if excused[index] || !link.is_required() => continue,
                _ if excused[index] => (WrongOmission, "is served, and also listed as left out"),
                _ if !link.is_required() => (Overserved, "is served, but is not required"),
                0 => (NotServed, "is required, but is not served"),
                _ if both && link.reverse_cost.is_some() => match (forth, back) {
                    (1, 1) => continue,
                    (0, _) | (_, 0) => (NotServed, "is not served once in each direction"),
                    _ => (Overserved, "is not served once in each direction"),
                },
                2.. => (Overserved, "is served more than once"),
                _ if link.service == Service::ExactlyOnce && others > 0 => {
                    (Overserved, "is travelled more than once")
                }
                _ => continue,
            };
            self.blame_link(kind, LinkId::new(index), what);
        }
    }

    fn omissions(&mut self) {
        let Route { left_out, .. } = self.route;
        if left_out.is_empty() {
            return;
        }
        if !self.request.partial {
            let message = "links are left out, but no partial route was asked for";
            self.faults.push(Fault::new(FaultKind::WrongOmission, message));
        }
        let Some((first, last)) = self.first_and_last() else { return };
        let links = left_out.iter().map(|&(link, _)| link).collect();
        let servable = match self.rules {
            Some(rules) => self.servable_under(rules, first, links),
            None => {
                let rules = &Rules::new(self.network, UTurns::Allow);
                let trips = |base| RoundTrips { rules, base, history: &[], limit: None };
                let bases = [first].into_iter().chain((last != first).then_some(last));
                bases.flat_map(|base| trips(base).passing(&links)).collect()
            }
        };
        for &(link, _) in left_out {
            if servable.contains(&link) {
                let what = "is left out, but could be served";
                self.blame_link(FaultKind::NeedlessOmission, link, what);
            }
        }
    }

    /// Those of the `links` that an outing could serve, or else a detour from the middle of the route.
    /// A link that is due on both sides may be passable on just one, so it never counts.
    fn servable_under(
        &self,
        rules: &'a Rules,
        base: VertexId,
        mut links: FxHashSet<LinkId>,
    ) -> FxHashSet<LinkId> {
        let (tour, limit) = (&self.route.tour, self.request.max_length.map(wide));
        let half = if limit.is_some() { 0 } else { tour.len().div_ceil(2) };
        let start = self.history_at_start(rules);
        let history = tour[..half].iter().fold(start, |h, pass| rules.after(h, pass.heading()));
        let all = self.network.links();
        links.retain(|link| !all[link.index()].needs_both_sides(self.request.both_sides));
        RoundTrips { rules, base, history, limit }.passing(&links)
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

    /// The cost of some passes, without penalties.
    fn length(&self, passes: &[Pass]) -> i128 {
        passes.iter().map(|pass| wide(self.network.cost(pass.heading()))).sum()
    }

    fn show(&self, units: i128) -> String {
        let show = |units| self.network.scale().decimal(Cost::new(units)).to_string();
        units.try_into().map_or_else(|_| format!("more than {}", show(i64::MAX)), show)
    }

    fn blame_step(&mut self, kind: FaultKind, step: usize, what: &str) {
        let fault = Fault::new(kind, format!("step {step} {what}")).at_step(step);
        self.faults.push(fault.on_link(self.route.tour[step].link));
    }

    fn blame_link(&mut self, kind: FaultKind, link: LinkId, what: &str) {
        let message = format!("{} {what}", self.network.describe(link));
        self.faults.push(Fault::new(kind, message).on_link(link));
    }
}

fn wide(cost: Cost) -> i128 {
    cost.units().into()
}
