//! Gives a plan that is read from a record its meshes again.

use calvaria_geometry::Mesh;
use calvaria_ip_model::PieceId;

use crate::{Limits, Origin, Outcome, Plan, PlanError, Prepared};

impl Prepared {
    /// The outcome with the meshes that its record does not hold. It needs no table and no solve.
    pub fn carved_again(&self, outcome: &Outcome) -> Result<Outcome, PlanError> {
        let mut outcome = outcome.clone();
        if let Some(plan) = &mut outcome.plan {
            self.carve_again(plan, &outcome.limits).ok_or(PlanError::Mismatch("stored plan"))?;
        }
        Ok(outcome)
    }

    /// Fails unless the pieces come out as they were stored.
    fn carve_again(&self, plan: &mut Plan, limits: &Limits) -> Option<()> {
        let meshes: Vec<Mesh> = match &plan.origin {
            Origin::Meshes => return Some(()),
            Origin::Design(design) => {
                let carving = self.carve(design, limits);
                plan.sawing = self.sawing_in(&carving);
                for (piece, carved) in plan.pieces.iter_mut().zip(&carving.pieces) {
                    piece.bent.clone_from(&carved.bent);
                }
                carving.pieces.into_iter().map(|carved| carved.mesh).collect()
            }
            Origin::Placements(choice) => {
                let ids: Vec<PieceId> =
                    choice.placements.iter().map(|chosen| chosen.piece).collect();
                let meshes = ids.iter().zip(&plan.pieces).map(|(id, stored)| {
                    let piece = self.placer.pieces().get(id.index())?;
                    let is_same = piece.region() == stored.region && piece.cut() == stored.cut;
                    is_same.then(|| piece.mesh().clone())
                });
                let meshes = meshes.collect::<Option<_>>()?;
                plan.sawing = self.sawing_of(&ids);
                meshes
            }
        };
        plan.fixed = self.fixed.clone();
        let mut fits = meshes.len() == plan.pieces.len();
        for (piece, mesh) in plan.pieces.iter_mut().zip(meshes) {
            fits &= (mesh.area() - piece.area).abs() <= 1e-6 * piece.area;
            piece.mesh = mesh;
        }
        fits.then_some(())
    }
}
