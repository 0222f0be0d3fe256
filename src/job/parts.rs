//! Instances that a front end holds as lists, with their parts numbered from 0.

use crate::formats::problems::{MatchingFile, SwitchesFile};
use crate::formats::quote;
use crate::model::{Decimal, Error, Names, Result, Tally};
use crate::theory::matching::ConjoiningMatching;
use crate::theory::switches::{Position, SwitchSetCover};

/// A conjoining matching. `sides` has the name and the cell of each left and each right vertex,
/// and an edge is a left vertex, a right vertex and a weight.
pub fn matching(
    cells: &[String],
    sides: [&[(String, usize)]; 2],
    edges: &[(usize, usize, Decimal)],
    joins: &[[usize; 2]],
) -> Result<MatchingFile> {
    let tally = tally(edges.iter().map(|edge| edge.2))?;
    let (mut instance, scale) = (ConjoiningMatching::with_cells(cells.len()), tally.scale());
    sides[0].iter().for_each(|&(_, cell)| _ = instance.add_left(cell));
    sides[1].iter().for_each(|&(_, cell)| _ = instance.add_right(cell));
    edges.iter().for_each(|&(u, v, weight)| _ = instance.add_edge(u, v, scale.cost(weight)));
    for &[a, b] in joins {
        if let Some(cell) = cells.get(a).filter(|_| a == b).map(|cell| quote(cell)) {
            let cause = format!("a join needs two different cells, not {cell} twice");
            return Err(Error::Invalid(cause));
        }
        instance.add_join(a, b);
    }
    let [left, right] = sides.map(|side| names(side.iter().map(|vertex| &vertex.0)));
    let notices = Vec::from_iter(tally.notice());
    Ok(MatchingFile { instance, left, right, cells: names(cells), scale, notices })
}

/// A switch set cover. Each position of a switch has its colours, and its cost if there are costs.
pub fn cover(
    colours: &[String],
    switches: &[Vec<(Vec<usize>, Option<Decimal>)>],
) -> Result<SwitchesFile> {
    let tally = tally(switches.iter().flatten().filter_map(|position| position.1))?;
    let (mut instance, scale) = (SwitchSetCover::new(colours.len()), tally.scale());
    let position = |(lit, cost): &(Vec<usize>, Option<Decimal>)| {
        Position::new(lit.iter().copied()).with_cost(scale.cost(cost.unwrap_or_default()))
    };
    switches.iter().for_each(|switch| _ = instance.add_switch(switch.iter().map(position)));
    let notices = Vec::from_iter(tally.notice());
    Ok(SwitchesFile { instance, colours: names(colours), scale, notices })
}

fn tally(mut costs: impl Iterator<Item = Decimal>) -> Result<Tally> {
    let mut tally = Tally::default();
    costs.try_for_each(|cost| tally.add(cost).map(drop))?;
    Ok(tally)
}

fn names<'a>(list: impl IntoIterator<Item = &'a String>) -> Names {
    let mut names = Names::default();
    list.into_iter().for_each(|name| _ = names.intern(name));
    names
}
