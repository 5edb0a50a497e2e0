//! CBC on the placements that survive at a node.

use calvaria_cbc::{Search, Tools};
use calvaria_ip_model::PlacementId;

use crate::literal;
use crate::problem::Goal;
use crate::search::Shared;

/// Offers the best plan of these placements below the cutoff, and says whether CBC proved that
/// they hold no better one.
pub(super) fn close(shared: &Shared<'_>, placements: &[PlacementId]) -> bool {
    let search = || Search {
        tools: Tools::None,
        cutoff: Some(shared.incumbents.cutoff(Goal::Cost)),
        ..Search::default()
    };
    shared.take_in(literal::solve(shared.problem.model, placements.to_vec(), search, || {
        shared.must_stop()
    }))
}
