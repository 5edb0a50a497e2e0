//! Other people's solvers: `export`, `--solver external`, and `check` on a list of placements.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use serde_json::{Value, json};

use crate::calvaria;
use crate::experiments::lab::{ends_with, eventually};
use crate::plan::{plan, read_plan};

pub const MODEL: &str =
    "--skull synthetic:sagittal --ideal synthetic:normal --cuts 2 --rotations 1 --sites 24";

/// Our own solver's optimum on [`MODEL`] at 60%.
pub fn optimum() -> &'static Value {
    static OPTIMUM: OnceLock<Value> = OnceLock::new();
    OPTIMUM.get_or_init(|| {
        let out = tempfile::tempdir().unwrap();
        ends_with(0, &mut plan(out.path(), &format!("{MODEL} --coverage 60")));
        read_plan(out.path())
    })
}

fn placements(plan: &Value) -> Vec<&Value> {
    plan["pieces"].as_array().unwrap().iter().map(|piece| &piece["placement"]).collect()
}

/// A line of shell that prints [`optimum`].
pub fn print_optimum() -> String {
    format!("echo '{}'", json!({ "placements": placements(optimum()) }))
}

/// A folder in which a shell script is the solver.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn solve(&self, script: &str, flags: &str) -> Command {
        fs::write(self.path("my solver.sh"), script).unwrap();
        let flags = format!("{MODEL} --coverage 60 --solver external {flags}");
        let mut command = plan(&self.path("out"), &flags);
        command.current_dir(self.0.path()).args(["--command", "sh 'my solver.sh' $HOME"]);
        command
    }

    fn plan(&self) -> Value {
        read_plan(&self.path("out"))
    }

    fn calvaria(&self, verb: &str, flags: &str) -> Command {
        let mut command = calvaria();
        command.current_dir(self.0.path()).arg(verb);
        command.args(format!("{MODEL} {flags}").split_whitespace());
        command
    }

    /// Whether any process that the script noted in `pids` still runs.
    fn has_survivor(&self) -> bool {
        let pids = fs::read_to_string(self.path("pids")).unwrap();
        assert_eq!(pids.lines().count(), 3);
        pids.lines().any(|pid| Path::new("/proc").join(pid).exists())
    }
}

/// Starts a child and a daemon, notes all three processes, and never ends.
const HANG: &str = "sleep 600 & echo $! >started; (setsid sleep 600 & echo $! >>started)\n\
                    echo $$ >>started; mv started pids; wait";

#[test]
fn a_program_gets_its_task_and_its_plan_is_treated_as_ours() {
    let desk = Desk::new();
    let script = format!(
        "echo \"$1\" >first; cp \"$2\" task.json; cp \"${{2%/*}}/table.npz\" .\n\
         echo '{{\"bound\": 12.5}}'; echo thinking >&2; {}",
        print_optimum()
    );
    let said = ends_with(0, &mut desk.solve(&script, "--seed 7 --threads 1 --time-limit 300"));
    assert!(said.contains("thinking") && !said.contains("your solver"), "{said}");
    assert_eq!(fs::read_to_string(desk.path("first")).unwrap(), "$HOME\n");

    let task: Value = serde_json::from_slice(&fs::read(desk.path("task.json")).unwrap()).unwrap();
    let expected =
        json!({"omega": 1, "forbidden": [], "time_limit": 300.0, "threads": 1, "seed": 7});
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&task[key], value, "{key}");
    }
    assert!(!Path::new(task["table"].as_str().unwrap()).exists());
    ends_with(0, &mut desk.calvaria("export", "--out exported.npz"));
    assert!(
        fs::read(desk.path("table.npz")).unwrap() == fs::read(desk.path("exported.npz")).unwrap()
    );

    let plan = desk.plan();
    assert_eq!(plan["status"], "feasible");
    assert_eq!(plan["bound"], Value::Null);
    assert_eq!(plan["claimed_bound"], 12.5);
    for key in ["objective", "refined", "pieces", "audit"] {
        assert_eq!(plan[key], optimum()[key], "{key}");
    }
    assert!(desk.path("out/plan.png").is_file());
}

#[test]
fn each_fault_is_named_and_an_earlier_plan_is_kept() {
    for (fault, message, exit_without_plan) in [
        ("echo '{\"placements\": [0]}'", "the checker refused 1 of your solver's plans", 4),
        ("echo '{\"placements\": [4000000]}'", "the checker refused 1", 4),
        ("echo '{\"placements\": [-1, 0.5]}'", "did not have the form", 4),
        ("printf 'Iteration \\377\\033[2J'", "did not have the form", 4),
        ("echo 'KeyError: cost' >&2; exit 3", "exit status 3, saying `KeyError: cost`", 1),
        ("kill -SEGV $$", "SIGSEGV", 1),
        ("yes", "stopped for printing over", 1),
        ("cat /dev/zero", "stopped for printing over", 1),
    ] {
        let desk = Desk::new();
        let said = ends_with(exit_without_plan, &mut desk.solve(fault, "--time-limit 600"));
        assert!(said.contains(message) && !said.contains('\u{1b}'), "{fault}: {said}");

        let script = format!("{}; {fault}", print_optimum());
        ends_with(0, &mut desk.solve(&script, "--time-limit 600"));
        assert_eq!(desk.plan()["objective"], optimum()["objective"], "{fault}");
        assert!(desk.plan()["notices"].to_string().contains(message), "{fault}");
    }
}

