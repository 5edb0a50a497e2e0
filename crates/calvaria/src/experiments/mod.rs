//! `run`, `status` and `report`, and the two commands that the runner starts for itself.

mod local_ratio;
mod report;
mod run;
mod workers;

use std::path::PathBuf;

use calvaria_runner::{Digest, Folder, RunError, Survey};

use self::workers::{this_program, until_interrupted};
use crate::exit::{Exit, Failure, note, print};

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
    /// Supervise some cells in turn, as a task of a Slurm array.
    #[command(hide = true)]
    Task {
        #[arg(required = true)]
        cells: Vec<Digest>,
        dir: PathBuf,
    },
    /// Solve one cell. Ends when standard input closes.
    #[command(hide = true)]
    Worker { cell: Digest, dir: PathBuf },
}

pub fn run(command: Command) -> Result<Exit, Failure> {
    match command {
        Command::Run(arguments) => return run::run(&arguments),
        Command::Report(arguments) => report::run(&arguments)?,
        Command::Status { dir } => status(&Folder::new(dir))?,
        Command::Task { cells, dir } => {
            let (folder, program) = (Folder::new(dir), this_program()?);
            let failed = until_interrupted(|interrupt| {
                calvaria_runner::run_task(&folder, &cells, &program, interrupt)
            })?;
            if failed > 0 {
                return Err(Failure::failed(format!("{failed} of this task's cells failed")));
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
    let unfinished = survey.unfinished();
    if !unfinished.is_empty() {
        let queued = calvaria_runner::queued(folder);
        match queued.map(|ids| unfinished.iter().filter(|cell| ids.contains(&cell.id)).count()) {
            Ok(0) => {}
            Ok(cells) => print(format!("Waiting or running in Slurm: {cells}"))?,
            Err(error) => note(format!("note: Slurm's queue is not shown: {error}")),
        }
    }
    Ok(())
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}
