//! The best plan for a few tasks, by dynamic programming over their subsets.
//!
//! Held and Karp's recursion gives the shortest outing for every subset. Refills add the load on
//! board to its state, so each state keeps the labels that no other beats in both length and load.
//! A loop from any base that refills is searched from that refill, and picks its base on the way.
//! Labels that cannot be completed as cheaply as a known plan are dropped. A second recursion then
//! divides the tasks among the vehicles.

mod completion;

use std::ops::Range;

use self::completion::Completion;
use super::instance::{Instance, Outing};
use super::tuning::EXACT;
use crate::graph::NONE;
use crate::model::Monitor;
use crate::route::tasks::MAX_COST;

pub const METHOD: &str = "subset-dp";

/// A set of tasks, one bit for each.
type Subset = usize;

/// For each service and each before it, the cost of both ways to get to its head: directly, and by a
/// refill.
type Steps = Vec<Vec<[i64; 2]>>;

pub enum Outcome {
    Best(Vec<Outing>),
    NoPlan,
}

/// Whether the instance is small enough.
pub fn suits(instance: &Instance) -> bool {
    let states = (instance.refills.start as usize) << instance.tasks.len().min(EXACT.tasks);
    instance.tasks.len() <= EXACT.tasks && states <= EXACT.states
}

/// Some plan must cost at most `known`, unless that is `i64::MAX`. `None` if the time ran out.
pub fn solve(instance: &Instance, known: i64, monitor: &Monitor) -> Option<Outcome> {
    let all = (1 << instance.tasks.len()) - 1;
    let steps = steps(instance);
    // Only refills make labels so many that bounds pay, and only a total is a sum that they can bound.
    let completion = match instance.refills.is_empty() || instance.balance {
        true => None,
        false => Some(Completion::new(instance, &steps, monitor)?),
    };
    let budget = known - instance.outing_cost;
    let outings = Outings { instance, steps: &steps, budget, completion, monitor };
    // For each subset, the cost of its best outing, and the anchor from which that was found.
    let (mut costs, mut found_from) = (vec![MAX_COST; all + 1], vec![NONE; all + 1]);
    for anchor in anchors(instance) {
        outings.search(anchor, all, |subset, length, _| {
            if length + instance.outing_cost < costs[subset] {
                (costs[subset], found_from[subset]) = (length + instance.outing_cost, anchor);
            }
        })?;
    }
    let vehicles = instance.vehicles.min(instance.tasks.len());
    if instance.balance {
        let dearest = divide(&costs, vehicles, i64::max)[vehicles][all];
        costs.iter_mut().filter(|cost| **cost > dearest).for_each(|cost| *cost = MAX_COST);
    }
    let least = divide(&costs, vehicles, |a, b| a + b);
    if least[vehicles][all] >= MAX_COST {
        return Some(Outcome::NoPlan);
    }
    let (mut plan, mut rest) = (Vec::new(), all);
    for spare in (0..vehicles).rev() {
        let total = least[spare + 1][rest];
        let is_best = |&part: &Subset| costs[part] + least[spare][rest ^ part] == total;
        let Some(part) = first_parts(rest).find(is_best) else { break };
        let mut outing = Vec::new();
        outings.search(found_from[part], part, |subset, _, trace| {
            if subset == part {
                outing = trace();
            }
        })?;
        plan.push(outing);
        rest ^= part;
    }
    Some(Outcome::Best(plan))
}

fn steps(instance: &Instance) -> Steps {
    let services = 0..instance.refills.start;
    let step = |from, to| {
        let refilled = instance.by_refill(from, to).0;
        [instance.gap(from, to), refilled].map(|gap| gap + instance.way(to).cost)
    };
    services.clone().map(|to| services.clone().map(|from| step(from, to)).collect()).collect()
}

/// The bases and refills from which outings are searched.
fn anchors(instance: &Instance) -> impl Iterator<Item = u32> {
    let (shared, own) = match instance.bases.is_empty() {
        true => (instance.refills.clone(), instance.bases.end..instance.ways.len() as u32),
        false => (instance.bases.clone(), 0..0),
    };
    shared.chain(own.filter(|_| !instance.final_refill))
}

/// The service whose own base an anchor is, if any.
fn own_service(instance: &Instance, anchor: u32) -> Option<u32> {
    anchor.checked_sub(instance.bases.end)
}

/// What it costs to close a ring after its last service, and the refill on the way if one is due.
fn home(instance: &Instance, last: u32, anchor: u32) -> (i64, Option<u32>) {
    match instance.refills.contains(&anchor) {
        true => (instance.gap(last, anchor) + instance.way(anchor).cost, None),
        false => instance.homeward(last, anchor),
    }
}

