//! What to ask `sbatch` for, and what to give up when it refuses. A cluster's limits lie in its
//! configuration, its accounting and its own plugins, and only a refusal tells of them all.

use std::num::NonZeroUsize;

use super::client;
use crate::folder::SCRATCH;
use crate::progress::note;
use crate::{Cell, Manifest};

/// Slurm's default MaxArraySize allows no more.
const MOST_TASKS: usize = 1000;
/// A task's cells must fit on a command line.
const MOST_CELLS_A_TASK: usize = 10_000;
/// What a task gets beyond its cells' limits, so that the supervisor acts before Slurm does
/// and can record why.
const SPARE_MINUTES: u64 = 1;
const SPARE_MB: u64 = 256;
/// A year, which Slurm takes for no limit.
const MOST_MINUTES: u64 = 365 * 24 * 60;

/// Slurm's words for MaxArraySize, MaxJobCount, and the MaxSubmitJobs of an account or a QOS.
const TOO_MANY: [&str; 3] = ["Invalid job array specification", client::FULL, "SubmitJob"];
const TOO_LONG: [&str; 2] = ["time limit is invalid", "MaxWall"];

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
    /// The most tasks to share the cells among. The default is 1,000.
    pub tasks: Option<NonZeroUsize>,
    /// Further arguments. They come last, so they win.
    pub extra: Vec<String>,
}

/// How memory is asked for, in the order tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Memory {
    ByNode,
    ByCore,
    NotAtAll,
}

pub(super) struct Request<'a> {
    slurm: &'a Slurm,
    tasks: usize,
    most_minutes: u64,
    /// The time last asked for.
    minutes: u64,
    memory: Memory,
    /// The refusal that `--mem` met.
    objection: Option<String>,
}

impl<'a> Request<'a> {
    pub fn new(slurm: &'a Slurm) -> Self {
        let memory_is_given = [
            ("--mem", "SBATCH_MEM_PER_NODE"),
            ("--mem-per-cpu", "SBATCH_MEM_PER_CPU"),
            ("--mem-per-gpu", "SBATCH_MEM_PER_GPU"),
        ]
        .iter()
        .any(|(flag, name)| option(&slurm.extra, &[flag]).or_else(|| variable(name)).is_some());
        let mut request = Self {
            slurm,
            tasks: slurm.tasks.map_or(MOST_TASKS, NonZeroUsize::get),
            most_minutes: MOST_MINUTES,
            minutes: 0,
            memory: if memory_is_given { Memory::NotAtAll } else { Memory::ByNode },
            objection: None,
        };
        request.most_minutes = request.partition_minutes().unwrap_or(MOST_MINUTES);
        request
    }

    pub fn cluster(&self) -> Option<String> {
        option(&self.slurm.extra, &["--clusters", "--cluster", "-M"])
            .or_else(|| variable("SBATCH_CLUSTERS"))
            .or_else(|| variable("SLURM_CLUSTERS"))
    }

    /// By default Slurm accepts a job that is too long for its partition, and never starts it.
    fn partition_minutes(&self) -> Option<u64> {
        let asked = option(&self.slurm.extra, &["--partition", "-p"])
            .or_else(|| self.slurm.partition.clone())
            .or_else(|| variable("SBATCH_PARTITION"));
        let listing = client::list("sinfo", self.cluster().as_deref(), &["--format=%P %l"]).ok()?;
        let is_meant = |name: &str| match &asked {
            Some(asked) => asked.split(',').any(|asked| asked == name.trim_end_matches('*')),
            None => name.ends_with('*'),
        };
        let partitions = listing.lines().filter_map(|line| line.trim().split_once(' '));
        partitions.filter(|(name, _)| is_meant(name)).filter_map(|(_, time)| minutes(time)).min()
    }

