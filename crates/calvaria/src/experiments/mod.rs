//! `run`, `status` and `report`, and the commands that only the runner and `cargo xtask` start.

mod local_ratio;
mod report;
mod run;

use std::path::PathBuf;

use calvaria_runner::{BestKnown, Digest, Folder, Interrupt, RunError, Survey};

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
    /// Take better plans and bounds into the file of the best known.
    #[command(hide = true)]
    BestKnown {
        #[arg(long)]
        file: PathBuf,
        #[arg(required = true)]
        dirs: Vec<PathBuf>,
    },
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
        Command::Run(arguments) => run::run(&arguments)?,
        Command::Report(arguments) => report::run(&arguments)?,
        Command::Status { dir } => status(&Folder::new(dir))?,
        Command::BestKnown { file, dirs } => {
            for dir in dirs {
                let changes = BestKnown::take_in(&file, &dir)?;
                changes.iter().try_for_each(print)?;
                print(format!("{}: cells improved: {}.", dir.display(), changes.len()))?;
            }
        }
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
    let mut survey = Survey::read(folder)?;
    if survey.unfinished().is_empty() {
        return print(&survey);
    }
    let queued = calvaria_runner::queued(folder);
    if let Ok(ids) = &queued {
        survey.note_lost_tasks(folder, ids)?;
    }
    print(&survey)?;
    let unfinished = survey.unfinished();
    match queued.map(|ids| unfinished.iter().filter(|cell| ids.contains(&cell.id)).count()) {
        Ok(0) => {}
        Ok(cells) => print(format!("Waiting or running in Slurm: {cells}"))?,
        Err(error) => note(format!("note: Slurm's queue is not shown: {error}")),
    }
    Ok(())
}

/// A signal ends the program, once `run` has stopped its workers and stored why.
fn until_interrupted<T>(
    run: impl FnOnce(&Interrupt) -> Result<T, RunError>,
) -> Result<T, RunError> {
    let interrupt = Interrupt::default();
    interrupt.catch()?;
    let result = run(&interrupt);
    if let Some(signal) = interrupt.signal() {
        note(format!(
            "Interrupted by {signal}. The next `calvaria run` does the unfinished cells."
        ));
    }
    interrupt.release();
    result
}

fn this_program() -> Result<PathBuf, Failure> {
    std::env::current_exe()
        .map_err(|error| Failure::failed(format!("cannot find this program's own file: {error}")))
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}
