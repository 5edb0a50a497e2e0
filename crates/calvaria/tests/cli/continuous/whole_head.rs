//! Plans that are true of the whole head.

use std::fs;
use std::path::Path;
use std::process::Command;

use calvaria_anatomy::Synthetic;
use calvaria_formats::{Axes, write_mesh};
use nalgebra::Vector3;
use serde_json::Value;

use super::BASE;
use super::remeasure::{Point, Triangle, centre, distance, in_head_frame, is_over};
use super::steps::joins;
use crate::check::CONTINUOUS;
use crate::experiments::lab::{Lab, ends_with};
use crate::plan::{free_plan, read_plan, written};
use crate::{calvaria, test_data};

/// The second measurement takes the ideal's normal for the bone's, and so differs by this, in mm.
const STEP_ERROR: f64 = 0.5;

fn head(plan: &Value, stage: &str, key: &str) -> f64 {
    plan["audit"][stage]["head"][key].as_f64().unwrap()
}

/// Plans, and holds the files to the limit on steps.
#[track_caller]
fn keeps_its_steps(command: &mut Command, out: &Path) -> Value {
    let (plan, _) = written(command, out, 0);
    let allowed = plan["settings"]["limits"]["max_step"].as_f64().unwrap();
    let found = joins(out, &plan);
    let context = format!("{command:?}\n{found:?}\n{}", plan["audit"]["refined"]);
    let audit = |key| head(&plan, "refined", key);
    assert!(
        audit("largest_step") <= allowed && found.largest_step <= allowed + STEP_ERROR,
        "{context}"
    );
    assert!(audit("edge_met") >= 60.0 && found.met >= 58.0 && found.loose_pieces == 0, "{context}");
    assert!((found.cephalic_index - audit("cephalic_index")).abs() < 0.01, "{context}");
    // The bone left where it is would keep any limit on steps.
    assert!(audit("mean_distance") < 0.8 * head(&plan, "unmoved", "mean_distance"), "{context}");
    plan
}

fn seeded_skulls_keep_their_steps(seeds: std::ops::Range<u32>, kinds: &[&str]) {
    for (seed, kind) in seeds.flat_map(|seed| kinds.iter().map(move |kind| (seed, kind))) {
        let out = tempfile::tempdir().unwrap();
        let flags = format!(
            "{BASE} --skull synthetic:{kind},seed={seed} --coverage 88 --max-step 4 --starts 40"
        );
        keeps_its_steps(&mut free_plan(out.path(), &flags), out.path());
    }
}

#[test]
fn the_steps_in_the_files_keep_their_limit() {
    seeded_skulls_keep_their_steps(21..22, &["sagittal", "unicoronal"]);
}

#[test]
#[ignore = "needs the public test meshes"]
fn twenty_skulls_the_cumip_vaults_and_the_phantoms_keep_their_steps() {
    seeded_skulls_keep_their_steps(
        501..505,
        &["sagittal", "metopic", "unicoronal", "bicoronal", "lambdoid"],
    );
    let cumip = |name| test_data(&format!("skulls/cumip_sim_{name}_9mo_bone.ply"));
    let vaults = ["sagittal", "metopic", "left_coronal", "bicoronal"]
        .map(|name| [cumip(name), cumip("normal")]);
    let phantoms = ["a", "b"].map(|name| {
        [test_data(&format!("scans/ct_phantom_{name}.ply")), "synthetic:normal".into()]
    });
    for [skull, ideal] in vaults.into_iter().chain(phantoms) {
        let out = tempfile::tempdir().unwrap();
        let mut command = free_plan(
            out.path(),
            "--solver continuous --scale volume --coverage 88 --max-step 4 --starts 40",
        );
        keeps_its_steps(command.arg("--skull").arg(skull).arg("--ideal").arg(ideal), out.path());
    }
}

