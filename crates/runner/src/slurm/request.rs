//! What to ask `sbatch` for, and what to give up when it refuses. A cluster's limits lie in its
//! configuration, its accounting and its own plugins, and only a refusal tells of them all.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::client;
use super::site::{MOST_MINUTES, Partitions, minutes, option, variable};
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

/// Slurm's words for MaxArraySize, MaxJobCount, and the MaxSubmitJobs of an account or a QOS.
const TOO_MANY: [&str; 3] = ["Invalid job array specification", client::FULL, "SubmitJob"];
const TOO_LONG: [&str; 2] = ["time limit is invalid", "MaxWall"];
const TOO_LARGE: [&str; 3] = ["Memory specification can not be", "Memory required by", "MaxMem"];

/// What to pass on to `sbatch`. Start from the default.
#[derive(Clone, Debug, Default)]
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

impl Slurm {
    /// Whether the further arguments have `--test-only`, with which nothing is queued.
    pub fn only_tests(&self) -> bool {
        // An option may be cut short, as long as no other begins that way.
        self.extra.iter().any(|flag| flag.starts_with("--te") && client::TEST.starts_with(&**flag))
    }

    pub(super) fn cluster(&self) -> Option<String> {
        option(&self.extra, &["--clusters", "--cluster", "-M"])
            .or_else(|| variable("SBATCH_CLUSTERS"))
            .or_else(|| variable("SLURM_CLUSTERS"))
    }

    fn partitions(&self) -> Partitions {
        let asked = option(&self.extra, &["--partition", "-p"])
            .or_else(|| self.partition.clone())
            .or_else(|| variable("SBATCH_PARTITION"));
        Partitions::look_up(self.cluster().as_deref(), asked.as_deref())
    }

    fn gives_memory(&self) -> bool {
        let flag = option(&self.extra, &["--mem", "--mem-per-cpu", "--mem-per-gpu"]);
        let variables = ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"];
        flag.or_else(|| variables.into_iter().find_map(variable)).is_some()
    }

    fn given_minutes(&self, names: &[&str]) -> Option<u64> {
        minutes(&option(&self.extra, names)?)
    }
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
    partitions: Partitions,
    cells: usize,
    /// The greatest of the cells' wall times.
    longest: Duration,
    threads: usize,
    megabytes: u64,
    tasks: usize,
    most_minutes: u64,
    /// The user's own `--time`, which is not ours to lower.
    given_minutes: Option<u64>,
    memory: Memory,
    /// The refusal that `--mem` met.
    objection: Option<String>,
}

impl<'a> Request<'a> {
    /// Fails, with the reason, if no task could get the time that one of these cells needs.
    pub fn new(slurm: &'a Slurm, manifest: &Manifest, cells: &[&Cell]) -> Result<Self, String> {
        let partitions = slurm.partitions();
        let request = Self {
            slurm,
            cells: cells.len(),
            longest: cells.iter().map(|cell| manifest.wall_time(cell)).max().unwrap_or_default(),
            threads: cells.iter().map(|cell| cell.settings.threads()).max().unwrap_or(1),
            megabytes: manifest.resources.memory_mb.saturating_add(SPARE_MB),
            tasks: slurm.tasks.map_or(MOST_TASKS, NonZeroUsize::get),
            // By default Slurm accepts a job that is too long for its partition, and never starts it.
            most_minutes: partitions.most_minutes,
            given_minutes: slurm.given_minutes(&["--time", "-t"]),
            memory: if slurm.gives_memory() { Memory::NotAtAll } else { Memory::ByNode },
            objection: None,
            partitions,
        };
        let limits = [
            ("--time gives a task", request.given_minutes),
            ("--time-min lets a task start with", slurm.given_minutes(&["--time-min"])),
            ("the partition allows", request.given_minutes.or(Some(request.most_minutes))),
        ];
        for (limit, minutes) in limits {
            if let Some(minutes) = minutes.filter(|&minutes| minutes < request.least_minutes()) {
                return Err(request.too_short(&format!("{limit} only {minutes}")));
            }
        }
        Ok(request)
    }

    /// A cell that is cut short starts again from nothing, so it needs its time in one piece.
    fn least_minutes(&self) -> u64 {
        whole_minutes(self.longest).clamp(1, MOST_MINUTES)
    }

    /// Enough for all of a task's cells, if each takes as long as it may.
    fn wanted_minutes(&self) -> u64 {
        let all = self.longest.saturating_mul(self.cells.div_ceil(self.tasks) as u32);
        (whole_minutes(all) + SPARE_MINUTES).min(MOST_MINUTES)
    }

    fn minutes(&self) -> u64 {
        self.given_minutes.unwrap_or(self.wanted_minutes().min(self.most_minutes))
    }

