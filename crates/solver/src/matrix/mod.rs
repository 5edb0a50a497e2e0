//! Lists of sets of faces, stored sixteen abreast so that one instruction serves many sets.

mod lookup;
mod sieve;
mod sums;

pub(crate) use lookup::{Lookup, round};
pub(crate) use sieve::{Choices, OverlapPenalty, Sieve, UNAFFORDABLE};

use crate::simd::LANES;

/// Thirty-two faces of each of sixteen sets.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Strip([u32; LANES]);

/// A list of sets of faces.
#[derive(Default)]
pub(crate) struct SetMatrix {
    strips: Vec<Strip>,
    width: usize,
    len: usize,
}

impl SetMatrix {
    /// Empties the list, which then takes sets of this many words.
    pub(crate) fn reset(&mut self, words: usize) {
        self.strips.clear();
        (self.width, self.len) = (2 * words, 0);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, set: &[u64]) {
        let lane = self.len % LANES;
        if lane == 0 {
            self.strips.resize(self.strips.len() + self.width, Strip::default());
        }
        let start = self.strips.len() - self.width;
        for ([low, high], word) in self.strips[start..].as_chunks_mut::<2>().0.iter_mut().zip(set) {
            (low.0[lane], high.0[lane]) = (*word as u32, (word >> 32) as u32);
        }
        self.len += 1;
    }

    /// Becomes the sets of these items, of which `words` count. It is quicker than pushing each.
    #[inline(always)]
    pub(crate) fn refill<'s, T, const WORDS: usize>(
        &mut self,
        words: usize,
        items: &[T],
        set: impl Fn(&T) -> &'s [u64; WORDS],
    ) {
        self.reset(words);
        self.len = items.len();
        for items in items.chunks(LANES) {
            let mut sets = [[0; WORDS]; LANES];
            sets.iter_mut().zip(items).for_each(|(slot, item)| *slot = *set(item));
            for word in (0..WORDS).take(words) {
                let half = |shift: u32| {
                    Strip(std::array::from_fn(|lane| (sets[lane][word] >> shift) as u32))
                };
                self.strips.extend([half(0), half(32)]);
            }
        }
    }

    /// The strips of each sixteen sets, from a multiple of [`LANES`] on.
    #[inline(always)]
    fn blocks(&self, first: usize) -> impl Iterator<Item = &[Strip]> {
        self.strips[first / LANES * self.width..].chunks_exact(self.width)
    }
}
