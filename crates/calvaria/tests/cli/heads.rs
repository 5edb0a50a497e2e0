//! `calvaria inspect` and `calvaria synth`.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;

use calvaria_anatomy::{Condition, Synthetic};
use calvaria_formats::{Axes, write_mesh};
use calvaria_geometry::{Mesh, Point};
use serde_json::Value;
use tempfile::TempDir;

use crate::{calvaria, test_data};

/// The exit status, standard output and standard error.
pub fn inspect(mesh: impl AsRef<OsStr>, flags: &[&str]) -> (i32, String, String) {
    let output = calvaria().arg("inspect").arg(mesh).args(flags).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[track_caller]
pub fn report(mesh: impl AsRef<OsStr>, flags: &[&str]) -> Value {
    let (status, json, errors) = inspect(mesh, &[flags, &["--json"]].concat());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&json).unwrap()
}

#[track_caller]
pub fn assert_refused(mesh: impl AsRef<OsStr>, flags: &[&str], words: &[&str]) {
    let (status, _, errors) = inspect(mesh, flags);
    assert!(status == 2 && words.iter().all(|word| errors.contains(word)), "{status}: {errors}");
}

#[track_caller]
pub fn assert_close(found: &Value, expected: f64, share: f64) {
    let close = (found.as_f64().unwrap() - expected).abs() <= share * expected;
    assert!(close, "{found} is not {expected}");
}

#[track_caller]
fn assert_same_vault(found: &Value, expected: &Value, share: f64) {
    for key in ["area", "length", "width"] {
        assert_close(&found["vault"][key], expected["vault"][key].as_f64().unwrap(), share);
    }
}

pub fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn a_written_synthetic_skull_is_the_built_in_one() {
    let folder = TempDir::new().unwrap();
    let built_in = report("synthetic:lambdoid,severity=0.7,seed=4", &[]);
    for (name, share) in [("skull.ply", 0.0), ("skull.stl", 1e-5), ("skull.obj", 1e-5)] {
        let path = folder.path().join(name);
        let flags = ["synth", "lambdoid", "--severity", "0.7", "--seed", "4", "--out", text(&path)];
        assert!(calvaria().args(flags).output().unwrap().status.success());
        assert_same_vault(&report(&path, &[]), &built_in, share);
    }
    let out = folder.path().join("never.ply");
    let flags = ["synth", "metopic", "--severity", "-1", "--out", text(&out)];
    assert_eq!(calvaria().args(flags).output().unwrap().status.code(), Some(2));
    assert!(!out.exists());
}

#[test]
fn a_written_synthetic_skull_plans_like_the_built_in_one() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("metopic.ply");
    assert!(
        calvaria()
            .args(["synth", "metopic", "--out", text(&file)])
            .output()
            .unwrap()
            .status
            .success()
    );
    let [written, built_in] = [text(&file), "synthetic:metopic"].map(|skull| {
        let small = "plan --ideal synthetic:normal --cuts 3 --sites 30 --coverage 60 --threads 1";
        let flags = ["--skull", skull, "--out", text(folder.path())];
        assert!(calvaria().args(small.split(' ')).args(flags).output().unwrap().status.success());
        serde_json::from_slice::<Value>(&fs::read(folder.path().join("plan.json")).unwrap())
            .unwrap()
    });
    assert_eq!(written["status"], "optimal");
    assert_eq!(written["pieces"], built_in["pieces"]);
}

