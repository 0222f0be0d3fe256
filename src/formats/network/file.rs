//! A network with what else its file says.

use super::{Extras, Machine};
use crate::formats::attributes::Provenance;
use crate::model::{Decimal, LinkId, Network};

/// A network as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The network. Its links are in the order of the file's rows, less any that are closed, or
    /// are the way back of an earlier one.
    pub network: Network,
    /// The name of the format.
    pub format: &'static str,
    /// What the user should know about how the file was understood.
    pub notices: Vec<String>,
    /// The labels and the initial state, if the file is a state machine.
    pub machine: Option<Machine>,
    /// Pairs of a role, such as `cost`, and the position of the table's column that has it.
    pub columns: Vec<(&'static str, usize)>,
    pub(in crate::formats) extras: Extras,
    pub(crate) provenance: Option<Provenance>,
    /// That of each link; empty if each is the row of its own number.
    pub(crate) origins: Vec<Origin>,
    pub(crate) fleet: Option<StatedFleet>,
    /// Whether the demands are only the lengths of a map's streets.
    pub(crate) has_measured_demands: bool,
}

/// The fleet that a benchmark file states, with vertices by name.
#[derive(Clone, Debug)]
pub struct StatedFleet {
    pub depot: String,
    pub capacity: Decimal,
    /// What it costs to unload: at a dumping site, or without any at the end of each outing.
    pub dumping_cost: Option<Decimal>,
    pub dumping_sites: Vec<String>,
    pub max_length: Option<Decimal>,
}

/// The row or edge behind a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Its position, from 0.
    pub row: u32,
    /// Whether the link runs against it.
    pub is_reversed: bool,
    /// The position of the row that is the way back, if that has one of its own.
    pub twin: Option<u32>,
}

impl Origin {
    /// A row that is one link as it stands.
    pub fn of_row(row: u32) -> Self {
        Self { row, is_reversed: false, twin: None }
    }
}

impl NetworkFile {
    /// Whether the file itself gives demands.
    pub(crate) fn states_demands(&self) -> bool {
        self.network.has_demands() && !self.has_measured_demands
    }

    pub(crate) fn origin(&self, link: LinkId) -> Origin {
        self.origins.get(link.index()).copied().unwrap_or(Origin::of_row(link.0))
    }

    /// A network with further columns, whose `cells` come row by row. Each link has one of the `rows`.
    #[cfg(feature = "maps")]
    pub(crate) fn with_columns(
        network: Network,
        format: &'static str,
        titles: &[&str],
        cells: crate::model::Strings,
        rows: Vec<u32>,
    ) -> Self {
        let mut extras = Extras::filled(titles, cells);
        extras.rows = rows;
        Self { format, extras, ..network.into() }
    }
}

impl From<Network> for NetworkFile {
    fn from(network: Network) -> Self {
        Self {
            network,
            format: "link table",
            notices: Vec::new(),
            machine: None,
            columns: Vec::new(),
            extras: Extras::default(),
            provenance: None,
            origins: Vec::new(),
            fleet: None,
            has_measured_demands: false,
        }
    }
}
