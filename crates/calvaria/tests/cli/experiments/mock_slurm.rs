//! What is asked of clusters with odd limits. Scripts stand in for Slurm's commands.

use std::fs;
use std::process::{Command, Stdio};

use super::lab::{Lab, SPEC, edit_json, ends_with, eventually};

/// As in Slurm, the last of an option wins. `refuse` ends it.
const SBATCH: &str = r#"refuse() { echo "sbatch: error: $*" >&2; exit 1; }
for argument; do case $argument in
  --time=*) time=${argument#*=} ;;
  --mem=* | --mem-per-cpu=*) flag=${argument%=*} memory=${argument#*=} memory=${memory%M} ;;
  --test-only) test=yes ;;
  --quiet) quiet=yes ;;
esac; done
RULE
[ "$test" ] && { echo "sbatch: Job 7 to start at 2027-01-01T00:00:00" >&2; exit 0; }
echo "time=$time memory=$memory" >>"$0.accepted"
[ "$quiet" ] || echo 7"#;
const NO_LIMITS: &str = "main* infinite 64000";
const MAX_WALL_60: &str = "[ $time -le 60 ] || refuse QOSMaxWallDurationPerJobLimit";

struct Cluster {
    lab: Lab,
}

impl Cluster {
    /// `partitions` is what `sinfo` lists, and `rule` a line of shell that may refuse a job.
    fn new(spec: &str, partitions: &str, rule: &str) -> Self {
        let lab = Lab::new(spec);
        lab.write_program("sbatch", &SBATCH.replace("RULE", rule));
        lab.write_program("sinfo", &format!("echo '{partitions}'"));
        lab.write_program("squeue", "[ ! -e \"$0.listing\" ] || cat \"$0.listing\"");
        Self { lab }
    }

    fn with_commands(&self, mut command: Command) -> Command {
        command.env("PATH", self.lab.search_path());
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"SBATCH_") {
                command.env_remove(name);
            }
        }
        command
    }

    #[track_caller]
    fn submit(&self, code: i32, flags: &str) -> String {
        let mut command = self.with_commands(self.lab.run());
        ends_with(code, command.arg("--slurm").args(flags.split_whitespace()))
    }

    fn accepted(&self) -> String {
        fs::read_to_string(self.lab.path("sbatch.accepted")).unwrap_or_default()
    }
}

/// Each has a wall time of ten minutes more.
fn cells_of_minutes(minutes: u32) -> String {
    SPEC.replace("600", &(60 * minutes).to_string())
}

#[test]
fn a_task_gets_what_fits_and_never_less_than_one_cell_needs() {
    let two = "short* 30:00 64000\nlong 4:00:00 64000\nendless infinite 64000";
    for (partitions, rule, flags, minutes) in [
        (NO_LIMITS, MAX_WALL_60, "", 60),
        (NO_LIMITS, MAX_WALL_60, "--tasks 1", 60),
        ("main* 1:00:00 64000", "", "", 60),
        (two, "", "--partition short,long", 61),
        (two, "", "--partition short,endless --tasks 1", 181),
        (NO_LIMITS, "", "--tasks 1 --sbatch=--time=60", 60),
    ] {
        let cluster = Cluster::new(&cells_of_minutes(50), partitions, rule);
        cluster.submit(0, flags);
        assert_eq!(cluster.accepted(), format!("time={minutes} memory=4352\n"), "{flags}");
    }
}

#[test]
fn a_cell_that_cannot_get_its_time_is_refused_with_the_reason() {
    for (partitions, rule, flags, reason) in [
        (NO_LIMITS, MAX_WALL_60, "", "QOSMaxWall"),
        ("main* 1:00:00 64000", "", "", "the partition allows only 60"),
        (NO_LIMITS, "", "--sbatch=-t1:00:00", "--time gives a task only 60"),
        (NO_LIMITS, "", "--sbatch=--time-min=5", "--time-min"),
    ] {
        let cluster = Cluster::new(&cells_of_minutes(51), partitions, rule);
        let said = cluster.submit(1, flags);
        assert!(said.contains("a cell needs 61 minutes") && said.contains(reason), "{said}");
        assert_eq!(cluster.accepted(), "");
    }
}

