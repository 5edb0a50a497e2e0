//! What runs again, and what a report is made of.

use std::fs;
use std::path::Path;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_mesh};

use super::lab::{Lab, SPEC, edit_json, ends_with, files, undisturbed};
use crate::calvaria;

#[test]
fn a_dry_run_lists_the_cells_and_writes_nothing() {
    let lab = Lab::new(SPEC);
    let said = ends_with(0, lab.run().args(["--dry-run", "--jobs", "2"]));
    assert!(said.contains(&format!("run  {} s, sinus allowed, ω = 1, 50%", lab.cell(1))), "{said}");
    assert!(said.contains("3 to run, 2 at a time. Worst case: 20 min of solving"), "{said}");
    assert!(!lab.out.exists());
}

#[test]
fn an_edited_spec_runs_only_what_changed_and_reports_nothing_stale() {
    let lab = Lab::new(&SPEC.replace("[40, 50, 60]", "[30, 40, 50]").replace("\"s\"", "\"old\""));
    ends_with(0, &mut lab.run());
    assert!(lab.out.join("figures/old-allowed-time.svg").exists());
    lab.write_spec(SPEC);
    lab.resume(1);
    assert!(!lab.out.join("figures/old-allowed-time.svg").exists());
    lab.resume(0);
}

#[test]
fn a_longer_time_limit_retries_only_the_open_cells() {
    let lab = Lab::new(SPEC);
    lab.resume(3);
    edit_json(&lab.record(1), |record| {
        let summary = &mut record["summary"];
        summary["status"] = "feasible".into();
        summary["trace"] = serde_json::json!([{ "seconds": 600.0 }]);
    });
    assert!(ends_with(0, &mut lab.run()).contains("Cells to run: 0 of 3"));
    lab.write_spec(&SPEC.replace("600", "700"));
    assert!(ends_with(0, &mut lab.run()).contains("Cells to run: 1 of 3"));
    assert_eq!(lab.statuses(), ["optimal"; 3]);
    let limits: Vec<_> = lab.results().iter().map(|row| row["time_limit"].clone()).collect();
    assert_eq!(limits, ["600", "700", "600"]);
    let starts: Vec<_> = lab.results().iter().map(|row| row["start"].clone()).collect();
    assert_eq!(starts, ["", "kept", ""]);
    let seconds: f64 = lab.timed_results()[1]["seconds"].parse().unwrap();
    assert!(seconds > 600.0, "the first attempt is left out of {seconds} s");
    let figure = fs::read_to_string(lab.out.join("figures/s-allowed-time.svg")).unwrap();
    assert!(figure.contains("earlier attempt"));
}

#[test]
fn a_retried_continuous_cell_starts_from_its_stored_plan() {
    let spec = SPEC
        .replace("[40, 50, 60]", "70")
        .replace("time_limit", "method = 'continuous'\nstarts = 3\ntime_limit");
    let lab = Lab::new(&spec);
    let row = || {
        ends_with(0, &mut lab.run());
        lab.results().remove(0)
    };
    let distance = |row: &std::collections::BTreeMap<String, String>| {
        row["mean_distance"].parse::<f64>().unwrap()
    };
    let first = row();
    lab.write_spec(&spec.replace("600", "700"));
    let second = row();
    assert!(second["start"] == "kept" && distance(&second) <= distance(&first));
}

#[test]
fn a_changed_digit_in_a_record_is_damage_but_other_spacing_is_not() {
    let lab = Lab::new(SPEC);
    lab.resume(3);
    let text = fs::read_to_string(lab.record(1)).unwrap();
    let respelt =
        format!("{:#}", text.parse::<serde_json::Value>().unwrap()).replace("600.0", "600");
    fs::write(lab.record(1), respelt).unwrap();
    lab.resume(0);
    fs::write(lab.record(1), text.replacen("\"objective\":", "\"objective\":1", 1)).unwrap();
    assert!(ends_with(0, &mut lab.ask("status")).contains("do not match its checksum"));
    lab.resume(1);
}

#[test]
fn input_files_are_frozen_and_known_by_their_contents() {
    let spec = SPEC.replace("synthetic:sagittal", "scans/s.ply").replace("[40, 50, 60]", "40");
    let lab = Lab::new(&spec.replace("none", "still"));
    let scan = lab.path("scans/s.ply");
    for kind in ["sagittal", "metopic"] {
        write_mesh(&scan, &kind.parse::<Synthetic>().unwrap().mesh(), Axes::RAS).unwrap();
        assert!(ends_with(0, &mut lab.run()).contains("Cells to run: 1 of 1"));
    }
    assert!(!lab.read("manifest.json").contains("scans"));
    fs::write(&scan, "no mesh").unwrap();
    assert!(ends_with(2, &mut lab.run()).contains("scans/s.ply"));
    ends_with(0, lab.ask("report").arg("--check"));
}

