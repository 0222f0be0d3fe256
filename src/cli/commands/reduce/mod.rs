//! `eulerize reduce`.

mod chain;
mod folder;
mod kind;
mod source;
mod stage;
mod step;

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::cli::exit::Exit;
use crate::cli::output::{OutputArgs, print};
use crate::cli::search::{SearchArgs, method_names};
use crate::formats::Verdict;
use crate::formats::problems::Report;
use crate::job::{METHODS, SUMMARY, Search};
use crate::{Cost, Decimal, Error, Options, Result, Scale};
use chain::Chain;
use folder::{Folder, Written};
use kind::Kind;
use source::{Source, SourceArgs};
use stage::Stage;

/// Turn an instance of one problem into an instance of another, and solve it through that
#[derive(clap::Args)]
#[command(after_help = "Without -o and --solve it only shows the sizes along the chain.\n\n\
    Examples:\n  eulerize reduce sat matching formula.cnf --solve\n  \
    eulerize reduce advice kernel graph.csv --advice hints.json -o kernel")]
pub struct Args {
    /// The problem that FILE is an instance of
    from: Kind,

    /// The problem to reduce it to, over as many others as it takes
    #[arg(hide_possible_values = true)]
    to: Kind,

    #[command(flatten)]
    source: SourceArgs,

    /// Solve the new instance, and give the answer in the terms of FROM
    #[arg(long)]
    solve: bool,

    #[command(flatten)]
    search: SearchArgs,

    /// The algorithm, if TO is postman, extension or points
    #[arg(long, value_parser = method_names(&METHODS), default_value = "auto", help_heading = "Search")]
    method: String,

    /// What to print: summary or json
    #[arg(long, default_value = SUMMARY, help_heading = "Output")]
    format: String,

    /// Write the new instance into this folder; may be repeated
    #[arg(short, long = "output", value_name = "FOLDER", help_heading = "Output")]
    outputs: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let search = args.search.start();
    let printed = OutputArgs { format: Some(args.format.clone()), outputs: Vec::new() };
    let printed = printed.prepare(&[SUMMARY, "json"], &[])?;
    let kinds = kind::chain(args.from, args.to)?;
    let takes_method = matches!(args.to, Kind::Postman | Kind::Extension | Kind::Points);
    if !takes_method && args.method != "auto" {
        return Err(Error::Invalid(format!("--method does not apply to `{}`", args.to)));
    }
    let source = args.source.read(args.from, kinds.len() == 1)?;
    let (chain, seconds) = search.run(METHODS.named(&args.method)?, source.scale(), |options| {
        let most_sets = most_sets(args, &source, options)?;
        Chain::build(source.stage(), &kinds, options.budget, most_sets)
    })?;
    let written = write_folders(args, &source, &chain, &kinds)?;

    let (mut report, code) = match args.solve {
        true => solve(args, &search, &source, &chain, seconds)?,
        false => (unsolved(&chain, &kinds, seconds), Exit::Answer),
    };
    add_chain(&mut report, &chain, source.scale());
    add_written(&mut report, &written, &chain, source.scale());
    print(|out| match printed.formats().last() {
        Some("json") => report.write_json(out),
        _ => report.write_summary(out),
    })?;
    Ok(code)
}

/// The thesis's set cover counts sets. Where each costs 1, a budget does the same.
fn most_sets(args: &Args, source: &Source, options: &Options) -> Result<Option<usize>> {
    let Source::SetCover(file) = source else { return Ok(None) };
    let counts =
        file.instance.sets().iter().all(|set| file.scale.decimal(set.1) == Decimal::from(1));
    let by_budget = options.budget.filter(|_| counts).map(|budget| budget.units() as usize);
    match args.source.sets.or(by_budget) {
        None if args.to != Kind::Switches => Err(Error::Invalid(
            "costs do not carry beyond `switches`; ask for at most K sets with --sets K".into(),
        )),
        most_sets => Ok(most_sets),
    }
}

