//! The penalties that stand in for free trimming: on overlap, on thin pieces and on thin offcuts.

use calvaria_geometry::Vector;
use calvaria_system::simd::{Row, Rows};

use crate::design::Side;
use crate::model::Objective;
use crate::model::cover::{Contact, Cover};
use crate::model::field::HalfSpace;
use crate::model::lattice::ramp;
use crate::model::polygon::Taper;
use crate::model::shape::Change;
use crate::model::springs::Springs;
use crate::unknowns::Lever;
use crate::{Cut, Limit, Role};

/// The step of a finite difference, in mm.
const STEP: f64 = 1e-4;

/// What reaches a block of probes: a piece, or what must stay bare.
#[derive(Clone, Copy)]
struct Claim<'a> {
    depth: Row,
    contact: Option<&'a Contact>,
}

/// A spring at each probe that two claims are near. Their depths there add up to the width of
/// their overlap, wherever across the seam the probe lies.
pub(super) fn overlaps(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(clearance) = objective.clearance() else { return };
    for contacts in cover.contacts.chunk_by(|a, b| a.block == b.block) {
        let block = &objective.lattice.blocks[contacts[0].block];
        let clearance = objective.more_room[contacts[0].block] + clearance as f32;
        let closed = Claim { depth: block.room * -1.0, contact: None };
        let claim = |index: usize| Claim {
            depth: contacts[index].projection.depth,
            contact: Some(&contacts[index]),
        };
        for later in 0..contacts.len() {
            for earlier in (0..later).map(claim).chain([closed]) {
                let claims = [earlier, claim(later)];
                add_overlap(objective, cover, claims, block.area, clearance, springs);
            }
        }
    }
}

fn add_overlap(
    objective: &Objective<'_>,
    cover: &Cover<'_>,
    claims: [Claim<'_>; 2],
    area: Row,
    clearance: Row,
    springs: &mut Springs,
) {
    let width = claims[0].depth + claims[1].depth + clearance;
    if !width.any_positive() {
        return;
    }
    let touch = objective.lattice.touch;
    let [first, second] = claims.map(|claim| ramp(claim.depth + touch / 2.0, touch));
    let near = first.share * second.share;
    let rates = [first.slope * second.share, second.slope * first.share]
        .map(|fading| near + width * fading);
    for lane in (width * near * area).positive_lanes() {
        let levers = claims.iter().zip(rates).flat_map(|(claim, rate)| {
            let change = Change { by_depth: rate.lane(lane), ..Change::default() };
            claim.contact.into_iter().flat_map(move |contact| {
                cover.levers(contact.piece, &contact.projection.spot(lane), change)
            })
        });
        let weight = objective.overlap_weight() * area.lane(lane);
        springs.add_with(weight, width.lane(lane) * near.lane(lane), levers);
    }
}

/// The same between a piece and the base, measured on the bone itself. Bone that lies off the ideal
/// can reach below the rim though the probes over it do not.
pub(super) fn overhangs(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let Some(clearance) = objective.clearance() else { return };
    let touch = objective.lattice.touch;
    for contact in &cover.contacts {
        let block = &objective.lattice.blocks[contact.block];
        let projection = &contact.projection;
        let up = Rows::splat([0.0, 0.0, 1.0]).turned(cover.shapes[contact.piece].turn_back);
        let facing_up = projection.normal.dot(up);
        let below = projection.height * facing_up - block.points.0[2];
        let width = projection.depth + below + clearance as f32;
        if !width.any_positive() {
            continue;
        }
        let on_bone = ramp(projection.depth + touch / 2.0, touch);
        let on_base = ramp(below + touch / 2.0, touch);
        let near = on_bone.share * on_base.share;
        let by_depth = near + width * on_bone.slope * on_base.share;
        let by_below = near + width * on_base.slope * on_bone.share;
        for lane in (width * near * block.area).positive_lanes() {
            let spot = projection.spot(lane);
            let change = Change {
                by_point: spot.normal * (by_below.lane(lane) * facing_up.lane(lane)),
                by_depth: by_depth.lane(lane),
                by_turn: up.lane(lane).cross(&spot.normal) * (by_below.lane(lane) * spot.height),
            };
            let weight = objective.overlap_weight() * block.area.lane(lane);
            let levers = cover.levers(contact.piece, &spot, change);
            springs.add_with(weight, width.lane(lane) * near.lane(lane), levers);
        }
    }
}

/// A spring on each flaw of a piece's outline. They are few, so their slopes are finite differences.
pub(super) fn outlines(objective: &Objective<'_>, cover: &Cover<'_>, springs: &mut Springs) {
    let design = &cover.design;
    for piece in 0..design.placements.len() {
        let Some(outline) = Outline::new(objective, cover, piece) else { return };
        let flaws = outline.flaws(&design.cuts);
        if flaws.iter().all(|&flaw| flaw <= 0.0) {
            continue;
        }
        let mut levers = vec![Vec::new(); flaws.len()];
        let mut cuts = design.cuts.clone();
        for &Side { cut, .. } in outline.sides {
            let moved = [0, 1, 2].map(|axis| {
                cuts[cut] = objective.tables.moved_cut(&design.cuts[cut], Vector::ith(axis, STEP));
                outline.flaws(&cuts)
            });
            cuts[cut] = design.cuts[cut];
            for (flaw, levers) in levers.iter_mut().enumerate() {
                let rate = Vector::from_fn(|axis, _| (moved[axis][flaw] - flaws[flaw]) / STEP);
                levers.push(Lever { unknowns: design.unknowns().cut(cut), rate });
            }
        }
        for (flaw, levers) in flaws.into_iter().zip(levers) {
            springs.add_with(objective.tuning().outline_weight, flaw, levers);
        }
    }
}

/// What one piece's outline is held to.
pub(in crate::model) struct Outline<'a> {
    cover: &'a Cover<'a>,
    region: usize,
    pub sides: &'a [Side],
    /// The least offcut beyond each side, as the side of a square; none if that bone is placed.
    offcuts: Vec<Option<f64>>,
    taper: Taper,
}

