//! `--operate fronto-orbital`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::bending::{check, measure};
use super::remeasure::{centre, in_head_frame, normal};
use super::strain::{pieces, strains};
use crate::experiments::lab::{Lab, ends_with};
use crate::plan::{plan, written};
use crate::test_data;

const METOPIC: &str =
    "--ideal synthetic:normal --skull synthetic:metopic,seed=43 --operate fronto-orbital";

fn advance(plan: &Value, key: &str) -> f64 {
    measure(plan, &format!("/head/advancement/{key}"))
}

/// Plans, and holds the files to what an advancement is.
#[track_caller]
fn advances(command: &mut Command, out: &Path) -> Value {
    let (plan, _) = written(command.args(["--starts", "100"]), out, 0);
    let found = strains(out, &plan);
    let most = plan["settings"]["limits"]["max_strain"].as_f64().unwrap();
    assert!(found.bending <= most + 0.05 && found.stretch <= 0.305, "{found:?}");
    let names = plan["pieces"].as_array().unwrap().iter().map(|piece| &piece["region_name"]);
    assert_eq!(names.filter(|name| *name == "bandeau").count(), 1);

    let mut glabella = (f64::MAX, 0.0);
    for (before, after) in
        pieces(out, &plan).iter().flat_map(|[before, after]| before.iter().zip(after))
    {
        let way = centre(after) - centre(before);
        // A face's normal is a few degrees off the smooth one.
        assert!(
            normal(before).norm() < 1.0
                || way.dot(&normal(before).normalize()) > -1.0 - 0.06 * way.norm()
        );
        let off = centre(before).x.hypot(centre(before).z - 4.0);
        glabella = if off < glabella.0 { (off, way.y) } else { glabella };
    }
    assert!((glabella.1 - advance(&plan, "glabella")).abs() < 1.0, "{glabella:?}");
    assert!(advance(&plan, "volume_gained") > 10_000.0 && advance(&plan, "forehead_rests") >= 60.0);
    assert!(
        measure(&plan, "/largest_inward") <= 1.0 && measure(&plan, "/head/largest_step") <= 5.0
    );
    plan
}

#[test]
fn a_metopic_forehead_comes_forward_at_its_sides_and_further_if_asked() {
    let root = tempfile::tempdir().unwrap();
    let [first, further, again, meshes] =
        ["first", "further", "again", "meshes"].map(|name| root.path().join(name));
    let plain = advances(&mut plan(&first, METOPIC), &first);
    assert!(measure(&plain, "/deformity_removed") > 85.0);
    assert!(
        ["left_rim", "right_rim"]
            .iter()
            .all(|rim| advance(&plain, rim) > advance(&plain, "glabella") + 2.0)
    );
    let asked = advances(&mut plan(&further, &format!("{METOPIC} --advance 9,3")), &further);
    for (key, more) in [("left_rim", 9.0), ("glabella", 6.0), ("right_rim", 3.0)] {
        assert!((advance(&asked, key) - advance(&plain, key) - more).abs() < 2.0, "{key}");
    }
    assert!(advance(&asked, "step_under") > 8.0);

    assert!(measure(&plain, "/bending/kerfs") > 0.0);
    assert!(fs::read_to_string(first.join("cuts.mrk.json")).unwrap().contains("kerf of piece"));
    assert!(fs::read_to_string(first.join("plan.html")).unwrap().contains("Kerf in the bandeau"));
    let rebuilt = written(&mut check(&again, &[&first], ""), &again, 0).0;
    let given =
        written(&mut check(&meshes, &[&first], &format!("{METOPIC} --pieces")), &meshes, 0).0;
    for key in ["/bending/strain", "/bending/kerfs", "/head/advancement/left_rim"] {
        assert!((measure(&rebuilt, key) - measure(&plain, key)).abs() < 1e-6, "{key}");
        assert!((measure(&given, key) - measure(&plain, key)).abs() < 0.02, "{key}");
    }
}

#[test]
fn kerfs_are_made_only_where_bending_is_not_enough() {
    let kerfs = |flags: &str| {
        let out = tempfile::tempdir().unwrap();
        let flags = format!(
            "--ideal synthetic:normal --skull synthetic:metopic,seed=44,severity=0.4 --operate fronto-orbital {flags}"
        );
        measure(&advances(&mut plan(out.path(), &flags), out.path()), "/bending/kerfs")
    };
    assert_eq!(kerfs("--bandeau-height 15 --symmetric"), 0.0);
    assert!(kerfs("--max-strain 0") > 0.0);
}

#[test]
fn a_spec_gets_the_defaults_of_an_advancement() {
    let lab = Lab::new(
        r#"ideal = "synthetic:normal"
skulls = ["synthetic:unicoronal,seed=45"]
[grid]
advance = [0, "4,1"]
[model]
operate = "fronto-orbital"
[solver]
method = "continuous"
starts = 40
[report]
pictures = "plans"
"#,
    );
    let said = ends_with(0, &mut lab.run());
    assert!(!said.contains("left out"), "{said}");
    let rows = lab.results();
    assert!(rows.iter().all(|row| row["max_inward"] == "1"
        && row["max_strain"] == "2"
        && row["keeps_limits"] == "true"));
    let [plain, further] = [0, 1].map(|row| rows[row]["advance_left_rim"].parse::<f64>().unwrap());
    assert!(further > plain + 2.0);
}

#[test]
fn settings_that_make_no_advancement_are_named() {
    let heads = "--ideal synthetic:normal --skull synthetic:metopic";
    for (flags, cause) in [
        ("--advance 5", "operate on `fronto-orbital`"),
        ("--operate fronto-orbital --solver cbc", "cannot bend a bandeau"),
        ("--operate fronto-orbital,frontal", "give fronto-orbital alone"),
        ("--operate fronto-orbital --advance 1,2,3", "for the left and the right"),
        ("--operate fronto-orbital --advance -2", "from 0 to 30"),
        ("--operate fronto-orbital --bandeau-height 2", "the height of the bandeau"),
    ] {
        let out = tempfile::tempdir().unwrap();
        let said = ends_with(2, &mut plan(out.path(), &format!("{heads} {flags}")));
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
#[ignore = "needs the test meshes"]
fn on_a_whole_head_the_bandeau_reaches_down_to_the_orbits() {
    for kind in ["metopic", "coronal"] {
        let root = tempfile::tempdir().unwrap();
        let [out, again] = ["plan", "again"].map(|name| root.path().join(name));
        let mut command = plan(&out, "--operate fronto-orbital");
        for (flag, name) in [("--skull", kind), ("--ideal", "control")] {
            let file = |ending: &str| test_data(&format!("skulls/kit_mean_{name}_{ending}"));
            command
                .arg(flag)
                .arg(file("skin.ply"))
                .arg(format!("{flag}-landmarks"))
                .arg(file("landmarks.csv"));
        }
        let plan = advances(&mut command, &out);
        assert!(measure(&plan, "/deformity_removed") > 88.0);
        assert!(plan["notices"].to_string().contains("12 mm under the usual base plane"));
        let lowest = in_head_frame(&out.join("fixed.stl"), &plan)
            .as_flattened()
            .iter()
            .map(|point| point.z)
            .fold(0.0, f64::min);
        assert!((lowest + 3.0).abs() < 0.01, "{lowest}");
        let rebuilt = written(&mut check(&again, &[&out], ""), &again, 0).0;
        assert!(
            (measure(&rebuilt, "/mean_distance") - measure(&plan, "/mean_distance")).abs() < 1e-6
        );
    }
}
