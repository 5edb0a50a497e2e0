//! The gradient of the energy, which is exact, and a curvature that is never negative.

use calvaria_geometry::Vector;
use nalgebra::DVector;

use super::cover::{
    AREA_WEIGHT, BEVEL_WEIGHT, COVERAGE_WEIGHT, State, TRAVEL_WEIGHT, Touch, lack_of_area,
};
use super::lanes::{Row, Rows, single, vectorised};
use super::objective::{Objective, first_of_cut};
use super::probes::Block;
use crate::MOST_CUTS;
use crate::descent::{Expansion, Lever};

/// A seam counts as about to close while its probes are within this of being just full.
const SEAM: f32 = 0.3;
/// A spring that stands in for a kink is stiffer than the energy is, so only this share is taken.
const BOLDNESS: f32 = 0.5;

/// Forces on one piece, summed lane by lane.
#[derive(Clone, Copy)]
struct Pull {
    force: Rows,
    torque: Rows,
    /// For each side, the sum of the pulls on it and their moment.
    sides: [(Row, Rows); MOST_CUTS],
}

impl Pull {
    const NONE: Self =
        Self { force: Rows::ZERO, torque: Rows::ZERO, sides: [(Row::ZERO, Rows::ZERO); MOST_CUTS] };

    #[inline(always)]
    fn add(&mut self, arm: Rows, force: Rows) {
        self.force += force;
        self.torque += arm.cross(force);
    }

    /// For a quantity that changes by `rate` with each probe's depth.
    #[inline(always)]
    fn add_edge(&mut self, touch: &Touch, arm: Rows, rate: Row, sides: usize) {
        let sight = &touch.sight;
        self.add(arm, sight.inward * rate);
        let feet = sight.points - sight.normal * sight.height;
        for (index, (sum, moment)) in self.sides[..sides].iter_mut().enumerate() {
            let off = sight.side - index as f32;
            let rate = (off * off).below(0.5, rate, 0.0);
            *sum += rate;
            *moment += feet * rate;
        }
    }
}

/// What is summed for each piece.
#[derive(Clone, Copy)]
struct Sums {
    energy: Pull,
    area: Pull,
    travel: Pull,
    /// The lower triangle of the distance's curvature, row by row.
    curvature: [Row; 21],
}

/// What a mm² of bone adds to the energy: for each mm of distance, for each of travel, and as such.
struct Prices {
    distance: f32,
    travel: f32,
    area: f32,
    /// What it saves in each piece, if that is too small.
    pieces: Vec<f32>,
}