#[test]
fn a_report_is_rebuilt_byte_for_byte_and_checked() {
    let spec = SPEC.replace("[40, 50, 60]", "40\nrefine = ['none', 'kabsch']");
    let lab = Lab::new(&spec.replace("\"none\"", "\"interactive\""));
    ends_with(0, &mut lab.run());
    fs::remove_dir_all(lab.out.join("scratch")).unwrap();
    let before = files(&lab.out);
    for folder in ["figures", "pictures", "pages", "tables"] {
        fs::remove_dir_all(lab.out.join(folder)).unwrap();
    }
    fs::remove_file(lab.out.join("results.parquet")).unwrap();
    assert!(ends_with(1, lab.ask("report").arg("--check")).contains("figures/comparison.png"));
    ends_with(0, &mut lab.ask("report"));
    assert!(files(&lab.out) == before);
}

#[test]
fn conflicting_proofs_get_a_warning() {
    let lab = Lab::new(SPEC);
    assert!(!ends_with(0, &mut lab.run()).contains("monotone"));
    edit_json(&lab.record(0), |record| record["summary"]["bound"] = 1e9.into());
    assert!(ends_with(0, &mut lab.ask("report")).contains("not monotone"));
}

#[test]
fn two_solvers_that_disagree_head_the_report_and_fail_the_run() {
    let lab =
        Lab::new(&SPEC.replace("[40, 50, 60]", "[50]\nsolver = [\"branch-and-price\", \"cbc\"]"));
    let read = |name| fs::read_to_string(lab.out.join(name)).unwrap();
    assert!(!ends_with(0, &mut lab.run()).contains("disagree"));
    assert_eq!(lab.statuses(), ["optimal"; 2]);
    assert!(read("index.html").contains("Models that two solvers prove: 1. The proofs agree."));
    edit_json(&lab.record(1), |record| {
        for key in ["objective", "bound"] {
            record["summary"][key] = 1e9.into();
        }
    });
    assert!(ends_with(1, &mut lab.run()).contains("two proofs of one model disagree"));
    assert!(!read("index.html").contains("proofs agree"));
    assert!(read("index.html").contains("</h1><p><strong>Error: s, sinus allowed: two proofs"));
    assert!(read("summary.md").lines().nth(2).unwrap().starts_with("- Error: "));
}

#[test]
fn a_folder_of_format_1_opens_and_a_newer_one_is_left_alone() {
    let lab = Lab::new(SPEC);
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/experiments/format-1");
    for (path, bytes) in files(&fixture) {
        let copy = lab.out.join(path.strip_prefix(&fixture).unwrap());
        calvaria_formats::write_atomically(&copy, bytes).unwrap();
    }
    ends_with(0, &mut lab.ask("report"));
    assert_eq!(lab.statuses(), ["optimal"]);

    edit_json(&lab.out.join("manifest.json"), |manifest| manifest["format"] = 2.into());
    let before = lab.read("manifest.json");
    for mut command in [lab.ask("status"), lab.run()] {
        assert!(ends_with(2, &mut command).contains("newer Calvaria"));
    }
    assert_eq!(lab.read("manifest.json"), before);
}

#[test]
fn the_results_have_the_promised_columns() {
    let row = &undisturbed()[0];
    let number = |name: &str| row[name].parse::<f64>().unwrap();
    assert_eq!(
        ["skull", "sinus", "omega", "coverage"].map(|name| &row[name]),
        ["s", "allowed", "1", "40"]
    );
    assert!(
        number("bound") <= number("objective")
            && number("refined_objective") <= number("objective")
    );
    assert!(number("cut_pieces") + number("whole_regions") >= 1.0);
    assert!(number("mean_distance") > 0.0 && number("true_coverage") > 0.0);
}

#[test]
fn a_folder_without_an_experiment_is_bad_input() {
    let lab = Lab::new(SPEC);
    for verb in ["status", "report"] {
        assert!(ends_with(2, &mut lab.ask(verb)).contains("no experiment here"));
    }
}

#[test]
fn the_local_ratio_experiment_runs_and_joins_a_folder_of_results() {
    let lab =
        Lab::new("kind = 'local-ratio'\ntrials = 1\nactivities = 3\nfamilies = ['intervals']");
    ends_with(0, &mut lab.run());
    assert!(lab.read("tables/ratios.md").contains("| intervals | 1 | 0.500 |"));
    ends_with(0, calvaria().arg("report").arg(lab.path("")));
    assert!(fs::read_to_string(lab.path("index.html")).unwrap().contains("href=\"out%20%27"));
}
