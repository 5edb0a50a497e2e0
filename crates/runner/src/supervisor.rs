//! Runs one cell in a child process, within its wall-clock and memory limits.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use calvaria_system::clock::Stopwatch;
use calvaria_system::process::Running;

use crate::attempt::{Attempt, Run};
use crate::folder::open_to_append;
use crate::record::Failure;
use crate::survey::{Stage, State};
use crate::{Cell, Folder, RunError, stored};

/// A worker is looked at after each tenth of its age, within these bounds, so that neither is
/// a short cell kept waiting nor a long one watched at great cost.
const POLLS: (Duration, Duration) = (Duration::from_millis(2), Duration::from_millis(20));
/// Counting shared pages is slow, so the pause is at least this many times the last look's cost.
const REST: u32 = 4;

/// Whatever ends the worker is recorded as the cell's failure, and is no error.
pub(crate) fn supervise(run: &Run<'_>, cell: &Cell) -> Result<State, RunError> {
    let Run { folder, program, interrupt, .. } = *run;
    // It lasts until the outcome is stored.
    let Some(attempt) = Attempt::begin(run, cell).transpose() else {
        return State::read(folder, cell);
    };
    let failure = folder.failure_path(cell.id);
    let log = folder.scratch("logs", &format!("{}.log", cell.id));
    for old in [&failure, &log] {
        let _ = fs::remove_file(old);
    }
    let begun = attempt.as_ref().map_err(ToString::to_string);
    let ending = begun.and_then(|_| start(folder, cell, program, &log)).and_then(|mut child| {
        let ending = watch(run, cell, &mut child, &log);
        let _ = child.kill().and_then(|()| child.wait());
        ending
    });
    let mut state = State::read(folder, cell)?;
    if state.stage != Stage::Finished {
        let cause = match interrupt.signal() {
            Some(signal) => format!("interrupted by {signal}"),
            None => ending.err().unwrap_or_else(|| "the worker left no record".into()),
        };
        // On a full disk this fails too. The cell then stays pending, and the caller has the cause.
        let _ = stored::write(&failure, &Failure { cause: cause.clone() });
        state.stage = Stage::Failed(cause);
    }
    Ok(state)
}

fn start(folder: &Folder, cell: &Cell, program: &Path, log: &Path) -> Result<Child, String> {
    if Running::look_up(std::process::id()).is_none() {
        return Err("a cell's memory cannot be watched here; use Linux, with /proc mounted".into());
    }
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

/// Returns when the worker has ended, or should.
fn watch(run: &Run<'_>, cell: &Cell, child: &mut Child, log: &Path) -> Result<(), String> {
    let wall_time = run.manifest.wall_time(cell);
    let memory_mb = run.manifest.resources.memory_mb;
    let stopped = |limit, key| format!("stopped at the limit of {limit}; raise {key} in [limits]");
    let mut used = Duration::ZERO;
    while run.interrupt.signal().is_none() {
        let round = Stopwatch::start();
        match child.try_wait().map_err(|error| error.to_string())? {
            Some(status) if status.success() => break,
            Some(status) => {
                return Err(format!("the worker ended with {status}{}", last_words(log)));
            }
            None => {}
        }
        if used > wall_time {
            let seconds = wall_time.as_secs_f64();
            return Err(stopped(format!("{seconds} s"), "wall_time"));
        }
        let worker = Running::look_up(child.id());
        // The stopwatch knows only of this process's own suspensions.
        let is_suspended = worker.as_ref().is_some_and(Running::is_suspended);
        if worker.is_some_and(|worker| worker.holds_more_than(memory_mb.saturating_mul(1024))) {
            return Err(stopped(format!("{memory_mb} MB"), "memory_mb"));
        }
        std::thread::sleep((used / 10).clamp(POLLS.0, POLLS.1).max(REST * round.elapsed()));
        if !is_suspended {
            used += round.elapsed();
        }
    }
    Ok(())
}

fn last_words(log: &Path) -> String {
    let text = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
    let lines: Vec<_> = text.lines().map(|line| line.trim_start_matches("error: ")).collect();
    let last = lines[lines.len().saturating_sub(3)..].join(" ");
    if last.is_empty() { last } else { format!(": {last}") }
}
