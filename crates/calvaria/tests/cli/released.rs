//! What the first release stored still opens. Commit 825f902 wrote `released/experiment` from
//! `released/spec.toml`, and `released/plan`; pictures and large meshes are left out.
//! Never write these files again with a later build.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use calvaria_formats::write_atomically;
use serde_json::Value;

use crate::calvaria;
use crate::experiments::lab::{ends_with, files};

fn copy() -> tempfile::TempDir {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/released");
    let copy = tempfile::tempdir().unwrap();
    for (path, bytes) in files(&fixture) {
        write_atomically(&copy.path().join(path.strip_prefix(&fixture).unwrap()), bytes).unwrap();
    }
    copy
}

fn rows(path: &Path) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().collect::<Result<_, _>>().unwrap()
}

#[test]
fn a_released_experiment_opens_whole_and_nothing_is_solved_again() {
    let root = copy();
    let path = |name: &str| root.path().join("experiment").join(name);
    let (records, before) = (files(&path("records")), rows(&path("results.csv")));
    let ask = |line: &str| ends_with(0, calvaria().current_dir(&root).args(line.split(' ')));

    assert!(ask("status experiment").contains("6 of 6 cells finished"));
    let said = ask("run spec.toml --out experiment");
    assert!(said.contains("Cells to run: 0 of 6") && !said.contains("left out"), "{said}");
    assert!(files(&path("records")) == records);
    assert_eq!(files(&path("pictures")).len(), 6);
    let after = rows(&path("results.csv"));
    assert_eq!(after.len(), before.len());
    for (before, after) in before.iter().zip(after) {
        for (column, value) in before {
            assert_eq!(after.get(column), Some(value), "{column}");
        }
    }
}

/// Each key of `old` is in `new`, with a value of the same kind. Null stands for any.
fn assert_has_keys(new: &Value, old: &Value, path: &str) {
    match (old, new) {
        (Value::Null, _) => {}
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old.iter().filter(|(key, _)| *key != "files") {
                let path = format!("{path}/{key}");
                assert_has_keys(new.get(key).unwrap_or_else(|| panic!("{path}")), old, &path);
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            old.iter().zip(new).for_each(|(old, new)| assert_has_keys(new, old, path));
        }
        _ => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}"),
    }
}

#[test]
fn a_released_plan_is_replaced_by_one_with_all_its_keys() {
    let root = copy();
    let path = |name: &str| root.path().join("plan").join(name);
    let read = || serde_json::from_slice::<Value>(&fs::read(path("plan.json")).unwrap()).unwrap();
    let plan = |code, more: &str| {
        let line = format!(
            "plan --skull skull.obj --ideal synthetic:normal --cuts 1 --rotations 1 --sites 12 \
             --out plan {more}"
        );
        ends_with(code, calvaria().current_dir(&root).args(line.split(' ')))
    };
    let old = read();
    // A plan without pieces removes only the files whose checksums it can still read.
    plan(4, "--coverage 10 --time-limit 0");
    assert!(!path("pieces").exists());
    plan(0, "--coverage 10");
    assert_has_keys(&read(), &old, "");
}