#[test]
fn people_get_measurements_and_a_picture() {
    let folder = TempDir::new().unwrap();
    let picture = folder.path().join("regions.png");
    let (status, report, _) = inspect("synthetic:sagittal", &["--picture", text(&picture)]);
    assert_eq!(status, 0);
    assert!(report.contains("Cephalic index  66.8") && report.contains("right-back"), "{report}");
    assert!(fs::read(picture).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_mesh_that_is_no_head_is_described_as_json_and_otherwise_refused() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("sheet.ply");
    let sheet = Mesh::grid(2, 3, |u, v| Point::new(150.0 * u, 100.0 * v, 0.0));
    write_mesh(&path, &sheet, Axes::RAS).unwrap();
    let found = report(&path, &[]);
    assert_eq!((&found["triangles"], &found["vault"]), (&12.into(), &Value::Null));
    assert_close(&found["area"], 15_000.0, 1e-12);
    assert!(found["problem"].as_str().unwrap().contains("not look like a head"));

    assert_refused(&path, &[], &["sheet.ply", "not look like a head"]);
    let picture = folder.path().join("a.png");
    assert_refused(&path, &["--json", "--picture", text(&picture)], &["head"]);
    assert!(fs::read(picture).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn inferred_landmarks_can_be_given_back_and_corrections_are_kept() {
    let folder = TempDir::new().unwrap();
    let marks = folder.path().join("points.mrk.json");
    let (skull, write) = ("synthetic:unicoronal", ["--write-landmarks", text(&marks)]);
    let inferred = report(skull, &write);
    assert_same_vault(&report(skull, &["--landmarks", text(&marks)]), &inferred, 0.01);

    assert_eq!(report(skull, &write), inferred);
    fs::write(&marks, "corrected").unwrap();
    assert_refused(skull, &write, &["points.mrk.json", "your corrections"]);
    assert_eq!(fs::read_to_string(&marks).unwrap(), "corrected");
}

#[test]
fn broken_files_are_refused_even_as_json() {
    let folder = TempDir::new().unwrap();
    let billions = "ply\nformat binary_little_endian 1.0\nelement vertex 4000000000\n\
        property float x\nproperty float y\nproperty float z\nelement face 4000000000\n\
        property list uchar int vertex_indices\nend_header\n";
    let files = [
        ("empty.stl", ""),
        ("letter.obj", "Dear colleague,\n"),
        ("cut.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0"),
        ("nan.obj", "v 0 0 nan\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
        ("cut.obj", "v 0 0 0\nv 1 0 0\n"),
        ("index.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"),
        ("billions.ply", billions),
    ];
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
        assert_refused(folder.path().join(name), &["--json"], &[name]);
    }
    assert_refused(folder.path().join("missing.ply"), &["--json"], &["missing.ply"]);
}

#[test]
fn metres_are_never_rescaled_unasked() {
    let folder = TempDir::new().unwrap();
    let (path, mesh) = (folder.path().join("m.ply"), Synthetic::new(Condition::Normal).mesh());
    write_mesh(&path, &mesh.mapped(|point| point / 1000.0), Axes::RAS).unwrap();
    assert_refused(&path, &[], &["0.144 mm across", "--units m"]);
    let found = report(&path, &["--units", "m"]);
    assert_same_vault(&found, &report("synthetic:normal", &[]), 1e-6);
    assert_close(&found["area"], mesh.area() / 1e6, 1e-9);
}

#[test]
#[ignore = "needs the public test meshes"]
fn public_skulls_have_their_reference_sizes() {
    let skulls = [
        ("kit_mean_control_skin", 89.4, 433.0),
        ("kit_mean_sagittal_skin", 71.5, 455.0),
        ("cumip_sim_normal_9mo_bone", 79.2, 423.0),
        ("cumip_sim_sagittal_9mo_bone", 69.8, 407.0),
        ("cumip_sim_metopic_9mo_bone", 77.6, 415.0),
        ("cumip_sim_left_coronal_9mo_bone", 83.7, 404.0),
        ("cumip_sim_bicoronal_9mo_bone", 90.9, 383.0),
    ];
    for (name, index, circumference) in skulls {
        let marks =
            name.strip_suffix("skin").map(|n| test_data(&format!("skulls/{n}landmarks.csv")));
        let flags: Vec<&str> = marks.iter().flat_map(|path| ["--landmarks", text(path)]).collect();
        let found = report(test_data(&format!("skulls/{name}.ply")), &flags);
        assert_close(&found["vault"]["cephalic_index"], index, 2.0 / index);
        assert_close(&found["vault"]["circumference"], circumference, 0.02);
        assert!(
            found["notices"].as_array().unwrap().iter().all(|n| n["level"] == "note"),
            "{found}"
        );
    }
}

#[test]
#[ignore = "needs the public test meshes"]
fn files_saved_by_other_programs_give_the_same_vault() {
    let saved = |name: &str| test_data(&format!("as-saved/{name}"));
    let original = report(test_data("skulls/cumip_sim_sagittal_9mo_bone.ply"), &[]);
    let files = [
        ("slicer_lps.stl", "LPS"),
        ("legacy_5_1.vtk", "RAS"),
        ("inside_out.ply", "reversed winding"),
        ("two_walls.ply", "two walls"),
        ("open_fontanelle.ply", "a hole about 2"),
    ];
    for (name, notice) in files {
        let found = report(saved(name), &[]);
        assert_same_vault(&found, &original, 0.005);
        assert!(found["notices"].to_string().contains(notice), "{found}");
    }
    assert_refused(saved("metres.ply"), &[], &["0.151 mm", "--units m"]);
    assert_same_vault(&report(saved("metres.ply"), &["--units", "m"]), &original, 0.005);

    let head = test_data("skulls/kit_mean_sagittal_skin.ply");
    let with = |landmarks: &Path| report(&head, &["--landmarks", text(landmarks)]);
    let original = with(&test_data("skulls/kit_mean_sagittal_landmarks.csv"));
    for name in ["kit_sagittal_lps.fcsv", "kit_sagittal_lps.mrk.json"] {
        assert_same_vault(&with(&saved(name)), &original, 1e-9);
    }
}

#[test]
#[ignore = "needs the public test meshes"]
fn every_format_sample_has_its_expected_triangles_and_area() {
    let table = fs::read_to_string(test_data("formats/expected.csv")).unwrap();
    assert!(table.lines().count() > 10);
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let found = report(test_data(&format!("formats/{}", cells[0])), &[]);
        assert_eq!(found["triangles"].to_string(), cells[1], "{row}");
        assert_close(&found["area"], cells[2].parse().unwrap(), 1e-5);
    }
}