#[test]
fn every_solver_reports_the_head_that_is_left_and_warns_of_its_steps() {
    for flags in ["--solver continuous --starts 2", "--cuts 2 --sites 60 --coverage 70"] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!(
            "--skull synthetic:sagittal --ideal synthetic:normal --scale volume --sinus forbidden {flags}"
        );
        let said = ends_with(0, &mut free_plan(out.path(), &flags));
        let plan = read_plan(out.path());
        assert!(
            said.contains("\nWhole head") && said.contains("warning: this plan leaves a step of"),
            "{said}"
        );
        assert!(
            fs::read_to_string(out.path().join("plan.html")).unwrap().contains("leaves a step of")
        );
        // The base and the strip keep the head as long as it was.
        let index = head(&plan, "refined", "cephalic_index");
        assert!(index < plan["audit"]["ideal"]["cephalic_index"].as_f64().unwrap() - 3.0);
        assert!(
            (head(&plan, "unmoved", "cephalic_index")
                - plan["skull"]["cephalic_index"].as_f64().unwrap())
            .abs()
                < 1e-9
        );
        assert!(
            head(&plan, "unmoved", "largest_step") < 0.6
                && head(&plan, "placed", "largest_step") > 5.0
        );
    }
}

#[test]
fn check_finds_the_step_of_a_plan_that_had_no_limit_on_it() {
    let bench = CONTINUOUS.copy();
    let plan = read_plan(&bench.plan);
    let step = head(&plan, "refined", "largest_step");
    // Here pieces lie over the strip, which makes steps that are not from edge to edge.
    assert!((2.0..step + STEP_ERROR).contains(&joins(&bench.plan, &plan).largest_step));
    assert!(bench.check_pieces(5, "--coverage 80 --max-step 1").contains("Broken limit `step`"));
    assert!(
        bench
            .check(5, "--coverage 80 --max-step 1 --volume-gain 9")
            .contains("Broken limit `volume-gain`")
    );
    assert!((head(&read_plan(&bench.out), "refined", "largest_step") - step).abs() < 1e-6);
}

/// How far forward the bone comes, at some distance from the midline and 20 mm up.
fn front_at(x: f64, bone: &[Triangle]) -> Option<f64> {
    let over = bone.iter().filter(|face| is_over(&Point::new(x, 0.0, 20.0), &Vector3::y(), face));
    over.map(|face| centre(face).y).reduce(f64::max)
}

#[test]
fn an_operation_on_the_front_advances_what_is_set_back_and_spares_the_rest() {
    for (kind, sides) in [("metopic", &[-35.0, 35.0][..]), ("unicoronal", &[-28.0])] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!(
            "{BASE} --skull synthetic:{kind} --operate front --coverage 92 --max-gap 12 --starts 40"
        );
        let (plan, _) = written(&mut free_plan(out.path(), &flags), out.path(), 0);
        let read = |name: &str| in_head_frame(&out.path().join(name), &plan);
        let pieces = plan["pieces"].as_array().unwrap();
        assert!(
            pieces.iter().all(|piece| piece["region_name"].as_str().unwrap().contains("front"))
        );
        let all = |stage| -> Vec<Triangle> {
            (1..=pieces.len())
                .flat_map(|number| read(&format!("pieces/piece-{number:02}-{stage}.stl")))
                .collect()
        };
        let after = all("after");
        let vault = kind.parse::<Synthetic>().unwrap().vault();
        let before: Vec<Triangle> =
            (0..vault.mesh().triangles().len()).map(|face| vault.mesh().corners(face)).collect();
        for side in sides {
            let advances = [-4.0, 0.0, 4.0].into_iter().filter_map(|off| {
                Some(front_at(side + off, &after)? - front_at(side + off, &before)?)
            });
            assert!(advances.reduce(f64::min).unwrap() > 2.0, "{kind} at {side}");
        }
        // No piece lies over or under the bone that stays, seen from the middle of the skull.
        let fixed: Vec<Triangle> = read("fixed.stl")
            .into_iter()
            .filter(|face| centre(face).y < -30.0 && centre(face).z > 0.0)
            .collect();
        assert!(
            fixed.len() > 500 && after.iter().all(|face| distance(&centre(face), &fixed) > 1.0)
        );
        let unmoved = plan["audit"]["unmoved"]["coverage"].as_f64().unwrap();
        assert!(unmoved > 97.0, "the front alone covers its opening, not {unmoved}%");
    }
}

