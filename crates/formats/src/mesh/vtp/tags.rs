//! A flat scan of XML tags. A general parser will not do: raw appended data is not XML, and
//! inline arrays are too large to copy.

use crate::error::Fault;
use crate::mesh::cursor::{ends_early, find, parse};

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    /// With its `/` if the tag closes an element; `!--` for a comment.
    pub name: &'a [u8],
    pub attributes: &'a [u8],
    /// What stands between this tag and the next.
    pub text: &'a [u8],
}

impl<'a> Tag<'a> {
    pub fn get(&self, wanted: &str) -> Option<&'a [u8]> {
        let mut rest = self.attributes;
        loop {
            let (key, tail) = rest.split_at(rest.iter().position(|&byte| byte == b'=')?);
            let (quote, tail) = tail[1..].trim_ascii_start().split_first()?;
            let (value, tail) = tail.split_at(tail.iter().position(|byte| byte == quote)?);
            if key.trim_ascii() == wanted.as_bytes() {
                return Some(value.trim_ascii());
            }
            rest = &tail[1..];
        }
    }

    /// A count, which is zero if absent.
    pub fn count(&self, wanted: &str) -> Result<u64, Fault> {
        self.get(wanted).map_or(Ok(0), parse)
    }
}

/// The tags up to the end of the document or its `AppendedData`, whose text is all that follows.
pub(super) fn scan(mut rest: &[u8]) -> Result<Vec<Tag<'_>>, Fault> {
    let next_tag = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'<');
    let mut tags = Vec::new();
    loop {
        rest = &rest[next_tag(rest).ok_or_else(ends_early)? + 1..];
        let (name, attributes);
        if let Some(comment) = rest.strip_prefix(b"!--") {
            let end = find(comment, b"-->").ok_or_else(ends_early)?;
            (name, attributes, rest) = (&rest[..3], &comment[..end], &comment[end + 3..]);
        } else {
            let mut in_quotes = false;
            let end = rest.iter().position(|&byte| {
                in_quotes ^= byte == b'"';
                byte == b'>' && !in_quotes
            });
            let inside = &rest[..end.ok_or_else(ends_early)?];
            let gap = inside.iter().position(u8::is_ascii_whitespace).unwrap_or(inside.len());
            (name, attributes, rest) = (&inside[..gap], &inside[gap..], &rest[inside.len() + 1..]);
        }
        if matches!(name, b"AppendedData" | b"/VTKFile") {
            tags.push(Tag { name, attributes, text: rest });
            return Ok(tags);
        }
        tags.push(Tag { name, attributes, text: &rest[..next_tag(rest).unwrap_or(rest.len())] });
    }
}
