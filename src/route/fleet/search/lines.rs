//! A plan as arrays with running sums, so that a stretch of any length is valued at once.

use std::ops::Range;

use crate::graph::NONE;
use crate::route::fleet::instance::{Instance, Outing};

/// An outing from its base to its base. *Cut* `i` lies between the ways `i - 1` and `i`.
#[derive(Default)]
pub struct Line {
    pub ways: Vec<u32>,
    /// The length and the load up to the head of each way.
    sums: Vec<(i64, i64)>,
    /// The positions of the base and the refills.
    stops: Vec<usize>,
}

impl Line {
    pub fn length(&self) -> i64 {
        self.sums[self.sums.len() - 1].0
    }

    /// The length from the head of the way before a stretch to the head of its last.
    pub fn length_of(&self, stretch: &Range<usize>) -> i64 {
        self.sums[stretch.end - 1].0 - self.sums[stretch.start - 1].0
    }

    pub fn load_of(&self, stretch: &Range<usize>) -> i64 {
        self.sums[stretch.end - 1].1 - self.sums[stretch.start - 1].1
    }

    /// The services of the trip that a cut is in.
    pub fn trip(&self, cut: usize) -> Range<usize> {
        let next = self.stops.partition_point(|&stop| stop < cut);
        self.stops[next - 1] + 1..self.stops[next]
    }
}

pub struct Lines<'a> {
    instance: &'a Instance<'a>,
    pub all: Vec<Line>,
    /// The line of each task, or `NONE`, and its position there.
    whereabouts: Vec<(u32, u32)>,
    /// How many ways have been summed up.
    pub work: u64,
}

impl<'a> Lines<'a> {
    pub fn new(instance: &'a Instance<'a>, plan: Vec<Outing>) -> Self {
        let whereabouts = vec![(NONE, 0); instance.tasks.len()];
        let mut this = Self { instance, all: Vec::new(), whereabouts, work: 0 };
        for mut ways in plan {
            ways.push(ways[0]);
            this.all.push(Line { ways, ..Line::default() });
            this.refresh(this.all.len() - 1, 0);
        }
        this
    }

    pub fn into_plan(self) -> Vec<Outing> {
        let outing = |Line { mut ways, .. }| ways.pop().and((ways.len() > 1).then_some(ways));
        self.all.into_iter().filter_map(outing).collect()
    }

    /// The line of a task and its position there, if it is in the plan.
    #[inline]
    pub fn find(&self, task: u32) -> Option<(usize, usize)> {
        let (line, position) = self.whereabouts[task as usize];
        (line != NONE).then_some((line as usize, position as usize))
    }

    /// The distance that a cut spans.
    #[inline]
    pub fn gap(&self, line: usize, cut: usize) -> i64 {
        let line = &self.all[line];
        line.length_of(&(cut..cut + 1)) - self.instance.way(line.ways[cut]).cost
    }

    /// Takes note of a change to the ways of a line from position `first` on.
    pub fn refresh(&mut self, number: usize, first: usize) {
        let Line { ways, sums, stops } = &mut self.all[number];
        sums.truncate(first);
        stops.retain(|&stop| stop < first);
        for position in first..ways.len() {
            let way = self.instance.way(ways[position]);
            sums.push(sums.last().map_or((0, 0), |(length, load)| {
                let gap = self.instance.gap(ways[position - 1], ways[position]);
                (length + gap + way.cost, load + way.demand)
            }));
            match way.task {
                NONE => stops.push(position),
                task => self.whereabouts[task as usize] = (number as u32, position as u32),
            }
        }
        self.work += (ways.len() - first) as u64;
    }
}
