//! The same cells through a real Slurm. `.ci/slurm` describes its clusters and partitions.

use std::fs;
use std::process::{Command, Stdio};

use super::lab::{Lab, SPEC, ends_with, eventually, said, undisturbed};
use super::{commands, names};

const SMALL: &str = "--clusters=calvaria-small";

fn slurm(line: &str) -> String {
    let mut words = line.split(' ');
    ends_with(0, Command::new(words.next().unwrap()).args(words))
}

fn lab(spec: &str) -> Lab {
    // Only the cluster that .ci/slurm starts names itself so. A real one is never used.
    assert!(slurm("scontrol show config").contains("calvaria-test"), "run this under .ci/slurm");
    Lab::new(&format!("{spec}[limits]\nmemory_mb = 500\nwall_time = 660"))
}

fn submit(lab: &Lab, flags: &str) -> Command {
    let mut command = lab.run();
    command.arg("--slurm").args(flags.split_whitespace());
    command
}

fn job(said: &str) -> &str {
    said.split_once("Submitted job ").expect(said).1.split([';', ' ']).next().unwrap()
}

/// A `PATH` on which this script stands in for one of Slurm's commands. `$real` is the command.
fn path_with(lab: &Lab, name: &str, script: &str) -> String {
    let real = ends_with(0, Command::new("sh").args(["-c", "command -v $0", name]));
    lab.write_program(name, &format!("real={real}{script}"));
    lab.search_path()
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_gives_the_local_results() {
    let lab = lab(&names::spec());
    assert!(ends_with(1, &mut submit(&lab, "--partition absent")).contains("sbatch refused"));
    let said = ends_with(0, &mut submit(&lab, "--partition second --account lab --sbatch=--hold"));
    assert!(said.contains("; tasks: 3."), "{said}");
    let job = job(&said);
    let shown = slurm(&format!("scontrol show job {job}"));
    for passed in ["Partition=second", "Account=lab", "TimeLimit=00:12:00", "MinMemoryNode=756M"] {
        assert!(shown.contains(passed), "{shown}");
    }
    assert!(ends_with(0, &mut lab.ask("status")).contains("in Slurm: 3"));
    assert!(ends_with(0, &mut submit(&lab, "")).contains("Nothing to submit"));

    slurm(&format!("scancel {job}_0"));
    slurm(&format!("scontrol release {job}_[1-2]"));
    assert!(ends_with(0, &mut submit(&lab, "--wait")).contains("tasks: 1"));
    let mut results = lab.results();
    for row in &mut results {
        assert_eq!(row.insert("skull".into(), "s".into()), Some(format!("'{}", names::NAME)));
    }
    assert_eq!(&results, undisturbed());
    ends_with(0, lab.ask("report").arg("--check"));
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_is_asked_for_what_it_allows() {
    for (flags, variable, shown) in [
        ("--partition by-core", None, "MinMemoryCPU=756M"),
        ("--partition by-default", None, "MinMemoryNode=0"),
        ("--sbatch=--mem-per-cpu=900", None, "MinMemoryCPU=900M"),
        ("", Some(("SBATCH_MEM_PER_CPU", "800")), "MinMemoryCPU=800M"),
        ("--tasks 1", None, "TimeLimit=00:34:00"),
        ("--tasks 1 --sbatch=-phidden", None, "TimeLimit=00:30:00"),
        ("--tasks 1 --partition hidden,second", None, "TimeLimit=00:34:00"),
    ] {
        let lab = lab(SPEC);
        let said = ends_with(0, submit(&lab, flags).arg("--sbatch=--hold").envs(variable));
        let job = slurm(&format!("scontrol --all show job {}", job(&said)));
        assert!(job.contains(shown), "{flags}: {job}");
        assert_eq!(said.contains("default memory"), flags.contains("by-default"), "{said}");
    }
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_queues_nothing_that_lacks_time_or_memory_or_is_only_a_test() {
    let lab = lab(SPEC);
    for (limit, flags, code, expected) in [
        ("wall_time = 960", "--sbatch=--qos=strict --tasks 1", 1, "a cell needs 16 minutes"),
        ("wall_time = 1860", "--partition hidden", 1, "a cell needs 31 minutes"),
        ("memory_mb = 500000", "", 1, "Lower memory_mb"),
        ("memory_mb = 500000", "--partition by-core", 1, "Lower memory_mb"),
        ("memory_mb = 500", "--sbatch=--test-only", 0, "to start at"),
    ] {
        lab.write_spec(&format!("{SPEC}[limits]\n{limit}"));
        let said = ends_with(code, &mut submit(&lab, flags));
        assert!(said.contains(expected), "{said}");
        assert!(!ends_with(0, &mut lab.ask("status")).contains("in Slurm"), "{flags}");
    }
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_hides_no_queued_cell() {
    let lab = lab(SPEC);
    // Nothing is hidden from root, so another user looks.
    let as_nobody = "[ $UID = 0 ] || exec $real \"$@\"\n\
                     exec setpriv --reuid=65534 $real \"${@/#--me/--user=root}\"";
    let variables = [
        ("PATH", &*path_with(&lab, "squeue", as_nobody)),
        ("SQUEUE_PARTITION", "first"),
        ("SQUEUE_STATES", "running"),
        ("SQUEUE_NAMES", "other"),
    ];
    let run = || ends_with(0, submit(&lab, "--partition hidden --sbatch=--hold").envs(variables));
    assert!(run().contains("tasks: 3"));
    assert!(run().contains("Nothing to submit"));
    let status = ends_with(0, lab.ask("status").env("SLURM_CLUSTERS", "calvaria-small"));
    assert!(status.contains("in Slurm: 3"), "{status}");
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_queues_nothing_twice_when_its_answer_is_lost() {
    let lab = lab(SPEC);
    let lost =
        "$real \"$@\" >/dev/null; echo 'Socket timed out on send/recv operation' >&2; exit 1";
    let path = path_with(&lab, "sbatch", lost);
    let said = ends_with(1, submit(&lab, "--sbatch=--hold").env("PATH", path));
    assert!(said.contains("may or may not"), "{said}");
    assert!(ends_with(0, &mut submit(&lab, "")).contains("Nothing to submit"));
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_with_a_quota_says_what_is_queued_and_goes_on() {
    let (lab, strict) = (lab(&SPEC.replace("[40, 50, 60]", "[40, 50]")), "--sbatch=--qos=strict");
    let first = ends_with(0, submit(&lab, strict).arg("--sbatch=--hold"));
    lab.write_spec(&format!("{SPEC}[limits]\nmemory_mb = 500\nwall_time = 660"));
    let said = ends_with(1, &mut submit(&lab, strict));
    assert!(said.contains("Cells queued: 2. Not submitted: 1.") && said.contains("same command"));

    slurm(&format!("scancel {}", job(&first)));
    let said = ends_with(0, submit(&lab, strict).arg("--wait"));
    assert!(
        said.contains("tasks: 1, for 3 cells") && said.contains("to suit the cluster"),
        "{said}"
    );
    assert_eq!(&lab.results(), undisturbed());
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_elsewhere_with_room_for_100_jobs_takes_10000_cells() {
    let lab = lab(SPEC);
    let said = ends_with(0, &mut submit(&lab, &format!("--sbatch={SMALL} --tasks 2 --wait")));
    assert!(said.contains(" on calvaria-small; tasks: 2, for 3 cells"), "{said}");
    assert_eq!(&lab.results(), undisturbed());

    let (seeds, levels): (Vec<_>, Vec<_>) = ((1..=200).collect(), (11..=60).collect());
    lab.write_spec(&SPEC.replace("[40, 50, 60]", &format!("{levels:?}\nseed = {seeds:?}")));
    let held = format!("--sbatch={SMALL} --sbatch=--hold");
    assert!(ends_with(0, &mut submit(&lab, &held)).contains("tasks: 62, for 10000 cells"));
    assert!(ends_with(0, &mut submit(&lab, &held)).contains("Nothing to submit"));
    assert_eq!(slurm(&format!("squeue {SMALL} --array")).matches("JobHeldUser").count(), 62);
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_ends_a_task_and_the_status_says_why() {
    let lab = lab(SPEC);
    let held = lab.hold(1);
    let said = ends_with(0, &mut submit(&lab, "--tasks 1"));
    eventually(|| lab.out.join(format!("scratch/logs/{}.log", lab.cell(1))).exists().then_some(()));
    slurm(&format!("scancel {}", job(&said)));
    let status = || ends_with(0, &mut lab.ask("status"));
    let status = eventually(|| Some(status()).filter(|status| !status.contains("in Slurm")));
    assert!(status.contains("1 of 3 cells finished") && status.contains("SIGTERM"), "{status}");
    held.unlock().unwrap();
    lab.resume(2);
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_is_awaited_through_a_failing_squeue_and_a_late_file() {
    let lab = lab(SPEC);
    let held = lab.hold(2);
    ends_with(0, &mut submit(&lab, "--tasks 1"));
    // The first call is the submission's. After two failures, the job seems to have left the
    // queue while its last record is not yet to be seen.
    let flaky = "echo >>$0.calls; case $(wc -l <$0.calls) in 1) exec $real \"$@\" ;; \
                 2 | 3) echo 'Socket timed out' >&2; exit 1 ;; esac";
    let mut waiting = submit(&lab, "--wait");
    waiting.env("PATH", path_with(&lab, "squeue", flaky));
    let waiting = waiting.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    eventually(|| fs::read(lab.path("squeue.calls")).ok().filter(|calls| calls.len() > 4));
    held.unlock().unwrap();
    let said = said(0, waiting.wait_with_output().unwrap());
    assert!(said.contains("still waiting") && said.contains("to appear"), "{said}");
    assert_eq!(&lab.results(), undisturbed());
}

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_runs_a_command_on_its_frozen_files() {
    let lab = lab(&commands::spec());
    commands::write_solver(&lab);
    ends_with(2, &mut submit(&lab, ""));
    let said = ends_with(0, &mut submit(&lab, "--allow-commands --tasks 1 --sbatch=--hold"));
    let plan = fs::read(lab.path("data/plan")).unwrap();
    fs::write(lab.path("data/plan"), "exit 9").unwrap();
    slurm(&format!("scontrol release {}", job(&said)));
    eventually(|| ends_with(0, &mut lab.ask("status")).contains("8 of 8 cells").then_some(()));
    fs::write(lab.path("data/plan"), plan).unwrap();
    ends_with(0, &mut submit(&lab, "--allow-commands --wait"));
    assert_eq!(lab.statuses().iter().filter(|status| *status == "feasible").count(), 4);
    assert_eq!(commands::calls(&lab).lines().count(), 4);
}
