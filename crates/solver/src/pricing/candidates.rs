//! The placements that a node may use, arranged for pricing.
//!
//! A piece's placements fall into classes by the required faces that they cover. A pattern is
//! one class, or none, for each piece of a cut, such that all required faces are covered.

use std::ops::Range;

use calvaria_ip_model::{PieceId, PlacementId};

use super::Prices;
use crate::bits;
use crate::matrix::{Lookup, SetMatrix};
use crate::packed::{Goal, MAX_PIECES, PackedModel};
use crate::restrictions::Restriction;
use crate::simd::{self, LANES};

/// Indices of classes. The unused slots come last and hold [`NO_CLASS`].
pub(super) type Pattern = [u32; MAX_PIECES];
/// The class of a piece that is not placed: no entries, and a least reduced cost of 0.
pub(super) const NO_CLASS: u32 = 0;

/// How far ahead in a list the table is fetched. A node's placements are scattered all over it.
const LOOK_AHEAD: usize = 24;

/// One region's share of each array.
#[derive(Clone)]
pub(super) struct Span {
    pub(super) entries: Range<usize>,
    pub(super) classes: Range<usize>,
    pub(super) patterns: Range<usize>,
}

/// A class of one piece while its cut is being arranged.
#[derive(Default)]
struct Bucket {
    slot: usize,
    signature: u32,
    members: Vec<PlacementId>,
    class: u32,
}

pub(crate) struct Candidates<'a> {
    pub(super) packed: &'a PackedModel<'a>,
    pub(super) restrictions: Vec<Restriction>,
    pub(super) spans: Vec<Span>,
    pub(super) placements: Vec<PlacementId>,
    costs: Vec<f32>,
    covers: SetMatrix,
    pub(super) reduced: Vec<f32>,
    pub(super) classes: Vec<Range<u32>>,
    pub(super) class_minima: Vec<f32>,
    pub(super) patterns: Vec<Pattern>,
    pub(super) lookup: Lookup,
    buckets: Vec<Bucket>,
    /// Entries handled so far: a clock that runs the same on every machine.
    pub(crate) work: u64,
}

impl<'a> Candidates<'a> {
    pub(crate) fn new(packed: &'a PackedModel<'a>) -> Self {
        Self {
            packed,
            restrictions: Vec::new(),
            spans: Vec::new(),
            placements: Vec::new(),
            costs: Vec::new(),
            covers: SetMatrix::default(),
            reduced: Vec::new(),
            classes: Vec::new(),
            class_minima: Vec::new(),
            patterns: Vec::new(),
            lookup: Lookup::new(packed.words),
            buckets: Vec::new(),
            work: 0,
        }
    }

    /// Takes those of `list` that can be part of a layout that the restrictions admit.
    pub(crate) fn load(
        &mut self,
        goal: Goal,
        restrictions: &[Restriction],
        mut list: &[PlacementId],
    ) {
        let packed = self.packed;
        self.work += 8 * list.len() as u64;
        self.restrictions = restrictions.to_vec();
        self.spans.clear();
        self.placements.clear();
        self.costs.clear();
        self.covers.reset(packed.words);
        self.classes.clear();
        self.classes.push(0..0);
        self.patterns.clear();
        let padding = vec![0; packed.words];
        for (cuts, restriction) in packed.regions.iter().zip(restrictions) {
            let start = (self.placements.len(), self.classes.len(), self.patterns.len());
            for pieces in cuts {
                let buckets = self.classify(restriction, pieces, &mut list);
                self.add_patterns(goal, restriction, buckets);
            }
            while !self.placements.len().is_multiple_of(LANES) {
                self.placements.push(PlacementId(0));
                self.costs.push(f32::INFINITY);
                self.covers.push(&padding);
            }
            self.spans.push(Span {
                entries: start.0..self.placements.len(),
                classes: start.1..self.classes.len(),
                patterns: start.2..self.patterns.len(),
            });
        }
        // What is left would be missing from the minima, and so fake a bound.
        assert!(list.is_empty(), "a list of placements is not by region, cut and piece");
        self.reduced.resize(self.placements.len(), 0.0);
        self.class_minima.resize(self.classes.len(), 0.0);
    }

    /// Moves one cut's placements from the front of `list` to buckets, and counts those.
    fn classify(
        &mut self,
        restriction: &Restriction,
        pieces: &[PieceId],
        list: &mut &[PlacementId],
    ) -> usize {
        let table = self.packed.table;
        let mut count = 0;
        for (slot, piece) in pieces.iter().enumerate() {
            let own = table.parts().starts[piece.index()]..table.parts().starts[piece.index() + 1];
            let first = count;
            while let Some((&placement, rest)) =
                list.split_first().filter(|(p, _)| own.contains(&p.0))
            {
                *list = rest;
                if let Some(&ahead) = rest.get(LOOK_AHEAD) {
                    simd::prefetch(table.cover(ahead));
                    simd::prefetch(&table.parts().costs[ahead.index()..]);
                }
                let cover = table.cover(placement);
                if bits::meet(cover, &restriction.avoided) {
                    continue;
                }
                let signature = restriction.signature(cover);
                let known = self.buckets[first..count]
                    .iter()
                    .position(|bucket| bucket.signature == signature);
                let index = known.map_or(count, |offset| first + offset);
                if index == count {
                    if count == self.buckets.len() {
                        self.buckets.push(Bucket::default());
                    }
                    let bucket = &mut self.buckets[count];
                    (bucket.slot, bucket.signature, bucket.class) = (slot, signature, NO_CLASS);
                    bucket.members.clear();
                    count += 1;
                }
                self.buckets[index].members.push(placement);
            }
        }
        count
    }

