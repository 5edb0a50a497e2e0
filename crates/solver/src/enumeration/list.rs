//! What a partial plan leaves open.

use super::faces::Faces;
use super::ranking::Ranking;
use crate::matrix::{Choices, SetMatrix, UNAFFORDABLE};
use crate::simd::{LANES, keep_loop};

/// The entries over which a list's rise is judged, besides twice those struck. Many of the first
/// are tied, so a short look says little.
const LOOK_AHEAD: usize = 32;

/// The layouts that one region may still take.
pub(super) struct List<const WORDS: usize> {
    pub(super) entries: Vec<u32>,
    /// What each entry has been charged so far.
    pub(super) charges: Vec<i32>,
    pub(super) least: i32,
    /// The faces that some entry covers.
    pub(super) reach: Faces<WORDS>,
    /// Once the list is prepared, the covers of its entries, which are then in order of charge.
    pub(super) covers: SetMatrix,
    /// How many entries, from the first, have been searched and are no longer a choice.
    pub(super) struck: usize,
}

/// The room to sort a list in.
#[derive(Default)]
pub(super) struct Sorting {
    pub(super) ranking: Ranking,
    entries: Vec<u32>,
    charges: Vec<i32>,
}

/// One level of the search.
pub(super) struct PartialPlan<const WORDS: usize> {
    /// One for each region that has not chosen.
    pub(super) lists: Vec<List<WORDS>>,
    /// The faces under one chosen layout or more, and under two or more.
    pub(super) covered: Faces<WORDS>,
    pub(super) doubled: Faces<WORDS>,
    /// The faces whose charge for being bare is already counted, or is not due.
    pub(super) settled: Faces<WORDS>,
    /// The chosen layouts' charges, and each list's least.
    pub(super) spent: i32,
}

impl<const WORDS: usize> PartialPlan<WORDS> {
    pub(super) fn new(lists: usize) -> Self {
        let lists = (0..lists).map(|_| List::new()).collect();
        Self { lists, covered: Faces::NONE, doubled: Faces::NONE, settled: Faces::NONE, spent: 0 }
    }

    /// The prepared list whose least charge rises fastest for each entry struck.
    #[inline(always)]
    pub(super) fn next_list(&self, slack: i32) -> usize {
        let mut best = (0, -1.0);
        for (index, list) in self.lists.iter().enumerate() {
            let (left, ahead) = (list.entries.len() - list.struck, LOOK_AHEAD + 2 * list.struck);
            // A list that runs out ends the level, like a rise past the slack.
            let mut rate = (slack + 1) as f32 / left as f32;
            if ahead < left {
                let rise = (list.charges[list.struck + ahead] - list.least).min(slack + 1);
                rate = rate.max(rise as f32 / ahead as f32);
            }
            if rate > best.1 {
                best = (index, rate);
            }
        }
        best.0
    }
}

impl<const WORDS: usize> List<WORDS> {
    fn new() -> Self {
        let (entries, charges, covers) = Default::default();
        Self { entries, charges, least: 0, reach: Faces::NONE, covers, struck: 0 }
    }

    /// Sorts the list, and makes it ready for sieving.
    #[inline(always)]
    pub(super) fn prepare(&mut self, words: usize, covers: &[Faces<WORDS>], room: &mut Sorting) {
        let order = room.ranking.of(&self.charges);
        room.entries.clear();
        room.entries.extend(order.iter().map(|&index| self.entries[index as usize]));
        room.charges.clear();
        room.charges.extend(order.iter().map(|&index| self.charges[index as usize]));
        self.entries.copy_from_slice(&room.entries);
        self.charges.copy_from_slice(&room.charges);
        self.covers.refill(words, &self.entries, |&entry| &covers[entry as usize].0);
        self.charges.resize(self.entries.len().next_multiple_of(LANES), UNAFFORDABLE);
        self.struck = 0;
    }

    /// Becomes the entries of `list` at these indices.
    #[inline(always)]
    pub(super) fn take(&mut self, list: &Self, indices: &[u32], covers: &[Faces<WORDS>]) {
        self.entries.clear();
        self.entries.extend(indices.iter().map(|&index| list.entries[index as usize]));
        self.charges.clear();
        self.charges.extend(indices.iter().map(|&index| list.charges[index as usize]));
        self.reach = reach(&self.entries, covers);
    }

    /// What a prepared list still offers.
    #[inline(always)]
    pub(super) fn choices(&self) -> Choices<'_> {
        Choices { sets: &self.covers, costs: &self.charges, first: self.struck }
    }

    #[inline(always)]
    pub(super) fn cheapest(&self) -> usize {
        self.entries[self.struck] as usize
    }

    /// Rules out the cheapest entry. Returns the rise of the least charge, if an entry is left.
    #[inline(always)]
    pub(super) fn strike(&mut self) -> Option<i32> {
        self.charges[self.struck] = UNAFFORDABLE;
        self.struck += 1;
        self.entries.get(self.struck)?;
        let rise = self.charges[self.struck] - self.least;
        self.least += rise;
        Some(rise)
    }

    /// Keeps the entries charged at most `budget`, if there are any.
    #[inline(always)]
    pub(super) fn retain(&mut self, budget: i32, covers: &[Faces<WORDS>]) -> Option<()> {
        let (entries, charges) = (&mut self.entries[..], &mut self.charges[..]);
        let (mut count, mut least) = (0, i32::MAX);
        for index in 0..entries.len() {
            let charge = charges[index];
            (entries[count], charges[count]) = (entries[index], charge);
            count += usize::from(charge <= budget);
            least = least.min(charge);
        }
        if count < self.entries.len() {
            self.entries.truncate(count);
            self.charges.truncate(count);
            self.reach = reach(&self.entries, covers);
        }
        self.least = least;
        (count > 0).then_some(())
    }
}

#[inline(always)]
fn reach<const WORDS: usize>(entries: &[u32], covers: &[Faces<WORDS>]) -> Faces<WORDS> {
    let mut reach = Faces::NONE;
    for &entry in entries {
        reach = reach | covers[entry as usize];
        keep_loop();
    }
    reach
}
