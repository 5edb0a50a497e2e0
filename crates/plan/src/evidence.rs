//! What each method can say of its result.

use calvaria_ip_model::{Overlap, PlacementId};
use calvaria_solver::{CoverageRange, Leaves};
use serde::{Deserialize, Serialize};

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

    /// Whether a given plan was tested, and none searched for.
    pub fn is_check(&self) -> bool {
        matches!(self, Self::Check | Self::CheckInModel)
    }

    /// The nodes of the tree that were solved.
    pub fn nodes(&self) -> u64 {
        if let Self::Tree { nodes, .. } = self { *nodes } else { 0 }
    }

    /// CBC's part in the proof.
    pub fn leaves(&self) -> Option<Leaves> {
        if let Self::Tree { leaves, .. } = self { *leaves } else { None }
    }

    /// What local ratio proved.
    pub fn certificate(&self) -> Option<Certificate> {
        if let Self::LocalRatio { certificate, .. } = self { Some(*certificate) } else { None }
    }

    /// The bound that the user's own solver printed.
    pub fn claimed_bound(&self) -> Option<f64> {
        if let Self::External { claimed_bound, .. } = self { *claimed_bound } else { None }
    }

    /// The descents that were made.
    pub fn starts(&self) -> Option<u64> {
        if let Self::Descents { starts } = self { Some(*starts) } else { None }
    }
}

/// What is known of an integer program's optimum.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    /// The cost of the solver's best plan.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every plan.
    pub bound: Option<f64>,
    /// The coverage within reach, where there is no plan.
    pub highest_coverage: Option<CoverageRange>,
    /// The placements that reach it.
    pub widest: Option<Widest>,
    /// The placements in the table.
    pub placements: usize,
    /// Those that stay off a forbidden sinus.
    pub admitted: usize,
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

/// What a run of local ratio proves about its own packing problem: to maximise the sum over placements of
/// λ × covered weight − cost, within every limit but the coverage.
///
/// `ratio × upper_bound ≤ profit ≤ optimum ≤ upper_bound`. It is no ratio on the plan's cost.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// λ, in cost for each unit of weight.
    pub price: f64,
    /// α of the decomposition.
    pub alpha: f64,
    /// The overlap limit of the packing problem: the model's, or 1.
    pub omega: Overlap,
    /// What the run's own choice earns, before it is filled up to the coverage.
    pub profit: f64,
    /// No choice earns more.
    pub upper_bound: f64,
    /// The guarantee, min(1, α) / (m + kα), for at most m pieces a cut and k faces a placement.
    pub ratio: f64,
}
