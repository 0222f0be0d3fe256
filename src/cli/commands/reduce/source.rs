//! The instance that a chain starts from, with the names of its files.

use std::path::{Path, PathBuf};

use super::kind::Kind;
use super::stage::{Solution, Stage};
use crate::cli::columns::ColumnArgs;
use crate::cli::terminal::tell;
use crate::formats::extension::{ExtensionFile, Sources};
use crate::formats::problems::{
    HamiltonFile, MatchingFile, PostmanFile, Report, SetCoverFile, SwitchesFile, read_dimacs,
};
use crate::formats::{NetworkFile, ReadOptions, Text};
use crate::theory::reductions::{Advised, Formula};
use crate::theory::switches::SwitchSetCover;
use crate::{Error, Result, Scale};

#[derive(clap::Args)]
pub struct SourceArgs {
    /// An instance of FROM; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// For extension, advice and points: a table `from,to,cost` of the allowed arcs
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    weights: Option<PathBuf>,

    /// For the same: a table with `vertex` and a column for each dimension
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    points: Option<PathBuf>,

    /// For advice: the hints, as for `extend`
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    advice: Option<PathBuf>,

    /// For hamilton: read the rows of a table as edges
    #[arg(long, help_heading = "Input")]
    undirected: bool,

    /// For setcover: ask for at most this many sets, whatever they cost
    #[arg(long, value_name = "K", conflicts_with = "budget", help_heading = "Input")]
    pub sets: Option<usize>,

    #[command(flatten)]
    titles: ColumnArgs,
}

pub enum Source {
    Postman(PostmanFile),
    Extension(ExtensionFile),
    Advice(ExtensionFile, Advised),
    Matching(MatchingFile),
    Switches(SwitchesFile),
    AnyOf(Vec<SwitchSetCover>, Scale),
    Sat(Formula),
    Hamilton(HamiltonFile),
    SetCover(SetCoverFile),
}

impl SourceArgs {
    pub fn paths(&self) -> Vec<&Path> {
        let others = [&self.weights, &self.points, &self.advice].into_iter().flatten();
        self.files.iter().chain(others).map(PathBuf::as_path).collect()
    }

    /// `composes` asks for the composition of switches even if there is only one file.
    pub fn read(&self, kind: Kind, composes: bool) -> Result<Source> {
        self.check_flags(kind)?;
        if composes || self.files.len() > 1 {
            return self.read_all_switches();
        }
        let text = Text::open(&self.files[0])?;
        let source = match kind {
            Kind::Postman => {
                let mut options = ReadOptions::default();
                options.columns.clone_from(&self.titles.columns);
                let file = NetworkFile::read(&text, &options)?;
                file.notices.iter().for_each(|notice| tell("note", notice));
                Source::Postman(PostmanFile::new(file.network)?)
            }
            Kind::Sat => Source::Sat(read_dimacs(&text)?),
            Kind::Hamilton => {
                text.notice().into_iter().for_each(|notice| tell("note", notice));
                Source::Hamilton(HamiltonFile::read(&text, self.undirected, &self.titles.columns)?)
            }
            Kind::Setcover => Source::SetCover(SetCoverFile::read(&text)?),
            Kind::Switches => Source::Switches(SwitchesFile::read(&text)?),
            Kind::Matching => Source::Matching(MatchingFile::read(&text)?),
            _ => self.read_extension(&text)?,
        };
        source.notices().iter().for_each(|notice| tell("note", notice));
        Ok(source)
    }

