//! A network that knows where its links lie.

use serde::Deserialize;

use super::area::Outline;
use super::frame::{Frame, Point, bounds, numbers};
use super::links::{self, Piece};
use super::places::Places;
use super::sketch::{Choice, Sketch, Street};
use super::source::Kind;
use super::{Area, MapOptions, NearMiss, Profile, Source, bans, layer, osm, snap};
use crate::formats::{NetworkFile, Terms, Text};
use crate::model::{Error, Heading, LinkId, Network, Result, Service, Strings};

/// Gaps up to so many metres are near misses.
const NEAR_MISS: f64 = 5.0;

/// The streets of a map file that a profile can use, cut into links at their junctions.
///
/// Costs are metres, unless a property gives them or the layer's units are unknown.
#[derive(Debug)]
pub struct Map {
    file: NetworkFile,
    pub(super) name: String,
    pub(super) options: MapOptions,
    pub(super) sketch: Sketch,
    pieces: Vec<Piece>,
    /// The names of the vertices at the start and the end.
    stops: [Option<String>; 2],
    kind: Kind,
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
        let mut sketch = draw(source, kind, &mut options)?;
        if !sketch.lines.iter().any(|line| line.service != Service::Optional) {
            return Err(source.error(match options.require.is_empty() {
                true => "no street is required; choose some with --require, such as `highway`",
                false => "no open street meets --require; check its spelling, and the profile",
            }));
        }
        let outline = options.area.as_ref().map(|area| outline(area, &sketch)).transpose()?;
        let mut pieces = links::cut(&sketch, outline.as_ref(), &[]);
        let mut network = links::network(&sketch, &pieces)?;
        let (stops, nodes) = find_stops(&options, &mut sketch, &pieces, &network)?;
        if stops.iter().flatten().any(|stop| network.find(stop).is_none()) {
            pieces = links::cut(&sketch, outline.as_ref(), &nodes);
            network = links::network(&sketch, &pieces)?;
        }
        let (bans, broken) = bans::bans(&sketch, &pieces, &network);
        bans.into_iter().for_each(|ban| network.ban(ban));
        sketch.note(broken, "turn restrictions whose ways are missing, closed or not joined");

        let mut file = table(network, &sketch, &pieces);
        file.notices = std::mem::take(&mut sketch.notices);
        Ok(Self { file, name: source.name().into(), options, sketch, pieces, stops, kind })
    }

    /// Gives a network the shapes of its links, so that its routes can be drawn. The GeoJSON
    /// `layer` has one line for each link, in their order and direction. Costs stay as they are.
    ///
    /// # Errors
    ///
    /// If the layer has a fault, or another number of lines.
    pub fn from_shapes(file: NetworkFile, layer: &Source, options: &MapOptions) -> Result<Self> {
        let choice = Choice::new(options, None)?;
        let mut sketch = layer::geojson::read(&layer.text()?, &choice, options)?;
        let (lines, links) = (sketch.lines.len(), file.network.links().len());
        if lines != links {
            return Err(layer.error(format!("there are {lines} lines for {links} links")));
        }
        sketch.has_own_costs = true;
        let (pieces, name, options) = (links::whole(&sketch), layer.name().into(), options.clone());
        Ok(Self { file, name, options, sketch, pieces, stops: [None, None], kind: Kind::GeoJson })
    }

    /// The options that a JSON answer records, with which its map is read again to check it.
    pub(crate) fn recorded_options(answer: &Text) -> Result<MapOptions> {
        #[derive(Deserialize)]
        struct Answer {
            #[serde(default)]
            map: MapOptions,
        }
        answer.json().map(|answer: Answer| answer.map)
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
        !self.sketch.frame.is_plain() && !self.sketch.has_own_costs
    }

    /// Fails, with the reason, unless the map has longitudes and latitudes, which GPX needs.
    ///
    /// # Errors
    ///
    /// If the layer's coordinate system is unknown.
    pub fn check_located(&self) -> Result<()> {
        let Frame::Plain(why) = &self.sketch.frame else { return Ok(()) };
        let cause = format!("GPX needs latitude and longitude, but {why}; give --crs EPSG:n");
        Err(Error::File { file: self.name.clone(), line: None, cause })
    }

    /// The points of a link in order, as longitude and latitude or else in the layer's units.
    ///
    /// # Panics
    ///
    /// If the link is not of this map.
    pub fn shape(&self, heading: Heading) -> Vec<[f64; 2]> {
        let located = |point| self.sketch.frame.unproject(point).unwrap_or(point);
        self.points(heading).into_iter().map(located).collect()
    }

    /// The loose ends of a GeoJSON layer that stop within 5 m of another line.
    pub fn near_misses(&self) -> Vec<NearMiss> {
        match self.kind {
            Kind::GeoJson => snap::near_misses(&self.sketch, NEAR_MISS),
            _ => Vec::new(),
        }
    }

    /// The points of a link in the sketch's own coordinates.
    pub(super) fn points(&self, heading: Heading) -> Vec<Point> {
        let nodes = self.pieces[heading.link.index()].nodes.iter();
        let points = nodes.map(|&node| self.sketch.point(node));
        if heading.reversed { points.rev().collect() } else { points.collect() }
    }

    pub(super) fn street(&self, link: LinkId) -> &Street {
        &self.sketch.lines[self.pieces[link.index()].line].street
    }

    /// The length of a link, which is its cost where that is in metres.
    pub(super) fn length(&self, heading: Heading) -> f64 {
        match self.sketch.has_own_costs {
            true => self.pieces[heading.link.index()].length,
            false => self.network().scale().decimal(self.network().cost(heading)).to_f64(),
        }
    }
}

