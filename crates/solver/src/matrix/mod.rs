//! The product of a 0-1 matrix and a vector: the inner loop of pricing and of the simplex method.
//!
//! Each four faces have a table of the sixteen sums of their values: the method of the Four
//! Russians (Arlazarov et al. 1970). The sets are stored sixteen abreast, so one permute
//! instruction looks up four faces of sixteen sets.

mod sieve;

pub(crate) use sieve::OverlapPenalty;

use crate::simd::{LANES, Level, Simd, keep_loop};

/// Thirty-two faces of each of sixteen sets.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Strip([u32; LANES]);

/// The subset sums for the eight groups of four faces in a strip.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct StripSums([[f32; 16]; 8]);

/// A value for each face, ready to be summed over sets.
#[derive(Clone)]
pub(crate) struct Lookup(Vec<StripSums>);

impl Lookup {
    pub(crate) fn new(words: usize) -> Self {
        Self(vec![StripSums::default(); 2 * words])
    }

    /// `values` has one entry for each bit of the sets.
    #[inline(always)]
    pub(crate) fn fill(&mut self, values: &[f32]) {
        let bit =
            |bit: usize| -> [f32; 16] { std::array::from_fn(|subset| (subset >> bit & 1) as f32) };
        let bits = [bit(0), bit(1), bit(2), bit(3)];
        let tables = self.0.iter_mut().flat_map(|strip| &mut strip.0);
        for (table, [a, b, c, d]) in tables.zip(values.as_chunks::<4>().0) {
            *table = std::array::from_fn(|i| {
                (bits[0][i] * a + bits[1][i] * b) + (bits[2][i] * c + bits[3][i] * d)
            });
            keep_loop();
        }
    }

    /// A sum, less a cost, errs by at most this share of the absolute values that went into it:
    /// one rounding for the conversion, two in a table, three in a strip, and one for each strip.
    pub(crate) fn relative_error(&self) -> f64 {
        (self.0.len() + 8) as f64 * f64::from(f32::EPSILON) / 2.0
    }
}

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

    /// Sums the values over each set from `first` on, which is a multiple of [`LANES`].
    /// Fills the whole lanes of `out`.
    #[allow(unsafe_code)]
    pub(crate) fn sums(&self, simd: Simd, lookup: &Lookup, first: usize, out: &mut [f32]) {
        let strips = &self.strips[first / LANES * self.width..];
        let out = out.as_chunks_mut().0;
        match simd.level() {
            Level::Portable => portable(strips, &lookup.0, out),
            // SAFETY: a `Simd` exists only for a level that the processor has.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { x86::avx2(strips, &lookup.0, out) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { x86::avx512(strips, &lookup.0, out) },
        }
    }
}

/// Adds eight terms in the one order that all levels share.
macro_rules! sum_of_eight {
    ($add:expr, $term:expr) => {
        $add(
            $add($add($term(0), $term(1)), $add($term(2), $term(3))),
            $add($add($term(4), $term(5)), $add($term(6), $term(7))),
        )
    };
}

fn portable(strips: &[Strip], lookup: &[StripSums], out: &mut [[f32; LANES]]) {
    for (block, out) in strips.chunks_exact(lookup.len()).zip(out) {
        *out = [0.0; LANES];
        for (strip, tables) in block.iter().zip(lookup) {
            for (sum, &faces) in out.iter_mut().zip(&strip.0).filter(|(_, faces)| **faces != 0) {
                let term = |group: usize| tables.0[group][(faces >> (4 * group) & 15) as usize];
                *sum += sum_of_eight!(std::ops::Add::add, term);
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{LANES, Strip, StripSums};

    // SAFETY, for every transmute below: both sides are plain numbers of the same size.

    #[target_feature(enable = "avx512f")]
    pub(super) fn avx512(strips: &[Strip], lookup: &[StripSums], out: &mut [[f32; LANES]]) {
        for (block, out) in strips.chunks_exact(lookup.len()).zip(out) {
            let mut sum = _mm512_setzero_ps();
            for (strip, tables) in block.iter().zip(lookup) {
                let faces: __m512i = unsafe { transmute(strip.0) };
                let term = |group: usize| {
                    let subset = _mm512_srlv_epi32(faces, _mm512_set1_epi32(4 * group as i32));
                    _mm512_permutexvar_ps(subset, unsafe {
                        transmute::<[f32; 16], __m512>(tables.0[group])
                    })
                };
                sum = _mm512_add_ps(sum, sum_of_eight!(_mm512_add_ps, term));
            }
            *out = unsafe { transmute::<__m512, [f32; LANES]>(sum) };
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn avx2(strips: &[Strip], lookup: &[StripSums], out: &mut [[f32; LANES]]) {
        for (block, out) in strips.chunks_exact(lookup.len()).zip(out) {
            let mut sums = [_mm256_setzero_ps(); 2];
            for (strip, tables) in block.iter().zip(lookup) {
                let halves: [__m256i; 2] = unsafe { transmute(strip.0) };
                for (sum, faces) in sums.iter_mut().zip(halves) {
                    let term = |group: usize| {
                        let [low, high]: [__m256; 2] = unsafe { transmute(tables.0[group]) };
                        let subset = _mm256_srlv_epi32(faces, _mm256_set1_epi32(4 * group as i32));
                        // A permute reads three bits; the fourth, moved to the sign, picks the half.
                        let fourth = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(subset));
                        _mm256_blendv_ps(
                            _mm256_permutevar8x32_ps(low, subset),
                            _mm256_permutevar8x32_ps(high, subset),
                            fourth,
                        )
                    };
                    *sum = _mm256_add_ps(*sum, sum_of_eight!(_mm256_add_ps, term));
                }
            }
            *out = unsafe { transmute::<[__m256; 2], [f32; LANES]>(sums) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits;

    #[test]
    fn every_level_gives_the_same_bits_within_the_stated_error_of_the_plain_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        for words in [1, 4, 7] {
            let values: Vec<f64> = (0..64 * words).map(|_| (random.f64() - 0.3) * 1e3).collect();
            let mut lookup = Lookup::new(words);
            lookup.fill(&values.iter().map(|&value| value as f32).collect::<Vec<_>>());
            let mut word = || if random.bool() { random.u64(..) } else { 0 };
            let sets: Vec<Vec<u64>> =
                (0..70).map(|_| (0..words).map(|_| word()).collect()).collect();
            let mut matrix = SetMatrix::default();
            matrix.reset(words);
            sets.iter().for_each(|set| matrix.push(set));
            let sums = |simd| {
                let mut out = [0.0; 64];
                matrix.sums(simd, &lookup, LANES, &mut out);
                out
            };
            for (set, sum) in sets[LANES..].iter().zip(sums(Simd::PORTABLE)) {
                let plain: f64 = bits::members(set).map(|face| values[face]).sum();
                let size: f64 = bits::members(set).map(|face| values[face].abs()).sum();
                assert!((f64::from(sum) - plain).abs() <= lookup.relative_error() * size);
            }
            assert!(Simd::available().into_iter().all(|simd| sums(simd) == sums(Simd::PORTABLE)));
        }
    }
}
