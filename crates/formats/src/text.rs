//! Text in whichever encoding an editor or spreadsheet chose.

use std::borrow::Cow;
use std::path::Path;

use crate::disk::OpenFile;
use crate::error::{Fault, FileError};

const LARGEST_TEXT: u64 = 1 << 30;

/// Reads UTF-8, UTF-16 or UTF-32 text, without its byte-order mark and with `\n` line ends.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    read(path, CodePages::Refused).map_err(|fault| fault.in_file(path))
}

/// Decodes bytes as [`read_text`] does. `None` means that they are not Unicode text.
pub fn decode_text(bytes: &[u8]) -> Option<String> {
    decode(bytes, CodePages::Refused).ok()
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

/// What to do with a legacy code page, which a file never names.
#[derive(Clone, Copy)]
pub(crate) enum CodePages {
    /// Names and paths would be garbled by a wrong guess.
    Refused,
    /// Only the ASCII matters, and that is the same in all of them.
    Accepted,
}

pub(crate) fn read(path: &Path, code_pages: CodePages) -> Result<String, Fault> {
    let file = OpenFile::open(path)?;
    if Wide::detect(&file.head).is_none() && file.head.contains(&0) {
        return Err(not_text(&file.head));
    }
    decode(&file.read_all(LARGEST_TEXT)?, code_pages)
}

pub(crate) fn decode(bytes: &[u8], code_pages: CodePages) -> Result<String, Fault> {
    let text = match (Wide::detect(bytes), std::str::from_utf8(bytes), code_pages) {
        (Some(wide), ..) => wide.decode(bytes).ok_or_else(|| not_text(bytes))?,
        (None, Ok(text), _) => text.to_owned(),
        (None, Err(_), CodePages::Accepted) => bytes.iter().map(|&b| char::from(b)).collect(),
        (None, Err(error), CodePages::Refused) => {
            let line = line_of(&String::from_utf8_lossy(bytes), error.valid_up_to());
            let cause = "the text is in a legacy code page, and the file does not say which; \
                         save it as UTF-8";
            return Err(Fault::at_line(line, cause));
        }
    };
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(not_text(bytes));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn not_text(bytes: &[u8]) -> Fault {
    Fault::new(if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        "it is a workbook or an archive, not text; save the sheet as CSV"
    } else {
        "it is not a text file; check the path, or save it as UTF-8 text"
    })
}

/// An encoding with more than one byte to a code unit.
#[derive(Clone, Copy)]
pub(crate) enum Wide {
    Little16,
    Big16,
    Little32,
    Big32,
}

impl Wide {
    /// By the byte-order mark, or else by the zero bytes of two ASCII characters.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Some(Self::Little32),
            [0, 0, 0xfe, 0xff, ..] => Some(Self::Big32),
            [0xff, 0xfe, ..] | [1..128, 0, 1..128, 0, ..] => Some(Self::Little16),
            [0xfe, 0xff, ..] | [0, 1..128, 0, 1..128, ..] => Some(Self::Big16),
            _ => None,
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        let narrow = |unit: fn([u8; 2]) -> u16| {
            let (units, []) = bytes.as_chunks() else { return None };
            char::decode_utf16(units.iter().map(|&pair| unit(pair))).map(Result::ok).collect()
        };
        let broad = |unit: fn([u8; 4]) -> u32| {
            let (units, []) = bytes.as_chunks() else { return None };
            units.iter().map(|&four| char::from_u32(unit(four))).collect()
        };
        match self {
            Self::Little16 => narrow(u16::from_le_bytes),
            Self::Big16 => narrow(u16::from_be_bytes),
            Self::Little32 => broad(u32::from_le_bytes),
            Self::Big32 => broad(u32::from_be_bytes),
        }
    }
}