    fn check_flags(&self, kind: Kind) -> Result<()> {
        let extends = matches!(kind, Kind::Extension | Kind::Advice | Kind::Points);
        let has_table = extends || matches!(kind, Kind::Postman | Kind::Hamilton);
        let flags = [
            ("--column", !self.titles.columns.is_empty(), has_table, false),
            ("--weights", self.weights.is_some(), extends, false),
            ("--points", self.points.is_some(), extends, kind == Kind::Points),
            ("--advice", self.advice.is_some(), kind == Kind::Advice, kind == Kind::Advice),
            ("--undirected", self.undirected, kind == Kind::Hamilton, false),
            ("--sets", self.sets.is_some(), kind == Kind::Setcover, false),
            ("a second FILE", self.files.len() > 1, kind == Kind::Switches, false),
        ];
        for (flag, is_given, is_allowed, is_needed) in flags {
            if is_given && !is_allowed {
                return Err(Error::Invalid(format!("{flag} does not apply to `{kind}`")));
            }
            if is_needed && !is_given {
                return Err(Error::Invalid(format!("`{kind}` needs {flag} FILE beside the graph")));
            }
        }
        if self.paths().iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Error::Invalid("only one file can come from standard input".into()));
        }
        Ok(())
    }

    fn read_extension(&self, graph: &Text) -> Result<Source> {
        let open = |path: &Option<PathBuf>| path.as_ref().map(Text::open).transpose();
        let (weights, points) = (open(&self.weights)?, open(&self.points)?);
        let mut sources = Sources::new(graph);
        (sources.weights, sources.points) = (weights.as_ref(), points.as_ref());
        sources.columns = &self.titles.columns;
        let file = ExtensionFile::read(&sources)?;
        let Some(advice) = open(&self.advice)? else { return Ok(Source::Extension(file)) };
        let advised = Advised::new(file.instance.clone(), file.read_advice(&advice)?);
        Ok(Source::Advice(file, advised))
    }

    fn read_all_switches(&self) -> Result<Source> {
        let (mut instances, mut scale) = (Vec::new(), None);
        for path in &self.files {
            let file = SwitchesFile::read(&Text::open(path)?)?;
            file.notices.iter().for_each(|notice| tell("note", notice));
            if *scale.get_or_insert(file.scale) != file.scale {
                let cause =
                    "its costs have another number of decimals than the first file's".into();
                return Err(Error::File { file: path.display().to_string(), line: None, cause });
            }
            instances.push(file.instance);
        }
        Ok(Source::AnyOf(instances, scale.unwrap_or_default()))
    }
}

impl Source {
    pub fn stage(&self) -> Stage<'_> {
        match self {
            Self::Postman(file) => Stage::Postman(&file.instance),
            Self::Extension(file) => Stage::Extension(&file.instance),
            Self::Advice(_, advised) => Stage::Advice(advised),
            Self::Matching(file) => Stage::Matching(&file.instance),
            Self::Switches(file) => Stage::Switches(&file.instance),
            Self::AnyOf(instances, _) => Stage::AnyOf(instances),
            Self::Sat(formula) => Stage::Sat(formula),
            Self::Hamilton(file) => Stage::Hamilton(&file.instance),
            Self::SetCover(file) => Stage::SetCover(&file.instance),
        }
    }

    pub fn scale(&self) -> Scale {
        match self {
            Self::Postman(file) => file.network.scale(),
            Self::Extension(file) | Self::Advice(file, _) => file.scale,
            Self::Matching(file) => file.scale,
            Self::Switches(file) => file.scale,
            Self::AnyOf(_, scale) => *scale,
            Self::SetCover(file) => file.scale,
            Self::Sat(_) | Self::Hamilton(_) => Scale::default(),
        }
    }

    /// The names of the first vertices of the source's graph as an instance of extension.
    pub fn vertex_names(&self) -> Vec<String> {
        match self {
            Self::Postman(file) => {
                let ways = file.instance.tasks().iter().flat_map(|task| task.ways());
                let mut ends: Vec<_> = ways.flat_map(|way| [way.tail, way.head]).collect();
                ends.sort_unstable();
                ends.dedup();
                ends.into_iter().map(|end| file.network.name(end).to_owned()).collect()
            }
            Self::Extension(file) | Self::Advice(file, _) => {
                (0..file.names.len()).map(|vertex| file.names.get(vertex).to_owned()).collect()
            }
            Self::Hamilton(file) => {
                (0..file.instance.vertex_count()).map(|v| file.name(v)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Adds a solution that has passed the check.
    pub fn describe(&self, mut report: Report, solution: &Solution) -> Report {
        match (self, solution) {
            (Self::Postman(file), Solution::Tour(tour)) => report.with_tour(file, tour),
            (Self::Extension(file), Solution::Arcs(added)) => report.with_added(file, added),
            (Self::Advice(file, _), Solution::Heeding(found)) => {
                report.with_added(file, &found.added)
            }
            (Self::Matching(file), Solution::Numbers(edges)) => report.with_pairs(file, edges),
            (Self::Hamilton(file), Solution::Numbers(cycle)) => report.with_cycle(file, cycle),
            (Self::SetCover(_), Solution::Numbers(sets)) => report.with_sets(sets),
            (_, Solution::Numbers(positions)) => report.with_positions(positions),
            (_, Solution::Values(values)) => report.with_assignment(values),
            (_, Solution::OneOf(one, positions)) => {
                report.add_field("instance", one);
                report.add_fact("instance", format!("{one}, counted from 0"));
                report.with_positions(positions)
            }
            _ => unreachable!("the check has matched the solution with its problem"),
        }
    }

    fn notices(&self) -> &[String] {
        match self {
            Self::Extension(file) | Self::Advice(file, _) => &file.notices,
            Self::Matching(file) => &file.notices,
            Self::Switches(file) => &file.notices,
            Self::SetCover(file) => &file.notices,
            _ => &[],
        }
    }
}
