//! The penalties on steps: at the fixed bone, for keeping away from it, and between pieces.

use calvaria_audit::BESIDE;
use calvaria_geometry::Vector;

use crate::Limit;
use crate::model::Objective;
use crate::model::border::BorderBlock;
use crate::model::cover::{Contact, Cover};
use crate::model::lanes::{Row, WIDTH};
use crate::model::lattice::{Ramp, ramp};
use crate::model::shape::{Change, Projection};
use crate::model::springs::Springs;
use crate::unknowns::Lever;

/// A cut that is oblique to the bone counts as no flatter than this, as a squared sine.
const FLATTEST: f32 = 0.25;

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
            for meeting in &meetings {
                add_steps(objective, cover, meeting, aim.max(0.0), springs);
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
    let reach = of_steps.max((BESIDE - tuning.step_reach) as f32 + objective.lattice.blur / 2.0);
    let mut meetings = Vec::with_capacity(3 * border.blocks.len());
    let mut middle_depths = vec![Row::ZERO; cover.shapes.len()];
    for (blocks, middles) in border.blocks.chunks(WIDTH).zip(&border.middles) {
        for (depth, shape) in middle_depths.iter_mut().zip(&cover.shapes) {
            *depth = shape.project(*middles).depth;
        }
        for (slot, block) in blocks.iter().enumerate() {
            for (piece, shape) in cover.shapes.iter().enumerate() {
                // Beyond a field's margin nothing is known of the depth.
                let near = block.radius + reach;
                if middle_depths[piece].0[slot] < -near && f64::from(near) < objective.tables.margin
                {
                    continue;
                }
                let projection = shape.project(block.points);
                if (projection.depth + reach).any_positive() {
                    let slant = Row::from(1.0)
                        / projection.inward.dot(projection.inward).max(FLATTEST).sqrt();
                    meetings.push(Meeting { block, piece, projection, slant });
                }
            }
        }
    }
    meetings
}

/// Two springs at each probe, as the audit has two heights: along the piece's normal, and along
/// the fixed bone's. They fade out once the piece is too far off to be beside the edge.
#[inline(always)]
fn add_steps(
    objective: &Objective<'_>,
    cover: &Cover<'_>,
    meeting: &Meeting<'_>,
    aim: f64,
    springs: &mut Springs,
) {
    let Meeting { block, piece, projection, slant } = meeting;
    let tuning = objective.tuning();
    let half_faded = (BESIDE + tuning.step_reach + tuning.step_fade / 2.0) as f32;
    let Ramp { share: beside, slope: fading } =
        ramp(Row::from(half_faded) - meeting.gap(), tuning.step_fade as f32);
    // From the piece's edge to the probe, where the bone was.
    let across = projection.inward * (meeting.gap().max(0.0) * *slant);
    let way = projection.normal * projection.height - across;
    let fixed_normals = cover.shapes[*piece].turned_back(block.normals);
    for (normals, is_own) in [(projection.normal, true), (fixed_normals, false)] {
        let height = way.dot(normals);
        let excess = (height * height).sqrt() - aim as f32;
        for lane in (excess * beside * block.length).positive_lanes() {
            let spot = projection.spot(lane);
            let normal = normals.lane(lane);
            let share = beside.lane(lane);
            let rate = share * height.lane(lane).signum();
            let slant = slant.lane(lane);
            let is_apart = projection.depth.lane(lane) < 0.0;
            let closing = if is_apart { spot.inward.dot(&normal) * slant * slant } else { 0.0 };
            let change = Change {
                by_point: spot.normal * (rate * spot.normal.dot(&normal)),
                by_depth: rate * closing + excess.lane(lane) * fading.lane(lane) * slant,
                by_turn: if is_own {
                    Vector::zeros()
                } else {
                    normal.cross(&way.lane(lane)) * rate
                },
            };
            let levers = cover.levers(objective.tables, *piece, &spot, change);
            springs.add_with(
                tuning.step_weight * block.length.lane(lane),
                excess.lane(lane) * share,
                levers,
            );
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
    for meetings in blocks() {
        let unmet = sum(meetings).below(1.0, meetings[0].block.length, 0.0);
        for meeting in meetings {
            let rate = meets(meeting).slope * meeting.slant * unmet;
            for lane in rate.positive_lanes() {
                let change = Change { by_depth: -points * rate.lane(lane), ..Change::default() };
                for lever in cover.levers(
                    objective.tables,
                    meeting.piece,
                    &meeting.projection.spot(lane),
                    change,
                ) {
                    match levers.iter_mut().find(|known| known.unknowns == lever.unknowns) {
                        Some(known) => known.rate += lever.rate,
                        None => levers.push(lever),
                    }
                }
            }
        }
    }
    springs.add_with(tuning.retreat_weight, shortfall, levers);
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
                cover.levers(objective.tables, contact.piece, &spot, change)
            },
        );
        // The band of such probes is about as wide as bone can be beside an edge.
        let weight = objective.tuning().step_weight * area.lane(lane) / BESIDE;
        springs.add_with(weight, excess.lane(lane) * near.lane(lane), levers);
    }
}
