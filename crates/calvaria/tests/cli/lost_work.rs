//! No command destroys a plan with a failure, a file that was edited, or one that it did not make.

use std::fs;
use std::path::Path;

use calvaria_formats::write_atomically;
use serde_json::json;

use crate::calvaria;
use crate::check::{CONTINUOUS, HEADS};
use crate::experiments::lab::{Lab, ends_with, files};
use crate::plan::plan;

/// Runs a line in a folder, and says that nothing there has changed.
#[track_caller]
fn changes_nothing(folder: &Path, exit: i32, line: &str) -> String {
    let before = files(folder);
    let said = ends_with(exit, calvaria().current_dir(folder).args(line.split_whitespace()));
    assert!(files(folder) == before, "{line}");
    said
}

#[test]
fn a_failure_leaves_the_plan_in_its_folder() {
    let bench = CONTINUOUS.copy();
    let search =
        format!("plan {HEADS} --out . --coverage 100 --max-gap 1 --max-travel 0.1 --time-limit 0");
    let outside =
        format!("plan {HEADS} --out . --cuts 1 --sites 12 --solver external --command echo");
    let check = "check . --out . --coverage 100".to_owned();
    for (exit, line) in [(4, format!("{search} --start .")), (4, outside), (5, check)] {
        assert!(changes_nothing(&bench.plan, exit, &line).contains("still holds its earlier plan"));
    }
}

#[test]
fn a_plan_that_is_edited_or_not_ours_is_never_overwritten() {
    let replan = "plan --start . --out . --starts 1";
    let bench = CONTINUOUS.copy();
    bench.edit(|plan| plan["cuts"][0]["point"][0] = json!(1.0));
    for line in ["check . --out .", replan] {
        assert!(changes_nothing(&bench.plan, 2, line).contains("plan.json: has been edited"));
    }
    for name in ["pieces/piece-01-after.stl", "plan.png", "pieces/piece-77.ply", "fixed-solid.stl"]
    {
        let bench = CONTINUOUS.copy();
        fs::write(bench.plan.join(name), "mine").unwrap();
        assert!(changes_nothing(&bench.plan, 2, replan).contains(name));
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("plan.json"), "my own notes").unwrap();
    changes_nothing(folder.path(), 2, &format!("plan {HEADS} --out ."));
}

#[test]
fn an_untouched_plan_is_replaced_and_all_else_in_its_folder_stays() {
    let bench = CONTINUOUS.copy();
    let own = [".calvaria-backup/old.stl", "notes.txt"].map(|name| bench.plan.join(name));
    own.iter().for_each(|path| write_atomically(path, "mine").unwrap());
    for _ in 0..2 {
        ends_with(0, calvaria().arg("check").arg(&bench.plan).arg("--out").arg(&bench.plan));
    }
    ends_with(0, &mut plan(&bench.plan, &format!("{HEADS} --cuts 1 --sites 12 --coverage 10")));
    assert!(own.iter().all(|path| fs::read(path).unwrap() == b"mine"));
}

#[test]
fn a_misspelt_key_is_an_error_wherever_it_is() {
    for (place, key, meant) in [
        ("/pieces/0", "transfrom", "transform"),
        ("", "cutz", "cuts"),
        ("/settings", "limts", "limits"),
    ] {
        let bench = CONTINUOUS.copy();
        bench.edit(|plan| plan.pointer_mut(place).unwrap()[key] = json!([]));
        assert!(bench.check(2, "").contains(&format!("`{key}`; did you mean `{meant}`?")));
    }
}

#[test]
fn a_single_file_replaces_only_an_untouched_one_of_ours() {
    let small = "--ideal synthetic:normal --skull synthetic:metopic --cuts 1 --sites 12";
    for (line, name) in [
        ("synth metopic --out".to_owned(), "scan.ply"),
        ("inspect synthetic:normal --picture".to_owned(), "look.png"),
        (format!("export {small} --out"), "table.npz"),
        (format!("export {small} --out"), "model.mps"),
        ("library synthetic:normal synthetic:normal,seed=1 --out".to_owned(), "library.json"),
        (
            "bandeau --ideal synthetic:normal --skull synthetic:metopic --svg".to_owned(),
            "curve.svg",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let line = format!("{line} {name}");
        for _ in 0..2 {
            ends_with(0, calvaria().current_dir(&folder).args(line.split(' ')));
        }
        let path = folder.path().join(name);
        fs::write(&path, [fs::read(&path).unwrap(), b" ".into()].concat()).unwrap();
        assert!(changes_nothing(folder.path(), 2, &line).contains("is there already"));
    }
}

#[test]
fn an_experiment_does_not_replace_someone_elses_manifest() {
    let lab = Lab::new("ideal = 'synthetic:normal'\nskulls = ['synthetic:metopic']");
    write_atomically(&lab.out.join("manifest.json"), r#"{"name": "my app"}"#).unwrap();
    ends_with(2, &mut lab.run());
    assert!(lab.read("manifest.json").contains("my app"));
}

#[test]
fn a_full_disk_is_a_failure_and_not_bad_input() {
    let folder = tempfile::tempdir().unwrap();
    for (line, name) in [
        ("library synthetic:normal synthetic:normal,seed=1 --out", "library.json"),
        ("synth metopic --out", "scan.ply"),
        ("inspect synthetic:normal --picture", "look.png"),
    ] {
        std::os::unix::fs::symlink("/dev/full", folder.path().join(name)).unwrap();
        let said = ends_with(1, calvaria().current_dir(&folder).args(line.split(' ')).arg(name));
        assert!(said.contains("has room"), "{said}");
    }
}
