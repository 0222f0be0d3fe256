//! Routes over networks, maps and state machines.

use eulerize::formats::machine::{SuiteReport, Testing};
use eulerize::formats::{NetworkFile, ReadOptions, RouteReport, Terms, Text};
use eulerize::maps::{Area, Map, MapOptions, MapReport, Source};
use eulerize::{Network, Result, Route, plan};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::input::{Input, Reply, invalid, written};
use crate::worker::{self, Settings, Worker};

/// The inputs of `solve`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Question {
    network: Input,
    columns: Vec<(String, String)>,
    /// The `request` and the `map` of a JSON answer.
    terms: String,
    map: String,
    /// A box, a path, or GeoJSON.
    area: Option<String>,
    partial: Option<bool>,
    reset_cost: Option<String>,
}

/// A route with its network, kept so that it can be drawn.
#[pyclass(frozen, module = "eulerize._native")]
pub struct Solved {
    ground: Ground,
    terms: Terms,
    route: Route,
    seconds: f64,
}

enum Ground {
    Map(Box<Map>),
    Links(Box<NetworkFile>),
}

#[pymethods]
impl Solved {
    #[getter]
    fn is_on_map(&self) -> bool {
        matches!(self.ground, Ground::Map(_))
    }

    /// The route in a format for maps. Links without a map need their `shapes`, as GeoJSON.
    fn draw(&self, py: Python<'_>, format: &str, shapes: Option<Input>) -> PyResult<String> {
        let drawing = py.detach(|| match (&self.ground, shapes) {
            (Ground::Map(map), _) => self.write(map, format),
            (Ground::Links(file), Some(shapes)) => {
                let (file, options) = (NetworkFile::clone(file), MapOptions::default());
                self.write(&Map::from_shapes(file, &shapes.source()?, &options)?, format)
            }
            (Ground::Links(_), None) => Err(invalid("the nodes have no `x` and `y`, nor `pos`")),
        });
        drawing.map_err(exception)
    }
}

impl Solved {
    fn write(&self, map: &Map, format: &str) -> Result<String> {
        written(|out| {
            MapReport::new(map, &self.terms, &self.route, self.seconds).write(format, out)
        })
    }
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    question: Question,
    settings: Settings,
) -> PyResult<(Reply, Option<Solved>)> {
    worker::run(py, settings, |worker| {
        let source = question.network.source()?;
        let mut terms: Terms = serde_json::from_str(&question.terms).map_err(invalid)?;
        terms.partial = question.partial.unwrap_or(source.is_map());
        let mut options: MapOptions = serde_json::from_str(&question.map).map_err(invalid)?;
        options.area = question.area.as_deref().map(area).transpose()?;
        if source.is_map() {
            options.columns = question.columns;
            return on_map(worker, &source, options, terms);
        }
        if options != MapOptions::default() {
            return Err(invalid("profile, require, avoid, area, snap and crs are for map files"));
        }
        let file = read(&source.text()?, question.columns, terms.undirected)?;
        if file.machine.is_none() && question.reset_cost.is_none() {
            return on_links(worker, file, terms);
        }
        let reset_cost = question.reset_cost.as_deref().map(str::parse).transpose()?;
        let testing = Testing::new(&file, &terms, reset_cost)?;
        let (suite, seconds) = worker.search(testing.scale(), |options| testing.plan(options))?;
        let json = written(|out| SuiteReport::new(&testing, &suite, seconds).write_json(out))?;
        Ok(((json, file.notices), None))
    })
}

/// Each role that a column of a link table has, with its position.
#[pyfunction]
pub fn find_columns(
    header: Input,
    columns: Vec<(String, String)>,
) -> PyResult<Vec<(&'static str, usize)>> {
    let file = header.text().and_then(|header| read(&header, columns, false));
    Ok(file.map_err(exception)?.columns)
}

fn on_links(worker: &Worker, file: NetworkFile, terms: Terms) -> Result<(Reply, Option<Solved>)> {
    let (route, seconds) = search(worker, &file.network, &terms)?;
    let json = written(|out| RouteReport::new(&file, &terms, &route, seconds).write_json(out))?;
    let reply = (json, file.notices.clone());
    Ok((reply, Some(Solved { ground: Ground::Links(Box::new(file)), terms, route, seconds })))
}

fn on_map(
    worker: &Worker,
    source: &Source,
    mut options: MapOptions,
    mut terms: Terms,
) -> Result<(Reply, Option<Solved>)> {
    (options.start, options.end, options.undirected) = (terms.start, terms.end, terms.undirected);
    let map = Map::read(source, &options)?;
    let Terms { start, end, u_turns, .. } = map.terms();
    (terms.start, terms.end, terms.u_turns) = (start, end, terms.u_turns.or(u_turns));
    let (route, seconds) = search(worker, map.network(), &terms)?;
    let json = written(|out| MapReport::new(&map, &terms, &route, seconds).write("json", out))?;
    let reply = (json, map.file().notices.clone());
    Ok((reply, Some(Solved { ground: Ground::Map(Box::new(map)), terms, route, seconds })))
}

fn search(worker: &Worker, network: &Network, terms: &Terms) -> Result<(Route, f64)> {
    let request = terms.request(network)?;
    worker.search(network.scale(), |options| plan(network, &request, options))
}

fn area(area: &str) -> Result<Area> {
    match area.starts_with('{') {
        true => Area::read(&Text::read("the area", area.as_bytes())?),
        false => Area::open(area),
    }
}

fn read(text: &Text, columns: Vec<(String, String)>, undirected: bool) -> Result<NetworkFile> {
    let mut options = ReadOptions::default();
    (options.columns, options.undirected) = (columns, undirected);
    NetworkFile::read(text, &options)
}
