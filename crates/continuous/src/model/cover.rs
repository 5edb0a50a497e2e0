//! Who covers each probe, and at what distance.

use calvaria_geometry::Vector;
use calvaria_system::simd::{Row, Rows, WIDTH};

use super::field::NOWHERE;
use super::lattice::{Ramp, ramp};
use super::shape::{Change, Projection, Shape, Spot};
use super::tables::CUT_ARM;
use super::{Objective, Tables};
use crate::unknowns::{Lever, Pivot};
use crate::{Design, Limit, SMALLEST_PIECE};

/// Travel is rounded off below this, in mm, as distance is.
pub(super) const TRAVEL_SMOOTHING: f32 = 0.1;
/// This much is taken as always covered, in mm², so that no mean divides by zero.
pub(super) const SEED_AREA: f64 = 1.0;

/// A design, shared out over a lattice.
pub(crate) struct Cover<'a> {
    pub(super) tables: &'a Tables<'a>,
    pub design: Design,
    /// The model's figures for the audit's mean distance, coverage and mean travel.
    pub distance: f64,
    pub coverage: f64,
    pub travel: f64,
    /// The same for the gain in volume, if that is limited, and how far the bone has sunk on average.
    pub(super) volume_gain: Option<f64>,
    pub(super) sunk: f64,
    /// The area of each piece, and of all.
    pub(super) areas: Vec<f64>,
    pub(super) covered: f64,
    pub(super) shapes: Vec<Shape<'a>>,
    pub(super) pivots: Vec<Pivot>,
    /// By block, and then in the order of the pieces.
    pub(super) contacts: Vec<Contact>,
    /// For each block, how far inside any piece its probes are.
    pub(super) depths: Vec<Row>,
}

/// A piece on a block of probes.
pub(super) struct Contact {
    pub block: usize,
    pub piece: usize,
    pub projection: Projection,
    /// How each probe's share inside the piece changes with its depth.
    pub slope: Row,
    /// The sum of the shares so far, which exceeds 1 where this piece is trimmed.
    pub filled: Row,
    /// The area that the piece keeps.
    pub kept: Row,
    pub distance: Row,
    pub travel: Row,
}

/// What one piece keeps, summed lane by lane.
#[derive(Clone, Copy, Default)]
struct Tally {
    area: Row,
    moment: Rows,
}

/// What sharing out the probes gives.
struct Shares {
    contacts: Vec<Contact>,
    depths: Vec<Row>,
    tallies: Vec<Tally>,
    /// Distance, depth under the ideal and travel, integrated over the covered area.
    distance: f64,
    sunk: f64,
    travel: f64,
}

impl<'a> Cover<'a> {
    pub(super) fn new(objective: &Objective<'a>, design: Design) -> Self {
        let tables = objective.tables;
        let shape = |placement| Shape::new(&tables.fields, &design, placement);
        let shapes: Vec<Shape<'a>> = design.placements.iter().map(shape).collect();
        let shares = tables.simd.run(
            #[inline(always)]
            || share_out(objective, &shapes),
        );
        let areas: Vec<f64> = shares.tallies.iter().map(|tally| tally.area.sum()).collect();
        let pivots = design.placements.iter().enumerate().map(|(piece, placement)| {
            // A little of the region's middle gives a vanished piece a centre.
            let middle = tables.middles[placement.region].coords * SEED_AREA;
            let area = areas[piece] + SEED_AREA;
            let centre = (shares.tallies[piece].moment.sum() + middle) / area;
            Pivot::new(piece, centre.into(), 0.5 * area.max(SMALLEST_PIECE).sqrt())
        });
        let covered = areas.iter().sum::<f64>() + SEED_AREA;
        let sunk = shares.sunk / covered;
        let lost = sunk * objective.percent_per_mm();
        Self {
            tables,
            volume_gain: tables.room.map(|room| room.gain_on_ideal - lost),
            sunk,
            distance: (shares.distance + objective.smoothing * SEED_AREA) / covered,
            coverage: 100.0 * covered / objective.lattice.wanted,
            travel: shares.travel / covered,
            pivots: pivots.collect(),
            contacts: shares.contacts,
            depths: shares.depths,
            design,
            areas,
            covered,
            shapes,
        }
    }

