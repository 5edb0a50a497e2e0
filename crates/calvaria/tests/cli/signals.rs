//! `calvaria plan` when it is ended or suspended from outside.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::experiments::lab::{PAUSE, SLACK, eventually, fork_of, signal, suspend};

/// Its table takes a moment, and its proof far longer than any test waits.
const HARD: &str = "plan --skull synthetic:sagittal --ideal synthetic:normal --sinus forbidden \
                    --coverage 88 --cuts 20 --threads 1";

struct Solving {
    child: Child,
    lines: Box<dyn Iterator<Item = String>>,
    out: tempfile::TempDir,
}

impl Solving {
    fn start(flags: &str) -> Self {
        let out = tempfile::tempdir().unwrap();
        let mut command = Command::new("env");
        // The tests themselves may be running under `nohup`.
        command.args(["--default-signal", env!("CARGO_BIN_EXE_calvaria")]);
        command.args(format!("{HARD} {flags}").split_whitespace()).arg("--out").arg(out.path());
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.any(|line| line.contains("placements in")));
        Self { child, lines: Box::new(lines), out }
    }

    /// The status of the plan that it wrote.
    fn end(mut self) -> Value {
        let said: Vec<_> = self.lines.collect();
        assert!(matches!(self.child.wait().unwrap().code(), Some(0 | 4)), "{said:?}");
        let plan = fs::read(self.out.path().join("plan.json")).unwrap();
        serde_json::from_slice::<Value>(&plan).unwrap()["status"].take()
    }

    fn signal(&self, name: &str) {
        signal(name, &[self.child.id().to_string()]);
    }
}

fn has_ended(process: &str) -> Option<()> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok();
    status.is_none_or(|status| status.contains("State:\tZ")).then_some(())
}

#[test]
fn termination_and_hangup_write_the_best_plan() {
    for (name, solver) in
        [("TERM", "branch-and-price"), ("HUP", "branch-and-price"), ("TERM", "cbc")]
    {
        let mut solving = Solving::start(&format!("--time-limit 600 --solver {solver}"));
        assert!(
            solving.lines.any(|line| line.starts_with("solve:") && !line.contains("plan none"))
        );
        solving.signal(name);
        assert!(solving.lines.any(|line| line.starts_with("interrupted")));
        assert_eq!(solving.end(), "feasible");
    }
}

#[test]
fn local_ratio_stops_and_writes_what_it_has() {
    let solving = Solving::start("--time-limit 600 --solver local-ratio");
    solving.signal("TERM");
    assert_ne!(solving.end(), "optimal");
}

#[test]
fn cbc_ends_with_its_parent_whichever_way_that_ends() {
    let solving = Solving::start("--time-limit 600 --solver cbc-whole");
    // Slurm signals every process of a job. The parent comes last, since it then ends its fork.
    let fork = fork_of(&solving.child.id().to_string());
    signal("TERM", std::slice::from_ref(&fork));
    solving.signal("TERM");
    assert_ne!(solving.end(), "optimal");
    eventually(|| has_ended(&fork));

    let mut solving = Solving::start("--time-limit 600 --solver cbc-whole");
    let fork = fork_of(&solving.child.id().to_string());
    solving.signal("KILL");
    solving.child.wait().unwrap();
    eventually(|| has_ended(&fork));
}

/// A busy machine can only lengthen the time, so it cannot fail this.
#[test]
fn a_suspended_solve_gets_its_full_time_afterwards() {
    let solving = Solving::start(&format!("--time-limit {}", PAUSE.as_secs()));
    let start = Instant::now();
    // The solver starts its clock just after the line that was waited for.
    std::thread::sleep(Duration::from_millis(100));
    suspend(&[solving.child.id().to_string()]);
    assert_ne!(solving.end(), "optimal");
    assert!(start.elapsed() > 2 * PAUSE - SLACK);
}
