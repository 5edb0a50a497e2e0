//! The bone and the ideal, and the verdict on any design for them.

use calvaria_audit::{Audit, Bone, Goal, Surgery, Target};
use calvaria_geometry::{Bvh, Mesh, Point};

use crate::{Breach, Carving, Design, Limits};

/// A skull's regions and its ideal, in one frame with the rim at z = 0 and the midline at x = 0.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Problem<'a> {
    /// The bone that may move: outward sheets, each connected.
    pub regions: &'a [Mesh],
    /// The ideal, which is star-shaped about the origin.
    pub target: &'a Target,
    /// The strip of the ideal that must stay bare, if any.
    pub forbidden: Option<&'a Mesh>,
    /// A point inside the skull, which sees every region from behind.
    pub centre: Point,
}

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

impl<'a> Problem<'a> {
    /// Joins the inputs.
    pub fn new(
        regions: &'a [Mesh],
        target: &'a Target,
        forbidden: Option<&'a Mesh>,
        centre: Point,
    ) -> Self {
        Self { regions, target, forbidden, centre }
    }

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
