//! `calvaria plan`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::{calvaria, test_data};

const SMALL: &str = "--skull synthetic:sagittal --ideal synthetic:normal --cuts 2 --sites 60";

pub fn plan(out: &Path, flags: &str) -> Command {
    let mut command = calvaria();
    command.arg("plan").arg("--out").arg(out).args(flags.split_whitespace());
    command
}

/// As [`plan`], but the continuous solver is held to few limits besides those in `flags`, so that a
/// test sees those at work and a few starts find a plan.
pub fn free_plan(out: &Path, flags: &str) -> Command {
    const FREE: [&str; 11] = [
        "--coverage 80",
        "--sinus allowed",
        "--scale bandeau",
        "--max-gap 25",
        "--max-forehead-gap none",
        "--max-travel 20",
        "--max-turn none",
        "--max-step none",
        "--volume-gain none",
        "--max-trims none",
        "--kerf none",
    ];
    let is_wanted = |free: &&str| {
        flags.contains("--solver continuous") && !flags.contains(free.split(' ').next().unwrap())
    };
    let mut command = plan(out, flags);
    command.args(FREE.into_iter().filter(is_wanted).flat_map(|free| free.split(' ')));
    command
}

#[track_caller]
pub fn written(command: &mut Command, out: &Path, exit: i32) -> (Value, Output) {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(exit), "{}", String::from_utf8_lossy(&output.stderr));
    (read_plan(out), output)
}

pub fn read_plan(out: &Path) -> Value {
    serde_json::from_slice(&fs::read(out.join("plan.json")).unwrap()).unwrap()
}

#[track_caller]
fn small(flags: &str, exit: i32) -> (Value, Output) {
    let out = tempfile::tempdir().unwrap();
    written(&mut plan(out.path(), &format!("{SMALL} {flags}")), out.path(), exit)
}

#[test]
fn the_short_help_fits_one_screen_and_the_long_help_has_the_rest() {
    let help = |flag| String::from_utf8(calvaria().args(["plan", flag]).output().unwrap().stdout);
    let short = help("-h").unwrap();
    let long = help("--help").unwrap();
    assert!(short.lines().count() < 24 && short.lines().all(|line| line.len() <= 80), "{short}");
    assert!(short.contains("--coverage") && short.contains("--help"), "{short}");
    for rest in ["--kerf", "--rotations", "--ideal-axes", "keep the best of several"] {
        assert!(long.contains(rest) && !short.contains(rest), "{rest}");
    }
}

#[test]
fn writes_a_plan_its_files_and_its_model() {
    let folder = tempfile::tempdir().unwrap();
    let (out, model) = (folder.path().join("a plan"), folder.path().join("model.mps"));
    let mut command = plan(&out, &format!("{SMALL} --coverage 60 --sinus forbidden"));
    let (plan, output) = written(command.arg("--write-model").arg(&model), &out, 0);
    assert_eq!(plan["format"], 1);
    assert_eq!(plan["status"], "optimal");
    assert!(plan["coverage"].as_f64().unwrap() >= 60.0);
    assert!(plan["refined"]["objective"].as_f64().unwrap() <= plan["objective"].as_f64().unwrap());
    for key in ["/skull/area", "/skull/length", "/skull/width", "/seconds/table", "/seconds/solve"]
    {
        assert!(plan.pointer(key).unwrap().as_f64().unwrap() > 0.0, "{key}");
    }
    let files = plan["files"].as_object().unwrap();
    assert!(files.keys().all(|name| out.join(name).is_file()));
    assert!(fs::read_to_string(out.join("plan.html")).unwrap().contains("not a medical device"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("not a medical device"));
    let model = fs::read_to_string(model).unwrap();
    assert_eq!(plan["placements"], model.matches("UP bound x").count());
}

#[test]
fn one_thread_and_one_seed_give_the_same_plan() {
    let [first, second] = [(); 2].map(|()| small("--coverage 60 --threads 1 --seed 3", 0).0);
    assert_eq!(first["pieces"], second["pieces"]);
    assert_eq!(first["files"], second["files"]);
}

#[test]
fn too_little_bone_is_infeasible_and_says_what_is_within_reach() {
    let (plan, output) = small("--coverage 95 --strip-width 50 --cuts-per-region 0", 3);
    assert_eq!(plan["status"], "infeasible");
    assert!(plan["objective"].is_null() && plan["pieces"].as_array().unwrap().is_empty());
    let found = plan["highest_coverage"]["found"].as_f64().unwrap();
    assert!(0.0 < found && found < 95.0);
    assert!((plan["widest"]["coverage"].as_f64().unwrap() - found).abs() < 1e-6);
    assert!(!plan["widest"]["placements"].as_array().unwrap().is_empty());
    assert!(String::from_utf8_lossy(&output.stdout).contains("highest coverage"));
}

#[test]
fn no_time_gives_no_plan_and_no_proof() {
    assert_eq!(small("--coverage 75 --time-limit 0", 4).0["status"], "unknown");
}

#[test]
fn the_ideal_of_least_severity_is_chosen_in_either_order() {
    for [first, second] in [["normal", "bicoronal"], ["bicoronal", "normal"]] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!(
            "--skull synthetic:sagittal --ideal synthetic:{first} --ideal synthetic:{second} \
             --cuts 1 --sites 40 --coverage 50 --omega unlimited"
        );
        let (plan, _) = written(&mut plan(out.path(), &flags), out.path(), 0);
        let [a, b] = [0, 1].map(|index| plan["ideals"][index]["severity"].as_f64().unwrap());
        assert_ne!(a, b);
        assert_eq!(plan["severity"], a.min(b));
        assert_eq!(plan["settings"]["ideal"], plan["ideals"][usize::from(b < a)]["ideal"]);
    }
}