    /// Lists the patterns of the first `count` buckets, and makes classes of those in use.
    fn add_patterns(&mut self, goal: Goal, restriction: &Restriction, count: usize) {
        let first = self.patterns.len();
        let mut patterns = Patterns {
            buckets: &self.buckets[..count],
            full: restriction.full_signature(),
            exclusive: restriction.signature(&restriction.exclusive),
            out: &mut self.patterns,
        };
        patterns.extend(0, [NO_CLASS; MAX_PIECES], 0, 0);

        // So far the patterns hold bucket indices plus one.
        for &bucket in self.patterns[first..].iter().flatten().filter(|&&bucket| bucket != NO_CLASS)
        {
            self.buckets[bucket as usize - 1].class = bucket;
        }
        let table = self.packed.table;
        let mut buckets = std::mem::take(&mut self.buckets);
        for bucket in buckets[..count].iter_mut().filter(|bucket| bucket.class != NO_CLASS) {
            bucket.class = self.classes.len() as u32;
            let start = self.placements.len() as u32;
            let (members, costs) = (&bucket.members, &table.parts().costs);
            let cost = |p: &PlacementId| if goal == Goal::Cost { costs[p.index()] } else { 0.0 };
            self.placements.extend(members);
            self.costs.extend(members.iter().map(cost));
            members.iter().for_each(|&placement| self.covers.push(table.cover(placement)));
            self.classes.push(start..self.placements.len() as u32);
        }
        for slot in self.patterns[first..].iter_mut().flatten().filter(|slot| **slot != NO_CLASS) {
            *slot = buckets[*slot as usize - 1].class;
        }
        self.buckets = buckets;
    }

    /// Computes the reduced cost of every placement of the given regions.
    pub(crate) fn evaluate(&mut self, prices: &Prices, regions: Range<usize>) {
        /// Entries at a time, few enough to stay in the first cache.
        const BATCH: usize = 128 * LANES;
        let simd = self.packed.simd;
        simd.run(
            #[inline(always)]
            || {
                self.lookup.fill(simd, &prices.faces);
                for span in &self.spans[regions] {
                    self.work += (span.entries.len() + 4 * span.classes.len()) as u64;
                    for start in span.entries.clone().step_by(BATCH) {
                        let batch = start..span.entries.end.min(start + BATCH);
                        let reduced = &mut self.reduced[batch.clone()];
                        self.covers.sums(simd, &self.lookup, start, reduced);
                        for (sum, cost) in reduced.iter_mut().zip(&self.costs[batch]) {
                            *sum = cost - *sum;
                        }
                    }
                    for class in span.classes.clone() {
                        let Range { start, end } = self.classes[class];
                        self.class_minima[class] =
                            simd::minimum(&self.reduced[start as usize..end as usize]);
                    }
                }
            },
        );
    }

    /// No layout of this pattern has a lower reduced cost.
    #[inline(always)]
    pub(super) fn floor(&self, pattern: &Pattern) -> f64 {
        pattern.iter().map(|&class| f64::from(self.class_minima[class as usize])).sum()
    }

    /// For each class, the least floor of one of these patterns that has it.
    pub(super) fn class_floors(&self, patterns: &[Pattern]) -> Vec<f64> {
        let mut floors = vec![f64::INFINITY; self.classes.len()];
        for pattern in patterns {
            let floor = self.floor(pattern);
            for &class in pattern {
                floors[class as usize] = floors[class as usize].min(floor);
            }
        }
        floors
    }
}

/// The search for one cut's patterns.
struct Patterns<'p> {
    buckets: &'p [Bucket],
    /// The signatures of all required faces, and of those that only one piece may cover.
    full: u32,
    exclusive: u32,
    out: &'p mut Vec<Pattern>,
}

impl Patterns<'_> {
    /// Adds every pattern that continues `pattern`, whose first `length` slots are filled and cover
    /// `signature`, with buckets from `from` on.
    fn extend(&mut self, from: usize, mut pattern: Pattern, length: usize, signature: u32) {
        let Self { buckets, full, exclusive, .. } = *self;
        let mut next_piece = from;
        for (index, bucket) in buckets.iter().enumerate().skip(from) {
            if bucket.signature & signature & exclusive != 0 {
                continue;
            }
            pattern[length] = index as u32 + 1;
            let signature = signature | bucket.signature;
            if signature == full {
                self.out.push(pattern);
            }
            while next_piece < buckets.len() && buckets[next_piece].slot <= bucket.slot {
                next_piece += 1;
            }
            if next_piece < buckets.len() {
                self.extend(next_piece, pattern, length + 1, signature);
            }
        }
    }
}
