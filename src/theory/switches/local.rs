//! A local search for any cover, which finds tight ones long before the tree search does.
//!
//! Each step covers a random uncovered colour by the best exchange within one class. Colours that
//! stay uncovered grow heavier, which drives the search out of local optima.

use super::classes::SwitchClasses;

pub struct LocalSearch<'a> {
    classes: &'a SwitchClasses<'a>,
    rng: fastrand::Rng,
    is_chosen: Vec<bool>,
    chosen_of_class: Vec<Vec<usize>>,
    /// The weight that a setting alone covers if it is chosen, or would newly cover if not.
    scores: Vec<i64>,
    changed_at: Vec<u64>,
    /// For each colour, how many chosen settings have it, and their numbers combined by xor.
    coverage: Vec<(u32, usize)>,
    weights: Vec<i64>,
    uncovered: Vec<usize>,
    steps: u64,
    work: u64,
}

impl<'a> LocalSearch<'a> {
    /// Every colour must be in some setting.
    pub fn new(classes: &'a SwitchClasses<'a>, seed: u64) -> Self {
        let (colours, settings) = (classes.settings_of_colour.key_count(), classes.settings.len());
        Self {
            classes,
            rng: fastrand::Rng::with_seed(seed),
            is_chosen: vec![false; settings],
            chosen_of_class: vec![Vec::new(); classes.classes.len()],
            scores: classes.settings.iter().map(|setting| setting.colours.len() as i64).collect(),
            changed_at: vec![0; settings],
            coverage: vec![(0, 0); colours],
            weights: vec![1; colours],
            uncovered: (0..colours).collect(),
            steps: 2,
            work: 0,
        }
    }

    /// Goes on for about `work` nanoseconds, and returns the chosen settings once they are a cover.
    pub fn run(&mut self, work: u64) -> Option<&[bool]> {
        self.work = 0;
        while !self.uncovered.is_empty() && self.work < work {
            self.step();
        }
        self.uncovered.is_empty().then_some(&self.is_chosen)
    }

    fn step(&mut self) {
        self.steps += 1;
        let colour = self.uncovered[self.rng.usize(..self.uncovered.len())];
        let (entering, leaving) = self.best_exchange(colour);
        leaving.into_iter().for_each(|setting| self.flip(setting));
        self.flip(entering);
        if leaving.is_some() {
            for place in 0..self.uncovered.len() {
                self.weights[self.uncovered[place]] += 1;
                self.credit(self.uncovered[place], 1);
            }
        }
    }

    /// The setting with this colour to choose, and the one to drop if its class is full. What the
    /// last step changed is changed back only for want of an alternative.
    fn best_exchange(&mut self, colour: usize) -> (usize, Option<usize>) {
        let is_recent = |setting: usize| self.changed_at[setting] + 1 == self.steps;
        let class_of = |&setting: &u32| self.classes.settings[setting as usize].class;
        let candidates = &self.classes.settings_of_colour[colour as u32];
        let exchanges = candidates.chunk_by(|a, b| class_of(a) == class_of(b)).flat_map(|run| {
            let chosen = &self.chosen_of_class[class_of(&run[0])];
            let is_full = chosen.len() == self.classes.classes[class_of(&run[0])].switches.len();
            let loss = |&s: &usize| (is_recent(s), self.scores[s], self.changed_at[s]);
            let leaving = chosen.iter().copied().min_by_key(loss).filter(|_| is_full);
            run.iter().map(move |&entering| (entering as usize, leaving))
        });
        let best = exchanges.max_by_key(|&(entering, leaving)| {
            let gain = self.scores[entering] - leaving.map_or(0, |setting| self.scores[setting]);
            (!is_recent(entering), gain, std::cmp::Reverse(self.changed_at[entering]))
        });
        self.work += 100 + 10 * candidates.len() as u64;
        best.expect("every colour is in some setting")
    }

    fn flip(&mut self, setting: usize) {
        let enters = !self.is_chosen[setting];
        let chosen = &mut self.chosen_of_class[self.classes.settings[setting].class];
        if enters {
            chosen.push(setting)
        } else {
            chosen.retain(|&other| other != setting)
        }
        (self.is_chosen[setting], self.changed_at[setting]) = (enters, self.steps);
        let score = self.scores[setting];
        for &colour in self.classes.settings[setting].colours {
            let (count, names) = self.coverage[colour];
            let after = (if enters { count + 1 } else { count - 1 }, names ^ setting);
            let (others, other) = if enters { (count, names) } else { after };
            let change = if enters { -self.weights[colour] } else { self.weights[colour] };
            match others {
                0 => self.credit(colour, change),
                1 => self.scores[other] += change,
                _ => {}
            }
            self.coverage[colour] = after;
            if after.0 == 0 {
                self.uncovered.push(colour);
            }
        }
        self.scores[setting] = score;
        self.uncovered.retain(|&colour| self.coverage[colour].0 == 0);
        self.work += 2 * self.uncovered.len() as u64;
    }

    /// Adds to the score of every setting that has this colour.
    fn credit(&mut self, colour: usize, amount: i64) {
        let settings = &self.classes.settings_of_colour[colour as u32];
        settings.iter().for_each(|&setting| self.scores[setting as usize] += amount);
        self.work += 5 + settings.len() as u64;
    }
}