    /// The cells that the next array takes, and its number of tasks.
    pub fn fit<'c>(&mut self, cells: &'c [&'c Cell]) -> (&'c [&'c Cell], usize) {
        self.tasks = self.tasks.min(cells.len());
        (&cells[..cells.len().min(self.tasks * MOST_CELLS_A_TASK)], self.tasks)
    }

    pub fn arguments(&mut self, manifest: &Manifest, cells: &[&Cell]) -> Vec<String> {
        let longest = cells.iter().map(|cell| manifest.wall_time(cell)).max().unwrap_or_default();
        let whole = longest.saturating_mul(cells.len().div_ceil(self.tasks) as u32);
        self.minutes = self.most_minutes.min(whole.as_secs().div_ceil(60) + SPARE_MINUTES);
        let threads = cells.iter().map(|cell| cell.settings.threads()).max().unwrap_or(1);
        let mut arguments = vec![
            "--job-name=calvaria".to_owned(),
            format!("--cpus-per-task={threads}"),
            format!("--time={}", self.minutes),
        ];
        // One task needs no array, and some clusters allow none.
        if self.tasks > 1 {
            let throttle = self.slurm.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();
            arguments.push(format!("--array=0-{}{throttle}", self.tasks - 1));
        }
        let log = if self.tasks > 1 { "%A_%a" } else { "%j" };
        arguments.push(format!("--output={SCRATCH}/slurm/{log}.log"));
        let megabytes = manifest.resources.memory_mb.saturating_add(SPARE_MB);
        arguments.extend(match self.memory {
            Memory::ByNode => Some(format!("--mem={megabytes}M")),
            Memory::ByCore => Some(format!("--mem-per-cpu={}M", megabytes.div_ceil(threads as _))),
            Memory::NotAtAll => None,
        });
        arguments.extend(self.slurm.partition.iter().map(|name| format!("--partition={name}")));
        arguments.extend(self.slurm.account.iter().map(|name| format!("--account={name}")));
        arguments.extend(self.slurm.extra.iter().cloned());
        arguments
    }

    /// Asks for less after this refusal, or returns the words to give up with.
    pub fn concede(&mut self, said: &str) -> Result<(), String> {
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| said.contains(phrase));
        if says(&TOO_MANY) && self.tasks > 1 {
            self.tasks /= 2;
        } else if says(&TOO_LONG) && self.minutes > 1 {
            self.most_minutes = self.minutes / 2;
        } else if !says(&TOO_MANY) && !says(&TOO_LONG) && self.memory != Memory::NotAtAll {
            // A site's plugin refuses `--mem` in words of its own.
            self.objection.get_or_insert_with(|| said.to_owned());
            self.memory =
                if self.memory == Memory::ByNode { Memory::ByCore } else { Memory::NotAtAll };
        } else {
            return Err(said.to_owned());
        }
        Ok(())
    }

    /// Tells the user, once a request is accepted, where it may be too little.
    pub fn explain(&mut self) {
        if let (Some(said), Memory::NotAtAll) = (self.objection.take(), self.memory) {
            note(&format!(
                "note: the tasks get the cluster's default memory, since it refused both --mem \
                 and --mem-per-cpu: {said}"
            ));
        }
        if self.minutes == self.most_minutes && self.most_minutes < MOST_MINUTES {
            note(&format!(
                "note: a task gets {} minutes, to suit the cluster. If that leaves cells \
                 unfinished, give the same command again.",
                self.most_minutes
            ));
        }
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// The last value of an option with these names: `--long=x`, `--long x`, `-sx` or `-s x`.
fn option(arguments: &[String], names: &[&str]) -> Option<String> {
    let value = |at: usize, name: &str| match arguments[at].strip_prefix(name)? {
        "" => arguments.get(at + 1).cloned(),
        rest if name.starts_with("--") => rest.strip_prefix('=').map(Into::into),
        rest => Some(rest.into()),
    };
    (0..arguments.len()).rev().find_map(|at| names.iter().find_map(|name| value(at, name)))
}

/// Reads `[[DAYS-]HOURS:]MINUTES:SECONDS`.
fn minutes(time: &str) -> Option<u64> {
    let parts = time.trim().rsplit([':', '-']).zip([0, 1, 60, 24 * 60]);
    parts.map(|(part, unit)| Some(part.parse::<u64>().ok()? * unit)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_found_in_each_spelling_and_the_last_wins() {
        for line in ["--partition=b", "--partition b", "-pb", "-p b", "-pa --hold --partition=b"] {
            let arguments: Vec<_> = line.split(' ').map(String::from).collect();
            assert_eq!(option(&arguments, &["--partition", "-p"]).unwrap(), "b", "{line}");
        }
        assert_eq!(option(&["--mem-bind=local".into()], &["--mem"]), None);
    }

    #[test]
    fn time_limits_are_read_as_sinfo_prints_them() {
        let read = ["30:00", "4:00:00", "2-01:05:00", "infinite"].map(minutes);
        assert_eq!(read, [Some(30), Some(240), Some(2945), None]);
    }
}
