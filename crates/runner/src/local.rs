//! Runs the unfinished cells on this machine.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use crate::progress::Progress;
use crate::record::cores;
use crate::supervisor::supervise;
use crate::{Cell, Folder, RunError, Survey};

/// Runs `jobs` cells at a time, by default enough to fill the cores. `program` must be `calvaria`.
pub fn run_locally(
    folder: &Folder,
    program: &Path,
    jobs: Option<NonZeroUsize>,
) -> Result<(), RunError> {
    let survey = Survey::read(folder)?;
    let manifest = survey.manifest();
    let cells = table_builders_first(survey.unfinished());
    let (next, progress) = (AtomicUsize::new(0), Progress::new(cells.len()));
    let job = || {
        while let Some(cell) = cells.get(next.fetch_add(1, Ordering::Relaxed)) {
            progress.ended(&manifest.describe(cell), &supervise(folder, manifest, cell, program)?);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..job_count(&cells, jobs)).map(|_| scope.spawn(job)).collect();
        let mut endings = threads.into_iter().map(|thread| thread.join());
        endings
            .try_for_each(|ending| ending.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

pub(crate) fn job_count(cells: &[&Cell], asked: Option<NonZeroUsize>) -> usize {
    let threads = cells.iter().map(|cell| cell.settings.threads()).max().unwrap_or(1);
    asked.map_or(cores() / threads, usize::from).min(cells.len()).max(1)
}

/// One cell of each table goes first, so that the jobs build different tables side by side
/// instead of waiting for the same one.
pub(crate) fn table_builders_first(mut cells: Vec<&Cell>) -> Vec<&Cell> {
    let mut tables = HashSet::new();
    let table = |cell: &Cell| json!([cell.skull, cell.ideal, cell.settings.model]).to_string();
    let (mut first, rest): (Vec<_>, Vec<_>) =
        cells.drain(..).partition(|cell| tables.insert(table(cell)));
    first.extend(rest);
    first
}
