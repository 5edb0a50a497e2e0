//! `calvaria schedule` and `calvaria bandeau`.

use std::fs;
use std::path::Path;
use std::process::Output;

use serde_json::{Value, json};

use crate::{calvaria, test_data};

fn run(folder: &Path, arguments: &str) -> Output {
    calvaria().current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn answer(folder: &Path, arguments: &str) -> Value {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn refusal(folder: &Path, arguments: &str) -> String {
    let output = run(folder, arguments);
    assert_eq!(output.status.code(), Some(2), "{arguments}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn schedule_reports_what_each_order_truly_guarantees() {
    let folder = tempfile::tempdir().unwrap();
    let rect = |x, y, width, height| json!({"rect": [x, y, width, height], "profit": 1});
    let mut activities = vec![vec![rect(5, 0, 2, 6), rect(0, 20, 6, 2)]];
    activities.extend([1, 3, 5].iter().flat_map(|&y| [0, 6].map(|x| vec![rect(x, y, 6, 2)])));
    fs::write(folder.path().join("in.json"), json!({"activities": activities}).to_string())
        .unwrap();

    let best = answer(folder.path(), "schedule in.json --json --svg out/plan.svg");
    assert_eq!((&best["profit"], &best["upper_bound"]), (&json!(7.0), &json!(7.0)));
    assert_eq!(best["chosen"][0], json!([0, 1]));
    let picture = fs::read_to_string(folder.path().join("out/plan.svg")).unwrap();
    assert_eq!(picture.matches("z\"").count(), 8);

    let flags = "schedule in.json --json --order bottom-left --exact --overlap-numbers";
    let forced = answer(folder.path(), flags);
    assert_eq!((&forced["profit"], &forced["ratio"]), (&json!(1.0), &json!(1.0 / 7.0)));
    assert_eq!(forced["optimum"]["profit"], 7.0);
    assert_eq!(forced["overlap_numbers"]["shapes"][0]["overlap"], 6);
    let text = run(folder.path(), "schedule in.json --order lowest-top").stdout;
    assert!(String::from_utf8(text).unwrap().contains("1/5 of the optimum"));
}

#[test]
fn schedule_names_the_file_and_the_instance_and_takes_empty_input() {
    let folder = tempfile::tempdir().unwrap();
    let bad = r#"{"activities": [[], [{"interval": [0, 1], "profit": NaN}]]}"#;
    fs::write(folder.path().join("bad.json"), bad).unwrap();
    fs::write(folder.path().join("empty.json"), r#"{"activities": []}"#).unwrap();
    assert!(
        refusal(folder.path(), "schedule bad.json").contains("bad.json: activity 1, instance 0")
    );
    assert!(refusal(folder.path(), "schedule missing.json").contains("missing.json"));
    assert!(refusal(folder.path(), "schedule empty.json --alpha -1").contains("above 0"));
    assert!(refusal(folder.path(), "schedule empty.json --svg empty.json").contains(".svg"));
    assert_eq!(answer(folder.path(), "schedule empty.json --json")["chosen"], json!([]));
}

#[test]
fn bandeau_reads_curves_as_spreadsheets_save_them() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bone.csv"), "0,0\n7.4,0\n").unwrap();
    let ideal = "\u{feff}X;Y\r\n0,5;0\r\n0,5;17\r\n40,5;17\r\n40,5;0\r\n";
    fs::write(folder.path().join("ideal.CSV"), ideal).unwrap();
    let flags = "bandeau --ideal ideal.CSV --skull bone.csv --units cm --kerfs 3";
    let found = answer(folder.path(), &format!("{flags} --json --cut-at 17,57"));
    assert!((found["scale"].as_f64().unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(found["bent"]["kerfs"].as_array().unwrap().len(), 2);
    assert!(found["bent"]["area"].as_f64().unwrap() < 1e-9);
    assert!(refusal(folder.path(), &format!("{flags} --cut-at 99")).contains("74.0 mm"));
    // A unit that is both stated and given applies once.
    fs::write(folder.path().join("bone.csv"), "x (cm),y (cm)\n0,0\n7.4,0\n").unwrap();
    assert_eq!(answer(folder.path(), &format!("{flags} --json"))["length"], found["length"]);
    fs::write(folder.path().join("bone.csv"), "x,y\n1,1\n").unwrap();
    assert!(refusal(folder.path(), flags).contains("bone.csv: a curve needs"));
}

fn assert_kerfs_help(found: &Value) {
    assert!(found["bent"]["area"].as_f64().unwrap() < found["area"].as_f64().unwrap() / 3.0);
    assert_eq!(found["rearranged"]["ratio"], 0.5);
}

#[test]
fn bandeau_slices_skulls_and_draws_them() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "bandeau --ideal synthetic:normal --skull synthetic:metopic --json --svg b.svg";
    assert_kerfs_help(&answer(folder.path(), flags));
    assert!(fs::read_to_string(folder.path().join("b.svg")).unwrap().contains("Bent at kerfs"));
}

#[test]
#[ignore = "needs the test meshes"]
fn bandeau_slices_scanned_heads() {
    let flags = "bandeau --json --ideal kit_mean_control_skin.ply --skull kit_mean_sagittal_skin.ply \
                 --ideal-landmarks kit_mean_control_landmarks.csv \
                 --skull-landmarks kit_mean_sagittal_landmarks.csv";
    assert_kerfs_help(&answer(&test_data("skulls"), flags));
}
