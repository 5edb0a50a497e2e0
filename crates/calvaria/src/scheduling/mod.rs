//! The commands of the thesis's chapter 3, and the JSON and the picture that both write.

pub mod bandeau;
mod curves;
pub mod schedule;

use std::path::Path;

use calvaria_formats::{write_atomically, write_output};

use crate::exit::{Failure, print};

/// The version of both commands' JSON.
const FORMAT: u32 = 1;

fn write_picture(path: &Path, svg: &str) -> Result<(), Failure> {
    Ok(write_output(path, |path| write_atomically(path, svg))?)
}

fn print_json(report: &impl serde::Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(report).map_err(Failure::failed)?)
}
