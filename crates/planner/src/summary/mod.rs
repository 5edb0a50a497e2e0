//! The result of one cell, small enough to store and complete enough to draw again.

mod convert;
mod facts;
mod head;
mod verdict;

use calvaria_anatomy::OwnScores;
use calvaria_audit::{Audit, Head};
use calvaria_continuous::{Breach, Cut, Remedy, Trimming};
use calvaria_geometry::Motion;
use calvaria_ip_model::{CutId, Overlap, PieceId, PlacementId, RegionId};
use calvaria_solver::{CoverageRange, Leaves, Status};
use serde::{Deserialize, Serialize};

use crate::{Limits, RefineSettings, SolverSettings, StartUse, Trace};

/// What planning one cell found. Whatever needs a plan is `None` or empty without one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The limits asked for.
    pub limits: Limits,
    /// Which limits and settings were in force. Older records lack it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub in_force: Option<InForce>,
    /// How the plan was searched for.
    pub solver: SolverSettings,
    /// How it was refined.
    pub refine: RefineSettings,
    /// What is proved.
    pub status: Status,
    /// The cost of the solver's best plan, before refinement.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every plan.
    pub bound: Option<f64>,
    /// (objective − bound) / objective.
    pub gap: Option<f64>,
    /// A lower bound that the user's own solver printed, which nothing has checked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claimed_bound: Option<f64>,
    /// How the search came to its result. Older records lack it.
    #[serde(default, skip_serializing_if = "Trace::is_empty")]
    pub trace: Trace,
    /// The percentage that `pieces` cover in the model, before refinement.
    pub coverage: Option<f64>,
    /// The most pieces on one face, before refinement.
    pub max_overlap: Option<u32>,
    /// The coverage within reach, where there is no plan.
    pub highest_coverage: Option<CoverageRange>,
    /// The placements that reach it. Older records lack them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub widest: Option<Widest>,
    /// The regions' area as a percentage of the area to cover. Older records lack it.
    pub bone_share: Option<f64>,
    /// The placements that stay off a forbidden sinus.
    pub placements: usize,
    /// All placements in the table.
    pub placements_built: usize,
    /// Nodes of the search tree solved.
    pub nodes: u64,
    /// CBC's part in the proof, where it had one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leaves: Option<Leaves>,
    /// The placed pieces.
    pub pieces: Vec<PlacedPiece>,
    /// Which plan `pieces` belong to, where several were asked for.
    pub candidate: Option<Candidate>,
    /// The model's view of the refined plan.
    pub refined: Option<Refined>,
    /// The plan at full resolution.
    pub audit: Option<Audits>,
    /// The objective as a percentage of the ideal's volume, so that size drops out.
    pub severity: Option<f64>,
    /// How far the head is from normal, where the ideal is a library of enough heads.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape_score: Option<ShapeScores>,
    /// Every ideal that was tried, where this one was chosen among several.
    pub ideals: Vec<IdealTried>,
    /// What local ratio proves, where it was the solver.
    pub certificate: Option<Certificate>,
    /// What the continuous solver did, where it was the solver.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub continuous: Option<Continuous>,
    /// What became of the earlier plan, if the search was given one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<StartUse>,
    /// The limits that the plan breaks, where it was checked and not searched for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checked: Option<Vec<Breach>>,
    /// Whether those are the model's limits, as for a bare list of placements.
    #[serde(skip)]
    pub(crate) is_checked_in_model: bool,
    /// What the user should know about this result.
    pub notices: Vec<String>,
    /// Wall-clock times.
    pub seconds: Seconds,
}

impl Summary {
    /// The placed pieces that come from a cut.
    pub fn cut_pieces(&self) -> usize {
        self.pieces.iter().filter(|piece| piece.cut.is_some()).count()
    }

    /// Whether its limits are those of the integer program, and not of the audit.
    pub(crate) fn has_model(&self) -> bool {
        self.continuous.is_none()
    }

    /// The limits in force, also where the record is too old to hold them.
    pub(crate) fn limits_in_force(&self) -> Limits {
        let stored = self.in_force.as_ref().map(|in_force| in_force.limits);
        stored.unwrap_or_else(|| self.limits.in_force(self.solver.method))
    }

    /// The regions placed whole.
    pub fn whole_regions(&self) -> usize {
        self.pieces.len() - self.cut_pieces()
    }
}

/// What a solver was held to, of all that it was given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InForce {
    /// The limits, with their defaults filled in.
    pub limits: Limits,
    /// The settings that have no meaning for the solver, by their names in a spec.
    pub ignored: Vec<String>,
}

/// One piece of a plan. Its motions are in the head frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlacedPiece {
    /// Its place among the prepared pieces.
    pub piece: PieceId,
    /// Its number in the table, if it is a placement. Older records lack it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placement: Option<PlacementId>,
    /// The region whose bone it is.
    pub region: RegionId,
    /// The cut that frees it; `None` for a whole region. Continuous cuts go by their region.
    pub cut: Option<CutId>,
    /// In a continuous plan, its part of the region, which is then the prepared piece.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<usize>,
    /// Its area, by which a stored summary is matched to freshly prepared pieces.
    pub area: f64,
    /// The cost w of its placement.
    pub cost: f64,
    /// The faces that its placement covers.
    pub covers: Vec<u32>,
    /// Its placement.
    #[serde(with = "stored_motion")]
    pub motion: Motion,
    /// Its cost after refinement.
    pub refined_cost: f64,
    /// Its place after refinement.
    #[serde(with = "stored_motion")]
    pub refined_motion: Motion,
}