impl Objective<'_> {
    pub(super) fn expansion(&self, state: &State<'_>) -> Expansion {
        let design = &state.design;
        let mut expansion = Expansion::zero(first_of_cut(design, design.cuts.len()));
        let points = 100.0 / self.probes().wanted;
        let short = (self.aims.coverage - state.coverage).max(0.0);
        let late = (state.travel - self.aims.max_travel).max(0.0);
        let travel = self.stiffness * TRAVEL_WEIGHT * late / state.covered;
        let cover = self.stiffness * COVERAGE_WEIGHT * short * points;
        let lacks =
            state.areas.iter().map(|&area| self.stiffness * AREA_WEIGHT * lack_of_area(area));
        let prices = Prices {
            distance: (state.distance * state.covered).recip() as f32,
            travel: travel as f32,
            area: -(state.covered.recip() + travel * state.travel + cover) as f32,
            pieces: lacks.map(|price| price as f32).collect(),
        };
        let none = Pull::NONE;
        let blank = Sums { energy: none, area: none, travel: none, curvature: [Row::ZERO; 21] };
        let mut sums = vec![blank; state.shapes.len()];
        vectorised(
            #[inline(always)]
            || {
                for touches in state.touches.chunk_by(|a, b| a.block == b.block) {
                    let block = &self.probes().blocks[touches[0].block];
                    add_block(state, block, touches, &prices, &mut sums);
                    self.add_seam(state, block, touches, prices.area, &mut expansion);
                }
            },
        );

        let total = |pull: fn(&Sums) -> &Pull| {
            let (mut total, mut levers) = (DVector::zeros(expansion.gradient.len()), Vec::new());
            (0..sums.len())
                .for_each(|piece| self.levers(state, piece, pull(&sums[piece]), &mut levers));
            for (first, lever) in levers {
                let mut rows = total.fixed_rows_mut::<3>(first);
                rows += lever;
            }
            total
        };
        let [energy, area, journeys] =
            [total(|sums| &sums.energy), total(|sums| &sums.area), total(|sums| &sums.travel)];
        expansion.gradient += energy;
        for (excess, weight, slope) in [
            (short, COVERAGE_WEIGHT * points * points, area),
            (late, TRAVEL_WEIGHT / state.covered.powi(2), journeys),
        ] {
            if excess > 0.0 {
                expansion.curvature.syger(self.stiffness * weight, &slope, &slope, 1.0);
            }
        }
        for (pivot, sums) in state.pivots.iter().zip(&sums) {
            let entries = (0..6).flat_map(|row| (0..=row).map(move |column| (row, column)));
            for ((row, column), sum) in entries.zip(sums.curvature) {
                expansion.curvature[(pivot.first + row, pivot.first + column)] += sum.sum();
            }
        }
        self.add_holes(state, &mut expansion);
        for (index, cut) in design.cuts.iter().enumerate() {
            if self.bevel(cut) != 0.0 {
                let lever = self.model.cut_lever(design, index, 1.0, self.model.centre.coords);
                expansion.add_spring(self.stiffness * BEVEL_WEIGHT, self.bevel(cut), &[lever]);
            }
        }
        expansion
    }

    #[inline(always)]
    fn levers(&self, state: &State<'_>, piece: usize, pull: &Pull, levers: &mut Vec<Lever>) {
        let first = state.pivots[piece].first;
        levers.extend([(first, pull.force.sum()), (first + 3, pull.torque.sum())]);
        for (side, (sum, moment)) in state.shapes[piece].sides.iter().zip(&pull.sides) {
            let weight = side.sign * sum.sum();
            if weight != 0.0 {
                let moment = moment.sum() * side.sign;
                levers.push(self.model.cut_lever(&state.design, side.cut, weight, moment));
            }
        }
    }

    /// Where two edges meet, moving on gains no more cover. That kink is given the curvature of
    /// one spring for each block, so that a step moves neighbours together.
    #[inline(always)]
    fn add_seam(
        &self,
        state: &State<'_>,
        block: &Block,
        touches: &[Touch],
        price: f32,
        expansion: &mut Expansion,
    ) {
        let (mut edges, mut filled) = (Row::ZERO.below(block.closed, 1.0, 0.0), Row::ZERO);
        for touch in touches {
            edges += Row::ZERO.below(touch.slope, 1.0, 0.0);
            filled = touch.filled;
        }
        let off = (filled - 1.0) / SEAM;
        let weight = edges.below(1.5, 0.0, (off * off * -1.0 + 1.0).max(0.0) * block.area);
        if !weight.any_positive() {
            return;
        }
        let mut levers = Vec::with_capacity(4 * touches.len());
        for touch in touches {
            let (mut pull, sides) = (Pull::NONE, state.shapes[touch.piece].sides.len());
            pull.add_edge(touch, arm(state, touch), weight * touch.slope, sides);
            self.levers(state, touch.piece, &pull, &mut levers);
        }
        // The bell's integral is 4/3 of its half width.
        let stiffness = f64::from(-price * BOLDNESS * 0.75 / SEAM);
        expansion.add_spring(stiffness / weight.sum(), 0.0, &levers);
    }

    fn add_holes(&self, state: &State<'_>, expansion: &mut Expansion) {
        for hole in &state.holes {
            let Some((piece, approach)) = hole.nearest else { continue };
            let mut levers =
                Vec::from(state.pivots[piece].levers(&approach.from, -approach.direction));
            for (side, pull) in approach.sides.into_iter().flatten() {
                let (weight, at): (f64, Vector) = (-side.sign * pull, approach.to.coords);
                levers.push(self.model.cut_lever(&state.design, side.cut, weight, at * weight));
            }
            expansion.add_spring(self.stiffness * hole.weight, hole.excess, &levers);
        }
    }
}

/// From a piece's centre to the probes, in radii.
#[inline(always)]
fn arm(state: &State<'_>, touch: &Touch) -> Rows {
    let pivot = &state.pivots[touch.piece];
    (touch.sight.points - Rows::splat(single(&pivot.centre.coords)))
        * Row::from(pivot.radius.recip() as f32)
}

/// A piece that grows takes area from those laid after it, so the block is read backwards.
#[inline(always)]
fn add_block(
    state: &State<'_>,
    block: &Block,
    touches: &[Touch],
    prices: &Prices,
    sums: &mut [Sums],
) {
    let uncovered = touches[touches.len() - 1].filled.below(1.0, block.area, 0.0);
    let (mut marginal, mut next_price) = (Row::ZERO, Row::ZERO);
    for touch in touches.iter().rev() {
        let (sums, sight, arm) = (&mut sums[touch.piece], &touch.sight, arm(state, touch));
        let price = touch.distance * prices.distance
            + touch.travel * prices.travel
            + (prices.area - prices.pieces[touch.piece]);
        marginal += touch.filled.below(1.0, price - next_price, 0.0);
        next_price = price;
        if touch.slope.any_positive() {
            let sides = state.shapes[touch.piece].sides.len();
            sums.energy.add_edge(touch, arm, marginal * block.area * touch.slope, sides);
            sums.area.add_edge(touch, arm, uncovered * touch.slope, sides);
        }

        // Reweighted least squares: a spring of weight 1/d has the slope of the distance d.
        let weight = touch.kept / touch.distance * prices.distance;
        sums.energy.add(arm, sight.normal * (weight * sight.height));
        let weight = weight * BOLDNESS;
        let ([a, b, c], [x, y, z]) = (sight.normal.0, arm.cross(sight.normal).0);
        let (lever, mut entry) = ([a, b, c, x, y, z], 0);
        for row in 0..6 {
            let weighted = lever[row] * weight;
            for &other in &lever[..=row] {
                sums.curvature[entry] += weighted * other;
                entry += 1;
            }
        }
        if prices.travel > 0.0 {
            let weight = touch.kept / touch.travel;
            let away = (sight.points - block.points) * weight;
            // A spring to where the bone was resists every motion about alike.
            for diagonal in [0, 2, 5, 9, 14, 20] {
                sums.curvature[diagonal] += weight * prices.travel;
            }
            sums.travel.add(arm, away);
            sums.energy.add(arm, away * Row::from(prices.travel));
        }
    }
}
