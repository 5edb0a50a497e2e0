//! The groups of flags that `plan`, `check` and `export` share.

mod files;
mod limits;
mod settings;

pub use files::FileFlags;
pub use limits::LimitFlags;
pub use settings::{ModelFlags, SettingFlags, use_threads};
