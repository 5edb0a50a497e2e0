//! The penalty on bare discs that are too wide.

use calvaria_geometry::Point;

use crate::Limit;
use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::shape::Approach;
use crate::model::springs::Springs;

/// The piece that is nearest to a probe.
struct Nearest {
    piece: usize,
    approach: Approach,
}

/// A spring draws the nearest bone towards each bare probe that is too far from all of it.
pub(super) fn gaps(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let reach = objective.tables.margin;
    let radius_of = |limit| objective.aims.get(limit).map_or(reach, |gap| gap.max(0.0) / 2.0);
    let anywhere = radius_of(Limit::Gap).min(reach) as f32;
    let on_forehead = anywhere.min(radius_of(Limit::ForeheadGap) as f32);
    // The piece that was near enough to the last probe, and so most often is to the next.
    let mut hint = 0;
    for (block, depth) in objective.lattice.blocks.iter().zip(&cover.depths) {
        let radii = block.points.0[1].below(objective.lattice.forehead, anywhere, on_forehead);
        // The area of the bare probes that have room for too wide a disc.
        let bare = depth.below(0.0, (block.room - radii).min(1.0) * block.area, 0.0);
        let bare = radii.below(reach as f32, bare, 0.0);
        for lane in bare.positive_lanes() {
            let weight = objective.tuning().gap_weight * bare.lane(lane);
            let radius = radii.lane(lane);
            let probe = block.points.lane(lane).into();
            let Some(Nearest { piece, approach }) = nearest(cover, &probe, radius, &mut hint)
            else {
                springs.add_with(weight, reach - radius, []);
                continue;
            };
            if approach.distance > radius {
                let of_piece = cover.pivots[piece].levers(&approach.from, -approach.direction);
                let of_cuts = approach.sides.into_iter().flatten().map(|edge| {
                    let rate = -edge.side.sign * edge.rate;
                    let moment = approach.to.coords * rate;
                    cover.cut_lever(edge.side.cut, rate, moment)
                });
                let levers = of_piece.into_iter().chain(of_cuts);
                springs.add_with(weight, approach.distance - radius, levers);
            }
        }
    }
}

/// The nearest piece, or any that is within `radius`. Bone beyond the fields' margin is not seen.
fn nearest(cover: &Cover<'_>, probe: &Point, radius: f64, hint: &mut usize) -> Option<Nearest> {
    let mut nearest = None;
    let mut distance = cover.tables.margin;
    for piece in (*hint..cover.shapes.len()).chain(0..*hint) {
        if let Some(approach) = cover.shapes[piece].approach(probe, distance) {
            nearest = Some(Nearest { piece, approach });
            distance = approach.distance;
            if distance <= radius {
                *hint = piece;
                break;
            }
        }
    }
    nearest
}
