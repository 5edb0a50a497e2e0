//! What each release stored still opens. Commit 825f902 wrote `released`, and commit 53a3217 wrote
//! `released-53a3217`, with a record and a plan of every solver. `released-224845f` adds the limits
//! on steps, volume and sawing, and `released-224845f-methods` a library and a record with each kind
//! of evidence. Each `experiment` is of the `spec.toml` beside it. Pictures and large meshes are left out.
//! `library-1.json` is a library of format 1.
//! Never write these files again with a later build.

use std::collections::BTreeMap;
use std::fs;
use std::mem::discriminant;
use std::path::Path;

use calvaria_anatomy::{HeadShape, Synthetic};
use calvaria_formats::write_atomically;
use calvaria_planner::{Outcome, Summary};
use serde_json::Value;

use crate::experiments::lab::{ends_with, files};
use crate::plan::{free_plan, read_plan};
use crate::{calvaria, library};

const FIRST: &str = "released";
pub const SECOND: &str = "released-53a3217";
pub const THIRD: &str = "released-224845f";
const METHODS: &str = "released-224845f-methods";
pub const SOLVERS: [&str; 5] =
    ["branch-and-price", "cbc", "cbc-whole", "local-ratio", "continuous"];

pub fn copy(release: &str) -> tempfile::TempDir {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli").join(release);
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
    for (release, cells) in [(FIRST, 6), (SECOND, 7)] {
        let rows = opens_whole(release, cells, 6);
        assert!(rows.iter().all(|row| row["head_cephalic_index"].is_empty()));
    }
    opens_whole(THIRD, 6, 6);
    opens_whole(METHODS, 7, 5);
}

/// A picture is drawn only if the stored plan gives the very pieces that it was stored with.
fn opens_whole(release: &str, cells: usize, plans: usize) -> Vec<BTreeMap<String, String>> {
    let root = copy(release);
    let path = |name: &str| root.path().join("experiment").join(name);
    let records = files(&path("records"));
    let before = rows(&path("results.csv"));
    let ask = |line: &str| ends_with(0, calvaria().current_dir(&root).args(line.split(' ')));

    assert!(ask("status experiment").contains(&format!("{cells} of {cells} cells finished")));
    let said = ask("run spec.toml --out experiment --allow-commands");
    assert!(said.contains(&format!("Cells to run: 0 of {cells}")), "{said}");
    assert!(!said.contains("left out"), "{said}");
    assert!(files(&path("records")) == records);
    assert_eq!(files(&path("pictures")).len(), plans);
    let after = rows(&path("results.csv"));
    assert_eq!(after.len(), before.len());
    for (before, after) in before.iter().zip(&after) {
        // The oldest tables leave out a limit that was in force at its baseline.
        for (column, value) in before.iter().filter(|(_, value)| !value.is_empty()) {
            let column = column.replace("interfrontal_angle", "forehead_angle");
            assert!(is_same(&after[&column], value), "{column}: {} was {value}", after[&column]);
        }
    }
    after
}

#[test]
fn every_released_record_loses_nothing_by_being_read_as_an_outcome() {
    for release in [FIRST, SECOND, THIRD, METHODS] {
        for (path, bytes) in files(&copy(release).path().join("experiment/records")) {
            let text = String::from_utf8(bytes).unwrap().replace("interfrontal_", "forehead_");
            let stored = serde_json::from_str::<Value>(&text).unwrap()["summary"].take();
            let outcome = Outcome::from(serde_json::from_value::<Summary>(stored.clone()).unwrap());
            let again = serde_json::to_value(outcome.summary()).unwrap();
            let is_alike = |new: &Value, old: &Value| is_same(&new.to_string(), &old.to_string());
            assert_has(&again, &stored, &path.display().to_string(), is_alike);
        }
    }
}

/// The figures pin the meaning of the stored numbers: the fan of rays, the common volume and the score.
#[test]
fn a_library_of_format_1_gives_the_same_mean_and_scores() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("library.json");
    fs::write(&path, library::STORED).unwrap();
    let library = calvaria_anatomy::intake::read_library(&path).unwrap();
    let skull = "metopic".parse::<Synthetic>().unwrap().vault();
    let score = library.score(&HeadShape::of(&skull)).unwrap();
    assert!((score - 9.470).abs() < 0.005, "{score}");
    let mean = library.mean().measurements();
    assert!((mean.cephalic_index - 81.8).abs() < 0.05, "{mean:?}");
    assert!((mean.volume / 1000.0 - 756.0).abs() < 0.5, "{mean:?}");
    assert_eq!(library.own_scores().unwrap().highest, 4.361);

    calvaria_anatomy::intake::write_library(&path, &library).unwrap();
    let parse = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_has_keys(&parse(&fs::read_to_string(&path).unwrap()), &parse(library::STORED), "");
}

/// The gap follows from the objective and the bound, and its last bit from the order of the sum.
fn is_same(new: &str, old: &str) -> bool {
    let numbers = new.parse::<f64>().ok().zip(old.parse::<f64>().ok());
    new == old || numbers.is_some_and(|(new, old)| (new - old).abs() <= 4e-16 * old.abs())
}

/// Each key of `old` is in `new`, with a value of the same kind. Null stands for any.
fn assert_has_keys(new: &Value, old: &Value, path: &str) {
    assert_has(new, old, path, |new, old| discriminant(new) == discriminant(old));
}

fn assert_has(new: &Value, old: &Value, path: &str, is_alike: fn(&Value, &Value) -> bool) {
    match (old, new) {
        (Value::Null, _) => {}
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old.iter().filter(|(key, _)| *key != "files") {
                let path = format!("{path}/{key}");
                assert_has(new.get(key).unwrap_or_else(|| panic!("{path}")), old, &path, is_alike);
            }
        }
        (Value::Array(olds), Value::Array(news)) => {
            let lengths = [news, olds].map(|list| Value::from(list.len()));
            assert!(is_alike(&lengths[0], &lengths[1]), "{path}");
            olds.iter().zip(news).for_each(|(old, new)| assert_has(new, old, path, is_alike));
        }
        _ => assert!(is_alike(new, old), "{path}: {new} was {old}"),
    }
}

#[test]
fn a_released_plan_is_not_overwritten_and_a_new_one_has_all_its_keys() {
    let root = copy(FIRST);
    let plan = |code, out: &str| {
        let line = format!(
            "plan --skull skull.obj --ideal synthetic:normal --cuts 1 --rotations 1 --sites 12 \
             --coverage 10 --out {out}"
        );
        ends_with(code, calvaria().current_dir(&root).args(line.split(' ')))
    };
    let before = files(root.path());
    assert!(plan(2, "plan").contains("Calvaria 0.1"));
    assert!(files(root.path()) == before);
    plan(0, "new --name child");
    assert_has_keys(
        &read_plan(&root.path().join("new")),
        &read_plan(&root.path().join("plan")),
        "",
    );
}

#[test]
fn the_plans_of_every_solver_keep_their_keys() {
    let root = copy(SECOND);
    for solver in SOLVERS {
        let old = read_plan(&root.path().join("plans").join(solver));
        let out = root.path().join(solver);
        let flags = format!(
            "--skull synthetic:metopic,severity=0.5 --ideal synthetic:normal --cuts 1 \
             --rotations 1 --sites 12 --coverage 30 --starts 1 --solver {solver}"
        );
        ends_with(0, &mut free_plan(&out, &flags));
        assert_has_keys(&read_plan(&out), &old, solver);
    }
}
