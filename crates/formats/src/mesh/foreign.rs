//! Files that people mistake for a mesh that we read.

use super::cursor::{contains, parse, words};

/// What a file that begins with `head` is, and what to do with it.
pub(super) fn described(head: &[u8], extension: &str) -> Option<String> {
    let has =
        |offset: usize, magic: &[u8]| head.get(offset..).is_some_and(|h| h.starts_with(magic));
    let cause = if has(0, b"PK\x03\x04") || has(0, b"\x1f\x8b\x08") {
        "it is a compressed archive, not a mesh; unpack it, or export STL or PLY"
    } else if has(0, b"NRRD") || has(128, b"DICM") || has(344, b"n+1\0") {
        "it is an image volume, not a mesh; segment it and export the surface as STL or PLY"
    } else if has(0, b"version https://git-lfs") {
        "it is a Git LFS pointer, not the mesh itself; run `git lfs pull`"
    } else {
        let format = surface_format(head, extension)?;
        return Some(format!(
            "its format is {format}, which is not read; convert it to STL or PLY"
        ));
    };
    Some(cause.into())
}

/// How the files of other surface formats begin.
const SIGNATURES: [(&[u8], &str); 13] = [
    (b"OFF", "Geomview's OFF"),
    (b"COFF", "Geomview's OFF"),
    (b"NOFF", "Geomview's OFF"),
    (b"glTF", "glTF"),
    (b"Kaydara FBX", "FBX"),
    (b"; FBX", "FBX"),
    (b"#VRML", "VRML"),
    (b"ISO-10303-21", "STEP"),
    (b"$MeshFormat", "Gmsh's"),
    (b"# AmiraMesh", "Amira's"),
    (b"# HyperSurface", "Amira's"),
    (b"\xff\xff\xfe", "FreeSurfer's"),
    (b"#!ascii version of", "FreeSurfer's"),
];
const XML_ROOTS: [(&[u8], &str); 3] =
    [(b"<GIFTI", "GIFTI"), (b"<COLLADA", "COLLADA"), (b"<X3D", "X3D")];

fn surface_format(head: &[u8], extension: &str) -> Option<&'static str> {
    // The title of a binary STL is free, and may name the file that it was converted from.
    if extension == "stl" && head.contains(&0) {
        return None;
    }
    let signed = SIGNATURES.iter().find(|(start, _)| head.starts_with(start));
    let rooted = XML_ROOTS.iter().find(|(root, _)| head.starts_with(b"<") && contains(head, root));
    let mni = is_mni(head, extension).then_some("MNI's object format (not Wavefront's OBJ)");
    signed.or(rooted).map(|(_, name)| *name).or(mni)
}

/// As text, polygons begin with `P` and six numbers. Binary ones have only a `p` to show.
fn is_mni(head: &[u8], extension: &str) -> bool {
    match head.trim_ascii_start() {
        [b'P', rest @ ..] => {
            words(rest).take(6).filter(|word| parse::<f64>(word).is_ok()).count() == 6
        }
        [b'p', rest @ ..] => extension == "obj" && rest.contains(&0),
        _ => false,
    }
}
