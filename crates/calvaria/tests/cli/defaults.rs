//! What `plan` and a spec do when they are told little.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::experiments::lab::{Lab, ends_with};
use crate::plan::{plan, read_plan, written};
use crate::{calvaria, test_data};

const METOPIC: &str = "--ideal synthetic:normal --skull synthetic:metopic";

fn number(plan: &Value, key: &str) -> f64 {
    plan.pointer(key).and_then(Value::as_f64).unwrap_or_else(|| panic!("{key}"))
}

/// The percentage of the whole head's distance that a plan removes.
fn removed(plan: &Value) -> f64 {
    let distance = |stage: &str| number(plan, &format!("/audit/{stage}/head/mean_distance"));
    100.0 * (1.0 - distance("refined") / distance("unmoved"))
}

#[track_caller]
fn assert_can_be_carried_out(plan: &Value) {
    let of_plan = |key: &str| number(plan, &format!("/audit/refined/{key}"));
    assert!(plan["keeps_limits"] == true && plan["settings"]["solver"]["method"] == "continuous");
    for (key, most) in [
        ("widest_gap", 15.0),
        ("forehead_gap", 8.0),
        ("mean_travel", 12.0),
        ("head/largest_step", 5.0),
        ("trims", 8.0),
        ("sinus_area", 0.001 * of_plan("ideal_area")),
    ] {
        assert!(of_plan(key) <= most, "{key}: {}", of_plan(key));
    }
    for (key, least) in [("coverage", 88.0), ("head/volume_gain", 0.0), ("sawing/kerf", 1.0)] {
        assert!(of_plan(key) >= least, "{key}: {}", of_plan(key));
    }
    assert!(plan["pieces"].as_array().unwrap().iter().all(|piece| number(piece, "/turn") <= 45.0));
}

#[test]
fn two_heads_and_a_folder_give_a_plan_that_could_be_carried_out() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--ideal synthetic:normal --skull synthetic:sagittal";
    let (plan, _) = written(&mut plan(out.path(), flags), out.path(), 0);
    assert_can_be_carried_out(&plan);
    assert!(plan["starts"] == 1000 && removed(&plan) > 75.0, "{}", removed(&plan));
    // From its STL files alone, it gets the same verdict.
    let mut check = calvaria();
    check.arg("check").arg("--pieces").arg(out.path()).arg("--out").arg(out.path().join("again"));
    ends_with(0, check.args(flags.split(' ')).args(["--scale", "volume", "--max-step", "5.01"]));
}

#[test]
#[ignore = "needs CALVARIA_TEST_DATA"]
fn every_public_head_gets_such_a_plan() {
    let kit =
        ["sagittal", "metopic", "coronal"].map(|kind| format!("skulls/kit_mean_{kind}_skin.ply"));
    let cumip = ["sagittal", "metopic", "left_coronal", "bicoronal"];
    let cumip = cumip.map(|kind| format!("skulls/cumip_sim_{kind}_9mo_bone.ply"));
    let phantoms = ["a", "b"].map(|name| format!("scans/ct_phantom_{name}.ply"));
    for skull in kit.into_iter().chain(cumip).chain(phantoms) {
        let out = tempfile::tempdir().unwrap();
        // More starts never lose a plan.
        let mut command = plan(out.path(), "--starts 96");
        command.arg("--skull").arg(test_data(&skull)).arg("--ideal");
        match skull.contains("kit") {
            true => command
                .arg(test_data("skulls/kit_mean_control_skin.ply"))
                .args("--skull-axes LSA --ideal-axes LSA".split(' ')),
            false => command.arg("synthetic:normal"),
        };
        assert_can_be_carried_out(&written(&mut command, out.path(), 0).0);
    }
}

#[test]
fn a_flag_that_only_the_integer_program_has_gives_the_thesis_with_its_own_defaults() {
    for flag in ["--omega 1", "--rotations 4", "--refine kabsch", "--fit normal", "--solver cbc"] {
        // A limit on the bone is refused by that method alone, and before any work.
        let out = tempfile::tempdir().unwrap();
        let said = ends_with(2, &mut plan(out.path(), &format!("{METOPIC} {flag} --max-turn 30")));
        assert!(said.contains("cannot limit the turn"), "{flag}: {said}");
    }
    let out = tempfile::tempdir().unwrap();
    let flags = format!("{METOPIC} --cuts 2 --sites 40 --coverage 50");
    let (plan, _) = written(&mut plan(out.path(), &flags), out.path(), 0);
    assert_eq!(
        plan["settings"]["limits"],
        json!({"omega": 1, "coverage": 50.0, "sinus": "allowed"})
    );
    assert_eq!(plan["settings"]["model"]["scale"], "bandeau");
    assert_eq!(plan["settings"]["solver"]["method"], "branch-and-price");
}

