//! The penalties on steps: at the fixed bone, for keeping away from it, and between pieces.

use calvaria_audit::BESIDE;
use calvaria_system::simd::Row;

use crate::Limit;
use crate::model::Objective;
use crate::model::border::BorderBlock;
use crate::model::cover::{Contact, Cover};
use crate::model::lattice::ramp;
use crate::model::shape::{Change, FLATTEST, Projection};
use crate::model::springs::{Grip, Springs};
use crate::unknowns::Lever;

/// A piece near a block of the fixed edge.
struct Meeting<'a> {
    block: &'a BorderBlock,
    piece: usize,
    projection: Projection,
    /// How far the piece's edge is along the bone, for each mm of depth.
    slant: Row,
}

impl Meeting<'_> {
    /// How far the piece's edge is from each probe, along the bone; negative where it has passed.
    #[inline(always)]
    fn gap(&self) -> Row {
        self.projection.depth * self.slant * -1.0
    }
}

pub(super) fn fixed_edge(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(aim) = objective.aims.get(Limit::Step) else { return };
    objective.tables.simd.run(
        #[inline(always)]
        || {
            let meetings = meetings(objective, cover);
            for rivals in meetings.chunk_by(|a, b| std::ptr::eq(a.block, b.block)) {
                add_steps(objective, cover, rivals, aim.max(0.0), springs);
            }
            add_retreat(objective, cover, &meetings, springs);
        },
    );
}

/// By block, and then in the order of the pieces.
#[inline(always)]
fn meetings<'a>(objective: &Objective<'a>, cover: &Cover<'_>) -> Vec<Meeting<'a>> {
    let border = &objective.lattice.border;
    let tuning = objective.tuning();
    let of_steps = (BESIDE + tuning.step_reach + tuning.step_fade) as f32;
    let beside = of_steps.max((BESIDE - tuning.step_reach) as f32 + objective.lattice.blur / 2.0);
    let facing = (tuning.facing + tuning.step_fade / 2.0) as f32;
    let mut meetings = Vec::with_capacity(3 * border.blocks.len());
    for block in &border.blocks {
        let first = meetings.len();
        for (piece, shape) in cover.shapes.iter().enumerate() {
            let projection = shape.project(block.points, objective.tables.margin as f32);
            if (projection.depth + objective.tables.margin as f32).any_positive() {
                let slant =
                    Row::from(1.0) / projection.inward.dot(projection.inward).max(FLATTEST).sqrt();
                meetings.push(Meeting { block, piece, projection, slant });
            }
        }
        let nearest = nearest(objective, &meetings[first..]);
        let reach = (nearest.max(0.0) + facing).max(beside);
        let is_far = |meeting: &mut Meeting<'_>| !(reach - meeting.gap()).any_positive();
        meetings.extract_if(first.., is_far).for_each(drop);
    }
    meetings
}

/// The least gap at each probe. Beyond a field's margin nothing is known, so it stops short of that.
#[inline(always)]
fn nearest(objective: &Objective<'_>, rivals: &[Meeting<'_>]) -> Row {
    let tuning = objective.tuning();
    let furthest = objective.tables.margin - tuning.facing - tuning.step_fade;
    rivals.iter().fold(Row::from(furthest as f32), |least, rival| least.min(rival.gap()))
}

/// One of the audit's heights of a step, and where it counts.
struct Gauge {
    /// How far its direction has gone from the piece's normal to the fixed bone's.
    towards_fixed: f32,
    share: Row,
    /// How the share grows as the piece comes nearer, and as the nearest piece does.
    by_own: Row,
    by_nearest: Row,
}

/// Three springs at each probe, as the audit has three heights. Beside the edge they are along the
/// piece's normal and the fixed bone's, and across a gap along the mean of the two.
#[inline(always)]
fn add_steps(
    objective: &Objective<'_>,
    cover: &Cover<'_>,
    rivals: &[Meeting<'_>],
    aim: f64,
    springs: &mut Springs,
) {
    let tuning = objective.tuning();
    let fade = tuning.step_fade as f32;
    let half_faded = (BESIDE + tuning.step_reach + tuning.step_fade / 2.0) as f32;
    let nearest = nearest(objective, rivals);
    for meeting in rivals {
        let Meeting { block, piece, projection, slant } = meeting;
        let beside = ramp(Row::from(half_faded) - meeting.gap(), fade);
        let facing = ramp(nearest.max(0.0) + tuning.facing as f32 - meeting.gap(), fade);
        let apart = Row::from(1.0) - beside.share;
        let of_beside = |towards_fixed| Gauge {
            towards_fixed,
            share: beside.share,
            by_own: beside.slope,
            by_nearest: Row::ZERO,
        };
        let over_gap = Gauge {
            towards_fixed: 0.5,
            share: facing.share * apart,
            by_own: facing.slope * apart - facing.share * beside.slope,
            by_nearest: nearest.below(0.0, 0.0, facing.slope * apart * -1.0),
        };
        // From the piece's edge to the probe, where the bone was.
        let across = projection.inward * (meeting.gap().max(0.0) * *slant);
        let way = projection.normal * projection.height - across;
        let fixed_normals = block.normals.turned(cover.shapes[*piece].turn_back);
        for gauge in [of_beside(0.0), of_beside(1.0), over_gap] {
            let of_fixed = fixed_normals * Row::from(gauge.towards_fixed);
            let normals = projection.normal * Row::from(1.0 - gauge.towards_fixed) + of_fixed;
            let height = way.dot(normals);
            let excess = (height * height).sqrt() - aim as f32;
            for lane in (excess * gauge.share * block.length).positive_lanes() {
                let spot = projection.spot(lane);
                let normal = normals.lane(lane);
                let excess = excess.lane(lane);
                let rate = gauge.share.lane(lane) * height.lane(lane).signum();
                let slant = slant.lane(lane);
                let is_apart = projection.depth.lane(lane) < 0.0;
                let closing = if is_apart { spot.inward.dot(&normal) * slant * slant } else { 0.0 };
                let change = Change {
                    by_point: spot.normal * (rate * spot.normal.dot(&normal)),
                    by_depth: rate * closing + excess * gauge.by_own.lane(lane) * slant,
                    by_turn: of_fixed.lane(lane).cross(&way.lane(lane)) * rate,
                };
                let by_nearest = excess * gauge.by_nearest.lane(lane);
                let is_nearest = |rival: &&Meeting<'_>| {
                    by_nearest != 0.0 && rival.gap().0[lane] == nearest.0[lane]
                };
                let of_nearest = rivals.iter().find(is_nearest).map(|rival| {
                    let by_depth = by_nearest * rival.slant.lane(lane);
                    let change = Change { by_depth, ..Change::default() };
                    cover.levers(rival.piece, &rival.projection.spot(lane), change)
                });
                let levers = cover.levers(*piece, &spot, change);
                springs.add_with(
                    tuning.step_weight * block.length.lane(lane),
                    excess * gauge.share.lane(lane),
                    levers.chain(of_nearest.into_iter().flatten()),
                );
            }
        }
    }
}

