//! The bone and the ideal.

use calvaria_audit::Target;
use calvaria_geometry::{Mesh, Point};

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
}