#[test]
fn none_lifts_a_limit_for_the_plan_and_for_its_check() {
    let root = tempfile::tempdir().unwrap();
    let out = root.path().join("plan");
    let flags = format!(
        "{METOPIC} --coverage 30 --max-gap none --max-forehead-gap None --max-step none \
         --volume-gain none --starts 4"
    );
    let (plan, _) = written(&mut plan(&out, &flags), &out, 0);
    assert!(number(&plan, "/audit/refined/widest_gap") > 25.0);
    assert!(
        plan["settings"]["limits"]["max_gap"] == "none"
            && plan["settings"]["limits"]["kerf"] == 1.0
    );
    ends_with(0, calvaria().arg("check").arg(&out).arg("--out").arg(root.path().join("checked")));
}

#[test]
fn a_spec_has_the_defaults_of_each_solver_that_it_names() {
    let lab = Lab::new(
        "ideal = 'synthetic:normal'\nskulls = ['synthetic:metopic']\nsolver = { time_limit = 0 }\n\
         model = { cuts = 1, sites = 12 }\nreport = { pictures = 'none' }\n\
         variants = [{ name = 'thesis' }, { name = 'usual', solver = 'continuous' },\
         { name = 'lifted', solver = 'continuous', max_step = 'none', starts = 'none' }]",
    );
    ends_with(0, &mut lab.run());
    let manifest: Value = serde_json::from_str(&lab.read("manifest.json")).unwrap();
    let of_cells = |key: &str| {
        let cells = manifest["cells"].as_array().unwrap().iter();
        Value::from_iter(cells.map(|cell| cell["settings"].pointer(key).cloned()))
    };
    assert_eq!(of_cells("/limits/max_step"), json!([null, 5.0, null]));
    assert_eq!(of_cells("/limits/coverage"), json!([80.0, 88.0, 88.0]));
    assert_eq!(of_cells("/solver/starts"), json!([null, 1000, null]));
    assert_eq!(of_cells("/model/scale"), json!(["bandeau", "volume", "volume"]));
}

#[test]
fn the_stored_specs_give_the_cells_of_their_stored_results() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for name in ["continuous", "whole-head", "shape-score"] {
        let empty = tempfile::tempdir().unwrap();
        let mut command = calvaria();
        command.arg("run").arg(root.join(format!("experiments/{name}.toml")));
        let said = ends_with(0, command.arg("--dry-run").arg("--out").arg(empty.path()));
        let cells: Vec<&str> =
            said.lines().filter_map(|line| line.strip_prefix("run  ")?.split(' ').next()).collect();
        let records = root.join("results").join(name).join("records");
        assert_eq!(cells.len(), fs::read_dir(&records).unwrap().count());
        assert!(cells.iter().all(|cell| records.join(format!("{cell}.json")).exists()), "{name}");
    }
}

#[test]
fn without_a_plan_the_limit_in_the_way_is_named_with_a_value_that_works() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--ideal synthetic:normal --skull synthetic:sagittal --starts 8";
    let said = ends_with(4, &mut plan(out.path(), &format!("{flags} --max-gap 0.5")));
    let remedy =
        said.split_once("a search with ").and_then(|(_, rest)| rest.split_once(" has found"));
    let remedy = remedy.unwrap_or_else(|| panic!("{said}")).0;
    assert!(remedy.contains("--max-gap") && read_plan(out.path())["pieces"] == json!([]), "{said}");
    ends_with(0, &mut plan(out.path(), &format!("{flags} {remedy}")));
}

#[test]
fn a_head_that_nothing_would_improve_is_told_so_unless_no_travel_is_asked_for() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--ideal synthetic:normal --skull synthetic:normal --starts 4";
    assert!(ends_with(4, &mut plan(out.path(), flags)).contains("no operation would improve"));
    ends_with(0, &mut plan(out.path(), &format!("{flags} --max-travel 0 --volume-gain none")));
}