#[test]
fn bad_input_is_named_and_writes_nothing() {
    let cases = [
        ("--coverage 0.8", "did you mean 80"),
        ("--coverage 101", "percentage"),
        ("--omega 0", "omega"),
        ("--sinus maybe", "allowed, forbidden"),
        ("--rotations 0", "rotations"),
        ("--rotations 4000000000", "placements"),
        ("--time-limit -1", "time limit"),
        ("--ideal missing.ply", "missing.ply"),
        ("--ideal-landmarks a.csv --ideal-landmarks b.csv", "one for each"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (flags, message) in cases {
        let out = folder.path().join("out");
        let output = plan(&out, &format!("{SMALL} {flags}")).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{flags}: {printed}");
        assert!(printed.contains(message) && !out.exists(), "{flags}: {printed}");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_writes_the_best_plan() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--skull synthetic:sagittal --ideal synthetic:normal --sinus forbidden \
                 --coverage 90 --time-limit 600 --threads 1";
    let mut command = plan(out.path(), flags);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("solve:") && !line.contains("plan none")));
    let interrupt = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(interrupt.unwrap().success());
    assert!(lines.any(|line| line.starts_with("interrupted")));
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(read_plan(out.path())["status"], "feasible");
}

#[test]
#[ignore = "needs the public test meshes"]
fn plans_the_kit_pair_at_full_size_to_optimality() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--solver branch-and-price --sinus forbidden --coverage 70 --time-limit 300";
    let mut command = plan(out.path(), flags);
    for (flag, name) in [("--ideal", "control"), ("--skull", "sagittal")] {
        command.arg(flag).arg(test_data(&format!("skulls/kit_mean_{name}_skin.ply")));
        command.arg(format!("{flag}-landmarks"));
        command.arg(test_data(&format!("skulls/kit_mean_{name}_landmarks.csv")));
    }
    let (plan, _) = written(&mut command, out.path(), 0);
    assert_eq!(plan["status"], "optimal");
    assert!(plan["placements"].as_u64().unwrap() >= 900_000);
}

#[test]
#[ignore = "needs the public test meshes"]
fn plans_the_cumip_pair_without_landmarks() {
    let out = tempfile::tempdir().unwrap();
    let mut command = plan(out.path(), "--coverage 70 --cuts 10");
    for (flag, name) in [("--ideal", "normal"), ("--skull", "sagittal")] {
        command.arg(flag).arg(test_data(&format!("skulls/cumip_sim_{name}_9mo_bone.ply")));
    }
    let (plan, _) = written(&mut command, out.path(), 0);
    assert!(plan["audit"]["refined"]["deformity_removed"].as_f64().unwrap() > 0.0);
}
