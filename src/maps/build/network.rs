//! The steps from linework to a network, in order.

use super::links::{self, Piece};
use super::outline::Outline;
use super::places::Places;
use super::{bans, snap};
use crate::formats::{NetworkFile, quote};
use crate::maps::geometry::{bounds, numbers};
use crate::maps::linework::{Linework, Street};
use crate::maps::{Area, MapOptions};
use crate::model::{Error, Network, Result, Service, Strings};

/// A network, and where it lies in its linework.
pub struct Built {
    pub file: NetworkFile,
    /// The piece of a line behind each link.
    pub pieces: Vec<Piece>,
    /// The names of the vertices at the start and the end.
    pub stops: [Option<String>; 2],
}

/// Drops lines of no length, and applies `snap` and `undirected`.
pub fn tidy(linework: &mut Linework, options: &MapOptions) -> Result<()> {
    linework.lines.iter_mut().for_each(|line| line.nodes.dedup());
    linework.lines.retain(|line| line.nodes.len() > 1);
    match options.snap {
        Some(reach) if !(0.0..1e9).contains(&reach) => {
            return Err(Error::Invalid("--snap takes a distance that is not negative".into()));
        }
        Some(reach) => snap::close_gaps(linework, reach),
        None => {}
    }
    linework.lines.retain(|line| line.nodes.len() > 1);
    if options.undirected {
        linework.lines.iter_mut().for_each(|line| line.directions = [true; 2]);
        linework.restrictions.clear();
    }
    Ok(())
}

/// A stop is placed by what can be served from there, which takes the links. One in the middle of
/// a street then has them cut once more.
pub fn network(linework: &mut Linework, options: &MapOptions) -> Result<Built> {
    let outline = options.area.as_ref().map(|area| outline(area, linework)).transpose()?;
    let mut pieces = links::cut(linework, outline.as_ref(), &[]);
    let mut network = links::network(linework, &pieces)?;
    let (stops, nodes) = find_stops(options, linework, &pieces, &network)?;
    if stops.iter().flatten().any(|stop| network.find(stop).is_none()) {
        pieces = links::cut(linework, outline.as_ref(), &nodes);
        network = links::network(linework, &pieces)?;
    }
    let (bans, broken) = bans::bans(linework, &pieces, &network);
    bans.into_iter().for_each(|ban| network.ban(ban));
    linework.note(broken, "turn restrictions whose ways are missing, closed or not joined");

    let mut file = table(network, linework, &pieces);
    file.notices = std::mem::take(&mut linework.notices);
    Ok(Built { file, pieces, stops })
}

/// The network with the columns that tell its links apart. The first row carries the credit.
fn table(network: Network, linework: &Linework, pieces: &[Piece]) -> NetworkFile {
    let (mut cells, mut credit) = (Strings::default(), linework.credit());
    let titles = &["name", "highway", "way", "credit"][..3 + usize::from(credit.is_some())];
    for Street { id, name, highway, .. } in pieces.iter().map(|p| &linework.lines[p.line].street) {
        let row = [name.as_str(), highway, id, credit.take().unwrap_or_default()];
        row[..titles.len()].iter().for_each(|cell| cells.push(cell));
    }
    NetworkFile::with_columns(network, linework.format, titles, cells)
}

/// The outline of an area, which must hold some required street.
fn outline(area: &Area, linework: &Linework) -> Result<Outline> {
    let place = |area: &Area| area.outline(&linework.crs, linework.original.as_ref());
    let has_work = |outline: &Outline| {
        let required = linework.lines.iter().filter(|line| line.service != Service::Optional);
        required
            .flat_map(|line| line.nodes.windows(2))
            .any(|s| links::lies_in(outline, linework, s))
    };
    let outline = place(area);
    if outline.as_ref().is_ok_and(has_work) {
        return outline;
    }
    let advice = if place(&area.swapped()).as_ref().is_ok_and(has_work) {
        "its latitude and longitude look swapped: an area has the longitude first".into()
    } else {
        outline?;
        let points = linework.lines.iter().flat_map(|line| &line.nodes).map(|&n| linework.point(n));
        let [[west, south], [east, north]] =
            bounds(points.filter_map(|p| linework.crs.unproject(p)));
        format!("the map covers {west},{south},{east},{north}; check the area, and --require")
    };
    Err(Error::Invalid(format!("the area holds no street to serve; {advice}")))
}

/// The names of the start and the end, and the points at which they need a vertex.
fn find_stops(
    options: &MapOptions,
    linework: &mut Linework,
    pieces: &[Piece],
    network: &Network,
) -> Result<([Option<String>; 2], Vec<u32>)> {
    let (mut stops, mut nodes) = ([options.start.clone(), options.end.clone()], Vec::new());
    for (role, stop) in ["start", "end"].into_iter().zip(&mut stops) {
        let Some(stop) = stop else { continue };
        if let Some(typed) = numbers(stop) {
            let found = Places::new(linework, pieces, network).find(role, typed);
            let (node, notice) = found.map_err(Error::Invalid)?;
            *stop = linework.label(node);
            nodes.push(node);
            linework.notices.extend(notice);
        } else if network.find(stop).is_none() {
            let mut used = pieces.iter().flat_map(|piece| &piece.nodes);
            let node = used.find(|&&node| linework.label(node) == *stop).ok_or_else(|| {
                let stop = quote(stop);
                Error::Invalid(format!(
                    "the {role} {stop} is no node of an open street; give LAT,LON"
                ))
            })?;
            nodes.push(*node);
        }
    }
    Ok((stops, nodes))
}
