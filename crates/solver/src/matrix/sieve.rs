//! The sets that stay within a budget when each face shared with a given set has a penalty.

use super::{SetMatrix, Strip};
use crate::simd::{LANES, Level, Simd};

/// What sharing a face costs.
#[derive(Clone, Copy)]
pub(crate) enum OverlapPenalty {
    Prohibitive,
    Each(i32),
}

impl SetMatrix {
    /// Writes to `out` the index of each set whose cost, plus the penalty for its faces in `faces`,
    /// is at most `budget`, and counts them. Looks at the whole lanes of `costs`; `out` is as long.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn sieve(
        &self,
        simd: Simd,
        faces: &[u64],
        penalty: OverlapPenalty,
        costs: &[i32],
        budget: i32,
        out: &mut [u32],
    ) -> usize {
        let blocks = self.strips.chunks_exact(self.width).zip(costs.as_chunks::<LANES>().0);
        let mut count = 0;
        for (first, (block, costs)) in (0..).step_by(LANES).zip(blocks) {
            let pairs = block.as_chunks::<2>().0;
            let mut passed = match simd.level() {
                // SAFETY: a `Simd` exists only for a level that the processor has.
                #[cfg(target_arch = "x86_64")]
                Level::Avx512 => {
                    count += unsafe {
                        avx512(
                            pairs,
                            faces,
                            penalty,
                            costs,
                            budget,
                            first,
                            &mut out[count..][..LANES],
                        )
                    };
                    continue;
                }
                _ => portable(pairs, faces, penalty, costs, budget),
            };
            while passed != 0 {
                out[count] = first + passed.trailing_zeros();
                count += 1;
                passed &= passed - 1;
            }
        }
        count
    }
}

#[inline(always)]
fn portable(
    pairs: &[[Strip; 2]],
    faces: &[u64],
    penalty: OverlapPenalty,
    costs: &[i32; LANES],
    budget: i32,
) -> u32 {
    let mut shared = [0; LANES];
    for ([low, high], &word) in pairs.iter().zip(faces) {
        let halves = |lane: usize| (low.0[lane] & word as u32, high.0[lane] & (word >> 32) as u32);
        shared = match penalty {
            OverlapPenalty::Prohibitive => {
                std::array::from_fn(|lane| shared[lane] | halves(lane).0 | halves(lane).1)
            }
            OverlapPenalty::Each(_) => std::array::from_fn(|lane| {
                shared[lane] + halves(lane).0.count_ones() + halves(lane).1.count_ones()
            }),
        };
        crate::simd::keep_loop();
    }
    let passes: [bool; LANES] = match penalty {
        OverlapPenalty::Prohibitive => {
            std::array::from_fn(|lane| (shared[lane] == 0) & (costs[lane] <= budget))
        }
        OverlapPenalty::Each(penalty) => {
            std::array::from_fn(|lane| costs[lane] <= budget - penalty * shared[lane] as i32)
        }
    };
    (0..LANES).fold(0, |mask, lane| mask | u32::from(passes[lane]) << lane)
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
