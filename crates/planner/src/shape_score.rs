//! How far the head is from a library's normal ones, before and after a plan.

use calvaria_anatomy::Shape;
use calvaria_audit::Envelope;
use calvaria_geometry::Mesh;

use crate::{Piece, Prepared, ShapeScores};

impl Prepared {
    /// Those of the skull as it is.
    pub(crate) fn shape_scores(&self) -> Option<ShapeScores> {
        let library = self.normal.library.as_ref()?;
        Some(ShapeScores {
            before: library.score(&Shape::of(self.vault()))?,
            after: None,
            library: library.own_scores()?,
        })
    }

    /// Of the whole head, with its gaps bridged as the audit bridges them.
    pub(crate) fn shape_score_after(&self, pieces: &[Piece], fixed: &Mesh) -> Option<f64> {
        let library = self.normal.library.as_ref()?;
        let placed: Vec<Mesh> =
            pieces.iter().map(|piece| piece.mesh.moved(&piece.motion)).collect();
        let head = Envelope::new(self.vault().mesh(), &Mesh::merged(placed.iter().chain([fixed])));
        library.score(&Shape::of_dome(&head.mesh()))
    }
}
