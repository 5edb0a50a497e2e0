//! TOML written by hand, with errors that say how to mend it.

use std::path::Path;

use serde::de::DeserializeOwned;

use crate::error::{FileError, quoted};
use crate::text::line_of;

/// Parses TOML that came from `path`. Where `T` denies unknown fields, a misspelt key is an
/// error with its line and the nearest key.
pub fn parse_toml<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, FileError> {
    toml::from_str(text).map_err(|error| {
        let message = error.message().trim().replace('\n', "; ");
        // A key missing from the top level has no line.
        let Some(span) = error.span().filter(|span| span.end > 0) else {
            return FileError::new(path, message);
        };
        let line = line_of(text, span.start);
        let source = text.lines().nth(line - 1).unwrap_or("").trim();
        let cause = misspelling(&message).unwrap_or_else(|| {
            let is_syntax = text.parse::<toml::Table>().is_err();
            let remedy = is_syntax.then(|| syntax_remedy(source)).flatten();
            let remedy = remedy.map(|remedy| format!("; {remedy}")).unwrap_or_default();
            format!("{message} (in {}){remedy}", quoted(source))
        });
        FileError::at_line(path, line, cause)
    })
}

/// The known word most like `word`, unless none is much like it.
pub fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&word, &other.to_lowercase());
    let best = known.iter().copied().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
    (likeness(best) > 0.7).then_some(best)
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`".
fn misspelling(message: &str) -> Option<String> {
    let (kind, rest) = [("key", "unknown field `"), ("value", "unknown variant `")]
        .into_iter()
        .find_map(|(kind, prefix)| Some((kind, message.strip_prefix(prefix)?)))?;
    let (word, expected) = rest.rsplit_once("`, expected ")?;
    let known: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
    let guess = nearest(word, &known).map(|key| format!("did you mean `{key}`? "));
    Some(format!(
        "unknown {kind} {}; {}The {kind}s here are {}",
        quoted(word),
        guess.unwrap_or_else(|| "remove or rename it. ".to_owned()),
        known.join(", ")
    ))
}

fn syntax_remedy(source: &str) -> Option<&'static str> {
    let Some((_, value)) = source.split_once('=') else {
        let is_prose = source.starts_with(char::is_alphabetic);
        return is_prose.then_some("write `key = value`, or begin a title or comment with #");
    };
    let value = value.trim();
    let decimal_comma = value.starts_with(|c: char| c.is_ascii_digit()) && value.contains(',');
    if value.contains(['“', '”', '‘', '’', '„']) {
        Some("use straight quotes (\"), not curly ones")
    } else if value.contains('\\') {
        Some("put a Windows path in single quotes, or write it with /")
    } else if decimal_comma {
        Some("write a decimal with a point (0.5), and a list in brackets ([1, 2])")
    } else if value.starts_with('[') && value.contains(';') {
        Some("separate the items of a list with commas")
    } else if value.contains('%') {
        Some("write the number without %")
    } else {
        value.starts_with(char::is_alphabetic).then_some("put text in double quotes")
    }
}
