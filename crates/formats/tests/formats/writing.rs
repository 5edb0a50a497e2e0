//! Files that we write.

use std::fs;

use calvaria_formats::{
    Axes, FrameOverride, NamedCurve, landmark_markups, read_mesh, write_atomically, write_markups,
    write_mesh,
};
use calvaria_geometry::{Mesh, Point};
use serde_json::{Value, json};

use crate::landmarks::EXPECTED;
use crate::{assert_refused, read_landmarks};

#[test]
fn a_written_mesh_reads_back_in_any_axes() {
    let folder = tempfile::tempdir().unwrap();
    let mesh = Mesh::grid(3, 2, |u, v| Point::new(u / 3.0, 7.0 * v + 0.1, u * v - 1e3));
    for (name, tolerance) in [("a.ply", 0.0), ("a.OBJ", 0.0), ("a.stl", 1e-4)] {
        for axes in ["RAS", "LPS", "SRP"].map(|text| text.parse::<Axes>().unwrap()) {
            let path = folder.path().join(name);
            write_mesh(&path, &mesh, axes).unwrap();
            let file = read_mesh(&path, FrameOverride::default()).unwrap();
            assert_eq!(
                (file.frame.axes, file.mesh.triangles().len()),
                (axes, mesh.triangles().len())
            );
            for face in 0..mesh.triangles().len() {
                let mut pairs = mesh.corners(face).into_iter().zip(file.mesh.corners(face));
                assert!(pairs.all(|(a, b)| (a - b).norm() <= tolerance), "{name} in {axes}");
            }
        }
    }
    assert_refused(write_mesh(&folder.path().join("a.vtk"), &mesh, Axes::RAS), "use .ply");
}

#[test]
fn a_large_stl_gets_back_exactly_its_vertices() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stl");
    let mesh = Mesh::grid(8192, 2, |u, v| Point::new(u, v, 0.0));
    write_mesh(&path, &mesh, Axes::RAS).unwrap();
    let read = read_mesh(&path, FrameOverride::default()).unwrap().mesh;
    assert_eq!(read.vertices().len(), mesh.vertices().len());
    assert!((0..mesh.triangles().len()).all(|face| read.corners(face) == mesh.corners(face)));
}

#[test]
fn written_landmarks_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let (path, landmarks) =
        (folder.path().join("a.mrk.json"), EXPECTED.mapped(|point| point / 3.0));
    write_atomically(&path, landmark_markups(&landmarks, "")).unwrap();
    assert_eq!(read_landmarks(&path, FrameOverride::default()).unwrap().landmarks, landmarks);
}

#[test]
fn markups_are_curves_in_lps() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cuts.mrk.json");
    let points = vec![Point::new(1.0, 2.0, 3.0), Point::new(4.0, 5.0, 6.0)];
    write_markups(&path, &[NamedCurve { name: "a \"cut\"".into(), points }]).unwrap();
    let document: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    let curve = &document["markups"][0];
    assert_eq!(
        [&curve["type"], &curve["name"], &curve["coordinateSystem"]],
        ["Curve", "a \"cut\"", "LPS"]
    );
    assert_eq!(curve["controlPoints"][1]["position"], json!([-4.0, -5.0, 6.0]));
}

#[test]
fn a_write_makes_folders_and_leaves_nothing_else_behind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a/b/file");
    write_atomically(&path, "old").unwrap();
    write_atomically(&path, "new").unwrap();
    assert_refused(write_atomically(&path.join("below"), "x"), "cannot write it");
    assert_refused(write_atomically(path.parent().unwrap(), "x"), "cannot write it");
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_write_replaces_the_file_whole_and_keeps_links_and_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let [path, link, plain] = ["file", "link", "plain"].map(|name| folder.path().join(name));
    write_atomically(&path, "old").unwrap();
    fs::write(&plain, "").unwrap();
    assert_eq!(
        fs::metadata(&path).unwrap().permissions(),
        fs::metadata(plain).unwrap().permissions()
    );

    std::os::unix::fs::symlink(&path, &link).unwrap();
    let reader = fs::File::open(&path).unwrap();
    write_atomically(&link, "new").unwrap();
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert!(link.is_symlink());
}
