//! A network that knows where its links lie.

use super::build::{self, Built, Piece};
use super::crs::Crs;
use super::geometry::Point;
use super::linework::{Linework, Street};
use super::read::{self, MapFormat};
use super::{MapOptions, NearMiss, Profile, Source};
use crate::formats::{NetworkFile, Terms};
use crate::model::{Error, Heading, LinkId, Network, Result, Service};

/// Gaps up to so many metres are near misses.
const NEAR_MISS: f64 = 5.0;

/// The streets of a map file that a profile can use, cut into links at their junctions.
///
/// Costs are metres, unless a property gives them or the layer's units are unknown.
#[derive(Debug)]
pub struct Map {
    pub(crate) file: NetworkFile,
    pub(super) name: String,
    options: MapOptions,
    pub(super) linework: Linework,
    pieces: Vec<Piece>,
    /// The names of the vertices at the start and the end.
    stops: [Option<String>; 2],
    kind: MapFormat,
}

impl Map {
    /// Reads OpenStreetMap data (PBF or XML), GeoJSON lines or OSMnx GraphML.
    ///
    /// # Errors
    ///
    /// If the file is none of these or has a fault, if it has no street to serve, or if the start
    /// or end is far from every street. Each message says what to do next.
    pub fn read(source: &Source, options: &MapOptions) -> Result<Self> {
        let kind = source.kind.ok_or_else(|| {
            source.error("this is not OpenStreetMap data, GeoJSON or OSMnx GraphML")
        })?;
        let mut options = options.clone();
        let mut linework = read::streets(source, kind, &mut options)?;
        build::tidy(&mut linework, &options)?;
        if !linework.lines.iter().any(|line| line.service != Service::Optional) {
            return Err(source.error(match options.require.is_empty() {
                true => "no street is required; choose some with --require, such as `highway`",
                false => "no open street meets --require; check its spelling, and the profile",
            }));
        }
        let Built { file, pieces, stops } = build::network(&mut linework, &options)?;
        Ok(Self { file, name: source.name().into(), options, linework, pieces, stops, kind })
    }

    /// Gives a network the shapes of its links, so that its routes can be drawn. The GeoJSON
    /// `layer` has one line for each link, in their order and direction. Costs stay as they are.
    ///
    /// # Errors
    ///
    /// If the layer has a fault, or another number of lines.
    pub fn from_shapes(file: NetworkFile, layer: &Source, options: &MapOptions) -> Result<Self> {
        let mut linework = read::shapes(layer, options)?;
        let (lines, links) = (linework.lines.len(), file.network.links().len());
        if lines != links {
            return Err(layer.error(format!("there are {lines} lines for {links} links")));
        }
        linework.has_own_costs = true;
        let (pieces, name, options) =
            (build::whole(&linework), layer.name().into(), options.clone());
        Ok(Self {
            file,
            name,
            options,
            linework,
            pieces,
            stops: [None, None],
            kind: MapFormat::GeoJson,
        })
    }

    /// The options that it was read with, and the profile that was assumed.
    pub(crate) fn options(&self) -> &MapOptions {
        &self.options
    }

    /// The links, with the turn restrictions as bans.
    pub fn network(&self) -> &Network {
        &self.file.network
    }

    /// The network with its notices and street names, as any other file gives it.
    pub fn file(&self) -> &NetworkFile {
        &self.file
    }

    /// The usual request on this map: a partial route between the places that it was read with,
    /// under its profile's rule for U-turns.
    pub fn terms(&self) -> Terms {
        let [start, end] = self.stops.clone();
        let u_turns =
            self.options.profile.filter(|_| self.is_in_metres()).and_then(Profile::u_turns);
        let (u_turns, undirected) = (u_turns.map(String::from), self.options.undirected);
        Terms { start, end, partial: true, u_turns, undirected, ..Terms::default() }
    }

    /// Whether the costs are lengths in metres.
    pub fn is_in_metres(&self) -> bool {
        !self.linework.crs.is_plain() && !self.linework.has_own_costs
    }

    /// Fails, with the reason, unless the map has longitudes and latitudes, which GPX needs.
    ///
    /// # Errors
    ///
    /// If the layer's coordinate system is unknown.
    pub fn check_located(&self) -> Result<()> {
        let Crs::Plain(why) = &self.linework.crs else { return Ok(()) };
        let cause = format!("GPX needs latitude and longitude, but {why}; give --crs EPSG:n");
        Err(Error::File { file: self.name.clone(), line: None, cause })
    }

    /// The points of a link in order, as longitude and latitude or else in the layer's units.
    ///
    /// # Panics
    ///
    /// If the link is not of this map.
    pub fn shape(&self, heading: Heading) -> Vec<[f64; 2]> {
        let located = |point| self.linework.crs.unproject(point).unwrap_or(point);
        self.points(heading).into_iter().map(located).collect()
    }

    /// The loose ends of a GeoJSON layer that stop within 5 m of another line.
    pub fn near_misses(&self) -> Vec<NearMiss> {
        match self.kind {
            MapFormat::GeoJson => build::near_misses(&self.linework, NEAR_MISS),
            _ => Vec::new(),
        }
    }

    /// The points of a link in the linework's own coordinates.
    pub(super) fn points(&self, heading: Heading) -> Vec<Point> {
        let nodes = self.pieces[heading.link.index()].nodes.iter();
        let points = nodes.map(|&node| self.linework.point(node));
        if heading.reversed { points.rev().collect() } else { points.collect() }
    }

    pub(super) fn street(&self, link: LinkId) -> &Street {
        &self.linework.lines[self.pieces[link.index()].line].street
    }

    /// The length of a link, which is its cost where that is in metres.
    pub(super) fn length(&self, heading: Heading) -> f64 {
        match self.linework.has_own_costs {
            true => self.pieces[heading.link.index()].length,
            false => self.network().scale().decimal(self.network().cost(heading)).to_f64(),
        }
    }
}
