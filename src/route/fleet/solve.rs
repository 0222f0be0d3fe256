//! The stages of the search for a plan, and how they share the threads.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use super::bound;
use super::exact::{self, Outcome};
use super::incumbent::Incumbent;
use super::roads::Roads;
use super::search::Search;
use super::start::Starter;
use super::tuning::FLEET;
use crate::model::log::Phase;
use crate::model::{Error, Fleet, Monitor, Network, Relation, Request, Result, Route};
use crate::route::tasks::MAX_COST;
use crate::route::{restricted, single};
use crate::solve::contain;

const METHOD: &str = "split-and-rebuild";

/// Some outing must be able to serve each required link.
pub struct Solver<'a> {
    pub network: &'a Network,
    pub request: &'a Request,
    pub fleet: &'a Fleet,
    pub roads: &'a Roads,
    pub incumbent: &'a Incumbent<'a>,
    pub monitor: &'a Monitor,
}

impl Solver<'_> {
    /// Leaves the best plan with the incumbent, and returns the name of the method.
    pub fn run(&self) -> Result<&'static str> {
        let (instance, monitor) = (self.incumbent.instance, self.monitor);
        let starter = Starter::new(self.network, self.roads, self.incumbent);
        let route = self.first_route()?;
        if !monitor.has_time_for(0) {
            return Ok(METHOD);
        }
        starter.follow(&[route.tour]);
        if self.incumbent.score().total == MAX_COST {
            return Err(Error::Overflow);
        }
        monitor.enter(Phase::Search);
        let mut rng = Rng::with_seed(monitor.options().seed);
        if exact::suits(instance) && self.solve_exactly(&mut rng) {
            return Ok(exact::METHOD);
        }
        self.improve_and_prove(&starter, &mut rng)?;
        Ok(METHOD)
    }

    /// One route over all the work that pays no heed to the rules, as soon as there is one. The
    /// outings from one base make such a route too, so its bound holds for their total.
    fn first_route(&self) -> Result<Route> {
        let start = match self.fleet.named_bases(self.request) {
            [base] => Some(*base),
            _ => None,
        };
        let relation = match start.is_some() && !self.fleet.balance {
            true => Relation::Relaxation { offset: self.fleet.outing_cost.units() },
            false => Relation::Heuristic,
        };
        let stage = self.monitor.subsearch(relation, Some(FLEET.route_share), 100.0);
        single::free::plan(self.network, &Request { start, partial: true, ..*self.request }, &stage)
    }

    /// Peels outings off a good route under the turn rules, if they are long enough for that.
    fn peel(&self, starter: &Starter, rng: &mut Rng) -> Result<()> {
        let (instance, monitor) = (self.incumbent.instance, self.monitor);
        if instance.tasks.len() < FLEET.long_outing * self.incumbent.plan().len() {
            return Ok(());
        }
        let start = self.fleet.named_bases(self.request).first().copied();
        let request = Request { start, partial: true, max_length: None, ..*self.request };
        let stage =
            monitor.subsearch(Relation::Heuristic, Some(FLEET.route_share), FLEET.route_gap);
        let route = match request.has_turn_rules(self.network) {
            true => restricted::plan(self.network, &request, &stage)?,
            false => single::free::plan(self.network, &request, &stage)?,
        };
        if !route.tour.is_empty() && !monitor.should_stop() {
            let stage = monitor.subsearch(Relation::Heuristic, Some(FLEET.peeling_share), 0.0);
            starter.peel(&route.tour, rng, monitor, &stage);
        }
        Ok(())
    }

    /// Tells whether that was done in time.
    fn solve_exactly(&self, rng: &mut Rng) -> bool {
        let (instance, monitor) = (self.incumbent.instance, self.monitor);
        if monitor.should_stop() && !instance.balance {
            return false;
        }
        // A good plan rules out labels, of which only refills make enough to repay a long round.
        if instance.tasks.len() > FLEET.trivial {
            self.search().inspect(|search| match instance.refills.is_empty() {
                true => search.start(rng),
                false => search.anneal(FLEET.steps_before_exact, rng),
            });
        }
        match exact::solve(instance, monitor.cost().unwrap_or(i64::MAX), monitor) {
            Some(Outcome::Best(plan)) => monitor.raise_bound(self.incumbent.offer(&plan).cost),
            Some(Outcome::NoPlan) => monitor.raise_bound(i64::MAX),
            None => return false,
        }
        true
    }

    fn search(&self) -> Option<Search<'_>> {
        let has_plan = !self.incumbent.plan().is_empty();
        Search::new(&self.roads.graph, self.incumbent, self.monitor).filter(|_| has_plan)
    }

    /// The bound has a thread of its own until it stalls, or a share of the only one.
    fn improve_and_prove(&self, starter: &Starter, rng: &mut Rng) -> Result<()> {
        let (monitor, threads) = (self.monitor, self.monitor.threads());
        let prove = |share| {
            let stage = monitor.subsearch(Relation::Relaxation { offset: 0 }, share, 0.0);
            stage.lower_cutoff(monitor.cutoff());
            bound::prove(
                self.network,
                self.request,
                self.fleet,
                if share.is_some() { &stage } else { monitor },
            )
        };
        let search = OnceLock::new();
        let help = |mut rng: Rng| match search.wait() {
            Some(search @ Search { .. }) if search.is_large() => {
                _ = search.threads.fetch_add(1, Relaxed)
            }
            Some(search) => search.run(&mut rng),
            None => {}
        };
        std::thread::scope(|scope| {
            let helpers: Vec<_> = (1..threads)
                .map(|number| {
                    let rng = rng.fork();
                    scope.spawn(move || {
                        contain(monitor, || {
                            let proven = if number == 1 { prove(None) } else { Ok(()) };
                            help(rng);
                            proven
                        })?
                    })
                })
                .collect();
            let own = contain(monitor, || {
                self.peel(starter, rng)?;
                self.incumbent.instance.distances.prepare_for_search(monitor);
                let search = search.get_or_init(|| self.search()).as_ref();
                if threads == 1 {
                    search.inspect(|search| search.start(rng));
                    prove(Some(FLEET.bound_share))?;
                }
                search.inspect(|search| search.run(rng));
                Ok(())
            });
            // After a failure, the helpers still wait for this.
            search.get_or_init(|| None);
            let results = helpers.into_iter().map(|helper| helper.join().expect("it is contained"));
            results.fold(own?, Result::and)
        })?;
        search.get().and_then(Option::as_ref).inspect(|search| search.finish(rng));
        Ok(())
    }
}
