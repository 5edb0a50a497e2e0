//! The value of the energy: who covers each probe, and at what distance.

use calvaria_geometry::Point;

use super::Objective;
use super::field::NOWHERE;
use super::lanes::{Row, Rows, WIDTH, vectorised};
use super::probes::ramp;
use super::shape::{Approach, Shape, Sight};
use crate::descent::Pivot;
use crate::{Cut, Design, SMALLEST_PIECE};

// Each penalty is half its weight times the square of the excess. The energy is a logarithm, so a
// penalty of 0.1 counts as a tenth more distance.

/// For points of coverage, each of which costs about a tenth more distance.
pub(super) const COVERAGE_WEIGHT: f64 = 1.0;
/// For mm of mean travel.
pub(super) const TRAVEL_WEIGHT: f64 = 1.0;
/// For mm of clearance, on each mm² of the ideal.
pub(super) const GAP_WEIGHT: f64 = 0.01;
/// For mm² by which a piece is too small.
pub(super) const AREA_WEIGHT: f64 = 2e-5;
/// For mm by which a cut's plane is too far from the centre.
pub(super) const BEVEL_WEIGHT: f64 = 0.01;
/// The area that a piece is held above, in mm², with room for the penalty to give.
const PIECE_AREA: f64 = 1.5 * SMALLEST_PIECE;
/// A plane further than this from the skull's centre, in mm, would shave the bone, not cross it.
const BEVEL: f64 = 25.0;
/// Travel is rounded off below this, in mm, as distance is.
const TRAVEL_SMOOTHING: f32 = 0.1;

/// A design with its energy, and what its derivatives need.
pub(crate) struct State<'a> {
    pub design: Design,
    pub energy: f64,
    /// The model's figures for the audit's.
    pub(super) distance: f64,
    pub coverage: f64,
    pub travel: f64,
    /// The area of each piece.
    pub(super) areas: Vec<f64>,
    pub(super) covered: f64,
    pub(super) shapes: Vec<Shape<'a>>,
    pub(super) pivots: Vec<Pivot>,
    /// By block, and then in the order of the pieces.
    pub(super) touches: Vec<Touch>,
    pub(super) holes: Vec<Hole>,
}

/// A piece on a block of probes.
pub(super) struct Touch {
    pub block: usize,
    pub piece: usize,
    pub sight: Sight,
    /// How each probe's share inside the piece changes with its depth.
    pub slope: Row,
    /// The sum of the shares so far, which exceeds 1 where this piece is trimmed.
    pub filled: Row,
    /// The area that the piece keeps.
    pub kept: Row,
    pub distance: Row,
    pub travel: Row,
}

/// A probe that is too far from all bone.
pub(super) struct Hole {
    pub weight: f64,
    pub excess: f64,
    pub nearest: Option<(usize, Approach)>,
}

/// A bare probe with room for too wide a disc.
struct Bare {
    point: Point,
    area: f64,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    area: Row,
    moment: Rows,
}

