//! A plan's meshes and cut lines, in the patient's frame.

use calvaria_formats::{Curve, FileError, Overlay, write_markups};
use calvaria_geometry::Mesh;

use crate::names::{COARSE_IDEAL, CUTS, FULL_IDEAL, piece_file};
use crate::{Bones, Case, Draft};

impl Draft {
    /// Adds the ideal and the pieces. PLY files go with the transforms, and STL files with the
    /// patient's scan.
    pub fn add_meshes(
        &mut self,
        case: &Case<'_>,
        bones: &Bones<'_>,
        overlay: Overlay,
    ) -> Result<(), FileError> {
        let to_patient = case.vault.to_patient();
        let mut add = |name: &str, mesh: &Mesh| {
            let is_ply = name.ends_with(".ply");
            let write = if is_ply { Overlay::write_plain } else { Overlay::write_like_scan };
            self.add_with(name, |path| write(overlay, path, &mesh.moved(&to_patient)))
        };
        add(COARSE_IDEAL, case.ideal.coarse())?;
        add(FULL_IDEAL, case.ideal.mesh())?;
        for (piece, number) in bones.placed.iter().zip(1..) {
            add(&piece_file(number, ".ply"), &piece.mesh)?;
            add(&piece_file(number, "-before.stl"), &piece.mesh)?;
            add(&piece_file(number, "-after.stl"), &piece.refined())?;
        }
        Ok(())
    }

    /// Adds the lines to saw along. A region's outline is one: that is how it comes off the skull.
    pub fn add_cuts(
        &mut self,
        case: &Case<'_>,
        bones: &Bones<'_>,
        overlay: Overlay,
    ) -> Result<(), FileError> {
        if bones.placed.is_empty() {
            return Ok(());
        }
        let to_patient = case.vault.to_patient();
        let outlines = case.regions.regions.iter().flat_map(|region| {
            let name = format!("outline of {}", region.name);
            region.mesh.boundaries().into_iter().map(move |line| (name.clone(), line))
        });
        let cuts =
            bones.cuts.iter().map(|(region, line)| (format!("cut of {region}"), line.clone()));
        let trims = bones
            .trims
            .iter()
            .map(|(piece, line)| (format!("trim of piece {piece}"), line.clone()));
        let curves = cuts.chain(trims).chain(outlines).map(|(name, line)| {
            let closing = line.points.first().filter(|_| line.closed);
            let points = line.points.iter().chain(closing).map(|point| to_patient * point);
            Curve { name, points: points.map(|point| overlay.in_scene(point)).collect() }
        });
        self.add_with(CUTS, |path| write_markups(path, &curves.collect::<Vec<_>>()))
    }
}
