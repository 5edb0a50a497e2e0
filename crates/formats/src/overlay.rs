//! Writes results so that 3D Slicer puts them on the scan that they came from.
//!
//! Slicer takes a mesh as RAS if its header says `SPACE=RAS`, and as LPS otherwise, whatever its
//! true axes. A result lands on the scan if Slicer misreads both in the same way.

use std::path::Path;

use calvaria_geometry::{Mesh, Point};

use crate::disk::{OpenFile, extension};
use crate::mesh::write_tagged;
use crate::{Axes, FileError, FrameOverride, SaidBy, read_mesh};

/// The true axes of a scan, and those that Slicer takes it to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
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
                && frame.is_ok_and(|f| f.axes == Axes::RAS && f.axes_basis == SaidBy::Declared)
        }
        "vtk" => lines.nth(1).is_some_and(has_tag),
        "obj" => lines.take_while(|line| line.trim_start().starts_with('#')).any(has_tag),
        "ply" => lines.any(|line| line.starts_with("comment") && has_tag(line)),
        _ => has_tag(&text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first vertex as stored, and where Slicer puts it.
    fn loaded(path: &Path) -> [Point; 2] {
        let as_stored = FrameOverride { axes: Some(Axes::RAS), units: None };
        let point = read_mesh(path, as_stored).unwrap().mesh.vertices()[0];
        let is_ras = std::fs::read_to_string(path).unwrap().contains("SPACE=RAS");
        [point, if is_ras { point } else { Point::new(-point.x, -point.y, point.z) }]
    }

    #[test]
    fn everything_lands_on_the_scan_whatever_its_axes_and_its_tag() {
        let folder = tempfile::tempdir().unwrap();
        let [scan, result] = ["scan.obj", "result.obj"].map(|name| folder.path().join(name));
        let mesh = Mesh::grid(1, 1, |u, v| Point::new(1.0 + u, 2.0 + v, 3.0));
        for axes in ["RAS", "LPS", "LSA", "LAS", "IPR"].map(|name| name.parse().unwrap()) {
            for tag in [None, Some(axes), Some(Axes::RAS), Some(Axes::LPS)] {
                write_tagged(&scan, &mesh, axes, tag).unwrap();
                let (overlay, point) = (Overlay::on(&scan, axes), mesh.vertices()[0]);
                assert_eq!(overlay.in_scene(point), loaded(&scan)[1]);
                overlay.write_like_scan(&result, &mesh).unwrap();
                assert_eq!(loaded(&result), loaded(&scan));
                overlay.write_plain(&result, &mesh).unwrap();
                let plain = overlay.plain_axes().from_ras(point);
                assert_eq!(loaded(&result), [plain, loaded(&scan)[1]]);
                let heeding_tags = read_mesh(&result, FrameOverride::default()).unwrap();
                assert_eq!(heeding_tags.mesh.vertices()[0], plain);
            }
        }
    }

    #[test]
    fn a_tag_counts_only_where_slicer_looks() {
        let folder = tempfile::tempdir().unwrap();
        for (name, text, is_found) in [
            ("a.vtk", "# vtk DataFile Version 4.2\nSPACE=RAS\n", true),
            ("a.vtk", "# vtk DataFile Version 4.2\nspace: RAS\n", false),
            ("a.obj", "v 0 0 0\n# SPACE=RAS\n", false),
            ("a.ply", "ply\nobj_info SPACE=RAS\n", false),
            ("a.STL", "solid SPACE=RAS\n", true),
        ] {
            let path = folder.path().join(name);
            std::fs::write(&path, text).unwrap();
            assert_eq!(slicer_finds_ras(&path), is_found, "{text}");
        }
    }
}
