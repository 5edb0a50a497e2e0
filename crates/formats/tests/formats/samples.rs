//! One pyramid, saved in every variant of every format, each tagged as LPS.

use calvaria_formats::MeshFormat;

use crate::{utf16, vtk_samples};

pub const VERTICES: [[f32; 3]; 5] =
    [[1.0, 2.0, 3.0], [7.0, 2.0, 3.0], [7.0, 8.0, 3.0], [1.0, 8.0, 3.0], [4.0, 5.0, 7.0]];
/// The square base first. Together they have an area of 96 and enclose 48.
pub const FACES: [&[u32]; 5] = [&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]];
const TRIANGLES: [[usize; 3]; 6] =
    [[0, 3, 2], [0, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];

#[derive(Clone, Debug)]
pub struct Sample {
    pub name: String,
    pub format: MeshFormat,
    pub bytes: Vec<u8>,
}

pub fn sample(name: &str, format: MeshFormat, bytes: impl Into<Vec<u8>>) -> Sample {
    Sample { name: name.to_owned(), format, bytes: bytes.into() }
}

pub fn spaced<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
}

pub fn all() -> Vec<Sample> {
    use MeshFormat::*;
    let big = |bytes: &[u8]| bytes.iter().rev().copied().collect();
    let mut samples = vec![
        sample("plain.stl", AsciiStl, ascii_stl()),
        sample("shouting.STL", AsciiStl, ascii_stl().to_uppercase().replace('\n', "\r\n")),
        sample("commas.stl", AsciiStl, ascii_stl().replace('.', ",")),
        sample("binary.stl", BinaryStl, binary_stl("SPACE=LPS")),
        sample("solid.Stl", BinaryStl, binary_stl("solid SPACE=LPS\n")),
        sample("padded.stl", BinaryStl, [binary_stl("SPACE=LPS"), vec![0; 7]].concat()),
        sample("spaced.stl", AsciiStl, ascii_stl().replace("\nend", "\nend ")),
        sample(
            "joined.stl",
            AsciiStl,
            ascii_stl().replace("outer ", "outer").replace("facet n", "facetn"),
        ),
        sample("block.stl", BinaryStl, [binary_stl("SPACE=LPS"), vec![0; 128]].concat()),
        sample("payload.stl", BinaryStl, stl_with("SPACE=LPS", |facet| payload(20 * facet))),
        // So few bytes more that they could pass for padding.
        sample("small-payload.stl", BinaryStl, stl_with("SPACE=LPS", |_| payload(4))),
        sample("misnamed.ply", BinaryStl, binary_stl("SPACE=LPS")),
        sample("plain.ply", AsciiPly, ascii_ply()),
        sample("marked.ply", AsciiPly, format!("\u{feff}{}", ascii_ply().replace('\n', "\r\n"))),
        sample("little.ply", BinaryPly, binary_ply("little", <[u8]>::to_vec)),
        sample("big.PLY", BinaryPly, binary_ply("big", big)),
        sample("strips.ply", AsciiPly, strip_ply()),
        sample(
            "missed.ply",
            AsciiPly,
            ascii_ply().replace("vertex 5", "vertex 6") + "nan 0 inf -nan(ind)\n",
        ),
        sample("missed.obj", Obj, MISSED_OBJ),
        sample("plain.obj", Obj, OBJ),
        sample("returns.OBJ", Obj, OBJ.replace('\n', "\r")),
        sample("wide.obj", Obj, utf16(&format!("\u{feff}{OBJ}"), u16::to_le_bytes)),
        sample("no-extension", Obj, OBJ),
    ];
    samples.extend(vtk_samples::all());
    samples
}

pub fn ascii_stl() -> String {
    let facet = |corners: &[usize; 3]| {
        let vertices = corners
            .map(|v| format!("vertex {}\n", spaced(VERTICES[v].map(|x| format!("{x:.2e}")))));
        format!("facet normal -1.#IND nan 0\nouter loop\n{}endloop\nendfacet\n", vertices.concat())
    };
    let solid = |part: &[[usize; 3]]| {
        format!(
            "solid a vertex SPACE=LPS\n{}endsolid a\n",
            part.iter().map(facet).collect::<String>()
        )
    };
    TRIANGLES.chunks(4).map(solid).collect()
}

