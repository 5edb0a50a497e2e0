//! Plans that can be sawn.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use nalgebra::Matrix4;
use serde_json::{Value, json};

use super::BASE;
use super::outline::{Shape, shape};
use super::remeasure::{distance, in_head_frame, matrix, remeasure};
use super::steps::joins;
use crate::check::{CONTINUOUS, Made, PROGRAM, measure};
use crate::experiments::lab::{Lab, ends_with};
use crate::plan::{free_plan, read_plan, written};
use crate::test_data;

const SAWN: &str = "--max-trims 8 --kerf 1 --max-step 5 --coverage 85";

static STRAIGHT: LazyLock<Made> =
    LazyLock::new(|| Made::new(&format!("--solver continuous {SAWN} --starts 40")));

static NOTCHED: LazyLock<Made> =
    LazyLock::new(|| Made::new("--solver continuous --cuts-per-region 4 --coverage 94 --starts 8"));

fn shapes(folder: &Path, plan: &Value) -> Vec<Shape> {
    let numbers = 1..=plan["pieces"].as_array().unwrap().len();
    numbers
        .map(|number| {
            shape(&in_head_frame(
                &folder.join(format!("pieces/piece-{number:02}-before.stl")),
                plan,
            ))
        })
        .collect()
}

/// Plans, and holds the files to the limits of [`SAWN`].
#[track_caller]
fn can_be_sawn(command: &mut Command, out: &Path) -> Value {
    let (plan, _) = written(command, out, 0);
    let shapes = shapes(out, &plan);
    let fixed = in_head_frame(&out.join("fixed.stl"), &plan);
    for (piece, shape) in shapes.iter().enumerate() {
        let Shape { sharpest, widest, narrowest, outline } = shape;
        assert!(
            *sharpest >= 29.0 && *widest < 205.0 && *narrowest >= 8.0,
            "{command:?}: {sharpest} {widest} {narrowest}"
        );
        for point in outline.iter().step_by(100) {
            let others = shapes[..piece].iter().flat_map(|other| &other.outline);
            let nearest =
                others.map(|other| (other - point).norm()).fold(distance(point, &fixed), f64::min);
            assert!(nearest > 0.97, "{command:?}: a kerf of {nearest} at {point}");
        }
    }
    let planes = plan["cuts"].as_array().unwrap().iter();
    assert!(
        planes.filter(|cut| cut["role"] == "trim").count() <= 8 && measure(out, "trims") <= 8.0
    );
    // This is along the ideal's normal and the limit along the bone's: 10° over a 5 mm gap is 0.9 mm.
    let step = joins(out, &plan).largest_step;
    assert!(step <= 5.9, "{command:?}: a step of {step}");
    let distance = |stage: &str| plan["audit"][stage]["head"]["mean_distance"].as_f64().unwrap();
    assert!(distance("refined") < 0.9 * distance("unmoved"), "{command:?}");
    plan
}

fn seeded(skull: &str, flags: &str, out: &Path) -> Command {
    free_plan(
        out,
        &format!("{BASE} --sinus forbidden --skull synthetic:{skull} {SAWN} --starts 40 {flags}"),
    )
}

#[test]
fn the_pieces_in_the_files_have_no_notch_or_spike_and_leave_room_for_the_saw() {
    let out = tempfile::tempdir().unwrap();
    can_be_sawn(&mut seeded("metopic,seed=31", "--operate front", out.path()), out.path());
    let plan = can_be_sawn(
        &mut seeded("bicoronal,seed=31", "--cuts-per-region 2", out.path()),
        out.path(),
    );
    let found = remeasure(out.path(), &plan);
    assert!(found.coverage > 84.5 && found.trespass < 0.3, "{found:?}");

    // The same code must see what free trimming leaves.
    let free = NOTCHED.copy();
    assert!(shapes(&free.plan, &read_plan(&free.plan)).iter().any(|shape| shape.widest > 205.0));
}

