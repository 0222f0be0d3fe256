//! Any network as a link table.

use std::io::{self, Write};

use super::NetworkFile;
use crate::model::{LinkId, Service};

impl NetworkFile {
    /// Writes the network as a link table, with the other columns of the table that it came from.
    /// A table has no word for [`Service::ExactlyOnce`], so such a link
    /// becomes a required one.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_table(&self, out: impl Write) -> io::Result<()> {
        let (network, scale) = (&self.network, self.network.scale());
        let has_sides = network.links().iter().any(|link| link.service == Service::BothSides);
        let titles = ["from", "to", "cost", "reverse_cost", "required", "both_sides"];
        let mut table = self.extras.start_table(out, &titles[..5 + usize::from(has_sides)])?;
        for (index, link) in network.links().iter().enumerate() {
            table.text(network.name(link.from))?.text(network.name(link.to))?;
            table.number(scale.decimal(link.cost))?;
            match link.reverse_cost {
                Some(cost) => table.number(scale.decimal(cost))?,
                None => table.text("")?,
            };
            table.number(u8::from(link.is_required()))?;
            if has_sides {
                table.number(u8::from(link.service == Service::BothSides))?;
            }
            self.extras.end_row(&mut table, LinkId::new(index))?;
        }
        table.finish()
    }
}
