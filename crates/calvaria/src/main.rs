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
    #[command(flatten)]
    Heads(heads::Command),
    #[command(flatten)]
    Experiments(experiments::Command),
    #[command(flatten)]
    Scheduling(scheduling::Command),
}

fn main() -> ExitCode {
    calvaria_system::memory::mind_ulimit();
    let result = match Arguments::parse().command {
        Command::Plan(arguments) => plan::run(*arguments),
        Command::Check(arguments) => check::run(*arguments),
        Command::Export(arguments) => export::run(*arguments),
        Command::Heads(command) => heads::run(command),
        Command::Experiments(command) => experiments::run(command),
        Command::Scheduling(command) => scheduling::run(command),
    };
    let exit = result.unwrap_or_else(|failure| {
        exit::note(format_args!("error: {}", failure.message));
        failure.exit
    });
    ExitCode::from(exit as u8)
}
