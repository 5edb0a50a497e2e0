//! The verdict on a design.

use calvaria_audit::{Audit, Bone, Goal, Surgery};
use calvaria_geometry::{Bvh, Mesh};

use crate::{Breach, Carving, Design, Limits, Problem};

/// A design with its pieces, measured on the full meshes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The cuts, and the placements that give a piece.
    pub design: Design,
    /// The pieces.
    pub carving: Carving,
    /// What they do.
    pub audit: Audit,
    /// The limits that they break. The design is a plan only if there is none.
    pub breaches: Vec<Breach>,
}

impl Problem<'_> {
    /// Carves a design and audits it. The optimiser's model has no part in this.
    pub fn check(&self, design: &Design, limits: &Limits) -> Checked {
        let carving = self.carve(design);
        let surfaces: Vec<Bvh> = carving.pieces.iter().map(|(_, mesh)| Bvh::new(mesh)).collect();
        let placed: Vec<Bone<'_>> = (surfaces.iter().zip(&carving.pieces))
            .map(|(surface, (placement, _))| Bone { surface, motion: placement.motion })
            .collect();
        let surgery = Surgery {
            placed: &placed,
            available_area: self.regions.iter().map(Mesh::area).sum(),
            cut_length: carving.cut_length(),
        };
        let goal = if self.forbidden.is_some() { Goal::AllButSinus } else { Goal::Everything };
        let (mut audit, gap) = rayon::join(
            || self.target.audit(&surgery, goal),
            || self.target.widest_gap(&placed, self.forbidden),
        );
        audit.widest_gap = Some(gap);
        let placements = carving.pieces.iter().map(|(placement, _)| *placement).collect();
        let design = Design::new(design.cuts.clone(), placements);
        Checked { design, breaches: limits.breaches(&audit, goal), carving, audit }
    }
}