    fn too_short(&self, limit: &str) -> String {
        format!(
            "a cell needs {} minutes in one piece, and {limit}\nGive it longer, as by another \
             --partition or QOS, or lower time_limit in [solver] or wall_time in [limits]. Unless \
             it is set, wall_time is the time limit plus 600 s.",
            self.least_minutes()
        )
    }

    /// The cells that the next array takes, and its number of tasks.
    pub fn fit<'c>(&mut self, cells: &'c [&'c Cell]) -> (&'c [&'c Cell], usize) {
        self.tasks = self.tasks.min(cells.len());
        self.cells = cells.len().min(self.tasks * MOST_CELLS_A_TASK);
        (&cells[..self.cells], self.tasks)
    }

    pub fn arguments(&self) -> Vec<String> {
        self.arguments_with(self.memory, self.megabytes)
    }

    fn arguments_with(&self, memory: Memory, megabytes: u64) -> Vec<String> {
        let mut arguments = vec![
            "--job-name=calvaria".to_owned(),
            format!("--cpus-per-task={}", self.threads),
            format!("--time={}", self.minutes()),
        ];
        // One task needs no array, and some clusters allow none.
        if self.tasks > 1 {
            let throttle = self.slurm.jobs.map(|jobs| format!("%{jobs}")).unwrap_or_default();
            arguments.push(format!("--array=0-{}{throttle}", self.tasks - 1));
        }
        let log = if self.tasks > 1 { "%A_%a" } else { "%j" };
        arguments.push(format!("--output={SCRATCH}/slurm/{log}.log"));
        let a_core = megabytes.div_ceil(self.threads as u64);
        arguments.extend(match memory {
            Memory::ByNode => Some(format!("--mem={megabytes}M")),
            Memory::ByCore => Some(format!("--mem-per-cpu={a_core}M")),
            Memory::NotAtAll => None,
        });
        arguments.extend(self.slurm.partition.iter().map(|name| format!("--partition={name}")));
        arguments.extend(self.slurm.account.iter().map(|name| format!("--account={name}")));
        // These would keep the job's id from us.
        let silences = |flag: &&String| ["--quiet", "-Q"].contains(&flag.as_str());
        arguments.extend(self.slurm.extra.iter().filter(|flag| !silences(flag)).cloned());
        arguments
    }

    /// Asks for less after this refusal, or returns the words to give up with.
    pub fn concede(&mut self, said: &str) -> Result<(), String> {
        let refused = format!("sbatch refused: {said}");
        if says(said, &TOO_MANY) {
            if self.tasks == 1 {
                return Err(refused);
            }
            self.tasks /= 2;
        } else if says(said, &TOO_LONG) {
            if self.given_minutes.is_some() {
                return Err(refused);
            } else if self.minutes() <= self.least_minutes() {
                return Err(self.too_short(&format!("sbatch refused that: {said}")));
            }
            self.most_minutes = (self.minutes() / 2).max(self.least_minutes());
        } else {
            // A site's plugin refuses `--mem` in words of its own.
            self.objection.get_or_insert_with(|| said.to_owned());
            self.memory = match self.memory {
                Memory::ByNode => Memory::ByCore,
                Memory::ByCore if self.is_too_much_memory(said) => {
                    return Err(format!(
                        "a task needs {} MB, and sbatch refused that: {}\nLower memory_mb in \
                         [limits], or choose a --partition with more.",
                        self.megabytes,
                        self.objection.as_deref().unwrap_or(said)
                    ));
                }
                Memory::ByCore => Memory::NotAtAll,
                Memory::NotAtAll => return Err(refused),
            };
        }
        Ok(())
    }

    /// Whether it is the amount that the cluster objects to, and not being asked for memory at all.
    fn is_too_much_memory(&self, said: &str) -> bool {
        let takes_little = |memory| client::would_accept(&self.arguments_with(memory, 1));
        !self.partitions.ignore_memory
            && (says(said, &TOO_LARGE)
                || takes_little(Memory::ByNode)
                || takes_little(Memory::ByCore))
    }

    /// Tells the user, once a request is accepted, where it may be too little.
    pub fn explain(&mut self) {
        if let (Some(said), Memory::NotAtAll) = (self.objection.take(), self.memory) {
            note(&format!(
                "note: the tasks get the cluster's default memory, since it refused both --mem \
                 and --mem-per-cpu: {said}"
            ));
        }
        if self.given_minutes.is_none() && self.minutes() < self.wanted_minutes() {
            note(&format!(
                "note: a task gets {} minutes, to suit the cluster. If that leaves cells \
                 unfinished, give the same command again.",
                self.minutes()
            ));
        }
    }
}

fn says(said: &str, phrases: &[&str]) -> bool {
    phrases.iter().any(|phrase| said.contains(phrase))
}

fn whole_minutes(time: Duration) -> u64 {
    (time.as_secs_f64() / 60.0).ceil().min(MOST_MINUTES as f64) as u64
}
