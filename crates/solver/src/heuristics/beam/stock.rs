//! The placements that a sweep may use, by region, cut and piece.

use calvaria_ip_model::{PieceId, PlacementId};

use super::hole::Hole;
use crate::bits;
use crate::matrix::{Lookup, SetMatrix};
use crate::packed::PackedModel;
use crate::simd::{self, LANES};

/// The price of a full face, which puts any placement on it out of the running.
const BLOCKED: f32 = -1000.0;

/// Placements of one piece.
pub(super) struct Lot {
    piece: PieceId,
    pub(super) placements: Vec<PlacementId>,
    /// In units of the temperature, as all costs and prices of the beam search are.
    pub(super) costs: Vec<f32>,
    covers: SetMatrix,
}

/// A lot for each piece of a cut.
pub(super) type Cut = Vec<Lot>;

pub(super) struct Stock {
    /// The cuts of each region that has any.
    pub(super) regions: Vec<Vec<Cut>>,
}

/// How much of a stock to keep.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    pub(super) pieces: usize,
    pub(super) placements_a_piece: usize,
    /// How far a placement's best layout may be above its region's best.
    pub(super) excess: f32,
}

/// A lot with its reduced costs.
struct PricedLot<'l> {
    lot: &'l Lot,
    reduced: Vec<f32>,
    least: f32,
}

/// A cut's lots that suit a hole, and the least reduced cost of its layouts.
struct PricedCut<'l> {
    lots: Vec<PricedLot<'l>>,
    floor: f32,
}

pub(super) fn lookup(packed: &PackedModel<'_>, prices: &[f32]) -> Lookup {
    let mut lookup = Lookup::new(packed.words);
    packed.simd.run(
        #[inline(always)]
        || lookup.fill(packed.simd, prices),
    );
    lookup
}

impl Lot {
    fn new(
        packed: &PackedModel<'_>,
        piece: PieceId,
        placements: Vec<PlacementId>,
        costs: Vec<f32>,
    ) -> Self {
        let mut covers = SetMatrix::default();
        covers.reset(packed.words);
        placements.iter().for_each(|&placement| covers.push(packed.table.cover(placement)));
        Self { piece, placements, costs, covers }
    }

    /// Appends each placement's cost, less the prices of its faces.
    #[inline(always)]
    pub(super) fn reduce(&self, packed: &PackedModel<'_>, prices: &Lookup, out: &mut Vec<f32>) {
        let start = out.len();
        out.resize(start + self.costs.len().next_multiple_of(LANES), 0.0);
        self.covers.sums(packed.simd, prices, 0, &mut out[start..]);
        out.truncate(start + self.costs.len());
        out[start..].iter_mut().zip(&self.costs).for_each(|(sum, cost)| *sum = cost - *sum);
    }

    fn priced(&self, packed: &PackedModel<'_>, prices: &Lookup) -> PricedLot<'_> {
        let mut reduced = Vec::new();
        let least = packed.simd.run(
            #[inline(always)]
            || {
                self.reduce(packed, prices, &mut reduced);
                simd::minimum(&reduced)
            },
        );
        PricedLot { lot: self, reduced, least }
    }
}

impl PricedLot<'_> {
    /// The cheapest placements within `excess` of the least that stay off the full faces, if any.
    fn best(
        &self,
        packed: &PackedModel<'_>,
        full: &[u64],
        count: usize,
        excess: f32,
    ) -> Option<Lot> {
        let Self { lot, reduced, least } = self;
        let limit = (least + excess).min(-BLOCKED / 2.0);
        let mut chosen: Vec<_> = (0..reduced.len()).filter(|&i| reduced[i] <= limit).collect();
        if chosen.len() > count {
            chosen.select_nth_unstable_by(count, |&a, &b| reduced[a].total_cmp(&reduced[b]));
            chosen.truncate(count);
        }
        chosen.retain(|&i| !bits::meet(packed.table.cover(lot.placements[i]), full));
        let placements = chosen.iter().map(|&i| lot.placements[i]).collect();
        let costs = chosen.iter().map(|&i| lot.costs[i]).collect();
        (!chosen.is_empty()).then(|| Lot::new(packed, lot.piece, placements, costs))
    }
}

impl Stock {
    /// Each piece's `count` best placements at these prices.
    pub(super) fn of_table(
        packed: &PackedModel<'_>,
        temperature: f64,
        prices: &[f32],
        count: usize,
    ) -> Self {
        let prices = lookup(packed, prices);
        let lot = |&piece: &PieceId| {
            let placements: Vec<_> = packed.placements_of(piece).collect();
            let cost = |&placement: &PlacementId| packed.table.cost(placement) / temperature;
            let costs = placements.iter().map(|placement| cost(placement) as f32).collect();
            let all = Lot::new(packed, piece, placements, costs);
            all.priced(packed, &prices).best(packed, &[], count, f32::INFINITY)
        };
        let cut = |pieces: &Vec<PieceId>| pieces.iter().filter_map(lot).collect();
        Self::new(packed.regions.iter().map(|cuts| cuts.iter().map(cut).collect()).collect())
    }

    fn new(mut regions: Vec<Vec<Cut>>) -> Self {
        regions.iter_mut().for_each(|cuts| cuts.retain(|lots| !lots.is_empty()));
        regions.retain(|cuts| !cuts.is_empty());
        Self { regions }
    }

    pub(super) fn len(&self) -> usize {
        self.regions.iter().flatten().flatten().map(|lot| lot.placements.len()).sum()
    }

    /// The part that suits a hole best. The prices are zero but on its open faces.
    pub(super) fn shortlist(
        &self,
        packed: &PackedModel<'_>,
        hole: &Hole,
        prices: &[f32],
        selection: Selection,
    ) -> Self {
        let mut prices = prices.to_vec();
        bits::members(&hole.full).for_each(|face| prices[face] = BLOCKED);
        let prices = lookup(packed, &prices);
        let region = |cuts: &Vec<Cut>| {
            let mut cuts: Vec<_> =
                cuts.iter().filter_map(|cut| PricedCut::new(packed, cut, hole, &prices)).collect();
            cuts.sort_by(|a, b| a.floor.total_cmp(&b.floor));
            let mut pieces = 0;
            let mut kept = Vec::new();
            for cut in &cuts {
                let excess = selection.excess - (cut.floor - cuts[0].floor);
                if excess < 0.0 || pieces * self.regions.len() >= selection.pieces {
                    break;
                }
                pieces += cut.lots.len();
                let count = selection.placements_a_piece;
                let best = |lot: &PricedLot<'_>| lot.best(packed, &hole.full, count, excess);
                kept.push(cut.lots.iter().filter_map(best).collect());
            }
            kept
        };
        Self::new(self.regions.iter().map(region).collect())
    }
}

impl<'l> PricedCut<'l> {
    fn new(packed: &PackedModel<'_>, cut: &'l Cut, hole: &Hole, prices: &Lookup) -> Option<Self> {
        let admitted = cut.iter().filter(|lot| hole.admits(packed, lot.piece));
        let lots: Vec<_> = admitted.map(|lot| lot.priced(packed, prices)).collect();
        let floor = lots.iter().map(|lot| lot.least.min(0.0)).sum();
        (!lots.is_empty()).then_some(Self { lots, floor })
    }
}
