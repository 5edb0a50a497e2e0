//! What any solver of the integer program hands back.

use std::time::Duration;

use calvaria_ip_model::{Model, PlacementId, Plan};
use calvaria_solver::Status;

use crate::{Bounds, Evidence};

pub(super) struct Answer {
    pub elapsed: Duration,
    pub status: Status,
    /// The candidates, cheapest first. They are yet to be checked.
    pub plans: Vec<Plan>,
    /// Without a plan: the placements that cover most. They too are yet to be checked.
    pub widest: Option<Plan>,
    pub evidence: Evidence,
    pub notices: Vec<String>,
}

/// The size of a model, of which nothing else is known.
pub(super) fn bounds(model: &Model<'_>) -> Bounds {
    let placements = model.table().placement_count();
    let all = (0..placements as u32).map(PlacementId);
    let admitted = all.filter(|&placement| model.admits(placement)).count();
    Bounds { objective: None, bound: None, highest_coverage: None, placements, admitted }
}
