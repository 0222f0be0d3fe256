//! Switches with the same positions, taken together so that no search tells them apart.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Position, SwitchSetCover};
use crate::graph::Groups;

/// Identical switches. Each can take one of the bank's settings.
pub struct Bank {
    pub switches: Vec<usize>,
    pub settings: Range<usize>,
    /// The position of those switches that take none: a cheapest one.
    idle: usize,
}

/// A position of a bank that none of its others makes needless.
pub struct Setting<'a> {
    pub bank: usize,
    pub colours: &'a [usize],
    /// How much more it costs than the idle position.
    pub surcharge: i64,
    position: usize,
}

pub struct Banks<'a> {
    pub banks: Vec<Bank>,
    pub settings: Vec<Setting<'a>>,
    pub settings_of_colour: Groups<u32>,
    /// The cost with every switch idle.
    pub least_cost: i64,
}

impl<'a> Banks<'a> {
    /// Every switch must have a position.
    pub fn new(instance: &'a SwitchSetCover) -> Self {
        let (mut banks, mut settings) = (Vec::<Bank>::new(), Vec::new());
        let mut known = FxHashMap::default();
        let mut least_cost = 0;
        for (switch, positions) in instance.switches().iter().enumerate() {
            let bank = *known.entry(positions).or_insert(banks.len());
            if bank == banks.len() {
                let (useful, first) = (undominated(positions), settings.len());
                settings.extend(useful.iter().map(|&position| Setting {
                    bank,
                    colours: positions[position].colours(),
                    surcharge: (positions[position].cost() - positions[useful[0]].cost()).units(),
                    position,
                }));
                let settings = first..settings.len();
                banks.push(Bank { switches: Vec::new(), settings, idle: useful[0] });
            }
            banks[bank].switches.push(switch);
            least_cost += positions[banks[bank].idle].cost().units();
        }
        let entries = settings.iter().zip(0..).flat_map(|(setting, index)| {
            setting.colours.iter().map(move |&colour| (colour as u32, index))
        });
        let settings_of_colour = Groups::new(instance.colour_count(), entries);
        Self { banks, settings, settings_of_colour, least_cost }
    }

    /// A position for each switch that realises the chosen settings, and what that costs.
    pub fn choice(&self, is_chosen: &[bool]) -> (i64, Vec<usize>) {
        let mut positions = vec![0; self.banks.iter().map(|bank| bank.switches.len()).sum()];
        let mut cost = self.least_cost;
        for bank in &self.banks {
            let mut chosen = bank.settings.clone().filter(|&setting| is_chosen[setting]);
            for &switch in &bank.switches {
                let setting = chosen.next().map(|setting| &self.settings[setting]);
                positions[switch] = setting.map_or(bank.idle, |setting| setting.position);
                cost += setting.map_or(0, |setting| setting.surcharge);
            }
        }
        (cost, positions)
    }
}

/// The positions whose colours no other offers at the same cost or less, the cheapest first.
fn undominated(positions: &[Position]) -> Vec<usize> {
    /// Comparing with only so many rivals keeps the time linear.
    const RIVALS: usize = 200;
    let mut order: Vec<_> = (0..positions.len()).collect();
    order.sort_by_key(|&p| (positions[p].cost(), std::cmp::Reverse(positions[p].colours().len())));
    let mut kept_with: FxHashMap<usize, Vec<&[usize]>> = FxHashMap::default();
    let cheapest = order[0];
    order.retain(|&position| {
        let colours = positions[position].colours();
        let Some(&first) = colours.first() else { return position == cheapest };
        let includes = |rival: &&[usize]| colours.iter().all(|c| rival.binary_search(c).is_ok());
        if kept_with.entry(first).or_default().iter().take(RIVALS).any(includes) {
            return false;
        }
        colours.iter().for_each(|&colour| kept_with.entry(colour).or_default().push(colours));
        true
    });
    order
}
