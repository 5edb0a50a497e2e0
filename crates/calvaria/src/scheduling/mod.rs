//! The commands of the thesis's chapter 3.

mod bandeau;
mod curves;
mod schedule;

use std::path::{Path, PathBuf};

use crate::exit::{Exit, Failure, print};

/// The version of both commands' JSON.
const FORMAT: u32 = 1;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Schedule intervals, shapes or sets of cells by local ratio, with a guarantee.
    Schedule(schedule::Arguments),
    /// Reshape the bandeau, by rearranging its segments and by bending it at kerfs.
    Bandeau(Box<bandeau::Arguments>),
}

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Schedule(arguments) => schedule::run(&arguments),
        Command::Bandeau(arguments) => bandeau::run(&arguments),
    }
}

/// Insisting on the extension also keeps a slip of the hand from replacing an input file.
fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = Path::new(text).extension().is_some_and(|end| end.eq_ignore_ascii_case("svg"));
    is_svg.then(|| text.into()).ok_or("the picture is SVG: end its name with .svg")
}

fn write_picture(path: &Path, svg: &str) -> Result<(), Failure> {
    calvaria_formats::write_atomically(path, svg).map_err(Failure::bad_input)
}

fn print_json(report: &impl serde::Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(report).map_err(Failure::failed)?)
}
