//! `eulerize extend`.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::cli::columns::ColumnArgs;
use crate::cli::exit::Exit;
use crate::cli::file::{OutputFile, cannot_write};
use crate::cli::output::{OutputArgs, SUMMARY, notice, print};
use crate::cli::search::{MethodArg, SearchArgs};
use crate::formats::Text;
use crate::formats::extension::{ExtensionFile, ExtensionReport, Sources};
use crate::theory::advice::for_each_minimal_connecting_advice;
use crate::theory::extension::Components;
use crate::theory::methods::extend_with_advice;
use crate::{Error, Result};

/// Beyond this, the list of advice would fill a disk.
const MOST_LISTED_COMPONENTS: usize = 6;

/// Find the cheapest arcs that make a graph Eulerian
#[derive(clap::Args)]
#[command(
    after_help = "Formats: summary, json, csv (the extended graph), tour (its Euler tour, as \
    a table), dot.\n\nExample:\n  eulerize extend graph.csv --weights weights.csv -o drawing.dot"
)]
pub struct Args {
    /// A table `from,to`; a row with an empty `to` names a vertex that may have no arcs
    graph: PathBuf,

    /// A table `from,to,cost` of the arcs that may be added [default: all, at 1 each]
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,

    /// A table with `vertex` and a column a dimension; no new arc may rise in any of them
    #[arg(long, value_name = "FILE", conflicts_with = "undirected")]
    points: Option<PathBuf>,

    /// Read arcs as edges, and make every degree even
    #[arg(long)]
    undirected: bool,

    /// Keep the graph simple: add no arc that it has, and none twice
    #[arg(long)]
    simple: bool,

    /// Heed these hints: {"hints": [{"kind": "path", "through": ["a", "c"]}]}
    #[arg(long, value_name = "FILE", conflicts_with_all = ["undirected", "simple"])]
    advice: Option<PathBuf>,

    /// Also show the components, b, c, the hints and the trail that realises each
    #[arg(long)]
    explain: bool,

    /// Instead of solving, print every minimal connecting advice, one on a line
    #[arg(long, conflicts_with_all = ["advice", "explain", "outputs", "preprocess"])]
    list_advice: bool,

    /// Instead of solving, write graph.csv and weights.csv after splitting and closure
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["advice", "explain", "outputs"])]
    preprocess: Option<PathBuf>,

    #[command(flatten)]
    titles: ColumnArgs,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm; all but the first two need a directed multigraph
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    method: MethodArg,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Exit> {
    let others = [&args.weights, &args.points, &args.advice].into_iter().flatten();
    let inputs: Vec<_> = others.chain([&args.graph]).map(PathBuf::as_path).collect();
    if inputs.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
        return Err(Error::Invalid("only one file can come from standard input".into()));
    }
    let outputs = args.output.prepare(&[SUMMARY, "json", "csv", "tour", "dot"], &inputs)?;
    let file = read(args)?;
    if args.list_advice {
        return list_advice(&file).map(|()| Exit::Answer);
    }
    if let Some(folder) = &args.preprocess {
        return preprocess(&file, folder, &inputs).map(|()| Exit::Answer);
    }
    let advice = args.advice.as_ref().map(|path| file.read_advice(&Text::open(path)?));
    let advice = advice.transpose()?.unwrap_or_default();
    let (answer, seconds) = args.search.run(args.method.into(), file.scale, |options| {
        extend_with_advice(&file.instance, &advice, options)
    })?;

    let report = ExtensionReport::new(&file, &answer, seconds);
    let report = if args.explain { report.explained()? } else { report };
    outputs.write(|format, out| match format {
        "json" => report.write_json(out),
        "csv" => report.write_graph(out),
        "tour" => report.write_tour(out),
        "dot" => report.write_dot(out),
        _ => report.write_summary(out),
    })?;
    Ok(answer.status.into())
}

fn read(args: &Args) -> Result<ExtensionFile> {
    let graph = Text::open(&args.graph)?;
    let weights = args.weights.as_ref().map(Text::open).transpose()?;
    let points = args.points.as_ref().map(Text::open).transpose()?;
    let mut sources = Sources::new(&graph);
    (sources.weights, sources.points) = (weights.as_ref(), points.as_ref());
    (sources.undirected, sources.simple) = (args.undirected, args.simple);
    sources.columns = &args.titles.columns;
    let file = ExtensionFile::read(&sources)?;
    file.notices.iter().for_each(notice);
    Ok(file)
}

fn list_advice(file: &ExtensionFile) -> Result<()> {
    let count = Components::new(&file.instance).count();
    if count > MOST_LISTED_COMPONENTS {
        return Err(Error::Unsupported(format!(
            "the graph has {count} components, and beyond {MOST_LISTED_COMPONENTS} there is too \
             much advice to list"
        )));
    }
    let write = file.advice_writer();
    print(|out| {
        let listed = for_each_minimal_connecting_advice(count, |advice| {
            write(advice, out).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        listed.break_value().map_or(Ok(()), Err)
    })
}

fn preprocess(file: &ExtensionFile, folder: &Path, inputs: &[&Path]) -> Result<()> {
    let result = file.preprocessed()?;
    let name = folder.display().to_string();
    fs::create_dir_all(folder).map_err(|error| cannot_write(&name, error))?;
    let graph = OutputFile::prepare(&folder.join("graph.csv"), inputs)?;
    let weights = OutputFile::prepare(&folder.join("weights.csv"), inputs)?;
    graph.write(|out| result.write_graph(out))?;
    weights.write(|out| result.write_weights(out))?;
    let (before, after) = (file.instance.vertex_count(), result.instance.vertex_count());
    notice(format!("wrote graph.csv and weights.csv in {name}: {before} vertices became {after}"));
    Ok(())
}
