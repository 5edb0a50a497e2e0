//! The bone and the ideal.

use calvaria_audit::{Bending, FixedBone, Goal, Target};
use calvaria_geometry::{Mesh, Point};

/// A skull's regions and its ideal, in one frame with the rim at z = 0 and the midline at x = 0.
#[derive(Clone, Copy)]
pub struct Operation<'a> {
    /// The bone that may move: outward sheets, each connected.
    pub regions: &'a [Mesh],
    /// The ideal, which is star-shaped about the origin.
    pub target: &'a Target,
    /// The part of the ideal that must stay bare, if any: a strip, or the fixed bone's shadow.
    pub forbidden: Option<&'a Mesh>,
    /// A point inside the skull, which sees every region from behind.
    pub centre: Point,
    /// The bone that stays. Without it, nothing is known of the whole head, and no limit on that
    /// can hold.
    pub fixed: Option<&'a FixedBone>,
    /// The thickness of the bone, in mm, by which a change of curvature is a strain.
    pub thickness: f64,
    /// The region that is advanced as a bandeau. It stays whole, and no other bone is left out.
    pub bandeau: Option<usize>,
}

impl<'a> Operation<'a> {
    /// Joins the inputs.
    pub fn new(
        regions: &'a [Mesh],
        target: &'a Target,
        forbidden: Option<&'a Mesh>,
        centre: Point,
    ) -> Self {
        Self {
            regions,
            target,
            forbidden,
            centre,
            fixed: None,
            thickness: Bending::USUAL_THICKNESS,
            bandeau: None,
        }
    }

    /// What 100% coverage means.
    pub fn goal(&self) -> Goal {
        if self.forbidden.is_some() { Goal::AllButSinus } else { Goal::Everything }
    }
}
