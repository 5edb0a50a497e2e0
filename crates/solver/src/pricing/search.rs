//! The cheapest layouts of one region, once its placements have reduced costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::candidates::{NO_CLASS, Pattern};
use super::{Candidates, Prices};
use crate::packed::{Layout, MAX_PIECES};
use crate::simd;

/// A layout with its reduced cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    pub(crate) layout: Layout,
    pub(crate) reduced: f64,
}

impl Candidates<'_> {
    /// Adds about `count` layouts with a reduced cost below `limit` to `out`, the cheapest among
    /// them, and returns the lesser of its reduced cost and `limit`.
    pub(crate) fn cheapest(
        &mut self,
        region: usize,
        prices: &Prices,
        limit: f64,
        count: usize,
        out: &mut Vec<Offer>,
    ) -> f64 {
        let restriction = &self.restrictions[region];
        let patterns = &self.patterns[self.spans[region].patterns.clone()];
        let mut least = limit;
        if restriction.required.is_empty() && limit > 0.0 {
            out.push(Offer { layout: Layout::empty(region), reduced: 0.0 });
            least = 0.0;
        }
        let floors = patterns.iter().map(|pattern| self.floor(pattern)).zip(0u32..);
        let mut queue: BinaryHeap<_> = floors
            .filter(|&(floor, _)| floor < limit)
            .map(|(floor, index)| Reverse((sort_key(floor), index)))
            .collect();
        let mut search = PatternSearch {
            candidates: self,
            prices: &prices.faces,
            region,
            pattern: [NO_CLASS; MAX_PIECES],
            length: 0,
            starts: [0; MAX_PIECES],
            rests: [0.0; MAX_PIECES],
            chosen: [0; MAX_PIECES],
            limit,
            best: None,
            work: 4 * patterns.len() as u64,
        };
        let (mut found, mut tried) = (0, 0);
        while let Some(Reverse((_, index))) = queue.pop() {
            let pattern = &patterns[index as usize];
            let wants_more = found < count && tried < 4 * count;
            if !wants_more && self.floor(pattern) >= least {
                break;
            }
            tried += 1;
            if let Some(entries) = search.run(pattern, if wants_more { limit } else { least }) {
                let placements =
                    entries[..search.length].iter().map(|&entry| self.placements[entry]);
                out.push(Offer { layout: Layout::new(region, placements), reduced: search.limit });
                least = least.min(search.limit);
                found += 1;
            }
        }
        self.work += search.work;
        least
    }

    /// Changes the faces on which a region's own pieces may not overlap.
    pub(crate) fn set_exclusive(&mut self, region: usize, faces: &[u64]) {
        self.restrictions[region].exclusive.copy_from_slice(faces);
    }
}

/// An integer that sorts as the number does.
fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Depth-first search for the best entry of each class of a pattern.
struct PatternSearch<'s> {
    candidates: &'s Candidates<'s>,
    prices: &'s [f32],
    region: usize,
    pattern: Pattern,
    length: usize,
    /// Each class's cheapest entry, which is tried first to tighten the limit.
    starts: [usize; MAX_PIECES],
    /// The least that the classes after each can add.
    rests: [f64; MAX_PIECES],
    chosen: [usize; MAX_PIECES],
    limit: f64,
    best: Option<[usize; MAX_PIECES]>,
    work: u64,
}

impl PatternSearch<'_> {
    fn entries(&self, depth: usize) -> std::ops::Range<usize> {
        let class = &self.candidates.classes[self.pattern[depth] as usize];
        class.start as usize..class.end as usize
    }

    fn run(&mut self, pattern: &Pattern, limit: f64) -> Option<[usize; MAX_PIECES]> {
        (self.pattern, self.limit) = (*pattern, limit);
        self.length = pattern.iter().take_while(|&&class| class != NO_CLASS).count();
        let mut rest = 0.0;
        for depth in (0..self.length).rev() {
            let entries = self.entries(depth);
            let (offset, least) = simd::least(&self.candidates.reduced[entries.clone()])?;
            (self.starts[depth], self.rests[depth]) = (entries.start + offset, rest);
            rest += f64::from(least);
        }
        self.descend(0, 0.0);
        self.best.take()
    }

    fn descend(&mut self, depth: usize, sum: f64) {
        let (entries, start) = (self.entries(depth), self.starts[depth]);
        let reduced = &self.candidates.reduced;
        let room = |search: &Self| search.limit - sum - search.rests[depth];
        self.consider(depth, sum, start);
        if f64::from(reduced[start]) >= room(self) {
            return;
        }
        self.work += entries.len() as u64 / 2;
        for (entry, &value) in entries.clone().zip(&reduced[entries]) {
            if f64::from(value) < room(self) && entry != start {
                self.consider(depth, sum, entry);
            }
        }
    }

    #[inline]
    fn consider(&mut self, depth: usize, mut sum: f64, entry: usize) {
        let candidates = self.candidates;
        self.work += 4;
        let cover = |entry: usize| candidates.packed.table.cover(candidates.placements[entry]);
        sum += f64::from(candidates.reduced[entry]);
        if depth > 0 {
            let others = &self.chosen[..depth];
            let taken = |word| others.iter().fold(0, |all, &other| all | cover(other)[word]);
            let taken = (0..candidates.packed.words).map(taken);
            let room = self.limit - sum - self.rests[depth];
            let restriction = &candidates.restrictions[self.region];
            let Some(overlap) = restriction.overlap(self.prices, cover(entry), taken, room) else {
                return;
            };
            sum += overlap;
        }
        if sum + self.rests[depth] < self.limit {
            self.chosen[depth] = entry;
            if depth + 1 == self.length {
                (self.limit, self.best) = (sum, Some(self.chosen));
            } else {
                self.descend(depth + 1, sum);
            }
        }
    }
}
