//! The Lagrangian bound at given prices (Fisher 1981), and the placements that it rules out
//! (Crowder, Johnson and Padberg 1983).

use calvaria_ip_model::PlacementId;

use super::{Candidates, Listed, Offer, Prices};
use crate::invariants::is_priced_right;
use crate::packed::{Goal, PackedModel};
use crate::restrictions::Restriction;

/// Prices with the bound that they prove.
#[derive(Clone)]
pub(crate) struct Priced {
    pub(crate) prices: Prices,
    pub(crate) bound: f64,
    /// Each region's least reduced cost, or a lower estimate of it.
    minima: Vec<f64>,
}

pub(crate) struct Pricer<'a> {
    goal: Goal,
    candidates: Candidates<'a>,
    /// The layouts that the last pricing found.
    pub(crate) offers: Vec<Offer>,
}

impl<'a> Pricer<'a> {
    pub(crate) fn new(packed: &'a PackedModel<'a>, goal: Goal) -> Self {
        Self { goal, candidates: Candidates::new(packed), offers: Vec::new() }
    }

    pub(crate) fn work(&self) -> u64 {
        self.candidates.work
    }

    pub(crate) fn len(&self) -> usize {
        self.candidates.placements.len()
    }

    pub(crate) fn load(&mut self, restrictions: &[Restriction], list: &[PlacementId]) {
        self.candidates.load(self.goal, restrictions, list);
    }

    /// Gives the memory back if there is room for more than this many placements.
    pub(crate) fn trim(&mut self, allowance: usize) {
        if self.candidates.placements.capacity() > allowance {
            let work = self.candidates.work;
            self.candidates = Candidates::new(self.candidates.packed);
            self.candidates.work = work;
        }
    }

    pub(crate) fn bound(&mut self, prices: Prices) -> Priced {
        self.price(prices, 0, |_| f64::INFINITY)
    }

    /// The bound, with about `count` offers a region whose reduced cost is below its limit.
    pub(crate) fn price(
        &mut self,
        mut prices: Prices,
        count: usize,
        limit: impl Fn(usize) -> f64,
    ) -> Priced {
        let Self { goal, candidates, offers } = self;
        // Any prices give a bound, and these are summed exactly.
        crate::matrix::round(&mut prices.faces);
        let regions = 0..candidates.packed.regions.len();
        candidates.evaluate(&prices, regions.clone());
        offers.clear();
        let minima: Vec<_> = regions
            .map(|region| candidates.cheapest(region, &prices, limit(region), count, offers))
            .collect();
        let error = candidates.lookup.relative_error();
        debug_assert!(offers.iter().all(|offer| {
            let (packed, own) =
                (candidates.packed, &candidates.restrictions[offer.layout.region()]);
            own.admits(packed, &offer.layout)
                && is_priced_right(packed, *goal, &prices, offer, error)
        }));
        let bound = prices.constant(candidates.packed, *goal, error) + minima.iter().sum::<f64>();
        // The costs, whose sum is the value being bounded, were rounded too.
        Priced { prices, bound: bound / (1.0 + error), minima }
    }

    /// Makes `priced` the last pricing again.
    pub(crate) fn return_to(&mut self, priced: &Priced) {
        self.candidates.evaluate(&priced.prices, 0..priced.minima.len());
    }

    /// Reduced-cost fixing: the placements that can be in a plan whose value is at most `gap`
    /// above the bound of the last pricing.
    pub(crate) fn survivors(&self, priced: &Priced, gap: f64, out: &mut Vec<PlacementId>) {
        let Candidates { spans, classes, class_minima, placements, reduced, .. } = &self.candidates;
        let gap = gap * (1.0 + self.candidates.lookup.relative_error());
        let floors = self.candidates.class_floors(&self.candidates.patterns);
        out.clear();
        for (span, least) in spans.iter().zip(&priced.minima) {
            let limit = least + gap;
            for class in span.classes.clone().filter(|&class| floors[class] <= limit) {
                let most = (f64::from(class_minima[class]) + (limit - floors[class])) as f32;
                let entries = classes[class].start as usize..classes[class].end as usize;
                // Without a branch, since about half survive.
                let mut kept = out.len();
                out.resize(kept + entries.len(), PlacementId(0));
                for (&placement, &reduced) in
                    placements[entries.clone()].iter().zip(&reduced[entries])
                {
                    out[kept] = placement;
                    kept += usize::from(reduced <= most.next_up());
                }
                out.truncate(kept);
            }
        }
    }

    /// The gap that about `count` placements survive.
    pub(crate) fn gap_for(&self, priced: &Priced, count: usize) -> f64 {
        const SAMPLE_RANK: usize = 128;
        let Candidates { spans, classes, class_minima, reduced, .. } = &self.candidates;
        let floors = self.candidates.class_floors(&self.candidates.patterns);
        let stride = count.div_ceil(SAMPLE_RANK).max(1);
        let mut sample = Vec::new();
        for (span, least) in spans.iter().zip(&priced.minima) {
            let mut entry = span.entries.start;
            for class in span.classes.clone() {
                while entry < classes[class].end as usize {
                    let excess = f64::from(reduced[entry] - class_minima[class]);
                    sample.push(excess + floors[class] - least);
                    entry += stride;
                }
            }
        }
        match count / stride {
            rank if rank < sample.len() => *sample.select_nth_unstable_by(rank, f64::total_cmp).1,
            _ => f64::MAX,
        }
    }

    /// Fills `out` with all layouts within the gap, each with its excess over its region's least.
    pub(crate) fn list(
        &mut self,
        priced: &Priced,
        gap: f64,
        most: usize,
        out: &mut Listed,
    ) -> Option<()> {
        out.offers.clear();
        out.covers.clear();
        let gap = gap * (1.0 + self.candidates.lookup.relative_error());
        for (region, least) in priced.minima.iter().enumerate() {
            let first = out.offers.len();
            self.candidates.list(region, &priced.prices, least + gap, most, out)?;
            out.offers[first..].iter_mut().for_each(|offer| offer.reduced -= least);
        }
        Some(())
    }
}
