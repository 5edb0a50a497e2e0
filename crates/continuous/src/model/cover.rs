//! Who covers each probe, and at what distance.

use calvaria_geometry::{Point, Vector};
use calvaria_system::simd::{Row, Rows, WIDTH};

use super::bending::{Flexed, Held, Shell};
use super::field::NOWHERE;
use super::lattice::{Ramp, ramp};
use super::shape::{BentSample, Change, Projection, Shape, Spot};
use super::springs::Grip;
use super::tables::CUT_ARM;
use super::{Objective, Tables};
use crate::unknowns::{Lever, Pivot, Unknowns};
use crate::{Design, Limit, Placement, SMALLEST_PIECE};

/// Travel is rounded off below this, in mm, as distance is.
pub(super) const TRAVEL_SMOOTHING: f32 = 0.1;
/// This much is taken as always covered, in mm², so that no mean divides by zero.
pub(super) const SEED_AREA: f64 = 1.0;

/// A force that acts nearer the bone than this, in mm, is taken to act on it.
const LEAST_ARM: f64 = 0.3;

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
    pub(super) unknowns: Unknowns,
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

        let shape = |placement: &Placement| {
            let mut shape = Shape::new(&tables.fields, &design, placement);
            shape.flexed = objective.material(placement).map(|material| {
                let basis = &tables.sheets[placement.region].basis;
                let survey = objective.survey(placement.region);
                let shifts = basis.shifts(design.bend_of(placement), material.terms);
                Flexed::new(Shell::new(
                    basis,
                    material,
                    shifts,
                    shape.held(survey),
                    survey.mean_area(),
                ))
            });
            shape
        };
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
        let modes = objective
            .flexibility
            .map_or(0, |_| 3 * objective.resolution.tuning(&tables.tuning).mode_triples);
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
            unknowns: Unknowns { modes, ..design.unknowns() },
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

    /// That of each piece, if pieces bend.
    pub(super) fn shells(&self) -> impl Iterator<Item = &Shell<'a>> {
        self.shapes.iter().filter_map(|shape| Some(&shape.flexed.as_ref()?.shell))
    }

    /// How a quantity changes with a piece's bend, if it changes by `rate` as a probe moves over `point`.
    pub(super) fn grip(&self, piece: usize, point: Point, rate: Vector) -> Option<Grip> {
        self.shapes[piece].flexed.as_ref().map(|_| Grip::Bend { piece, point, rate })
    }

    /// The same for all of a piece's unknowns, at one of its samples.
    pub(super) fn grips_at(
        &self,
        piece: usize,
        at: &BentSample<'_>,
        rate: Vector,
    ) -> impl Iterator<Item = Grip> + use<> {
        let levers = self.pivots[piece].levers(&at.point, rate).map(Grip::Lever);
        levers.into_iter().chain(self.grip(piece, at.held.sample.point, rate))
    }

    /// How `factor` times a sample's share changes with the cut that is nearest to it.
    pub(super) fn share_lever(&self, held: &Held<'_>, factor: f64) -> Option<Lever> {
        let side = held.side.filter(|_| held.slope > 0.0)?;
        let rate = side.sign * held.slope * factor;
        Some(self.cut_lever(side.cut, rate, held.sample.point.coords * rate))
    }

    /// Adds the levers of some grips to `levers`, which is emptied first.
    pub(super) fn resolve(&self, grips: &[Grip], levers: &mut Vec<Lever>) {
        levers.clear();
        for &grip in grips {
            let (piece, point, rate) = match grip {
                Grip::Lever(lever) => {
                    levers.push(lever);
                    continue;
                }
                Grip::Bend { piece, point, rate } => (piece, point, rate),
            };
            let Some(flexed) = &self.shapes[piece].flexed else { continue };
            // Bone that moves one way takes the probes over it the other way.
            let rates = flexed.modes().rates(&flexed.shell, &point, -rate);
            for (index, rate) in rates.as_slice().chunks_exact(3).enumerate() {
                let unknowns = self.unknowns.bend(piece).later(index);
                Lever { unknowns, rate: Vector::from_column_slice(rate) }.merge_into(levers);
            }
        }
    }

    /// The slope of a quantity that depends on one spot of one piece.
    pub(super) fn levers(
        &self,
        piece: usize,
        spot: &Spot,
        change: Change,
    ) -> impl Iterator<Item = Grip> + use<> {
        let direction = change.by_point + spot.inward * change.by_depth;
        let side = spot.side.filter(|_| change.by_depth != 0.0);
        let of_cut = side.map(|side| {
            let side = self.shapes[piece].sides[side];
            let rate = side.sign * change.by_depth;
            self.cut_lever(side.cut, rate, spot.origin().coords * rate)
        });
        let [shift, mut turn] = self.pivots[piece].levers(&spot.point, direction);
        turn.rate += change.by_turn / self.pivots[piece].radius;
        let of_bend = self.grip(piece, spot.point + spot.slip + spot.towards, direction);
        let torque = change.by_turn + (spot.normal * spot.height - spot.towards).cross(&direction);
        let couple = of_bend.and_then(|_| couple(piece, spot, torque, direction));
        [shift, turn]
            .into_iter()
            .chain(of_cut)
            .map(Grip::Lever)
            .chain(of_bend)
            .chain(couple.into_iter().flatten())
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

/// A bend also tilts the bone at a spot. A quantity that changes by `torque` with that is gripped a mm to
/// each side, unless it is too little to matter beside its `rate`.
fn couple(piece: usize, spot: &Spot, torque: Vector, rate: Vector) -> Option<[Grip; 2]> {
    let lever = spot.normal.cross(&torque);
    let arm = lever.try_normalize(LEAST_ARM * rate.norm())?;
    let grip = |side: f64| Grip::Bend {
        piece,
        point: spot.point + spot.slip + spot.towards + arm * side,
        rate: spot.normal * (side * lever.norm() / 2.0),
    };
    Some([1.0, -1.0].map(grip))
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
            *depth = shape.project(lattice.middles[group], f32::NEG_INFINITY).depth
                + shape.reach() as f32;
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
                let projection = shape.project(block.points, lattice.touch);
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
