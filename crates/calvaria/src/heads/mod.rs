//! The commands that look at heads and make them.

mod inspect;
mod landmark_file;
mod picture;
mod synth;

use crate::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show how a mesh is read, what was repaired, and the size of its vault.
    Inspect(Box<inspect::Arguments>),
    /// Write a synthetic skull to a mesh file.
    Synth(synth::Arguments),
}

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Synth(arguments) => synth::run(&arguments),
    }
}
