//! What a page shows. Everything is in the head frame, in millimetres.

use calvaria_audit::Disc;
use calvaria_geometry::{Mesh, Motion, Point};
use calvaria_plan::{Fact, Grid};

use crate::render::Colour;

/// One plan, or the lack of one.
#[derive(Clone, Default)]
pub struct Page {
    /// The heading, or in a series the name of this step.
    pub title: String,
    /// The address of the place in another page that lists this plan.
    pub way_back: Option<String>,
    pub(super) verdict: Option<String>,
    /// What the reader should know next.
    pub notices: Vec<String>,
    pub(super) facts: Vec<Fact>,
    pub(super) head_table: Grid,
    pub(super) audit_table: Grid,
    pub(super) piece_table: Grid,
    /// In an order in which they can be made.
    pub(super) cuts: Vec<String>,
    pub(super) ideal: Mesh,
    pub(super) sinus_faces: Vec<usize>,
    pub(super) fixed: Shown,
    /// The height of a level section through the bandeau.
    pub(super) level: f64,
    /// A band of the base under the rim.
    pub(super) base: Mesh,
    /// All the bone that comes off, the placed pieces first.
    pub(super) pieces: Vec<Shown>,
    /// The last is shown first. There are none without a plan.
    pub(super) stages: Vec<Stage>,
}

/// Some bone, where it was.
#[derive(Clone, Default)]
pub(super) struct Shown {
    pub name: String,
    pub mesh: Mesh,
    /// Each vertex's distance to the ideal.
    pub distances: Vec<f64>,
    pub arrow: Vec<Point>,
}

/// A version of the result, such as before or after refinement.
#[derive(Clone, Default)]
pub(super) struct Stage {
    pub name: String,
    /// In the order of the page's pieces.
    pub placed: Vec<Placed>,
    /// How many pieces lie over each face of the ideal.
    pub layers: Vec<u8>,
    pub steps: Vec<StepAt>,
    pub widest_gap: Option<Disc>,
}

/// Where a stage puts a piece.
#[derive(Clone)]
pub(super) struct Placed {
    pub motion: Motion,
    /// Each vertex's distance to the ideal there.
    pub distances: Vec<f64>,
    pub figures: PieceFigures,
    pub bent: Option<BentShape>,
}

/// A piece after bending, and before its motion.
#[derive(Clone)]
pub(super) struct BentShape {
    pub vertices: Vec<Point>,
    pub arrow: Vec<Point>,
    /// The bending strain at each vertex, in percent.
    pub strains: Vec<f64>,
    /// Each kerf's line, before bending and after.
    pub kerfs: Vec<[Vec<Point>; 2]>,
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
    /// The furthest that bending takes it from a rigid copy, in mm.
    pub bend: f64,
    /// Its greatest bending strain, in percent.
    pub strain: f64,
}

/// A point of an edge that stands above or below the bone beside it.
#[derive(Clone, Copy)]
pub(super) struct StepAt {
    pub point: Point,
    pub height: f64,
}

impl Page {
    /// Whether a piece is left out of a plan that exists.
    pub(super) fn is_unused(&self, piece: usize) -> bool {
        self.stages.first().is_some_and(|stage| piece >= stage.placed.len())
    }

    pub(super) fn colour_of(&self, piece: usize) -> Colour {
        if self.is_unused(piece) { Colour::BONE } else { Colour::piece(piece) }
    }
}
