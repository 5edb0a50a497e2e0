//! Whole heads and skulls without landmarks, against the vaults that their landmarks give.

mod models;
mod variation;

use std::f64::consts::FRAC_PI_2;
use std::path::{Path, PathBuf};

use calvaria_anatomy::{Finding, Landmarks, Level, Measurements, Scan};
use calvaria_formats::{FrameOverride, read_landmarks, read_mesh, write_mesh};
use calvaria_geometry::{Motion, Plane, Point, Vector};
use calvaria_intake::{Axes, HeadInput, MeshSource};
use tempfile::TempDir;

use models::{HEAD, SKULL};
use variation::{Extent, Marked};

/// How many heads came out each way.
#[derive(Debug, Default)]
struct Tally {
    right: u64,
    right_with_a_warning: u64,
    wrong_with_a_warning: u64,
    wrong_in_silence: u64,
    refused: u64,
    /// Reversed heads that were not called so, and sound ones that were.
    missed: u64,
    accused: u64,
    /// Of the missed, those that were read back to front without any warning.
    missed_in_silence: u64,
    /// Heads that give no vault by their landmarks either, and so have no right answer.
    left_out: u64,
}

fn agree(found: &Measurements, expected: &Measurements) -> bool {
    (found.cephalic_index - expected.cephalic_index).abs() <= 1.5
        && (found.circumference / expected.circumference - 1.0).abs() <= 0.02
        && (found.height / expected.height - 1.0).abs() <= 0.12
}

impl Tally {
    /// Every other head is reversed.
    fn add(&mut self, head: &Marked, seed: u64) {
        let (extent, reversed) = (Extent::ALL[seed as usize % 3], seed % 2 == 1);
        let head =
            head.varied(extent, seed).turned(Vector::z(), if reversed { 180.0 } else { 0.0 });
        let scan = Scan::new(&head.mesh).unwrap();
        let Ok((expected, _)) = scan.vault_by_landmarks(&head.landmarks, None) else {
            return self.left_out += 1;
        };
        let Ok((vault, findings)) = scan.vault() else { return self.refused += 1 };
        let backwards = findings.contains(&Finding::FacesBackwards);
        self.missed += u64::from(reversed && !backwards);
        self.accused += u64::from(backwards && !reversed);
        // These two say nothing about the base plane.
        let excused =
            |finding: &Finding| matches!(finding, Finding::Hole(_) | Finding::FacesBackwards);
        let warned = findings.iter().any(|f| f.level() == Level::Warning && !excused(f));
        if reversed && !backwards {
            assert!(matches!(extent, Extent::CutBelowEars), "seed {seed}: {findings:?}");
            self.missed_in_silence += u64::from(!warned);
        }
        *match (agree(&vault.measurements(), &expected.measurements()), warned) {
            (true, false) => &mut self.right,
            (true, true) => &mut self.right_with_a_warning,
            (false, true) => &mut self.wrong_with_a_warning,
            (false, false) => &mut self.wrong_in_silence,
        } += 1;
    }

    /// `CALVARIA_HEADS` sets how many variations of each head are tried.
    fn check(heads: &[&Marked], usual: u64) {
        const FIRST_SEED: u64 = 9_000_000;
        let each = std::env::var("CALVARIA_HEADS").map_or(usual, |count| count.parse().unwrap());
        let mut tally = Self::default();
        for (first, head) in (FIRST_SEED..).step_by(100_000).zip(heads) {
            (first..first + each).for_each(|seed| tally.add(head, seed));
        }
        println!("{tally:?}");
        let all = each * heads.len() as u64;
        assert_eq!([tally.wrong_in_silence, tally.missed_in_silence, tally.accused], [0; 3]);
        assert!(50 * tally.refused <= all && 20 * tally.missed <= all);
        // A warning on every head would tell nothing.
        assert!(3 * tally.right >= 2 * all);
    }
}

#[test]
fn modelled_heads_are_read_as_their_landmarks_say() {
    Tally::check(&[&HEAD, &SKULL], 12);
}

#[test]
#[ignore = "needs the public test meshes"]
fn public_heads_are_read_as_their_landmarks_say() {
    let folder =
        PathBuf::from(std::env::var_os("CALVARIA_TEST_DATA").expect("set CALVARIA_TEST_DATA"));
    let files = [
        ["skulls/kit_mean_control_skin.ply", "skulls/kit_mean_control_landmarks.csv"],
        ["skulls/kit_mean_sagittal_skin.ply", "skulls/kit_mean_sagittal_landmarks.csv"],
        ["scans/ct_phantom_a.ply", "scans/ct_phantom_a.fcsv"],
        ["scans/ct_phantom_b.ply", "scans/ct_phantom_b.fcsv"],
    ];
    let heads = files.map(|[mesh, marks]| {
        let mesh = read_mesh(&folder.join(mesh), FrameOverride::default()).unwrap().mesh;
        let marks =
            read_landmarks(&folder.join(marks), FrameOverride::default()).unwrap().landmarks;
        let (nasion, left, right) = (marks.nasion, marks.left_tragus, marks.right_tragus);
        Marked { mesh, landmarks: Landmarks { nasion, left, right } }
    });
    Tally::check(&heads.each_ref(), 12);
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
