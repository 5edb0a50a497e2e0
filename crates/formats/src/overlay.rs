//! Writes results so that 3D Slicer puts them on the scan that they came from.
//!
//! Slicer takes a mesh as RAS if its header says `SPACE=RAS`, and as LPS otherwise, whatever its
//! true axes. A result lands on the scan if Slicer misreads both in the same way.

use std::path::Path;

use calvaria_geometry::{Mesh, Point};

use crate::disk::{OpenFile, extension};
use crate::mesh::write_tagged;
use crate::{Axes, Basis, FileError, FrameOverride, read_mesh};

/// The true axes of a scan, and those that Slicer takes it to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlay {
    scan: Axes,
    slicer: Axes,
}

impl Overlay {
    /// For a scan in RAS that says so.
    pub const RAS: Self = Self { scan: Axes::RAS, slicer: Axes::RAS };

    /// For this mesh file, whose true axes are `axes`.
    pub fn on(scan: &Path, axes: Axes) -> Self {
        // A pipe cannot be read again, nor by Slicer.
        let is_ras = if scan.is_file() { slicer_finds_ras(scan) } else { axes == Axes::RAS };
        Self { scan: axes, slicer: if is_ras { Axes::RAS } else { Axes::LPS } }
    }

    /// Where a point of the patient lies in Slicer's scene. Both are in RAS.
    pub fn in_scene(self, point: Point) -> Point {
        self.slicer.to_ras(self.scan.from_ras(point))
    }

    /// Writes a mesh that is in RAS, in the scan's own axes.
    pub fn write_like_scan(self, path: &Path, mesh: &Mesh) -> Result<(), FileError> {
        let tag = if self.slicer == Axes::RAS {
            Some(Axes::RAS)
        } else {
            Some(self.scan).filter(|&axes| axes != Axes::RAS)
        };
        write_tagged(path, mesh, self.scan, tag)
    }

    /// RAS, unless no tag would then put a mesh on the scan. In that case the scan's own axes.
    pub fn plain_axes(self) -> Axes {
        if self.scan == Axes::LPS { Axes::RAS } else { self.scan }
    }

    /// Writes a mesh that is in RAS, in [`Self::plain_axes`]. Whether or not a reader heeds tags,
    /// it gets the same numbers, so transforms in those axes apply to it.
    pub fn write_plain(self, path: &Path, mesh: &Mesh) -> Result<(), FileError> {
        let is_turned = self.scan == Axes::LPS;
        let is_ras = (self.slicer == Axes::RAS) != is_turned;
        write_tagged(path, mesh, self.plain_axes(), is_ras.then_some(Axes::RAS))
    }
}

/// Slicer is stricter than our readers: it knows one spelling, in one place for each format.
fn slicer_finds_ras(scan: &Path) -> bool {
    let Ok(OpenFile { head, .. }) = OpenFile::open(scan) else { return false };
    let text = String::from_utf8_lossy(&head);
    let has_tag = |line: &str| line.contains("SPACE=RAS");
    let mut lines = text.lines();
    match extension(scan).as_str() {
        "vtp" => {
            let frame = read_mesh(scan, FrameOverride::default()).map(|file| file.frame);
            text.contains("Name=\"SPACE\"")
                && frame.is_ok_and(|f| f.axes == Axes::RAS && f.axes_basis == Basis::Declared)
        }
        "vtk" => lines.nth(1).is_some_and(has_tag),
        "obj" => lines.take_while(|line| line.trim_start().starts_with('#')).any(has_tag),
        "ply" => lines.any(|line| line.starts_with("comment") && has_tag(line)),
        _ => has_tag(&text),
    }
}
