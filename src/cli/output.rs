//! Where an answer goes: standard output in one format, and files in those of their extensions.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::cli::file::OutputFile;
use crate::{Error, Result};

/// The format for people, which is the default and that of `.txt` files, unless a command
/// has a format `txt` too.
pub const SUMMARY: &str = "summary";

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// What to print: summary, json, or another format that the command writes
    #[arg(long, default_value = SUMMARY)]
    pub format: String,

    /// Also write a file, in the format that its extension names; may be repeated
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
}

impl OutputArgs {
    /// Checks, before any work is done, that the formats are among the command's `formats` and
    /// that the files can be written and are not its `inputs`.
    pub fn prepare(&self, formats: &[&'static str], inputs: &[&Path]) -> Result<Outputs> {
        let known = |name: &str| {
            let name = name.to_lowercase();
            let name = if name == "text" { "txt" } else { &name };
            let find = |name| formats.iter().copied().find(|&format| format == name);
            find(name).or_else(|| find(SUMMARY).filter(|_| name == "txt"))
        };
        let printed = known(&self.format).ok_or_else(|| {
            Error::Invalid(format!("--format takes one of: {}", formats.join(", ")))
        })?;
        let mut files = Vec::new();
        for path in &self.outputs {
            // A format may have two extensions, as `steps.csv` does.
            let name = path.to_string_lossy().to_lowercase();
            let long = formats.iter().find(|f| f.contains('.') && name.ends_with(*f)).copied();
            let format = long.or_else(|| known(path.extension()?.to_str()?));
            let format = format.ok_or_else(|| {
                let extensions = formats.join(", .").replace("summary, .txt", SUMMARY);
                let extensions = extensions.replace(SUMMARY, "txt");
                let cause = format!("the extension names no format; use one of: .{extensions}");
                Error::File { file: path.display().to_string(), line: None, cause }
            })?;
            files.push((format, OutputFile::prepare(path, inputs)?));
        }
        Ok(Outputs { printed, files })
    }
}

/// Checked destinations, each with its format.
pub struct Outputs {
    printed: &'static str,
    files: Vec<(&'static str, OutputFile)>,
}

impl Outputs {
    pub fn has(&self, format: &str) -> bool {
        self.printed == format || self.files.iter().any(|file| file.0 == format)
    }

    /// Calls `render` with the format of each destination. One that fails does not keep the answer
    /// from the others.
    pub fn write(&self, render: impl Fn(&str, &mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.write_files(&render).and(print(|out| render(self.printed, out)))
    }

    /// The same, but prints nothing.
    pub fn write_files(
        &self,
        render: impl Fn(&str, &mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        for (format, file) in &self.files {
            outcome = outcome.and(file.write(|out| render(format, out)));
        }
        outcome
    }
}

/// Writes a value as one line of JSON.
pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Writes to standard output. A reader that has closed the pipe wants no more, which is no fault.
pub fn print(render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match render(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(crate::cli::file::cannot_write("standard output", error))
        }
        _ => Ok(()),
    }
}

/// Tells the user, on standard error, of something that they may not expect.
pub fn notice(message: impl Display) {
    tell("note", message);
}

/// Writes one line to standard error, if that is still open.
pub fn tell(kind: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "{kind}: {}", message.to_string().replace(char::is_control, " "));
}
