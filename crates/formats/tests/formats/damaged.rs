//! Broken files: a clear message, and never a panic, a hang or a large allocation.

use calvaria_formats::{FrameOverride, MeshFormat, read_mesh};

use crate::allocation::peak_during;
use crate::samples::{self, OBJ, ascii_ply, ascii_stl, binary_stl};
use crate::vtk_samples::{CellList, ascii_vtp, legacy, zlib};
use crate::{assert_refused, mesh, with_file};

/// The samples are a kilobyte or two; a zlib decoder needs some tens.
const SMALL: usize = 256 << 10;

#[track_caller]
fn check(name: &str, contents: impl AsRef<[u8]>, words: &str) {
    let (result, peak) =
        with_file(name, contents, |path| peak_during(|| read_mesh(path, FrameOverride::default())));
    assert_refused(result, words);
    assert!(peak < SMALL, "{peak} bytes");
}

fn vtk(layout: CellList) -> String {
    String::from_utf8(legacy(MeshFormat::AsciiVtk, layout)).unwrap()
}

#[test]
fn files_that_are_no_meshes() {
    check("a.ply", "", "the file is empty");
    check("a.stl", "Dear colleague,\nthe scan follows.", "not a mesh");
    check("a.obj", b"\x7fELF\0\0\0", "not a mesh");
    check("a.stl", b"PK\x03\x04\0\0", "compressed archive");
    check("a.obj", "P 0.3 0.3 0.4 10 1 3\n 0 0 0\n", "MNI's object format (not Wavefront's");
    check("a.obj", b"p\x9a\x99\x99\x3e\0\0", "MNI's object format");
    check("a.obj", "OFF\n3 1 0\n", "Geomview's OFF");
    check("lh.seghead", b"\xff\xff\xfecreated by\0", "FreeSurfer's");
    check("a.gii", "<?xml version='1.0'?>\n<GIFTI>", "GIFTI");
    check("a.obj", "1 2 3\n", "not Wavefront's OBJ");
    check("a.nrrd", "NRRD0004\n", "image volume");
    check("a.ply", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull");
    check(
        "a.vtk",
        vtk(CellList::Counts).replace("POLYDATA", "STRUCTURED_POINTS"),
        "extract the surface",
    );
    check("a.vtk", vtk(CellList::Grid).replace("9 6 6", "10 6 6"), "solid or curved cells");
    check("a.vtp", ascii_vtp().replace("\"PolyData", "\"ImageData"), "`ImageData` data set");
    check("large.bin", vec![7; 4 * SMALL], "not a mesh");
    let folder = tempfile::tempdir().unwrap();
    assert_refused(read_mesh(folder.path(), FrameOverride::default()), "it is a folder");
    assert_refused(
        read_mesh(&folder.path().join("a.ply"), FrameOverride::default()),
        "no such file",
    );
}

#[test]
fn only_a_sound_file_of_points_counts_as_surfaceless() {
    check("a.obj", "v 0 0 0\nv 1 1 1\nl 1 2\n", "no surface: 2 points");
    assert!(mesh("a.obj", "v 0 0 0\n").unwrap_err().is_surfaceless());
    assert!(!mesh("a.obj", "some words\n").unwrap_err().is_surfaceless());
}

#[test]
fn bad_numbers_and_indices() {
    check(
        "a.obj",
        OBJ.replace("v 4 5 7", "v 4 NaN 7"),
        "line 12: vertex 4 (from 0) has the coordinate NaN",
    );
    check("a.obj", OBJ.replace("v 4 5 7", "v 4 1e200 7"), "not a finite number");
    check("a.obj", OBJ.replace("v 4 5 7", "v 4 5 1.#QNAN"), "not a finite number");
    check("a.ply", ascii_ply().replace("7 255 4 5", "7 255 inf 5"), "vertex 4 (from 0)");
    check("a.obj", OBJ.replace("v 4 5 7", "v 4 5"), "fewer than three coordinates");
    check("a.obj", OBJ.replace("f 4 1 5", "f 4 1 6"), "index 5 (from 0), which is out of range");
    check("a.obj", OBJ.replace("f 4 1 5", "f 4 1 0"), "`0` is out of range");
    check("a.obj", OBJ.replace("f 4 1 5", "f 4 1 -6"), "`-6` is out of range");
    check("a.stl", ascii_stl().replacen("1.00e0", "inf", 1), "line 4: vertex 0");
    check("a.stl", ascii_stl().replacen("1.00e0", "one", 1), "line 4: found `one`");
    check("a.ply", ascii_ply().replace("3 0 1 4", "3 0 -1 4"), "out of range");
    check("a.ply", ascii_ply().replace("3 0 1 4", "3 0 1.5 4"), "out of range");
    check("a.vtp", ascii_vtp().replace(">0 3 2 1", ">0 3 2 5"), "out of range");
    check("a.vtk", vtk(CellList::Offsets).replace("0 4 8", "0 9 8"), "offsets");
}

#[test]
fn headers_that_claim_too_much_or_too_little() {
    let stl =
        |count: u32| [&binary_stl("")[..80], &count.to_le_bytes(), &binary_stl("")[84..]].concat();
    check("a.stl", stl(4_000_000_000), "claims 4000000000 triangles, but it holds 6");
    check("a.stl", &stl(0)[..380], "claims 0 triangles, but it holds 5");
    for name in ["a.stl", "a"] {
        let uncounted = mesh(name, stl(0)).unwrap();
        assert_eq!(uncounted.mesh, mesh(name, stl(6)).unwrap().mesh);
        assert_eq!(uncounted.notes, ["its header counts 0 triangles; the 6 that follow are read"]);
    }
    check("a.stl", stl(5), "claims 5 triangles, but it holds 6");
    check("a.ply", ascii_ply().replace("face 5", "face 9000000000"), "claims 9000000000 faces");
    check("a.ply", ascii_ply().replace("vertex 5", "vertex 4"), "more data than its header");
    check("a.ply", ascii_ply().replace("1 0.5 4", "4000000000 0.5 4"), "cut short");
    check(
        "a.vtk",
        vtk(CellList::Counts).replace("POINTS 5", "POINTS 9000000000"),
        "claims 27000000000",
    );
    check(
        "a.vtk",
        vtk(CellList::Counts).replace("POLYGONS 1", "POLYGONS 9000000000"),
        "do not fill",
    );
    check("a.vtp", ascii_vtp().replace("'5'", "'9000000000'"), "claims 27000000000");
    let nothings = format!("element nothing {}\nelement camera", u64::MAX);
    assert!(mesh("a.ply", ascii_ply().replace("element camera", &nothings)).is_ok());
}

#[test]
fn a_zlib_bomb_is_not_unpacked() {
    let (size, packed) = (16 << 20, zlib(&vec![0; 16 << 20]));
    let start = "<VTKFile type='PolyData' compressor='vtkZLibDataCompressor'><Piece><Points>\
        <DataArray type='Int8' format='appended'/></Points></Piece><AppendedData encoding='raw'>_";
    let header = [1, size, 0, packed.len() as u32].map(u32::to_le_bytes);
    let bomb = |start: &str| [start.as_bytes(), header.as_flattened(), &packed].concat();
    check("a.vtp", bomb(start), "far more than the file can hold");
    check("a.vtp", bomb(&start.replace("ZLib", "LZ4")), "save it with zlib");
}

#[test]
fn a_vast_tangled_polygon_is_refused_rather_than_split() {
    let tangle = format!("v 0 0 0\nv 1 0 0\nv 2 0 0\nf {}\n", "1 2 3 ".repeat(20_000));
    assert_refused(mesh("a.obj", tangle), "export it as triangles");
}

/// STL's second solid, VTK's later sections and OBJ's lines stand alone: a cut between them
/// leaves a sound file, so those formats are tested only by mutation.
#[test]
fn a_truncated_file_is_refused_or_has_lost_nothing() {
    use MeshFormat::*;
    for sample in
        samples::all().iter().filter(|s| [BinaryStl, AsciiPly, BinaryPly, Vtp].contains(&s.format))
    {
        let whole = mesh(&sample.name, &sample.bytes).unwrap();
        // Cut to the size that it would have without them, an STL's attribute bytes do not show.
        let plain = binary_stl("").len();
        let shows = |length: &usize| {
            !sample.name.contains("payload") || !(plain..plain + 50).contains(length)
        };
        for length in (0..sample.bytes.len()).rev().step_by(11).filter(shows) {
            if let Ok(file) = mesh(&sample.name, &sample.bytes[..length]) {
                assert_eq!(file, whole, "{} cut to {length}", sample.name);
            }
        }
    }
    check(
        "a.stl",
        &ascii_stl()[..ascii_stl().rfind("endsolid").unwrap()],
        "ends before `endsolid`",
    );
}
