//! The JSON and the picture that both commands write.

use std::path::{Path, PathBuf};

use calvaria_formats::{write_atomically, write_output};

use crate::exit::{Failure, print};

/// The version of both commands' JSON.
pub const FORMAT: u32 = 1;

/// Insisting on the extension also keeps a slip of the hand from replacing an input file.
pub fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = Path::new(text).extension().is_some_and(|end| end.eq_ignore_ascii_case("svg"));
    is_svg.then(|| text.into()).ok_or("the picture is SVG: end its name with .svg")
}

pub fn write_picture(path: &Path, svg: &str) -> Result<(), Failure> {
    Ok(write_output(path, |path| write_atomically(path, svg))?)
}

pub fn print_json(report: &impl serde::Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(report).map_err(Failure::failed)?)
}
