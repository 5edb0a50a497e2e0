//! How far an experiment has come.

use std::collections::HashSet;
use std::fmt;

use calvaria_solver::Status;

use crate::attempt::{Attempt, Launch, Runner, Unattended};
use crate::record::Failure;
use crate::stored::{self, Stored};
use crate::{Cell, Digest, Folder, Manifest, Record, RunError};

const ABANDONED: &str =
    "its runner ended without warning, as by SIGKILL, a lack of memory or a crash of the machine";

/// What a folder holds for one cell.
#[derive(Clone, Debug)]
pub struct State {
    /// The result. If the cell is not finished, it is that of a shorter time limit.
    pub record: Option<Record>,
    /// What is left to do.
    pub stage: Stage,
    /// Who has begun it on another machine, and may still be at work.
    elsewhere: Option<Runner>,
}

/// Whether a cell still has to run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stage {
    /// It has a proof, or has had its full time.
    Finished,
    /// It has not run, or not for as long as the spec now allows.
    Pending,
    /// Its record cannot be read, for this reason.
    Damaged(String),
    /// Its last attempt failed, for this reason.
    Failed(String),
}

impl State {
    pub(crate) fn read(folder: &Folder, cell: &Cell) -> Result<Self, RunError> {
        let (record, mut stage) = match stored::read::<Record>(&folder.record_path(cell.id))? {
            Stored::Found(record) if record.cell == cell.id => {
                let had_time = record.settings.solver.time_limit >= cell.settings.solver.time_limit;
                let stage =
                    if record.is_closed() || had_time { Stage::Finished } else { Stage::Pending };
                (Some(record), stage)
            }
            Stored::Found(_) => (None, Stage::Damaged("it is another cell's".into())),
            Stored::Damaged(cause) => (None, Stage::Damaged(cause)),
            Stored::Missing => (None, Stage::Pending),
        };
        let mut elsewhere = None;
        if stage != Stage::Finished {
            if let Stored::Found(Failure { cause }) = stored::read(&folder.failure_path(cell.id))? {
                stage = Stage::Failed(cause);
            } else {
                match Attempt::unattended(folder, cell.id) {
                    Some(Unattended::Abandoned) => stage = Stage::Failed(ABANDONED.into()),
                    Some(Unattended::Elsewhere(runner)) => elsewhere = Some(runner),
                    None => {}
                }
            }
        }
        Ok(Self { record, stage, elsewhere })
    }

    fn is_with_a_task(&self) -> bool {
        self.elsewhere.as_ref().is_some_and(|runner| runner.launch == Launch::SlurmTask)
    }

    /// The solver's status, or `failed` or `pending` where there is no record.
    pub fn label(&self) -> String {
        match (&self.record, &self.stage) {
            (Some(record), _) => record.outcome.status.to_string(),
            (None, Stage::Failed(_)) => "failed".into(),
            (None, _) => "pending".into(),
        }
    }
}

/// A manifest with the state of each of its cells. Records of other cells are never read.
#[derive(Clone, Debug)]
pub struct Survey {
    manifest: Manifest,
    states: Vec<State>,
}

impl Survey {
    /// Reads the folder's manifest and records.
    pub fn read(folder: &Folder) -> Result<Self, RunError> {
        Self::of(folder.manifest()?, folder)
    }

    pub(crate) fn of(manifest: Manifest, folder: &Folder) -> Result<Self, RunError> {
        let states = manifest.cells.iter().map(|cell| State::read(folder, cell));
        Ok(Self { states: states.collect::<Result<_, _>>()?, manifest })
    }

    /// Marks as failed the cells that a task began on another machine, and that are no longer
    /// `queued`. The queue must have been read after this survey.
    pub fn note_lost_tasks(
        &mut self,
        folder: &Folder,
        queued: &HashSet<Digest>,
    ) -> Result<(), RunError> {
        for (cell, state) in self.manifest.cells.iter().zip(&mut self.states) {
            if state.is_with_a_task() && !queued.contains(&cell.id) {
                // The task may have ended well in the meantime.
                *state = State::read(folder, cell)?;
                if state.is_with_a_task() {
                    state.stage = Stage::Failed(ABANDONED.into());
                }
            }
        }
        Ok(())
    }

    /// The manifest.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// Each cell and its state.
    pub fn cells(&self) -> impl Iterator<Item = (&Cell, &State)> {
        self.manifest.cells.iter().zip(&self.states)
    }

    /// The cells left to run, each identity once.
    pub fn unfinished(&self) -> Vec<&Cell> {
        let mut seen = HashSet::new();
        let cells = self.cells().filter(|(_, state)| state.stage != Stage::Finished);
        cells.map(|(cell, _)| cell).filter(|cell| seen.insert(cell.id)).collect()
    }
}

/// The counts by status, then each failure, damaged record and cell whose fate is unknown.
impl fmt::Display for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let finished = || self.states.iter().filter(|state| state.stage == Stage::Finished);
        let (name, total, done) = (&self.manifest.name, self.states.len(), finished().count());
        write!(f, "{name}: {done} of {total} cells finished")?;
        for status in [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown] {
            let records = finished().filter_map(|state| state.record.as_ref());
            let count = records.filter(|record| record.outcome.status == status).count();
            write!(f, "\n{count:>6} {status}")?;
        }
        let failed = self.states.iter().filter(|s| matches!(s.stage, Stage::Failed(_))).count();
        write!(f, "\n{failed:>6} failed\n{:>6} pending", total - done - failed)?;
        let describe = self.manifest.describer();
        for (cell, state) in self.cells() {
            let (what, cause) = match &state.stage {
                Stage::Failed(cause) => ("failed", cause),
                Stage::Damaged(cause) => ("damaged record", cause),
                Stage::Pending => match &state.elsewhere {
                    Some(Runner { host, launch: Launch::Direct }) => {
                        ("begun on another machine", host)
                    }
                    _ => continue,
                },
                Stage::Finished => continue,
            };
            write!(f, "\n{what}: {} ({}): {cause}", describe(cell), cell.id)?;
        }
        Ok(())
    }
}
