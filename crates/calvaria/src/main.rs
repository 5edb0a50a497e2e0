//! The command line: arguments, progress and exit status.

mod check;
mod exit;
mod experiments;
mod export;
mod flags;
mod heads;
mod plan;
mod progress;
mod scheduling;
mod tell;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Plans cranial vault remodelling by integer programming.
/// Research software, not a medical device.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Plan one skull: choose the cuts and where each piece goes.
    Plan(Box<plan::Arguments>),
    /// Test and measure a plan: an earlier one, one edited by hand, or one from another program.
    Check(Box<check::Arguments>),
    /// Write a skull's table for NumPy, or its integer program as MPS, for a solver of your own.
    Export(Box<export::Arguments>),
    /// Show how a mesh is read, what was repaired, and the size of its vault.
    Inspect(Box<heads::inspect::Arguments>),
    /// Make a library from normal heads: an ideal, and a measure of how far a head is from them.
    Library(heads::library::Arguments),
    /// Write a synthetic skull to a mesh file.
    Synth(heads::synth::Arguments),
    #[command(flatten)]
    Experiments(experiments::Command),
    /// Schedule intervals, shapes or sets of cells by local ratio, with a guarantee.
    Schedule(scheduling::schedule::Arguments),
    /// Reshape the bandeau, by rearranging its segments and by bending it at kerfs.
    Bandeau(Box<scheduling::bandeau::Arguments>),
}

fn main() -> ExitCode {
    calvaria_system::memory::mind_ulimit();
    let result = match Arguments::parse().command {
        Command::Plan(arguments) => plan::run(*arguments),
        Command::Check(arguments) => check::run(*arguments),
        Command::Export(arguments) => export::run(*arguments),
        Command::Inspect(arguments) => heads::inspect::run(&arguments),
        Command::Library(arguments) => heads::library::run(&arguments),
        Command::Synth(arguments) => heads::synth::run(&arguments),
        Command::Experiments(command) => experiments::run(command),
        Command::Schedule(arguments) => scheduling::schedule::run(&arguments),
        Command::Bandeau(arguments) => scheduling::bandeau::run(&arguments),
    };
    let exit = result.unwrap_or_else(|failure| {
        exit::note(format_args!("error: {}", failure.message));
        failure.exit
    });
    ExitCode::from(exit as u8)
}
