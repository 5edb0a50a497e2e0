//! Mesh files. No reader allocates or loops on a header's word: only on bytes that are there.

mod builder;
mod cursor;
mod detect;
mod foreign;
mod obj;
mod ply;
mod polygon;
mod scalar;
mod stl;
mod vtk;
mod vtp;
mod write;

use std::path::Path;

use calvaria_geometry::Mesh;
use encoding_rs::Encoding;
pub use write::write_mesh;
pub(crate) use write::write_tagged;

use crate::disk::{OpenFile, extension};
use crate::error::{Fault, FileError};
use crate::frame::{Frame, FrameOverride};
use crate::text;
use builder::Builder;

const LARGEST_FILE: u64 = 4 << 30;

/// A kind of mesh file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum MeshFormat {
    /// STL as text.
    #[strum(to_string = "ASCII STL")]
    AsciiStl,
    /// Binary STL.
    #[strum(to_string = "binary STL")]
    BinaryStl,
    /// PLY as text.
    #[strum(to_string = "ASCII PLY")]
    AsciiPly,
    /// Binary PLY, in either byte order.
    #[strum(to_string = "binary PLY")]
    BinaryPly,
    /// Wavefront OBJ.
    #[strum(to_string = "OBJ")]
    Obj,
    /// Legacy VTK as text.
    #[strum(to_string = "ASCII legacy VTK")]
    AsciiVtk,
    /// Binary legacy VTK.
    #[strum(to_string = "binary legacy VTK")]
    BinaryVtk,
    /// VTK's XML polygon data.
    #[strum(to_string = "VTP")]
    Vtp,
}

/// The surface in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct MeshFile {
    /// In RAS and millimetres, and not repaired. A polygon of n corners is n − 2 triangles.
    pub mesh: Mesh,
    /// The kind of file, by its contents.
    pub format: MeshFormat,
    /// The frame in which it was read.
    pub frame: Frame,
    /// What the file says about its size that was not followed, in words for the user.
    pub warnings: Vec<String>,
    /// What was unusual about the file but did no harm, likewise.
    pub notes: Vec<String>,
}

impl MeshFile {
    /// The area in the file's own units.
    pub fn stored_area(&self) -> f64 {
        self.mesh.area() / self.frame.units.in_millimetres().powi(2)
    }
}

/// Reads STL, PLY, OBJ, legacy VTK or VTP. A file with no triangles is an error.
pub fn read_mesh(path: &Path, given: FrameOverride) -> Result<MeshFile, FileError> {
    read_file(path, given).map_err(|fault| fault.in_file(path))
}

fn read_file(path: &Path, given: FrameOverride) -> Result<MeshFile, Fault> {
    let file = OpenFile::open(path)?;
    let extension = &extension(path);
    if let (Some(length), None) = (file.length, Encoding::for_bom(&file.head)) {
        // A large file that is no mesh is refused unread.
        detect::reader(&file.head, length, extension)?;
    }
    let bytes = &file.read_all(LARGEST_FILE)?[..];
    let is_text =
        Encoding::for_bom(bytes).is_some() && !stl::fits_binary(bytes, bytes.len() as u64);
    let text = is_text.then(|| text::decode(bytes).ok()).flatten();
    let bytes = text.as_ref().map_or(bytes, |text| text.as_bytes());
    let read = detect::reader(bytes, bytes.len() as u64, extension)?;
    let mut builder = Builder::default();
    let format = read(bytes, &mut builder)?;
    let frame = builder.declared.resolve(given)?;
    let warnings = Vec::from_iter(builder.declared.disregarded(&frame));
    let notes = std::mem::take(&mut builder.notes);
    Ok(MeshFile { mesh: builder.finish(&frame)?, format, frame, warnings, notes })
}