/// The placements of highest coverage that a search found. They keep every other limit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Widest {
    /// The percentage that they cover.
    pub coverage: f64,
    /// Their cost, which was not minimised.
    pub objective: f64,
    /// Their numbers in the table.
    pub placements: Vec<PlacementId>,
}

/// The continuous solver's own results.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Continuous {
    /// The descents made.
    pub starts: u64,
    /// The plan's planes, in the head frame. Any other trims follow from them and the pieces' order.
    pub cuts: Vec<Cut>,
    /// What the pieces are trimmed against.
    #[serde(default)]
    pub trimming: Trimming,
    /// The width of bone that the saw takes, in mm.
    #[serde(default)]
    pub kerf: f64,
    /// Without a plan: the limits that the nearest try broke.
    pub breaches: Vec<Breach>,
    /// Without a plan: what to do about it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub remedy: Option<Remedy>,
}

/// The plan that refined best among several.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    /// Its rank by cost before refinement; 1 is the solver's best.
    pub rank: usize,
    /// How many plans were refined.
    pub tried: usize,
    /// Its cost before refinement.
    pub objective: f64,
}

/// How well one of several ideals suits the skull.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IdealTried {
    /// The ideal's name or, for a scan, its number.
    pub ideal: String,
    /// What was proved with it.
    pub status: Status,
    /// The cost of the best plan on it.
    pub objective: Option<f64>,
    /// That cost without the size.
    pub severity: Option<f64>,
}

impl IdealTried {
    /// Notes what planning on one ideal found.
    pub fn new(ideal: impl ToString, summary: &Summary) -> Self {
        let Summary { status, objective, severity, .. } = *summary;
        Self { ideal: ideal.to_string(), status, objective, severity }
    }

    /// The index of the first of the best.
    pub fn best(all: &[Self]) -> Option<usize> {
        (0..all.len())
            .reduce(|best, next| if all[next].is_better_than(&all[best]) { next } else { best })
    }

    /// Lower is better. Without a plan, an ideal that is still open comes before a hopeless one.
    pub fn is_better_than(&self, other: &Self) -> bool {
        let key = |tried: &Self| {
            let score = tried.severity.or(tried.objective).unwrap_or(f64::INFINITY);
            (score, tried.status == Status::Infeasible)
        };
        key(self) < key(other)
    }
}

/// Cost and cover, worked out again after refinement.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refined {
    /// The cost (2.1.1).
    pub objective: f64,
    /// The percentage of the allowed faces that is covered.
    pub coverage: f64,
    /// The most pieces on one face.
    pub max_overlap: u32,
    /// How many forbidden faces are covered.
    pub sinus_faces_covered: usize,
}

/// The same measures at three stages.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Audits {
    /// Every region left where it is.
    pub unmoved: Audit,
    /// The pieces where the solver put them.
    pub placed: Audit,
    /// The pieces after refinement.
    pub refined: Audit,
    /// The ideal, measured as a head. Older records lack it.
    pub ideal: Option<Head>,
}

/// How far a head's shape is from a library's. It is no diagnosis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShapeScores {
    /// The skull as it is.
    pub before: f64,
    /// The head that the refined plan leaves.
    pub after: Option<f64>,
    /// The library's own heads.
    pub library: OwnScores,
}

/// What a run of local ratio proves about the profit that it maximised.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// What a unit of covered weight earns. A placement profits by its earnings less its cost.
    pub price: f64,
    /// The overlap limit of the packing problem that was run.
    pub omega: Overlap,
    /// The parameter α of the run.
    pub alpha: f64,
    /// The profit of the chosen placements.
    pub profit: f64,
    /// No choice has more.
    pub upper_bound: f64,
    /// The share of the best profit that is guaranteed before the run.
    pub ratio: f64,
}

/// Wall-clock seconds for each step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Seconds {
    /// Building the table. Whoever built it fills this in.
    pub table: f64,
    /// The solve.
    pub solve: f64,
    /// Refinement.
    pub refine: f64,
    /// The audit.
    pub audit: f64,
}

/// A motion as a translation and a unit quaternion, real part last. It reads back bit for bit.
mod stored_motion {
    use calvaria_geometry::{Motion, Vector};
    use nalgebra::{Quaternion, UnitQuaternion};
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    pub fn serialize<S: Serializer>(motion: &Motion, serializer: S) -> Result<S::Ok, S::Error> {
        let shift = motion.translation;
        let turn = motion.rotation;
        [shift.x, shift.y, shift.z, turn.i, turn.j, turn.k, turn.w].serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Motion, D::Error> {
        let [x, y, z, i, j, k, w] = <[f64; 7]>::deserialize(deserializer)?;
        let turn = Quaternion::new(w, i, j, k);
        if (turn.norm() - 1.0).abs() < 1e-6 {
            Ok(Motion::from_parts(Vector::new(x, y, z).into(), UnitQuaternion::new_unchecked(turn)))
        } else {
            Err(D::Error::custom("the motion is not rigid"))
        }
    }
}