impl<'a> Objective<'a> {
    pub fn evaluate(&self, design: Design) -> State<'a> {
        let shape = |placement| Shape::new(&self.model.fields, &design, placement);
        let shapes: Vec<Shape<'a>> = design.placements.iter().map(shape).collect();
        let (mut touches, mut bare) =
            (Vec::with_capacity(3 * self.probes().blocks.len()), Vec::new());
        let mut tallies = vec![Tally::default(); shapes.len()];
        let [volume, journeys] = vectorised(
            #[inline(always)]
            || self.share_out(&shapes, &mut touches, &mut tallies, &mut bare),
        );
        let areas: Vec<f64> = tallies.iter().map(|tally| tally.area.sum()).collect();
        let pivots = design.placements.iter().enumerate().map(|(piece, placement)| {
            // A little of the region's middle gives a vanished piece a centre.
            let moment = tallies[piece].moment.sum() + self.model.middles[placement.region].coords;
            let area = areas[piece] + 1.0;
            let radius = 0.5 * area.max(SMALLEST_PIECE).sqrt();
            Pivot { first: 6 * piece, centre: (moment / area).into(), radius }
        });
        // As if one mm² were always covered, so that no mean divides by zero.
        let covered = areas.iter().sum::<f64>() + 1.0;
        let mut state = State {
            energy: 0.0,
            distance: (volume + self.smoothing) / covered,
            coverage: 100.0 * covered / self.probes().wanted,
            travel: journeys / covered,
            pivots: pivots.collect(),
            holes: self.holes(&shapes, &bare),
            design,
            areas,
            covered,
            shapes,
            touches,
        };
        state.energy = 1.0 + (state.distance / self.smoothing).ln() + self.penalty(&state);
        state
    }

    fn penalty(&self, state: &State<'_>) -> f64 {
        let limits = [
            (COVERAGE_WEIGHT, self.aims.coverage - state.coverage),
            (TRAVEL_WEIGHT, state.travel - self.aims.max_travel),
        ];
        let all = (limits.into_iter())
            .chain(state.holes.iter().map(|hole| (hole.weight, hole.excess)))
            .chain(state.areas.iter().map(|&area| (AREA_WEIGHT, lack_of_area(area))))
            .chain(state.design.cuts.iter().map(|cut| (BEVEL_WEIGHT, self.bevel(cut).abs())));
        self.stiffness
            * all.map(|(weight, excess)| weight * excess.max(0.0).powi(2) / 2.0).sum::<f64>()
    }

    /// How much too far above or below a cut the centre is.
    pub(super) fn bevel(&self, cut: &Cut) -> f64 {
        let height = cut.height(&self.model.centre);
        height - height.clamp(-BEVEL, BEVEL)
    }

    /// Returns the integrals of distance and of travel.
    #[inline(always)]
    fn share_out(
        &self,
        shapes: &[Shape<'_>],
        touches: &mut Vec<Touch>,
        tallies: &mut [Tally],
        bare: &mut Vec<Bare>,
    ) -> [f64; 2] {
        let probes = self.probes();
        let (floor, radius) = (self.smoothing.powi(2) as f32, self.aims.max_gap as f32 / 2.0);
        let (mut volume, mut journeys) = (0.0, 0.0);
        let mut depths = vec![Row::ZERO; shapes.len()];
        for (group, blocks) in probes.blocks.chunks(WIDTH).enumerate() {
            for (depth, shape) in depths.iter_mut().zip(shapes) {
                *depth = shape.seen_from(probes.middles[group]).depth;
            }
            let (mut volumes, mut travels) = (Row::ZERO, Row::ZERO);
            for (slot, block) in blocks.iter().enumerate() {
                let (mut filled, mut deepest) = (block.closed, Row::from(NOWHERE));
                for (piece, shape) in shapes.iter().enumerate() {
                    if depths[piece].0[slot] < -block.radius {
                        continue;
                    }
                    let sight = shape.seen_from(block.points);
                    let (share, slope) = ramp(sight.depth, probes.blur);
                    if !share.any_positive() {
                        continue;
                    }
                    let kept = block.area * ((filled + share).min(1.0) - filled.min(1.0));
                    (filled, deepest) = (filled + share, deepest.max(sight.depth));
                    let distance = (sight.height * sight.height + floor).sqrt();
                    let way = sight.points - block.points;
                    let travel = (way.dot(way) + TRAVEL_SMOOTHING.powi(2)).sqrt();
                    volumes += kept * distance;
                    travels += kept * travel;
                    tallies[piece].area += kept;
                    tallies[piece].moment += sight.points * kept;
                    let block = group * WIDTH + slot;
                    touches.push(Touch {
                        block,
                        piece,
                        sight,
                        slope,
                        filled,
                        kept,
                        distance,
                        travel,
                    });
                }
                let open = deepest.below(0.0, (block.room - radius).min(1.0) * block.area, 0.0);
                if open.any_positive() {
                    for lane in (0..WIDTH).filter(|&lane| open.0[lane] > 0.0) {
                        let point = block.points.lane(lane).into();
                        bare.push(Bare { point, area: open.0[lane].into() });
                    }
                }
            }
            volume += volumes.sum();
            journeys += travels.sum();
        }
        [volume, journeys]
    }

    fn holes(&self, shapes: &[Shape<'_>], bare: &[Bare]) -> Vec<Hole> {
        let (radius, mut hint) = (self.aims.max_gap / 2.0, 0);
        let holes = bare.iter().filter_map(|probe| {
            let (mut nearest, mut distance) = (None, self.model.margin);
            // The last probe's piece is most often near enough to this one too.
            for piece in (hint..shapes.len()).chain(0..hint) {
                if let Some(approach) = shapes[piece].approach(&probe.point, distance) {
                    (nearest, distance) = (Some((piece, approach)), approach.distance);
                    if distance <= radius {
                        hint = piece;
                        break;
                    }
                }
            }
            let weight = GAP_WEIGHT * probe.area;
            (distance > radius).then_some(Hole { weight, excess: distance - radius, nearest })
        });
        holes.collect()
    }
}

pub(super) fn lack_of_area(area: f64) -> f64 {
    (PIECE_AREA - area).max(0.0)
}