fn write_folders(
    args: &Args,
    source: &Source,
    chain: &Chain,
    kinds: &[Kind],
) -> Result<Vec<Written>> {
    let mut written = Vec::new();
    for path in args.outputs.iter().cloned() {
        let keeps_vertices = !kinds.contains(&Kind::Kernel);
        let names = if keeps_vertices { source.vertex_names() } else { Vec::new() };
        let folder =
            Folder { path, inputs: &args.source.paths(), scale: source.scale(), names: &names };
        written = match (chain.last(), chain.for_each_advice) {
            (Stage::Extension(instance), Some(kind)) => folder.write_each_advice(instance, kind)?,
            (stage, _) => vec![folder.write(stage)?],
        };
    }
    Ok(written)
}

/// Building the chain has taken `spent` seconds.
fn solve(
    args: &Args,
    search: &Search,
    source: &Source,
    chain: &Chain,
    spent: f64,
) -> Result<(Report, Exit)> {
    let (found, seconds) =
        search.run(METHODS.named(&args.method)?, source.scale(), |options| chain.solve(options))?;
    let mut verdict =
        Verdict::new(found.status, found.method, spent + seconds).with_reason(found.reason);
    if source.stage().has_costs() {
        let cost = found.solution.as_ref().map(|&(cost, _)| cost);
        verdict = verdict.with_cost(source.scale(), cost, found.lower_bound);
    }
    let report = match &found.solution {
        Some((_, solution)) => source.describe(Report::new(verdict), solution),
        None => Report::new(verdict),
    };
    Ok((report, found.status.into()))
}

fn unsolved(chain: &Chain, kinds: &[Kind], seconds: f64) -> Report {
    let route = kinds.iter().map(Kind::to_string).collect::<Vec<_>>().join("-");
    let mut report = Report::default();
    report.add_field("status", "reduced");
    report.add_field("method", &route);
    report.add_field("seconds", (seconds * 1e6).round() / 1e6);
    report.add_fact("status", format!("reduced ({route}, {seconds:.3} s)"));
    if let Some(obstacle) = chain.obstacle() {
        report.add_fact("no solution", &obstacle);
        report.add_field("reason", obstacle);
    }
    report
}

/// Adds the sizes of each instance, and how the last one's costs relate to the first one's.
fn add_chain(report: &mut Report, chain: &Chain, scale: Scale) {
    let mut stages = Vec::new();
    for (kind, stage) in chain.stages() {
        let sizes = stage.sizes();
        let shown: Vec<_> = sizes.iter().map(|(name, size)| format!("{name} {size}")).collect();
        let label = if stages.is_empty() { "from" } else { "to" };
        report.add_fact(label, format!("{kind}: {}", shown.join(", ")));
        let sizes = sizes.into_iter().map(|(name, size)| (name, json!(size)));
        stages.push(sizes.chain([("kind", json!(kind.to_string()))]).collect::<Value>());
    }
    if let Some(kind) = chain.for_each_advice {
        report.add_fact("to", format!("{kind}: one instance for each minimal connecting advice"));
        stages.push(json!({"kind": kind.to_string(), "for_each_advice": true}));
    }
    report.add_field("chain", stages);
    report.add_field("offset", scale.decimal(chain.offset));
    if chain.offset != Cost::ZERO {
        let offset = scale.decimal(chain.offset);
        report.add_fact("offset", format!("{offset}, to be added to the new instance's cost"));
    }
    if let Some(budget) = chain.budget.map(|budget| scale.decimal(budget)) {
        report.add_field("budget", budget);
        report.add_fact("budget", format!("{budget}, for the new instance"));
    }
}

/// Adds the command that solves each instance on disk.
fn add_written(report: &mut Report, written: &[Written], chain: &Chain, scale: Scale) {
    #[derive(serde::Serialize)]
    struct Entry<'a> {
        command: &'a [String],
        offset: Decimal,
    }
    let Some(first) = written.first() else { return };
    let more = match written.len() {
        1 => String::new(),
        count => format!(" (the first of {count}; --format json has each with its offset)"),
    };
    report.add_fact("solve with", format!("eulerize {}{more}", first.command.join(" ")));
    let entries = written.iter().map(|one| Entry {
        command: &one.command,
        offset: scale.decimal(chain.offset + one.offset),
    });
    report.add_field("written", entries.collect::<Vec<_>>());
}
