//! Where an answer goes: to files, in the formats of their extensions.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::file::{OutputFile, cannot_write};
use crate::formats::Verdict;
use crate::model::{Error, Result};

/// The format for people. It is that of `.txt` files, unless a report has a format `txt` too.
pub const SUMMARY: &str = "summary";

/// In the name of a file, this asks for one file for each outing, and stands for its number.
const OUTING: &str = "{outing}";

/// An answer that can be written down.
pub trait Report {
    /// The names of its formats.
    fn formats(&self) -> &'static [&'static str];

    /// Writes it in one of these.
    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()>;

    /// The number of its outings. An answer that is not made of outings counts as one.
    fn outing_count(&self) -> usize {
        1
    }

    /// Writes just the outing at this place, from 0.
    fn write_outing(&self, _place: usize, format: &str, out: &mut dyn Write) -> io::Result<()> {
        self.write(format, out)
    }
}

/// An instance as it was read, with its checked answer.
pub struct Solved<File, Answer> {
    /// The instance, its names and its unit.
    pub file: File,
    /// What the search found.
    pub answer: Answer,
    /// Its status, cost and bound, in the units of the input.
    pub verdict: Verdict,
}

/// Files that were found to be writable, each with its format.
pub struct Outputs(Vec<(&'static str, Target)>);

enum Target {
    Whole(OutputFile),
    /// A file for each outing, none of which may be among the inputs.
    Outings {
        pattern: String,
        inputs: Vec<PathBuf>,
    },
}

impl Outputs {
    /// Checks, before any search, that the extensions name some of these `formats`, and that the
    /// files can be written and are not among the `inputs`.
    pub fn prepare(paths: &[PathBuf], formats: &[&'static str], inputs: &[&Path]) -> Result<Self> {
        let output = |path: &PathBuf| {
            // A format may have two extensions, as `steps.csv` does.
            let name = path.to_string_lossy().to_lowercase();
            let long = formats.iter().find(|f| f.contains('.') && name.ends_with(*f)).copied();
            let format = long.or_else(|| Self::format_named(path.extension()?.to_str()?, formats));
            let format = format.ok_or_else(|| {
                let extensions = formats.join(", .").replace("summary, .txt", SUMMARY);
                let extensions = extensions.replace(SUMMARY, "txt");
                let cause = format!("the extension names no format; use one of: .{extensions}");
                Error::File { file: path.display().to_string(), line: None, cause }
            })?;
            Ok((format, Target::prepare(path, format, inputs)?))
        };
        paths.iter().map(output).collect::<Result<_>>().map(Self)
    }

    /// The one of some `formats` that a user means by a name or an extension.
    pub fn format_named(name: &str, formats: &[&'static str]) -> Option<&'static str> {
        let name = name.to_lowercase();
        let name = if name == "text" { "txt" } else { &name };
        let find = |name| formats.iter().copied().find(|&format| format == name);
        find(name).or_else(|| find(SUMMARY).filter(|_| name == "txt"))
    }

    /// The format of each file.
    pub fn formats(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|output| output.0)
    }

    /// Writes each file. One that fails does not keep the answer from the others.
    pub fn write(&self, report: &dyn Report) -> Result<()> {
        let outcomes = self.0.iter().map(|(format, target)| target.write(report, format));
        outcomes.collect::<Vec<_>>().into_iter().collect()
    }
}

impl Target {
    fn prepare(path: &Path, format: &str, inputs: &[&Path]) -> Result<Self> {
        let Some(pattern) = path.to_str().filter(|name| name.contains(OUTING)) else {
            return OutputFile::prepare(path, inputs).map(Self::Whole);
        };
        if format == "json" {
            let cause = format!("the JSON answer holds all outings; leave out {OUTING}");
            return Err(cannot_write(pattern, cause));
        }
        OutputFile::prepare(pattern.replace(OUTING, "1").as_ref(), inputs)?;
        Ok(Self::Outings {
            pattern: pattern.into(),
            inputs: inputs.iter().map(Into::into).collect(),
        })
    }

    fn write(&self, report: &dyn Report, format: &str) -> Result<()> {
        let (pattern, inputs) = match self {
            Self::Whole(file) => return file.write(|out| report.write(format, out)),
            Self::Outings { pattern, inputs } => (pattern, inputs),
        };
        // No outing is written unless all can be.
        let inputs: Vec<_> = inputs.iter().map(PathBuf::as_path).collect();
        let names = (1..=report.outing_count()).map(|n| pattern.replace(OUTING, &n.to_string()));
        let files = names.map(|name| OutputFile::prepare(name.as_ref(), &inputs));
        let mut files = files.collect::<Result<Vec<_>>>()?.into_iter().enumerate();
        files
            .try_for_each(|(place, file)| file.write(|out| report.write_outing(place, format, out)))
    }
}

/// Writes a value as one line of JSON.
pub(super) fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
