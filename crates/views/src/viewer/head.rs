//! What a page shows of the whole head.

use calvaria_geometry::{Mesh, Point, Vector};

use crate::viewer::{Page, Piece, Table};

/// A plan with the bone that stays.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WholePage {
    /// The pieces and the words.
    pub page: Page,
    /// What the plan means for the bone, which is said before all else.
    pub verdict: Option<String>,
    /// The rest of the head.
    pub head: Head,
    /// The address of the place in another page that lists this plan.
    pub way_back: Option<String>,
}

/// The bone that stays, and how the pieces join it. Start from the default.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Head {
    /// The bone of the vault that stays.
    pub fixed: Piece,
    /// A band of the base under the rim.
    pub base: Mesh,
    /// For each of the page's stages.
    pub stages: Vec<StageMeasures>,
    /// The head's measures, which lead the page.
    pub measures: Table,
    /// The line of each piece's arrow, where the bone was.
    pub arrows: Vec<Vec<Point>>,
    /// Each piece's figures.
    pub pieces: Table,
    /// The cuts, in an order in which they can be made.
    pub cuts: Vec<String>,
}

/// What was measured of one version of the result.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StageMeasures {
    /// Along the pieces' edges.
    pub steps: Vec<Step>,
    /// In the order in which the stage places them.
    pub pieces: Vec<PieceFigures>,
    /// The widest.
    pub gap: Option<Gap>,
}

/// One piece in its place.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct PieceFigures {
    /// Its mean distance to the ideal, in mm.
    pub distance: f64,
    /// The mean distance that its bone moves, in mm.
    pub travel: f64,
    /// The angle of its rotation, in degrees.
    pub turn: f64,
}

/// A disc of the ideal with no bone over it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// Its centre.
    pub centre: Point,
    /// The ideal's outward unit normal there.
    pub normal: Vector,
    /// Its diameter.
    pub diameter: f64,
}

/// A point of an edge that has other bone beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub(crate) point: Point,
    pub(crate) height: f64,
}

impl Step {
    /// The edge stands `height` above or below that bone.
    pub fn new(point: Point, height: f64) -> Self {
        Self { point, height }
    }
}
