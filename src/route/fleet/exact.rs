//! The best plan for a few tasks, by dynamic programming over their subsets.
//!
//! Held and Karp's recursion gives the shortest outing for every subset. Refills add the load on
//! board to its state, so each state keeps the labels that no other beats in both length and load.
//! A second recursion then divides the tasks among the vehicles.

use std::ops::Range;

use super::instance::{Instance, Outing};
use super::tuning::EXACT;
use crate::graph::NONE;
use crate::model::Monitor;
use crate::route::tasks::MAX_COST;

pub const METHOD: &str = "subset-dp";

/// A set of tasks, one bit for each.
type Subset = usize;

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
    let outings = Outings::new(instance, known, monitor);
    let mut costs = vec![MAX_COST; all + 1];
    outings.search(all, |subset, length, _| {
        costs[subset] = costs[subset].min(length + instance.outing_cost);
    })?;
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
        outings.search(part, |subset, length, trace| {
            if subset == part && length + instance.outing_cost == costs[part] {
                outing = trace();
            }
        })?;
        plan.push(outing);
        rest ^= part;
    }
    Some(Outcome::Best(plan))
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

/// The beginning of an outing, up to the head of a service.
#[derive(Clone, Copy)]
struct Label {
    length: i64,
    load: i64,
    way: u16,
    is_refilled: bool,
    /// The label that it extends.
    parent: u32,
}

/// The search for the shortest outings.
struct Outings<'a> {
    instance: &'a Instance<'a>,
    /// For each service and each before it, the cost of both ways to get to its head: directly, and
    /// by a refill.
    steps: Vec<Vec<[i64; 2]>>,
    /// For each subset, the longest that its outing is of any use.
    limits: Vec<i64>,
    monitor: &'a Monitor,
}

impl<'a> Outings<'a> {
    fn new(instance: &'a Instance<'a>, known: i64, monitor: &'a Monitor) -> Self {
        let services = 0..instance.refills.start;
        let step = |from, to| {
            let refilled = instance.by_refill(from, to).0;
            [instance.gap(from, to), refilled].map(|gap| gap + instance.way(to).cost)
        };
        let steps = services.clone().map(|to| services.clone().map(|v| step(v, to)).collect());
        let cheapest = |ways: &Range<u32>| ways.clone().map(|way| instance.way(way).cost).min();
        let cheapest: Vec<_> = instance.tasks.iter().filter_map(cheapest).collect();
        let limit = |subset: Subset| {
            let others = (0..cheapest.len()).filter(|t| subset >> t & 1 == 0 && !instance.balance);
            let left = known - instance.outing_cost - others.map(|t| cheapest[t]).sum::<i64>();
            left.min(instance.max_length).min(MAX_COST - 1)
        };
        let limits = (0..1 << cheapest.len()).map(limit).collect();
        Self { instance, steps: steps.collect(), limits, monitor }
    }

    /// Reports outings for the subsets `within` one, among them the shortest for each: the subset,
    /// the length, and a function that gives the outing. `None` if the time ran out.
    fn search(
        &self,
        within: Subset,
        mut report: impl FnMut(Subset, i64, &dyn Fn() -> Outing),
    ) -> Option<()> {
        let instance = self.instance;
        let services = 0..instance.refills.start;
        if !instance.bases.is_empty() {
            let mut bases = instance.bases.clone();
            return bases.try_for_each(|b| self.search_from(b, &services, within, &mut report));
        }
        services.clone().try_for_each(|first| {
            // Without refills it makes no difference where a loop begins, so its first task does.
            let earlier = (1 << instance.way(first).task) - 1;
            let within = if instance.refills.is_empty() { within & !earlier } else { within };
            let base = instance.bases_before(first).start;
            self.search_from(base, &(first..first + 1), within, &mut report)
        })
    }

    /// The same for the outings from one base that begin with one of the `firsts`.
    fn search_from(
        &self,
        base: u32,
        firsts: &Range<u32>,
        within: Subset,
        report: &mut impl FnMut(Subset, i64, &dyn Fn() -> Outing),
    ) -> Option<()> {
        let instance = self.instance;
        let home: Vec<_> =
            (0..instance.refills.start).map(|w| instance.homeward(w, base)).collect();
        let (mut labels, mut of_subset) = (Vec::<Label>::new(), vec![0..0; within + 1]);
        let (mut front, mut work) = (Vec::new(), 0);
        for subset in (1..=within).filter(|subset| subset & !within == 0) {
            let start = labels.len();
            for task in (0..instance.tasks.len()).filter(|task| subset >> task & 1 == 1) {
                let earlier: Range<usize> = of_subset[subset ^ 1 << task].clone();
                for way in instance.tasks[task].clone() {
                    if subset == 1 << task && firsts.contains(&way) {
                        let length = instance.gap(base, way) + instance.way(way).cost;
                        let (load, way) = (instance.way(way).demand, way as u16);
                        front.push(Label { length, load, way, is_refilled: false, parent: NONE });
                    }
                    self.extend(&labels[earlier.clone()], earlier.start, way, &mut front);
                    labels.extend(front.drain(..).filter(|l| l.length <= self.limits[subset]));
                    work += earlier.len() as u64 + 1;
                }
            }
            of_subset[subset] = start..labels.len();
            let length = |last: usize| labels[last].length + home[labels[last].way as usize].0;
            let best = (start..labels.len()).min_by_key(|&last| length(last));
            if let Some(last) = best.filter(|&last| length(last) <= self.limits[subset]) {
                report(subset, length(last), &|| self.trace(base, &labels, last));
            }
            if work > EXACT.work_between_polls {
                self.monitor.charge(std::mem::take(&mut work) * EXACT.label_work);
                (!self.monitor.is_cut_short() && labels.len() < EXACT.labels).then_some(())?;
            }
        }
        Some(())
    }

    /// Adds to the `front` the best extensions by a service of the labels from number `first` on.
    fn extend(&self, labels: &[Label], first: usize, service: u32, front: &mut Vec<Label>) {
        let (steps, demand) = (&self.steps[service as usize], self.instance.way(service).demand);
        let way = service as u16;
        let mut fresh = Label { length: MAX_COST, load: demand, way, is_refilled: true, parent: 0 };
        for (parent, label) in (first as u32..).zip(labels) {
            let [direct, refilled] = steps[label.way as usize].map(|step| label.length + step);
            if refilled < fresh.length {
                (fresh.length, fresh.parent) = (refilled, parent);
            }
            let load = label.load + demand;
            if direct < fresh.length && load <= self.instance.capacity {
                keep(front, Label { length: direct, load, way, is_refilled: false, parent });
            }
        }
        keep(front, fresh);
    }

    fn trace(&self, base: u32, labels: &[Label], last: usize) -> Outing {
        let before = |label: &&Label| labels.get(label.parent as usize);
        let mut outing = Vec::from_iter(self.instance.homeward(labels[last].way.into(), base).1);
        for label in std::iter::successors(Some(&labels[last]), before) {
            outing.push(label.way.into());
            let from = before(&label).filter(|_| label.is_refilled);
            let refill =
                |from: &Label| self.instance.by_refill(from.way.into(), label.way.into()).1;
            outing.extend(from.and_then(refill));
        }
        outing.push(base);
        outing.reverse();
        outing
    }
}

/// Adds a label to the `front` unless another beats it, and drops those that it beats.
fn keep(front: &mut Vec<Label>, label: Label) {
    let beats = |a: &Label, b: &Label| a.length <= b.length && a.load <= b.load;
    if !front.iter().any(|other| beats(other, &label)) {
        front.retain(|other| !beats(&label, other));
        front.push(label);
    }
}