#[test]
#[ignore = "needs the public test meshes"]
fn seeded_skulls_and_the_cumip_vaults_can_be_sawn() {
    let out = tempfile::tempdir().unwrap();
    for kind in ["sagittal", "metopic", "unicoronal", "bicoronal", "lambdoid"] {
        for seed in 601..605 {
            can_be_sawn(&mut seeded(&format!("{kind},seed={seed}"), "", out.path()), out.path());
        }
    }
    let cumip = |name| test_data(&format!("skulls/cumip_sim_{name}_9mo_bone.ply"));
    for name in ["sagittal", "metopic", "left_coronal", "bicoronal"] {
        let mut command = free_plan(
            out.path(),
            &format!("--solver continuous --scale volume --sinus forbidden {SAWN} --starts 40"),
        );
        can_be_sawn(
            command.arg("--skull").arg(cumip(name)).arg("--ideal").arg(cumip("normal")),
            out.path(),
        );
    }
}

#[test]
fn with_no_trims_none_is_made() {
    let out = tempfile::tempdir().unwrap();
    let flags =
        format!("{BASE} --skull synthetic:unicoronal --max-trims 0 --coverage 82 --starts 40");
    let (plan, _) = written(&mut free_plan(out.path(), &flags), out.path(), 0);
    assert!(measure(out.path(), "trims") == 0.0 && measure(out.path(), "deformity_removed") > 50.0);
    assert_eq!(plan["settings"]["limits"]["max_trims"], 0);
    assert!(!fs::read_to_string(out.path().join("cuts.mrk.json")).unwrap().contains("trim"));
}

#[test]
fn check_finds_the_same_sawing_in_the_plan_and_in_its_meshes() {
    let bench = STRAIGHT.copy();
    let counts = |folder: &Path| ["cuts", "trims"].map(|key| measure(folder, key));
    let [cuts, trims] = counts(&bench.plan);
    assert!(cuts == 5.0 && trims >= 2.0, "{cuts} {trims}");
    bench.check(0, "");
    assert_eq!(counts(&bench.out), [cuts, trims]);
    assert!((measure(&bench.out, "coverage") - measure(&bench.plan, "coverage")).abs() < 1e-6);
    bench.check_pieces(0, SAWN);
    // A later trim can take off all of an earlier one's line.
    assert!(
        measure(&bench.out, "cuts") == cuts
            && (trims - 1.0..=trims).contains(&measure(&bench.out, "trims"))
    );

    let stricter = "--coverage 85 --max-trims 0 --kerf 1.5 --symmetric";
    for said in [bench.check(5, stricter), bench.check_pieces(5, stricter)] {
        for limit in ["trims", "kerf", "symmetry"] {
            assert!(said.contains(&format!("Broken limit `{limit}`")), "{said}");
        }
    }
    let free = NOTCHED.copy();
    for said in [free.check(5, "--max-trims 500"), free.check_pieces(5, "--max-trims 500")] {
        assert!(said.contains("Broken limit `notches`"), "{said}");
    }
}

#[test]
fn a_trim_that_is_edited_out_gives_its_bone_back() {
    let bench = STRAIGHT.copy();
    bench.edit(|plan| plan["cuts"].as_array_mut().unwrap().retain(|cut| cut["role"] != "trim"));
    assert!(bench.check(5, "").contains("Broken limit"));
    assert!(measure(&bench.out, "bone_area") > measure(&bench.plan, "bone_area") + 100.0);
    assert!(bench.edit(|plan| plan["kerf"] = json!(-1)).check(2, "").contains("its `kerf` is -1"));
}

