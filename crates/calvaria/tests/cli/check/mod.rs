//! `calvaria check`.

mod edits;
mod pieces;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_atomically, write_mesh};
use calvaria_geometry::{Motion, Vector};
use serde_json::Value;
use tempfile::TempDir;

use crate::calvaria;
use crate::experiments::lab::{edit_json, ends_with, files};
use crate::plan::{free_plan, read_plan};
use crate::released::{SECOND, SOLVERS, THIRD, copy};

pub const HEADS: &str =
    "--skull synthetic:metopic --ideal synthetic:normal --scale volume --sinus forbidden";

/// The files of a plan that several tests work on.
pub struct Made(Vec<(PathBuf, Vec<u8>)>);

pub static CONTINUOUS: LazyLock<Made> =
    LazyLock::new(|| Made::new("--solver continuous --coverage 88 --starts 40"));
pub static PROGRAM: LazyLock<Made> =
    LazyLock::new(|| Made::new("--cuts 3 --sites 80 --coverage 60 --threads 1"));

impl Made {
    pub fn new(flags: &str) -> Self {
        let out = tempfile::tempdir().unwrap();
        ends_with(0, &mut free_plan(out.path(), &format!("{HEADS} {flags}")));
        let inside =
            |(path, bytes): (PathBuf, _)| (path.strip_prefix(&out).unwrap().to_owned(), bytes);
        Self(files(out.path()).into_iter().map(inside).collect())
    }

    pub fn copy(&self) -> Bench {
        let bench = Bench::new();
        for (name, bytes) in &self.0 {
            write_atomically(&bench.plan.join(name), bytes).unwrap();
        }
        bench
    }
}

/// A plan's folder, and one for the result.
pub struct Bench {
    root: TempDir,
    pub plan: PathBuf,
    pub out: PathBuf,
}

impl Bench {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        Self { plan: root.path().join("a plan"), out: root.path().join("checked"), root }
    }

    pub fn edit(&self, edit: impl FnOnce(&mut Value)) -> &Self {
        edit_json(&self.plan.join("plan.json"), edit);
        self
    }

    #[track_caller]
    pub fn check(&self, exit: i32, flags: &str) -> String {
        ends_with(exit, check(&self.out, flags).arg(&self.plan))
    }

    /// A measure of the plan before the check, and after it.
    fn measures(&self, key: &str) -> [f64; 2] {
        [&self.plan, &self.out].map(|folder| measure(folder, key))
    }

    #[track_caller]
    fn assert_same_audit(&self, tolerance: f64) {
        for key in ["coverage", "mean_distance", "mean_travel", "widest_gap", "bone_area"] {
            let [before, after] = self.measures(key);
            assert!(
                (before - after).abs() <= tolerance * before.max(1.0),
                "{key}: {before} and {after}"
            );
        }
    }
}

fn check(out: &Path, flags: &str) -> Command {
    let mut command = calvaria();
    command.arg("check").arg("--out").arg(out).args(flags.split_whitespace());
    command
}

pub fn measure(folder: &Path, key: &str) -> f64 {
    read_plan(folder)["audit"]["refined"][key].as_f64().unwrap()
}

#[test]
fn an_untouched_plan_is_rebuilt_from_its_description_alone() {
    // The model's 60% is less on the bone.
    for (made, keeps) in [(&CONTINUOUS, true), (&PROGRAM, false)] {
        let bench = made.copy();
        let before = read_plan(&bench.plan);
        fs::remove_dir_all(bench.plan.join("pieces")).unwrap();
        assert_eq!(bench.check(if keeps { 0 } else { 5 }, "").contains("keeps its limits"), keeps);
        bench.assert_same_audit(1e-9);
        let after = read_plan(&bench.out);
        assert!(
            after["keeps_limits"] == keeps
                && before["keeps_limits"] == keeps
                && (after["status"] == "feasible") == keeps
                && after["bound"].is_null()
        );
        let names =
            |plan: &Value| plan["files"].as_object().unwrap().keys().cloned().collect::<Vec<_>>();
        assert_eq!(names(&before), names(&after));
        assert_eq!(before["pieces"][0]["placement"], after["pieces"][0]["placement"]);
        assert!(
            (after["objective"].as_f64().unwrap() / before["objective"].as_f64().unwrap() - 1.0)
                .abs()
                < 1e-6
        );
    }
}

