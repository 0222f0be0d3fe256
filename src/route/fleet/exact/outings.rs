//! The shortest outing for every subset of tasks, by Held and Karp's recursion.
//!
//! Refills add the load on board to its state, so each state keeps the labels that no other beats in
//! both length and load, and that can be completed as cheaply as a known plan. A loop from any base
//! that refills is searched from that refill, and picks its base on the way.

use std::ops::Range;

use super::completion::Completion;
use super::legs::{Steps, home, homes, own_service};
use super::subsets::{Subset, members};
use crate::graph::NONE;
use crate::model::Monitor;
use crate::route::fleet::instance::{Instance, Outing};
use crate::route::fleet::tuning::EXACT;
use crate::route::tasks::MAX_COST;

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
pub struct Outings<'a> {
    instance: &'a Instance<'a>,
    steps: &'a Steps,
    /// What the known plan costs, less the cost of the outing that is searched.
    budget: i64,
    completion: Option<Completion<'a>>,
    monitor: &'a Monitor,
}

impl<'a> Outings<'a> {
    /// Only outings of plans that cost at most `known` are wanted. `None` if the time ran out.
    pub fn new(
        instance: &'a Instance,
        steps: &'a Steps,
        known: i64,
        monitor: &'a Monitor,
    ) -> Option<Self> {
        // Bounds pay only where refills multiply the labels, and hold only for a total.
        let completion = match instance.refills.is_empty() || instance.balance {
            true => None,
            false => Some(Completion::new(instance, steps, monitor)?),
        };
        let budget = known - instance.outing_cost;
        Some(Self { instance, steps, budget, completion, monitor })
    }

    /// The longest that an outing is of any use, if the rest of its plan costs at least `rest`.
    fn limit(&self, rest: i64) -> i64 {
        (self.budget - rest).min(self.instance.max_length).min(MAX_COST - 1)
    }

    /// Reports the shortest outing from an `anchor` for the subsets `within` one: the subset, the
    /// length, and a function that gives the outing. `None` if the time ran out.
    pub fn search(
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
        let home = homes(instance, anchor);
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
