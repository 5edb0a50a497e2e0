//! A plan's meshes and cut lines, in the patient's frame.

use calvaria_formats::{FileError, NamedCurve, Overlay, write_markups};
use calvaria_geometry::Mesh;
use calvaria_plan::{Named, PlacedPiece, Plan};

use crate::mark::Mark;
use crate::names::{
    BENT, COARSE_IDEAL, CUTS, FIXED, FIXED_SOLID, FULL_IDEAL, HEAD_AFTER, piece_file,
};
use crate::solid::solid;
use crate::{Case, Draft, Thickness};

impl Draft {
    /// Adds the ideal, the fixed bone and the pieces. PLY files go with the transforms, and STL files with the
    /// patient's scan.
    pub fn add_meshes(&mut self, case: &Case<'_>, plan: Option<&Plan>) -> Result<(), FileError> {
        let to_patient = case.vault.to_patient();
        let mut add = |name: &str, mesh: &Mesh| {
            let is_ply = name.ends_with(".ply");
            let write = if is_ply { Overlay::write_plain } else { Overlay::write_like_scan };
            self.add_with(name, |path| write(case.overlay, path, &mesh.moved(&to_patient)))
        };
        add(COARSE_IDEAL, case.ideal.coarse())?;
        add(FULL_IDEAL, case.ideal.mesh())?;
        let fixed = Mesh::merged([case.base, case.staying(plan)]);
        add(FIXED, &fixed)?;
        let Some(plan) = plan else { return Ok(()) };
        let placed: Vec<Mesh> = plan.pieces.iter().map(PlacedPiece::moved).collect();
        add(HEAD_AFTER, &Mesh::merged(placed.iter().chain([&fixed])))?;
        for (piece, number) in plan.pieces.iter().zip(1..) {
            add(&piece_file(number, ".ply"), &piece.mesh)?;
            if let Some(bent) = &piece.bent {
                add(&piece_file(number, BENT), bent.surface.mesh())?;
            }
            add(&piece_file(number, "-before.stl"), &piece.mesh)?;
            add(&piece_file(number, "-after.stl"), &piece.moved())?;
        }
        Ok(())
    }

    /// Adds each piece and the fixed bone as a solid, where the bone was.
    pub fn add_solids(
        &mut self,
        case: &Case<'_>,
        plan: Option<&Plan>,
        thickness: Thickness,
    ) -> Result<(), FileError> {
        let mut add = |name: &str, sheet: &Mesh, strokes: &[_]| {
            self.add_with(name, |path| {
                let too_thin = "this bone is too narrow to make a solid of; leave out --thickness";
                let solid = solid(sheet, case.vault.centre(), thickness, strokes);
                let solid = solid.ok_or_else(|| FileError::new(path, too_thin))?;
                case.overlay.write_like_scan(path, &solid.moved(&case.vault.to_patient()))
            })
        };
        for (piece, number) in plan.iter().flat_map(|plan| &plan.pieces).zip(1..) {
            let strokes = Mark::new(&piece.mesh).strokes(number);
            add(&piece_file(number, "-solid.stl"), &piece.mesh, &strokes)?;
        }
        add(FIXED_SOLID, &Mesh::merged([case.base, case.staying(plan)]), &[])
    }

    /// Adds the lines to saw along. A region's outline is one: that is how it comes off the skull.
    pub fn add_cuts(&mut self, case: &Case<'_>, plan: &Plan) -> Result<(), FileError> {
        let to_patient = case.vault.to_patient();
        let outlines = case.regions.regions.iter().flat_map(|region| {
            let lines = region.mesh.boundaries().into_iter();
            lines.map(|shape| Named { name: format!("outline of {}", region.name), shape })
        });
        let sawn = plan.sawing.cuts.iter().chain(&plan.sawing.trims).cloned();
        let kerfs = plan.pieces.iter().zip(1..).flat_map(|(piece, number)| {
            piece
                .kerfs()
                .into_iter()
                .map(move |shape| Named { name: format!("kerf of piece {number}"), shape })
        });
        let curves = sawn.chain(kerfs).chain(outlines).map(|Named { name, shape: line }| {
            let closing = line.points.first().filter(|_| line.closed);
            let points = line.points.iter().chain(closing).map(|point| to_patient * point);
            NamedCurve { name, points: points.map(|point| case.overlay.in_scene(point)).collect() }
        });
        self.add_with(CUTS, |path| write_markups(path, &curves.collect::<Vec<_>>()))
    }
}
