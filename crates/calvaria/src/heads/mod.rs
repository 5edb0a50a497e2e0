//! The commands that look at heads and make them.

mod comparison;
mod inspect;
mod landmark_file;
mod library;
mod picture;
mod synth;

use crate::exit::{Exit, Failure};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show how a mesh is read, what was repaired, and the size of its vault.
    Inspect(Box<inspect::Arguments>),
    /// Make a library from normal heads: an ideal, and a measure of how far a head is from them.
    Library(library::Arguments),
    /// Write a synthetic skull to a mesh file.
    Synth(synth::Arguments),
}

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Library(arguments) => library::run(&arguments),
        Command::Synth(arguments) => synth::run(&arguments),
    }
}
