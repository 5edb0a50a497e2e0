//! The head frame and base plane, with and without landmarks.

use proptest::prelude::*;
use strum::VariantArray;

use super::*;
use crate::{Ideal, SINUS_WIDTH, Scaling};

fn by_landmarks(mesh: &Mesh, landmarks: &Landmarks) -> Found {
    Scan::new(mesh)?.vault_by_landmarks(landmarks, None)
}

fn assert_same_mesh(a: &Mesh, b: &Mesh) {
    assert_eq!(a.triangles(), b.triangles());
    assert!(a.vertices().iter().zip(b.vertices()).all(|(a, b)| (a - b).norm() < 1e-6));
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn a_rigid_motion_changes_nothing_in_the_head_frame(
        shift in prop::array::uniform3(-500.0..500.0),
        turn in prop::array::uniform3(-3.0..3.0),
    ) {
        let motion = Motion::new(shift.into(), turn.into());
        let (mesh, marks) = whole_head(18.0);
        let [nasion, left, right] = [marks.nasion, marks.left, marks.right].map(|p| motion * p);
        let here = by_landmarks(&mesh, &marks).unwrap().0;
        let moved_marks = Landmarks { nasion, left, right };
        let there = by_landmarks(&mesh.moved(&motion), &moved_marks).unwrap().0;
        let in_scan = |vault: &Vault| vault.mesh().moved(&vault.to_patient());
        assert_same_mesh(&in_scan(&here).moved(&motion), &in_scan(&there));

        let regions = [&here, &there].map(|vault| vault.regions(SINUS_WIDTH).unwrap().regions);
        regions[0].iter().zip(&regions[1]).for_each(|(a, b)| assert_same_mesh(&a.mesh, &b.mesh));
        let [a, b] = [&here, &there]
            .map(|vault| Ideal::new(vault, &here, Scaling::Bandeau, 250, SINUS_WIDTH).unwrap());
        assert_same_mesh(a.coarse(), b.coarse());
        prop_assert_eq!(a.sinus_faces(), b.sinus_faces());
        prop_assert_eq!(a.sinus_vertices(), b.sinus_vertices());
    }
}

#[test]
fn the_vault_lies_on_the_scan_above_the_landmarks() {
    let (mesh, marks) = whole_head(18.0);
    let scan = Scan::new(&mesh).unwrap();
    let (vault, findings) = scan.vault_by_landmarks(&marks, Some(30.0)).unwrap();
    assert!(warnings(&findings).is_empty(), "{findings:?}");
    let [nasion, left, right] =
        [marks.nasion, marks.left, marks.right].map(|p| vault.to_patient().inverse() * p);
    [nasion, left, right].iter().for_each(|point| assert_near(point.z, -30.0, 1e-9));
    assert!(nasion.x.abs() < 1e-9 && nasion.y > 60.0 && left.x < -50.0 && right.x > 50.0);
    assert!(
        vault.mesh().vertices().iter().all(|v| scan.distance(&(vault.to_patient() * v)) < 1e-6)
    );
}

#[test]
fn the_base_rises_over_tall_ears() {
    let raised = |ear_top| {
        let (mesh, marks) = whole_head(ear_top);
        let (vault, findings) = by_landmarks(&mesh, &marks).unwrap();
        assert_near(vault.measurements().width, 122.5, 1.0);
        findings.iter().any(|finding| matches!(finding, Finding::BaseRaised(_)))
    };
    assert!(!raised(18.0) && raised(32.0));
}

#[test]
fn swapped_and_collinear_landmarks_are_refused() {
    let (mesh, marks) = whole_head(18.0);
    let swapped = Landmarks { left: marks.right, right: marks.left, ..marks };
    for mesh in [&mesh, &capped(&mesh)] {
        assert_eq!(by_landmarks(mesh, &swapped).unwrap_err(), AnatomyError::SidesSwapped);
    }
    for nasion in [marks.left, nalgebra::center(&marks.left, &marks.right)] {
        let error = by_landmarks(&mesh, &Landmarks { nasion, ..marks }).unwrap_err();
        assert!(matches!(error, AnatomyError::LandmarksDegenerate { .. }));
    }
}

