//! Tests a plan of the integer program, on a table of its own placements alone.

use calvaria_continuous::slide::Body;
use calvaria_ip_model::{
    Piece, PieceId, PlacementId, Plan, Pose, Table, TableParts, Violation, check,
};

use super::Verdict;
use crate::assembly::{Assembly, Place};
use crate::steps::ListedPiece;
use crate::{Limits, PlanError, Prepared};

impl Prepared {
    pub(super) fn judge_placements(
        &self,
        mut listed: Vec<ListedPiece>,
        limits: &Limits,
    ) -> Result<Verdict, PlanError> {
        let pieces = self.resolve(&mut listed)?;
        let bodies: Vec<Body> =
            pieces.iter().map(|&id| Body::new(self.placer.piece(id).mesh())).collect();
        let place = |index: usize, motion| self.place(pieces[index], &bodies[index], motion);
        let solved: Vec<Place> = (0..pieces.len()).map(|at| place(at, listed[at].motion)).collect();
        let refined: Vec<Place> =
            (0..pieces.len()).map(|at| place(at, listed[at].refined_motion)).collect();

        let table = self.table_of(&pieces, &solved);
        let model = &self.model(&table, limits);
        let everything: Plan = (0..pieces.len() as u32).map(PlacementId).collect();
        let numbers = listed.iter().map(|piece| piece.placement).collect();

        let assembly = Assembly { prepared: self, model, limits, pieces, bodies, solved, numbers };
        assembly.verdict(&everything, &refined, Judge::Bone)
    }

    /// The piece of each. Only a placement's number needs the whole table.
    pub(crate) fn resolve(&self, listed: &mut [ListedPiece]) -> Result<Vec<PieceId>, PlanError> {
        let is_renumbered = listed.iter().any(|piece| piece.renumbered.is_some());
        let table = is_renumbered.then(|| self.build_table(&|_, _| ())).transpose()?;
        let resolve = |(piece, number): (&mut ListedPiece, usize)| {
            let (Some(placement), Some(table)) = (piece.renumbered, &table) else {
                return self.find_piece(piece).ok_or_else(|| {
                    PlanError::Setting(format!(
                        "the `region`, `cut` and `part` of piece {number} name no piece of the model; undo the edit"
                    ))
                });
            };
            let count = table.placement_count();
            if placement.index() >= count {
                let cause = format!(
                    "piece {number} has the `placement` {placement}; give one under {count}"
                );
                return Err(PlanError::Setting(cause));
            }
            let id = table.piece_of(placement);
            piece.placement = Some(placement);
            piece.motion = self.placer.motion(id, table.pose(placement));
            piece.refined_motion = piece.motion;
            Ok(id)
        };
        listed.iter_mut().zip(1..).map(resolve).collect()
    }

    /// The model's pieces, with these placements and no others.
    fn table_of(&self, pieces: &[PieceId], places: &[Place]) -> Table {
        let weights = self.placer.weights().to_vec();
        let words = weights.len().div_ceil(64);
        let mut parts = TableParts {
            weights,
            pieces: Vec::new(),
            starts: vec![0],
            costs: Vec::new(),
            covers: Vec::new(),
            poses: vec![Pose(0); pieces.len()],
        };
        for (id, piece) in (0..).map(PieceId).zip(self.placer.pieces()) {
            parts.pieces.push(Piece { region: piece.region(), cut: piece.cut() });
            for (_, place) in pieces.iter().zip(places).filter(|(placed, _)| **placed == id) {
                let mut cover = vec![0; words];
                for face in &place.covers {
                    cover[face.index() / 64] |= 1 << (face.index() % 64);
                }
                parts.covers.extend(cover);
                parts.costs.push(place.cost as _);
            }
            parts.starts.push(parts.costs.len() as _);
        }
        Table::new(parts).expect("the parts fit together")
    }
}

/// Where coverage, overlap and the sinus are tested.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Judge {
    /// On the pieces in their final places, as for any other plan.
    Bone,
    /// On the model's faces, before refinement.
    Model,
}

impl Assembly<'_> {
    /// `chosen` are its placements in its model's table.
    pub(super) fn verdict(
        &self,
        chosen: &Plan,
        refined: &[Place],
        judge: Judge,
    ) -> Result<Verdict, PlanError> {
        let limits = self.limits;
        if let Err(twice) = check(self.model, chosen)
            && !is_of_a_limit(&twice)
        {
            return Err(PlanError::Setting(format!(
                "it uses bone twice, since {twice}; give a region's pieces one `cut`, and each its own `part`"
            )));
        }
        let plan = self.plan(refined);
        let breaches = match judge {
            Judge::Bone => limits.audited().breaches(&plan.audit),
            Judge::Model => {
                [plan.solved().breaches(limits), limits.given_breaches(&plan.audit)].concat()
            }
        };
        Ok(Verdict { plan, breaches, notices: Vec::new() })
    }
}

/// Any other violation makes no plan at all.
pub(super) fn is_of_a_limit(violation: &Violation) -> bool {
    matches!(violation, Violation::Overlap(_) | Violation::Sinus(_) | Violation::Coverage(_))
}
