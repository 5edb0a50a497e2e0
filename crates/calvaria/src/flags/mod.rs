//! The groups of flags that `plan`, `check` and `export` share.

mod files;
mod frames;
mod limits;
mod settings;

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use strum::VariantArray;

pub use files::FileFlags;
pub use frames::{FrameFlags, PairFlags};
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

/// Reads the name of a file to write. Insisting on its ending also keeps a slip of the hand from
/// replacing an input.
pub fn ending(end: &'static str) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |name| match name.to_ascii_lowercase().ends_with(end) {
        true => Ok(name.into()),
        false => Err(format!("end its name with {end}")),
    }
}
