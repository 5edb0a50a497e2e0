//! The sets that stay within a budget when each face shared with a given set has a penalty.

use super::{SetMatrix, Strip};
use crate::simd::{Extension, LANES, Simd, keep_loop};

/// A cost beyond every budget, to which penalties can still be added.
pub(crate) const UNAFFORDABLE: i32 = 1 << 30;

/// What sharing a face costs.
#[derive(Clone, Copy)]
pub(crate) enum OverlapPenalty {
    Prohibitive,
    Each(i32),
}

/// The faces that sets pay for sharing.
#[derive(Clone, Copy)]
pub(crate) struct Sieve<'f> {
    pub(crate) simd: Simd,
    pub(crate) faces: &'f [u64],
    pub(crate) penalty: OverlapPenalty,
}

impl Sieve<'_> {
    /// Writes to `out` the index of each set whose cost and penalty are at most `budget`.
    /// `out` is as long as the costs.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn pass(self, choices: Choices<'_>, budget: i32, out: &mut [u32]) -> Sieved {
        let mut sieved = Sieved { passed: 0, seen: 0 };
        for (index, block, costs) in choices.blocks() {
            if costs[0] > budget && index >= choices.first {
                break;
            }
            sieved.seen += LANES;
            #[cfg(target_arch = "x86_64")]
            if self.simd.extension() == Extension::Avx512 {
                let (pairs, out) = (block.as_chunks().0, &mut out[sieved.passed..][..LANES]);
                // SAFETY: a `Simd` exists only for a level that the processor has.
                sieved.passed += unsafe {
                    avx512(pairs, self.faces, self.penalty, costs, budget, index as u32, out)
                };
                continue;
            }
            let mut passed = self.within(self.totals(block, costs), budget);
            while passed != 0 {
                out[sieved.passed] = index as u32 + passed.trailing_zeros();
                sieved.passed += 1;
                passed &= passed - 1;
            }
        }
        sieved
    }

    /// The least cost and penalty of a set, or more than `budget`, and the sets looked at.
    #[inline(always)]
    pub(crate) fn least(self, choices: Choices<'_>, budget: i32) -> (i32, usize) {
        let (mut least, mut seen) = (budget + 1, 0);
        for (index, block, costs) in choices.blocks() {
            if costs[0] >= least && index >= choices.first {
                break;
            }
            least = self.totals(block, costs).into_iter().fold(least, i32::min);
            seen += LANES;
            keep_loop();
        }
        (least, seen)
    }

    /// Each set's cost and penalty, or [`UNAFFORDABLE`] or more.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn totals(self, block: &[Strip], costs: &[i32; LANES]) -> [i32; LANES] {
        let pairs = block.as_chunks::<2>().0;
        let mut shared = [0; LANES];
        let OverlapPenalty::Each(penalty) = self.penalty else {
            for ([low, high], &word) in pairs.iter().zip(self.faces) {
                shared = std::array::from_fn(|lane| {
                    shared[lane] | low.0[lane] & word as u32 | high.0[lane] & (word >> 32) as u32
                });
                keep_loop();
            }
            return std::array::from_fn(
                |lane| {
                    if shared[lane] == 0 { costs[lane] } else { UNAFFORDABLE }
                },
            );
        };
        match self.simd.extension() {
            // SAFETY: a `Simd` exists only for a level that the processor has.
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2 if pairs.len() < 16 => {
                shared = unsafe { count_avx2(pairs, self.faces) }
            }
            _ => {
                for ([low, high], &word) in pairs.iter().zip(self.faces) {
                    shared = std::array::from_fn(|lane| {
                        shared[lane]
                            + (low.0[lane] & word as u32).count_ones()
                            + (high.0[lane] & (word >> 32) as u32).count_ones()
                    });
                    keep_loop();
                }
            }
        }
        std::array::from_fn(|lane| costs[lane] + penalty * shared[lane] as i32)
    }

    /// A bit for each total that is at most `budget`.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn within(self, totals: [i32; LANES], budget: i32) -> u32 {
        #[cfg(target_arch = "x86_64")]
        if self.simd.extension() == Extension::Avx2 {
            // SAFETY: a `Simd` exists only for a level that the processor has.
            return unsafe { within_avx2(totals, budget) };
        }
        (0..LANES).fold(0, |mask, lane| mask | u32::from(totals[lane] <= budget) << lane)
    }
}

/// How many sets passed a sieve, and how many it looked at.
pub(crate) struct Sieved {
    pub(crate) passed: usize,
    pub(crate) seen: usize,
}

/// Sets with their costs, which fill whole lanes. From `first` on they ascend, and those before
/// are [`UNAFFORDABLE`].
#[derive(Clone, Copy)]
pub(crate) struct Choices<'c> {
    pub(crate) sets: &'c SetMatrix,
    pub(crate) costs: &'c [i32],
    pub(crate) first: usize,
}

impl<'c> Choices<'c> {
    /// The first index, the strips and the costs of each sixteen sets, from those that hold `first`.
    #[inline(always)]
    fn blocks(self) -> impl Iterator<Item = (usize, &'c [Strip], &'c [i32; LANES])> {
        let (SetMatrix { strips, width, .. }, costs) = (self.sets, self.costs.as_chunks().0);
        (self.first / LANES..costs.len()).map(
            #[inline(always)]
            move |block| (block * LANES, &strips[block * width..][..*width], &costs[block]),
        )
    }
}

