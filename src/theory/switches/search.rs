//! The exact solver: a tree search over the positions, in turns with a local search.

use super::SwitchSetCover;
use super::classes::SwitchClasses;
use super::local::LocalSearch;
use super::tuning::TUNING;
use crate::model::{Monitor, Options, Result, answer};
use crate::theory::poll::{Poller, Stopped};
use crate::theory::zero_one::{Caller, Literal, Program, minimise};

answer! {
    /// A choice of positions and what is proven about it. Without costs, any cover is optimal. Its
    /// `method` is `branch-and-bound`, `local-search` or `rules`.
    pub struct Answer {
        /// The cost of the positions; `None` if no cover was found.
        pub cost: Option<Cost>,
        /// The position of each switch in the best cover found.
        pub positions: Vec<usize>,
    }
}

/// Finds a cover, the cheapest if positions have costs, or proves that there is none.
///
/// As in the thesis, needless positions are dropped and the combinations of the others are tried.
/// Propagation and the linear relaxation rule out most of them unseen.
///
/// # Errors
///
/// If a position has a colour that does not exist or a negative cost, or if the costs are too
/// large to add up. The `method` in `options` plays no part here.
pub fn solve(instance: &SwitchSetCover, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    instance.validate()?;
    let obstacle = instance.obstacle();
    let (method, positions) = if obstacle.is_some() {
        monitor.raise_bound(i64::MAX);
        ("rules", Vec::new())
    } else {
        match SwitchClasses::new(instance, &Poller::new(&monitor)) {
            Ok(classes) => Search::run(&classes, &monitor),
            Err(Stopped) => ("rules", Vec::new()),
        }
    };
    let answer = Answer::concluding(monitor.conclude(method));
    Ok(Answer { positions, reason: obstacle.or(answer.reason), ..answer })
}

struct Search<'a> {
    classes: &'a SwitchClasses<'a>,
    monitor: &'a Monitor,
    local: Option<LocalSearch<'a>>,
    /// Where all covers cost the same, the tree search minimises the number of settings in classes
    /// of several switches instead, which gives it a direction. This is the most that they hold.
    capacity: Option<i64>,
    method: &'static str,
    best: Vec<usize>,
}

impl<'a> Search<'a> {
    fn run(classes: &'a SwitchClasses<'a>, monitor: &'a Monitor) -> (&'static str, Vec<usize>) {
        let sizes = classes.classes.iter().map(|class| class.switches.len() as i64);
        let is_flat = classes.settings.iter().all(|setting| setting.surcharge == 0);
        let capacity = is_flat.then(|| sizes.filter(|&size| size > 1).sum());
        let local = Some(LocalSearch::new(classes, monitor.options().seed));
        let method = "branch-and-bound";
        let mut search = Self { classes, monitor, local, capacity, method, best: Vec::new() };
        monitor.raise_bound(classes.least_cost);
        search.take_turn(TUNING.head_start * classes.settings_of_colour.items().len() as u64);
        if !monitor.should_stop() {
            minimise(&search.program(), &mut search);
        }
        (search.method, search.best)
    }

    /// A variable for each setting, in their order.
    fn program(&self) -> Program {
        let counts = self.capacity.is_some();
        let mut program = Program::new(if counts { 0 } else { self.classes.least_cost });
        for class in &self.classes.classes {
            let size = class.switches.len();
            let settings = self.classes.settings[class.settings.clone()].iter();
            let costs = settings.map(|setting| setting.surcharge + i64::from(counts && size > 1));
            let literals = costs.map(|cost| program.add_variable(cost)).collect();
            if size == 1 { program.exactly_one(literals) } else { program.at_most(size, literals) }
        }
        for colour in 0..self.classes.settings_of_colour.key_count() as u32 {
            let settings = self.classes.settings_of_colour[colour].iter();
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

impl Caller for Search<'_> {
    fn monitor(&self) -> &Monitor {
        self.monitor
    }

    fn cutoff(&self) -> i64 {
        self.capacity.map_or(self.monitor.cutoff(), |capacity| capacity + 1)
    }

    fn offer(&mut self, _: i64, values: &[bool]) {
        self.accept(self.classes.positions(values), "branch-and-bound");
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
            if let Some(cover) = local.run(work.min(TUNING.poll_interval)) {
                let choice = self.classes.positions(cover);
                let method = if self.capacity.is_some() { "local-search" } else { self.method };
                return self.accept(choice, method);
            }
            work = work.saturating_sub(TUNING.poll_interval);
            if work == 0 {
                return;
            }
        }
    }
}
