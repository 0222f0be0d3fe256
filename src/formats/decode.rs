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

/// Why a file could not be read to its end.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "the compressed file is cut off; get it again".into(),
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
        if is_binary(text.as_bytes()) {
            return Err("this is not text in UTF-8, UTF-16 or Windows-1252".into());
        }
        // Fixed-width exports pad their cells with it.
        text.retain(|c| c != '\0');
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ended its files with Ctrl-Z, and some tools add a mark to a file that has one.
    if let Some(rest) = text.trim_end().strip_suffix('\x1a') {
        text.truncate(rest.trim_end_matches('\x1a').len());
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    unfence(&mut text);
    Ok((text, is_guess))
}

/// Whether bytes are no text. A few zero bytes after a word do not make them so.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, 1..=8 | 14..=25 | 28..=29);
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let is_padding = 4 * zeros < bytes.len() && bytes[0] != 0 && !bytes.iter().any(is_control);
    zeros > 0 && !is_padding && marked_encoding(bytes).is_none()
}

/// Takes off the code fence of a text that was copied from a chat. Lines stay in place.
fn unfence(text: &mut String) {
    const FENCE: &str = "```";
    let Some(inside) = text.trim_end().strip_suffix(FENCE) else { return };
    let start = inside.len() - inside.trim_start().len();
    if let Some(length) = inside[start..].find('\n').filter(|_| inside[start..].starts_with(FENCE))
    {
        text.truncate(inside.len());
        text.drain(start..start + length);
    }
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