#[test]
fn a_bound_above_its_own_plan_is_called_false() {
    let script = format!("{}; echo '{{\"bound\": 1e12}}'", print_optimum());
    assert!(ends_with(0, &mut Desk::new().solve(&script, "")).contains("is false"));
}

#[test]
fn a_hang_is_stopped_with_all_its_children() {
    let desk = Desk::new();
    let script = format!("{}; {HANG}", print_optimum());
    let said = ends_with(0, &mut desk.solve(&script, "--time-limit 3"));
    assert!(said.contains("still running after its 3 s"), "{said}");
    assert_eq!(desk.plan()["objective"], optimum()["objective"]);
    assert!(!desk.has_survivor());
}

#[test]
fn nothing_outlives_a_killed_calvaria() {
    let desk = Desk::new();
    fs::create_dir(desk.path("tmp")).unwrap();
    let mut command = desk.solve(HANG, "--time-limit 600");
    let mut running =
        command.env("TMPDIR", desk.path("tmp")).stderr(Stdio::null()).spawn().unwrap();
    eventually(|| desk.path("pids").exists().then_some(()));
    assert!(desk.has_survivor());
    running.kill().unwrap();
    running.wait().unwrap();
    let is_tidy = || fs::read_dir(desk.path("tmp")).unwrap().next().is_none();
    eventually(|| (!desk.has_survivor() && is_tidy()).then_some(()));
}

#[test]
fn a_start_is_handed_over_and_kept() {
    let desk = Desk::new();
    ends_with(0, &mut desk.calvaria("plan", "--coverage 60 --out first"));
    ends_with(0, &mut desk.solve("cp \"$2\" task.json", "--start first"));
    let task: Value = serde_json::from_slice(&fs::read(desk.path("task.json")).unwrap()).unwrap();
    assert_eq!(task["start"], json!(placements(optimum())));
    assert_eq!(desk.plan()["objective"], optimum()["objective"]);
}

#[test]
fn a_command_that_cannot_run_is_bad_input() {
    let desk = Desk::new();
    for (flags, message) in [
        ("--solver external", "command"),
        ("--solver external --command ./absent", "cannot start `./absent`"),
        ("--solver external --command 'open", "quotation"),
        ("--solver cbc --command true", "external"),
    ] {
        let said = ends_with(2, &mut desk.calvaria("plan", &format!("--out out {flags}")));
        assert!(said.contains(message), "{flags}: {said}");
    }
}

#[test]
fn a_list_of_placements_is_checked() {
    let desk = Desk::new();
    let best = json!(placements(optimum()));
    let check = |text: String, flags: &str, exit| {
        fs::write(desk.path("list.json"), text).unwrap();
        ends_with(exit, &mut desk.calvaria("check", &format!("list.json --out out {flags}")))
    };
    let log = format!("{{\"placements\": [0]}}\n{{\"placements\": {best}}}\n{{\"bound\": 1}}\n");
    for text in [json!({ "placements": best }).to_string(), format!("\u{feff}{best}\r\n"), log] {
        check(text, "--coverage 60", 0);
        assert_eq!(desk.plan()["objective"], optimum()["objective"]);
        assert_eq!(desk.plan()["audit"], optimum()["audit"]);
    }
    assert!(check(best.to_string(), "--coverage 99", 5).contains("coverage"));
    assert_eq!(desk.plan()["keeps_limits"], false);
    for (text, message) in [
        ("[0, 1]".into(), "this is no plan"),
        ("[4000000]".into(), "this is no plan"),
        ("[]".into(), "no placement"),
        ("[1.5]".into(), "whole numbers"),
        (json!({ "placements": best, "checksum": "ab" }).to_string(), "another table"),
    ] {
        let said = check(text, "", 2);
        assert!(said.contains("list.json") && said.contains(message), "{said}");
    }
}

#[test]
fn a_model_is_written_as_its_extension_says() {
    let desk = Desk::new();
    ends_with(0, &mut desk.calvaria("export", "--coverage 60 --out model.mps"));
    ends_with(0, &mut desk.calvaria("plan", "--coverage 60 --out out --write-model model.MPS.gz"));
    let mut unzipped = String::new();
    let mut gzip = Command::new("gzip");
    gzip.arg("-dc").arg(desk.path("model.MPS.gz")).stdout(Stdio::piped());
    let mut gzip = gzip.spawn().unwrap();
    gzip.stdout.take().unwrap().read_to_string(&mut unzipped).unwrap();
    assert!(gzip.wait().unwrap().success());
    assert!(unzipped == fs::read_to_string(desk.path("model.mps")).unwrap());

    for (verb, flags) in [
        ("plan", "--out other --write-model model.lp"),
        ("plan", "--out other --write-model model.npz"),
        ("export", "--out model.gz"),
    ] {
        let said = ends_with(2, &mut desk.calvaria(verb, flags));
        assert!(said.contains("model.") && said.contains(".mps or .mps.gz"), "{said}");
    }
}
