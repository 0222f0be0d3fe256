//! Files that appear whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::formats::Text;
use crate::model::{Error, Result};

/// A path that was found to be writable.
pub struct OutputFile {
    name: String,
    /// With links followed, so that a link stays one.
    path: PathBuf,
}

impl OutputFile {
    /// Fails if the file cannot be written or is one of the `inputs`. It leaves nothing behind.
    pub fn prepare(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let name = path.display().to_string();
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let mut inputs =
            inputs.iter().filter_map(|input| Text::locate(input).0.canonicalize().ok());
        if inputs.any(|input| input == path) {
            return Err(cannot_write(&name, "it is the input; choose another name"));
        }
        let file = Self { name, path };
        file.probe().map_err(|error| cannot_write(&file.name, error))?;
        Ok(file)
    }

    /// Writes a draft beside the file, and gives it the file's name once it is complete.
    pub fn write(&self, render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let fill = |file: &File| {
            let mut out = BufWriter::with_capacity(1 << 16, file);
            render(&mut out).and_then(|()| out.flush())
        };
        let outcome = if self.is_stream() {
            File::create(&self.path).and_then(|stream| fill(&stream))
        } else {
            self.draft().and_then(|draft| {
                fill(draft.as_file())?;
                draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
            })
        };
        outcome.map_err(|error| cannot_write(&self.name, error))
    }

    fn probe(&self) -> io::Result<()> {
        if self.is_stream() {
            return Ok(());
        }
        match File::options().append(true).open(&self.path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => self.draft().map(drop),
        }
    }

    /// Whether this is a pipe or a device, which is written to and not replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|entry| !entry.is_file() && !entry.is_dir())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        let draft = builder.prefix(".eulerize-").make_in(folder, |path| File::create_new(path))?;
        if let Ok(replaced) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(replaced.permissions())?;
        }
        Ok(draft)
    }
}

/// Says why the file or stream of this name was not written.
pub fn cannot_write(name: &str, cause: impl Display) -> Error {
    Error::File { file: name.into(), line: None, cause: format!("cannot be written: {cause}") }
}