/// Counts by bytes, which hold the sum of up to fifteen words (Muła, Kurz and Lemire 2018).
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
#[inline]
fn count_avx2(pairs: &[[Strip; 2]], faces: &[u64]) -> [u32; LANES] {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    let ones =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    let (mut counts, nibble) = ([_mm256_setzero_si256(); 2], _mm256_set1_epi8(15));
    for (pair, &word) in pairs.iter().zip(faces) {
        for (strip, faces) in pair.iter().zip([word as i32, (word >> 32) as i32]) {
            // SAFETY, here and below: both sides are plain numbers of the same size.
            let halves: [__m256i; 2] = unsafe { transmute(strip.0) };
            for (count, half) in counts.iter_mut().zip(halves) {
                let shared = _mm256_and_si256(half, _mm256_set1_epi32(faces));
                for part in [shared, _mm256_srli_epi16::<4>(shared)] {
                    let found = _mm256_shuffle_epi8(ones, _mm256_and_si256(part, nibble));
                    *count = _mm256_add_epi8(*count, found);
                }
            }
        }
    }
    let widen = |bytes| {
        _mm256_madd_epi16(_mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1)), _mm256_set1_epi16(1))
    };
    unsafe { transmute([widen(counts[0]), widen(counts[1])]) }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
#[inline]
fn within_avx2(totals: [i32; LANES], budget: i32) -> u32 {
    use std::arch::x86_64::*;

    // SAFETY: both sides are plain numbers of the same size.
    let [low, high]: [__m256i; 2] = unsafe { std::mem::transmute(totals) };
    let over = |half| {
        _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(half, _mm256_set1_epi32(budget))))
    };
    (over(low) | over(high) << 8) as u32 ^ 0xffff
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512vpopcntdq,popcnt")]
#[allow(unsafe_code)]
#[inline]
fn avx512(
    pairs: &[[Strip; 2]],
    faces: &[u64],
    penalty: OverlapPenalty,
    costs: &[i32; LANES],
    budget: i32,
    first: u32,
    out: &mut [u32],
) -> usize {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    // SAFETY, for every transmute: both sides are plain numbers of the same size.
    let halves = pairs.iter().zip(faces).map(|(pair, &word)| {
        let [low, high]: [__m512i; 2] = unsafe { transmute(*pair) };
        (
            _mm512_and_si512(low, _mm512_set1_epi32(word as i32)),
            _mm512_and_si512(high, _mm512_set1_epi32((word >> 32) as i32)),
        )
    });
    let costs: __m512i = unsafe { transmute(*costs) };
    let budget = _mm512_set1_epi32(budget);
    let mut shared = _mm512_setzero_si512();
    let passed = match penalty {
        OverlapPenalty::Prohibitive => {
            for (low, high) in halves {
                shared = _mm512_or_si512(shared, _mm512_or_si512(low, high));
            }
            _mm512_mask_testn_epi32_mask(_mm512_cmple_epi32_mask(costs, budget), shared, shared)
        }
        OverlapPenalty::Each(penalty) => {
            for (low, high) in halves {
                shared = _mm512_add_epi32(
                    shared,
                    _mm512_add_epi32(_mm512_popcnt_epi32(low), _mm512_popcnt_epi32(high)),
                );
            }
            _mm512_cmple_epi32_mask(
                costs,
                _mm512_sub_epi32(budget, _mm512_mullo_epi32(shared, _mm512_set1_epi32(penalty))),
            )
        }
    };
    let indices: __m512i =
        unsafe { transmute(std::array::from_fn::<u32, LANES, _>(|lane| first + lane as u32)) };
    out.copy_from_slice(&unsafe {
        transmute::<__m512i, [u32; LANES]>(_mm512_maskz_compress_epi32(passed, indices))
    });
    passed.count_ones() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_passes_the_sets_that_a_plain_count_does() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut passed = 0;
        for case in 0..200 {
            let (words, count) = ([1, 4, 15, 16][case % 4], random.usize(1..70));
            let thinning = if case % 5 == 0 { 0 } else { 4 };
            let mut set = || -> Vec<u64> {
                let word = |_| (0..thinning).fold(u64::MAX, |word, _| word & random.u64(..));
                (0..words).map(word).collect()
            };
            let (faces, sets) = (set(), (0..count).map(|_| set()).collect::<Vec<_>>());
            let mut matrix = SetMatrix::default();
            matrix.reset(words);
            sets.iter().for_each(|set| matrix.push(set));
            let (first, budget) = (random.usize(..count), random.i32(0..4000));
            let mut costs: Vec<_> = (0..count).map(|_| random.i32(0..3000)).collect();
            costs.sort_unstable();
            costs[..first].fill(UNAFFORDABLE);
            costs.resize(count.next_multiple_of(LANES), UNAFFORDABLE);
            for penalty in [OverlapPenalty::Prohibitive, OverlapPenalty::Each(3)] {
                let total = |index: usize| {
                    let shared = sets[index].iter().zip(&faces).map(|(a, b)| (a & b).count_ones());
                    match (penalty, shared.sum::<u32>() as i32) {
                        (OverlapPenalty::Prohibitive, 1..) => UNAFFORDABLE,
                        (_, shared) => costs[index] + 3 * shared,
                    }
                };
                let within = (0..count).filter(|&index| total(index) <= budget);
                let expected: Vec<_> = within.map(|index| index as u32).collect();
                for simd in Simd::available() {
                    let sieve = Sieve { simd, faces: &faces, penalty };
                    let choices = Choices { sets: &matrix, costs: &costs, first };
                    let mut out = vec![0; costs.len() + LANES];
                    let sieved = sieve.pass(choices, budget, &mut out);
                    assert_eq!(out[..sieved.passed], expected);
                    let least = (0..count).map(total).fold(budget + 1, i32::min);
                    assert_eq!(sieve.least(choices, budget).0, least);
                }
                passed += expected.len();
            }
        }
        assert!(passed > 500, "{passed}");
    }
}
