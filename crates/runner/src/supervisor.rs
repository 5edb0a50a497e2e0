//! Runs one cell in a child process, within its wall-clock and memory limits.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::folder::open_to_append;
use crate::record::Failure;
use crate::survey::{Stage, State};
use crate::{Cell, Digest, Folder, Manifest, RunError, stored};

const POLL: Duration = Duration::from_millis(20);

/// Runs one cell as a Slurm task does. `program` must be `calvaria`. There is no state if an
/// edit of the spec has dropped the cell since it was submitted.
pub fn run_cell(folder: &Folder, id: Digest, program: &Path) -> Result<Option<State>, RunError> {
    let manifest = folder.manifest()?;
    let cell = manifest.cells.iter().find(|cell| cell.id == id);
    cell.map(|cell| supervise(folder, &manifest, cell, program)).transpose()
}

/// Whatever ends the worker is recorded as the cell's failure, and is no error.
pub(crate) fn supervise(
    folder: &Folder,
    manifest: &Manifest,
    cell: &Cell,
    program: &Path,
) -> Result<State, RunError> {
    let failure = folder.failure_path(cell.id);
    let log = folder.scratch("logs", &format!("{}.log", cell.id));
    for old in [&failure, &log] {
        let _ = fs::remove_file(old);
    }
    let ending = start(folder, cell, program, &log).and_then(|mut child| {
        let ending =
            watch(&mut child, manifest.wall_time(cell), manifest.resources.memory_mb, &log);
        let _ = child.kill().and_then(|()| child.wait());
        ending
    });
    let mut state = State::read(folder, cell)?;
    if state.stage != Stage::Finished {
        let cause = ending.err().unwrap_or_else(|| "the worker left no record".into());
        // On a full disk this fails too. The cell then stays pending, and the caller has the cause.
        let _ = stored::write(&failure, &Failure { cause: cause.clone() });
        state.stage = Stage::Failed(cause);
    }
    Ok(state)
}

fn start(folder: &Folder, cell: &Cell, program: &Path, log: &Path) -> Result<Child, String> {
    let log = open_to_append(log).map_err(|error| error.to_string())?;
    Command::new(program)
        .args(["worker", "--", &cell.id.to_string()])
        .arg(folder.path())
        .env("RAYON_NUM_THREADS", cell.settings.threads().to_string())
        // A panic's message must be among the last lines of the log.
        .env_remove("RUST_BACKTRACE")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(log)
        .spawn()
        .map_err(|error| format!("cannot start {}: {error}", program.display()))
}

fn watch(child: &mut Child, wall_time: Duration, memory_mb: u64, log: &Path) -> Result<(), String> {
    let start = Instant::now();
    loop {
        match child.try_wait().map_err(|error| error.to_string())? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => {
                return Err(format!("the worker ended with {status}{}", last_words(log)));
            }
            None => {}
        }
        if start.elapsed() > wall_time {
            let seconds = wall_time.as_secs_f64();
            return Err(format!(
                "stopped at the limit of {seconds} s; raise wall_time in [limits]"
            ));
        }
        if resident_kilobytes(child.id()) > memory_mb.saturating_mul(1024) {
            return Err(format!(
                "stopped at the limit of {memory_mb} MB; raise memory_mb in [limits]"
            ));
        }
        std::thread::sleep(POLL);
    }
}

fn last_words(log: &Path) -> String {
    let text = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
    let lines: Vec<_> = text.lines().map(|line| line.trim_start_matches("error: ")).collect();
    let last = lines[lines.len().saturating_sub(3)..].join(" ");
    if last.is_empty() { last } else { format!(": {last}") }
}

/// The memory of a process and its descendants. Zero where there is no `/proc`.
fn resident_kilobytes(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let field = |name| {
        let value = status.lines().find_map(|line| line.strip_prefix(name));
        value.and_then(|value: &str| value.split_whitespace().next()?.parse().ok()).unwrap_or(0)
    };
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let children: String = threads
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    let children = children.split_whitespace().filter_map(|child| child.parse().ok());
    field("VmRSS:") + children.map(resident_kilobytes).sum::<u64>()
}
