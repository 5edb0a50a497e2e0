//! How far the head is from a library's normal ones, before and after a plan.

use calvaria_anatomy::HeadShape;
use calvaria_audit::Envelope;
use calvaria_geometry::{Mesh, Motion};

use crate::{Outcome, PlacedPiece, Plan, Prepared, ShapeScores};

impl Prepared {
    pub(crate) fn score_shape(&self, outcome: &mut Outcome) {
        outcome.shape_score = self.normal.library.as_ref().and_then(|library| {
            let after = |plan| library.score(&self.shape_after(plan));
            Some(ShapeScores {
                before: library.score(&HeadShape::of(&self.as_read.vault))?,
                after: outcome.plan.as_ref().and_then(after),
                library: library.own_scores()?,
            })
        });
    }

    /// Of the whole head, with its gaps bridged as the audit bridges them.
    fn shape_after(&self, plan: &Plan) -> HeadShape {
        let placed: Vec<Mesh> = plan.pieces.iter().map(PlacedPiece::moved).collect();
        let bone = Mesh::merged(placed.iter().chain([&plan.fixed]));
        // A library's heads end at the usual base plane.
        let bone = bone.moved(&Motion::translation(0.0, 0.0, -self.lowering));
        HeadShape::of_dome(&Envelope::new(self.as_read.vault.mesh(), &bone).mesh())
    }
}
