//! The exact solver: a tree search over the positions, in turns with a local search.

use super::SwitchSetCover;
use super::banks::Banks;
use super::local::LocalSearch;
use crate::model::{Cost, Monitor, Options, Result, Status};
use crate::theory::zero_one::{Host, Literal, Program, minimise};

/// The local search's first turn, in about nanoseconds for each colour of each setting.
const HEAD_START: u64 = 2000;

/// The longest that it runs without a look at the clock.
const SLICE: u64 = 1_000_000;

/// A choice of positions and what is proven about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// How much is established. Without costs, any cover is [`Status::Optimal`].
    pub status: Status,
    /// What found the cover or ruled it out: `branch-and-bound`, `local-search` or `rules`.
    pub method: &'static str,
    /// The cost of the positions; `None` if no cover was found.
    pub cost: Option<Cost>,
    /// No cover is cheaper than this.
    pub lower_bound: Cost,
    /// The position of each switch in the best cover found.
    pub positions: Vec<usize>,
    /// Why the status is [`Status::Infeasible`] or [`Status::Unknown`].
    pub reason: Option<String>,
}

/// Finds a cover, the cheapest if positions have costs, or proves that there is none.
///
/// As in the thesis, needless positions are dropped and the combinations of the others are tried.
/// Propagation and the linear relaxation rule out most of them unseen.
///
/// # Errors
///
/// If a position has a colour that does not exist or a negative cost, or if the costs are too
/// large to add up.
pub fn solve(instance: &SwitchSetCover, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    instance.validate()?;
    let obstacle = instance.obstacle();
    let (method, positions) = if obstacle.is_some() {
        monitor.raise_bound(i64::MAX);
        ("rules", Vec::new())
    } else {
        Search::run(&Banks::new(instance), &monitor)
    };
    Ok(Answer {
        status: monitor.status(),
        method,
        cost: monitor.cost().map(Cost::new),
        lower_bound: Cost::new(monitor.bound()),
        positions,
        reason: obstacle.or_else(|| monitor.reason()),
    })
}

struct Search<'a> {
    banks: &'a Banks<'a>,
    monitor: &'a Monitor,
    local: Option<LocalSearch<'a>>,
    /// Where all covers cost the same, the tree search minimises the number of settings in banks
    /// of several switches instead, which gives it a direction. This is the most that they hold.
    capacity: Option<i64>,
    method: &'static str,
    best: Vec<usize>,
}

impl<'a> Search<'a> {
    fn run(banks: &'a Banks<'a>, monitor: &'a Monitor) -> (&'static str, Vec<usize>) {
        let sizes = banks.banks.iter().map(|bank| bank.switches.len() as i64);
        let is_flat = banks.settings.iter().all(|setting| setting.surcharge == 0);
        let capacity = is_flat.then(|| sizes.filter(|&size| size > 1).sum());
        let local = Some(LocalSearch::new(banks, monitor.options().seed));
        let method = "branch-and-bound";
        let mut search = Self { banks, monitor, local, capacity, method, best: Vec::new() };
        monitor.raise_bound(banks.least_cost);
        search.take_turn(HEAD_START * banks.settings_of_colour.items().len() as u64);
        if !monitor.should_stop() {
            minimise(&search.program(), &mut search);
        }
        (search.method, search.best)
    }

    /// A variable for each setting, in their order.
    fn program(&self) -> Program {
        let counts = self.capacity.is_some();
        let mut program = Program::new(if counts { 0 } else { self.banks.least_cost });
        for bank in &self.banks.banks {
            let size = bank.switches.len();
            let settings = self.banks.settings[bank.settings.clone()].iter();
            let costs = settings.map(|setting| setting.surcharge + i64::from(counts && size > 1));
            let literals = costs.map(|cost| program.add_variable(cost)).collect();
            if size == 1 { program.exactly_one(literals) } else { program.at_most(size, literals) }
        }
        for colour in 0..self.banks.settings_of_colour.key_count() as u32 {
            let settings = self.banks.settings_of_colour[colour].iter();
            program.at_least_one(settings.map(|&s| Literal::new(s as usize, true)).collect());
        }
        program
    }

    fn accept(&mut self, (cost, positions): (i64, Vec<usize>), method: &'static str) {
        self.local = None;
        if self.monitor.offer(cost) {
            (self.best, self.method) = (positions, method);
        }
    }
}

impl Host for Search<'_> {
    fn cutoff(&self) -> i64 {
        self.capacity.map_or(self.monitor.cutoff(), |capacity| capacity + 1)
    }

    fn offer(&mut self, _: i64, values: &[bool]) {
        self.accept(self.banks.choice(values), "branch-and-bound");
    }

    fn raise_bound(&mut self, bound: i64) {
        if self.capacity.is_none() || bound >= self.cutoff() {
            let bound = if self.capacity.is_none() { bound } else { i64::MAX };
            self.monitor.raise_bound(bound.min(self.monitor.cutoff()));
        }
    }

    fn should_stop(&self) -> bool {
        self.monitor.should_stop()
    }

    fn take_turn(&mut self, mut work: u64) {
        while let Some(local) = self.local.as_mut().filter(|_| !self.monitor.should_stop()) {
            if let Some(cover) = local.run(work.min(SLICE)) {
                let choice = self.banks.choice(cover);
                let method = if self.capacity.is_some() { "local-search" } else { self.method };
                return self.accept(choice, method);
            }
            work = work.saturating_sub(SLICE);
            if work == 0 {
                return;
            }
        }
    }
}
