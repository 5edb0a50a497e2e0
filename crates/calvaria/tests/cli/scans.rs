//! `calvaria inspect` on public CT surfaces and photographs.

use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::heads::{assert_close, assert_refused, inspect, report, text};
use crate::{calvaria, test_data};

/// Cephalic index, circumference and height.
const PHANTOM_A: [f64; 3] = [75.5, 507.0, 80.0];
const PHANTOM_B: [f64; 3] = [75.0, 506.0, 82.0];
const INFANT: [f64; 3] = [71.4, 456.0, 84.0];
const LSA: [&str; 2] = ["--axes", "LSA"];

fn scan(name: &str) -> PathBuf {
    test_data("scans").join(name)
}

fn infant() -> PathBuf {
    test_data("skulls/kit_mean_sagittal_skin.ply")
}

#[track_caller]
fn assert_vault(found: &Value, [index, circumference, height]: [f64; 3]) {
    assert_close(&found["vault"]["cephalic_index"], index, 1.5 / index);
    assert_close(&found["vault"]["circumference"], circumference, 0.02);
    assert_close(&found["vault"]["height"], height, 0.12);
}

/// The warnings about anything but holes.
fn warnings(found: &Value) -> Vec<&str> {
    let notices = found["notices"].as_array().unwrap().iter();
    let warnings = notices.filter(|notice| notice["level"] == "warning");
    let messages = warnings.map(|notice| notice["message"].as_str().unwrap());
    messages.filter(|message| !message.contains("was filled")).collect()
}

#[track_caller]
fn assert_warned(found: &Value, words: &[&str]) {
    let has_all = |warning: &&str| words.iter().all(|word| warning.contains(word));
    assert!(warnings(found).iter().any(has_all), "{found}");
}

#[test]
#[ignore = "needs the public test meshes"]
fn whole_skulls_and_heads_need_no_landmarks() {
    let scans = [
        ("ct_phantom_a.ply", &[][..], PHANTOM_A),
        ("ct_phantom_b.ply", &[], PHANTOM_B),
        ("ct_chin_up.ply", &[], PHANTOM_A),
        ("ct_turned.ply", &[], PHANTOM_A),
        ("cut_below_ears.ply", &LSA, INFANT),
        ("shoulders.ply", &LSA, INFANT),
    ];
    for (name, flags, expected) in scans {
        let found = report(scan(name), flags);
        assert_vault(&found, expected);
        assert!(warnings(&found).is_empty(), "{found}");
        assert!(found["notices"].to_string().contains("straightened"), "{found}");
    }
    let found = report(scan("ears_in_vault.ply"), &LSA);
    assert_close(&found["vault"]["cephalic_index"], 70.3, 1.5 / 70.3);
}

#[test]
#[ignore = "needs the public test meshes"]
fn landmarks_give_the_vault_even_if_it_was_trimmed_since() {
    let scans = [
        ("ct_phantom_a.ply", "ct_phantom_a.fcsv", PHANTOM_A),
        ("ct_phantom_b.ply", "ct_phantom_b.fcsv", PHANTOM_B),
        ("ct_vault_trimmed.ply", "ct_vault_trimmed.csv", PHANTOM_A),
    ];
    for (name, marks, expected) in scans {
        let found = report(scan(name), &["--landmarks", text(&scan(marks))]);
        assert_vault(&found, expected);
        assert!(warnings(&found).is_empty(), "{found}");
    }
    let marks = scan("ct_vault_trimmed.csv");
    let flipped = ["--landmarks", text(&marks), "--landmark-axes", "LPS"];
    assert_refused(scan("ct_vault_trimmed.ply"), &flipped, &["the axes RAS"]);
}

#[test]
#[ignore = "needs the public test meshes"]
fn the_knot_of_a_cap_is_named() {
    let marks = test_data("skulls/kit_mean_sagittal_landmarks.csv");
    for flags in [["--landmarks", text(&marks)], LSA] {
        assert_warned(&report(scan("cap_knot.ply"), &flags), &["a lump", "on top"]);
    }
}

