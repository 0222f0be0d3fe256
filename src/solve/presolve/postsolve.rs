//! The record of the reductions, which is undone from the last to the first.

/// What it takes to carry a tour back. New arcs and flips are numbered after the original ones.
#[derive(Default)]
pub struct PostsolveStack {
    /// The two arcs that each shortcut stands for.
    pub shortcuts: Vec<[u32; 2]>,
    /// The two flips that each merged one stands for, each with whether it is made when the merged
    /// one is not.
    pub merged_flips: Vec<[(u32, bool); 2]>,
    /// The travel and the flips that are already decided.
    pub settled_travel: Vec<(u32, u32)>,
    pub settled_flips: Vec<(u32, bool)>,
}

impl PostsolveStack {
    /// The travel on the `count` original arcs, given that on the living ones.
    pub fn travel(&self, count: usize, living: impl Iterator<Item = (u32, u32)>) -> Vec<u32> {
        let mut travel = vec![0; count + self.shortcuts.len()];
        let known = living.chain(self.settled_travel.iter().copied());
        known.for_each(|(arc, times)| travel[arc as usize] += times);
        for halves in self.shortcuts.iter().rev() {
            let times = travel.pop().unwrap_or_default();
            halves.iter().for_each(|&half| travel[half as usize] += times);
        }
        travel
    }

    /// The other way: each merged flip follows its first half.
    pub fn merged(&self, original: &[bool]) -> Vec<bool> {
        let mut flipped = original.to_vec();
        for &[(half, otherwise), _] in &self.merged_flips {
            flipped.push(flipped[half as usize] != otherwise);
        }
        flipped
    }

    /// Which of the `count` original flips are made, given which living ones are.
    pub fn flipped(&self, count: usize, living: impl Iterator<Item = (u32, bool)>) -> Vec<bool> {
        let mut flipped = vec![false; count + self.merged_flips.len()];
        let known = living.chain(self.settled_flips.iter().copied());
        known.for_each(|(flip, made)| flipped[flip as usize] = made);
        for halves in self.merged_flips.iter().rev() {
            let made = flipped.pop().unwrap_or_default();
            halves.iter().for_each(|&(half, otherwise)| flipped[half as usize] = made != otherwise);
        }
        flipped
    }
}
