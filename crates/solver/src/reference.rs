//! The `cbc` solver: the whole literal program in one call.

use calvaria_ip_model::{Model, PlacementId, check};

use crate::cbc::{self, Effort};
use crate::clock::Clock;
use crate::{Outcome, SolveError, Status};

/// A rough figure for CBC's peak memory for each coefficient: about 6 GB at the default size.
const BYTES_PER_ENTRY: u64 = 200;

pub(crate) fn solve(model: &Model<'_>, clock: &Clock<'_>) -> Result<Outcome, SolveError> {
    let placements: Vec<_> = (0..model.table().placement_count() as u32).map(PlacementId).collect();
    let covered: u64 =
        model.table().parts().covers.iter().map(|word| u64::from(word.count_ones())).sum();
    let rows_a_face = if model.overlap().allows(2) { 2 } else { 1 };
    let entries = rows_a_face * covered + 2 * placements.len() as u64;
    let (needed, memory) = (entries * BYTES_PER_ENTRY, physical_memory());
    if needed > memory || entries > i32::MAX as u64 {
        return Err(SolveError::TooLarge(format!(
            "the cbc solver needs about {:.1} GB for {} placements, and this machine has {:.1} GB: \
             use the branch-and-price solver, or fewer cuts, rotations or sites",
            needed as f64 / 1e9,
            placements.len(),
            memory as f64 / 1e9
        )));
    }

    let verdict = cbc::solve(model, &placements, Effort::Proof, clock)?;
    let plan = verdict.plan();
    let objective =
        plan.as_ref().map(|plan| check(model, plan)).transpose()?.map(|checked| checked.objective);
    let (status, bound) = match (objective, verdict.complete) {
        (Some(_), true) => (Status::Optimal, objective),
        (Some(objective), false) => {
            (Status::Feasible, Some(verdict.bound.unwrap_or(0.0).min(objective)))
        }
        (None, true) => (Status::Infeasible, None),
        (None, false) => (Status::Unknown, verdict.bound),
    };
    Ok(Outcome {
        status,
        plan,
        objective,
        bound,
        alternatives: Vec::new(),
        highest_coverage: None,
        nodes: 0,
    })
}

#[allow(unsafe_code)]
fn physical_memory() -> u64 {
    // SAFETY: `sysconf` only reads.
    let [pages, size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    u64::try_from(pages.saturating_mul(size)).ok().filter(|&bytes| bytes > 1).unwrap_or(u64::MAX)
}