    /// The model's figure for what a limit measures, if it has one.
    pub fn estimate(&self, limit: Limit) -> Option<f64> {
        match limit {
            Limit::Coverage => Some(self.coverage),
            Limit::Travel => Some(self.travel),
            Limit::VolumeGain => self.volume_gain,
            _ => None,
        }
    }

    /// The slope of a quantity that depends on one spot of one piece.
    pub(super) fn levers(
        &self,
        piece: usize,
        spot: &Spot,
        change: Change,
    ) -> impl Iterator<Item = Lever> + use<> {
        let direction = change.by_point + spot.inward * change.by_depth;
        let side = spot.side.filter(|_| change.by_depth != 0.0);
        let of_cut = side.map(|side| {
            let side = self.shapes[piece].sides[side];
            let rate = side.sign * change.by_depth;
            self.cut_lever(side.cut, rate, spot.foot().coords * rate)
        });
        let [shift, mut turn] = self.pivots[piece].levers(&spot.point, direction);
        turn.rate += change.by_turn / self.pivots[piece].radius;
        [shift, turn].into_iter().chain(of_cut)
    }

    /// A cut's three unknowns are a vector: the plane drops by its part along the normal, and
    /// tilts by the rest. This is how a sum of heights changes with them, for points of the given
    /// total `weight` and weighted sum `moment`.
    pub(super) fn cut_lever(&self, index: usize, weight: f64, moment: Vector) -> Lever {
        let cut = &self.design.cuts[index];
        let normal = cut.normal();
        let arm = moment - self.tables.hinge(cut).coords * weight;
        let rate = normal * weight + (arm - normal * normal.dot(&arm)) / CUT_ARM;
        Lever { unknowns: self.design.unknowns().cut(index), rate }
    }
}

#[inline(always)]
fn share_out(objective: &Objective<'_>, shapes: &[Shape<'_>]) -> Shares {
    let lattice = objective.lattice;
    let distance_floor = objective.smoothing.powi(2) as f32;
    let lift = objective.lift() as f32;
    let mut shares = Shares {
        contacts: Vec::with_capacity(3 * lattice.blocks.len()),
        depths: Vec::with_capacity(lattice.blocks.len()),
        tallies: vec![Tally::default(); shapes.len()],
        distance: 0.0,
        sunk: 0.0,
        travel: 0.0,
    };
    // How deep in each piece the middles of sixteen blocks are, so that far pieces are skipped.
    let mut middle_depths = vec![Row::ZERO; shapes.len()];
    for (group, blocks) in lattice.blocks.chunks(WIDTH).enumerate() {
        for (depth, shape) in middle_depths.iter_mut().zip(shapes) {
            *depth = shape.project(lattice.middles[group]).depth;
        }
        let mut distances = Row::ZERO;
        let mut heights = Row::ZERO;
        let mut travels = Row::ZERO;
        for (slot, block) in blocks.iter().enumerate() {
            let mut filled = block.closed;
            let mut deepest = Row::from(NOWHERE);
            for (piece, shape) in shapes.iter().enumerate() {
                if middle_depths[piece].0[slot] < -block.radius - lattice.touch {
                    continue;
                }
                let projection = shape.project(block.points);
                if !(projection.depth + lattice.touch).any_positive() {
                    continue;
                }
                let Ramp { share, slope } = ramp(projection.depth, lattice.blur);
                let kept = block.area * ((filled + share).min(1.0) - filled.min(1.0));
                filled += share;
                deepest = deepest.max(projection.depth);
                let sunk = projection.height + lift;
                let distance = (sunk * sunk + distance_floor).sqrt();
                let way = projection.points - block.points;
                let travel = (way.dot(way) + TRAVEL_SMOOTHING.powi(2)).sqrt();
                distances += kept * distance;
                heights += kept * projection.height;
                travels += kept * travel;
                shares.tallies[piece].area += kept;
                shares.tallies[piece].moment += projection.points * kept;
                let block = group * WIDTH + slot;
                let contact =
                    Contact { block, piece, projection, slope, filled, kept, distance, travel };
                shares.contacts.push(contact);
            }
            shares.depths.push(deepest);
        }
        shares.distance += distances.sum();
        shares.sunk += heights.sum();
        shares.travel += travels.sum();
    }
    shares
}