#[test]
fn regions_are_chosen_by_name_for_any_solver_and_what_is_no_region_stays() {
    let folder = tempfile::tempdir().unwrap();
    let skull = folder.path().join("skull.ply");
    let out = folder.path().join("plan");
    let mesh = "metopic".parse::<Synthetic>().unwrap().mesh();
    write_mesh(&skull, &mesh, Axes::RAS).unwrap();
    let with_regions = |flags: &str| {
        let mut command = free_plan(&out, &format!("{BASE} --starts 8 {flags}"));
        for (name, range) in [("Brow", 25.0..99.0), ("crown", -10.0..25.0)] {
            let path = folder.path().join(format!("{name}.ply"));
            write_mesh(
                &path,
                &mesh.subset(|face| range.contains(&mesh.face_centre(face).y)),
                Axes::RAS,
            )
            .unwrap();
            command.arg("--region").arg(path);
        }
        command.arg("--skull").arg(&skull);
        command
    };
    let plan_of_brow = keeps_its_steps(&mut with_regions("--operate brow --max-step 6"), &out);
    assert!(
        plan_of_brow["pieces"]
            .as_array()
            .unwrap()
            .iter()
            .all(|piece| piece["region_name"] == "Brow")
    );
    ends_with(0, calvaria().arg("check").arg(&out).arg("--out").arg(&out));
    assert!(ends_with(2, &mut with_regions("--operate nose")).contains("some of: Brow, crown"));

    let flags = "--skull synthetic:lambdoid --ideal synthetic:normal --operate left-back,right-back --cuts 3 --coverage 60";
    let (of_program, _) = written(&mut free_plan(&out, flags), &out, 0);
    let forbidden = of_program["sinus_faces"].as_array().unwrap();
    assert!((125..200).contains(&forbidden.len()));
    for piece in of_program["pieces"].as_array().unwrap() {
        assert!(piece["covers"].as_array().unwrap().iter().all(|face| !forbidden.contains(face)));
    }
}

#[test]
fn a_gain_in_volume_is_kept_or_the_limits_to_relax_are_named() {
    let out = tempfile::tempdir().unwrap();
    let gaining = |flags: &str| {
        free_plan(out.path(), &format!("{BASE} --skull synthetic:metopic --starts 8 {flags}"))
    };
    let (plan, _) = written(&mut gaining("--volume-gain 7"), out.path(), 0);
    let gain = head(&plan, "refined", "volume") / plan["skull"]["volume"].as_f64().unwrap();
    assert!(
        (1.069..1.085).contains(&gain) && head(&plan, "refined", "volume_gain") >= 7.0,
        "{gain}"
    );
    let said = ends_with(4, &mut gaining("--volume-gain 40 --coverage 90 --max-travel 30"));
    assert!(
        said.contains("lower --coverage or --volume-gain") && said.contains("known to work"),
        "{said}"
    );
}

#[test]
fn a_plan_that_only_leaves_the_bone_where_it_is_says_so() {
    let out = tempfile::tempdir().unwrap();
    let flags = format!("{BASE} --skull synthetic:sagittal --starts 1 --max-travel 0");
    assert!(
        ends_with(0, &mut free_plan(out.path(), &flags))
            .contains("the one that it began from; the nearest try")
    );
}

#[test]
fn overcorrection_carries_the_ideal_on_by_that_share() {
    let out = tempfile::tempdir().unwrap();
    let before = |flags: &str| {
        let flags = format!("{BASE} --skull synthetic:sagittal --starts 1 {flags}");
        let (plan, _) = written(&mut free_plan(out.path(), &flags), out.path(), 0);
        [
            head(&plan, "unmoved", "mean_distance"),
            plan["audit"]["ideal"]["cephalic_index"].as_f64().unwrap(),
        ]
    };
    let [distance, index] = before("");
    let [further, wider] = before("--overcorrect 30");
    assert!((further / distance - 1.3).abs() < 0.04 && wider > index + 3.0, "{further} {wider}");
}

#[test]
fn the_new_settings_are_keys_of_a_spec_and_steps_get_a_figure() {
    let lab = Lab::new(
        r#"
        ideal = "synthetic:normal"
        skulls = ["synthetic:metopic"]
        grid = { max_step = [4, 8], volume_gain = 1 }
        model = { operate = "frontal, Left-Front", overcorrect = 10 }
        solver = { method = "continuous", starts = 2 }
        report = { pictures = "plans" }
        "#,
    );
    assert!(!ends_with(0, &mut lab.run()).contains("left out"));
    for row in lab.results() {
        let number = |key: &str| row[key].parse::<f64>().unwrap();
        assert!(
            number("head_largest_step") <= number("max_step") && number("head_volume_gain") >= 1.0
        );
        assert!(row["operate"] == "frontal,left-front" && row["overcorrect"] == "10");
    }
    assert!(lab.out.join("figures/steps.svg").is_file());
}
