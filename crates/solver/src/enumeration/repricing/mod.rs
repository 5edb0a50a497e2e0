//! Moves a node's prices to where its enumeration is quickest.
//!
//! The simplex method's prices give the highest bound, but tie hundreds of layouts for the least
//! reduced cost, and the search must try each. Prices that maximise the bound smoothed by entropy
//! leave a wider gap, but far fewer layouts at its cheap end.
//!
//! Every plan within the gap consists of listed layouts. So the Lagrangian bound over those alone
//! holds for these plans at any prices, and a poor choice costs only time.

mod ascent;
#[cfg(test)]
mod tests;

use std::ops::Range;

use ascent::{Ascent, STEPS, Sample, Shift};

use super::Request;
use crate::matrix::{self, Lookup, SetMatrix};
use crate::packed::PackedModel;
use crate::pricing::{Listed, Offer, Prices};
use crate::simd::LANES;
use crate::soft;

/// The temperature, as a share of the gap.
const WARMTH: f64 = 0.15;
/// Only the layouts in this share of the gap steer the prices. The many others weigh little.
const STEERING: f64 = 0.5;
/// Layouts repriced at a time, few enough to stay in the first cache.
const BATCH: usize = 32 * LANES;
/// The new bound is lowered by this share of the prices and the gap, which is more than single
/// precision can lose of them.
const MARGIN: f64 = 1e-6;

/// The counted work of each step, in proportion to its measured time.
mod work {
    pub(super) const REPRICE_LAYOUT: u64 = 8;
    pub(super) const STEER_LAYOUT: u64 = 1;
    pub(super) const STEER_FACE: u64 = 40;
}

/// A request at other prices.
struct Shifted {
    prices: Prices,
    /// Of the bound. It is mostly negative.
    rise: f64,
    excesses: Vec<f64>,
}

impl Request<'_> {
    /// Replaces the prices, and with them the bound, the gap and the layouts' excesses. Returns the
    /// work done.
    pub(super) fn reprice(&mut self, packed: &PackedModel<'_>) -> u64 {
        let temperature = (WARMTH * self.gap).max(f64::MIN_POSITIVE);
        let steering = STEERING * self.gap;
        let samples = Sample::of_each_region(packed, self.layouts, steering, temperature);
        let ascent = Ascent::new(packed, self.goal, &self.prices, temperature);
        let shift = packed.simd.run(
            #[inline(always)]
            || ascent.climb(&samples),
        );
        let steered: usize = samples.iter().map(Sample::len).sum();
        let step = work::STEER_LAYOUT * steered as u64 + work::STEER_FACE * packed.faces as u64;
        let work = STEPS as u64 * step + work::REPRICE_LAYOUT * self.layouts.offers.len() as u64;
        let shifted = self.shifted(packed, &shift, temperature);
        let offers = &self.layouts.offers;
        let excesses: Vec<_> = offers.iter().map(|offer| offer.reduced).collect();
        // The layouts that steer can lead the prices to where the others are far cheaper.
        let gain = shifted.rise + softening(packed, offers, &shifted.excesses, temperature)
            - softening(packed, offers, &excesses, temperature);
        if gain > 0.0 {
            self.adopt(shifted);
        }
        work
    }

    /// Valid for any finite shift.
    fn shifted(&self, packed: &PackedModel<'_>, shift: &Shift, temperature: f64) -> Shifted {
        // A negative price is charged for each piece, which a layout's cover does not show.
        let change = |(&shift, &price): (&f32, &f32)| match packed.layers > 1 && price < 0.0 {
            true => 0.0,
            false => (f64::from(shift) * temperature) as f32,
        };
        let mut changes: Vec<_> = shift.faces.iter().zip(&self.prices.faces).map(change).collect();
        matrix::round(&mut changes);
        let faces = self.prices.faces.iter().zip(&changes).map(|(price, change)| price + change);
        let coverage = self.prices.coverage + f64::from(shift.weight) * temperature;
        let coverage = coverage.clamp(0.0, self.goal.highest_price());
        let prices = Prices { faces: faces.collect(), coverage };
        let mut rise = prices.constant(packed, self.goal, MARGIN)
            - self.prices.constant(packed, self.goal, -MARGIN)
            - MARGIN * self.gap;

        let mut excesses = reduced_costs(packed, self.layouts, &changes);
        for region in regions(&self.layouts.offers) {
            let least = excesses[region.clone()].iter().copied().fold(f64::INFINITY, f64::min);
            excesses[region].iter_mut().for_each(|excess| *excess -= least);
            rise += least;
        }
        Shifted { prices, rise, excesses }
    }

    fn adopt(&mut self, shifted: Shifted) {
        for (offer, excess) in self.layouts.offers.iter_mut().zip(shifted.excesses) {
            offer.reduced = excess;
        }
        self.prices = shifted.prices;
        self.bound += shifted.rise;
        self.gap = (self.gap - shifted.rise).max(0.0);
    }
}

/// Where each region's offers lie.
fn regions(offers: &[Offer]) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    offers.chunk_by(|a, b| a.layout.region == b.layout.region).map(move |own| {
        start += own.len();
        start - own.len()..start
    })
}

/// Each layout's, once the prices of the faces have changed by so much.
fn reduced_costs(packed: &PackedModel<'_>, layouts: &Listed, changes: &[f32]) -> Vec<f64> {
    let mut costs = Vec::with_capacity(layouts.offers.len());
    let mut lookup = Lookup::new(packed.words);
    let mut batch = SetMatrix::default();
    let mut earnings = [0.0; BATCH];
    packed.simd.run(
        #[inline(always)]
        || {
            lookup.fill(packed.simd, changes);
            let covers = layouts.covers.chunks(BATCH * packed.words);
            for (offers, covers) in layouts.offers.chunks(BATCH).zip(covers) {
                batch.reset(packed.words);
                covers.chunks_exact(packed.words).for_each(|cover| batch.push(cover));
                batch.sums(packed.simd, &lookup, 0, &mut earnings);
                let earned = offers.iter().zip(&earnings);
                costs.extend(earned.map(|(offer, &earned)| offer.reduced - f64::from(earned)));
            }
        },
    );
    costs
}

/// What it adds to the bound that each region's minimum is soft. It is never positive.
fn softening(
    packed: &PackedModel<'_>,
    offers: &[Offer],
    excesses: &[f64],
    temperature: f64,
) -> f64 {
    let coldness = 1.0 / temperature;
    let scaled: Vec<_> = excesses.iter().map(|excess| (excess * coldness) as f32).collect();
    let mut sum = 0.0;
    for region in regions(offers) {
        sum += packed.simd.run(
            #[inline(always)]
            || soft::least(&scaled[region]),
        );
    }
    temperature * f64::from(sum)
}
