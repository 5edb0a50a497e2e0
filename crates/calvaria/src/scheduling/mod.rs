//! The commands of the thesis's chapter 3.

mod bandeau;
mod curves;
mod output;
mod schedule;

use crate::exit::{Exit, Failure};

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
