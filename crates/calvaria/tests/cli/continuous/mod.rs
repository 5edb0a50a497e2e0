//! `--solver continuous`.

mod advancement;
mod bending;
mod outline;
mod remeasure;
mod sawing;
mod steps;
mod strain;
mod whole_head;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_mesh};
use calvaria_geometry::Point;
use serde_json::Value;

use self::remeasure::remeasure;
use crate::experiments::lab::ends_with;
use crate::plan::{free_plan, read_plan, written};
use crate::{calvaria, test_data};

const BASE: &str = "--solver continuous --ideal synthetic:normal --scale volume";

/// The second measurement finds a gap between samples, and so can overrate it by this, in mm.
const GAP_ERROR: f64 = 1.2;

/// Plans, and holds the files to the limits and to the audit.
#[track_caller]
fn keeps_its_limits(command: &mut Command, out: &Path) -> Value {
    let (plan, _) = written(command, out, 0);
    let found = remeasure(out, &plan);
    let number = |key| plan.pointer(key).unwrap().as_f64().unwrap();
    let audit = |key: &str| plan["audit"]["refined"][key].as_f64().unwrap();
    let context = format!("{command:?}\n{found:?}\n{}", plan["audit"]["refined"]);
    assert_eq!(plan["status"], "feasible");
    let limit = |key: &str| plan["settings"]["limits"][key].as_f64().unwrap();
    assert!(
        found.coverage >= limit("coverage") && audit("coverage") >= limit("coverage"),
        "{context}"
    );
    assert!(
        found.widest_gap <= limit("max_gap") + GAP_ERROR && audit("widest_gap") <= limit("max_gap"),
        "{context}"
    );
    assert!(found.mean_travel.max(audit("mean_travel")) <= limit("max_travel"), "{context}");
    assert!(found.trespass <= 0.1 && found.smallest_piece >= 300.0, "{context}");
    assert!(found.stray_trims < 1.0, "{context}");
    for (key, found, tolerance) in [
        ("coverage", found.coverage, 0.3),
        ("widest_gap", found.widest_gap, GAP_ERROR),
        ("mean_distance", found.mean_distance, 0.005),
        ("mean_travel", found.mean_travel, 0.01),
        ("cut_length", found.cut_length, 0.1),
    ] {
        assert!((found - audit(key)).abs() <= tolerance, "{key}: {context}");
    }
    assert!(audit("mean_distance") < 0.5 * number("/audit/unmoved/mean_distance"), "{context}");
    plan
}

#[test]
fn written_plans_keep_their_limits() {
    for (flags, pieces) in [
        ("--skull synthetic:sagittal,seed=11 --sinus forbidden --coverage 88 --max-gap 16", 10),
        ("--skull synthetic:bicoronal,seed=12 --coverage 88 --cuts-per-region 3", 20),
        (
            "--skull synthetic:lambdoid,seed=13 --sinus forbidden --max-travel 3 --cuts-per-region 0",
            5,
        ),
    ] {
        let out = tempfile::tempdir().unwrap();
        let mut command = free_plan(out.path(), &format!("{BASE} {flags} --starts 40"));
        let plan = keeps_its_limits(&mut command, out.path());
        assert!(plan["pieces"].as_array().unwrap().len() <= pieces);
    }
}

#[test]
fn users_own_regions_may_have_any_outline() {
    let folder = tempfile::tempdir().unwrap();
    let (out, skull) = (folder.path().join("plan"), folder.path().join("skull.ply"));
    let mesh = "metopic,seed=14".parse::<Synthetic>().unwrap().mesh();
    write_mesh(&skull, &mesh, Axes::RAS).unwrap();
    let mut command =
        free_plan(&out, &format!("{BASE} --sinus forbidden --coverage 88 --starts 40"));
    command.arg("--skull").arg(&skull);
    // Whole triangles, picked along wavy lines, as a brush would. One lies across the strip.
    let region_of = |at: Point| match at.y > 25.0 + 8.0 * (at.x / 15.0).sin() {
        true => 0,
        false if at.y > -20.0 => 1,
        false => 2 + usize::from(at.x > 4.0 * (at.y / 12.0).sin()),
    };
    for region in 0..4 {
        let path = folder.path().join(format!("region {region}.ply"));
        let bone = mesh.subset(|face| region_of(mesh.face_centre(face)) == region);
        write_mesh(&path, &bone, Axes::RAS).unwrap();
        command.arg("--region").arg(path);
    }
    assert!(keeps_its_limits(&mut command, &out)["pieces"].as_array().unwrap().len() <= 8);
}

#[test]
fn a_limit_out_of_reach_gives_no_plan_and_advice() {
    let out = tempfile::tempdir().unwrap();
    let flags = format!("{BASE} --skull synthetic:sagittal --coverage 100 --max-gap 1 --starts 2");
    let (plan, output) = written(&mut free_plan(out.path(), &flags), out.path(), 4);
    assert_eq!(plan["status"], "unknown");
    assert!(plan["pieces"].as_array().unwrap().is_empty() && !out.path().join("pieces").exists());
    let gap = plan["breaches"].as_array().unwrap().iter().find(|breach| breach["limit"] == "gap");
    assert!(gap.unwrap()["reached"].as_f64().unwrap() > 1.0);
    assert!(String::from_utf8_lossy(&output.stdout).contains("--max-gap"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the regions' bone is only"));
}

#[test]
fn settings_without_meaning_are_named_or_refused() {
    for (flags, exit, message) in [
        (
            "--solver continuous --starts 1 --omega 2 --sites 90",
            0,
            "omega (pieces never overlap), sites",
        ),
        ("--solver continuous --starts 1 --sites 100000", 0, "are ignored: sites"),
        ("--solver continuous --cuts-per-region 5", 2, "from 0 to 4"),
        ("--solver continuous --max-gap -1", 2, "limit on the gap"),
        ("--solver continuous --write-model m.mps", 2, "--write-model"),
        ("--solver cbc --max-travel 10", 2, "cannot limit the travel"),
        ("--omega 1 --cuts-per-region 3", 2, "from 0 to 2"),
    ] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!("--ideal synthetic:normal --skull synthetic:metopic {flags}");
        let output = free_plan(out.path(), &flags).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(exit) && printed.contains(message),
            "{flags}: {printed}"
        );
    }
}

