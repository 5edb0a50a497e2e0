//! Shifted prices against pricing afresh.

use std::collections::HashMap;

use fastrand::Rng;

use super::{Shift, WARMTH};
use crate::enumeration::Request;
use crate::packed::{Goal, Layout, PackedModel};
use crate::pricing::{Listed, Offer, Pricer, Prices};
use crate::restrictions::Restriction;
use crate::simd::Simd;
use crate::tests::instances::{Instance, Shape};

const SMALL: Shape =
    Shape { columns: 14, rows: 5, regions: 3, cuts: 2, pieces_a_cut: 2, poses: 6, bone: 1.2 };

/// Prices afresh, and lists the layouts within the gap.
fn request<'r>(
    packed: &PackedModel<'_>,
    prices: Prices,
    gap: f64,
    layouts: &'r mut Listed,
) -> Request<'r> {
    let mut pricer = Pricer::new(packed, Goal::Cost);
    pricer.load(&Restriction::all(packed, &[]), &packed.placements());
    let priced = pricer.bound(prices);
    pricer.list(&priced, gap, 1 << 20, layouts).unwrap();
    let (prices, bound) = (priced.prices, priced.bound);
    Request { goal: Goal::Cost, prices, bound, layouts, gap, allowance: u64::MAX }
}

/// For each layout, what the request proves of the plans that have it.
fn bounds(request: &Request<'_>) -> HashMap<Layout, f64> {
    let offers = request.layouts.offers.iter();
    offers.map(|offer| (offer.layout, request.bound + offer.reduced)).collect()
}

fn smoothed_bound(request: &Request<'_>, temperature: f64) -> f64 {
    let regions = request.layouts.offers.chunk_by(|a, b| a.layout.region == b.layout.region);
    let odds = |offer: &Offer| (-offer.reduced / temperature).exp();
    let entropy: f64 = regions.map(|offers| offers.iter().map(odds).sum::<f64>().ln()).sum();
    request.bound - temperature * entropy
}

#[test]
fn a_shift_proves_no_more_than_pricing_afresh_and_as_much_without_overlap() {
    for seed in 0..20 {
        let random = &mut Rng::with_seed(seed);
        let instance = Instance::new(SMALL, random);
        let model = instance.model(["1", "2"][seed as usize % 2], 70.0, random.bool());
        let packed = PackedModel::new(&model, Simd::widest()).unwrap();
        let unit = packed.dearest / packed.faces as f64;
        let everything = 100.0 * packed.dearest;
        let mut prices = Prices::uniform(&packed, packed.dearest / packed.total);
        let mut shift = Shift { faces: vec![0.0; prices.faces.len()], weight: random.f32() };
        for face in 0..packed.faces {
            prices.faces[face] = unit as f32 * (2.0 * random.f32() - 0.7);
            shift.faces[face] = 2.0 * random.f32() - 1.0;
        }
        let mut listed = Listed::default();
        let mut shifted = request(&packed, prices, everything, &mut listed);
        shifted.adopt(shifted.shifted(&packed, &shift, unit));

        let mut listed = Listed::default();
        let fresh = bounds(&request(&packed, shifted.prices.clone(), everything, &mut listed));
        assert!(fresh.len() > 100);
        for (layout, bound) in bounds(&shifted) {
            let loss = (fresh[&layout] - bound) / packed.dearest;
            assert!(loss >= 0.0 && (packed.layers > 1 || loss < 1e-3), "seed {seed}: {loss}");
        }
    }
}

#[test]
fn the_smoothed_bound_never_falls_and_is_the_same_on_every_level() {
    let mut risen = 0;
    for seed in 0..12 {
        let instance = Instance::new(SMALL, &mut Rng::with_seed(seed));
        let model = instance.model(["1", "2"][seed as usize % 2], 70.0, false);
        let gain = |simd| {
            let packed = PackedModel::new(&model, simd).unwrap();
            let price = [1.0, 3.0][seed as usize % 3 / 2] * packed.dearest / packed.total;
            let prices = Prices::uniform(&packed, price);
            let mut listed = Listed::default();
            let mut request = request(&packed, prices, 0.5 * packed.dearest, &mut listed);
            let temperature = WARMTH * request.gap;
            let before = smoothed_bound(&request, temperature);
            request.reprice(&packed);
            (smoothed_bound(&request, temperature) - before) / temperature
        };
        let widest = gain(Simd::widest());
        assert!(widest > -1e-2, "seed {seed}: {widest}");
        assert_eq!(widest, gain(Simd::PORTABLE));
        risen += usize::from(widest > 0.1);
    }
    assert!(risen >= 6, "{risen}");
}
