//! Tables and plans that a caller hands in.

use calvaria_ip_model::{PlacementId, Plan, Table, check};

use crate::assembly::Assembly;
use crate::{Audit, Limits, PlanError, Prepared};

/// A table is checked at this many spots, each of this many placements.
const SPOTS: usize = 20;
const SPOT: usize = 100;

/// Whose costs a table may hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Costs {
    Ours,
    Any,
}

impl Prepared {
    /// Checks a plan from any solver, and measures it on the full meshes, unrefined. `table` must
    /// come from [`Self::build_table`], but its costs may be [your own](Table::repriced). It is an
    /// error if the plan breaks a limit on the bone that has been [set](Limits::set).
    pub fn audit_plan(
        &self,
        table: &Table,
        limits: &Limits,
        plan: &Plan,
    ) -> Result<Audit, PlanError> {
        if !self.has_built(table, Costs::Any) {
            return Err(PlanError::Mismatch("placement table"));
        }
        let model = self.model(table, limits);
        check(&model, plan)?;
        let assembly = Assembly::new(self, &model, limits, plan);
        let audit = assembly.full_audit(&assembly.solved);
        let breaches = limits.given_breaches(&audit);
        if breaches.is_empty() { Ok(audit) } else { Err(PlanError::Breaks(breaches)) }
    }

    /// A table does not say how it was made, so some of its placements are scored again.
    pub(crate) fn has_built(&self, table: &Table, costs: Costs) -> bool {
        let placer = &self.placer;
        let count = table.placement_count();
        if table.pieces().len() != placer.pieces().len() || table.weights() != placer.weights() {
            return false;
        }
        let spots = (0..count).step_by(count.div_ceil(SPOTS).max(SPOT));
        let indices = spots.flat_map(|first| first..(first + SPOT).min(count));
        let sample: Vec<PlacementId> = indices.map(|index| PlacementId(index as u32)).collect();
        let mut by_piece = sample.chunk_by(|a, b| table.piece_of(*a) == table.piece_of(*b));
        by_piece.all(|placements| self.scores_alike(table, placements, costs))
    }

    /// Whether some placements of one piece have the cost and cover that `table` gives them.
    fn scores_alike(&self, table: &Table, placements: &[PlacementId], costs: Costs) -> bool {
        let placer = &self.placer;
        let piece = table.piece_of(placements[0]);
        let poses = placer.placement_limit() / placer.pieces().len() as u64;
        let mut scorer = placer.scorer(piece);
        placements.iter().all(|&placement| {
            let pose = table.pose(placement);
            let cost = table.cost(placement);
            if u64::from(pose.0) >= poses {
                return false;
            }
            let score = scorer.score(&placer.motion(piece, pose));
            let agrees = |again: f64| (again - cost).abs() <= 1e-6 * (1.0 + cost);
            (costs == Costs::Any || score.cost.is_some_and(agrees))
                && table.faces(placement).eq(score.covers)
        })
    }
}
