//! Eulerian extension, and the two views of an instance that need no search.

use std::fs;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use super::file::{OutputFile, cannot_write};
use super::{Input, METHODS, Observer, Report, SUMMARY, Search, Solved};
use crate::formats::Verdict;
use crate::formats::extension::{ExtensionFile, ExtensionReport, Sources};
use crate::model::{Error, Monitor, Result};
use crate::theory::advice::for_each_minimal_connecting_advice;
use crate::theory::extension::{Answer, Components};
use crate::theory::methods::extend_with_advice;
use crate::theory::poll::Poller;
use crate::theory::verify;

/// The formats of the answer.
pub const FORMATS: &[&str] = &[SUMMARY, "json", "csv", "tour", "dot"];

/// Beyond this, the list of advice would fill a disk.
const MOST_LISTED_COMPONENTS: usize = 6;

/// The inputs of an instance, as [`Sources`] has them.
pub struct Inputs {
    /// The arcs.
    pub graph: Input,
    /// The arcs that may be added.
    pub weights: Option<Input>,
    /// The point of each vertex.
    pub points: Option<Input>,
    /// The hints to heed.
    pub advice: Option<Input>,
    /// Whether arcs are edges.
    pub undirected: bool,
    /// Whether the graph has to stay simple.
    pub simple: bool,
    /// Pairs of a role and the title of its column.
    pub columns: Vec<(String, String)>,
}

impl Inputs {
    /// The files among them.
    pub fn paths(&self) -> Result<Vec<&Path>> {
        let others = [&self.weights, &self.points, &self.advice].into_iter().flatten();
        Input::paths(others.chain([&self.graph]))
    }

    fn read(&self, observer: &dyn Observer) -> Result<ExtensionFile> {
        let graph = self.graph.text()?;
        let weights = self.weights.as_ref().map(Input::text).transpose()?;
        let points = self.points.as_ref().map(Input::text).transpose()?;
        let file = ExtensionFile::read(&Sources {
            graph: &graph,
            weights: weights.as_ref(),
            points: points.as_ref(),
            undirected: self.undirected,
            simple: self.simple,
            columns: &self.columns,
        })?;
        observer.notices(&file.notices);
        Ok(file)
    }
}

/// An extension, and how much to say about it.
pub struct Extended {
    /// The instance and its answer.
    pub solved: Solved<ExtensionFile, Answer>,
    explain: bool,
}

/// Reads an instance and finds its cheapest extension. To `explain` adds its components and hints
/// to the summary and the JSON.
pub fn run(inputs: &Inputs, method: &str, explain: bool, search: &Search) -> Result<Extended> {
    let method = METHODS.named(method)?;
    let file = inputs.read(search.observer())?;
    let advice = inputs.advice.as_ref().map(|input| file.read_advice(&input.text()?));
    let advice = advice.transpose()?.unwrap_or_default();
    let ((answer, conclusion), seconds) = search.run(method, file.scale, |options| {
        let answer = extend_with_advice(&file.instance, &advice, options)?;
        verify::extension(&file.instance, &advice, &answer, options.budget)?;
        let conclusion = file.conclusion(&answer, &Poller::new(&Monitor::new(options)));
        Ok((answer, conclusion))
    })?;
    let verdict = search.complete(Verdict::of(conclusion, file.scale, seconds));
    Ok(Extended { solved: Solved { file, answer, verdict }, explain })
}

impl Report for Extended {
    fn formats(&self) -> &'static [&'static str] {
        FORMATS
    }

    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        let Solved { file, answer, verdict } = &self.solved;
        let mut report = ExtensionReport::with_verdict(file, answer, verdict.clone());
        if self.explain && [SUMMARY, "json"].contains(&format) {
            report = report.explained().map_err(io::Error::other)?;
        }
        match format {
            "json" => report.write_json(out),
            "csv" => report.write_graph(out),
            "tour" => report.write_tour(out),
            "dot" => report.write_dot(out),
            _ => report.write_summary(out),
        }
    }
}

/// Every minimal connecting advice of an instance, as JSON with one on a line.
pub struct AdviceList {
    file: ExtensionFile,
    components: usize,
}

/// Reads an instance, to list its advice.
pub fn list_advice(inputs: &Inputs, observer: &dyn Observer) -> Result<AdviceList> {
    let file = inputs.read(observer)?;
    file.instance.expect_directed_multigraph("advice")?;
    let components = Components::new(&file.instance).count();
    if components > MOST_LISTED_COMPONENTS {
        return Err(Error::Unsupported(format!(
            "the graph has {components} components, and beyond {MOST_LISTED_COMPONENTS} there is \
             too much advice to list"
        )));
    }
    Ok(AdviceList { file, components })
}

impl Report for AdviceList {
    fn formats(&self) -> &'static [&'static str] {
        &["json"]
    }

    fn write(&self, _: &str, out: &mut dyn Write) -> io::Result<()> {
        let write = self.file.advice_writer();
        let listed = for_each_minimal_connecting_advice(self.components, |advice| {
            write(advice, out).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        listed.break_value().map_or(Ok(()), Err)
    }
}

/// Writes `graph.csv` and `weights.csv` into a folder, after vertex splitting and closure.
pub fn preprocess(inputs: &Inputs, folder: &Path, observer: &dyn Observer) -> Result<()> {
    let (paths, file) = (inputs.paths()?, inputs.read(observer)?);
    let result = file.preprocessed()?;
    let name = folder.display().to_string();
    fs::create_dir_all(folder).map_err(|error| cannot_write(&name, error))?;
    let graph = OutputFile::prepare(&folder.join("graph.csv"), &paths)?;
    let weights = OutputFile::prepare(&folder.join("weights.csv"), &paths)?;
    graph.write(|out| result.write_graph(out))?;
    weights.write(|out| result.write_weights(out))?;
    let (before, after) = (file.instance.vertex_count(), result.instance.vertex_count());
    observer.notice(&format!(
        "wrote graph.csv and weights.csv in {name}: {before} vertices became {after}"
    ));
    Ok(())
}