/// With a colour on each facet.
pub fn binary_stl(title: &str) -> Vec<u8> {
    stl_with(title, |_| vec![0x1f, 0x7c])
}

fn payload(count: u8) -> Vec<u8> {
    [vec![count, 0], vec![0x41; count.into()]].concat()
}

fn stl_with(title: &str, attribute: fn(u8) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = title.as_bytes().to_vec();
    bytes.resize(80, b' ');
    bytes.extend(6_u32.to_le_bytes());
    for (facet, corners) in (0..).zip(TRIANGLES) {
        bytes.extend([0; 12]);
        bytes.extend(corners.iter().flat_map(|&v| VERTICES[v]).flat_map(f32::to_le_bytes));
        bytes.extend(attribute(facet));
    }
    bytes
}

/// Faces before vertices, coordinates out of order, and properties and elements of no use to us.
fn ply_header(format: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\ncomment SPACE=LPS\nelement face 5\n\
         property list uchar float texcoord\nproperty list ushort int vertex_indices\n\
         element camera 1\nproperty short focus\nelement vertex 5\nproperty float64 z\n\
         property uchar red\nproperty float x\nproperty float y\nend_header\n"
    )
}

pub fn ascii_ply() -> String {
    let faces = FACES.map(|face| format!("1 0.5 {} {}\n", face.len(), spaced(face)));
    let vertices = VERTICES.map(|[x, y, z]| format!("{z} 255 {x} {y}\n"));
    format!("{}{}-35\n{}", ply_header("ascii"), faces.concat(), vertices.concat())
}

fn binary_ply(order: &str, ordered: fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = ply_header(&format!("binary_{order}_endian")).into_bytes();
    for face in FACES {
        bytes.extend(
            [vec![1], ordered(&0.5_f32.to_le_bytes()), ordered(&[face.len() as u8, 0])].concat(),
        );
        bytes.extend(face.iter().flat_map(|index| ordered(&index.to_le_bytes())));
    }
    bytes.extend(ordered(&(-35_i16).to_le_bytes()));
    for [x, y, z] in VERTICES {
        bytes.extend(ordered(&f64::from(z).to_le_bytes()));
        bytes.extend([vec![255], ordered(&x.to_le_bytes()), ordered(&y.to_le_bytes())].concat());
    }
    bytes
}

fn strip_ply() -> String {
    format!(
        "ply\nformat ascii 1.0\nobj_info SPACE=LPS\nelement vertex 5\nproperty float x\n\
         property float y\nproperty float z\nelement tristrips 1\n\
         property list int int vertex_indices\nend_header\n{}\n14 1 0 2 3 -1 0 1 4 2 -1 2 3 4 0\n",
        spaced(VERTICES.as_flattened())
    )
}

/// With vertices that are not finite, and that no face uses, between the others.
const MISSED_OBJ: &str = "# SPACE=LPS\nv nan nan nan\nv 1 2 3\nv 7 2 3\nv -1.#IND00 0 1.#QNAN\nv 7 8 3\n\
    v 1 8 3\nv 3.4e38 0 0\nv 4 5 7\nf 2 6 5 3\nf 2 3 8\nf 3 5 8\nf 5 6 8\nf 6 2 -1\n";

pub const OBJ: &str = "# 3D Slicer output. SPACE=LPS\n# from C:\\scans\\\nv 1 2 3\nmtllib absent.mtl\n\
    v 7 2 3 0.5 0.5 0.5\nv\t7 8 3 # a corner\nv 1 8 3\nvt 0 0\nvn 0 0 1\nf -4 -1 \\\n -2 -3\n\
    v 4 5 7\ng sides\nf 1/1 2/1 5/1\nf 2//1 3//1 5//1\nf 3/1/1 4/1/1 -1/1/1\nl 1 2\nf 4 1 5\n";