#[test]
#[ignore = "needs the public test meshes"]
fn wrong_axes_are_named() {
    assert_refused(scan("face_only.ply"), &["--axes", "LPS"], &["a face, but no whole vault"]);
    assert_refused(infant(), &[], &["face up", "the axes that fit are LSA"]);
    assert_refused(scan("ct_phantom_a.ply"), &["--axes", "SPR"], &["the axes that fit are LPS"]);

    let found = report(infant(), &["--axes", "RSP"]);
    assert_vault(&found, INFANT);
    assert_warned(&found, &["backwards", "the axes that fit are LSA"]);
    let found = report(scan("ct_phantom_b.ply"), &["--axes", "RAS"]);
    assert_warned(&found, &["backwards", "the axes that fit are LPS"]);
    assert_warned(&report(infant(), &["--axes", "ASR"]), &["faces", "the axes that fit are LSA"]);
    let found = report(scan("backwards_vault.stl"), &[]);
    assert_warned(&found, &["could not be told apart", "LPS"]);
}

#[test]
#[ignore = "needs the public test meshes"]
fn a_refused_head_is_drawn_and_its_landmarks_make_it_usable() {
    let folder = TempDir::new().unwrap();
    let [picture, marks] = ["seen.png", "seen.mrk.json"].map(|name| folder.path().join(name));
    let flags = ["--picture", text(&picture), "--write-landmarks", text(&marks)];
    assert_refused(infant(), &flags, &["face up"]);
    assert!(picture.exists());
    assert_vault(&report(infant(), &["--landmarks", text(&marks)]), INFANT);
}

fn misleading(name: &str) -> PathBuf {
    test_data("misleading").join(name)
}

fn marked(mesh: &str, landmarks: &str) -> Value {
    report(misleading(mesh), &["--landmarks", text(&misleading(landmarks))])
}

#[track_caller]
fn assert_noted(found: &Value, words: &str) {
    let is_it = |notice: &Value| {
        notice["level"] == "note" && notice["message"].as_str().unwrap().contains(words)
    };
    assert!(found["notices"].as_array().unwrap().iter().any(is_it), "{found}");
}

#[test]
#[ignore = "needs the public test meshes"]
fn misleading_inputs_that_hold_the_right_vault_give_it() {
    let cases = [
        (report(misleading("skull.ply"), &[]), "straightened"),
        (marked("skull.ply", "right.csv"), "`nasion` is the nasion, `left_porion` the left ear"),
        (marked("skull.ply", "bids_coil.json"), "`NAS` is the nasion"),
        (marked("skull.ply", "ceph_soft.csv"), "`N` is the nasion"),
        (marked("skull.ply", "r_table.txt"), "`right_porion` the right ear"),
        (marked("lacy.ply", "right.csv"), "is the nasion"),
        (report(misleading("holder_apart.ply"), &[]), "head holder"),
        (marked("holder_apart.ply", "right.csv"), "head holder"),
        (marked("holder_short.ply", "right.csv"), "head holder"),
    ];
    for (found, note) in cases {
        assert_vault(&found, PHANTOM_B);
        assert_noted(&found, note);
        assert!(warnings(&found).is_empty(), "{found}");
    }
    let sella = marked("skull.ply", "sella.csv");
    assert_vault(&sella, PHANTOM_B);
    assert_warned(&sella, &["`sellion1`", "passed over", "`N` is used"]);
    let uncounted = report(misleading("count0.stl"), &[]);
    assert_close(&uncounted["vault"]["cephalic_index"], 69.8, 1.5 / 69.8);
    assert_noted(&uncounted, "counts 0 triangles");
}

#[test]
#[ignore = "needs the public test meshes"]
fn other_misleading_inputs_are_named() {
    for landmarks in ["turned20.csv", "up20.csv"] {
        assert_warned(&marked("skull.ply", landmarks), &["where the anatomy puts them", " mm"]);
    }
    assert_warned(&marked("flat_crown.ply", "right.csv"), &["a flat cap", "on top"]);
    assert_refused(misleading("mni.obj"), &[], &["MNI's object format"]);

    let voxels = misleading("voxels.json");
    let (status, _, error) = inspect(misleading("skull.ply"), &["--landmarks", text(&voxels)]);
    assert!(
        status == 2 && error.contains("voxel indices") && !error.contains("they fit"),
        "{error}"
    );

    let curves = ["bandeau", "--ideal", "curve_ideal.csv", "--skull", "curve_na.csv"];
    let output = calvaria().current_dir(misleading("")).args(curves).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("curve_na.csv, line 11: "));
}
