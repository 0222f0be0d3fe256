//! The flags that say which network to read and what route is wanted on it.

use std::path::{Path, PathBuf};

use crate::cli::columns::ColumnArgs;
use crate::cli::output::notice;
use crate::formats::{NetworkFile, ReadOptions, Terms, Text};
use crate::maps::{Area, Map, MapOptions, Profile, Source};
use crate::{Decimal, Error, Result};

#[derive(clap::Args)]
pub struct NetworkArgs {
    /// A map (OpenStreetMap, GeoJSON, OSMnx GraphML), a link table, a state machine (DOT,
    /// GraphWalker) or a benchmark file; may be gzipped; `-` is standard input
    pub file: PathBuf,

    /// Make every one-way link two-way, at the same cost
    #[arg(long, help_heading = "Input")]
    pub undirected: bool,

    #[command(flatten)]
    titles: ColumnArgs,

    #[command(flatten)]
    map: MapArgs,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Map")]
struct MapArgs {
    /// Which ways are open and which are served [default for OpenStreetMap: car]
    #[arg(long, value_name = "car|bike|foot")]
    profile: Option<Profile>,

    /// Serve the streets with such a tag, instead of the profile's choice; may be repeated
    #[arg(long, value_name = "KEY=VALUE,...")]
    require: Vec<String>,

    /// Never use the streets with such a tag; may be repeated
    #[arg(long, value_name = "KEY=VALUE,...")]
    avoid: Vec<String>,

    /// Serve only what lies in these GeoJSON polygons, or in the box WEST,SOUTH,EAST,NORTH
    #[arg(long, value_name = "FILE|BOX", allow_hyphen_values = true)]
    area: Option<String>,

    /// Join the loose ends of GeoJSON lines to other lines this near
    #[arg(long, value_name = "METRES")]
    snap: Option<f64>,

    /// The coordinate system of a layer, or `none` for plain units
    #[arg(long, value_name = "EPSG:n")]
    crs: Option<String>,
}

/// An input whose kind is known, but which has not been read.
pub enum Input {
    Map(Source),
    Other(Text),
}

impl NetworkArgs {
    /// The files that no output may replace.
    pub fn inputs(&self) -> Vec<&Path> {
        [&*self.file].into_iter().chain(self.map.area.as_deref().map(Path::new)).collect()
    }

    pub fn open(&self) -> Result<Input> {
        let source = Source::open(&self.file)?;
        if source.is_map() {
            return Ok(Input::Map(source));
        }
        let text = source.text()?;
        if self.map != MapArgs::default() {
            let flags = "--profile, --require, --avoid, --area, --snap and --crs";
            return Err(Error::Invalid(format!(
                "{} is not a map, which {flags} need",
                text.name()
            )));
        }
        Ok(Input::Other(text))
    }

    pub fn read(&self, text: &Text, undirected: bool) -> Result<NetworkFile> {
        let options = ReadOptions { undirected, columns: self.titles.columns.clone() };
        let file = NetworkFile::read(text, &options)?;
        file.notices.iter().for_each(notice);
        Ok(file)
    }

    /// Reads a map with these `options`, as far as no flag overrides them.
    pub fn read_map(&self, source: &Source, mut options: MapOptions) -> Result<Map> {
        let MapArgs { profile, require, avoid, area, snap, crs } = &self.map;
        options.profile = profile.or(options.profile);
        options.area = area.as_deref().map(Area::open).transpose()?.or(options.area);
        options.snap = snap.or(options.snap);
        options.crs = crs.clone().or(options.crs);
        options.undirected |= self.undirected;
        replace_unless_empty(&mut options.require, require);
        replace_unless_empty(&mut options.avoid, avoid);
        replace_unless_empty(&mut options.columns, &self.titles.columns);
        let map = Map::read(source, &options)?;
        map.file().notices.iter().for_each(notice);
        Ok(map)
    }
}

fn replace_unless_empty<T: Clone>(list: &mut Vec<T>, given: &[T]) {
    if !given.is_empty() {
        *list = given.to_vec();
    }
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Route")]
pub struct RouteArgs {
    /// Start at this vertex or place, and come back to it unless --end says otherwise
    #[arg(long, value_name = "VERTEX|LAT,LON", allow_hyphen_values = true)]
    start: Option<String>,

    /// End at this vertex or place, or with `any` wherever is cheapest
    #[arg(long, value_name = "VERTEX|LAT,LON|any", allow_hyphen_values = true)]
    end: Option<String>,

    /// Start and end wherever is cheapest
    #[arg(long)]
    open: bool,

    /// Serve what one route can, and list the links that are left out [default on maps]
    #[arg(long)]
    partial: bool,

    /// On a map, give no route unless it serves every required street
    #[arg(long, conflicts_with = "partial")]
    complete: bool,

    /// Serve each required two-way link once in each direction
    #[arg(long)]
    both_sides: bool,

    /// The rule or penalty for U-turns away from dead ends [default: 50 for a car, else allow]
    #[arg(long, value_name = "allow|dead-ends|METRES")]
    u_turns: Option<String>,

    /// Split the work into outings from the start of at most this length; where costs are not
    /// metres on a map, in their units
    #[arg(long, value_name = "KM", value_parser = length, conflicts_with = "open")]
    max_length: Option<Decimal>,
}

impl RouteArgs {
    pub fn terms(&self) -> Terms {
        let mut terms = Terms::default();
        terms.start.clone_from(&self.start);
        terms.end = self.end.clone().filter(|end| end != "any");
        terms.open = self.open || terms.end != self.end;
        terms.partial = self.partial;
        terms.both_sides = self.both_sides;
        terms.u_turns.clone_from(&self.u_turns);
        terms.max_length = self.max_length;
        terms
    }

    /// Map options with the start and the end.
    pub fn places(&self, mut options: MapOptions) -> MapOptions {
        let terms = self.terms();
        (options.start, options.end) = (terms.start, terms.end);
        options
    }

    /// The terms on a map that was read with these [`places`](Self::places).
    pub fn terms_on(&self, map: &Map) -> Terms {
        let (given, mut terms) = (self.terms(), map.terms());
        (terms.open, terms.both_sides) = (given.open, given.both_sides);
        terms.partial = !self.complete;
        terms.u_turns = given.u_turns.or(terms.u_turns);
        let in_metres = |km: Decimal| format!("{km}e3").parse().unwrap_or(km);
        terms.max_length =
            given.max_length.map(|l| if map.is_in_metres() { in_metres(l) } else { l });
        terms
    }
}

fn length(text: &str) -> Result<Decimal, &'static str> {
    let length = text.parse().ok().filter(|length: &Decimal| length.to_f64() > 0.0);
    length.ok_or("expected a number above zero")
}
