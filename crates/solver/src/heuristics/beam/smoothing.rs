//! Prices from the relaxation smoothed by entropy, by damped steps of Sinkhorn's (1964) kind.
//! The simplex method's prices suit a few layouts exactly; these suit the many that a beam meets.

use super::hole::{Hole, overlaps};
use super::stock::{Stock, lookup};
use crate::bits;
use crate::packed::PackedModel;
use crate::search::Shared;
use crate::soft::{self, Draws};

/// The step, over the faces of a piece, whose prices all move together.
const STEP: f32 = 1.25;
const MOMENTUM: f32 = 0.8;
/// Real pieces do not mix as the relaxation's do, so it may leave only this share of the slack bare.
const SLACK_USED: f32 = 0.6;
/// It may always leave this share of the open weight bare, which keeps the prices finite.
const LEAST_BARE: f32 = 0.007;
/// How much of a second layer a face takes when its price is zero.
const SECOND_LAYER: f32 = 1.2;
/// The demand is taken from this many placements for each piece that is placed, evenly spaced.
const DRAWS: f32 = 200.0;
const NEWTON_STEPS: usize = 4;

#[derive(Clone)]
pub(super) struct SmoothPrices {
    /// What a piece earns on each face, padded to whole words.
    pub(super) faces: Vec<f32>,
    /// What a unit of weight is worth.
    pub(super) weight: f32,
}

/// How often the smoothed relaxation covers each face, and the room to work that out.
#[derive(Default)]
struct Demand {
    faces: Vec<f32>,
    /// For one region: each placement's reduced cost, and the soft minimum of each lot and cut.
    reduced: Vec<f32>,
    lots: Vec<f32>,
    cuts: Vec<f32>,
    work: u64,
}

impl SmoothPrices {
    /// The same prices, but zero on the faces that are not open.
    pub(super) fn within(&self, hole: &Hole) -> Self {
        let mut faces = vec![0.0; self.faces.len()];
        bits::members(&hole.open).for_each(|face| faces[face] = self.faces[face]);
        Self { faces, weight: self.weight }
    }

    /// Takes some steps, and returns the work done.
    pub(super) fn improve(
        &mut self,
        shared: &Shared<'_>,
        stock: &Stock,
        hole: &Hole,
        steps: usize,
    ) -> u64 {
        let packed = shared.packed;
        let open_weight = packed.weight_of(&hole.open) as f32;
        let bare = (SLACK_USED * hole.slack(packed)).max(LEAST_BARE * open_weight);
        let step = STEP / packed.faces_a_piece();
        let second_layer = if overlaps(packed) { SECOND_LAYER } else { 0.0 };
        let mut velocities = vec![0.0; packed.faces];
        let mut demand = Demand::default();
        let mut draws = Draws::new(DRAWS);
        for _ in (0..steps).take_while(|_| !shared.must_stop()) {
            packed.simd.run(
                #[inline(always)]
                || demand.measure(packed, stock, &self.faces, &mut draws),
            );
            self.fit_weight_price(packed, hole, bare);
            for face in bits::members(&hole.open) {
                let wanted = demand.faces[face] + self.bareness(packed, face);
                let room = 1.0 + second_layer * soft::exp(-self.faces[face]);
                let crowding = soft::ln(wanted / room).clamp(-1.0, 1.0);
                velocities[face] = MOMENTUM * velocities[face] - step * crowding;
                self.faces[face] += velocities[face];
            }
        }
        demand.work + (40 * steps * packed.faces) as u64
    }

    /// What leaving a face bare costs beyond the relaxation's value.
    pub(super) fn bare_penalty(&self, packed: &PackedModel<'_>, face: usize) -> f32 {
        self.weight * packed.weights[face] as f32 - self.faces[face]
    }

    fn bareness(&self, packed: &PackedModel<'_>, face: usize) -> f32 {
        soft::exp(-self.bare_penalty(packed, face))
    }

    /// Moves the price of weight until so much stays bare.
    fn fit_weight_price(&mut self, packed: &PackedModel<'_>, hole: &Hole, target: f32) {
        for _ in 0..NEWTON_STEPS {
            let mut bare = 0.0;
            let mut slope = 0.0;
            for face in bits::members(&hole.open) {
                let weight = packed.weights[face] as f32;
                let share = weight * self.bareness(packed, face).min(1e6);
                bare += share;
                slope += weight * share;
            }
            if slope > 0.0 {
                self.weight = (self.weight + soft::ln(bare / target) * bare / slope).max(0.0);
            }
        }
    }
}

impl Demand {
    #[inline(always)]
    fn measure(
        &mut self,
        packed: &PackedModel<'_>,
        stock: &Stock,
        prices: &[f32],
        draws: &mut Draws,
    ) {
        let prices = lookup(packed, prices);
        self.faces.clear();
        self.faces.resize(packed.faces, 0.0);
        for cuts in &stock.regions {
            self.reduced.clear();
            self.lots.clear();
            self.cuts.clear();
            for cut in cuts {
                let mut sum = 0.0;
                for lot in cut {
                    let start = self.reduced.len();
                    lot.reduce(packed, &prices, &mut self.reduced);
                    // The piece may also be left out.
                    let value = soft::minimum(soft::least(&self.reduced[start..]), 0.0, 1.0);
                    self.lots.push(value);
                    sum += value;
                }
                self.cuts.push(sum);
            }
            let region = soft::least(&self.cuts);
            let mut rest = &mut self.reduced[..];
            let mut lots = self.lots.iter();
            for (cut, cut_value) in cuts.iter().zip(&self.cuts) {
                for (lot, lot_value) in cut.iter().zip(&mut lots) {
                    let (shares, later) = rest.split_at_mut(lot.placements.len());
                    rest = later;
                    let base = region - cut_value + lot_value;
                    shares.iter_mut().for_each(|reduced| *reduced = soft::exp(base - *reduced));
                    draws.take(shares, |index, share| {
                        for face in bits::members(packed.table.cover(lot.placements[index])) {
                            self.faces[face] += share;
                        }
                        self.work += 10 * packed.words as u64;
                    });
                }
            }
            self.work += (self.reduced.len() * (packed.words + 4) / 2) as u64;
        }
    }
}
