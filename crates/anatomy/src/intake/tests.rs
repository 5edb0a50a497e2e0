//! Files in, a head or advice out.

use std::path::{Path, PathBuf};

use calvaria_formats::{Landmarks, write_mesh};
use calvaria_geometry::{Mesh, Motion, Point};
use tempfile::TempDir;

use crate::intake::*;
use crate::{Condition, Level, SINUS_WIDTH, Synthetic};

/// A skull in a folder of its own, away from the origin.
struct Patient {
    folder: TempDir,
    mesh: Mesh,
    place: Motion,
}

impl Patient {
    fn at(x: f64, y: f64) -> Self {
        let place = Motion::translation(x, y, 10.0);
        let mesh = Synthetic::new(Condition::Normal).vault().mesh().moved(&place);
        Self { folder: TempDir::new().unwrap(), mesh, place }
    }

    fn save(&self, name: &str, mesh: &Mesh, axes: Axes) -> PathBuf {
        let path = self.folder.path().join(name);
        write_mesh(&path, mesh, axes).unwrap();
        path
    }

    fn input(&self, axes: Axes) -> HeadInput {
        HeadInput::new(MeshSource::File(self.save("skull.ply", &self.mesh, axes)))
    }

    fn with_landmarks(&self, change: impl Fn(Landmarks) -> Landmarks) -> HeadInput {
        let [nasion, left, right] = [[0.0, 90.0], [-80.0, 0.0], [80.0, 0.0]]
            .map(|[x, y]| self.mesh.closest(&(self.place * Point::new(x, y, 0.0))).unwrap().point);
        let path = self.folder.path().join("marks.csv");
        let points = change(Landmarks { nasion, left, right }).points();
        let names = ["nasion", "left_tragus", "right_tragus"].into_iter().zip(points);
        let rows = names.map(|(name, at)| format!("{name},{},{},{}\n", at.x, at.y, at.z));
        std::fs::write(&path, String::from_iter(rows)).unwrap();
        HeadInput { landmarks: Some(path), ..self.input(Axes::RAS) }
    }

    fn part(&self, inside: impl Fn(Point) -> bool) -> Mesh {
        self.mesh.subset(|face| inside(self.place.inverse() * self.mesh.face_centre(face)))
    }
}

#[track_caller]
fn assert_refused(input: &HeadInput, words: &[&str]) {
    let message = input.load().unwrap_err().to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

fn area(input: &HeadInput) -> f64 {
    input.load().unwrap().vault.measurements().area
}

#[test]
fn an_input_is_stored_as_text_and_lists_its_files() {
    let text = r#"{"mesh":"a.stl","axes":"LPS","landmarks":"/b.csv","regions":["c.ply"]}"#;
    let input: HeadInput = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&input).unwrap(), text);
    let moved = input.relative_to(Path::new("in"));
    assert_eq!(moved.files(), ["in/a.stl", "/b.csv", "in/c.ply"].map(Path::new));

    let source: MeshSource = "Synthetic:Metopic,seed=2".parse().unwrap();
    assert_eq!(source.to_string(), "synthetic:metopic,seed=2");
    assert!(HeadInput::new(source).files().is_empty());
    assert!("synthetic:metopik".parse::<MeshSource>().unwrap_err().to_string().contains("metopic"));
}

#[test]
fn a_tagged_file_gives_the_same_vault_and_keeps_its_axes() {
    let patient = Patient::at(30.0, 20.0);
    let [ras, lps] = [Axes::RAS, Axes::LPS].map(|axes| patient.input(axes).load().unwrap());
    assert_eq!((ras.vault, ras.axes, lps.axes), (lps.vault, Axes::RAS, Axes::LPS));

    let misread = HeadInput { axes: Some(Axes::RAS), ..patient.input(Axes::LPS) }.load().unwrap();
    let warning = misread.notices.iter().find(|notice| notice.level == Level::Warning).unwrap();
    let words = ["could not be told apart", "are LPS (--skull-axes"];
    assert!(words.iter().all(|word| warning.message.contains(word)), "{warning}");
    assert!(!warning.message.contains("backwards"));
    let lying = HeadInput { axes: Some(Axes::RAS), ..patient.input("LSA".parse().unwrap()) };
    assert_refused(&lying, &["on its side", "file's +y", "--skull-axes"]);
}

