//! A place in a file that mixes lines of text with binary data.

use std::str::FromStr;

use super::scalar::{Encoding, Scalar};
use crate::error::{Fault, quoted};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where the latest word or line began.
    mark: usize,
}

impl<'a> Cursor<'a> {
    /// At the start of a text, after any byte-order mark.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::binary(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
    }

    pub fn binary(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, mark: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Fault> {
        let taken = self.rest().get(..count).ok_or_else(Fault::ends_early)?;
        self.position += count;
        Ok(taken)
    }

    /// The rest of the line. Its end, which is passed, may be LF, CRLF or CR.
    pub fn line(&mut self) -> Option<&'a [u8]> {
        let rest = Some(self.rest()).filter(|rest| !rest.is_empty())?;
        let end = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        let ending = if rest[end..].starts_with(b"\r\n") { 2 } else { 1 };
        self.mark = self.position;
        self.position += rest.len().min(end + ending);
        Some(&rest[..end])
    }

    /// The next word, on this line or a later one.
    pub fn word(&mut self) -> Option<&'a [u8]> {
        self.position += self.rest().iter().position(|byte| !is_blank(byte))?;
        let rest = self.rest();
        let end = rest.iter().position(is_blank).unwrap_or(rest.len());
        self.mark = self.position;
        self.position += end;
        Some(&rest[..end])
    }

    /// Passes the next word if it is `keyword`, in any letter case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let mut ahead = self.clone();
        let found = ahead.word().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        if found {
            *self = ahead;
        }
        found
    }

    /// The next word, as a number or count.
    pub fn number<T: FromStr>(&mut self) -> Result<T, Fault> {
        let word = self.word().ok_or_else(Fault::ends_early)?;
        parse(word).map_err(|fault| self.locate(fault))
    }

    /// The next value of an array. Every index that fits in memory is exact as an `f64`.
    pub fn value(&mut self, scalar: Scalar, encoding: Encoding) -> Result<f64, Fault> {
        match encoding {
            Encoding::Ascii => self.number(),
            Encoding::Binary(order) => Ok(scalar.decode(self.take(scalar.size())?, order)),
        }
    }

    /// Refuses a header's claim to `count` things of at least `size` bytes that cannot all follow.
    pub fn check_room(&self, count: u64, size: usize, things: &str) -> Result<usize, Fault> {
        let left = self.rest().len();
        if count.saturating_mul(size as u64) > left as u64 {
            let cause = format!("its header claims {count} {things}, but only {left} bytes follow");
            return Err(Fault::damaged(cause));
        }
        Ok(count as usize)
    }

    /// Puts a fault on the line of the latest word.
    pub fn locate(&self, fault: Fault) -> Fault {
        let mut lines = Self::binary(&self.bytes[..self.bytes.len().min(self.mark + 1)]);
        fault.with_line(std::iter::from_fn(|| lines.line()).count().max(1))
    }

    pub fn unexpected(&self, word: &[u8], wanted: &str) -> Fault {
        self.locate(Fault::damaged(format!("found {} where {wanted} should be", quoted(word))))
    }
}

/// Ctrl-Z and zero bytes pad the ends of some files.
pub(super) fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a)
}

pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

pub(super) fn parse<T: FromStr>(word: &[u8]) -> Result<T, Fault> {
    let text = std::str::from_utf8(word).unwrap_or("");
    // Exporters that follow the system's locale write decimal commas.
    text.parse()
        .or_else(|_| text.replacen(',', ".", 1).parse())
        .or_else(|error| if is_windows_nan(text) { "NaN".parse() } else { Err(error) })
        .map_err(|_| Fault::damaged(format!("found {} where a number should be", quoted(word))))
}

/// Microsoft's C library prints what is not finite as `-nan(ind)`, `1.#QNAN` or `-1.#INF00`.
fn is_windows_nan(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+']);
    ["1.#", "1,#", "nan("].iter().any(|start| unsigned.starts_with(start))
}

pub(super) fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}
