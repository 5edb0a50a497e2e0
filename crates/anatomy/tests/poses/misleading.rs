//! Scans and landmarks that could give a wrong vault without a word.

use std::f64::consts::PI;
use std::fs;

use calvaria_anatomy::intake::{Axes, Head, HeadInput, MeshSource};
use calvaria_anatomy::{Landmarks, Level, Vault};
use calvaria_formats::write_mesh;
use calvaria_geometry::{Mesh, Point, Vector};
use fastrand::Rng;
use tempfile::TempDir;

use crate::features::{Fading, Skin};
use crate::marked::Marked;
use crate::models::{ADULT, HEAD, SKULL};
use crate::tally::agree;

fn rows(marks: &Landmarks) -> String {
    row("N", marks.nasion) + &row("LPo", marks.left) + &row("RPo", marks.right)
}

fn row(name: &str, point: Point) -> String {
    format!("{name},{},{},{}\n", point.x, point.y, point.z)
}

fn load(mesh: &Mesh, landmarks: Option<&str>) -> Result<Head, String> {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("head.ply");
    write_mesh(&path, mesh, Axes::RAS).unwrap();
    let mut input = HeadInput::new(MeshSource::File(path));
    input.landmarks = landmarks.map(|text| {
        let path = folder.path().join("points");
        fs::write(&path, text).unwrap();
        path
    });
    input.load().map_err(|error| error.to_string())
}

fn by_landmarks(head: &Marked) -> Head {
    load(&head.mesh, Some(&rows(&head.landmarks))).unwrap()
}

/// The notices of one level, but for those about holes.
fn told(head: &Head, level: Level) -> String {
    let notices = head.notices.iter().filter(|notice| notice.level == level);
    notices
        .map(|notice| notice.message.as_str())
        .filter(|text| !text.contains("was filled"))
        .collect()
}

#[track_caller]
fn assert_right(found: &Head, expected: &Vault) {
    assert!(agree(&found.vault, expected), "{:?}", found.vault.measurements());
    assert_eq!(told(found, Level::Warning), "");
}

#[test]
fn landmarks_of_another_pose_are_told_from_good_ones() {
    for head in [&HEAD, &SKULL] {
        let good = by_landmarks(head);
        assert_eq!(told(&good, Level::Warning), "");
        let names = "`N` is the nasion, `LPo` the left ear and `RPo` the right ear";
        assert!(told(&good, Level::Note).contains(names));
        let others = [
            head.turned(Vector::z(), 15.0),
            head.turned(Vector::y(), 15.0),
            head.mapped(|point| point + Vector::z() * 18.0),
        ];
        for other in others {
            let on_scan = other.landmarks_mapped(|point| head.mesh.closest(point).unwrap().point);
            let found = load(&head.mesh, Some(&rows(&on_scan)));
            let words = found.map_or_else(|error| error, |found| told(&found, Level::Warning));
            assert!(words.contains("far from where the anatomy puts them (nasion "), "{words}");
        }
    }
}

#[test]
fn a_point_deep_inside_the_head_is_passed_over_or_refused() {
    let sella = SKULL.mesh.closest(&Point::new(0.0, 30.0, -10.0)).unwrap().point;
    let text = rows(&SKULL.landmarks) + &row("sellion1", sella);
    let head = load(&SKULL.mesh, Some(&text)).unwrap();
    assert_eq!(head.vault, by_landmarks(&SKULL).vault);
    assert!(told(&head, Level::Warning).contains("`sellion1` ("));
    let error = load(&SKULL.mesh, Some(&text.replace("N,", "glabella,"))).unwrap_err();
    assert!(error.contains("deep inside it (`sellion1` "), "{error}");
}

