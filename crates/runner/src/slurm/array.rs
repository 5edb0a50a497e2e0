//! Which task runs which cells, as a file for us and a script for Slurm.

use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use calvaria_formats::write_atomically;
use serde::{Deserialize, Serialize};
use shlex::bytes::try_quote;

use crate::stored::{self, Stored};
use crate::{Digest, Folder, RunError};

/// A submitted job array. The cells are dealt out like cards: of `n` tasks, task `i` runs
/// `cells[i]`, then `cells[i + n]`, and so on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JobArray {
    pub(super) job: u64,
    pub(super) cells: Vec<Digest>,
    /// Where it runs, unless on the cluster that Slurm's commands ask by default.
    pub(super) cluster: Option<String>,
    /// None stands for a task for each cell.
    tasks: Option<usize>,
    /// The name of its script, by which the queue shows it even if `sbatch` never gave the id.
    script: Option<Digest>,
}

impl JobArray {
    pub(super) fn new(cells: Vec<Digest>, tasks: usize) -> Self {
        let unique = format!("{:?} {}", SystemTime::now(), std::process::id());
        let script = Some(Digest::of_bytes(unique.as_bytes()));
        Self { job: 0, cells, cluster: None, tasks: Some(tasks), script }
    }

    /// Every array submitted from this folder.
    pub(super) fn all(folder: &Folder) -> Result<Vec<Self>, RunError> {
        let files = std::fs::read_dir(folder.scratch("slurm", "")).into_iter().flatten().flatten();
        let mut arrays = Vec::new();
        for path in files.map(|file| file.path()) {
            if path.extension() == Some("json".as_ref())
                && let Stored::Found(array) = stored::read(&path)?
            {
                arrays.push(array);
            }
        }
        Ok(arrays)
    }

    /// Writes the script and the array's own file, and returns their paths.
    pub(super) fn store(&self, folder: &Folder, program: &Path) -> Result<[PathBuf; 2], RunError> {
        let [script, file] = ["sh", "json"].map(|extension| self.path(folder, extension));
        write_atomically(&script, self.script(program, folder.path())).map_err(RunError::failed)?;
        stored::write(&file, self)?;
        Ok([script, file])
    }

    /// By the clock of the file system, which also dates what the tasks write.
    pub(super) fn submitted(&self, folder: &Folder) -> Option<SystemTime> {
        self.path(folder, "sh").metadata().and_then(|file| file.modified()).ok()
    }

    fn path(&self, folder: &Folder, extension: &str) -> PathBuf {
        let stem = self.script.map_or_else(|| self.job.to_string(), |script| script.to_string());
        folder.scratch("slurm", &format!("{stem}.{extension}"))
    }

    /// Whether this is the job that the queue shows with this id and command.
    pub(super) fn is(&self, job: u64, command: &str) -> bool {
        job == self.job || self.script.is_some_and(|name| command.contains(&format!("{name}.sh")))
    }

    fn tasks(&self) -> usize {
        self.tasks.unwrap_or(self.cells.len()).max(1)
    }

    pub(super) fn cells_of(&self, task: usize) -> impl Iterator<Item = Digest> {
        self.cells.get(task..).unwrap_or_default().iter().step_by(self.tasks()).copied()
    }

    /// No name from the spec enters the script, and the two paths are quoted.
    fn script(&self, program: &Path, folder: &Path) -> Vec<u8> {
        // Only a zero byte cannot be quoted, and no path has one.
        let quoted =
            |path: &Path| try_quote(path.as_os_str().as_bytes()).unwrap_or_default().to_vec();
        let case = |task| {
            let cells: String = self.cells_of(task).map(|cell| format!(" {cell}")).collect();
            format!("{task}) set --{cells} ;;\n")
        };
        let cases: String = (0..self.tasks()).map(case).collect();
        let start = format!("#!/bin/sh\ncase ${{SLURM_ARRAY_TASK_ID:-0}} in\n{cases}esac\nexec ");
        [start.as_bytes(), &quoted(program), b" task \"$@\" ", &quoted(folder), b"\n"].concat()
    }
}

impl fmt::Display for JobArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "job {}", self.job)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, " on {cluster}"))?;
        write!(f, "; tasks: {}", self.tasks())?;
        if self.cells.len() > self.tasks() {
            write!(f, ", for {} cells", self.cells.len())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn a_task_gets_its_cells_and_the_folder_as_written() {
        let folder = Path::new("/a b/é 'q' \"$HOME\" `id` <;\n=x");
        let cells: Vec<_> = (0..5).map(|byte| Digest::of_bytes(&[byte])).collect();
        let script = JobArray::new(cells.clone(), 2).script(Path::new("echo"), folder);
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(String::from_utf8(script).unwrap()).env("SLURM_ARRAY_TASK_ID", "1");
        let said = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        assert_eq!(said, format!("task {} {} {}\n", cells[1], cells[3], folder.display()));
    }

    #[test]
    fn an_array_stored_without_its_task_count_has_a_task_for_each_cell() {
        let stored = r#"{"format":1,"job":7,"cells":["00000000000000aa","00000000000000bb"]}"#;
        let array: JobArray = serde_json::from_str(stored).unwrap();
        assert!(array.is(7, "other.sh") && !array.is(8, "7.sh"));
        assert_eq!(array.cells_of(0).collect::<Vec<_>>(), array.cells[..1]);
    }
}