/// Reads the lines, and fills in the profile that was assumed.
fn draw(source: &Source, kind: Kind, options: &mut MapOptions) -> Result<Sketch> {
    let is_osm = matches!(kind, Kind::Pbf | Kind::OsmXml);
    if is_osm && (options.crs.is_some() || !options.columns.is_empty()) {
        return Err(source.error("--crs and --column are for layers, not OpenStreetMap data"));
    }
    let is_assumed = is_osm && options.profile.is_none();
    options.profile = options.profile.or(is_osm.then_some(Profile::Car));
    let choice = Choice::new(options, options.profile)?;
    let mut sketch = match (kind, options.profile) {
        (Kind::GeoJson, _) => layer::geojson::read(&source.text()?, &choice, options)?,
        (_, Some(profile)) if is_osm => osm::read(source, &choice, profile)?,
        _ => layer::graphml::read(&source.text()?, &choice, options)?,
    };
    if is_assumed {
        sketch.notices.insert(0, "the profile is car; --profile chooses bike or foot".into());
    }
    sketch.lines.iter_mut().for_each(|line| line.nodes.dedup());
    sketch.lines.retain(|line| line.nodes.len() > 1);
    match options.snap {
        Some(reach) if !(0.0..1e9).contains(&reach) => {
            return Err(Error::Invalid("--snap takes a distance that is not negative".into()));
        }
        Some(reach) if kind == Kind::GeoJson => snap::close_gaps(&mut sketch, reach),
        Some(_) => return Err(source.error("--snap is for GeoJSON; this file says what is joined")),
        None => {}
    }
    sketch.lines.retain(|line| line.nodes.len() > 1);
    if options.undirected {
        sketch.lines.iter_mut().for_each(|line| line.directions = [true; 2]);
        sketch.restrictions.clear();
    }
    Ok(sketch)
}

/// The network with the columns that tell its links apart. The first row carries the credit.
fn table(network: Network, sketch: &Sketch, pieces: &[Piece]) -> NetworkFile {
    let (mut cells, mut credit) = (Strings::default(), sketch.credit());
    let titles = &["name", "highway", "way", "credit"][..3 + usize::from(credit.is_some())];
    for Street { id, name, highway, .. } in pieces.iter().map(|p| &sketch.lines[p.line].street) {
        let row = [name.as_str(), highway, id, credit.take().unwrap_or_default()];
        row[..titles.len()].iter().for_each(|cell| cells.push(cell));
    }
    NetworkFile::with_columns(network, sketch.format, titles, cells)
}

/// The outline of an area, which must hold some required street.
fn outline(area: &Area, sketch: &Sketch) -> Result<Outline> {
    let place = |area: &Area| area.outline(&sketch.frame, sketch.original.as_ref());
    let has_work = |outline: &Outline| {
        let required = sketch.lines.iter().filter(|line| line.service != Service::Optional);
        required.flat_map(|line| line.nodes.windows(2)).any(|s| links::lies_in(outline, sketch, s))
    };
    let outline = place(area);
    if outline.as_ref().is_ok_and(has_work) {
        return outline;
    }
    let advice = if place(&area.swapped()).as_ref().is_ok_and(has_work) {
        "its latitude and longitude look swapped: an area has the longitude first".into()
    } else {
        outline?;
        let points = sketch.lines.iter().flat_map(|line| &line.nodes).map(|&n| sketch.point(n));
        let [[west, south], [east, north]] =
            bounds(points.filter_map(|p| sketch.frame.unproject(p)));
        format!("the map covers {west},{south},{east},{north}; check the area, and --require")
    };
    Err(Error::Invalid(format!("the area holds no street to serve; {advice}")))
}

/// The names of the start and the end, and the points at which they need a vertex.
fn find_stops(
    options: &MapOptions,
    sketch: &mut Sketch,
    pieces: &[Piece],
    network: &Network,
) -> Result<([Option<String>; 2], Vec<u32>)> {
    let (mut stops, mut nodes) = ([options.start.clone(), options.end.clone()], Vec::new());
    for (role, stop) in ["start", "end"].into_iter().zip(&mut stops) {
        let Some(stop) = stop else { continue };
        if let Some(typed) = numbers(stop) {
            let found = Places::new(sketch, pieces, network).find(role, typed);
            let (node, notice) = found.map_err(Error::Invalid)?;
            *stop = sketch.label(node);
            nodes.push(node);
            sketch.notices.extend(notice);
        } else if network.find(stop).is_none() {
            let mut used = pieces.iter().flat_map(|piece| &piece.nodes);
            let node = used.find(|&&node| sketch.label(node) == *stop).ok_or_else(|| {
                let stop = crate::formats::quote(stop);
                Error::Invalid(format!(
                    "the {role} {stop} is no node of an open street; give LAT,LON"
                ))
            })?;
            nodes.push(*node);
        }
    }
    Ok((stops, nodes))
}
