//! Whole heads and skulls, as scanners give them.

mod features;
mod marked;
mod misleading;
mod models;
mod tally;
mod variation;

use calvaria_formats::{Units, read_landmark_choices};
use std::f64::consts::FRAC_PI_2;
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{Axes, HeadInput, MeshSource};
use calvaria_anatomy::{Landmarks, Level, Scan};
use calvaria_formats::{FrameOverride, read_mesh, write_mesh};
use calvaria_geometry::{Motion, Plane, Point, Vector};
use tempfile::TempDir;

use features::Skin;
use marked::Marked;
use models::{ADULT, HEAD, SKULL};
use tally::Tally;
use variation::Source;

fn modelled() -> [Source; 3] {
    [Source::Skin(Skin::new(&HEAD)), Source::Skin(Skin::new(&ADULT)), Source::Bone(SKULL.clone())]
}

#[test]
fn modelled_heads_are_read_as_their_landmarks_say() {
    Tally::of(&modelled(), 3).check();
}

#[test]
#[ignore = "needs the public test meshes"]
fn all_heads_are_read_as_their_landmarks_say() {
    let folder =
        PathBuf::from(std::env::var_os("CALVARIA_TEST_DATA").expect("set CALVARIA_TEST_DATA"));
    let files = [
        ["skulls/kit_mean_control_skin.ply", "skulls/kit_mean_control_landmarks.csv"],
        ["skulls/kit_mean_sagittal_skin.ply", "skulls/kit_mean_sagittal_landmarks.csv"],
        ["scans/ct_phantom_a.ply", "scans/ct_phantom_a.fcsv"],
        ["scans/ct_phantom_b.ply", "scans/ct_phantom_b.fcsv"],
    ];
    let [control, sagittal, phantom_a, phantom_b] = files.map(|[mesh, marks]| {
        let mesh = read_mesh(&folder.join(mesh), FrameOverride::default()).unwrap().mesh;
        let marks = read_landmark_choices(
            &folder.join(marks),
            FrameOverride::default(),
            (Axes::RAS, Units::Millimetres),
        )
        .unwrap()
        .1[0]
            .landmarks;
        let (nasion, left, right) = (marks.nasion, marks.left, marks.right);
        Marked { mesh, landmarks: Landmarks { nasion, left, right } }
    });
    let skin = [control, sagittal].map(|head| Source::Skin(Skin::new(&head)));
    let bone = [phantom_a, phantom_b].map(Source::Bone);
    Tally::of(&Vec::from_iter(modelled().into_iter().chain(skin).chain(bone)), 3).check();
}

/// What the user is told about a file that is read with some axes.
fn told(path: &Path, axes: &str) -> Result<String, String> {
    let mut input = HeadInput::new(MeshSource::File(path.to_owned()));
    input.axes = axes.parse().ok();
    let notices = input.load().map_err(|error| error.to_string())?.notices;
    let warnings = notices.iter().filter(|notice| notice.level == Level::Warning);
    Ok(warnings.map(|warning| warning.message.as_str()).collect())
}

#[test]
fn the_axes_that_fit_are_named() {
    let folder = TempDir::new().unwrap();
    let (path, fit) = (folder.path().join("head.ply"), "the axes that fit are LPS");
    for head in [&HEAD, &SKULL] {
        write_mesh(&path, &head.turned(Vector::x(), 12.0).mesh, Axes::LPS).unwrap();
        assert!(!told(&path, "LPS").unwrap().contains("axes"));
        for (axes, word) in [("RAS", "backwards"), ("ALS", "to the "), ("PRS", "to the ")] {
            let warnings = told(&path, axes).unwrap();
            assert!(warnings.contains(word) && warnings.contains(fit), "{axes}: {warnings}");
        }
        for axes in ["LIP", "LSA", "SPR", "RPI"] {
            let error = told(&path, axes).unwrap_err();
            assert!(error.contains(fit), "{axes}: {error}");
        }
    }
}

#[test]
fn a_face_alone_is_refused_and_its_missing_vault_is_marked() {
    let face = HEAD.mesh.split(&Plane::new(Point::new(0.0, 15.0, 0.0), Vector::y()).unwrap()).above;
    let scan = Scan::new(&face).unwrap();
    assert!(scan.vault().is_err());
    let face_up = face.moved(&Motion::rotation(Vector::x() * FRAC_PI_2));
    assert!(Scan::new(&face_up).unwrap().vault().is_err());
    assert!(scan.sighting().outliers.iter().filter(|point| point.y < 15.0).count() > 50);
}
