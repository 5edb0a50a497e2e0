//! Landmarks, scales and unusual files, from the file to the vault and its notices.

use std::fs;
use std::path::{Path, PathBuf};

use calvaria_anatomy::intake::{Axes, Head, HeadInput, MeshSource, Units};
use calvaria_anatomy::{Condition, Level, Synthetic};
use calvaria_geometry::Point;
use tempfile::TempDir;

fn input(mesh: &Path, landmarks: Option<PathBuf>) -> HeadInput {
    let mut input = HeadInput::new(MeshSource::File(mesh.to_owned()));
    input.landmarks = landmarks;
    input
}

#[track_caller]
fn assert_vault(input: &HeadInput, [index, circumference]: [f64; 2], share: f64) -> Head {
    let head = input.load().unwrap_or_else(|error| panic!("{error}"));
    let found = head.vault.measurements();
    let errors = [found.cephalic_index / index, found.circumference / circumference];
    assert!(errors.iter().all(|ratio| (ratio - 1.0).abs() <= share), "{input:?}: {found:?}");
    head
}

#[track_caller]
fn assert_notice(head: &Head, level: Level, words: &str) {
    let is_it = |notice: &&calvaria_anatomy::intake::Notice| notice.message.contains(words);
    assert_eq!(head.notices.iter().find(is_it).map(|n| n.level), Some(level), "{:?}", head.notices);
}

