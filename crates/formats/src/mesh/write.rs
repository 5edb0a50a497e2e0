//! Writes meshes, with a `SPACE=` tag that our readers honour, and Slicer too if it is RAS or LPS.

use std::path::Path;

use calvaria_geometry::{Mesh, Point};

use super::stl::TITLE_BYTES;
use crate::disk::{extension, write_atomically};
use crate::{Axes, FileError};

/// Writes a mesh that is in RAS, in the given axes and in millimetres. The extension chooses
/// the format: `.ply` and `.obj` keep every bit; `.stl` has single precision.
pub fn write_mesh(path: &Path, mesh: &Mesh, axes: Axes) -> Result<(), FileError> {
    write_tagged(path, mesh, axes, Some(axes))
}

pub(crate) fn write_tagged(
    path: &Path,
    mesh: &Mesh,
    axes: Axes,
    tag: Option<Axes>,
) -> Result<(), FileError> {
    let encode = match extension(path).as_str() {
        "ply" => ply,
        "stl" => stl,
        "obj" => obj,
        _ => return Err(FileError::new(path, "cannot write this format; use .ply, .stl or .obj")),
    };
    let vertices: Vec<Point> = mesh.vertices().iter().map(|&point| axes.from_ras(point)).collect();
    let mut triangles = mesh.triangles().to_vec();
    if !axes.is_right_handed() {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
    }
    let tag = tag.map(|tag| format!(" SPACE={tag}")).unwrap_or_default();
    let title = format!("Calvaria output in mm.{tag}");
    write_atomically(path, encode(&title, &vertices, &triangles))
}

fn ply(title: &str, vertices: &[Point], triangles: &[[u32; 3]]) -> Vec<u8> {
    let mut bytes = format!(
        "ply\nformat binary_little_endian 1.0\ncomment {title}\nelement vertex {}\n\
         property double x\nproperty double y\nproperty double z\nelement face {}\n\
         property list uchar int vertex_indices\nend_header\n",
        vertices.len(),
        triangles.len()
    )
    .into_bytes();
    bytes.extend(vertices.iter().flat_map(|v| [v.x, v.y, v.z]).flat_map(f64::to_le_bytes));
    for corners in triangles {
        bytes.push(3);
        bytes.extend(corners.iter().flat_map(|corner| corner.to_le_bytes()));
    }
    bytes
}

fn stl(title: &str, vertices: &[Point], triangles: &[[u32; 3]]) -> Vec<u8> {
    let mut bytes = format!("{title:TITLE_BYTES$}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| vertices[corner as usize].coords);
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default();
        bytes.extend([normal, a, b, c].iter().flatten().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}

fn obj(title: &str, vertices: &[Point], triangles: &[[u32; 3]]) -> Vec<u8> {
    let mut text = format!("# {title}\n");
    text.extend(vertices.iter().map(|v| format!("v {} {} {}\n", v.x, v.y, v.z)));
    text.extend(triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)));
    text.into_bytes()
}
