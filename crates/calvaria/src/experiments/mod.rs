//! `run`, `status` and `report`, and the two commands that the runner starts for itself.

mod local_ratio;
mod report;
mod run;

use std::io::Write;
use std::path::PathBuf;

use calvaria_runner::{Digest, Folder, RunError, Stage, Survey};

use crate::exit::{Exit, Failure, print};

/// Set by the build script, where it could tell.
const COMMIT: Option<&str> = option_env!("CALVARIA_COMMIT");

#[derive(clap::Subcommand)]
pub enum Command {
    /// Run an experiment's unfinished cells, then draw its tables and figures.
    Run(run::Arguments),
    /// Say how far an experiment has come.
    Status {
        /// The experiment's folder.
        dir: PathBuf,
    },
    /// Redraw an experiment's tables and figures from its records, solving nothing.
    Report(report::Arguments),
    /// Supervise one cell, as a task of a Slurm array.
    #[command(hide = true)]
    Task { cell: Digest, dir: PathBuf },
    /// Solve one cell. Ends when standard input closes.
    #[command(hide = true)]
    Worker { cell: Digest, dir: PathBuf },
}

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Run(arguments) => return run::run(&arguments),
        Command::Report(arguments) => report::run(&arguments)?,
        Command::Status { dir } => status(&Folder::new(dir))?,
        Command::Task { cell, dir } => {
            let state = calvaria_runner::run_cell(&Folder::new(dir), cell, &this_program()?)?;
            match state.map(|state| state.stage) {
                Some(Stage::Failed(cause)) => return Err(Failure::failed(cause)),
                Some(_) => {}
                None => say("The spec no longer has this cell."),
            }
        }
        Command::Worker { cell, dir } => calvaria_runner::work(&Folder::new(dir), cell, COMMIT)?,
    }
    Ok(Exit::Done)
}

fn status(folder: &Folder) -> Result<(), Failure> {
    if local_ratio::read(folder.path())?.is_some() {
        return print("local-ratio: finished");
    }
    let survey = Survey::read(folder)?;
    print(&survey)?;
    if !survey.unfinished().is_empty() {
        match calvaria_runner::queued(folder) {
            Ok(cells) if cells.is_empty() => {}
            Ok(cells) => print(format!("Waiting or running in Slurm: {}", cells.len()))?,
            Err(error) => say(format!("note: Slurm's queue is not shown: {error}")),
        }
    }
    Ok(())
}

fn this_program() -> Result<PathBuf, Failure> {
    std::env::current_exe()
        .map_err(|error| Failure::failed(format!("cannot find this program's own file: {error}")))
}

/// A run must survive the loss of its terminal, which `eprintln!` would not.
fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}
