//! `--max-strain` and `--max-pieces`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::strain::strains;
use crate::calvaria;
use crate::experiments::lab::{Lab, ends_with};
use crate::plan::{plan, read_plan, written};

const HEADS: &str = "--ideal synthetic:normal --skull synthetic:sagittal,seed=41,severity=0.7";
const QUICK: &str = "--coverage 85 --max-gap 25 --max-forehead-gap none --starts 32";

pub fn measure(plan: &Value, key: &str) -> f64 {
    plan["audit"]["refined"].pointer(key).and_then(Value::as_f64).unwrap_or_else(|| panic!("{key}"))
}

pub fn check(out: &Path, given: &[&Path], flags: &str) -> Command {
    let mut command = calvaria();
    command.arg("check").arg("--out").arg(out).args(flags.split_whitespace()).args(given);
    command
}

#[test]
fn bent_pieces_keep_their_strain_come_closer_and_are_rebuilt_and_checked() {
    let root = tempfile::tempdir().unwrap();
    let [rigid, bent, again, meshes, other] =
        ["rigid", "bent", "again", "meshes", "other"].map(|name| root.path().join(name));
    let flags = format!("{HEADS} {QUICK} --max-pieces 7");
    let (stiff, _) = written(&mut plan(&rigid, &flags), &rigid, 0);
    let (supple, _) = written(&mut plan(&bent, &format!("{flags} --max-strain 1.5")), &bent, 0);
    assert!(stiff["audit"]["refined"]["bending"].is_null() && stiff["bends"] == json!([]));
    assert!([&stiff, &supple].iter().all(|plan| (5.0..=7.0).contains(&measure(plan, "/pieces"))));
    assert!(measure(&supple, "/mean_distance") < 0.6 * measure(&stiff, "/mean_distance"));

    let strain = measure(&supple, "/bending/strain");
    let found = strains(&bent, &supple);
    assert!(strain <= 1.5 && measure(&supple, "/bending/stretch") <= 0.3);
    assert!(
        (0.5 * strain..=1.5).contains(&found.bending) && (0.1..=0.305).contains(&found.stretch),
        "{found:?}"
    );

    let is_alike = |plan: &Value, slack: f64| {
        for key in ["/bending/strain", "/bending/stretch", "/mean_distance", "/mean_travel"] {
            assert!((measure(plan, key) / measure(&supple, key) - 1.0).abs() < slack, "{key}");
        }
    };
    is_alike(&written(&mut check(&again, &[&bent], ""), &again, 0).0, 1e-6);
    let as_pieces = format!("{flags} --solver continuous");
    let said = ends_with(2, &mut check(&meshes, &[&bent], &format!("{as_pieces} --pieces")));
    assert!(said.contains("not moved rigidly") && said.contains("--max-strain"), "{said}");
    is_alike(
        &written(
            &mut check(&meshes, &[&bent], &format!("{as_pieces} --max-strain 1.5 --pieces")),
            &meshes,
            0,
        )
        .0,
        0.01,
    );
    is_alike(&written(&mut check(&other, &[&meshes], ""), &other, 0).0, 0.01);

    for (flags, limit) in [
        ("--max-strain 0.5", "strain"),
        ("--thickness 6", "strain"),
        ("--max-strain none", "rigid"),
        ("--max-pieces 4", "pieces"),
        ("--max-inward 0.5", "inward"),
    ] {
        let out = tempfile::tempdir().unwrap();
        check(out.path(), &[&bent], flags).output().unwrap();
        assert_eq!(read_plan(out.path())["breaches"][0]["limit"], limit, "{flags}");
    }

    let mut edited = supple.clone();
    edited["bends"][0]["terms"][4][7] = json!(1e9);
    fs::write(bent.join("plan.json"), edited.to_string()).unwrap();
    assert!(
        ends_with(2, &mut check(&other, &[&bent], ""))
            .contains("the bend of piece 1 makes no sense")
    );
}

#[test]
fn bending_works_with_the_other_limits() {
    for flags in [
        "--symmetric --max-strain 2",
        "--max-trims none --max-strain 1 --thickness 3 --max-inward 7",
        "--operate back --max-strain 2 --cuts-per-region 0",
    ] {
        let out = tempfile::tempdir().unwrap();
        let (plan, _) =
            written(&mut plan(out.path(), &format!("{HEADS} {QUICK} {flags}")), out.path(), 0);
        let found = strains(out.path(), &plan);
        let strain = found.bending * measure(&plan, "/bending/thickness") / 2.0;
        let most = plan["settings"]["limits"]["max_strain"].as_f64().unwrap();
        assert!(
            (0.2 * most..=most).contains(&strain) && found.stretch <= 0.305,
            "{flags}: {found:?}"
        );
    }
}

#[test]
fn a_spec_takes_the_new_keys_and_its_report_rebuilds_the_bent_pieces() {
    let lab = Lab::new(
        r#"ideal = "synthetic:normal"
skulls = ["synthetic:metopic,seed=42"]
[grid]
max_strain = ["none", 2]
max_pieces = [2, 3]
thickness = 2.5
coverage = 70
max_gap = 40
max_forehead_gap = "none"
[model]
operate = "frontal"
cuts_per_region = 2
[solver]
method = "continuous"
starts = 8
[report]
pictures = "plans"
"#,
    );
    let said = ends_with(0, &mut lab.run());
    assert!(!said.contains("left out"), "{said}");
    for row in lab.results() {
        assert_eq!((&*row["keeps_limits"], &*row["thickness"]), ("true", "2.5"));
        assert_eq!(row["bending_strain"].is_empty(), row["max_strain"].is_empty());
    }
    assert_eq!(fs::read_dir(lab.out.join("pictures")).unwrap().count(), 4);
    let figure = lab.read("figures/pieces.svg");
    assert!(figure.contains("rigid") && figure.contains("2% of strain"));
}
