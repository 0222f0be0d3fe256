//! Rounds of annealing, each from the best plan so far and longer than the last.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use fastrand::Rng;

use super::epoch::{Epoch, Outcome};
use super::landscape::{Climate, Landscape, SoftLimit};
use super::neighbours::neighbours;
use crate::model::Monitor;
use crate::route::fleet::incumbent::Incumbent;
use crate::route::fleet::instance::{Instance, Outing, legs};
use crate::route::fleet::tuning::{ANNEALING, RESHAPING};
use crate::route::tasks::TurnGraph;

pub struct Search<'a> {
    landscape: Landscape<'a>,
    incumbent: &'a Incumbent<'a>,
    /// The mean cost of getting to a task and past it, by which temperatures are given.
    scale: f64,
    /// How many threads one round may use for groups of its outings.
    pub threads: AtomicUsize,
    monitor: &'a Monitor,
}

/// How one round cools.
#[derive(Clone, Copy)]
struct Schedule {
    steps_per_task: f64,
    /// It cools faster if the steps do not fit in this time.
    allowance: Option<Duration>,
    /// Whether it takes all that time, however many steps fit.
    is_timed: bool,
    /// The first and the last.
    temperatures: [f64; 2],
    /// The first price of length, if that is to rise steadily.
    loose_price: Option<f64>,
    /// Whether it only tidies the plan: for a balanced fleet, its total.
    is_last: bool,
}

impl<'a> Search<'a> {
    /// Takes an incumbent with a plan. `None` if there is no time.
    pub fn new(graph: &TurnGraph, incumbent: &'a Incumbent, monitor: &'a Monitor) -> Option<Self> {
        let instance = incumbent.instance;
        let neighbours = neighbours(graph, instance, monitor)?;
        let lone = |ways| (!monitor.is_cut_short()).then(|| instance.lone_outing(ways));
        let lone = instance.tasks.iter().cloned().map(lone).collect::<Option<_>>()?;
        let plan = incumbent.plan();
        let legs = plan.iter().flat_map(|outing| legs(&outing[1..]).take(outing.len() - 2));
        let gaps = legs.map(|[way, next]| instance.gap(way, next) as f64).sum::<f64>();
        let arcs = instance.tasks.iter().map(|ways| instance.way(ways.start).arc);
        let travel = arcs.map(|arc| graph.arcs[arc as usize].cost as f64).sum::<f64>();
        let scale = ((travel + gaps) / instance.tasks.len() as f64).max(1.0);
        let landscape = Landscape { instance, neighbours, lone };
        Some(Self { landscape, incumbent, scale, threads: 1.into(), monitor })
    }

    /// Whether threads do better to share each round than to run rounds of their own.
    pub fn is_large(&self) -> bool {
        let instance = self.landscape.instance;
        instance.tasks.len() >= ANNEALING.large
    }

    /// The first and shortest round.
    pub fn start(&self, rng: &mut Rng) {
        self.anneal(ANNEALING.first_steps, rng);
    }

    /// One round of a given length.
    pub fn anneal(&self, steps_per_task: f64, rng: &mut Rng) {
        self.round(self.schedule(steps_per_task), rng);
    }

    /// Short rounds in which length is cheap at first. Outings then merge to save their ways from the
    /// base, and as the price rises, the others take over the excess. No single move gets there.
    fn reshape(&self, rng: &mut Rng) {
        let (monitor, started) = (self.monitor, self.monitor.spent());
        let end = monitor.share(RESHAPING.share).map_or(Duration::MAX, |share| started + share);
        self.start(rng);
        let (mut pace, mut idle) =
            ((monitor.spent() - started).div_f64(ANNEALING.first_steps), 0.0);
        while !monitor.should_stop() && idle < self.patience().min(RESHAPING.patience) {
            let (started, before) = (monitor.spent(), self.incumbent.score());
            let fit = end.saturating_sub(started).div_duration_f64(pace);
            if fit < RESHAPING.least_steps {
                break;
            }
            let steps = log_uniform(RESHAPING.steps, rng).min(fit);
            let loose_price = Some(log_uniform(RESHAPING.first_price, rng));
            self.round(Schedule { loose_price, ..self.schedule(steps) }, rng);
            pace = (monitor.spent() - started).div_f64(steps);
            idle = if self.incumbent.score() < before { 0.0 } else { idle + steps };
        }
    }

    /// The steps for each task after which a search without a better plan ends.
    fn patience(&self) -> f64 {
        ANNEALING.patience * self.landscape.instance.tasks.len() as f64
    }

