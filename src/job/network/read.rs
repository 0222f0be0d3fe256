//! Reads a network of any kind, and refuses the options that its kind has no use for.

use std::sync::Arc;

use super::bans::ban_walks;
use crate::formats::columns::{Column, Columns};
use crate::formats::{NetworkFile, ReadOptions, Text};
use crate::job::input::Opened;
use crate::job::{Input, Observer};
use crate::maps::{Map, MapOptions};
use crate::model::{Error, Network, Result};

/// A network, and what its file cannot say for itself.
#[derive(Clone, Debug)]
pub struct NetworkInput {
    /// The file or the table.
    pub input: Input,
    /// Any network takes `undirected`, and a link table `columns`. The rest is for maps.
    pub options: MapOptions,
    /// Walks over three or more vertices that no route may make.
    pub bans: Vec<Vec<String>>,
}

/// A network as it was read.
pub(super) enum Loaded {
    Map(Box<Map>),
    File(Box<NetworkFile>),
}

/// A network whose kind is known, but which has not been parsed.
pub struct OpenNetwork {
    pub(super) content: Opened,
    pub(super) options: MapOptions,
    pub(super) bans: Vec<Vec<String>>,
}

impl NetworkInput {
    /// Tells the kind of the network by its content.
    pub fn open(self) -> Result<OpenNetwork> {
        Ok(OpenNetwork { content: self.input.open()?, options: self.options, bans: self.bans })
    }
}

impl OpenNetwork {
    /// On a map, the `stops` are the start and the end. They are places, and get a vertex each.
    pub(super) fn read(
        self,
        stops: [Option<String>; 2],
        observer: &dyn Observer,
    ) -> Result<Loaded> {
        let Self { content, mut options, bans } = self;
        let mut loaded = match content {
            Opened::Map(source) => {
                [options.start, options.end] = stops;
                Loaded::Map(Box::new(Map::read(&source, &options)?))
            }
            Opened::Text(text) => Loaded::File(Box::new(read_file(&text, options)?)),
        };
        let file = match &mut loaded {
            Loaded::Map(map) => &mut map.file,
            Loaded::File(file) => file,
        };
        if file.machine.is_some() && !bans.is_empty() {
            return Err(Error::Invalid("bans are for streets, not state machines".into()));
        }
        ban_walks(&mut file.network, &bans)?;
        observer.notices(&file.notices);
        Ok(loaded)
    }
}

fn read_file(text: &Text, options: MapOptions) -> Result<NetworkFile> {
    let MapOptions { profile, require, avoid, area, snap, crs, columns, undirected, .. } = options;
    let map_flags = [
        ("--profile", profile.is_some()),
        ("--require", !require.is_empty()),
        ("--avoid", !avoid.is_empty()),
        ("--area", area.is_some()),
        ("--snap", snap.is_some()),
        ("--crs", crs.is_some()),
    ];
    if let Some((flag, _)) = map_flags.into_iter().find(|&(_, is_given)| is_given) {
        let name = text.name();
        return Err(Error::Invalid(format!("{name} is not a map, and {flag} is for map files")));
    }
    let options = ReadOptions { undirected, columns };
    let file = NetworkFile::read(text, &options)?;
    if file.columns.is_empty() && !options.columns.is_empty() {
        let format = file.format;
        return Err(text.error(format!("--column is for tables and layers, not {format} files")));
    }
    Ok(file)
}

/// Each role that a column has in a link table with these `titles`, and its position. `columns`
/// are the titles that the user gives to roles.
pub fn find_columns(
    table: &str,
    titles: Vec<String>,
    columns: Vec<(String, String)>,
) -> Result<Vec<(&'static str, usize)>> {
    let empty = titles.into_iter().map(|title| (title, Column::Whole(Vec::new())));
    let header = Text::of_columns(table, Arc::new(Columns::new(empty.collect())?));
    Ok(NetworkFile::read(&header, &ReadOptions { undirected: false, columns })?.columns)
}

impl Loaded {
    pub fn file(&self) -> &NetworkFile {
        match self {
            Self::Map(map) => map.file(),
            Self::File(file) => file,
        }
    }

    pub fn network(&self) -> &Network {
        &self.file().network
    }
}