#[test]
fn a_long_reach_finds_no_overlap_with_the_far_wall() {
    let out = tempfile::tempdir().unwrap();
    let flags = format!("{BASE} --skull synthetic:metopic --reach 120 --starts 4");
    keeps_its_limits(&mut free_plan(out.path(), &flags), out.path());
}

#[test]
fn regions_too_small_to_place_are_named_with_the_least_size() {
    let folder = tempfile::tempdir().unwrap();
    let skull = folder.path().join("skull.ply");
    let mesh = "metopic".parse::<Synthetic>().unwrap().mesh();
    write_mesh(&skull, &mesh, Axes::RAS).unwrap();
    let top = *mesh.vertices().iter().max_by(|a, b| a.z.total_cmp(&b.z)).unwrap();
    let region = |name: &str, keep: &dyn Fn(f64) -> bool| {
        let path = folder.path().join(name);
        write_mesh(
            &path,
            &mesh.subset(|face| keep((mesh.face_centre(face) - top).norm())),
            Axes::RAS,
        )
        .unwrap();
        path
    };
    let chip = region("chip.ply", &|distance| distance < 8.0);
    let ring = region("ring.ply", &|distance| (8.0..30.0).contains(&distance));
    let mut command = free_plan(&folder.path().join("plan"), &format!("{BASE} --starts 1"));
    command.arg("--skull").arg(&skull).arg("--region").arg(chip);
    let named = "the least size of a piece is 3 cm², so these regions cannot be placed: region-1;";
    assert!(ends_with(2, &mut command).contains(named));
    let said = ends_with(4, command.arg("--region").arg(ring));
    assert!(said.contains(named) && said.contains("bone is only"), "{said}");
}

#[test]
fn an_interrupt_writes_a_plan_no_worse_than_progress_showed() {
    let out = tempfile::tempdir().unwrap();
    let mut command =
        free_plan(out.path(), &format!("{BASE} --skull synthetic:metopic --time-limit 600"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let distance = |line: String| line.strip_suffix(" mm")?.rsplit(' ').next()?.parse::<f64>().ok();
    let shown = lines.find_map(distance).unwrap();
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert!(lines.any(|line| line.starts_with("interrupted")));
    assert_eq!(child.wait().unwrap().code(), Some(0));
    let written = read_plan(out.path())["audit"]["refined"]["mean_distance"].as_f64().unwrap();
    assert!(written <= shown + 5e-4);
}

#[test]
fn a_spec_stores_continuous_cells_and_draws_the_skulls_that_it_names() {
    let folder = tempfile::tempdir().unwrap();
    let (spec, out) = (folder.path().join("spec.toml"), folder.path().join("out"));
    let text = r#"
        ideal = "synthetic:normal"
        skulls = ["synthetic:metopic", "synthetic:lambdoid"]
        grid = { coverage = 85, max_gap = 22, cuts_per_region = [3], omega = 2, max_trims = "none" }
        solver = { method = "continuous", starts = 2 }
        report = { pictures = "plans", skulls = ["metopic"] }
    "#;
    fs::write(&spec, text).unwrap();
    let output = calvaria().arg("run").arg(&spec).arg("--out").arg(&out).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && printed.contains("omega"), "{printed}");
    let mut table = csv::Reader::from_path(out.join("results.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        table.deserialize().map(Result::unwrap).collect();
    let keeps = |row: &&std::collections::HashMap<String, String>| {
        row["max_gap"] == "22" && row["widest_gap"].parse::<f64>().unwrap() <= 22.0
    };
    assert_eq!(rows.iter().filter(keeps).count(), 2);
    // The table gives what was in force, not what was written.
    assert!(
        rows.iter().all(|row| row["max_travel"] == "12"
            && row["omega"] == "1"
            && !row.contains_key("sites"))
    );
    assert_eq!(fs::read_dir(out.join("pictures")).unwrap().count(), 1);
    assert!(out.join("figures/distance-by-pieces.svg").is_file());
}

#[test]
#[ignore = "needs the public test meshes"]
fn plans_of_the_cumip_vaults_keep_their_limits() {
    for name in ["sagittal", "metopic", "left_coronal", "bicoronal"] {
        let out = tempfile::tempdir().unwrap();
        let flags =
            "--solver continuous --scale volume --sinus forbidden --coverage 88 --starts 64";
        let mut command = free_plan(out.path(), flags);
        for (flag, name) in [("--ideal", "normal"), ("--skull", name)] {
            command.arg(flag).arg(test_data(&format!("skulls/cumip_sim_{name}_9mo_bone.ply")));
        }
        keeps_its_limits(&mut command, out.path());
    }
}