#[test]
fn no_advice_is_given_that_would_fail() {
    // In micrometres, all three would lie on the surface at the origin.
    let head = HEAD.mapped(|point| point - HEAD.landmarks.nasion.coords);
    let voxels = head.landmarks_mapped(|point| point + Vector::new(96.0, 128.0, 100.0));
    let error = load(&head.mesh, Some(&rows(&voxels))).unwrap_err();
    assert!(error.contains("voxel indices") && !error.contains("they fit"), "{error}");

    // Points that follow the mesh would be flipped with it.
    let head = HEAD.mapped(|point| point + Vector::new(30.0, 20.0, 0.0));
    let Landmarks { nasion, left, right } = head.turned(Vector::z(), 180.0).landmarks;
    let members = [("N", nasion), ("LPA", left), ("RPA", right)]
        .map(|(name, at)| format!(r#""{name}": [{}, {}, {}]"#, at.x, at.y, at.z));
    let error = load(&head.mesh, Some(&format!("{{{}}}", members.join(",")))).unwrap_err();
    assert!(error.contains("the axes LPS") && !error.contains("flip the mesh"), "{error}");
}

#[test]
fn a_flat_cap_is_named_wherever_it_is() {
    let [low, high] = HEAD.mesh.bounds().unwrap();
    let crown = HEAD.mapped(|p| Point::new(p.x, p.y, p.z.min(high.z - 10.0)));
    let occiput = HEAD.mapped(|p| Point::new(p.x, p.y.max(low.y + 6.0), p.z));
    for (head, place) in [(crown, "on top"), (occiput, "towards the back")] {
        let words = told(&by_landmarks(&head), Level::Warning);
        assert!(words.contains("a flat cap") && words.contains(place), "{words}");
    }
}

#[test]
fn lacy_bone_gives_the_vault_of_whole_bone() {
    let mut random = Rng::with_seed(1);
    let mesh = SKULL.mesh.subset(|_| random.f64() > 0.15);
    let head = by_landmarks(&Marked { mesh, ..SKULL.clone() });
    let whole = by_landmarks(&SKULL).vault;
    assert_right(&head, &whole);
    assert!((head.vault.measurements().area / whole.measurements().area - 1.0).abs() < 0.01);
    assert!(told(&head, Level::Repair).contains("pits"));
}

#[test]
fn equipment_of_any_size_is_left_out() {
    let around = |u: f64, clear: f64, z: f64| {
        let (back, aside) = (PI * u).sin_cos();
        Point::new((62.0 + clear) * aside, -3.0 - (80.0 + clear) * back, z)
    };
    let trough = |clear: f64| Mesh::grid(40, 8, |u, v| around(u, clear, 200.0 * v - 70.0));
    let bowl = Mesh::grid(30, 15, |u, v| {
        let (up, level) = (1.6 * v - 0.8).sin_cos();
        let rim = around(0.15 + 0.7 * u, 8.0, 0.0);
        Point::new(rim.x * level, rim.y * level, 36.0 + 68.0 * up)
    });
    let table = Mesh::grid(9, 9, |u, v| Point::new(400.0 * u - 200.0, -90.0, 500.0 * v - 300.0));
    let expected = load(&SKULL.mesh, None).unwrap().vault;
    for parts in [vec![trough(3.0)], vec![trough(20.0), trough(24.0)], vec![bowl], vec![table]] {
        let head = load(&Mesh::merged(parts.iter().chain([&SKULL.mesh])), None).unwrap();
        assert_right(&head, &expected);
        assert!(told(&head, Level::Note).contains("head holder"), "{:?}", head.notices);
    }
}

#[test]
fn faint_faces_and_flat_ears_neither_roll_the_head_nor_hide_its_front() {
    let smooth = Skin::new(&HEAD).faded(&Fading { detail: 1.0, face: 0.5, ears: 0.6 });
    for head in [&smooth, &ADULT] {
        let expected = by_landmarks(head).vault;
        assert_right(&load(&head.mesh, None).unwrap(), &expected);
        let reversed = load(&head.turned(Vector::z(), 180.0).mesh, None).unwrap();
        assert!(told(&reversed, Level::Warning).contains("faces backwards"));
    }
}