#[track_caller]
fn assert_refused(input: &HeadInput, words: &str) {
    let message = input.load().unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// A synthetic vault away from the origin, saved in LPS with its millimetres multiplied by `scale`.
struct Saved {
    folder: TempDir,
    mesh: PathBuf,
    /// The nasion and the left and right ears, in the file's own numbers.
    points: [Point; 3],
}

impl Saved {
    fn new(comment: &str, scale: f64) -> Self {
        let vault = Synthetic::new(Condition::Sagittal).vault();
        let stored =
            |p: &Point| Axes::LPS.from_ras(Point::new(p.x + 30.0, p.y + 20.0, p.z)) * scale;
        let points = [[0.0, 99.0], [-80.0, 0.0], [80.0, 0.0]]
            .map(|[x, y]| stored(&vault.mesh().closest(&Point::new(x, y, 0.0)).unwrap().point));
        let vertices = vault.mesh().vertices().iter().map(stored);
        let mut text = format!("# SPACE=LPS{comment}\n");
        text.extend(vertices.map(|v| format!("v {} {} {}\n", v.x, v.y, v.z)));
        let faces = vault.mesh().triangles().iter().map(|face| face.map(|corner| corner + 1));
        text.extend(faces.map(|[a, b, c]| format!("f {a} {b} {c}\n")));
        let folder = TempDir::new().unwrap();
        let mesh = folder.path().join("skull.obj");
        fs::write(&mesh, text).unwrap();
        Self { folder, mesh, points }
    }

    /// With a landmark file that has `row` for each point, between `start` and `end`.
    fn with(&self, [start, row, end]: [&str; 3]) -> HeadInput {
        let rows = ["N", "LPA", "RPA"].into_iter().zip(self.points).map(|(name, point)| {
            let [x, y, z] = [point.x, point.y, point.z].map(|value| value.to_string());
            row.replace("$name", name).replace("$x", &x).replace("$y", &y).replace("$z", &z)
        });
        let path = self.folder.path().join("points");
        fs::write(&path, format!("{start}{}{end}", String::from_iter(rows))).unwrap();
        input(&self.mesh, Some(path))
    }
}

const LPS_CSV: [&str; 3] = ["name,l,p,s\n", "$name,$x,$y,$z\n", ""];

fn measured(input: &HeadInput) -> [f64; 2] {
    let found = input.load().unwrap().vault.measurements();
    [found.cephalic_index, found.circumference]
}

#[test]
fn a_stated_scale_or_unit_gives_the_life_size_vault_with_a_note() {
    let expected = measured(&input(&Saved::new("", 1.0).mesh, None));
    for (comment, scale, note) in [
        (";SCALE=1.2", 1.2, "mm/1.2 (stated in the file), which undoes a scale of 1.2"),
        ("\n# in units, where 1 unit = 1000.000000 mm", 0.001, " m (stated in the file)"),
    ] {
        let head = assert_vault(&input(&Saved::new(comment, scale).mesh, None), expected, 1e-3);
        assert_notice(&head, Level::Note, note);
    }
    let saved = Saved::new(";SCALE=2", 1.0 / 25.4);
    let mut inches = input(&saved.mesh, None);
    inches.units = "in".parse().ok();
    assert_vault(&inches, expected, 1e-3);
    assert!(inches.read().unwrap().warnings[0].message.contains("`SCALE=2`, but you gave `in`"));
}

#[test]
fn points_picked_on_a_mesh_share_its_axes_and_scale() {
    let expected = measured(&Saved::new("", 1.0).with(LPS_CSV));
    let saved = Saved::new(";SCALE=1.2", 1.2);
    for layout in [
        ["<PickedPoints>", "<point name='$name' x='$x' y='$y' z='$z'/>", "</PickedPoints>"],
        [r#"{"landmarks": {"#, r#""$name": [$x, $y, $z], "#, r#""other": null}}"#],
    ] {
        assert_vault(&saved.with(layout), expected, 1e-3);
    }
    // A table has a frame of its own, so the user is told which one fits.
    let mut table = saved.with(LPS_CSV);
    assert_refused(&table, "the units mm/1.2 ");
    table.landmark_units = "mm/1.2".parse().ok();
    assert_vault(&table, expected, 1e-3);
}

#[test]
fn a_point_that_is_passed_over_is_named() {
    let [start, row, _] = LPS_CSV;
    let head = Saved::new("", 1.0).with([start, row, "sellion,0,0,0\n"]).load().unwrap();
    assert_notice(&head, Level::Warning, "`sellion` (at zero");
}

fn data(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("CALVARIA_TEST_DATA").expect("set CALVARIA_TEST_DATA"))
        .join(path)
}

fn scan(name: &str) -> PathBuf {
    data("scans").join(name)
}

/// The reference values are rounded to 0.1 and to 1 mm, and may differ by 2%.
const PUBLIC: f64 = 0.02;

#[test]
#[ignore = "needs the data folder in CALVARIA_TEST_DATA"]
fn landmark_files_for_public_heads() {
    let phantom = |name| input(&scan("ct_phantom_b.ply"), Some(scan(name)));
    assert_refused(&phantom("zero_ear.mrk.json"), "`LPo` (at zero");
    assert_refused(&phantom("preview.mrk.json"), "place those points");
    assert_vault(&phantom("meshlab.pp"), [75.0, 506.0], PUBLIC);

    let kit = |landmarks| input(&data("skulls/kit_mean_sagittal_skin.ply"), Some(landmarks));
    let right = [71.4, 456.0];
    assert_refused(&kit(scan("cleared_point.fcsv")), "`sellion` (not placed)");
    let head = assert_vault(&kit(scan("skipped_point.fcsv")), right, PUBLIC);
    assert_notice(&head, Level::Warning, "`sellion` (skipped)");
    assert_vault(&kit(scan("no_system.mrk.json")), right, PUBLIC);
    let mut named = kit(scan("named_points.json"));
    assert_vault(&named, right, PUBLIC);
    named.axes = "LSA".parse().ok();
    assert_vault(&named, right, PUBLIC);

    let folder = TempDir::new().unwrap();
    let renamed = folder.path().join("preauricular.csv");
    let text = fs::read_to_string(data("skulls/kit_mean_sagittal_landmarks.csv")).unwrap();
    fs::write(&renamed, text.replace("left_tragus", "LPA").replace("right_tragus", "RPA")).unwrap();
    assert_vault(&kit(renamed), right, PUBLIC);
}

#[test]
#[ignore = "needs the data folder in CALVARIA_TEST_DATA"]
fn public_vaults_with_stated_scales_or_unusual_layouts() {
    let bare = |name| input(&scan(name), None);
    let (cumip, synthetic) = ([69.8, 405.0], [66.8, 428.0]);
    for (name, note) in [("slicer_scale.stl", "scale of 1.2"), ("stated_metres.obj", " m (stated")]
    {
        assert_notice(&assert_vault(&bare(name), cumip, PUBLIC), Level::Note, note);
    }
    assert_vault(&bare("bit_array.vtk"), cumip, PUBLIC);
    let mut inches = bare("inches.ply");
    inches.units = Some(Units::Inches);
    assert_vault(&inches, synthetic, PUBLIC);
    for name in ["component_names.vtk", "end_loop.stl", "stl_payload.stl", "nan_unused.ply"] {
        assert_eq!(bare(name).read().unwrap().mesh.triangles().len(), 1500, "{name}");
        assert_vault(&bare(name), synthetic, PUBLIC);
    }
}