#[test]
fn memory_is_left_to_the_cluster_only_where_it_takes_no_request() {
    let spec = format!("{SPEC}[limits]\nmemory_mb = 500000");
    let too_much = "[ ${memory:-0} -le 64000 ] || refuse";
    let by_core = "[ \"$flag\" != --mem ] || refuse see the guide";
    let unsatisfied = "Memory specification can not be satisfied";
    for rule in [
        format!("{too_much} {unsatisfied}"),
        format!("{too_much} see the guide"),
        format!("{by_core}; {too_much} see the guide"),
    ] {
        let cluster = Cluster::new(&spec, NO_LIMITS, &rule);
        let said = cluster.submit(1, "");
        assert!(said.contains("needs 500256 MB") && said.contains("memory_mb"), "{said}");
        assert_eq!(cluster.accepted(), "");
    }
    for (partitions, rule) in [
        (NO_LIMITS, "[ -z \"$flag\" ] || refuse see the guide".to_owned()),
        ("main* infinite 1", format!("[ ${{memory:-0}} -le 1 ] || refuse {unsatisfied}")),
    ] {
        let cluster = Cluster::new(&spec, partitions, &rule);
        assert!(cluster.submit(0, "").contains("default memory"));
        assert_eq!(cluster.accepted(), "time=21 memory=\n");
    }
}

#[test]
fn a_test_submission_queues_nothing_and_a_quiet_one_is_followed() {
    let cluster = Cluster::new(SPEC, NO_LIMITS, "");
    let said = cluster.submit(0, "--sbatch=--test-only --wait");
    assert!(said.contains("to start at") && said.contains("Nothing was submitted"), "{said}");
    assert_eq!(fs::read_dir(cluster.lab.out.join("scratch/slurm")).unwrap().count(), 0);
    assert!(cluster.submit(0, "--sbatch=--quiet").contains("Submitted job 7"));
}

#[test]
fn the_hint_can_be_pasted_into_a_shell() {
    let cluster = Cluster::new(SPEC, NO_LIMITS, "");
    let said = cluster.submit(0, "");
    cluster.lab.write_program("calvaria", "printf '%s|' \"$@\"");
    let mut shell = cluster.with_commands(Command::new("sh"));
    shell.arg("-c").arg(said.split('`').nth(1).unwrap());
    assert_eq!(ends_with(0, &mut shell), format!("status|{}|", cluster.lab.out.display()));
}

/// Where a lock stays on its node, a running cell looks from elsewhere as a killed one does here.
#[test]
fn a_cell_on_another_node_has_failed_only_once_its_task_has_left_the_queue() {
    let cluster = Cluster::new(SPEC, NO_LIMITS, "");
    let lab = &cluster.lab;
    cluster.submit(0, "--tasks 1");
    let _held = lab.hold(0);
    let mut task = crate::calvaria();
    task.args(["task", lab.cell(0)]).arg(&lab.out).stderr(Stdio::null());
    let mut task = task.spawn().unwrap();
    eventually(|| lab.out.join(format!("scratch/logs/{}.log", lab.cell(0))).exists().then_some(()));
    task.kill().unwrap();
    task.wait().unwrap();
    let attempt = lab.out.join(format!("scratch/attempts/{}.json", lab.cell(0)));
    edit_json(&attempt, |attempt| attempt["runner"]["host"] = "another-node".into());

    let status = || ends_with(0, &mut cluster.with_commands(lab.ask("status")));
    assert!(status().contains("without warning"));
    fs::write(lab.path("squeue.listing"), "7 N/A script\n").unwrap();
    let said = status();
    assert!(said.contains("0 failed") && said.contains("in Slurm: 3"), "{said}");

    fs::remove_file(lab.path("squeue.listing")).unwrap();
    edit_json(&attempt, |attempt| attempt["runner"]["launch"] = "direct".into());
    let said = status();
    assert!(said.contains("0 failed") && said.contains("another-node"), "{said}");
}
