//! Submits the unfinished cells to Slurm as job arrays.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use calvaria_formats::write_atomically;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::folder::SCRATCH;
use crate::local::table_builders_first;
use crate::progress::Progress;
use crate::stored::{self, Stored};
use crate::survey::State;
use crate::{Cell, Digest, Folder, Manifest, RunError, Survey};

/// Slurm's default MaxArraySize allows no more.
const ARRAY_SIZE: usize = 1000;
/// What a task gets beyond its cell's limits, so that the supervisor acts before Slurm does
/// and can record why.
const SPARE_MINUTES: u64 = 1;
const SPARE_MB: u64 = 256;
const LONGEST_POLL: Duration = Duration::from_secs(30);

/// What to pass on to `sbatch`. Start from the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Slurm {
    /// The partition.
    pub partition: Option<String>,
    /// The account to charge.
    pub account: Option<String>,
    /// The most tasks of one array to run at once.
    pub jobs: Option<NonZeroUsize>,
    /// Further arguments. They come last, so they win.
    pub extra: Vec<String>,
}

/// A submitted job array. Task `i` runs `cells[i]`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct JobArray {
    /// Slurm's job id.
    pub job: u64,
    /// The cells.
    pub cells: Vec<Digest>,
}

impl Slurm {
    /// Submits the unfinished cells that are not queued already. `program` must be `calvaria`,
    /// and both it and the folder must be visible from the nodes.
    pub fn submit(&self, folder: &Folder, program: &Path) -> Result<Vec<JobArray>, RunError> {
        let survey = Survey::read(folder)?;
        let waiting = queued(folder)?;
        let mut cells = table_builders_first(survey.unfinished());
        cells.retain(|cell| !waiting.contains(&cell.id));
        let submit = |cells| self.submit_array(folder, survey.manifest(), cells, program);
        cells.chunks(ARRAY_SIZE).map(submit).collect()
    }

    fn submit_array(
        &self,
        folder: &Folder,
        manifest: &Manifest,
        cells: &[&Cell],
        program: &Path,
    ) -> Result<JobArray, RunError> {
        let root = std::path::absolute(folder.path()).map_err(RunError::failed)?;
        let ids: Vec<_> = cells.iter().map(|cell| cell.id).collect();
        let path = Folder::new(&root).scratch("slurm", &format!("{}.sh", Digest::of(&json!(ids))));
        write_atomically(&path, script(program, &root, &ids)).map_err(RunError::failed)?;

        let mut sbatch = Command::new("sbatch");
        sbatch.current_dir(&root).args(self.arguments(manifest, cells)).arg(path);
        let answer = output(&mut sbatch)?;
        let job = answer.trim().split(';').next().and_then(|job| job.parse().ok());
        let job =
            job.ok_or_else(|| RunError::Failed(format!("sbatch gave no job id: {answer}")))?;
        let array = JobArray { job, cells: ids };
        stored::write(&folder.scratch("slurm", &format!("{job}.json")), &array)?;
        Ok(array)
    }

    fn arguments(&self, manifest: &Manifest, cells: &[&Cell]) -> Vec<String> {
        let longest = cells.iter().map(|cell| manifest.wall_time(cell)).max().unwrap_or_default();
        let threads = cells.iter().map(|cell| cell.settings.threads()).max().unwrap_or(1);
        let throttle = self.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();
        let mut arguments = vec![
            "--parsable".to_owned(),
            "--job-name=calvaria".to_owned(),
            format!("--array=0-{}{throttle}", cells.len() - 1),
            format!("--cpus-per-task={threads}"),
            format!("--time={}", longest.as_secs().div_ceil(60) + SPARE_MINUTES),
            format!("--mem={}M", manifest.resources.memory_mb.saturating_add(SPARE_MB)),
            format!("--output={SCRATCH}/slurm/%A_%a.log"),
        ];
        arguments.extend(self.partition.iter().map(|name| format!("--partition={name}")));
        arguments.extend(self.account.iter().map(|name| format!("--account={name}")));
        arguments.extend(self.extra.iter().cloned());
        arguments
    }
}

/// No name from the spec enters the script, and the two paths are quoted.
fn script(program: &Path, folder: &Path, cells: &[Digest]) -> Vec<u8> {
    let quoted = |path: &Path| {
        let parts: Vec<_> = path.as_os_str().as_encoded_bytes().split(|&b| b == b'\'').collect();
        [b"'", &parts.join(&br"'\''"[..])[..], b"'"].concat()
    };
    let cells: String = cells.iter().map(|cell| format!(" \\\n  {cell}")).collect();
    let start = format!("#!/bin/sh\nset --{cells}\nshift \"$SLURM_ARRAY_TASK_ID\"\nexec ");
    [start.as_bytes(), &quoted(program), b" task \"$1\" ", &quoted(folder), b"\n"].concat()
}

/// The cells submitted from this folder that Slurm still has waiting or running.
pub fn queued(folder: &Folder) -> Result<HashSet<Digest>, RunError> {
    let files = std::fs::read_dir(folder.scratch("slurm", "")).into_iter().flatten().flatten();
    let mut arrays = Vec::new();
    for path in files.map(|file| file.path()).filter(|p| p.extension() == Some("json".as_ref())) {
        if let Stored::Found(array) = stored::read::<JobArray>(&path)? {
            arrays.push(array);
        }
    }
    if arrays.is_empty() {
        return Ok(HashSet::new());
    }
    // Asking by job id is an error once Slurm has forgotten the job.
    let tasks =
        output(Command::new("squeue").args(["--noheader", "--array", "--me", "--format=%F %K"]))?;
    let cell = |line: &str| {
        let (job, task) = line.trim().split_once(' ')?;
        let array = arrays.iter().find(|array| job.parse() == Ok(array.job))?;
        array.cells.get(task.parse::<usize>().ok()?).copied()
    };
    Ok(tasks.lines().filter_map(cell).collect())
}

/// Shows progress until none of the folder's cells is left in Slurm's queue.
pub fn wait_for_slurm(folder: &Folder) -> Result<(), RunError> {
    let survey = Survey::read(folder)?;
    let mut cells = survey.unfinished();
    let progress = Progress::new(cells.len());
    let mut pause = Duration::from_millis(500);
    while !cells.is_empty() {
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.2).min(LONGEST_POLL);
        let waiting = queued(folder)?;
        for cell in cells.extract_if(.., |cell| !waiting.contains(&cell.id)) {
            progress.ended(&survey.manifest().describe(cell), &State::read(folder, cell)?);
        }
    }
    Ok(())
}

fn output(command: &mut Command) -> Result<String, RunError> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| {
        RunError::Input(format!("cannot run {name} ({error}); use a machine that has Slurm"))
    })?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(RunError::Failed(format!("{name} refused: {}", message.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_task_gets_its_cell_and_the_folder_as_written() {
        let folder = Path::new("/a b/é 'q' \"$HOME\" `id` <;\n=x");
        let cells = [Digest::of_bytes(b"0"), Digest::of_bytes(b"1")];
        let text = String::from_utf8(script(Path::new("echo"), folder, &cells)).unwrap();
        let said = output(Command::new("sh").args(["-c", &text]).env("SLURM_ARRAY_TASK_ID", "1"));
        assert_eq!(said.unwrap(), format!("task {} {}\n", cells[1], folder.display()));
    }
}
