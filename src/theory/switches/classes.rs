//! Switches with the same positions, taken together so that no search tells them apart.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tuning::TUNING;
use super::{Position, SwitchSetCover};
use crate::graph::Groups;
use crate::theory::poll::{Poller, Stopped};

/// Identical switches. Each can take one of the class's settings.
pub struct SwitchClass {
    pub switches: Vec<usize>,
    pub settings: Range<usize>,
    /// The position of those switches that take none: a cheapest one.
    idle: usize,
}

/// A position of a class that none of its others dominates.
pub struct Setting<'a> {
    pub class: usize,
    pub colours: &'a [usize],
    /// How much more it costs than the idle position.
    pub surcharge: i64,
    position: usize,
}

pub struct SwitchClasses<'a> {
    pub classes: Vec<SwitchClass>,
    pub settings: Vec<Setting<'a>>,
    pub settings_of_colour: Groups<u32>,
    /// The cost with every switch idle.
    pub least_cost: i64,
}

impl<'a> SwitchClasses<'a> {
    /// Every switch must have a position.
    pub fn new(instance: &'a SwitchSetCover, poller: &Poller) -> Result<Self, Stopped> {
        let (mut classes, mut settings) = (Vec::<SwitchClass>::new(), Vec::new());
        let mut known = FxHashMap::default();
        let mut least_cost = 0;
        for (switch, positions) in instance.switches().iter().enumerate() {
            poller.spend(positions.iter().map(|position| 1 + position.colours().len()).sum())?;
            let class = *known.entry(positions).or_insert(classes.len());
            if class == classes.len() {
                let (useful, first) = (undominated(positions), settings.len());
                settings.extend(useful.iter().map(|&position| Setting {
                    class,
                    colours: positions[position].colours(),
                    surcharge: (positions[position].cost() - positions[useful[0]].cost()).units(),
                    position,
                }));
                let settings = first..settings.len();
                classes.push(SwitchClass { switches: Vec::new(), settings, idle: useful[0] });
            }
            classes[class].switches.push(switch);
            least_cost += positions[classes[class].idle].cost().units();
        }
        let entries = settings.iter().zip(0..).flat_map(|(setting, index)| {
            setting.colours.iter().map(move |&colour| (colour as u32, index))
        });
        let settings_of_colour = Groups::new(instance.colour_count(), entries);
        Ok(Self { classes, settings, settings_of_colour, least_cost })
    }

    /// A position for each switch that realises the chosen settings, and what that costs.
    pub fn positions(&self, is_chosen: &[bool]) -> (i64, Vec<usize>) {
        let mut positions = vec![0; self.classes.iter().map(|class| class.switches.len()).sum()];
        let mut cost = self.least_cost;
        for class in &self.classes {
            let mut chosen = class.settings.clone().filter(|&setting| is_chosen[setting]);
            for &switch in &class.switches {
                let setting = chosen.next().map(|setting| &self.settings[setting]);
                positions[switch] = setting.map_or(class.idle, |setting| setting.position);
                cost += setting.map_or(0, |setting| setting.surcharge);
            }
        }
        (cost, positions)
    }
}

/// The positions whose colours no other offers at the same cost or less, the cheapest first.
fn undominated(positions: &[Position]) -> Vec<usize> {
    let mut order: Vec<_> = (0..positions.len()).collect();
    order.sort_by_key(|&p| (positions[p].cost(), std::cmp::Reverse(positions[p].colours().len())));
    let mut kept_with: FxHashMap<usize, Vec<&[usize]>> = FxHashMap::default();
    let cheapest = order[0];
    order.retain(|&position| {
        let colours = positions[position].colours();
        let Some(&first) = colours.first() else { return position == cheapest };
        let includes = |rival: &&[usize]| colours.iter().all(|c| rival.binary_search(c).is_ok());
        if kept_with.entry(first).or_default().iter().take(TUNING.rivals).any(includes) {
            return false;
        }
        colours.iter().for_each(|&colour| kept_with.entry(colour).or_default().push(colours));
        true
    });
    order
}
