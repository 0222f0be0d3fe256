//! Where an answer goes: to files, in the formats of their extensions.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::file::OutputFile;
use crate::formats::Verdict;
use crate::model::{Error, Result};

/// The format for people. It is that of `.txt` files, unless a report has a format `txt` too.
pub const SUMMARY: &str = "summary";

/// An answer that can be written down.
pub trait Report {
    /// The names of its formats.
    fn formats(&self) -> &'static [&'static str];

    /// Writes it in one of these.
    fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()>;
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
pub struct Outputs(Vec<(&'static str, OutputFile)>);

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
            Ok((format, OutputFile::prepare(path, inputs)?))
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
        let outcomes =
            self.0.iter().map(|(format, file)| file.write(|out| report.write(format, out)));
        outcomes.collect::<Vec<_>>().into_iter().collect()
    }
}

/// Writes a value as one line of JSON.
pub(super) fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