#[test]
fn a_faceless_head_without_landmarks_is_cut_near_where_they_would_cut_it() {
    let (mesh, marks) = whole_head(18.0);
    let defaced =
        mesh.mapped(|p| Point::new(p.x, p.y.min(75.0 - (30.0 - p.z).max(0.0) / 3.0), p.z));
    let (vault, findings) = find(&defaced).unwrap();
    assert!(findings.contains(&Finding::BaseFromProportions), "{findings:?}");
    assert_same_size(&vault, &by_landmarks(&mesh, &marks).unwrap().0, 0.08);
}

#[test]
fn a_tilted_saw_toothed_rim_gives_the_plane_through_its_notches() {
    let mesh = skull(Condition::Normal);
    let tooth = |p: Point| 8.0 * (p.y.atan2(p.x) * 30.0 / TAU).rem_euclid(1.0);
    let sawn = mesh.subset(|face| mesh.face_centre(face).z > tooth(mesh.face_centre(face)));
    let (vault, findings) = find(&turned(&sawn, Vector::x(), 20.0)).unwrap();
    assert!(warnings(&findings).is_empty(), "{findings:?}");
    assert_near((vault.to_patient() * Vector::z()).angle(&Vector::z()).to_degrees(), 20.0, 1.0);
    assert_near(vault.measurements().height, mesh.bounds().unwrap()[1].z - 9.0, 1.5);
}

#[test]
fn a_rim_that_arches_over_the_ears_does_not_cost_the_forehead() {
    let mesh = skull(Condition::Normal);
    let rim = |p: Point| (30.0 + 0.6 * p.y).min(30.0);
    let arched = mesh.subset(|face| mesh.face_centre(face).z > rim(mesh.face_centre(face)));
    let vault = find(&arched).unwrap().0;
    let front = vault.mesh().vertices().iter().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    assert_near((vault.to_patient() * front).z, 32.0, 3.0);
}

#[test]
fn a_head_on_its_side_is_refused() {
    let vault = skull(Condition::Normal);
    for mesh in [capped(&vault), vault, whole_head(18.0).0] {
        for (axis, degrees) in [(Vector::x(), 90.0), (Vector::y(), -90.0), (Vector::y(), 180.0)] {
            let found = find(&turned(&mesh, axis, degrees)).map(|(_, findings)| findings);
            assert!(matches!(found, Err(AnatomyError::NotUpright { .. })), "{found:?}");
        }
    }
}

#[test]
fn a_bare_vault_that_faces_elsewhere_gets_a_warning() {
    let cases = [
        (180.0, Finding::FrontUnknown),
        (90.0, Finding::Turned(90.0)),
        (-25.0, Finding::Turned(25.0)),
    ];
    for (degrees, expected) in cases {
        let findings = find(&turned(&skull(Condition::Normal), Vector::z(), degrees)).unwrap().1;
        assert_eq!(warnings(&findings), [&expected]);
    }
}

#[test]
fn no_reversed_vault_passes_in_silence() {
    for &condition in Condition::VARIANTS {
        let findings = find(&turned(&skull(condition), Vector::z(), 180.0)).unwrap().1;
        assert_eq!(warnings(&findings), [&Finding::FrontUnknown], "{condition}");
    }
}

#[test]
fn ears_above_the_rim_are_left_out() {
    let (mesh, marks) = whole_head(28.0);
    let cut = mesh.split(&calvaria_geometry::Plane::horizontal(10.0)).above;
    let (vault, findings) = find(&cut).unwrap();
    assert!(findings.contains(&Finding::Unsure(crate::Doubt::NoFace)), "{findings:?}");
    assert_same_size(&vault, &by_landmarks(&mesh, &marks).unwrap().0, 0.05);
}

#[test]
fn the_landmarks_under_a_bare_vault_give_it_back() {
    let scan = Scan::new(&turned(&skull(Condition::Metopic), Vector::x(), 15.0)).unwrap();
    let marks = scan.sighting().landmarks.unwrap();
    assert!(scan.misfits(&marks).iter().all(|&misfit| misfit < 1.0));
    let vault = scan.vault_by_landmarks(&marks, None).unwrap().0;
    assert_same_size(&vault, &scan.vault().unwrap().0, 0.01);
}
