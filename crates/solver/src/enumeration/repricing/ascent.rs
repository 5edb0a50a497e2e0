//! Gradient steps towards the prices that maximise the bound smoothed by entropy.

use std::ops::RangeInclusive;

use crate::matrix::{Lookup, SetMatrix};
use crate::packed::{Goal, PackedModel};
use crate::pricing::{Listed, Prices};
use crate::simd::LANES;
use crate::{bits, soft};

pub(super) const STEPS: usize = 40;
/// The step of a face's price, over the faces of a piece, and that of the price of weight.
const FACE_STEP: f32 = 2.5;
const WEIGHT_STEP: f32 = 1.0;
const MOMENTUM: f32 = 0.7;
/// A step that lowers the smoothed bound shortens all later ones by this factor.
const RETREAT: f32 = 0.8;
/// The demand is taken from this many layouts of each region.
const DRAWS: f32 = 100.0;

/// A change of the prices, in units of the temperature.
#[derive(Clone)]
pub(super) struct Shift {
    /// Padded to whole words.
    pub(super) faces: Vec<f32>,
    pub(super) weight: f32,
}

/// The layouts of one region that steer the prices.
#[derive(Default)]
pub(super) struct Sample {
    covers: Vec<u64>,
    matrix: SetMatrix,
    /// In units of the temperature, and infinite to the end of the last lane.
    excesses: Vec<f32>,
}

impl Sample {
    /// The layouts whose excess is at most `most`.
    pub(super) fn of_each_region(
        packed: &PackedModel<'_>,
        layouts: &Listed,
        most: f64,
        temperature: f64,
    ) -> Vec<Self> {
        let mut samples: Vec<_> = packed.regions.iter().map(|_| Self::default()).collect();
        samples.iter_mut().for_each(|sample| sample.matrix.reset(packed.words));
        for (offer, cover) in layouts.offers.iter().zip(layouts.covers.chunks_exact(packed.words)) {
            if offer.reduced <= most {
                let sample = &mut samples[offer.layout.region()];
                sample.covers.extend_from_slice(cover);
                sample.matrix.push(cover);
                sample.excesses.push((offer.reduced / temperature) as f32);
            }
        }
        samples.retain(|sample| !sample.excesses.is_empty());
        for Self { excesses, .. } in &mut samples {
            excesses.resize(excesses.len().next_multiple_of(LANES), f32::INFINITY);
        }
        samples
    }

    pub(super) fn len(&self) -> usize {
        self.excesses.len()
    }
}

/// The search for the highest smoothed bound, in units of the temperature.
pub(super) struct Ascent<'a> {
    packed: &'a PackedModel<'a>,
    goal: Goal,
    faces: Vec<Face>,
    /// How far the price of weight may fall and rise.
    weight_shifts: RangeInclusive<f32>,
}

/// One face at the node's own prices.
struct Face {
    weight: f32,
    bare_penalty: f32,
    /// How far its price may fall. Below zero, a second piece would be charged for it too.
    room: f32,
}

impl<'a> Ascent<'a> {
    pub(super) fn new(
        packed: &'a PackedModel<'a>,
        goal: Goal,
        prices: &Prices,
        temperature: f64,
    ) -> Self {
        let scaled = |amount: f64| (amount / temperature).max(0.0) as f32;
        let face = |(&weight, &price): (&f64, &f32)| Face {
            weight: weight as f32,
            bare_penalty: scaled(prices.coverage * weight - f64::from(price)),
            room: if packed.layers > 1 { scaled(price.into()) } else { f32::INFINITY },
        };
        Self {
            packed,
            goal,
            faces: packed.weights.iter().zip(&prices.faces).map(face).collect(),
            weight_shifts: -scaled(prices.coverage)
                ..=scaled(goal.highest_price() - prices.coverage),
        }
    }

