//! CBC on the placements that survive at a node.

use calvaria_cbc::{CbcSearch, Tools};
use calvaria_ip_model::PlacementId;

use crate::incumbents::lock;
use crate::literal::{self, Part};
use crate::packed::Goal;
use crate::restrictions::Decision;
use crate::search::Shared;

/// Offers the best plan below the cutoff that keeps the decisions and uses only these placements.
/// Says whether CBC proved, within its limit on `nodes`, that there is no better one.
pub(super) fn close(
    shared: &Shared<'_>,
    placements: &[PlacementId],
    decisions: &[Decision],
    nodes: Option<u32>,
) -> bool {
    let cutoff = Some(shared.incumbents.cutoff(Goal::Cost));
    let search = || CbcSearch { tools: Tools::None, cutoff, nodes, time_limit: None };
    let (part, began) =
        (Part { placements: placements.to_vec(), decisions }, shared.clock.elapsed());
    let answer = literal::solve(shared.packed.model, part, search, || shared.must_stop());
    let is_closed = match answer {
        Ok(verdict) => {
            if let Some((plan, _)) = verdict.best {
                shared.incumbents.offer_plan(&plan);
            }
            verdict.complete
        }
        // A failure costs the search nothing but this answer.
        Err(error) => {
            let _ = shared.failure.set(error);
            false
        }
    };
    let mut leaves = lock(&shared.leaves);
    leaves.closed += u64::from(is_closed);
    leaves.seconds += shared.clock.elapsed().saturating_sub(began).as_secs_f64();
    is_closed
}
