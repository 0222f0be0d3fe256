//! An input that can be read more than once, and what kind of map it holds.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;

use crate::formats::{MAX_BYTES, Text};
use crate::model::{Error, Result};

/// How much of a file is looked at to tell its kind.
const HEAD: u64 = 1 << 16;
/// A packed map may unfold to [`MAX_BYTES`], or to so many times its size. Real ones reach 20.
const MAX_RATIO: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapFormat {
    Pbf,
    OsmXml,
    GeoJson,
    GraphMl,
}

/// A file that may hold a map, plain or packed by gzip or bzip2.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    content: Content,
    pub(in crate::maps) kind: Option<MapFormat>,
}

#[derive(Clone, Debug)]
enum Content {
    File(PathBuf),
    Bytes(Vec<u8>),
}

impl Source {
    /// Opens a file, or reads standard input if the path is `-`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if let (_, Some(_sheet)) = Text::locate(path) {
            let name = path.display().to_string();
            return Ok(Self { name, content: Content::File(path.into()), kind: None });
        }
        let (name, content) = if path == Path::new("-") {
            ("standard input".into(), hold(io::stdin()))
        } else if path.is_file() {
            (path.display().to_string(), Ok(Content::File(path.into())))
        } else {
            (path.display().to_string(), File::open(path).and_then(hold))
        };
        match content {
            Ok(content) => Self::new(name, content),
            Err(error) => Err(Error::File { file: name, line: None, cause: describe(&error) }),
        }
    }

    /// Takes the bytes of a file, and the name that messages call it by.
    ///
    /// # Errors
    ///
    /// If they are packed, and damaged.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::new(name.into(), Content::Bytes(bytes.into()))
    }

    /// Whether this is OpenStreetMap data, GeoJSON or OSMnx GraphML.
    pub fn is_map(&self) -> bool {
        self.kind.is_some()
    }

    /// The whole input as text, for the readers of other formats.
    ///
    /// # Errors
    ///
    /// As for [`Text::open`].
    pub fn text(&self) -> Result<Text> {
        match &self.content {
            Content::File(path) if !self.is_map() => Text::open(path),
            _ => Text::read(&self.name, self.reader()?),
        }
    }

    fn new(name: String, content: Content) -> Result<Self> {
        let mut source = Self { name, content, kind: None };
        let mut head = Vec::new();
        let read = source.reader()?.take(HEAD).read_to_end(&mut head);
        read.map_err(|error| source.error(describe(&error)))?;
        source.kind = kind(&source.name.to_lowercase(), &head);
        // OpenStreetMap XML is streamed as UTF-8, so any other encoding is converted first.
        let is_utf8 = str::from_utf8(&head).map_or_else(|e| e.error_len().is_none(), |_| true);
        let declared = String::from_utf8_lossy(&head[..head.len().min(80)]).to_lowercase();
        let is_legacy = declared.contains("iso-8859") || declared.contains("windows-125");
        if source.kind == Some(MapFormat::OsmXml) && (!is_utf8 || is_legacy || head.contains(&0)) {
            source.content = Content::Bytes(source.text()?.as_str().into());
        }
        Ok(source)
    }

    /// The unpacked bytes, from the start.
    pub(super) fn reader(&self) -> Result<Box<dyn BufRead + Send + '_>> {
        let unreadable = |error| self.error(describe(&error));
        let (mut raw, size): (Box<dyn BufRead + Send>, _) = match &self.content {
            Content::File(path) => {
                let file = File::open(path).map_err(unreadable)?;
                let size = file.metadata().map_err(unreadable)?.len();
                (Box::new(buffered(file)), size)
            }
            Content::Bytes(bytes) => (Box::new(bytes.as_slice()), bytes.len() as u64),
        };
        let unpacked: Box<dyn Read + Send> = match raw.fill_buf().map_err(unreadable)? {
            [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(raw)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Box::new(MultiBzDecoder::new(raw)),
            _ => return Ok(raw),
        };
        Ok(Box::new(buffered(Limited(unpacked.take(MAX_BYTES.max(MAX_RATIO * size) + 1)))))
    }

    pub(in crate::maps) fn name(&self) -> &str {
        &self.name
    }

    pub(in crate::maps) fn error(&self, cause: impl Display) -> Error {
        Error::File { file: self.name.clone(), line: None, cause: cause.to_string() }
    }

    /// A fault at an offset into the unpacked bytes.
    pub(super) fn error_at(&self, offset: u64, cause: impl Display) -> Error {
        let line = self.reader().ok().map(|reader| {
            let (mut reader, mut line) = (reader.take(offset), 1);
            while let Ok(chunk @ [_, ..]) = reader.fill_buf() {
                line += chunk.iter().filter(|&&byte| byte == b'\n').count();
                let length = chunk.len();
                reader.consume(length);
            }
            line
        });
        Error::File { file: self.name.clone(), line, cause: cause.to_string() }
    }
}

/// A reader that fails at its limit, instead of ending there.
struct Limited<R>(io::Take<R>);

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.limit() > 0 {
            return self.0.read(buffer);
        }
        let least = MAX_BYTES >> 20;
        Err(io::Error::other(format!(
            "it unpacks beyond the limit of {least} MiB and {MAX_RATIO} times its size"
        )))
    }
}

/// Keeps a stream, which cannot be read twice.
fn hold(stream: impl Read) -> io::Result<Content> {
    let mut bytes = Vec::new();
    if stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(io::Error::other(format!("a stream may hold {limit} MiB; save it as a file")));
    }
    Ok(Content::Bytes(bytes))
}

fn buffered<R: Read>(reader: R) -> BufReader<R> {
    BufReader::with_capacity(1 << 16, reader)
}

pub(super) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "the compressed file is cut off; get it again".into(),
        _ => format!("cannot be read: {error}"),
    }
}

/// Goes by the content, and by the name where a damaged file shows nothing.
fn kind(name: &str, head: &[u8]) -> Option<MapFormat> {
    let is_printable = |byte: &&u8| byte.is_ascii_graphic();
    let text: String = head.iter().filter(is_printable).map(|&byte| char::from(byte)).collect();
    let has = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
    let name = name.trim_end_matches(".gz").trim_end_matches(".bz2");
    match text.chars().next() {
        _ if head.is_empty() => None,
        _ if head.get(6..15) == Some(b"OSMHeader") => Some(MapFormat::Pbf),
        Some('<') if has(&["<graphml"]) => {
            has(&["\"crs\"", "'crs'", "\"osmid\"", "'osmid'"]).then_some(MapFormat::GraphMl)
        }
        Some('<') if has(&["<osm"]) => Some(MapFormat::OsmXml),
        Some('{') if has(&["\"models\":["]) => None,
        Some('{') if has(&["\"FeatureCollection\"", "\"coordinates\":", "\"osm3s\":"]) => {
            Some(MapFormat::GeoJson)
        }
        _ if name.ends_with(".pbf") => Some(MapFormat::Pbf),
        _ if name.ends_with(".osm") => Some(MapFormat::OsmXml),
        _ => name.ends_with(".geojson").then_some(MapFormat::GeoJson),
    }
}