    /// Goes on until the monitor says stop, or long rounds no longer find anything.
    pub fn run(&self, rng: &mut Rng) {
        if self.landscape.instance.has_shifts() {
            self.reshape(rng);
        }
        let (mut steps, mut pace, mut idle) = (ANNEALING.first_steps, Duration::ZERO, 0.0);
        while !self.monitor.should_stop() && idle < self.patience() {
            let (started, before) = (self.monitor.spent(), self.incumbent.score());
            let mut schedule = self.schedule(steps);
            // A round that would leave too little time for the next takes it all.
            let ahead = ANNEALING.rounds_ahead[usize::from(self.is_large())];
            let is_final =
                schedule.allowance.is_some_and(|left| pace.mul_f64(steps * ahead) > left);
            if let Some(left) = schedule.allowance.filter(|_| is_final) {
                schedule = self.schedule(left.div_duration_f64(pace));
                schedule.is_timed = true;
            }
            self.round(schedule, rng);
            if is_final {
                break;
            }
            pace = (self.monitor.spent() - started).div_f64(steps);
            idle = if self.incumbent.score() < before { 0.0 } else { idle + steps };
            steps *= ANNEALING.growth;
        }
    }

    /// Among plans that cost no more, looks for a compact one.
    pub fn finish(&self, rng: &mut Rng) {
        let mut schedule = self.schedule(ANNEALING.first_steps);
        if !self.landscape.instance.balance {
            schedule.temperatures = [ANNEALING.frozen * self.scale; 2];
        }
        self.round(Schedule { is_last: true, ..schedule }, rng);
    }

    fn schedule(&self, steps_per_task: f64) -> Schedule {
        let hot = ANNEALING.hot[usize::from(self.landscape.instance.has_shifts())]
            * (steps_per_task / ANNEALING.long_round).sqrt().min(1.0);
        let cold = ANNEALING.cold;
        let temperatures = [hot.max(cold), cold].map(|share| share * self.scale);
        let allowance = self.monitor.share(ANNEALING.share);
        Schedule {
            steps_per_task,
            allowance,
            is_timed: false,
            temperatures,
            loose_price: None,
            is_last: false,
        }
    }

    fn round(&self, schedule: Schedule, rng: &mut Rng) {
        let (instance, monitor) = (self.landscape.instance, self.monitor);
        let (mut plan, started, [hot, cold]) =
            (self.incumbent.plan(), monitor.spent(), schedule.temperatures);
        let tasks = instance.tasks.len();
        let demand = (0..tasks as u32).map(|task| instance.demand(task) as f64).sum::<f64>();
        let prices = [self.scale * tasks as f64 / demand.max(1.0), 1.0];
        // A short round has little time to find its prices, and to get back within the limits.
        let haste = (ANNEALING.short_round / schedule.steps_per_task).max(1.0);
        let first = ANNEALING.first_price * haste;
        let mut climate = Climate {
            temperature: hot,
            load: SoftLimit { most: instance.capacity, price: first * prices[0], convexity: 0.0 },
            length: SoftLimit {
                most: instance.max_length,
                price: first * prices[1],
                convexity: 0.0,
            },
            bond: if schedule.is_last { ANNEALING.last_bond } else { ANNEALING.bond },
        };
        let steps = ((tasks as f64 * ANNEALING.epoch_steps / haste.sqrt()) as usize)
            .max(ANNEALING.least_steps);
        let (mut done, mut last_progress) = (0, 0.0);
        loop {
            let used = (monitor.spent() - started).as_secs_f64()
                / schedule.allowance.map_or(f64::INFINITY, |most| most.as_secs_f64());
            let counted = done as f64 / tasks as f64 / schedule.steps_per_task;
            let progress = if schedule.is_timed { used } else { counted.max(used) };
            let is_over =
                if schedule.is_last { monitor.is_cut_short() } else { monitor.should_stop() };
            if progress >= 1.0 || is_over {
                break;
            }
            climate.temperature = hot * (cold / hot).powf(progress);
            climate.length.most = self.length_limit(schedule.is_last);
            if let Some(first) = schedule.loose_price {
                climate.length.price = first * (RESHAPING.last_price / first).powf(progress);
            }
            climate.length.convexity =
                ANNEALING.convexity * climate.length.price / climate.length.most.max(1) as f64;
            let Outcome { outings, violations, excess } = self.epoch(plan, climate, steps, rng);
            plan = outings;
            done += steps;
            self.incumbent.offer(&plan);

            // Few are left over their limits towards the end, so that the round ends on a valid plan.
            let trips = plan.iter().map(|outing| instance.loads(outing).count()).sum::<usize>();
            let share = ANNEALING.violations * (1.0 - progress / ANNEALING.last_violation).max(0.0);
            let Range { start, end } = ANNEALING.price_steps;
            let factor =
                (ANNEALING.price_speed * (progress - last_progress)).clamp(start, end).exp();
            // Much excess in one place counts as several violations.
            let sizes =
                [self.scale / prices[0], self.scale].map(|size| size * ANNEALING.violation_size);
            let violations = [0, 1].map(|kind| violations[kind].max(excess[kind] / sizes[kind]));
            let least = ANNEALING.least_violations
                * ((1.0 - progress) / (1.0 - ANNEALING.last_violation)).min(1.0);
            let limits = [(&mut climate.load, trips), (&mut climate.length, plan.len())];
            for (((limit, count), violations), usual) in
                limits.into_iter().zip(violations).zip(prices)
            {
                let wanted = (share * count as f64).max(least);
                limit.price *= if violations > wanted { factor } else { 1.0 / factor };
                limit.price =
                    limit.price.clamp(usual / ANNEALING.price_range, usual * ANNEALING.price_range);
            }
            last_progress = progress;
        }
    }

