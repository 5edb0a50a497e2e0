//! What the compiler will not make of plain loops: fused products, and lanes as bits.
//!
//! Safety: an intrinsic needs only that the processor has it, and a [`Simd`] is proof of that. Each
//! transmutation is between plain numbers of the same total size.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::{arch::x86_64::*, mem::transmute};

use super::{Extension, Numbers, Row, Simd, WIDTH};

/// The positions of the set bits of each byte.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < table.len() {
        let mut rest = byte;
        while rest != 0 {
            let found = byte.count_ones() - rest.count_ones();
            table[byte][found as usize] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
        }
        byte += 1;
    }
    table
};

/// Gives rows to one intrinsic of AVX-512, or their halves to one of AVX2.
#[cfg(target_arch = "x86_64")]
macro_rules! call {
    (whole $intrinsic:expr, $($row:ident),*) => {
        $intrinsic($(transmute::<Row, __m512>($row)),*)
    };
    (halves $intrinsic:expr, $($row:ident),*) => {
        [
            $intrinsic($(transmute::<Row, [__m256; 2]>($row)[0]),*),
            $intrinsic($(transmute::<Row, [__m256; 2]>($row)[1]),*),
        ]
    };
}

impl Simd<Numbers> {
    /// c + a b, rounded once where the processor can.
    #[inline(always)]
    pub fn plus_product(self, c: Row, a: Row, b: Row) -> Row {
        match self.extension() {
            Extension::Portable => c + a * b,
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2 => unsafe {
                transmute::<[__m256; 2], Row>(call!(halves _mm256_fmadd_ps, a, b, c))
            },
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512 => unsafe {
                transmute::<__m512, Row>(call!(whole _mm512_fmadd_ps, a, b, c))
            },
        }
    }

    /// c − a b, likewise.
    #[inline(always)]
    pub fn minus_product(self, c: Row, a: Row, b: Row) -> Row {
        self.plus_product(c, a * -1.0, b)
    }

    /// A bit for each lane in which a ≤ b.
    #[inline(always)]
    pub fn at_most(self, a: Row, b: Row) -> u16 {
        match self.extension() {
            Extension::Portable => {
                (0..WIDTH).fold(0, |mask, lane| mask | u16::from(a.0[lane] <= b.0[lane]) << lane)
            }
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2 => unsafe {
                let [low, high] = call!(halves _mm256_cmp_ps::<_CMP_LE_OQ>, a, b);
                (_mm256_movemask_ps(low) | _mm256_movemask_ps(high) << 8) as u16
            },
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512 => unsafe { call!(whole _mm512_cmp_ps_mask::<_CMP_LE_OQ>, a, b) },
        }
    }

    /// Writes `first` plus each lane of `mask` to the front of `out`, and anything after that.
    #[inline(always)]
    pub fn list(self, mask: u16, first: u32, out: &mut [u32; WIDTH]) {
        #[cfg(target_arch = "x86_64")]
        if self.extension() == Extension::Avx512 {
            return unsafe {
                let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
                let all = _mm512_add_epi32(lanes, _mm512_set1_epi32(first as i32));
                *out =
                    transmute::<__m512i, [u32; WIDTH]>(_mm512_mask_compress_epi32(all, mask, all));
            };
        }
        let [low, high] = mask.to_le_bytes();
        for (byte, first, at) in [(low, first, 0), (high, first + 8, low.count_ones() as usize)] {
            for (slot, lane) in out[at..at + 8].iter_mut().zip(SET_BITS[usize::from(byte)]) {
                *slot = first + u32::from(lane);
            }
        }
    }
}