#[test]
fn landmarks_in_another_frame_are_refused_with_the_remedy() {
    // At the origin, flipped landmarks still lie near the surface.
    for patient in [Patient::at(30.0, 20.0), Patient::at(0.0, 0.0)] {
        let expected = area(&patient.with_landmarks(|marks| marks));
        let flipped = patient.with_landmarks(|marks| marks.mapped(|p| Axes::LPS.from_ras(p)));
        let flipped = HeadInput { landmark_axes: Some(Axes::RAS), ..flipped };
        assert_refused(&flipped, &["marks.csv", "off the surface", "the axes LPS"]);
        assert_eq!(area(&HeadInput { landmark_axes: Some(Axes::LPS), ..flipped }), expected);
    }
    let patient = Patient::at(30.0, 20.0);
    let with = |change: fn(Point) -> Point| patient.with_landmarks(|marks| marks.mapped(change));
    assert_refused(&with(|p| p / 1000.0), &["the units m ", "landmark_units"]);
    assert_refused(&with(|p| Point::new(p.x, p.y, p.z - 40.0)), &["same head"]);
    let swap = |m: Landmarks| Landmarks { left: m.right, right: m.left, ..m };
    assert_refused(&patient.with_landmarks(swap), &["swapped", "marks.csv"]);
}

#[test]
fn landmarks_taken_before_trimming_are_accepted() {
    let patient = Patient::at(30.0, 20.0);
    let lowered =
        |by: f64| patient.with_landmarks(|marks| marks.mapped(|p| Point::new(p.x, p.y, p.z - by)));
    let head = lowered(22.0).load().unwrap();
    assert!(head.notices.iter().all(|notice| notice.level == Level::Note), "{:?}", head.notices);
    assert!(head.notices.iter().any(|notice| notice.message.contains("trimmed")));
    let whole = area(&HeadInput { base_offset: Some(0.0), ..lowered(0.0) });
    assert!((head.vault.measurements().area / whole - 1.0).abs() < 0.01);

    let ahead = |p: Point| Point::new(p.x, p.y + 15.0, p.z - 22.0);
    assert_refused(&patient.with_landmarks(|marks| marks.mapped(ahead)), &["off the surface"]);
}

#[test]
fn settings_that_would_be_ignored_are_refused() {
    let input = HeadInput::new("synthetic:normal".parse().unwrap());
    assert_refused(&HeadInput { base_offset: Some(5.0), ..input.clone() }, &["base offset"]);
    assert_refused(
        &HeadInput { landmark_axes: Some(Axes::LPS), ..input.clone() },
        &["no landmark"],
    );
    assert_refused(&HeadInput { units: Some(Units::Metres), ..input }, &["always in RAS"]);
}

#[test]
fn own_regions_replace_the_five_and_must_be_disjoint() {
    let patient = Patient::at(30.0, 20.0);
    let parts = [patient.part(|p| p.z > 50.0), patient.part(|p| p.z <= 50.0 && p.y > -30.0)];
    let regions = vec![
        patient.save("top/bone.stl", &parts[0], Axes::LPS),
        patient.save("band/bone.obj", &parts[1], Axes::RAS),
    ];
    let mut input = HeadInput { regions, ..patient.input(Axes::RAS) };
    let head = input.load().unwrap();
    assert!(head.notices.iter().all(|notice| notice.level == Level::Note), "{:?}", head.notices);
    let found = head.regions(SINUS_WIDTH).unwrap().regions;
    assert_eq!(Vec::from_iter(found.iter().map(|region| &region.name)), ["bone", "bone-2"]);
    for (region, part) in found.iter().zip(&parts) {
        let middle = head.vault.to_patient() * region.mesh.centroid().unwrap();
        assert!((middle - part.centroid().unwrap()).norm() < 1e-3);
    }

    input.regions.push(patient.save("front.ply", &patient.part(|p| p.y > 30.0), Axes::RAS));
    assert_refused(&input, &["front.ply", "overlaps", "disjoint"]);
    input.regions = vec![patient.save("away.ply", &parts[0].moved(&patient.place), Axes::RAS)];
    assert_refused(&input, &["away.ply", "off the skull"]);
}

#[test]
fn an_ideal_cut_much_higher_than_the_skull_gets_a_warning() {
    let patient = Patient::at(0.0, 0.0);
    let whole = patient.input(Axes::RAS).load().unwrap();
    let cap = HeadInput { base_offset: Some(35.0), ..patient.with_landmarks(|marks| marks) };
    assert_eq!(whole.compared_with(&whole), []);
    assert!(whole.compared_with(&cap.load().unwrap())[0].message.contains("base planes"));
}
