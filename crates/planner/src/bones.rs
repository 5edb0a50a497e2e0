//! The meshes that a summary speaks of, made again from the regions.

use std::collections::BTreeSet;

use calvaria_continuous::{Cut, Design, Placement};
use calvaria_exhibit::{Bones, Moved};
use calvaria_geometry::Mesh;
use calvaria_ip_model::RegionId;

use crate::{PlacedPiece, PlanError, Prepared, Summary};

const MISMATCH: PlanError = PlanError::Mismatch("stored plan");

impl Prepared {
    pub(crate) fn bones(&self, summary: &Summary) -> Result<Bones<'_>, PlanError> {
        let mut bones = match &summary.continuous {
            Some(continuous) => self.carved(summary, &continuous.cuts),
            None => self.chosen(summary).ok_or(MISMATCH)?,
        };
        bones.forbidden = self.forbidden_strip(summary.limits.sinus);
        let fits = |(stored, made): (&PlacedPiece, &Moved<'_>)| {
            (made.mesh.area() - stored.area).abs() <= 1e-6 * stored.area
        };
        let is_whole = bones.placed.len() == summary.pieces.len()
            && summary.pieces.iter().zip(&bones.placed).all(fits);
        if is_whole { Ok(bones) } else { Err(MISMATCH) }
    }

    fn moved(&self, piece: &PlacedPiece, mesh: Mesh) -> Option<Moved<'_>> {
        let region = &self.regions.regions.get(piece.region.index())?.name;
        Some(Moved { region, mesh, motion: piece.motion, refined_motion: piece.refined_motion })
    }

    fn carved(&self, summary: &Summary, cuts: &[Cut]) -> Bones<'_> {
        let placements = summary.pieces.iter().filter_map(|piece| {
            Some(Placement::new(piece.region.index(), piece.part?, piece.refined_motion))
        });
        let design = Design::new(cuts.to_vec(), placements.collect());
        let carving = self.on_the_bone(summary.limits.sinus).carve(&design);
        let name = |region: usize| self.regions.regions[region].name.as_str();
        // They come by the dozen, so they are shown as one.
        let offcuts = Mesh::merged(&carving.offcuts);
        let meshes = carving.pieces.into_iter().map(|(_, mesh)| mesh);
        Bones {
            placed: summary
                .pieces
                .iter()
                .zip(meshes)
                .filter_map(|(piece, mesh)| self.moved(piece, mesh))
                .collect(),
            forbidden: None,
            unused: Vec::from_iter((!carving.offcuts.is_empty()).then_some(("offcuts", offcuts))),
            cuts: carving.cuts.into_iter().map(|(region, line)| (name(region), line)).collect(),
            trims: carving.trims.into_iter().map(|(piece, line)| (piece + 1, line)).collect(),
        }
    }

    fn chosen(&self, summary: &Summary) -> Option<Bones<'_>> {
        let pieces = self.problem.pieces();
        let mut bones = Bones::default();
        for piece in &summary.pieces {
            let bone = pieces.get(piece.piece.index());
            let bone =
                bone.filter(|bone| (bone.region(), bone.cut()) == (piece.region, piece.cut))?;
            bones.placed.push(self.moved(piece, bone.mesh().clone())?);
        }
        let placed: BTreeSet<usize> = summary.pieces.iter().map(|p| p.piece.index()).collect();
        for (id, region) in (0..).map(RegionId).zip(&self.regions.regions) {
            let name = region.name.as_str();
            match summary.pieces.iter().find(|piece| piece.region == id).map(|piece| piece.cut) {
                None => bones.unused.push((name, region.mesh.clone())),
                Some(None) => {}
                Some(Some(cut)) => {
                    let lines = self.problem.cut_lines(cut).iter();
                    bones.cuts.extend(lines.map(|line| (name, line.clone())));
                    let left = (pieces.iter().enumerate())
                        .filter(|(index, bone)| bone.cut() == Some(cut) && !placed.contains(index));
                    bones.unused.extend(left.map(|(_, bone)| (name, bone.mesh().clone())));
                }
            }
        }
        Some(bones)
    }
}
