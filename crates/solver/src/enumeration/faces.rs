//! Sets of faces of a size known at compile time, and small whole weights to sum over them.

use std::ops::{BitAnd, BitOr, Not};

use crate::simd::{Extension, Simd, keep_loop};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(align(32))]
pub(super) struct Faces<const WORDS: usize>(pub(super) [u64; WORDS]);

impl<const WORDS: usize> Faces<WORDS> {
    pub(super) const NONE: Self = Self([0; WORDS]);

    pub(super) fn of(members: impl Iterator<Item = usize>) -> Self {
        let mut faces = Self::NONE;
        members.for_each(|face| crate::bits::insert(&mut faces.0, face));
        faces
    }

    #[inline(always)]
    pub(super) fn from_words(words: &[u64]) -> Self {
        Self(std::array::from_fn(|word| words.get(word).copied().unwrap_or(0)))
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }
}

impl<const WORDS: usize> BitAnd for Faces<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl<const WORDS: usize> BitOr for Faces<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl<const WORDS: usize> Not for Faces<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// A byte for each face, stored bit by bit so that a sum is a few population counts.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Weights<const WORDS: usize>([[u64; 8]; WORDS]);

impl<const WORDS: usize> Weights<WORDS> {
    pub(super) fn new(weights: impl Iterator<Item = u8>) -> Self {
        let mut planes = [[0; 8]; WORDS];
        for (face, weight) in weights.enumerate() {
            for (bit, plane) in planes[face / 64].iter_mut().enumerate() {
                *plane |= u64::from(weight >> bit & 1) << (face % 64);
            }
        }
        Self(planes)
    }

    /// These weights on the given faces, and `others` on the given other faces.
    #[inline(always)]
    pub(super) fn on(&self, faces: Faces<WORDS>, others: &Self, other_faces: Faces<WORDS>) -> Self {
        let mut planes = self.0;
        for (word, planes) in planes.iter_mut().enumerate() {
            *planes = std::array::from_fn(|bit| {
                planes[bit] & faces.0[word] | others.0[word][bit] & other_faces.0[word]
            });
        }
        Self(planes)
    }

    /// The sum over a set.
    #[inline(always)]
    pub(super) fn sum(&self, faces: Faces<WORDS>) -> i32 {
        let mut counts = [0; 8];
        for (planes, word) in self.0.iter().zip(faces.0) {
            counts = std::array::from_fn(|bit| {
                counts[bit] + u64::from((planes[bit] & word).count_ones())
            });
        }
        (0..8).map(|bit| counts[bit] << bit).sum::<u64>() as i32
    }

