//! A cell of the thesis's grid, against the best-known plans.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::lab::{Lab, edit_json, ends_with, files};
use crate::calvaria;

/// The first cell of the file.
const SPEC: &str = r#"ideal = "synthetic:normal"
skulls = [{ name = "long head", mesh = "synthetic:sagittal" }]
grid = { coverage = 70 }
solver = { time_limit = 600 }
report = { pictures = "none" }
"#;

#[test]
fn a_better_plan_is_announced_and_taken_in_only_if_it_is_true() {
    let lab = Lab::new(SPEC);
    ends_with(0, &mut lab.run());
    let above: f64 = lab.results()[0]["above_best_known"].parse().unwrap();
    assert!(above.abs() < 0.01, "{above}");
    assert!(!lab.read("index.html").contains("is beaten"));

    let file = lab.path("best.json");
    let built_in = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runner/data/best-known.json");
    fs::copy(built_in, &file).unwrap();
    let first_cost = || {
        let best: Value = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();
        best["tables"][0]["cells"][0]["objective"].as_f64().unwrap()
    };
    let optimum = first_cost();
    edit_json(&file, |best| best["tables"][0]["cells"][0]["objective"] = (2.0 * optimum).into());

    // The report believes a record's cost. Taking it in works the cost out again.
    let record = files(&lab.out.join("records")).into_keys().next().unwrap();
    edit_json(&record, |record| {
        record["summary"]["objective"] = (0.9 * optimum).into();
        record["summary"]["bound"] = (0.9 * optimum).into();
    });
    ends_with(0, &mut lab.ask("report"));
    assert!(lab.read("index.html").contains("The best known is beaten"));
    let said = ends_with(0, calvaria().args(["best-known", "--file"]).arg(&file).arg(&lab.out));
    assert!(said.contains("cells improved: 1."), "{said}");
    assert!((first_cost() / optimum - 1.0).abs() < 1e-4);
}
