//! A spec's text, and errors that point into it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use calvaria_formats::{FileError, line_of, parse_toml, read_text};
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};

use crate::RunError;
use crate::stored::{FORMAT, newer_format};

/// A spec file, decoded, with its keys in their usual spelling.
#[derive(Clone, Debug)]
pub struct SpecText {
    pub(super) path: PathBuf,
    text: String,
}

impl SpecText {
    /// Reads any usual text encoding. `Time-Limit` and `"time limit"` become `time_limit`.
    pub fn read(path: &Path) -> Result<Self, RunError> {
        let mut text = read_text(path)?;
        let mut keys = Vec::new();
        if let Ok(table) = DeTable::parse(&text) {
            respell(table.get_ref(), &mut keys);
        }
        keys.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        for (span, key) in keys {
            text.replace_range(span, &key);
        }
        let spec = Self { path: path.to_owned(), text };
        match spec.parse::<toml::Table>()?.get("format").and_then(toml::Value::as_integer) {
            Some(format) if format > i64::from(FORMAT) => {
                Err(newer_format(path, format.try_into().unwrap_or(u32::MAX)).into())
            }
            _ => Ok(spec),
        }
    }

    /// Reads the text as a `T`. An error has the line, and the nearest key to a misspelt one.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, RunError> {
        Ok(parse_toml(&self.path, &self.text)?)
    }

    /// The decoded text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether the spec has this key at its top level.
    pub fn has(&self, key: &str) -> bool {
        self.parse::<toml::Table>().is_ok_and(|table| table.contains_key(key))
    }

    /// Where the spec's paths begin.
    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub(super) fn error(&self, cause: impl ToString) -> RunError {
        FileError::new(&self.path, cause.to_string()).into()
    }

    pub(super) fn error_at(&self, span: &Range<usize>, cause: impl ToString) -> RunError {
        FileError::at_line(&self.path, line_of(&self.text, span.start), cause.to_string()).into()
    }
}

fn respell(table: &DeTable<'_>, keys: &mut Vec<(Range<usize>, String)>) {
    for (key, value) in table {
        let usual = key.get_ref().trim().to_lowercase().replace([' ', '-'], "_");
        if usual != *key.get_ref() && usual.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
        {
            keys.push((key.span(), usual));
        }
        match value.get_ref() {
            DeValue::Table(table) => respell(table, keys),
            DeValue::Array(items) => {
                let tables = items.iter().filter_map(|item| item.get_ref().as_table());
                tables.for_each(|table| respell(table, keys));
            }
            _ => {}
        }
    }
}
