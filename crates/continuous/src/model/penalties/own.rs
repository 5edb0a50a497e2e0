//! The penalty on the caller's own limits.

use calvaria_geometry::{Point, Vector};

use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::lattice::ramp;
use crate::model::shape::Change;
use crate::model::springs::Springs;
use crate::{Limit, OwnLimit};

/// The step of a finite difference, in mm.
const STEP: f64 = 1e-3;

/// A spring at each probe over bone that passes a limit. It fades out across the piece's edge.
pub(super) fn own_limits(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let aim = objective.aims.get(Limit::Own).unwrap_or_default();
    for limit in objective.tables.own_limits {
        for contact in &cover.contacts {
            let area = objective.lattice.blocks[contact.block].area;
            let motion = cover.design.placements[contact.piece].motion;
            let share = ramp(contact.projection.depth, objective.lattice.blur).share;
            for lane in (share * area).positive_lanes() {
                let spot = contact.projection.spot(lane);
                let to = motion * spot.foot();
                let excess = limit.excess(&spot.origin(), &to) - aim;
                if excess.is_nan() || excess <= 0.0 {
                    continue;
                }
                let [by_from, by_to] = slopes(*limit, &spot.origin(), &to);
                let by_to = motion.inverse_transform_vector(&by_to);
                // The probe stays where it is. The bone under it changes, and rises or sinks.
                let along_bone = by_from - spot.normal * spot.normal.dot(&by_from);
                let change = Change {
                    by_point: (along_bone - spot.normal * spot.normal.dot(&by_to))
                        * share.lane(lane),
                    by_depth: excess * contact.slope.lane(lane),
                    by_turn: spot.normal.cross(&by_to) * (spot.height * share.lane(lane)),
                };
                let weight = objective.tuning().own_weight * area.lane(lane);
                let levers = cover.levers(contact.piece, &spot, change);
                springs.add_with(weight, excess * share.lane(lane), levers);
            }
        }
    }
}

/// The gradients of a limit's excess in where the bone was, and in where it goes.
fn slopes(limit: &dyn OwnLimit, from: &Point, to: &Point) -> [Vector; 2] {
    let gradient = |excess: &dyn Fn(Vector) -> f64| {
        Vector::from_fn(|axis, _| {
            let step = Vector::ith(axis, STEP);
            let slope = (excess(step) - excess(-step)) / (2.0 * STEP);
            if slope.is_finite() { slope } else { 0.0 }
        })
    };
    [
        gradient(&|step| limit.excess(&(from + step), to)),
        gradient(&|step| limit.excess(from, &(to + step))),
    ]
}
