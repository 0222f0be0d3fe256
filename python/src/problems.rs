//! Extension, flow shops, matchings and covers.

use eulerize::formats::extension::{ExtensionFile, ExtensionReport, Sources};
use eulerize::formats::flowshop::{FlowShopFile, ScheduleReport, Selection};
use eulerize::formats::problems::{MatchingFile, SwitchesFile};
use eulerize::theory::{self, methods::extend_with_advice};
use pyo3::prelude::*;

use crate::input::{Input, Reply, written};
use crate::worker::{self, Settings};

/// The inputs of `extend`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Extending {
    graph: Input,
    weights: Option<Input>,
    points: Option<Input>,
    advice: Option<Input>,
    undirected: bool,
    simple: bool,
    columns: Vec<(String, String)>,
}

#[pyfunction]
pub fn extend(py: Python<'_>, inputs: Extending, settings: Settings) -> PyResult<Reply> {
    worker::run(py, settings, |worker| {
        let text = |input: &Option<Input>| input.as_ref().map(Input::text).transpose();
        let graph = inputs.graph.text()?;
        let (weights, points) = (text(&inputs.weights)?, text(&inputs.points)?);
        let mut sources = Sources::new(&graph);
        (sources.weights, sources.points) = (weights.as_ref(), points.as_ref());
        (sources.undirected, sources.simple) = (inputs.undirected, inputs.simple);
        sources.columns = &inputs.columns;
        let file = ExtensionFile::read(&sources)?;
        let advice = text(&inputs.advice)?.map(|text| file.read_advice(&text));
        let advice = advice.transpose()?.unwrap_or_default();
        let search = |options: &_| extend_with_advice(&file.instance, &advice, options);
        let (answer, seconds) = worker.search(file.scale, search)?;
        let json = written(|out| ExtensionReport::new(&file, &answer, seconds).write_json(out))?;
        Ok((json, file.notices))
    })
}

/// Also returns the Gantt chart.
#[pyfunction]
pub fn flowshop(
    py: Python<'_>,
    jobs: Input,
    machines: Vec<String>,
    instance: Option<String>,
    settings: Settings,
) -> PyResult<(Reply, String)> {
    worker::run(py, settings, |worker| {
        let mut selection = Selection::default();
        (selection.machines, selection.instance) = (machines, instance);
        let file = FlowShopFile::read(&jobs.text()?, &selection)?;
        let search = |options: &_| theory::flowshop::schedule(&file.shop, options);
        let (answer, seconds) = worker.search(file.scale, search)?;
        let report = ScheduleReport::new(&file, &answer, seconds);
        let (json, chart) =
            (written(|o| report.write_json(o))?, written(|o| report.write_gantt(o))?);
        Ok(((json, file.notices), chart))
    })
}

#[pyfunction]
pub fn matching(
    py: Python<'_>,
    instance: Input,
    algorithm: &str,
    settings: Settings,
) -> PyResult<Reply> {
    worker::run(py, settings, |worker| {
        let algorithm = eulerize::cli::algorithm(algorithm)?;
        let file = MatchingFile::read(&instance.text()?)?;
        let search = |options: &_| theory::matching::solve(&file.instance, algorithm, options);
        let (answer, seconds) = worker.search(file.scale, search)?;
        Ok((written(|out| file.report(&answer, seconds).write_json(out))?, file.notices))
    })
}

#[pyfunction]
pub fn cover(py: Python<'_>, instance: Input, settings: Settings) -> PyResult<Reply> {
    worker::run(py, settings, |worker| {
        let file = SwitchesFile::read(&instance.text()?)?;
        let search = |options: &_| theory::switches::solve(&file.instance, options);
        let (answer, seconds) = worker.search(file.scale, search)?;
        Ok((written(|out| file.report(&answer, seconds).write_json(out))?, file.notices))
    })
}
