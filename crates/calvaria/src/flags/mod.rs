//! The groups of flags that `plan`, `check` and `export` share.

mod files;
mod limits;
mod settings;

pub use files::FileFlags;
pub use limits::LimitFlags;
pub use settings::{ModelFlags, SettingFlags, use_threads};

/// Reads a number, or the word that lifts a limit.
fn or_none<T: std::str::FromStr<Err: std::fmt::Display>>(text: &str) -> Result<Option<T>, String> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    text.parse().map(Some).map_err(|error| format!("{error}; give a number, or none"))
}
