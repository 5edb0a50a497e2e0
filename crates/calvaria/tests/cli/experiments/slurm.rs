//! The same cells through a real Slurm.

use std::process::Command;

use super::lab::{Lab, ends_with, undisturbed};
use super::names;

#[test]
#[ignore = "needs Slurm: run under .ci/slurm"]
fn slurm_gives_the_local_results() {
    // Only the cluster that .ci/slurm starts names itself so. A real one is never used.
    let configuration = ends_with(0, Command::new("scontrol").args(["show", "config"]));
    assert!(configuration.contains("calvaria-test"), "run this under .ci/slurm");
    let lab = Lab::new(&format!("{}[limits]\nmemory_mb = 500\nwall_time = 660", names::spec()));
    let submit = |code, more: &[&str]| ends_with(code, lab.run().arg("--slurm").args(more));

    assert!(submit(1, &["--partition", "absent"]).contains("sbatch refused"));
    let said = submit(0, &["--partition", "second", "--account", "lab", "--sbatch=--hold"]);
    let job = said.split_once("Submitted job ").unwrap().1.split_once("; tasks: 3").unwrap().0;
    let shown = ends_with(0, Command::new("scontrol").args(["show", "job", job]));
    for passed in ["Partition=second", "Account=lab", "TimeLimit=00:12:00", "MinMemoryNode=756M"] {
        assert!(shown.contains(passed), "{shown}");
    }
    assert!(ends_with(0, &mut lab.ask("status")).contains("in Slurm: 3"));
    assert!(submit(0, &[]).contains("Nothing to submit"));

    ends_with(0, Command::new("scancel").arg(format!("{job}_0")));
    ends_with(0, Command::new("scontrol").args(["release", &format!("{job}_[1-2]")]));
    assert!(submit(0, &["--wait"]).contains("tasks: 1"));
    let mut results = lab.results();
    for row in &mut results {
        assert_eq!(row.insert("skull".into(), "s".into()), Some(format!("'{}", names::NAME)));
    }
    assert_eq!(&results, undisturbed());
    ends_with(0, lab.ask("report").arg("--check"));
}
