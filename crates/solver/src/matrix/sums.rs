//! The product of a 0-1 matrix and a vector: the inner loop of pricing and of the simplex method.

use super::lookup::{RUN, Tables};
use super::{Lookup, SetMatrix, Strip};
use crate::simd::{Extension, LANES, Simd};

impl SetMatrix {
    /// Sums the values over each set from `first` on, which is a multiple of [`LANES`].
    /// Fills the whole lanes of `out`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn sums(&self, simd: Simd, lookup: &Lookup, first: usize, out: &mut [f32]) {
        out.fill(0.0);
        let runs = lookup.tables.chunks(RUN).zip(lookup.offsets.chunks(RUN));
        for (start, (tables, offsets)) in (0..).step_by(RUN).zip(runs) {
            let offset: i32 = offsets.iter().sum();
            for (block, out) in self.blocks(first).zip(out.as_chunks_mut::<LANES>().0) {
                let strips = &block[start..];
                let sums = match simd.extension() {
                    // SAFETY: a `Simd` exists only for a level that the processor has.
                    #[cfg(target_arch = "x86_64")]
                    Extension::Avx2 => unsafe { x86::avx2(strips, tables) },
                    // SAFETY: likewise.
                    #[cfg(target_arch = "x86_64")]
                    Extension::Avx512 => unsafe { x86::avx512(strips, tables) },
                    _ => portable(strips, tables),
                };
                *out = std::array::from_fn(|lane| {
                    out[lane] + (sums[lane] + offset) as f32 * lookup.unit
                });
                crate::simd::keep_loop();
            }
        }
    }
}

fn portable(strips: &[Strip], tables: &[Tables]) -> [i32; LANES] {
    let mut sums = [0; LANES];
    for (strip, tables) in strips.iter().zip(tables) {
        for (sum, faces) in sums.iter_mut().zip(strip.0) {
            let term = |group: usize| tables.entries[group][(faces >> (4 * group) & 15) as usize];
            *sum += (0..8).map(term).sum::<i32>();
        }
    }
    sums
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{LANES, Strip, Tables};
    use crate::matrix::lookup::{DIGIT, DIGITS};

    // SAFETY, for every transmute below: both sides are plain numbers of the same size.

    /// One permute looks up four faces of sixteen sets.
    #[target_feature(enable = "avx512f")]
    #[inline]
    pub(super) fn avx512(strips: &[Strip], tables: &[Tables]) -> [i32; LANES] {
        let mut sum = _mm512_setzero_si512();
        for (strip, tables) in strips.iter().zip(tables) {
            let faces: __m512i = unsafe { transmute(strip.0) };
            for group in 0..8 {
                let subset = _mm512_srlv_epi32(faces, _mm512_set1_epi32(4 * group as i32));
                let table: __m512i = unsafe { transmute(tables.entries[group]) };
                sum = _mm512_add_epi32(sum, _mm512_permutexvar_epi32(subset, table));
            }
        }
        unsafe { transmute(sum) }
    }

    /// Only bytes can be looked up in a table of sixteen, so the sums are taken digit by digit.
    #[target_feature(enable = "avx2")]
    #[inline]
    pub(super) fn avx2(strips: &[Strip], tables: &[Tables]) -> [i32; LANES] {
        let (zero, nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(15));
        let by_byte = _mm256_broadcastsi128_si256(_mm_setr_epi8(
            0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15,
        ));
        let across = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
        // Two sets share sixteen bits. `odd` sums the upper one's digits, and `both` all bits.
        let (mut both, mut odd) = ([zero; DIGITS], [zero; DIGITS]);
        for (strip, tables) in strips.iter().zip(tables) {
            let halves: [__m256i; 2] = unsafe { transmute(strip.0) };
            let gather =
                |half| _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(half, by_byte), across);
            let (first, second) = (gather(halves[0]), gather(halves[1]));
            // Bytes 0 and 2 of all sixteen sets, and then bytes 1 and 3.
            let columns =
                [_mm256_unpacklo_epi64(first, second), _mm256_unpackhi_epi64(first, second)];
            let digits: &[[__m256i; 4]; DIGITS] = unsafe { transmute(&tables.digits) };
            for (column, bytes) in columns.into_iter().enumerate() {
                let low = _mm256_and_si256(bytes, nibble);
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), nibble);
                for place in 0..DIGITS {
                    let sum = _mm256_add_epi8(
                        _mm256_shuffle_epi8(digits[place][2 * column], low),
                        _mm256_shuffle_epi8(digits[place][2 * column + 1], high),
                    );
                    both[place] = _mm256_add_epi16(both[place], sum);
                    odd[place] = _mm256_add_epi16(odd[place], _mm256_srli_epi16::<8>(sum));
                }
            }
        }
        let mut sums = [zero; 2];
        for place in (0..DIGITS).rev() {
            let even = _mm256_sub_epi16(both[place], _mm256_slli_epi16::<8>(odd[place]));
            let sets =
                [_mm256_unpacklo_epi16(even, odd[place]), _mm256_unpackhi_epi16(even, odd[place])];
            for (sum, sets) in sums.iter_mut().zip(sets) {
                let digit = _mm_add_epi16(
                    _mm256_castsi256_si128(sets),
                    _mm256_extracti128_si256::<1>(sets),
                );
                let higher = _mm256_slli_epi32::<{ DIGIT as i32 }>(*sum);
                *sum = _mm256_add_epi32(higher, _mm256_cvtepu16_epi32(digit));
            }
        }
        unsafe { transmute(sums) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits;
    use crate::matrix::round;

    #[test]
    fn every_level_gives_the_same_bits_within_the_stated_error_of_the_plain_sum() {
        let mut random = fastrand::Rng::with_seed(1);
        for (words, centre, spread) in
            [(1, 0.2, 1e3), (4, -0.2, 1e-9), (7, 0.0, 1e20), (70, 255.999_99, 0.0)]
        {
            let mut value = || (centre + (random.f64() - 0.5) * spread) as f32;
            let given: Vec<f32> = (0..64 * words).map(|_| value()).collect();
            let mut values = given.clone();
            round(&mut values);
            let largest = given.iter().fold(0.0, |most: f32, value| most.max(value.abs()));
            assert!(given.iter().zip(&values).all(|(a, b)| (a - b).abs() <= 4e-6 * largest));
            let mut word = || [0, random.u64(..), u64::MAX][random.usize(..3)];
            let mut sets: Vec<Vec<u64>> =
                (0..70).map(|_| (0..words).map(|_| word()).collect()).collect();
            sets[LANES].fill(u64::MAX);
            let mut matrix = SetMatrix::default();
            matrix.reset(words);
            sets.iter().for_each(|set| matrix.push(set));
            let mut lookup = Lookup::new(words);
            let error = lookup.relative_error();
            let mut sums = |simd, values: &[f32]| {
                let mut out = [0.0; 64];
                lookup.fill(simd, values);
                matrix.sums(simd, &lookup, LANES, &mut out);
                out
            };
            let portable = sums(Simd::PORTABLE, &values);
            for (set, sum) in sets[LANES..].iter().zip(portable) {
                let terms = || bits::members(set).map(|face| f64::from(values[face]));
                let (plain, size) = (terms().sum::<f64>(), terms().map(f64::abs).sum::<f64>());
                assert!((f64::from(sum) - plain).abs() <= error * size);
            }
            assert!(Simd::available().into_iter().all(|simd| sums(simd, &given) == portable));
        }
    }
}
