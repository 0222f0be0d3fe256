//! The flags that say which network to read and what route is wanted on it.

use std::path::PathBuf;

use eulerize::Result;
use eulerize::formats::{NetworkFile, ReadOptions, Terms, Text};

use crate::output::notice;

#[derive(clap::Args)]
pub struct NetworkArgs {
    /// A link table, or a Campos, Corberán or TSPLIB file; may be gzipped; `-` is standard input
    pub file: PathBuf,

    /// Make every one-way link two-way, at the same cost
    #[arg(long, help_heading = "Input")]
    pub undirected: bool,

    /// Name the column for from, to, cost, reverse_cost, oneway, required or both_sides
    #[arg(long = "column", value_name = "ROLE=TITLE", value_parser = pair, help_heading = "Input")]
    columns: Vec<(String, String)>,
}

impl NetworkArgs {
    pub fn read(&self) -> Result<NetworkFile> {
        self.read_as(self.undirected)
    }

    pub fn read_as(&self, undirected: bool) -> Result<NetworkFile> {
        let mut options = ReadOptions::default();
        options.undirected = undirected;
        options.columns.clone_from(&self.columns);
        let file = NetworkFile::read(&Text::open(&self.file)?, &options)?;
        file.notices.iter().for_each(notice);
        Ok(file)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Route")]
pub struct RouteArgs {
    /// Start at this vertex, and come back to it unless --end says otherwise
    #[arg(long, value_name = "VERTEX", allow_negative_numbers = true)]
    start: Option<String>,

    /// End at this vertex, or with `any` wherever is cheapest
    #[arg(long, value_name = "VERTEX|any", allow_negative_numbers = true)]
    end: Option<String>,

    /// Start and end wherever is cheapest
    #[arg(long)]
    open: bool,

    /// Serve what one route can, and list the links that are left out
    #[arg(long)]
    partial: bool,

    /// Serve each required two-way link once in each direction
    #[arg(long)]
    both_sides: bool,
}

impl RouteArgs {
    pub fn terms(&self) -> Terms {
        let mut terms = Terms::default();
        terms.start.clone_from(&self.start);
        terms.end = self.end.clone().filter(|end| end != "any");
        terms.open = self.open || terms.end != self.end;
        terms.partial = self.partial;
        terms.both_sides = self.both_sides;
        terms
    }
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (role, title) = text.split_once('=').ok_or("expected ROLE=TITLE, such as cost=minutes")?;
    Ok((role.into(), title.into()))
}