    /// A balanced fleet aims below its dearest outing so far, and in the end keeps to that.
    fn length_limit(&self, is_last: bool) -> i64 {
        let (instance, best) = (self.landscape.instance, self.incumbent.score());
        if !instance.balance || best.excess > 0 {
            return instance.max_length;
        }
        let mean = best.total / i64::try_from(instance.vehicles).unwrap_or(i64::MAX);
        let cut = if is_last { 0 } else { 1 + (best.cost - mean) / ANNEALING.balance_steps };
        (best.cost - instance.outing_cost - cut).max(0)
    }

    /// Each thread takes a group of outings that lie near each other.
    fn epoch(&self, plan: Vec<Outing>, climate: Climate, steps: usize, rng: &mut Rng) -> Outcome {
        let (landscape, monitor) = (&self.landscape, self.monitor);
        let mut spare = landscape.instance.vehicles - plan.len();
        let count = self.threads.load(Relaxed).min(plan.len() / ANNEALING.least_group);
        if count < 2 {
            let incumbent = Some(self.incumbent);
            return Epoch { landscape, climate, steps, incumbent, monitor }.run(
                plan,
                spare,
                rng.fork(),
            );
        }
        let epoch = &Epoch { landscape, climate, steps: steps / count, incumbent: None, monitor };
        let groups = divide(landscape.instance, plan, count, rng);
        let mut all = Outcome { outings: Vec::new(), violations: [0.0; 2], excess: [0.0; 2] };
        std::thread::scope(|scope| {
            let spawn = |(group, others): (Vec<Outing>, usize)| {
                let (own, rng) = (spare.div_ceil(others + 1), rng.fork());
                spare -= own;
                scope.spawn(move || epoch.run(group, own, rng))
            };
            let workers: Vec<_> = groups.into_iter().zip((0..count).rev()).map(spawn).collect();
            for worker in workers {
                let own = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                all.outings.extend(own.outings);
                all.violations = [0, 1].map(|kind| all.violations[kind] + own.violations[kind]);
                all.excess = [0, 1].map(|kind| all.excess[kind] + own.excess[kind]);
            }
        });
        all
    }
}

fn log_uniform(Range { start, end }: Range<f64>, rng: &mut Rng) -> f64 {
    start * (end / start).powf(rng.f64())
}

/// Divides at least so many outings into so many groups with about as many tasks each. A group is
/// what lies nearest to a random task.
fn divide(
    instance: &Instance,
    mut plan: Vec<Outing>,
    count: usize,
    rng: &mut Rng,
) -> Vec<Vec<Outing>> {
    let mut groups = Vec::new();
    for others in (1..count).rev() {
        let any = |outing: &Outing, rng: &mut Rng| outing[rng.usize(1..outing.len())];
        let centre = any(&plan[rng.usize(..plan.len())], rng);
        let middle = |outing: &Outing| instance.way(outing[outing.len() / 2]).tail;
        let distance = |to| instance.distances.estimate(instance.way(centre).head, to);
        plan.sort_by_cached_key(|outing| -distance(middle(outing)));
        let share = plan.iter().map(Vec::len).sum::<usize>() / (others + 1);
        let (mut group, mut size) = (Vec::new(), 0);
        while let Some(outing) = (plan.len() > others)
            .then(|| plan.pop_if(|o| size == 0 || size + o.len() / 2 < share))
            .flatten()
        {
            size += outing.len();
            group.push(outing);
        }
        groups.push(group);
    }
    groups.push(plan);
    groups
}
