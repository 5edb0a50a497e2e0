//! The groups of flags that `plan`, `check` and `export` share.

mod files;
mod limits;
mod settings;

use std::fmt::Display;
use std::str::FromStr;

use strum::VariantArray;

pub use files::FileFlags;
pub use limits::LimitFlags;
pub use settings::{ModelFlags, SettingFlags, use_threads};

/// Reads a number, or the word that lifts a limit.
fn or_none<T: FromStr<Err: Display>>(text: &str) -> Result<Option<T>, String> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    text.parse().map(Some).map_err(|error| format!("{error}; give a number, or none"))
}

/// Reads one of a setting's words, and lists them if it is none.
pub fn word<T: FromStr + Display + VariantArray>(text: &str) -> Result<T, String> {
    let words = Vec::from_iter(T::VARIANTS.iter().map(T::to_string));
    text.trim().parse().map_err(|_| format!("`{text}` is not one of: {}", words.join(", ")))
}
