//! One thread's turn at one temperature: each kind of move on some of the outings.

use fastrand::Rng;

use super::exchange::Exchange;
use super::landscape::{Climate, Landscape};
use super::lines::Lines;
use super::rings::Rings;
use super::ruin_recreate::RuinRecreate;
use crate::model::Monitor;
use crate::route::fleet::incumbent::Incumbent;
use crate::route::fleet::instance::{Instance, Outing, legs};
use crate::route::fleet::tuning::ANNEALING;

pub struct Epoch<'a> {
    pub landscape: &'a Landscape<'a>,
    pub climate: Climate,
    /// How many steps of ruin and recreate it takes.
    pub steps: usize,
    /// Where the best plans on the way go, if the outings are a whole plan.
    pub incumbent: Option<&'a Incumbent<'a>>,
    pub monitor: &'a Monitor,
}

pub struct Outcome {
    pub outings: Vec<Outing>,
    /// How many trips were overloaded and how many outings too long, as means over the steps.
    pub violations: [f64; 2],
    /// By how much in all.
    pub excess: [f64; 2],
}

impl Epoch<'_> {
    /// Opens no more than the `spare` vehicles.
    pub fn run(&self, mut outings: Vec<Outing>, spare: usize, mut rng: Rng) -> Outcome {
        let (instance, climate) = (self.landscape.instance, self.climate);
        let vehicles = outings.len().saturating_add(spare);
        let services = outings.iter().flatten().map(|&way| instance.way(way));
        let mut tasks: Vec<_> = services.filter(|way| way.is_service()).collect();
        tasks.sort_unstable_by_key(|way| way.tail);
        let tasks: Vec<_> = tasks.into_iter().map(|way| way.task).collect();
        for outing in &mut outings {
            move_base(instance, outing, &mut rng);
            instance.choose_ways(outing);
        }
        self.monitor.charge(tasks.len() as u64 * ANNEALING.task_work);
        let outings = self.exchange(outings, &tasks, rng.fork());

        let rings = Rings::new(instance, climate, &outings);
        let mut search = RuinRecreate::new(self.landscape, rings, &tasks, rng.fork());
        let (mut violations, mut excess, mut steps) = ([0; 2], [0.0; 2], 0);
        let mut best = self.incumbent.map(|incumbent| (incumbent, incumbent.score()));
        let mut next_offer = 0;
        for centre in sweep(&tasks, self.steps, rng) {
            if steps % ANNEALING.steps_between_polls == 0 && self.monitor.is_cut_short() {
                break;
            }
            search.step(centre, vehicles);
            let totals = search.rings.totals;
            violations = [violations[0] + totals.load.count, violations[1] + totals.length.count];
            excess = [excess[0] + totals.load.sum as f64, excess[1] + totals.length.sum as f64];
            steps += 1;
            if let Some((incumbent, score)) = &mut best
                && totals.load.count + totals.length.count == 0
                && (totals.cost < score.total || score.excess > 0)
                && steps >= next_offer
            {
                *score = incumbent.offer(&search.rings.plan()).min(*score);
                next_offer = steps + tasks.len() / ANNEALING.tasks_per_step;
            }
        }
        let work = steps as u64 * ANNEALING.step_work + search.work * ANNEALING.place_work;
        self.monitor.charge(work);
        let violations = violations.map(|count| count as f64 / steps.max(1) as f64);
        Outcome {
            outings: search.rings.plan(),
            violations,
            excess: excess.map(|sum| sum / steps.max(1) as f64),
        }
    }

    fn exchange(&self, outings: Vec<Outing>, tasks: &[u32], mut rng: Rng) -> Vec<Outing> {
        let (landscape, climate) = (self.landscape, self.climate);
        let lines = Lines::new(landscape.instance, outings);
        let mut search = Exchange { landscape, climate, lines, rng: rng.fork() };
        search.reverse_trips();
        let work = ANNEALING.exchange_work[usize::from(landscape.instance.has_shifts())];
        let allowance = search.lines.work + self.steps as u64 * work;
        for step in 0..allowance as usize {
            let is_late = step % ANNEALING.steps_between_polls == 0 && self.monitor.is_cut_short();
            if is_late || search.lines.work >= allowance {
                break;
            }
            search.step(tasks[rng.usize(..tasks.len())]);
        }
        self.monitor.charge(search.lines.work * ANNEALING.sum_work);
        search.lines.into_plan()
    }
}

/// So many random tasks. They come from a window that moves along, to keep the memory in use small.
fn sweep(tasks: &[u32], count: usize, mut rng: Rng) -> impl Iterator<Item = u32> {
    let start = rng.usize(..tasks.len());
    (0..count).map(move |step| {
        let window = start + step * tasks.len() / count;
        tasks[(window + rng.usize(..ANNEALING.window)) % tasks.len()]
    })
}

/// Begins an outing at the gap and base where that costs least. With refills that would change the
/// loads, so its first task stays.
fn move_base(instance: &Instance, outing: &mut Outing, rng: &mut Rng) {
    let ways = &outing[1..];
    let gaps = if ways.iter().all(|&way| instance.way(way).is_service()) { ways.len() } else { 1 };
    let options =
        (1..).zip(legs(ways)).skip(ways.len() - gaps).flat_map(|(turn, [last, first])| {
            instance.bases_before(first).map(move |base| {
                let detour = instance.gap(last, base) + instance.gap(base, first);
                (detour - instance.gap(last, first), turn, base)
            })
        });
    if let Some((_, turn, base)) = options.min_by_key(|option| (option.0, rng.u32(..))) {
        outing[0] = base;
        outing[1..].rotate_left(turn);
    }
}
