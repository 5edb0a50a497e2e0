//! A scan's file is often named after the patient, so no result holds that name.

use std::fs;
use std::path::Path;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_mesh};

use crate::calvaria;
use crate::check::measure;
use crate::experiments::lab::{ends_with, files};
use crate::plan::read_plan;

const SKULL: &str = "Jane_Doe/Jane_Doe.obj";
const REGIONS: [&str; 2] = ["Jane_Doe/Jane_Doe_flap.ply", "Jane_Doe/back.ply"];

/// A skull with a hole, which draws a warning; two regions of it; and an ideal.
fn scans() -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    let mesh = |name: &str| name.parse::<Synthetic>().unwrap().mesh();
    let whole = mesh("metopic");
    let part = |keep: &dyn Fn(f64, f64) -> bool| {
        whole.subset(|face| keep(whole.face_centre(face).x, whole.face_centre(face).y))
    };
    for (name, mesh) in [
        (SKULL, part(&|x, y| x.hypot(y) > 10.0)),
        (REGIONS[0], part(&|_, y| y > 25.0)),
        (REGIONS[1], part(&|_, y| y < -25.0)),
        ("Jane_Doe/Doe_twin.ply", mesh("normal")),
    ] {
        write_mesh(&root.path().join(name), &mesh, Axes::RAS).unwrap();
    }
    let scan = fs::read_to_string(root.path().join(SKULL)).unwrap();
    fs::write(root.path().join(SKULL), scan + "o Jane_Doe\n").unwrap();
    root
}

#[track_caller]
fn assert_nameless(folder: &Path, root: &Path) {
    for (path, bytes) in files(folder) {
        let name = path.strip_prefix(folder).unwrap().to_string_lossy().into_owned();
        let text = name + &String::from_utf8_lossy(&bytes);
        for secret in ["Jane_", "jane_", "Doe_", &root.to_string_lossy()] {
            assert!(!text.contains(secret), "{secret} in {}", path.display());
        }
    }
}

fn run(root: &Path, line: &str) -> String {
    ends_with(0, calvaria().current_dir(root).args(line.split_whitespace()))
}

#[test]
fn a_plans_folder_names_no_scan_and_needs_none() {
    let root = scans();
    let path = |name: &str| root.path().join(name);
    let lax = "--starts 2 --coverage 60 --max-gap none --max-forehead-gap none --max-step none";
    let heads =
        format!("--skull {SKULL} --ideal Jane_Doe/Doe_twin.ply --ideal synthetic:normal,seed=1");
    let regions =
        format!("--region {} --region {} --operate Jane_Doe_flap", REGIONS[0], REGIONS[1]);
    assert!(run(root.path(), &format!("plan {heads} {regions} {lax} --out made")).contains(SKULL));
    assert!(fs::read_to_string(path("made/plan.html")).unwrap().contains("hole"));
    fs::remove_dir_all(path("Jane_Doe")).unwrap();
    fs::rename(path("made"), path("moved")).unwrap();

    run(root.path(), "check moved --out checked");
    run(root.path(), &format!("plan --start checked --operate region-1 {lax} --out better"));
    let distance = |folder| measure(&path(folder), "mean_distance");
    assert!((distance("checked") - distance("moved")).abs() < 1e-9);
    assert!(
        read_plan(&path("better"))["start"] == "kept"
            && distance("better") <= distance("checked") + 1e-9
    );
    for folder in ["moved", "checked", "better"] {
        assert_nameless(&path(folder), root.path());
    }
    let picture = |folder: &str| fs::read(path(folder).join("plan.png")).unwrap();
    run(root.path(), "check moved --out named --name <Case>");
    assert!(picture("checked") != picture("named"));
    assert!(fs::read_to_string(path("named/plan.html")).unwrap().contains("<h1>&lt;Case&gt; on"));
}

#[test]
fn an_experiments_folder_has_only_the_names_that_its_spec_gives() {
    let root = scans();
    let spec = format!(
        "ideal = {{ name = 'twin', mesh = 'Jane_Doe/Doe_twin.ply' }}\n\
         skulls = [{{ name = 'Patient 7', mesh = '{SKULL}', regions = {REGIONS:?} }}]\n\
         grid = {{ coverage = 30 }}\nmodel = {{ cuts = 1, sites = 30, operate = 'Jane_Doe_flap' }}"
    );
    fs::write(root.path().join("spec.toml"), spec).unwrap();
    run(root.path(), "run spec.toml --out out");
    assert_nameless(&root.path().join("out"), root.path());
    assert!(fs::read_to_string(root.path().join("out/results.csv")).unwrap().contains("Patient 7"));
}

#[test]
fn a_library_of_one_head_is_refused() {
    let root = scans();
    let mut command = calvaria();
    command.current_dir(&root).args(["library", SKULL, SKULL, "--out", "library.json"]);
    assert!(ends_with(2, &mut command).contains("--ideal"));
    assert!(!root.path().join("library.json").exists());
}

#[test]
fn the_picture_of_a_scan_is_the_same_under_any_name() {
    let root = scans();
    fs::copy(root.path().join(SKULL), root.path().join("other.obj")).unwrap();
    let picture = |scan: &str| {
        run(root.path(), &format!("inspect {scan} --picture look.png"));
        fs::read(root.path().join("look.png")).unwrap()
    };
    assert!(picture(SKULL) == picture("other.obj"));
}
