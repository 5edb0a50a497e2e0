//! The penalty on bare discs that are too wide.

use calvaria_system::simd::Rows;

use crate::Limit;
use crate::model::Objective;
use crate::model::cover::Cover;
use crate::model::shape::{Approach, Projection};
use crate::model::springs::{Grip, Springs};

/// The piece that is nearest to a probe.
struct Nearest {
    piece: usize,
    approach: Approach,
}

/// Finds the piece that is nearest to each probe of a block.
struct Finder<'a> {
    cover: &'a Cover<'a>,
    /// The piece that was near enough to the last probe, and so most often is to the next.
    hint: usize,
    /// The block on each bent piece that has been near it.
    projections: Vec<(usize, Projection)>,
}

/// A spring draws the nearest bone towards each bare probe that is too far from all of it.
pub(super) fn gaps(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let reach = objective.tables.margin;
    let radius_of = |limit| objective.aims.get(limit).map_or(reach, |gap| gap.max(0.0) / 2.0);
    let anywhere = radius_of(Limit::Gap).min(reach) as f32;
    let on_forehead = anywhere.min(radius_of(Limit::ForeheadGap) as f32);
    let mut finder = Finder { cover, hint: 0, projections: Vec::new() };
    for (block, depth) in objective.lattice.blocks.iter().zip(&cover.depths) {
        let radii = block.points.0[1].below(objective.lattice.forehead, anywhere, on_forehead);
        // The area of the bare probes that have room for too wide a disc.
        let bare = depth.below(0.0, (block.room - radii).min(1.0) * block.area, 0.0);
        let bare = radii.below(reach as f32, bare, 0.0);
        finder.projections.clear();
        for lane in bare.positive_lanes() {
            let weight = objective.tuning().gap_weight * bare.lane(lane);
            let radius = radii.lane(lane);

            let Some(Nearest { piece, approach }) = finder.nearest(&block.points, lane, radius)
            else {
                springs.add_with(weight, reach - radius, None::<Grip>);
                continue;
            };
            if approach.distance > radius {
                let of_piece = cover.pivots[piece].levers(&approach.from, -approach.direction);
                let of_cuts = approach.sides.into_iter().flatten().map(|edge| {
                    let rate = -edge.side.sign * edge.rate;
                    let moment = approach.to.coords * rate;
                    cover.cut_lever(edge.side.cut, rate, moment)
                });
                let of_bend = cover.grip(piece, approach.to, -approach.direction);
                let levers = of_piece.into_iter().chain(of_cuts).map(Grip::Lever).chain(of_bend);
                springs.add_with(weight, approach.distance - radius, levers);
            }
        }
    }
}

impl Finder<'_> {
    /// The nearest piece, or any that is within `radius`. Bone beyond the fields' margin is not seen.
    fn nearest(&mut self, probes: &Rows, lane: usize, radius: f64) -> Option<Nearest> {
        let mut nearest = None;
        let mut distance = self.cover.tables.margin;
        for piece in (self.hint..self.cover.shapes.len()).chain(0..self.hint) {
            if let Some(approach) = self.approach(piece, probes, lane, distance) {
                nearest = Some(Nearest { piece, approach });
                distance = approach.distance;
                if distance <= radius {
                    self.hint = piece;
                    break;
                }
            }
        }
        nearest
    }

    fn approach(
        &mut self,
        piece: usize,
        probes: &Rows,
        lane: usize,
        limit: f64,
    ) -> Option<Approach> {
        let shape = &self.cover.shapes[piece];
        let unbent = shape.approach(&probes.lane(lane).into(), limit + shape.reach())?;
        if shape.flexed.is_none() {
            return Some(unbent);
        }
        let known = self.projections.iter().position(|(known, _)| *known == piece);
        let index = known.unwrap_or_else(|| {
            let projection = self.cover.tables.simd.run(
                #[inline(always)]
                || shape.project(*probes, f32::INFINITY),
            );
            self.projections.push((piece, projection));
            self.projections.len() - 1
        });
        shape.approach_from(&self.projections[index].1.spot(lane), limit)
    }
}
