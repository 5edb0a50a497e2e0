//! Files from other programs, against values computed by other libraries.

use std::path::PathBuf;

use calvaria_formats::{FrameOverride, read_mesh};

use crate::read_landmarks;

fn data(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("CALVARIA_TEST_DATA").expect("set CALVARIA_TEST_DATA"))
        .join(path)
}

#[test]
#[ignore = "needs the data folder in CALVARIA_TEST_DATA"]
fn each_public_sample_has_its_expected_triangles_and_area() {
    let expected = std::fs::read_to_string(data("formats/expected.csv")).unwrap();
    assert!(expected.lines().count() > 1);
    for row in expected.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let (triangles, area): (usize, f64) =
            (cells[1].parse().unwrap(), cells[2].parse().unwrap());
        let found = match read_mesh(&data("formats").join(cells[0]), FrameOverride::default()) {
            Err(error) if error.is_surfaceless() => (0, 0.0),
            result => result.map(|file| (file.mesh.triangles().len(), file.stored_area())).unwrap(),
        };
        assert!(found.0 == triangles && (found.1 - area).abs() <= 1e-6 * area, "{row}: {found:?}");
    }
}

#[test]
#[ignore = "needs the data folder in CALVARIA_TEST_DATA"]
fn resaved_files_equal_their_originals() {
    let given = FrameOverride::default();
    let bounds = |path| read_mesh(&data(path), given).unwrap().mesh.bounds();
    for path in ["as-saved/slicer_lps.stl", "as-saved/legacy_5_1.vtk"] {
        assert_eq!(bounds(path), bounds("skulls/cumip_sim_sagittal_9mo_bone.ply"), "{path}");
    }
    let landmarks = |path| read_landmarks(&data(path), given).unwrap().landmarks;
    for path in ["as-saved/kit_sagittal_lps.fcsv", "as-saved/kit_sagittal_lps.mrk.json"] {
        assert_eq!(landmarks(path), landmarks("skulls/kit_mean_sagittal_landmarks.csv"), "{path}");
    }
}
