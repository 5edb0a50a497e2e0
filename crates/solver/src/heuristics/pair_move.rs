//! New layouts for two regions at once: list the best of each in the hole that both leave, and
//! join the lists. Where the bone barely suffices, one region alone can only return to its place.

use super::join::join;
use crate::bits;
use crate::packed::{Goal, Layout, PackedModel};
use crate::pricing::{Candidates, Listed, Offer, Prices};
use crate::restrictions::Restriction;

/// The placements of both regions that suit the hole best. More found no better plans.
const SHORTLIST: usize = 3000;
/// The layouts to list for each region. Half or twice as many do as well.
const LENGTH: usize = 300;
/// A list is cut off at this many times that length.
const OVERFLOW: usize = 4;
/// A list's length grows about as this power of its width, the spread of its reduced costs.
const GROWTH: f64 = 12.0;
/// What is left of the width after a list was cut off.
const NARROWING: f64 = 0.85;
/// The widest list, in faces' prices, for a model that has too few layouts to fill one.
const WIDEST: f64 = 100.0;
/// Subgradient steps on the prices in the hole. A few help most, and more do not.
const STEPS: usize = 5;
/// The first step, in faces' prices, and what is left of it for each next one.
const FIRST_STEP: f64 = 0.15;
const STEP_DECAY: f64 = 0.85;
/// A step averages over this many of each region's best layouts, which steadies it.
const SAMPLE: usize = 6;

/// What two regions find when both are lifted.
pub(super) struct Hole<'h> {
    pub(super) prices: &'h Prices,
    /// The faces on which a region's own pieces may not overlap.
    pub(super) exclusive: &'h [u64],
    /// For each face, what it costs besides if both regions cover it.
    pub(super) sharing: &'h [f64],
    /// The price of an average face.
    pub(super) unit: f64,
}

pub(super) struct PairMove<'a> {
    packed: &'a PackedModel<'a>,
    shortlist: Candidates<'a>,
    /// For each region, the width that gave about [`LENGTH`] layouts, in faces' prices.
    widths: Vec<f64>,
}

impl<'a> PairMove<'a> {
    pub(super) fn new(packed: &'a PackedModel<'a>) -> Self {
        let widths = vec![1.0; packed.regions.len()];
        Self { packed, shortlist: Candidates::new(packed), widths }
    }

    pub(super) fn work(&self) -> u64 {
        self.shortlist.work
    }

    /// Up to `count` good pairs, the best first, in which both layouts differ from the `old`.
    /// Every region of `candidates` must have been evaluated, at any prices.
    pub(super) fn best(
        &mut self,
        candidates: &mut Candidates<'_>,
        old: [Layout; 2],
        hole: &Hole<'_>,
        count: usize,
    ) -> Vec<[Layout; 2]> {
        let regions = old.map(|layout| layout.region());
        self.narrow(candidates, regions, hole);
        let prices = self.balance(regions, hole);
        let lists = old.map(|layout| self.list(layout, &prices, hole));
        let (pairs, work) = join(self.packed, lists, hole.sharing, count);
        self.shortlist.work += work;
        pairs.into_iter().map(|(_, pair)| pair).collect()
    }

    /// Loads the shortlist, on which the many pricings that follow are quick.
    fn narrow(&mut self, candidates: &mut Candidates<'_>, regions: [usize; 2], hole: &Hole<'_>) {
        // Nothing of another region comes within any gap of minus infinity.
        let mut minima = vec![f64::NEG_INFINITY; self.packed.regions.len()];
        for region in regions {
            candidates.set_exclusive(region, hole.exclusive);
            candidates.evaluate(hole.prices, region..region + 1);
            minima[region] =
                candidates.cheapest(region, hole.prices, f64::INFINITY, 0, &mut Vec::new());
        }
        let (gap, mut list) = (candidates.gap_for(&minima, SHORTLIST).min(f64::MAX), Vec::new());
        candidates.survivors(minima.iter().map(|least| least + gap), &mut list);
        self.shortlist.load(Goal::Cost, &Restriction::all(self.packed, &[]), &list);
        // Its covers are scattered over the table, so loading waits for memory.
        self.shortlist.work += 24 * list.len() as u64;
        regions.into_iter().for_each(|region| self.shortlist.set_exclusive(region, hole.exclusive));
    }

    /// At the hole's own prices both lists crowd on its best part, and no two layouts fit together.
    /// Subgradient steps (Fisher 1981) lower the prices of the faces that both regions want.
    fn balance(&mut self, regions: [usize; 2], hole: &Hole<'_>) -> Prices {
        let (mut prices, mut step) = (hole.prices.clone(), FIRST_STEP * hole.unit);
        let mut offers = Vec::new();
        for _ in 0..STEPS {
            let mut demand = vec![0.0; self.packed.faces];
            for region in regions {
                offers.clear();
                self.shortlist.evaluate(&prices, region..region + 1);
                self.shortlist.cheapest(region, &prices, f64::INFINITY, SAMPLE, &mut offers);
                offers.retain(|offer| offer.layout != Layout::empty(region));
                for placement in offers.iter().flat_map(|offer| offer.layout.placements()) {
                    let faces = bits::members(self.packed.table.cover(placement));
                    faces.for_each(|face| demand[face] += 1.0 / offers.len() as f64);
                }
            }
            let faces = prices.faces.iter_mut().zip(&hole.prices.faces).zip(demand);
            for ((price, &worth), demand) in faces.filter(|((_, worth), _)| **worth > 0.0) {
                *price = (*price + (step * (1.0 - demand)) as f32).clamp(0.0, worth);
            }
            step *= STEP_DECAY;
        }
        prices
    }

    /// A region's best other layouts at the balanced prices, with reduced costs at the hole's own.
    fn list(&mut self, old: Layout, prices: &Prices, hole: &Hole<'_>) -> Vec<Offer> {
        let Self { packed, shortlist, widths } = self;
        let region = old.region();
        let mut listed = Listed::default();
        shortlist.evaluate(prices, region..region + 1);
        let least = shortlist.cheapest(region, prices, f64::INFINITY, 0, &mut Vec::new());
        let limit = least + widths[region] * hole.unit;
        let factor = match shortlist.list(region, prices, limit, OVERFLOW * LENGTH, &mut listed) {
            Some(()) => (LENGTH as f64 / (listed.offers.len() + 1) as f64).powf(1.0 / GROWTH),
            None => NARROWING,
        };
        widths[region] = (widths[region] * factor).clamp(1.0 / WIDEST, WIDEST);

        let Listed { offers: mut list, covers } = listed;
        for (offer, cover) in list.iter_mut().zip(covers.chunks_exact(packed.words)) {
            let discount = |face: usize| f64::from(hole.prices.faces[face] - prices.faces[face]);
            offer.reduced -= bits::members(cover).map(discount).sum::<f64>();
        }
        list.retain(|offer| offer.layout != old);
        shortlist.work += (packed.faces / 4 * list.len()) as u64;
        list
    }
}
