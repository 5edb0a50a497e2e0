use std::fs;
use std::path::Path;

use calvaria_formats::{FrameOverride, read_mesh};
use calvaria_geometry::{Bvh, Mesh, Motion, Point, Ray, Vector};
use nalgebra::Matrix4;
use serde_json::Value;

use super::*;

fn mesh(path: &Path) -> Mesh {
    read_mesh(path, FrameOverride::default()).unwrap().mesh
}

fn parse<T: serde::de::DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap()
}

fn transformed(mesh: &Mesh, rows: &Value) -> Mesh {
    let matrix = Matrix4::from(parse::<[[f64; 4]; 4]>(rows)).transpose();
    mesh.mapped(|vertex| matrix.transform_point(vertex))
}

fn no_plan() -> Outcome {
    let solver = SolverSettings { time_limit: 0.0, ..SolverSettings::default() };
    let mut request = Request::new(limits(100.0, Sinus::Allowed), solver);
    request.table = TableSource::Given(&SAGITTAL.table);
    SAGITTAL.prepared.run(&request).unwrap()
}

/// The cost w of §2.1.1, from the written files alone.
fn cost(piece: &Mesh, ideal: &Mesh, centre: Point) -> f64 {
    let distances: Vec<f64> = (ideal.vertices().iter())
        .filter_map(|&vertex| {
            let hits = piece.hits(&Ray::towards(centre, vertex), 0.0..=f64::INFINITY);
            hits.iter().map(|hit| (hit.point - vertex).norm()).reduce(f64::min)
        })
        .collect();
    piece.area() * distances.iter().sum::<f64>() / distances.len() as f64
}

fn covers(piece: &Mesh, ideal: &Mesh, reach: f64) -> Vec<usize> {
    let line = |face| Ray::new(ideal.face_centre(face), ideal.area_vector(face));
    let faces = 0..ideal.triangles().len();
    faces.filter(|&face| !piece.hits(&line(face), -reach..=reach).is_empty()).collect()
}

#[test]
fn the_written_plan_can_be_checked_from_its_files_in_the_patients_frame() {
    let folder = tempfile::tempdir().unwrap();
    let posture = Motion::new(Vector::new(200.0, -90.0, 40.0), Vector::new(1.0, 0.3, -0.5));
    let case = Case::new(inputs::saved_skull(folder.path(), &posture), &small());
    let outcome = case.outcome(limits(60.0, Sinus::Forbidden), Refinement::Kabsch, 1);
    let out = folder.path().join("out");
    case.prepared.write_outcome(&outcome, &out, None).unwrap();

    let plan: Value = serde_json::from_slice(&fs::read(out.join("plan.json")).unwrap()).unwrap();
    let file = |name: &Value| mesh(&out.join(name.as_str().unwrap()));
    let (ideal, centre) = (file(&plan["ideal"]), Point::from(parse::<[f64; 3]>(&plan["centre"])));
    let scan = Bvh::new(&mesh(&folder.path().join("skull.ply")));
    let on_scan = |point: &Point| scan.closest(point).unwrap().distance < 0.5;
    let sinus: Vec<usize> = parse(&plan["sinus_faces"]);
    assert!(!sinus.is_empty());
    let mut totals = [0.0; 2];
    for (piece, number) in plan["pieces"].as_array().unwrap().iter().zip(1..) {
        let bone = file(&piece["mesh"]);
        let placed = transformed(&bone, &piece["transform"]);
        let refined = transformed(&bone, &piece["refined_transform"]);
        totals[0] += cost(&placed, &ideal, centre);
        totals[1] += cost(&refined, &ideal, centre);
        let covered = covers(&placed, &ideal, parse(&plan["reach"]));
        assert_eq!(covered, parse::<Vec<usize>>(&piece["covers"]));
        assert!(!covered.iter().any(|face| sinus.contains(face)));
        assert!(bone.vertices().iter().all(on_scan));
        for (stage, expected) in [("before", &bone), ("after", &refined)] {
            let stl = mesh(&out.join(format!("pieces/piece-{number:02}-{stage}.stl")));
            assert!((stl.centroid().unwrap() - expected.centroid().unwrap()).norm() < 1e-3);
        }
    }
    for (total, written) in totals.iter().zip([&plan["objective"], &plan["refined"]["objective"]]) {
        assert!((total / parse::<f64>(written) - 1.0).abs() < 1e-4);
    }

    let cuts: Value =
        serde_json::from_slice(&fs::read(out.join("cuts.mrk.json")).unwrap()).unwrap();
    let curves = cuts["markups"].as_array().unwrap();
    assert!(curves.len() > 5);
    for curve in curves {
        let flip = if curve["coordinateSystem"] == "LPS" { -1.0 } else { 1.0 };
        for point in curve["controlPoints"].as_array().unwrap() {
            let [x, y, z] = parse::<[f64; 3]>(&point["position"]);
            assert!(on_scan(&Point::new(flip * x, flip * y, z)));
        }
    }
}