    /// Adds to each entry's charge the sum over the faces where its cover differs from `wanted`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn charge(
        &self,
        simd: Simd,
        wanted: Faces<WORDS>,
        covers: &[Faces<WORDS>],
        entries: &[u32],
        charges: &mut [i32],
    ) {
        #[cfg(target_arch = "x86_64")]
        if simd.extension() == Extension::Avx512 && WORDS <= 4 {
            // SAFETY: a `Simd` exists only for a level that the processor has.
            return unsafe { self.charge_avx512(wanted, covers, entries, charges) };
        }
        #[cfg(target_arch = "x86_64")]
        if simd.extension() == Extension::Avx2 && WORDS == 4 {
            // SAFETY: likewise.
            return unsafe { self.charge_avx2(wanted, covers, entries, charges) };
        }
        for (charge, &entry) in charges.iter_mut().zip(entries) {
            let cover = covers[entry as usize];
            *charge += self.sum(Faces(std::array::from_fn(|word| cover.0[word] ^ wanted.0[word])));
            keep_loop();
        }
    }

    /// Counts by bytes, with each plane's weight in its table: for exactly 256 faces.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[allow(unsafe_code)]
    #[inline]
    fn charge_avx2(
        &self,
        wanted: Faces<WORDS>,
        covers: &[Faces<WORDS>],
        entries: &[u32],
        charges: &mut [i32],
    ) {
        use std::arch::x86_64::*;
        let (zero, nibble) = (_mm256_setzero_si256(), _mm256_set1_epi8(15));
        let load = |word: &dyn Fn(usize) -> u64| {
            _mm256_setr_epi64x(word(0) as i64, word(1) as i64, word(2) as i64, word(3) as i64)
        };
        let split = |faces| {
            [
                _mm256_and_si256(faces, nibble),
                _mm256_and_si256(_mm256_srli_epi16::<4>(faces), nibble),
            ]
        };
        let planes: [_; 8] = std::array::from_fn(|bit| split(load(&|word| self.0[word][bit])));
        let ones = _mm256_broadcastsi128_si256(_mm_setr_epi8(
            0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
        ));
        let tables: [_; 4] =
            std::array::from_fn(|bit| _mm256_sll_epi16(ones, _mm_cvtsi32_si128(bit as i32)));
        let wanted = load(&|word| wanted.0[word]);
        for (charge, &entry) in charges.iter_mut().zip(entries) {
            let cover = &covers[entry as usize].0;
            let differing = split(_mm256_xor_si256(load(&|word| cover[word]), wanted));
            let mut digits = [zero; 2];
            for (bit, plane) in planes.iter().enumerate() {
                for half in 0..2 {
                    let faces = _mm256_and_si256(differing[half], plane[half]);
                    let found = _mm256_shuffle_epi8(tables[bit % 4], faces);
                    digits[bit / 4] = _mm256_add_epi8(digits[bit / 4], found);
                }
            }
            let high = _mm256_slli_epi64::<4>(_mm256_sad_epu8(digits[1], zero));
            let sums = _mm256_add_epi64(_mm256_sad_epu8(digits[0], zero), high);
            let sums =
                _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
            *charge += _mm_cvtsi128_si32(_mm_add_epi64(sums, _mm_unpackhi_epi64(sums, sums)));
            keep_loop();
        }
    }

    /// Four entries share each horizontal sum, in fields of sixteen bits: enough for 256 faces.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    #[allow(unsafe_code)]
    #[inline]
    fn charge_avx512(
        &self,
        wanted: Faces<WORDS>,
        covers: &[Faces<WORDS>],
        entries: &[u32],
        charges: &mut [i32],
    ) {
        use std::arch::x86_64::*;
        /// The truth table of (a ^ b) & c.
        const DIFFERS_ON: i32 = 0b0010_1000;
        // SAFETY: both sides are plain numbers of the same size.
        let planes =
            self.0.map(|planes| unsafe { std::mem::transmute::<[u64; 8], __m512i>(planes) });
        let wanted = wanted.0.map(|word| _mm512_set1_epi64(word as i64));
        let counts = |entry: u32| {
            let (cover, mut counts) = (&covers[entry as usize].0, _mm512_setzero_si512());
            for word in 0..WORDS {
                let differing = _mm512_ternarylogic_epi64::<DIFFERS_ON>(
                    _mm512_set1_epi64(cover[word] as i64),
                    wanted[word],
                    planes[word],
                );
                counts = _mm512_add_epi64(counts, _mm512_popcnt_epi64(differing));
            }
            counts
        };
        let total = |counts| {
            _mm512_reduce_add_epi64(_mm512_sllv_epi64(
                counts,
                _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7),
            )) as u64
        };
        let ((fours, rest), (charges, other_charges)) =
            (entries.as_chunks::<4>(), charges.as_chunks_mut::<4>());
        for (&[a, b, c, d], charges) in fours.iter().zip(charges) {
            let low = _mm512_or_si512(counts(a), _mm512_slli_epi64::<16>(counts(b)));
            let high = _mm512_or_si512(
                _mm512_slli_epi64::<32>(counts(c)),
                _mm512_slli_epi64::<48>(counts(d)),
            );
            let sums = total(_mm512_or_si512(low, high));
            *charges = std::array::from_fn(|field| {
                charges[field] + i32::from((sums >> (16 * field)) as u16)
            });
            keep_loop();
        }
        for (&entry, charge) in rest.iter().zip(other_charges) {
            *charge += total(counts(entry)) as i32;
            keep_loop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_charges_the_plain_sum() {
        let mut random = fastrand::Rng::with_seed(0);
        for least in [0, 255] {
            let weights: Vec<_> = (0..256).map(|_| random.u8(least..)).collect();
            let mut covers: Vec<_> =
                (0..11).map(|_| Faces([(); 4].map(|()| random.u64(..)))).collect();
            let wanted = covers[0];
            covers[1] = !wanted;
            let plain = |cover: &Faces<4>| {
                let differing = *cover & !wanted | wanted & !*cover;
                7 + crate::bits::members(&differing.0).map(|f| i32::from(weights[f])).sum::<i32>()
            };
            for simd in Simd::available() {
                let (entries, mut charges): (Vec<_>, _) = ((0..11).collect(), [7; 11]);
                let table = Weights::new(weights.iter().copied());
                table.charge(simd, wanted, &covers, &entries, &mut charges);
                assert_eq!(charges[..], covers.iter().map(plain).collect::<Vec<_>>());
            }
        }
    }
}
