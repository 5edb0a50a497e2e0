//! The user's own program as a solver.

mod harvest;
mod output;

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use calvaria_formats::{FileError, write_atomically};
use calvaria_ip_model::{Model, Overlap, PlacementId, Plan};
use calvaria_solver::Status;
use calvaria_system::clock::Stopwatch;
use calvaria_system::process::{Ending, Kept};
use serde::Serialize;

use self::harvest::Harvest;
use self::output::{Heard, MOST_LINES, MOST_MEGABYTES, listen};
use super::table::{Answer, size_of};
use super::watch::Watch;
use super::{Job, Method};
use crate::export::VERSION;
use crate::{Bounds, Event, Evidence, Outcome, PlanError, Request};

/// How long past the limit a program may take to hand over its plan. CBC has the same.
const GRACE: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(10);

/// The file that the program gets as its last argument.
#[derive(Serialize)]
struct Task<'a> {
    version: i32,
    table: &'a Path,
    omega: u32,
    required: f64,
    forbidden: Vec<u32>,
    time_limit: f64,
    threads: usize,
    seed: u64,
    start: Option<&'a [PlacementId]>,
}

/// Why the program is no longer running.
#[derive(Clone, Copy)]
enum End {
    Own(Ending),
    TimeLimit,
    EndlessOutput,
    Interrupted,
}

pub(super) struct External;

impl Method for External {
    fn plan(&self, job: &Job<'_>) -> Result<Outcome, PlanError> {
        job.on_table(&|model, start| job.ask_program(model, start))
    }
}

impl Job<'_> {
    fn ask_program(&self, model: &Model<'_>, start: Option<Plan>) -> Result<Answer, PlanError> {
        let Self { request, watch, .. } = self;
        let scratch = tempfile::Builder::new().prefix("calvaria-").tempdir().map_err(|error| {
            let cause = format!("cannot write the table there ({error}); set TMPDIR to a folder");
            FileError::new(&std::env::temp_dir(), cause)
        })?;
        let task = scratch.path().join("task.json");
        self.write_task(model, start.as_ref(), &task)?;
        let mut harvest = Harvest::new(model, request.refine.candidates, watch);
        if let Some(start) = start {
            harvest.offer(start, Duration::ZERO);
        }

        let clock = Stopwatch::start();
        let program = spawn(request, &task, scratch.path())?;
        let end = follow(program, request, clock, &mut harvest, watch);
        let elapsed = clock.elapsed();
        let mut notices = harvest.complaints();
        notices.extend(end.notice(request.solver.time_limit, harvest.last_words()));
        let has_failed = match end {
            End::Own(ending) => ending != Ending::Exit(0),
            End::EndlessOutput => true,
            End::TimeLimit | End::Interrupted => false,
        };
        let objective = harvest.objective();
        if has_failed && objective.is_none() {
            return Err(PlanError::External(format!("there is no plan: {}", notices.join("; "))));
        }
        Ok(Answer {
            elapsed,
            status: if objective.is_some() { Status::Feasible } else { Status::Unknown },
            evidence: Evidence::External {
                bounds: Bounds { objective, ..size_of(model) },
                claimed_bound: harvest.claimed_bound,
            },
            plans: harvest.plans(),
            notices,
        })
    }

    /// The table goes beside it.
    fn write_task(
        &self,
        model: &Model<'_>,
        start: Option<&Plan>,
        path: &Path,
    ) -> Result<(), PlanError> {
        let Self { prepared, request, .. } = self;
        let table = path.with_file_name("table.npz");
        prepared.write_table(model.table(), &table)?;
        let options = request.solver.options();
        let task = Task {
            version: VERSION,
            table: &table,
            omega: match model.overlap() {
                Overlap::AtMost(most) => most.get(),
                // No plan has more pieces, and a number spares every solver a special case.
                Overlap::Unlimited => model.table().pieces().len() as u32,
            },
            required: model.required_weight(),
            forbidden: prepared.forbidden(&request.limits),
            time_limit: options.time_limit.as_secs_f64(),
            threads: options.threads.get(),
            seed: options.seed,
            start: start.map(Plan::placements),
        };
        let text = serde_json::to_string(&task)
            .map_err(|error| FileError::new(path, format!("{error}; set TMPDIR otherwise")))?;
        Ok(write_atomically(path, text)?)
    }
}

fn spawn(request: &Request<'_>, task: &Path, scratch: &Path) -> Result<Kept, PlanError> {
    let words = request.solver.command.as_ref().expect("the settings are valid").words();
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).arg(task);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    if let Some(folder) = request.command_folder {
        command.current_dir(folder);
    }
    // Python would hold its plans back in a buffer, and lose them when it is stopped.
    command.env("PYTHONUNBUFFERED", "1");
    let threads = request.solver.options().threads.to_string();
    for library in ["OMP", "OPENBLAS", "MKL", "RAYON"] {
        command.env(format!("{library}_NUM_THREADS"), &threads);
    }
    Kept::spawn(command, scratch).map_err(|error| {
        PlanError::Setting(format!(
            "cannot start `{}`: {error}; the command's first word must be a program on the PATH, \
             or a path such as ./solver, and no shell reads it",
            words[0]
        ))
    })
}

/// Hears the program out, or stops it.
fn follow(
    mut program: Kept,
    request: &Request<'_>,
    clock: Stopwatch,
    harvest: &mut Harvest<'_>,
    watch: &Watch<'_>,
) -> End {
    let deadline = request.solver.options().time_limit + GRACE;
    let output = listen(&mut program, clock);
    let mut is_endless = false;
    let mut hear = |heard| {
        match heard {
            Heard::Answer { line, elapsed } => harvest.read(&line, elapsed),
            Heard::Remark(line) => watch.tell(Event::Said(harvest.remember(&line))),
            Heard::TooMuch => is_endless = true,
        }
        is_endless
    };
    let end = loop {
        let has_said_too_much = match output.recv_timeout(POLL) {
            Ok(heard) => hear(heard),
            Err(RecvTimeoutError::Timeout) => false,
            Err(RecvTimeoutError::Disconnected) => {
                std::thread::sleep(POLL);
                false
            }
        };
        if has_said_too_much {
            break End::EndlessOutput;
        } else if request.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            break End::Interrupted;
        } else if let Some(ending) = program.ending() {
            break End::Own(ending);
        } else if clock.elapsed() >= deadline {
            break End::TimeLimit;
        }
    };
    program.stop();
    // What it had written by then still counts.
    while let Ok(heard) = output.recv_timeout(GRACE) {
        hear(heard);
    }
    if is_endless { End::EndlessOutput } else { end }
}

impl End {
    fn notice(self, time_limit: f64, last_words: &str) -> Option<String> {
        Some(match self {
            Self::Own(Ending::Exit(0)) | Self::Interrupted => return None,
            Self::Own(ending) if last_words.is_empty() => {
                format!("your solver ended with {ending}")
            }
            Self::Own(ending) => format!("your solver ended with {ending}, saying `{last_words}`"),
            Self::TimeLimit => format!(
                "your solver was still running after its {time_limit} s, and was stopped; a plan \
                 counts only once it is printed and flushed"
            ),
            Self::EndlessOutput => format!(
                "your solver was stopped for printing over {MOST_LINES} lines or {MOST_MEGABYTES} MB; \
                 print a plan only when it is better, and log to a file"
            ),
        })
    }
}
