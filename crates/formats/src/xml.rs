//! A flat scan of XML tags. A general parser will not do: raw appended data is not XML, and
//! inline arrays are too large to copy.

use crate::error::Fault;

#[derive(Clone, Copy)]
pub(crate) struct Tag<'a> {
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

    /// Whether the tag is a whole element, as `<Strips />` is.
    pub fn is_empty_element(&self) -> bool {
        self.attributes.ends_with(b"/")
    }
}

/// The tags up to the first with one of the `last` names, whose text is all that follows.
pub(crate) fn scan<'a>(mut rest: &'a [u8], last: &[&str]) -> Result<Vec<Tag<'a>>, Fault> {
    let next_tag = |bytes: &[u8]| bytes.iter().position(|&byte| byte == b'<');
    let mut tags = Vec::new();
    loop {
        rest = &rest[next_tag(rest).ok_or_else(Fault::ends_early)? + 1..];
        let (name, attributes);
        if let Some(comment) = rest.strip_prefix(b"!--") {
            let end = comment.windows(3).position(|three| three == b"-->");
            let end = end.ok_or_else(Fault::ends_early)?;
            (name, attributes, rest) = (&rest[..3], &comment[..end], &comment[end + 3..]);
        } else {
            let mut open_quote = None;
            let end = rest.iter().position(|&byte| {
                match open_quote {
                    None if matches!(byte, b'"' | b'\'') => open_quote = Some(byte),
                    Some(quote) if byte == quote => open_quote = None,
                    _ => {}
                }
                byte == b'>' && open_quote.is_none()
            });
            let inside = &rest[..end.ok_or_else(Fault::ends_early)?];
            let gap = inside.iter().position(u8::is_ascii_whitespace).unwrap_or(inside.len());
            (name, attributes, rest) = (&inside[..gap], &inside[gap..], &rest[inside.len() + 1..]);
        }
        if last.iter().any(|last| name == last.as_bytes()) {
            tags.push(Tag { name, attributes, text: rest });
            return Ok(tags);
        }
        tags.push(Tag { name, attributes, text: &rest[..next_tag(rest).unwrap_or(rest.len())] });
    }
}
