//! Runs the unfinished cells on this machine.

use std::collections::{HashMap, HashSet};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use crate::attempt::{Launch, Run};
use crate::progress::Progress;
use crate::record::cores;
use crate::supervisor::supervise;
use crate::{Cell, Digest, Folder, Interrupt, RunError, Stage, State, Survey};

/// Runs `jobs` cells at a time, by default enough to fill the cores. `program` must be `calvaria`.
/// A signal stops the cells in flight, and is stored as their failure.
pub fn run_locally(
    folder: &Folder,
    program: &Path,
    jobs: Option<NonZeroUsize>,
    interrupt: &Interrupt,
) -> Result<(), RunError> {
    let survey = Survey::read(folder)?;
    let cells = table_builders_first(survey.unfinished());
    let jobs = job_count(&cells, jobs);
    let manifest = survey.manifest();
    run_all(&Run { folder, manifest, program, launch: Launch::Direct, interrupt }, &cells, jobs)?;
    Ok(())
}

/// Runs these cells one after another, as a Slurm task does, and returns how many failed.
/// It passes over those that are finished, or that an edit of the spec has dropped.
pub fn run_task(
    folder: &Folder,
    ids: &[Digest],
    program: &Path,
    interrupt: &Interrupt,
) -> Result<usize, RunError> {
    let manifest = &folder.manifest()?;
    let by_id: HashMap<_, _> = manifest.cells.iter().map(|cell| (cell.id, cell)).collect();
    let mut cells = Vec::new();
    for &cell in ids.iter().filter_map(|id| by_id.get(id)) {
        if State::read(folder, cell)?.stage != Stage::Finished {
            cells.push(cell);
        }
    }
    run_all(&Run { folder, manifest, program, launch: Launch::SlurmTask, interrupt }, &cells, 1)
}

/// Returns how many failed.
fn run_all(run: &Run<'_>, cells: &[&Cell], jobs: usize) -> Result<usize, RunError> {
    let (next, progress) = (AtomicUsize::new(0), Progress::new(cells.len()));
    let describe = run.manifest.describer();
    let job = || {
        let mut failed = 0;
        while run.interrupt.signal().is_none()
            && let Some(cell) = cells.get(next.fetch_add(1, Ordering::Relaxed))
        {
            let state = supervise(run, cell)?;
            failed += usize::from(state.stage != Stage::Finished);
            progress.ended(&describe(cell), &state);
        }
        Ok(failed)
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs).map(|_| scope.spawn(job)).collect();
        let endings = threads.into_iter().map(|thread| thread.join());
        endings.map(|ending| ending.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).sum()
    })
}

pub(crate) fn job_count(cells: &[&Cell], asked: Option<NonZeroUsize>) -> usize {
    let threads = cells.iter().map(|cell| cell.settings.threads()).max().unwrap_or(1);
    asked.map_or(cores() / threads, usize::from).min(cells.len()).max(1)
}

/// One cell of each table goes first, so that the jobs build different tables side by side
/// instead of waiting for the same one.
pub(crate) fn table_builders_first(cells: Vec<&Cell>) -> Vec<&Cell> {
    let mut tables = HashSet::new();
    let table = |cell: &Cell| json!([cell.skull, cell.ideal, cell.settings.model]).to_string();
    let (mut first, rest): (Vec<_>, Vec<_>) =
        cells.into_iter().partition(|cell| tables.insert(table(cell)));
    first.extend(rest);
    first
}
