//! Switch Set Cover as JSON.

use std::io::{self, Write};

use serde::Serialize;

use crate::formats::json::{self, Json, numbered};
use crate::formats::{Text, quote};
use crate::model::{Decimal, Names, Result, Scale, Tally};
use crate::theory::switches::{Position, SwitchSetCover};

/// An instance with the names and the unit of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SwitchesFile {
    /// The instance.
    pub instance: SwitchSetCover,
    /// The names of the colours.
    pub colours: Names,
    /// The unit of the costs.
    pub scale: Scale,
    /// What the user should be told about how the file was read.
    pub notices: Vec<String>,
}

impl SwitchesFile {
    /// Names the colours `c0`, `c1` and so on.
    pub fn numbered(instance: SwitchSetCover, scale: Scale) -> Self {
        Self {
            colours: numbered("c", instance.colour_count()),
            instance,
            scale,
            notices: Vec::new(),
        }
    }

    /// Reads `{"colours": ["a", "b"], "switches": [[["a"], ["a", "b"]]]}`, which lists the
    /// positions of each switch. `"costs": [[1, 2.5]]` may give a cost to each.
    ///
    /// # Errors
    ///
    /// Names the file, the line and the cause of the first fault.
    pub fn read(text: &Text) -> Result<Self> {
        let ([names, switches], [costs], mut notices) =
            Json::parse(text)?.fields(["colours", "switches"], ["costs"])?;
        let mut colours = Names::default();
        for (place, colour) in names.list("a list of colours")?.into_iter().enumerate() {
            let name = colour.name()?;
            if colours.intern(&name) != place {
                return Err(colour.error(format!("the colour {} is there twice", quote(&name))));
            }
        }
        let switches = switches.list("a list of switches")?.into_iter();
        let mut switches: Vec<_> =
            switches.map(|s| read_switch(s, &colours)).collect::<Result<_>>()?;
        let mut tally = Tally::default();
        if let Some(costs) = costs {
            let costs = read_costs(costs, &switches, &mut tally)?;
            for (position, cost) in switches.iter_mut().flatten().zip(costs) {
                *position = std::mem::take(position).with_cost(tally.scale().cost(cost));
            }
        }
        notices.extend(tally.notice());
        let mut instance = SwitchSetCover::new(colours.len());
        switches.into_iter().for_each(|positions| _ = instance.add_switch(positions));
        Ok(Self { instance, colours, scale: tally.scale(), notices })
    }

    /// Writes the instance as [`read`](Self::read) takes it.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct File<'a> {
            colours: Vec<&'a str>,
            switches: Vec<Vec<Vec<&'a str>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            costs: Option<Vec<Vec<Decimal>>>,
        }
        let colours: Vec<_> = (0..self.colours.len()).map(|c| self.colours.get(c)).collect();
        let switches = self.each_position(|p| p.colours().iter().map(|&c| colours[c]).collect());
        let costs = || self.each_position(|position| self.scale.decimal(position.cost()));
        json::write(out, File { colours, switches, costs: self.instance.has_costs().then(costs) })
    }

    /// Names a colour that no position has, if there is one.
    pub(crate) fn obstacle(&self) -> Option<String> {
        let colour = self.colours.get(self.instance.missing_colour()?);
        Some(format!("no position has the colour {}", quote(colour)))
    }

    fn each_position<T>(&self, value: impl Fn(&Position) -> T) -> Vec<Vec<T>> {
        self.instance.switches().iter().map(|switch| switch.iter().map(&value).collect()).collect()
    }
}

fn read_switch(switch: Json, colours: &Names) -> Result<Vec<Position>> {
    let read_position = |position: Json| {
        let names = position.list("a position, as a list of colours")?.into_iter();
        names
            .map(|name| name.among(colours, "colour"))
            .collect::<Result<Vec<_>>>()
            .map(Position::new)
    };
    switch.list("a switch, as a list of positions")?.into_iter().map(read_position).collect()
}

/// The costs of all positions, one switch after the other.
fn read_costs(list: Json, switches: &[Vec<Position>], tally: &mut Tally) -> Result<Vec<Decimal>> {
    let rows = list.list("a list of costs for each switch")?;
    if rows.len() != switches.len() {
        return Err(list.error(format!(
            "{} lists of costs for {} switches",
            rows.len(),
            switches.len()
        )));
    }
    let mut costs = Vec::new();
    for (row, positions) in rows.into_iter().zip(switches) {
        let cells = row.list("a list with a cost for each position")?;
        if cells.len() != positions.len() {
            return Err(row.error(format!(
                "{} costs for {} positions",
                cells.len(),
                positions.len()
            )));
        }
        cells.into_iter().try_for_each(|cell| cell.cost(tally).map(|cost| costs.push(cost)))?;
    }
    Ok(costs)
}