#[test]
fn a_new_plan_removes_only_the_files_of_the_last_and_a_failure_removes_none() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let write = |outcome| SAGITTAL.prepared.write_outcome(&outcome, folder.path(), None).unwrap();
    let plan = |coverage| SAGITTAL.outcome(limits(coverage, Sinus::Allowed), Refinement::None, 1);
    let count = || fs::read_dir(path("pieces")).unwrap().count();
    assert_eq!([write(no_plan()), write(plan(50.0))], [Written::Yes; 2]);
    let own = ["notes.txt", "pieces/piece-01-notes.txt"];
    own.iter().for_each(|name| fs::write(path(name), "mine").unwrap());
    let many = count();

    assert_eq!(write(no_plan()), Written::EarlierPlanKept);
    assert_eq!(count(), many);
    let small = plan(5.0);
    let pieces = small.plan.as_ref().unwrap().pieces.len();
    assert_eq!(write(small), Written::Yes);
    assert!(count() == 3 * pieces + 1 && count() < many);
    assert!(own.iter().all(|name| fs::read(path(name)).unwrap() == b"mine"));
}

#[test]
fn a_plan_from_ones_own_solver_is_held_to_the_limits_on_the_bone() {
    let Case { prepared, table } = &*SAGITTAL;
    let mut limits = limits(50.0, Sinus::Allowed);
    let found = SAGITTAL.plan(limits, Refinement::None, 1);
    let plan =
        found.choice().unwrap().placements.iter().map(|chosen| chosen.placement.unwrap()).collect();
    let travel = prepared.audit_plan(table, &limits, &plan).unwrap().mean_travel.unwrap();
    limits.set(Limit::Travel, Some(travel + 1.0));
    assert!(prepared.audit_plan(table, &limits, &plan).is_ok());
    limits.set(Limit::Travel, Some(travel - 1.0));
    let error = prepared.audit_plan(table, &limits, &plan).unwrap_err();
    assert!(error.to_string().contains("mean travel"), "{error}");
}

#[test]
fn a_folder_is_refused_if_writing_there_would_fail_or_do_harm() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("ideal-coarse.ply");
    fs::write(&input, "").unwrap();
    let refusal = |out: &Path, ideal: &str| {
        let heads = Heads::new(head("synthetic:sagittal"), head(ideal));
        check_folder(out, &heads).unwrap_err().to_string()
    };
    assert!(refusal(&input.join("out"), "synthetic:normal").contains("cannot write"));
    assert!(refusal(folder.path(), input.to_str().unwrap()).contains("overwrite"));
    fs::write(folder.path().join("plan.json"), r#"{"format": 2}"#).unwrap();
    assert!(refusal(folder.path(), "synthetic:normal").contains("newer"));
}

#[test]
fn a_stored_summary_draws_the_same_picture_without_a_table() {
    let outcome = SAGITTAL.outcome(limits(50.0, Sinus::Allowed), Refinement::Kabsch, 1);
    let text = serde_json::to_string(&outcome.summary()).unwrap();
    let stored = Outcome::from(serde_json::from_str::<Summary>(&text).unwrap());
    assert_eq!(stored.summary(), outcome.summary());
    let again = prepare(&SAGITTAL.prepared.heads, &small()).unwrap();
    let picture = again.case().draw_sheet(&again.carved_again(&stored).unwrap());
    assert!(picture == SAGITTAL.prepared.case().draw_sheet(&outcome));
    let others = again.illustrations();
    assert_eq!(others.len(), 4);
    assert!(others.iter().all(|other| other.png != picture));
}

#[test]
fn every_key_of_the_first_plans_is_still_written() {
    let folder = tempfile::tempdir().unwrap();
    SAGITTAL.prepared.write_outcome(&no_plan(), folder.path(), None).unwrap();

    // Scripts rely on every key of the stored plan, so each must still be written.
    let read = |text: &str| serde_json::from_str::<serde_json::Map<String, Value>>(text).unwrap();
    let now = read(&fs::read_to_string(folder.path().join("plan.json")).unwrap());
    for key in read(include_str!("plan-1.json")).keys() {
        assert!(now.contains_key(key), "{key}");
    }
}
