//! Text files: UTF-8, or UTF-16 with its byte-order mark.

use std::borrow::Cow;
use std::path::Path;

use crate::disk::OpenFile;
use crate::error::{Fault, FileError};

const LARGEST_TEXT: u64 = 1 << 30;
/// What stands for bytes that are not UTF-8.
const UNREADABLE: &str = "\u{fffd}";
/// A code page's µm, which would otherwise be taken for metres.
const UNREADABLE_UNIT: &str = "\u{fffd}m";

/// Reads text, without its byte-order mark and with `\n` line ends.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    read(path).and_then(|text| without(UNREADABLE, text)).map_err(|fault| fault.in_file(path))
}

/// The same for a file of numbers, in whose titles and remarks a letter may be unreadable.
pub(crate) fn read_numbers(path: &Path) -> Result<String, Fault> {
    without(UNREADABLE_UNIT, read(path)?)
}

/// The line, from 1, that holds a byte offset.
pub fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Text for a CSV cell that a spreadsheet must not run as a formula. Not for numbers.
pub fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

fn read(path: &Path) -> Result<String, Fault> {
    let file = OpenFile::open(path)?;
    // A large file that is no text is refused unread.
    decode(&file.head)?;
    decode(&file.read_all(LARGEST_TEXT)?)
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if !text.contains('\0') {
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        Err(Fault::new("it is a workbook or an archive, not text; save the sheet as CSV"))
    } else {
        Err(Fault::new("it is not a text file; check the path, or save it as UTF-8 text"))
    }
}

fn without(unreadable: &str, text: String) -> Result<String, Fault> {
    let Some(offset) = text.find(unreadable) else { return Ok(text) };
    let cause =
        "the text is in a legacy code page, and the file does not say which; save it as UTF-8";
    Err(Fault::at_line(line_of(&text, offset), cause))
}
