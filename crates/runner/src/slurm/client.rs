//! Runs Slurm's own commands.

use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::RunError;

/// What `sbatch` says before it tries for two more minutes to enter a full queue.
const RETRYING: &str = "sleeping and retrying";
/// What it says when the controller's answer is lost.
const UNANSWERED: [&str; 3] = ["timed out", "Zero Bytes were transmitted", "Unable to contact"];

/// With this it says when the job would start, and queues nothing.
pub(super) const TEST: &str = "--test-only";

/// How `sbatch` ended, with its words.
pub(super) enum Answer {
    Accepted {
        job: u64,
        cluster: Option<String>,
    },
    /// It ended well, but gave no id.
    Nameless(String),
    Refused(String),
    /// The cluster has no room for so many jobs.
    Full,
    /// The job may be queued or not.
    Unclear(String),
}

pub(super) fn sbatch(from: &Path, arguments: &[String], script: &Path) -> Result<Answer, RunError> {
    let mut command = Command::new("sbatch");
    command.current_dir(from).arg("--parsable").args(arguments).arg(script);
    // A job that is no array would inherit it, if we run in one that is.
    command.env_remove("SLURM_ARRAY_TASK_ID");
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| cannot_run("sbatch", &error))?;
    let mut lines = Vec::new();
    let errors = child.stderr.take().into_iter().flat_map(|pipe| BufReader::new(pipe).split(b'\n'));
    for line in errors.map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line).into_owned();
        if line.contains(RETRYING) {
            let _ = child.kill().and_then(|()| child.wait());
            return Ok(Answer::Full);
        }
        lines.push(line);
    }
    let output = child.wait_with_output().map_err(|error| cannot_run("sbatch", &error))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    // A site's wrapper may print more than the id.
    let accepted = printed.lines().rev().find_map(|line| {
        let mut parts = line.trim().split(';');
        let job = parts.next()?.parse().ok()?;
        Some(Answer::Accepted { job, cluster: parts.next().map(Into::into) })
    });
    let said = format!("{}\n{printed}", lines.join("\n")).trim().to_owned();
    let is_refusal = output.status.code().is_some_and(|code| code != 0)
        && !UNANSWERED.iter().any(|words| said.contains(words));
    Ok(match accepted {
        Some(accepted) => accepted,
        None if output.status.success() => Answer::Nameless(said),
        None if is_refusal => Answer::Refused(said),
        None => Answer::Unclear(said),
    })
}

/// Tries these arguments without queueing anything.
pub(super) fn would_accept(arguments: &[String]) -> bool {
    let mut command = Command::new("sbatch");
    command.arg(TEST).args(arguments).arg("--wrap=true").stdin(Stdio::null());
    command.output().is_ok_and(|output| output.status.success())
}

/// Stands for `sbatch`'s words, which promise a retry that will not come.
pub(super) const FULL: &str = "the cluster's queue is full (MaxJobCount)";

/// What `squeue` or `sinfo` lists, hidden partitions included, and whatever filters the user has
/// set for it in the environment.
pub(super) fn list(name: &str, cluster: Option<&str>, flags: &[&str]) -> Result<String, RunError> {
    let mut command = Command::new(name);
    command.args(["--noheader", "--all"]).args(flags);
    command.args(cluster.map(|cluster| format!("--clusters={cluster}")));
    let prefix = format!("{}_", name.to_uppercase());
    for (variable, _) in std::env::vars_os() {
        if variable.as_encoded_bytes().starts_with(prefix.as_bytes()) {
            command.env_remove(variable);
        }
    }
    let output = command.env_remove("SLURM_CLUSTERS").output();
    let output = output.map_err(|error| cannot_run(name, &error))?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(RunError::Failed(format!("{name} failed: {}", message.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn cannot_run(name: &str, error: &io::Error) -> RunError {
    RunError::Input(format!("cannot run {name} ({error}); use a machine that has Slurm"))
}
