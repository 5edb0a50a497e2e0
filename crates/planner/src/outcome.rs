//! What planning or checking one cell gives. [`Summary`](crate::Summary) is its stored form.

use calvaria_audit::{Audit, Head};
use calvaria_continuous::{Breach, Design, Remedy};
use calvaria_geometry::{Mesh, Motion};
use calvaria_ip_model::{CutId, FaceId, PieceId, PlacementId, RegionId};
use calvaria_solver::{CoverageRange, Leaves, Status};
use calvaria_views::Sawing;

use crate::{
    Candidate, Certificate, IdealTried, InForce, Limits, Refined, Seconds, Settings, ShapeScores,
    StartUse, Trace, Widest,
};

/// The result of one cell.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// What is proved.
    pub status: Status,
    /// The bone, cut and placed. A search gives it only if it keeps the limits as that solver sees
    /// them: on the bone, or in the integer program's model.
    pub plan: Option<Plan>,
    /// What comes nearest, where the integer program has no plan.
    pub widest: Option<Widest>,
    /// The limits that the plan's pieces break on the patient's bone or, without a plan, that the
    /// nearest try broke. Only a bare list of placements is judged by the model.
    pub breaches: Vec<Breach>,
    /// What to do about it, where the continuous solver has no plan.
    pub remedy: Option<Remedy>,
    /// What the method can say of its result.
    pub evidence: Evidence,
    /// How the search came to its result.
    pub trace: Trace,
    /// What became of the earlier plan, if the search was given one.
    pub start: Option<StartUse>,
    /// The limits that were asked for.
    pub limits: Limits,
    /// The settings that were asked for.
    pub settings: Settings,
    /// Which of all those were in force.
    pub in_force: InForce,
    /// The regions' area as a percentage of the area to cover.
    pub bone_share: f64,
    /// The shape score before any plan, where the ideal is a library that gives one.
    pub(crate) shape_scores: Option<ShapeScores>,
    /// Every ideal that was tried. Whoever chooses among several fills this in.
    pub ideals: Vec<IdealTried>,
    /// What the user should know about this result.
    pub notices: Vec<String>,
    /// Wall-clock times.
    pub seconds: Seconds,
}

/// What is done to a skull, and what that does. All of it is in the head frame.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The pieces that are put back.
    pub pieces: Vec<Piece>,
    /// The pieces in their final places, on the full meshes.
    pub audit: Audit,
    /// The same for every region left where it is.
    pub unmoved: Audit,
    /// The ideal, measured as a head.
    pub ideal: Head,
    /// The bone of the vault that stays.
    pub fixed: Mesh,
    /// How the pieces follow from the regions.
    pub origin: Origin,
    /// The objective as a percentage of the ideal's volume, where it is a volume.
    pub severity: Option<f64>,
    /// The shape score of the head that is left, where the ideal is a library that gives one.
    pub shape_score: Option<f64>,
    pub(crate) sawing: Sawing,
}

/// Bone that moves as one rigid body.
#[derive(Clone, Debug)]
pub struct Piece {
    /// The region whose bone it is, or most of it.
    pub region: RegionId,
    /// Its surface, where the bone was.
    pub mesh: Mesh,
    /// From there to its final place.
    pub motion: Motion,
    /// Its distance to the ideal there, integrated over it, in mm³.
    pub volume: f64,
}

/// How a plan's pieces follow from the regions.
#[derive(Clone, Debug)]
pub enum Origin {
    /// They are placements of the integer program.
    Placements(Box<Choice>),
    /// They are carved by planes and trimmed.
    Design(Design),
    /// They were given as meshes.
    Meshes,
}

/// A plan as the integer program sees it.
#[derive(Clone, Debug)]
pub struct Choice {
    /// One for each of the plan's pieces.
    pub placements: Vec<Chosen>,
    /// Their cost, before refinement.
    pub objective: f64,
    /// The percentage of the faces' weight that they cover.
    pub coverage: f64,
    /// The most of them on one face.
    pub max_overlap: u32,
    /// They, on the full meshes.
    pub audit: Audit,
    /// The model's view of the pieces after refinement.
    pub refined: Refined,
    /// Which of the solver's plans this is, where several were refined.
    pub candidate: Option<Candidate>,
}

/// One placement of a [`Choice`].
#[derive(Clone, Debug)]
pub struct Chosen {
    /// Its number in the table, unless it was moved by hand.
    pub placement: Option<PlacementId>,
    /// Its piece.
    pub piece: PieceId,
    /// The cut that frees the piece; `None` for a whole region.
    pub cut: Option<CutId>,
    /// Its motion, before refinement.
    pub motion: Motion,
    /// Its cost w.
    pub cost: f64,
    /// The faces that it covers.
    pub covers: Vec<FaceId>,
    /// The cost of the piece after refinement.
    pub refined_cost: f64,
}

/// What a method can say of its result.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// An exact solver searched a tree.
    Tree {
        /// What it proved.
        bounds: Bounds,
        /// The nodes that it solved.
        nodes: u64,
        /// CBC's part in that, where it had one.
        leaves: Option<Leaves>,
    },
    /// Local ratio ran.
    LocalRatio {
        /// What it proved of the cost.
        bounds: Bounds,
        /// What it proved of the profit that it maximised.
        certificate: Certificate,
    },
    /// The user's own program ran.
    External {
        /// The cost of its best plan. There is no bound.
        bounds: Bounds,
        /// The highest lower bound that it printed, which nothing has checked.
        claimed_bound: Option<f64>,
    },
    /// The continuous solver, which proves nothing, made descents.
    Descents {
        /// How many.
        starts: u64,
    },
    /// Nothing was searched for: a given plan was tested.
    Check,
    /// The same for a bare list of placements, which is tested on the model's faces.
    CheckInModel,
}

/// What is known of an integer program's optimum.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The cost of the solver's best plan.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every plan.
    pub bound: Option<f64>,
    /// The coverage within reach, where there is no plan.
    pub highest_coverage: Option<CoverageRange>,
    /// The placements in the table.
    pub placements: usize,
    /// Those that stay off a forbidden sinus.
    pub admitted: usize,
}

impl Bounds {
    /// (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        let objective = self.objective?;
        let bound = self.bound?;
        Some(if bound < objective { (objective - bound) / objective } else { 0.0 })
    }
}

impl Evidence {
    /// What is known of the optimum, if an integer program was solved.
    pub fn bounds(&self) -> Option<&Bounds> {
        match self {
            Self::Tree { bounds, .. }
            | Self::LocalRatio { bounds, .. }
            | Self::External { bounds, .. } => Some(bounds),
            Self::Descents { .. } | Self::Check | Self::CheckInModel => None,
        }
    }
}