/// The tasks of a subset.
fn members(instance: &Instance, subset: Subset) -> impl Iterator<Item = usize> {
    (0..instance.tasks.len()).filter(move |task| subset >> task & 1 == 1)
}

/// For each number of vehicles and each subset that the others can leave to them, the least that its
/// outings cost when `combined`. Each vehicle takes the first task that is left.
fn divide(costs: &[i64], vehicles: usize, combine: fn(i64, i64) -> i64) -> Vec<Vec<i64>> {
    let mut least = vec![vec![MAX_COST; costs.len()]; vehicles + 1];
    least[0][0] = 0;
    for own in 1..=vehicles {
        least[own][0] = 0;
        for subset in (0..costs.len()).step_by(1 << (vehicles - own)).skip(1) {
            let plans = first_parts(subset).map(|p| combine(costs[p], least[own - 1][subset ^ p]));
            least[own][subset] = plans.fold(MAX_COST, i64::min);
        }
    }
    least
}

/// The parts of a subset that have its first task.
fn first_parts(subset: Subset) -> impl Iterator<Item = Subset> {
    let first = subset & subset.wrapping_neg();
    let others = subset ^ first;
    let next = move |&part: &Subset| part.checked_sub(1).map(|part| part & others);
    std::iter::successors((subset > 0).then_some(others), next).map(move |part| part | first)
}

/// Where a fresh load is taken.
#[derive(Clone, Copy)]
enum Stop {
    Refill,
    Base,
}

/// The beginning of an outing, up to the head of a service.
#[derive(Clone, Copy)]
struct Label {
    length: i64,
    load: i64,
    way: u16,
    /// The stop just before this service.
    stop: Option<Stop>,
    /// Whether it may still pick a base, and so take a fresh load for nothing.
    may_pick_base: bool,
    /// The label that it extends.
    parent: u32,
}

/// The search for the shortest outings.
struct Outings<'a> {
    instance: &'a Instance<'a>,
    steps: &'a Steps,
    /// What the known plan costs, less the cost of the outing that is searched.
    budget: i64,
    completion: Option<Completion<'a>>,
    monitor: &'a Monitor,
}