#[test]
fn a_symmetric_plan_has_each_motion_and_its_mirror_image_even_on_a_lopsided_skull() {
    let mirror = Matrix4::from_diagonal(&[-1.0, 1.0, 1.0, 1.0].into());
    for (skull, cuts) in [("unicoronal", 1), ("metopic", 0), ("sagittal", 3)] {
        let out = tempfile::tempdir().unwrap();
        let flags = format!("--symmetric --cuts-per-region {cuts}");
        let plan = can_be_sawn(&mut seeded(skull, &flags, out.path()), out.path());
        let frame = matrix(&plan["head_frame"]);
        let in_head =
            |piece: &Value| frame.try_inverse().unwrap() * matrix(&piece["transform"]) * frame;
        let motions: Vec<_> = plan["pieces"].as_array().unwrap().iter().map(in_head).collect();
        for motion in &motions {
            assert!(
                motions.iter().any(|twin| (mirror * motion * mirror - twin).norm() < 1e-6),
                "{skull}"
            );
        }
        let mut check = crate::calvaria();
        let heads = format!(
            "--skull synthetic:{skull} --ideal synthetic:normal --scale volume --sinus forbidden"
        );
        check.arg("check").args(format!("{heads} {SAWN} {flags}").split(' '));
        ends_with(
            0,
            check
                .arg("--pieces")
                .arg(out.path().join("pieces"))
                .arg("--out")
                .arg(out.path().join("checked")),
        );
    }
}

#[test]
fn settings_that_make_no_sense_are_refused() {
    let out = tempfile::tempdir().unwrap();
    for (flags, remedy) in [
        ("--symmetric --operate left-front", "`left-front` has no mirror image"),
        ("--max-trims 2.5", "give a whole number"),
        ("--kerf 9", "kerf"),
        ("--thickness 0", "from 0.2 to 10"),
    ] {
        let said = ends_with(
            2,
            &mut free_plan(out.path(), &format!("{BASE} --skull synthetic:metopic {flags}")),
        );
        assert!(said.contains(remedy), "{said}");
    }
}

#[test]
fn every_plan_counts_its_cuts_and_gives_each_piece_its_figures() {
    for bench in [PROGRAM.copy(), CONTINUOUS.copy()] {
        let plan = read_plan(&bench.plan);
        let pieces = plan["pieces"].as_array().unwrap();
        let markups = fs::read_to_string(bench.plan.join("cuts.mrk.json")).unwrap();
        let markups: Value = serde_json::from_str(&markups).unwrap();
        let lines = markups["markups"].as_array().unwrap().len() as f64;
        assert_eq!(measure(&bench.plan, "cuts") + measure(&bench.plan, "trims"), lines - 5.0);
        for (key, whole) in [("distance", "mean_distance"), ("travel", "mean_travel")] {
            let integral =
                |piece: &Value| piece[key].as_f64().unwrap() * piece["area"].as_f64().unwrap();
            let mean = pieces.iter().map(integral).sum::<f64>() / measure(&bench.plan, "bone_area");
            assert!((mean / measure(&bench.plan, whole) - 1.0).abs() < 0.01, "{key}");
        }
        for piece in pieces {
            let cosine = (matrix(&piece["refined_transform"]).trace() - 2.0) / 2.0;
            assert!((cosine - piece["turn"].as_f64().unwrap().to_radians().cos()).abs() < 1e-9);
        }
    }
}

#[test]
fn the_limits_on_sawing_are_keys_of_a_spec() {
    let lab = Lab::new(
        r#"
        ideal = "synthetic:normal"
        skulls = ["synthetic:metopic"]
        grid = { max_trims = 4, kerf = 1, symmetric = [true, false] }
        solver = { method = "continuous", starts = 2 }
        report = { pictures = "plans" }
        "#,
    );
    let said = ends_with(0, &mut lab.run());
    assert!(said.contains("all have a plan") && !said.contains("warning"), "{said}");
    let table = fs::read_to_string(lab.out.join("results.csv")).unwrap();
    for column in ["max_trims", "kerf", "symmetric", "trims", "cuts_made"] {
        assert!(table.lines().next().unwrap().split(',').any(|name| name == column), "{column}");
    }
}
