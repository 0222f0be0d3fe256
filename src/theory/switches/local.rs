//! A local search for any cover, which finds tight ones long before the tree search does.
//!
//! Each step lights a random dark colour by the best exchange within one bank. Colours that stay
//! dark grow heavier, which drives the search out of local optima.

use super::banks::Banks;

pub struct LocalSearch<'a> {
    banks: &'a Banks<'a>,
    rng: fastrand::Rng,
    is_chosen: Vec<bool>,
    chosen_of_bank: Vec<Vec<usize>>,
    /// The weight that a setting alone lights if it is chosen, or would newly light if not.
    scores: Vec<i64>,
    changed_at: Vec<u64>,
    /// For each colour, how many chosen settings have it, and their numbers combined by xor.
    lights: Vec<(u32, usize)>,
    weights: Vec<i64>,
    dark: Vec<usize>,
    steps: u64,
    work: u64,
}

impl<'a> LocalSearch<'a> {
    /// Every colour must be in some setting.
    pub fn new(banks: &'a Banks<'a>, seed: u64) -> Self {
        let (colours, settings) = (banks.settings_of_colour.key_count(), banks.settings.len());
        Self {
            banks,
            rng: fastrand::Rng::with_seed(seed),
            is_chosen: vec![false; settings],
            chosen_of_bank: vec![Vec::new(); banks.banks.len()],
            scores: banks.settings.iter().map(|setting| setting.colours.len() as i64).collect(),
            changed_at: vec![0; settings],
            lights: vec![(0, 0); colours],
            weights: vec![1; colours],
            dark: (0..colours).collect(),
            steps: 2,
            work: 0,
        }
    }

    /// Goes on for about `work` nanoseconds, and returns the chosen settings once they are a cover.
    pub fn run(&mut self, work: u64) -> Option<&[bool]> {
        self.work = 0;
        while !self.dark.is_empty() && self.work < work {
            self.step();
        }
        self.dark.is_empty().then_some(&self.is_chosen)
    }

    fn step(&mut self) {
        self.steps += 1;
        let colour = self.dark[self.rng.usize(..self.dark.len())];
        let (entering, leaving) = self.best_exchange(colour);
        leaving.into_iter().for_each(|setting| self.flip(setting));
        self.flip(entering);
        if leaving.is_some() {
            for place in 0..self.dark.len() {
                self.weights[self.dark[place]] += 1;
                self.credit(self.dark[place], 1);
            }
        }
    }

    /// The setting with this colour to choose, and the one to drop if its bank is full. What the
    /// last step changed is changed back only for want of an alternative.
    fn best_exchange(&mut self, colour: usize) -> (usize, Option<usize>) {
        let is_recent = |setting: usize| self.changed_at[setting] + 1 == self.steps;
        let bank_of = |&setting: &u32| self.banks.settings[setting as usize].bank;
        let candidates = &self.banks.settings_of_colour[colour as u32];
        let exchanges = candidates.chunk_by(|a, b| bank_of(a) == bank_of(b)).flat_map(|run| {
            let chosen = &self.chosen_of_bank[bank_of(&run[0])];
            let is_full = chosen.len() == self.banks.banks[bank_of(&run[0])].switches.len();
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
        let chosen = &mut self.chosen_of_bank[self.banks.settings[setting].bank];
        if enters {
            chosen.push(setting)
        } else {
            chosen.retain(|&other| other != setting)
        }
        (self.is_chosen[setting], self.changed_at[setting]) = (enters, self.steps);
        let score = self.scores[setting];
        for &colour in self.banks.settings[setting].colours {
            let (count, names) = self.lights[colour];
            let after = (if enters { count + 1 } else { count - 1 }, names ^ setting);
            let (others, other) = if enters { (count, names) } else { after };
            let change = if enters { -self.weights[colour] } else { self.weights[colour] };
            match others {
                0 => self.credit(colour, change),
                1 => self.scores[other] += change,
                _ => {}
            }
            self.lights[colour] = after;
            if after.0 == 0 {
                self.dark.push(colour);
            }
        }
        self.scores[setting] = score;
        self.dark.retain(|&colour| self.lights[colour].0 == 0);
        self.work += 2 * self.dark.len() as u64;
    }

    fn credit(&mut self, colour: usize, amount: i64) {
        let settings = &self.banks.settings_of_colour[colour as u32];
        settings.iter().for_each(|&setting| self.scores[setting as usize] += amount);
        self.work += 5 + settings.len() as u64;
    }
}