impl Outings<'_> {
    /// The longest that an outing is of any use, if the rest of its plan costs at least `rest`.
    fn limit(&self, rest: i64) -> i64 {
        (self.budget - rest).min(self.instance.max_length).min(MAX_COST - 1)
    }

    /// Reports the shortest outing from an `anchor` for the subsets `within` one: the subset, the
    /// length, and a function that gives the outing. `None` if the time ran out.
    fn search(
        &self,
        anchor: u32,
        within: Subset,
        mut report: impl FnMut(Subset, i64, &dyn Fn() -> Outing),
    ) -> Option<()> {
        let instance = self.instance;
        // From a service's own base, only loops without refills are searched. It makes no difference
        // where those begin, so their first task does.
        let first = own_service(instance, anchor);
        let earlier = first.map_or(0, |first| (1 << instance.way(first).task) - 1);
        let (within, may_refill) = (within & !earlier, first.is_none());
        let may_pick_base = instance.refills.contains(&anchor) && !instance.final_refill;
        let home: Vec<_> =
            (0..instance.refills.start).map(|way| home(instance, way, anchor).0).collect();
        let reach = self.reach(&home);
        let bounds = match self.completion.as_ref().filter(|_| may_refill) {
            Some(completion) => Some(completion.towards(anchor)?),
            None => None,
        };
        let (mut labels, mut of_subset) = (Vec::<Label>::new(), vec![0..0; within + 1]);
        let (mut front, mut work) = (Vec::new(), 0);
        for subset in (1..=within).filter(|subset| subset & !within == 0) {
            let (start, left) = (labels.len(), ((1 << instance.tasks.len()) - 1) ^ subset);
            for task in members(instance, subset) {
                let earlier: Range<usize> = of_subset[subset ^ 1 << task].clone();
                for way in instance.tasks[task].clone() {
                    let rest = bounds.as_ref().map_or(0, |bounds| bounds.after(way, left));
                    let limit = self.limit(rest).min(reach[way as usize]);
                    if subset == 1 << task && first.is_none_or(|first| first == way) {
                        let length = instance.gap(anchor, way) + instance.way(way).cost;
                        let (load, way) = (instance.way(way).demand, way as u16);
                        front.push(Label {
                            length,
                            load,
                            way,
                            stop: None,
                            may_pick_base,
                            parent: NONE,
                        });
                    }
                    self.extend(&labels, earlier.clone(), way, limit, may_refill, &mut front);
                    labels.extend(front.drain(..).filter(|label| label.length <= limit));
                    work += earlier.len() as u64 + 1;
                }
            }
            of_subset[subset] = start..labels.len();
            let length = |last: usize| labels[last].length + home[labels[last].way as usize];
            let best = (start..labels.len()).min_by_key(|&last| length(last));
            let limit = self.limit(self.completion.as_ref().map_or(0, |rest| rest.alone(left)));
            if let Some(last) = best.filter(|&last| length(last) <= limit) {
                report(subset, length(last), &|| self.trace(anchor, &labels, last));
            }
            if work > EXACT.work_between_polls {
                self.monitor.charge(std::mem::take(&mut work) * EXACT.label_work);
                (!self.monitor.is_cut_short() && labels.len() < EXACT.labels).then_some(())?;
            }
        }
        Some(())
    }

    /// For each service, the longest that an outing may be at its head and still get `home`, which may
    /// be quickest by way of other services.
    fn reach(&self, home: &[i64]) -> Vec<i64> {
        let mut rest = home.to_vec();
        for _ in 0..self.instance.tasks.len() {
            for (to, steps) in self.steps.iter().enumerate() {
                for (from, &[direct, _]) in steps.iter().enumerate() {
                    rest[from] = rest[from].min(direct + rest[to]);
                }
            }
        }
        rest.iter().map(|rest| self.instance.max_length - rest).collect()
    }

    /// Adds to the `front` the best extensions of the `earlier` labels by a service. Those over the
    /// `limit` may be missing.
    fn extend(
        &self,
        labels: &[Label],
        earlier: Range<usize>,
        service: u32,
        limit: i64,
        may_refill: bool,
        front: &mut Vec<Label>,
    ) {
        let (steps, demand) = (&self.steps[service as usize], self.instance.way(service).demand);
        let (way, earlier) = (service as u16, (earlier.start as u32..).zip(&labels[earlier]));
        // The shortest with a fresh load: of those that have their base, and of the others.
        let mut fresh = [false, true].map(|may_pick_base| Label {
            length: limit + 1,
            load: demand,
            way,
            stop: None,
            may_pick_base,
            parent: NONE,
        });
        let offer = |best: &mut Label, length, stop, parent| {
            if length < best.length {
                *best = Label { length, stop: Some(stop), parent, ..*best };
            }
        };
        for (parent, label) in earlier.clone().filter(|_| may_refill) {
            let [direct, refilled] = steps[label.way as usize].map(|step| label.length + step);
            offer(&mut fresh[usize::from(label.may_pick_base)], refilled, Stop::Refill, parent);
            if label.may_pick_base {
                offer(&mut fresh[0], direct, Stop::Base, parent);
            }
        }
        for (parent, label) in earlier {
            let (length, load) = (label.length + steps[label.way as usize][0], label.load + demand);
            let beaten_at = fresh[usize::from(label.may_pick_base)].length;
            if length < beaten_at && load <= self.instance.capacity {
                keep(front, Label { length, load, way, stop: None, parent, ..*label });
            }
        }
        fresh
            .into_iter()
            .filter(|label| label.length <= limit)
            .for_each(|label| keep(front, label));
    }

    fn trace(&self, anchor: u32, labels: &[Label], last: usize) -> Outing {
        let instance = self.instance;
        let before = |label: &&Label| labels.get(label.parent as usize);
        let mut outing = Vec::from_iter(home(instance, labels[last].way.into(), anchor).1);
        for label in std::iter::successors(Some(&labels[last]), before) {
            let way = label.way.into();
            outing.push(way);
            outing.extend(before(&label).zip(label.stop).and_then(|(from, stop)| match stop {
                Stop::Refill => instance.by_refill(from.way.into(), way).1,
                Stop::Base => Some(instance.bases_before(way).start),
            }));
        }
        outing.push(anchor);
        outing.reverse();
        // A ring from a refill that has picked no base gets one just after that refill.
        let base =
            outing.iter().position(|&way| way >= instance.bases.start).unwrap_or_else(|| {
                outing.insert(1, instance.bases_before(outing[1]).start);
                1
            });
        outing.rotate_left(base);
        outing
    }
}

/// Adds a label to the `front` unless another beats it, and drops those that it beats.
fn keep(front: &mut Vec<Label>, label: Label) {
    let beats = |a: &Label, b: &Label| {
        a.length <= b.length && a.load <= b.load && a.may_pick_base >= b.may_pick_base
    };
    if !front.iter().any(|other| beats(other, &label)) {
        front.retain(|other| !beats(&label, other));
        front.push(label);
    }
}
