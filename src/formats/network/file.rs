//! A network with what else its file says.

use super::{Extras, Machine};
use crate::model::Network;

/// A network as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The network. Its links are in the order of the file's rows.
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
}

impl NetworkFile {
    /// A network with further columns, whose `cells` come row by row, a row for each link.
    #[cfg(feature = "maps")]
    pub(crate) fn with_columns(
        network: Network,
        format: &'static str,
        titles: &[&str],
        cells: crate::model::Strings,
    ) -> Self {
        Self { format, extras: Extras::filled(titles, cells), ..network.into() }
    }
}

impl From<Network> for NetworkFile {
    fn from(network: Network) -> Self {
        let (notices, machine, columns, extras) = Default::default();
        Self { network, format: "link table", notices, machine, columns, extras }
    }
}
