//! From the bytes of a file to clean text, whatever saved it.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

/// The most that an input may hold once it is unpacked: some twenty million links.
pub const MAX_BYTES: u64 = 512 << 20;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// Reads to the end, and unpacks gzip on the way.
pub fn read_bytes(mut source: impl Read) -> Result<Vec<u8>, String> {
    let mut magic = Vec::new();
    source.by_ref().take(2).read_to_end(&mut magic).map_err(|error| describe(&error))?;
    let source = BufReader::new(magic.as_slice().chain(source));
    if magic == GZIP_MAGIC {
        read_limited(BufReader::new(MultiGzDecoder::new(source)))
    } else {
        read_limited(source)
    }
}

fn read_limited(source: impl BufRead) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| describe(&error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

pub fn too_large() -> String {
    format!("the file holds more than the limit of {} MiB", MAX_BYTES >> 20)
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "the compressed file is cut off".into(),
        _ => format!("cannot be read: {error}"),
    }
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with a line feed alone. Also
/// tells whether it took the text for Windows-1252, which is a guess.
pub fn decode(bytes: Vec<u8>) -> Result<(String, bool), String> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(
            "this is an .xls workbook or has a password; save it as plain .xlsx or CSV".into()
        );
    }
    let mut is_guess = false;
    let mut text = match marked_encoding(&bytes) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("the {} text is damaged or cut off", encoding.name()))?
            .into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            is_guess = true;
            decode_by_line(error.as_bytes())
        }),
    };
    if text.contains('\0') {
        return Err("this is not text in UTF-8, UTF-16 or Windows-1252".into());
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ended its files with Ctrl-Z, and some tools add a mark to a file that has one.
    if let Some(rest) = text.trim_end().strip_suffix('\x1a') {
        text.truncate(rest.trim_end_matches('\x1a').len());
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok((text, is_guess))
}

/// The encoding that a byte-order mark or the zero bytes of UTF-16 show, and the mark's length.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// Falls back on Windows-1252 one line at a time, so that a name still matches itself in a file
/// that was pieced together from both encodings.
fn decode_by_line(bytes: &[u8]) -> String {
    let decode = |line| match str::from_utf8(line) {
        Ok(line) => line.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    bytes.split_inclusive(|&byte| byte == b'\n').map(decode).collect()
}
