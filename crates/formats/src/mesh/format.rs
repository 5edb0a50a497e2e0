//! The kinds of mesh file.

use std::fmt;

/// A kind of mesh file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshFormat {
    /// STL as text.
    AsciiStl,
    /// Binary STL.
    BinaryStl,
    /// PLY as text.
    AsciiPly,
    /// Binary PLY, in either byte order.
    BinaryPly,
    /// Wavefront OBJ.
    Obj,
    /// Legacy VTK as text.
    AsciiVtk,
    /// Binary legacy VTK.
    BinaryVtk,
    /// VTK's XML polygon data.
    Vtp,
}

impl fmt::Display for MeshFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::AsciiStl => "ASCII STL",
            Self::BinaryStl => "binary STL",
            Self::AsciiPly => "ASCII PLY",
            Self::BinaryPly => "binary PLY",
            Self::Obj => "OBJ",
            Self::AsciiVtk => "ASCII legacy VTK",
            Self::BinaryVtk => "binary legacy VTK",
            Self::Vtp => "VTP",
        })
    }
}