/// One spring on the share of the fixed edge that is met.
#[inline(always)]
fn add_retreat(
    objective: &Objective<'_>,
    cover: &Cover<'_>,
    meetings: &[Meeting<'_>],
    springs: &mut Springs,
) {
    let Some(aim) = objective.aims.get(Limit::EdgeMet) else { return };
    let tuning = objective.tuning();
    let points = 100.0 / objective.lattice.border.length;
    let blur = objective.lattice.blur.max(tuning.step_fade as f32);
    let meets = |meeting: &Meeting<'_>| {
        ramp(Row::from((BESIDE - tuning.step_reach) as f32) - meeting.gap(), blur)
    };
    let blocks = || meetings.chunk_by(|a, b| std::ptr::eq(a.block, b.block));
    let sum = |meetings: &[Meeting<'_>]| {
        meetings.iter().fold(Row::ZERO, |sum, meeting| sum + meets(meeting).share)
    };
    let met: f64 =
        blocks().map(|meetings| (sum(meetings).min(1.0) * meetings[0].block.length).sum()).sum();
    let shortfall = aim - met * points;
    if shortfall <= 0.0 {
        return;
    }
    let mut levers: Vec<Lever> = Vec::new();
    let mut of_bends = Vec::new();
    for meetings in blocks() {
        let unmet = sum(meetings).below(1.0, meetings[0].block.length, 0.0);
        for meeting in meetings {
            let rate = meets(meeting).slope * meeting.slant * unmet;
            for lane in rate.positive_lanes() {
                let change = Change { by_depth: -points * rate.lane(lane), ..Change::default() };
                let spot = meeting.projection.spot(lane);
                for grip in cover.levers(meeting.piece, &spot, change) {
                    match grip {
                        Grip::Lever(lever) => lever.merge_into(&mut levers),
                        of_bend => of_bends.push(of_bend),
                    }
                }
            }
        }
    }
    springs.add_with(
        tuning.retreat_weight,
        shortfall,
        levers.into_iter().map(Grip::Lever).chain(of_bends),
    );
}

/// A spring at each probe that two pieces are both near, if they stand too far apart there.
pub(super) fn between_pieces(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(aim) = objective.aims.get(Limit::Step) else { return };
    for contacts in cover.contacts.chunk_by(|a, b| a.block == b.block) {
        for (index, later) in contacts.iter().enumerate() {
            for earlier in &contacts[..index] {
                add_seam(objective, cover, [earlier, later], aim.max(0.0), springs);
            }
        }
    }
}

fn add_seam(
    objective: &Objective<'_>,
    cover: &Cover<'_>,
    pair: [&Contact; 2],
    aim: f64,
    springs: &mut Springs,
) {
    let step = pair[0].projection.height - pair[1].projection.height;
    let excess = (step * step).sqrt() - aim as f32;
    if !excess.any_positive() {
        return;
    }
    let block = &objective.lattice.blocks[pair[0].block];
    let fade = objective.tuning().step_fade as f32;
    let [first, second] = pair.map(|contact| {
        ramp(contact.projection.depth + (objective.lattice.touch - fade / 2.0), fade)
    });
    let near = first.share * second.share;
    let fadings = [first.slope * second.share, second.slope * first.share];
    let area = block.area - block.area * block.closed;
    for lane in (excess * near * area).positive_lanes() {
        let rate = near.lane(lane) * step.lane(lane).signum();
        let levers = pair.into_iter().zip([rate, -rate]).zip(fadings).flat_map(
            |((contact, rate), fading)| {
                let spot = contact.projection.spot(lane);
                let by_depth = excess.lane(lane) * fading.lane(lane);
                let change = Change { by_point: spot.normal * rate, by_depth, ..Change::default() };
                cover.levers(contact.piece, &spot, change)
            },
        );
        // The band of such probes is about as wide as bone can be beside an edge.
        let weight = objective.tuning().step_weight * area.lane(lane) / BESIDE;
        springs.add_with(weight, excess.lane(lane) * near.lane(lane), levers);
    }
}
