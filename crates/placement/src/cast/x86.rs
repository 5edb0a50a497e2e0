//! AVX2 and AVX-512, chosen at run time.
//!
//! Safety: an intrinsic needs only that the processor has it, and only [`super::cast`] makes the
//! values that these methods take as `self`, at their level. Each transmutation is between plain
//! numbers of the same total size.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{Lanes, Row, WIDTH};

#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Avx512;

macro_rules! methods {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            unsafe { $value }
        }
    )*};
}

type Pair = [__m256; 2];

macro_rules! both {
    ($intrinsic:expr, $($pair:ident),*) => {
        [$intrinsic($($pair[0]),*), $intrinsic($($pair[1]),*)]
    };
}

impl Lanes for Avx2 {
    type Pack = Pair;

    methods! {
        splat(value: f32) -> Pair = [_mm256_set1_ps(value); 2];
        load(row: &Row) -> Pair = transmute::<Row, Pair>(*row);
        store(pack: Pair) -> Row = transmute::<Pair, Row>(pack);
        mul(a: Pair, b: Pair) -> Pair = both!(_mm256_mul_ps, a, b);
        div(a: Pair, b: Pair) -> Pair = both!(_mm256_div_ps, a, b);
        min(a: Pair, b: Pair) -> Pair = both!(_mm256_min_ps, a, b);
        max(a: Pair, b: Pair) -> Pair = both!(_mm256_max_ps, a, b);
        abs(a: Pair) -> Pair = {
            let sign = [_mm256_set1_ps(-0.0); 2];
            both!(_mm256_andnot_ps, sign, a)
        };
        plus_product(c: Pair, a: Pair, b: Pair) -> Pair = both!(_mm256_fmadd_ps, a, b, c);
        minus_product(c: Pair, a: Pair, b: Pair) -> Pair = both!(_mm256_fnmadd_ps, a, b, c);
        at_most(a: Pair, b: Pair) -> u16 = {
            let verdicts = both!(_mm256_cmp_ps::<_CMP_LE_OQ>, a, b);
            let [low, high] = both!(_mm256_movemask_ps, verdicts);
            (low | high << 8) as u16
        };
    }
}

impl Lanes for Avx512 {
    type Pack = __m512;

    methods! {
        splat(value: f32) -> __m512 = _mm512_set1_ps(value);
        load(row: &Row) -> __m512 = transmute::<Row, __m512>(*row);
        store(pack: __m512) -> Row = transmute::<__m512, Row>(pack);
        mul(a: __m512, b: __m512) -> __m512 = _mm512_mul_ps(a, b);
        div(a: __m512, b: __m512) -> __m512 = _mm512_div_ps(a, b);
        min(a: __m512, b: __m512) -> __m512 = _mm512_min_ps(a, b);
        max(a: __m512, b: __m512) -> __m512 = _mm512_max_ps(a, b);
        abs(a: __m512) -> __m512 = _mm512_abs_ps(a);
        plus_product(c: __m512, a: __m512, b: __m512) -> __m512 = _mm512_fmadd_ps(a, b, c);
        minus_product(c: __m512, a: __m512, b: __m512) -> __m512 = _mm512_fnmadd_ps(a, b, c);
        at_most(a: __m512, b: __m512) -> u16 = _mm512_cmp_ps_mask::<_CMP_LE_OQ>(a, b);
        list(mask: u16, first: u32, out: &mut [u32; WIDTH]) -> () = {
            let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let all = _mm512_add_epi32(lanes, _mm512_set1_epi32(first as i32));
            *out = transmute::<__m512i, [u32; WIDTH]>(_mm512_mask_compress_epi32(all, mask, all));
        };
    }
}
