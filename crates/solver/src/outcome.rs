//! What a solver answers.

use std::fmt;

use calvaria_ip_model::{Plan, Violation};

/// The relative gap at which a plan counts as optimal.
pub(crate) const OPTIMAL_GAP: f64 = 1e-4;

/// What is known of the model. `Optimal` and `Infeasible` are proofs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The plan is within a relative gap of 1e-4 of the bound.
    Optimal,
    /// There is a plan, but a cheaper one may exist.
    Feasible,
    /// No plan exists.
    Infeasible,
    /// Neither a plan nor a proof that there is none.
    Unknown,
}

impl Status {
    /// Whether it is a proof, which no more time can change.
    pub fn is_proof(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// Where the highest possible coverage lies, in percent.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct CoverageRange {
    /// Some choice of placements covers this much and keeps every other limit.
    pub found: f64,
    /// None covers more.
    pub bound: f64,
}

/// CBC's part in a proof. A program that it gets whole is one leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Leaves {
    /// The nodes of the tree that CBC closed.
    pub closed: u64,
    /// Its wall-clock time on leaves, closed or not, summed over the threads.
    pub seconds: f64,
}

/// The result of a solve. Every plan in it has passed the checker.
#[derive(Clone, Debug)]
pub struct Solution {
    /// What is proved.
    pub status: Status,
    /// The best plan, unless the status is infeasible or unknown.
    pub plan: Option<Plan>,
    /// Its cost.
    pub objective: Option<f64>,
    /// A lower bound on the cost of every plan.
    pub bound: Option<f64>,
    /// Other good plans, cheapest first, that differ from each other in several pieces.
    pub alternatives: Vec<Plan>,
    /// The coverage within reach, where there is no plan.
    pub highest_coverage: Option<CoverageRange>,
    /// The placements that reach that coverage. They keep every other limit.
    pub widest: Option<Plan>,
    /// Nodes of the tree solved.
    pub nodes: u64,
    /// Those of them that CBC closed.
    pub leaves: Leaves,
    /// What went wrong on the way without costing the result, such as a crash of CBC.
    pub notices: Vec<String>,
}

impl Solution {
    /// The relative gap (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        Some(relative_gap(self.objective?, self.bound?))
    }
}

pub(crate) fn relative_gap(objective: f64, bound: f64) -> f64 {
    if bound >= objective { 0.0 } else { (objective - bound) / objective }
}

/// Why a solve gave no answer.
#[derive(Debug, thiserror::Error)]
pub enum SolveError {
    /// The model would not fit in memory with this solver.
    #[error("{0}")]
    TooLarge(String),
    /// The underlying solver could not run.
    #[error("the solver failed: {0}")]
    Backend(String),
    /// The checker rejected the solver's plan.
    #[error("the solver's plan fails the checker, which is a bug in Calvaria: {0}")]
    Rejected(#[from] Violation),
}
