//! The penalty on bone that moves inwards.

use crate::Limit;
use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::springs::{Grip, Springs};

/// A spring at each sample that goes too far in along the normal that it had.
pub(super) fn inward(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(aim) = objective.aims.get(Limit::Inward) else { return };
    for (piece, placement) in cover.design.placements.iter().enumerate() {
        let survey = objective.survey(placement.region);
        let weight = objective.tuning().inward_weight * survey.mean_area();
        for at in cover.shapes[piece].bent_samples(survey) {
            let sample = at.held.sample;
            let excess = (sample.origin - placement.motion * at.point).dot(&sample.outward) - aim;
            if excess > 0.0 {
                let rate =
                    placement.motion.inverse_transform_vector(&sample.outward) * at.held.share;
                let of_cut = cover.share_lever(&at.held, excess).map(Grip::Lever);
                springs.add_with(
                    weight,
                    excess * at.held.share,
                    cover.grips_at(piece, &at, rate).chain(of_cut),
                );
            }
        }
    }
}
