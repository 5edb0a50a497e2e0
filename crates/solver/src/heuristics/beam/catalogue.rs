//! A shortlist laid out for sweeps in any direction: what each placement does to the frontier, and
//! for each piece and face, which of its placements lie there.

use std::ops::Range;

use calvaria_ip_model::PlacementId;

use super::hole::Hole;
use super::map::{Map, SIDES};
use super::smoothing::SmoothPrices;
use super::stock::{Stock, lookup};
use crate::packed::PackedModel;
use crate::{bits, soft};

/// The most placements of one piece.
pub(super) const SHELF: usize = 256;
/// The temperature at which a piece's remaining placements are summed up.
pub(super) const OUTLOOK_TEMPERATURE: f32 = 2.0;

/// Some of a shelf's placements, a bit each.
pub(super) type Choice = [u64; SHELF / 64];

pub(super) struct Candidate {
    pub(super) placement: PlacementId,
    pub(super) shelf: u32,
    pub(super) cost: f32,
    pub(super) reduced: f32,
    pub(super) weight: f32,
    /// The change in the frontier's length, were no face beside it open.
    pub(super) closing: i32,
}

/// The candidates of one piece.
pub(super) struct Shelf {
    pub(super) region: usize,
    /// The shelves of its cut, itself among them.
    pub(super) cut: Range<usize>,
    pub(super) candidates: Range<usize>,
    /// The least reduced cost, and each candidate's odds against that one.
    pub(super) least: f32,
    pub(super) odds: Vec<f32>,
    pub(super) on_face: Vec<Choice>,
}

/// The faces that a candidate covers, and those beside it that it touches along one side or more,
/// and along two.
pub(super) struct Footprint<'f> {
    pub(super) cover: &'f [u64],
    pub(super) touched: &'f [u64],
    pub(super) wedged: &'f [u64],
}

pub(super) struct Catalogue {
    /// Its faces that no candidate covers are no longer open.
    pub(super) hole: Hole,
    pub(super) prices: SmoothPrices,
    pub(super) candidates: Vec<Candidate>,
    pub(super) shelves: Vec<Shelf>,
    /// The shelves of each region.
    pub(super) regions: Vec<Range<usize>>,
    footprints: Vec<u64>,
}

impl Shelf {
    /// The soft minimum of leaving the piece out and of placements whose odds have this sum.
    #[inline(always)]
    pub(super) fn outlook(&self, odds: f32) -> f32 {
        let placed = self.least - OUTLOOK_TEMPERATURE * soft::ln(odds);
        if odds > 0.0 { soft::minimum(placed, 0.0, OUTLOOK_TEMPERATURE) } else { 0.0 }
    }
}

impl Catalogue {
    pub(super) fn new(
        packed: &PackedModel<'_>,
        map: &Map,
        stock: &Stock,
        hole: Hole,
        prices: SmoothPrices,
    ) -> Self {
        let mut catalogue = Self {
            hole,
            prices,
            candidates: Vec::with_capacity(stock.len()),
            shelves: Vec::new(),
            regions: Vec::new(),
            footprints: Vec::with_capacity(3 * packed.words * stock.len()),
        };
        packed.simd.run(
            #[inline(always)]
            || match packed.words {
                4 => catalogue.fill(packed, map, stock, 4),
                words => catalogue.fill(packed, map, stock, words),
            },
        );
        catalogue
    }

    #[inline(always)]
    pub(super) fn footprint(&self, candidate: usize, words: usize) -> Footprint<'_> {
        let sets = &self.footprints[3 * words * candidate..][..3 * words];
        Footprint {
            cover: &sets[..words],
            touched: &sets[words..2 * words],
            wedged: &sets[2 * words..],
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, candidate: usize, words: usize) {
        crate::simd::prefetch(&self.candidates[candidate..]);
        crate::simd::prefetch(&self.footprints[3 * words * candidate + words..]);
        crate::simd::prefetch(&self.footprints[3 * words * (candidate + 1) - 1..]);
    }

    #[inline(always)]
    fn fill(&mut self, packed: &PackedModel<'_>, map: &Map, stock: &Stock, words: usize) {
        let prices = lookup(packed, &self.prices.faces);
        let mut around = vec![0; words * packed.faces];
        let mut weights = vec![0.0; packed.faces];
        for face in bits::members(&self.hole.open) {
            weights[face] = packed.weights[face] as f32;
            for &next in map.neighbours(face) {
                bits::insert(&mut around[words * face..], next);
            }
        }
        let mut reached = vec![0; words];
        let mut sides = vec![0; SIDES * words];
        let mut reduced = Vec::new();
        for (region, cuts) in stock.regions.iter().enumerate() {
            let first_shelf = self.shelves.len();
            for lots in cuts {
                let cut = self.shelves.len()..self.shelves.len() + lots.len();
                for lot in lots {
                    reduced.clear();
                    lot.reduce(packed, &prices, &mut reduced);
                    let first = self.candidates.len();
                    let mut on_face = vec![Choice::default(); packed.faces];
                    for (index, &placement) in lot.placements.iter().enumerate() {
                        let cover = &packed.table.cover(placement)[..words];
                        let sides = &mut sides[..SIDES * words];
                        let mut weight = 0.0;
                        sides.fill(0);
                        for face in bits::members(cover) {
                            bits::insert(&mut on_face[face], index);
                            weight += weights[face];
                            tally(sides, &around[words * face..][..words]);
                        }
                        bits::unite(&mut reached, cover);
                        self.candidates.push(Candidate {
                            placement,
                            shelf: self.shelves.len() as u32,
                            cost: lot.costs[index],
                            reduced: reduced[index],
                            weight,
                            closing: self.closing(cover, sides),
                        });
                        self.footprints.extend(cover);
                        for touched in sides.chunks_exact(words).take(2) {
                            self.footprints.extend(touched.iter().zip(cover).map(|(a, b)| a & !b));
                        }
                    }
                    let least = crate::simd::minimum(&reduced);
                    let odds = |reduced: &f32| soft::exp((least - reduced) / OUTLOOK_TEMPERATURE);
                    self.shelves.push(Shelf {
                        region,
                        cut: cut.clone(),
                        candidates: first..self.candidates.len(),
                        least,
                        odds: reduced.iter().map(odds).collect(),
                        on_face,
                    });
                }
            }
            self.regions.push(first_shelf..self.shelves.len());
        }
        self.hole.open.iter_mut().zip(reached).for_each(|(open, reached)| *open &= reached);
    }

    /// Every side of its open faces leaves the frontier, but for those between two of them.
    #[inline(always)]
    fn closing(&self, cover: &[u64], sides: &[u64]) -> i32 {
        let mut closing = 0;
        for (index, (cover, open)) in cover.iter().zip(&self.hole.open).enumerate() {
            let own = cover & open;
            closing -= (SIDES as u32 * own.count_ones()) as i32;
            for level in 0..SIDES {
                closing += (sides[level * sides.len() / SIDES + index] & own).count_ones() as i32;
            }
        }
        closing
    }
}

/// Counts one more for each face of `set`. The `levels` hold the faces counted at least once, twice
/// and so on.
#[inline(always)]
fn tally(levels: &mut [u64], set: &[u64]) {
    for level in (0..SIDES).rev() {
        for (index, word) in set.iter().enumerate() {
            let below = if level == 0 { !0 } else { levels[(level - 1) * set.len() + index] };
            levels[level * set.len() + index] |= below & word;
        }
    }
}