impl<'a> Outline<'a> {
    /// `None` unless trims are limited.
    pub fn new(objective: &Objective<'_>, cover: &'a Cover<'a>, piece: usize) -> Option<Self> {
        let aims = &objective.aims;
        let taper =
            Taper { angle: aims.get(Limit::Corner)?.to_radians(), width: aims.get(Limit::Width)? };
        let least_trim = aims.get(Limit::TrimArea)?;
        let design = &cover.design;
        let sides = &cover.shapes[piece].sides;
        let offcut = |side: &Side| {
            let other = Side { sign: -side.sign, ..*side };
            match design.cuts[side.cut].role {
                Role::Trim => Some(least_trim.sqrt()),
                Role::Cut if cover.shapes.iter().any(|shape| shape.sides.contains(&other)) => None,
                // Less than a piece would make the cut a trim.
                Role::Cut => Some(objective.tuning().piece_area.sqrt()),
            }
        };
        let region = design.placements[piece].region;
        Some(Self { cover, region, sides, offcuts: sides.iter().map(offcut).collect(), taper })
    }

    /// By how many mm each side's offcut is too small, and last, the piece too thin.
    pub fn flaws(&self, cuts: &[Cut]) -> Vec<f64> {
        let tables = self.cover.tables;
        let half = |side: &Side, sign: f64| {
            HalfSpace::beside(&cuts[side.cut], sign * side.sign, self.cover.design.kerf)
        };
        let mut polygon = tables.polygons[self.region].clone();
        let mut flaws = Vec::with_capacity(self.sides.len() + 1);
        for (side, least) in self.sides.iter().zip(&self.offcuts) {
            flaws.push(least.map_or(0.0, |least| {
                least - polygon.reach_into(&half(side, -1.0), &tables.centre)
            }));
            polygon = polygon.clipped(&half(side, 1.0), &tables.centre);
        }
        flaws.push(polygon.thinness(self.taper));
        flaws
    }
}