#[test]
fn each_broken_limit_is_named_and_the_files_are_marked_until_it_is_mended() {
    let bench = CONTINUOUS.copy();
    let said = bench.check(5, "--coverage 97 --max-travel 1");
    assert!(
        said.contains("Broken limit `coverage`") && said.contains("Broken limit `travel`"),
        "{said}"
    );
    assert!(!said.contains("limit `gap`"), "{said}");
    let marked = read_plan(&bench.out);
    assert!(marked["keeps_limits"] == false && marked["status"] == "unknown");
    assert_eq!(marked["breaches"].as_array().unwrap().len(), 2);
    for (file, name) in
        [("plan.html", "<code>travel</code>"), ("BREAKS-ITS-LIMITS.txt", "`travel`")]
    {
        let text = fs::read_to_string(bench.out.join(file)).unwrap();
        assert!(text.contains(&format!("Broken limit {name}")));
    }
    bench.check(0, "");
    assert!(!bench.out.join("BREAKS-ITS-LIMITS.txt").exists());
    assert!(PROGRAM.copy().check(5, "--coverage 99 --max-gap 2").contains("limit `gap`"));
}

#[test]
fn a_plan_of_a_scan_in_any_position_needs_only_its_vault_which_must_not_have_changed() {
    let bench = Bench::new();
    let scan = bench.root.path().join("scan.stl");
    let save = |kind: &str| {
        let posture = Motion::new(Vector::new(20.0, -9.0, 4.0), Vector::new(0.1, 0.05, 0.0));
        let mesh = kind.parse::<Synthetic>().unwrap().mesh().moved(&posture);
        write_mesh(&scan, &mesh, "LAS".parse::<Axes>().unwrap()).unwrap();
    };
    save("unicoronal");
    let flags = "--skull scan.stl --ideal synthetic:normal --solver continuous --starts 2";
    ends_with(0, free_plan(&bench.plan, flags).current_dir(&bench.root));
    bench.check(0, "");
    bench.assert_same_audit(1e-6);
    let mut by_pieces = check(&bench.out, "--ideal synthetic:normal --pieces");
    ends_with(0, by_pieces.arg(&bench.plan).arg("--skull").arg(&scan));
    bench.assert_same_audit(1e-3);

    ends_with(0, check(&bench.out, "--skull").arg(&scan).arg(&bench.plan));
    save("metopic");
    bench.check(0, "");
    assert!(bench.check(2, "--skull synthetic:metopic").contains("made for another skull"));
    let vault = bench.plan.join("skull-vault.json");
    let mut stored: Value = serde_json::from_slice(&fs::read(&vault).unwrap()).unwrap();
    fs::write(&vault, format!("{stored:#}")).unwrap();
    ends_with(0, calvaria().arg("inspect").arg(&vault));
    stored["reading"]["shift"][0] = 1.into();
    fs::write(&vault, stored.to_string()).unwrap();
    assert!(bench.check(2, "").contains("skull-vault.json: this input has changed"));
    assert!(ends_with(2, calvaria().arg("inspect").arg(&vault)).contains("vault is damaged"));
    fs::remove_file(&vault).unwrap();
    assert!(bench.check(2, "").contains("skull-vault.json: this input of the plan is no longer"));
}

#[test]
fn the_released_plans_of_every_solver_can_be_checked() {
    let released = copy(SECOND);
    for solver in SOLVERS {
        let bench = Bench { plan: released.path().join("plans").join(solver), ..Bench::new() };
        let bench = Bench { out: bench.root.path().join("checked"), ..bench };
        // The plans of the integer program cover less on the bone than was asked.
        bench.check(if solver == "continuous" { 0 } else { 5 }, "");
        for key in ["coverage", "mean_distance", "mean_travel", "bone_area"] {
            let [before, after] = bench.measures(key);
            assert!(
                (before - after).abs() < 1e-6 * before,
                "{solver}, {key}: {before} and {after}"
            );
        }
    }
}

#[test]
fn released_designs_with_trims_and_fixed_bone_carve_into_the_same_pieces() {
    let released = copy(THIRD);
    // Two kept their limit on steps only by a gap beside the step.
    for (name, exit) in [("sawn", 5), ("steps", 5), ("front", 0)] {
        let bench = Bench { plan: released.path().join("plans").join(name), ..Bench::new() };
        bench.check(exit, "");
        let breaches = read_plan(&bench.out)["breaches"].take();
        assert!(breaches.as_array().unwrap().iter().all(|breach| breach["limit"] == "step"));
        for key in ["coverage", "mean_distance", "mean_travel", "bone_area", "cut_length"] {
            let [before, after] = bench.measures(key);
            assert!((before - after).abs() < 1e-6 * before, "{name}, {key}: {before} and {after}");
        }
    }
}
