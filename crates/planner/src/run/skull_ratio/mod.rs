//! Local ratio on the skull itself: placements are sets of faces, and a placement's profit is a
//! price λ times the weight it covers, less its cost. A quick heuristic with a certificate.
//! Knows no geometry and no linear programme.

mod candidates;
mod packing;
mod run;
mod search;
#[cfg(test)]
mod tests;

use calvaria_ip_model::{Overlap, Plan};
pub use search::solve_until;

/// What one run proves about its own packing problem: to maximise the sum over placements of
/// λ × covered weight − cost, within every limit but the coverage.
///
/// `ratio × upper_bound ≤ profit ≤ optimum ≤ upper_bound`. It is no ratio on the plan's cost.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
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

/// The best of all runs. A missed coverage proves nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The cheapest plan found. It has passed the checker.
    pub plan: Option<Plan>,
    /// Its cost.
    pub objective: Option<f64>,
    /// The percentage that the plan covers or, without one, the highest that any run reached.
    pub coverage: f64,
    /// No plan costs less: the best λ × required weight − upper bound of any run, or 0.
    pub bound: f64,
    /// That of the run behind the plan, or behind the highest coverage.
    pub certificate: Certificate,
    /// How many runs were made.
    pub runs: u32,
}
