//! The meshes to draw: an outcome's own, or those of a summary, made again from the regions.

use calvaria_geometry::Mesh;
use calvaria_ip_model::PieceId;
use calvaria_views::{Bones, Moved, Sawing};

use crate::{Origin, Outcome, PlacedPiece, PlanError, Prepared, Summary};

impl Outcome {
    pub(crate) fn bones(&self, prepared: &Prepared) -> Bones {
        let Some(plan) = &self.plan else {
            return prepared.no_plan();
        };
        let placed = plan.pieces.iter().enumerate().map(|(index, piece)| Moved {
            region: piece.region.index(),
            mesh: piece.mesh.clone(),
            motion: match &plan.origin {
                Origin::Placements(choice) => choice.placements[index].motion,
                _ => piece.motion,
            },
            refined_motion: piece.motion,
        });
        Bones { placed: placed.collect(), sawing: plan.sawing.clone(), fixed: plan.fixed.clone() }
    }
}

/// Pieces that have been made again, in the order of a summary's.
struct Remade {
    meshes: Vec<Mesh>,
    sawing: Sawing,
}

impl Prepared {
    pub(crate) fn bones(&self, summary: &Summary) -> Result<Bones, PlanError> {
        if summary.pieces.is_empty() {
            return Ok(self.no_plan());
        }
        let fits = |(stored, mesh): (&PlacedPiece, &Mesh)| {
            (mesh.area() - stored.area).abs() <= 1e-6 * stored.area
        };
        let is_whole = |remade: &Remade| {
            remade.meshes.len() == summary.pieces.len()
                && summary.pieces.iter().zip(&remade.meshes).all(fits)
        };
        let remade = self.remake(summary).filter(is_whole);
        let Remade { meshes, sawing } = remade.ok_or(PlanError::Mismatch("stored plan"))?;
        let placed = summary.pieces.iter().zip(meshes).map(|(piece, mesh)| Moved {
            region: piece.region.index(),
            mesh,
            motion: piece.motion,
            refined_motion: piece.refined_motion,
        });
        Ok(Bones { placed: placed.collect(), sawing, fixed: self.fixed.clone() })
    }

    fn no_plan(&self) -> Bones {
        Bones { fixed: self.fixed.clone(), ..Bones::default() }
    }

    fn remake(&self, summary: &Summary) -> Option<Remade> {
        if let Some(design) = summary.design() {
            let carving = self.carve(&design, &summary.limits);
            let sawing = self.sawing_in(&carving);
            let meshes = carving.pieces.into_iter().map(|(_, mesh)| mesh).collect();
            return Some(Remade { meshes, sawing });
        }
        let mesh = |stored: &PlacedPiece| {
            let piece = self.placer.pieces().get(stored.piece.index())?;
            let is_same = piece.region() == stored.region && piece.cut() == stored.cut;
            is_same.then(|| piece.mesh().clone())
        };
        let meshes = summary.pieces.iter().map(mesh).collect::<Option<_>>()?;
        let pieces: Vec<PieceId> = summary.pieces.iter().map(|piece| piece.piece).collect();
        Some(Remade { meshes, sawing: self.sawing_of(&pieces) })
    }
}
