//! Follows submitted cells to their end.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::time::{Duration, SystemTime};

use calvaria_system::clock::Stopwatch;

use super::{JobArray, queued};
use crate::progress::Progress;
use crate::{Digest, Folder, RunError, Stage, State, Survey};

const FIRST_POLL: Duration = Duration::from_millis(500);
const LONGEST_POLL: Duration = Duration::from_secs(30);
/// NFS may deny a new file for 60 s, with its default settings.
const LATE_FILE: Duration = Duration::from_secs(70);
/// Long enough for a controller to be restarted.
const OUTAGE: Duration = Duration::from_secs(3600);

/// Shows progress until each of the folder's cells has ended, or has left Slurm's queue.
pub fn wait_for_slurm(folder: &Folder) -> Result<(), RunError> {
    wait(folder, FIRST_POLL, (LATE_FILE, OUTAGE), || queued(folder))
}

fn wait(
    folder: &Folder,
    mut pause: Duration,
    (late_file, outage): (Duration, Duration),
    mut queued: impl FnMut() -> Result<HashSet<Digest>, RunError>,
) -> Result<(), RunError> {
    let survey = Survey::read(folder)?;
    let (mut cells, describe) = (survey.unfinished(), survey.manifest().describer());
    let (progress, submitted) = (Progress::new(cells.len()), submitted(folder)?);
    let (mut silent, mut gone) = (None::<Stopwatch>, HashMap::<Digest, Stopwatch>::new());
    while !cells.is_empty() {
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.2).min(LONGEST_POLL);
        let waiting = match queued() {
            Ok(waiting) => Some(waiting),
            Err(error @ RunError::Input(_)) => return Err(error),
            Err(error) if silent.is_some_and(|silent| silent.elapsed() > outage) => {
                return Err(RunError::Failed(format!(
                    "{error}\nThe jobs go on; give the same command again to wait for them."
                )));
            }
            Err(error) => {
                if silent.is_none() {
                    progress.note(&format!("note: still waiting, though {error}"));
                }
                None
            }
        };
        silent = waiting.is_none().then(|| silent.unwrap_or_else(Stopwatch::start));

        let (records, failures) = (listed(&folder.records()), listed(&folder.failures()));
        let (none_were_gone, mut left) = (gone.is_empty(), Vec::new());
        for cell in cells {
            let is_gone = waiting.as_ref().is_some_and(|waiting| !waiting.contains(&cell.id));
            // An older failure is that of an earlier attempt.
            let has_failed = is_gone
                && failures.contains(&cell.id)
                && modified(&folder.failure_path(cell.id)) >= submitted.get(&cell.id).copied();
            let has_ended = has_failed
                || records.contains(&cell.id)
                    && State::read(folder, cell)?.stage == Stage::Finished
                || is_gone
                    && gone.entry(cell.id).or_insert_with(Stopwatch::start).elapsed() > late_file;
            if has_ended {
                progress.ended(&describe(cell), &State::read(folder, cell)?);
            } else {
                left.push(cell);
            }
        }
        if none_were_gone && !gone.is_empty() {
            let seconds = late_file.as_secs();
            progress.note(&format!("note: a task has ended; its files get {seconds} s to appear"));
        }
        cells = left;
    }
    Ok(())
}

/// When each cell was last submitted.
fn submitted(folder: &Folder) -> Result<HashMap<Digest, SystemTime>, RunError> {
    let arrays = JobArray::all(folder)?.into_iter();
    let mut arrays: Vec<_> = arrays.filter_map(|a| Some((a.submitted(folder)?, a.cells))).collect();
    arrays.sort_by_key(|(time, _)| *time);
    Ok(arrays.iter().flat_map(|(time, cells)| cells.iter().map(|&cell| (cell, *time))).collect())
}

/// The cells with a file in a folder. Asking for a file by name would have NFS cache its absence.
fn listed(folder: &Path) -> HashSet<Digest> {
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let names = files.filter_map(|file| file.file_name().into_string().ok());
    names.filter_map(|name| name.strip_suffix(".json")?.parse().ok()).collect()
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|file| file.modified()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Failure;
    use crate::{Spec, SpecText, stored};

    const MOMENT: Duration = Duration::from_millis(1);

    /// One cell, which failed before it was submitted again.
    fn resubmitted(root: &Path) -> (Folder, Digest) {
        let (spec, folder) = (root.join("spec.toml"), Folder::new(root));
        std::fs::write(&spec, "ideal = 'synthetic:normal'\nskulls = ['synthetic:metopic']")
            .unwrap();
        Spec::resolve(&SpecText::read(&spec).unwrap()).unwrap().freeze(&folder).unwrap();
        let cell = folder.manifest().unwrap().cells[0].id;
        fail(&folder, cell);
        let old = std::fs::File::open(folder.failure_path(cell)).unwrap();
        old.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        JobArray::new(vec![cell], 1).store(&folder, Path::new("calvaria")).unwrap();
        (folder, cell)
    }

    fn fail(folder: &Folder, cell: Digest) {
        stored::write(&folder.failure_path(cell), &Failure { cause: "a cause".into() }).unwrap();
    }

    #[test]
    fn an_earlier_failure_does_not_end_the_wait_and_a_new_one_does() {
        let root = tempfile::tempdir().unwrap();
        let ((folder, cell), mut polls) = (resubmitted(root.path()), 0);
        let queued = || {
            polls += 1;
            if polls == 3 {
                fail(&folder, cell);
            }
            Ok(HashSet::new())
        };
        wait(&folder, MOMENT, (LATE_FILE, OUTAGE), queued).unwrap();
        assert_eq!(polls, 3);
    }

    #[test]
    fn neither_a_missing_file_nor_a_silent_queue_is_awaited_for_ever() {
        let root = tempfile::tempdir().unwrap();
        let (folder, _) = resubmitted(root.path());
        wait(&folder, MOMENT, (MOMENT, OUTAGE), || Ok(HashSet::new())).unwrap();
        let silent = wait(&folder, MOMENT, (MOMENT, MOMENT), || Err(RunError::failed("down")));
        assert!(silent.unwrap_err().to_string().contains("The jobs go on"));
    }
}
