//! CBC on the small core of placements that the best plans use.

use crate::SolveError;
use crate::cbc::{self, Effort};
use crate::search::Shared;

pub(crate) fn recombine(shared: &Shared<'_>) -> Result<(), SolveError> {
    let elite = shared.incumbents.elite();
    if elite.len() < 2 {
        return Ok(());
    }
    let mut placements: Vec<_> =
        elite.iter().flat_map(|scored| scored.plan.placements()).copied().collect();
    placements.sort_unstable();
    placements.dedup();
    if let Some(plan) =
        cbc::solve(shared.problem.model, &placements, Effort::Nodes(50), shared.clock)?.plan()
    {
        shared.incumbents.offer_plan(&plan);
    }
    Ok(())
}
