//! What a partial plan leaves open.

use super::faces::Faces;
use crate::matrix::SetMatrix;
use crate::simd::{LANES, keep_loop};

/// The layouts that one region may still take.
pub(super) struct List<const WORDS: usize> {
    pub(super) entries: Vec<u32>,
    /// What each entry has been charged so far.
    pub(super) charges: Vec<i32>,
    pub(super) least: i32,
    /// The faces that some entry covers.
    pub(super) reach: Faces<WORDS>,
    /// The faces that the lists after this one reach.
    pub(super) later: Faces<WORDS>,
    /// For sieving: the covers, and for each block the least charge from there on.
    pub(super) covers: SetMatrix,
    pub(super) floors: Vec<i32>,
}

/// A partial plan.
pub(super) struct Level<const WORDS: usize> {
    /// Shortest first.
    pub(super) lists: Vec<List<WORDS>>,
    /// The faces under one chosen layout or more, and under two or more.
    pub(super) covered: Faces<WORDS>,
    pub(super) doubled: Faces<WORDS>,
    /// The faces whose charge for being bare is already counted, or is not due.
    pub(super) settled: Faces<WORDS>,
    /// The chosen layouts' charges, and each list's least.
    pub(super) spent: i32,
}

impl<const WORDS: usize> Level<WORDS> {
    pub(super) fn new(lists: usize) -> Self {
        let lists = (0..lists).map(|_| List::new()).collect();
        Self { lists, covered: Faces::NONE, doubled: Faces::NONE, settled: Faces::NONE, spent: 0 }
    }
}

impl<const WORDS: usize> List<WORDS> {
    fn new() -> Self {
        let (entries, charges, floors) = Default::default();
        Self {
            entries,
            charges,
            least: 0,
            reach: Faces::NONE,
            later: Faces::NONE,
            covers: SetMatrix::default(),
            floors,
        }
    }

    /// Makes the list ready for sieving.
    #[inline(always)]
    pub(super) fn prepare(&mut self, words: usize, covers: &[Faces<WORDS>]) {
        self.covers.reset(words);
        for &entry in &self.entries {
            self.covers.push(&covers[entry as usize].0);
        }
        self.charges.resize(self.entries.len().next_multiple_of(LANES), i32::MAX);
        self.floors.clear();
        self.floors.extend(
            self.charges
                .as_chunks::<LANES>()
                .0
                .iter()
                .map(|block| block.iter().fold(i32::MAX, |a, &b| a.min(b))),
        );
        for block in (1..self.floors.len()).rev() {
            self.floors[block - 1] = self.floors[block - 1].min(self.floors[block]);
        }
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
        let mut reach = Faces::NONE;
        for &entry in &entries[..count] {
            reach = reach | covers[entry as usize];
            keep_loop();
        }
        self.entries.truncate(count);
        self.charges.truncate(count);
        (self.least, self.reach) = (least, reach);
        (count > 0).then_some(())
    }
}