    /// Gradient steps with momentum. Returns the best shift met, which may be none at all.
    #[inline(always)]
    pub(super) fn climb(&self, samples: &[Sample]) -> Shift {
        let packed = self.packed;
        let target = packed.target(self.goal) as f32;
        let face_step = FACE_STEP / packed.faces_a_piece();
        let mut shift = Shift { faces: vec![0.0; 64 * packed.words], weight: 0.0 };
        let mut velocity = shift.clone();
        let mut best = shift.clone();
        let mut highest = f32::NEG_INFINITY;
        let mut previous = f32::NEG_INFINITY;
        let mut pace = 1.0;
        let mut demand = Demand::new(packed);
        for _ in 0..STEPS {
            let bound = self.constant(&shift) + demand.measure(packed, samples, &shift);
            if bound > highest {
                highest = bound;
                best.clone_from(&shift);
            }
            if bound < previous {
                pace *= RETREAT;
            }
            previous = bound;

            let mut covered = 0.0;
            for ((face, &rise), &wanted) in self.faces.iter().zip(&shift.faces).zip(&demand.faces) {
                let is_contested = rise < face.highest_shift(shift.weight);
                covered += face.weight * if is_contested { wanted.min(1.0) } else { wanted };
            }
            velocity.weight = MOMENTUM * velocity.weight + pace * WEIGHT_STEP * (target - covered);
            let weight = (shift.weight + velocity.weight)
                .clamp(*self.weight_shifts.start(), *self.weight_shifts.end());
            let moving = shift.faces.iter_mut().zip(&mut velocity.faces);
            for ((face, wanted), (rise, speed)) in self.faces.iter().zip(&demand.faces).zip(moving)
            {
                *speed = MOMENTUM * *speed + pace * face_step * (1.0 - wanted).max(-1.0);
                let free = *rise + (weight - shift.weight) * face.weight + *speed;
                *rise = free.min(face.highest_shift(weight)).max(-face.room);
                *speed = if *rise == free { *speed } else { 0.0 };
            }
            shift.weight = weight;
        }
        best
    }

    /// What a shift adds to the part of the bound that does not depend on layouts.
    #[inline(always)]
    fn constant(&self, shift: &Shift) -> f32 {
        let rises = self.faces.iter().zip(&shift.faces);
        let faces: f32 = rises.map(|(face, rise)| rise - shift.weight * face.weight).sum();
        shift.weight * self.packed.target(self.goal) as f32 + faces
    }
}

impl Face {
    /// The shift at which the face earns just what its weight is worth.
    #[inline(always)]
    fn highest_shift(&self, weight_shift: f32) -> f32 {
        self.bare_penalty + weight_shift * self.weight
    }
}

/// How often the smoothed relaxation covers each face, and the room to work that out.
struct Demand {
    faces: Vec<f32>,
    lookup: Lookup,
    reduced: Vec<f32>,
}

impl Demand {
    fn new(packed: &PackedModel<'_>) -> Self {
        let faces = vec![0.0; packed.faces];
        Self { faces, lookup: Lookup::new(packed.words), reduced: Vec::new() }
    }

    /// Returns the sum of the regions' soft minima.
    #[inline(always)]
    fn measure(&mut self, packed: &PackedModel<'_>, samples: &[Sample], shift: &Shift) -> f32 {
        self.lookup.fill(packed.simd, &shift.faces);
        self.faces.fill(0.0);
        let mut sum = 0.0;
        let mut draws = soft::Draws::new(DRAWS);
        for sample in samples {
            self.reduced.resize(sample.excesses.len(), 0.0);
            sample.matrix.sums(packed.simd, &self.lookup, 0, &mut self.reduced);
            for (earned, excess) in self.reduced.iter_mut().zip(&sample.excesses) {
                *earned = excess - *earned;
            }
            let least = soft::least(&self.reduced);
            sum += least;
            self.reduced.iter_mut().for_each(|reduced| *reduced = soft::exp(least - *reduced));
            let layouts = sample.covers.len() / packed.words;
            draws.take(&self.reduced[..layouts], |layout, share| {
                for face in bits::members(&sample.covers[layout * packed.words..][..packed.words]) {
                    self.faces[face] += share;
                }
            });
        }
        sum
    }
}
