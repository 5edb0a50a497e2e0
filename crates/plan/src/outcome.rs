//! The result of one cell, whatever the method.

use calvaria_anatomy::OwnScores;
use calvaria_continuous::{Breach, Remedy};
use calvaria_solver::Status;
use serde::{Deserialize, Serialize};

use crate::{Choice, Evidence, Limits, Plan, RefineSettings, SolverSettings, StartUse, Trace};

/// The result of one cell.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// What is proved.
    pub status: Status,
    /// The bone, cut and placed. A search gives it only if it keeps the limits as that solver sees
    /// them: on the bone, or in the integer program's model.
    pub plan: Option<Plan>,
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
    /// How the plan was searched for.
    pub solver: SolverSettings,
    /// How it was refined.
    pub refine: RefineSettings,
    /// Which of all those were in force.
    pub in_force: InForce,
    /// The regions' area as a percentage of the area to cover. Older records lack it.
    pub bone_share: Option<f64>,
    /// How far the head is from normal, where the ideal is a library of enough heads.
    pub shape_score: Option<ShapeScores>,
    /// Every ideal that was tried. Whoever chooses among several fills this in.
    pub ideals: Vec<IdealTried>,
    /// What the user should know about this result.
    pub notices: Vec<String>,
    /// Wall-clock times.
    pub seconds: Seconds,
}

impl Outcome {
    /// The cost of the solver's best plan, before refinement.
    pub fn objective(&self) -> Option<f64> {
        let claimed = self.evidence.bounds().and_then(|bounds| bounds.objective);
        claimed.or(self.plan.as_ref().map(|plan| plan.solved().objective))
    }

    /// A lower bound on the cost of every plan.
    pub fn bound(&self) -> Option<f64> {
        self.evidence.bounds()?.bound
    }

    /// (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        let objective = self.objective()?;
        let bound = self.bound()?;
        Some(if bound < objective { (objective - bound) / objective } else { 0.0 })
    }

    /// The plan as the integer program sees it, if it is one of that.
    pub fn choice(&self) -> Option<&Choice> {
        self.plan.as_ref()?.choice()
    }

    /// Whether its costs and limits are those of the integer program's model.
    pub fn has_model(&self) -> bool {
        self.evidence.bounds().is_some() || self.choice().is_some()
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
    pub fn new(ideal: String, outcome: &Outcome) -> Self {
        let severity = outcome.plan.as_ref().and_then(|plan| plan.severity);
        Self { ideal, status: outcome.status, objective: outcome.objective(), severity }
    }

    /// The index of the first of the best. Without a plan, an ideal that is still open comes before a
    /// hopeless one.
    pub fn best(all: &[Self]) -> Option<usize> {
        let score = |at: usize| all[at].severity.or(all[at].objective).unwrap_or(f64::INFINITY);
        let key = |at: usize| (score(at), all[at].status == Status::Infeasible);
        (0..all.len()).reduce(|best, next| if key(next) < key(best) { next } else { best })
    }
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
