//! The command line: arguments, progress and exit status.

mod exit;
mod experiments;
mod heads;
mod plan;
mod scheduling;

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
    #[command(flatten)]
    Heads(heads::Command),
    #[command(flatten)]
    Experiments(experiments::Command),
    #[command(flatten)]
    Scheduling(scheduling::Command),
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Plan(arguments) => plan::run(*arguments),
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
