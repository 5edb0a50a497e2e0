//! The solver's vector instructions, and small loops that are written for them.
//! Every level does the same arithmetic in the same order, and so gives the same bits.

pub(crate) use calvaria_system::simd::Extension;

use crate::Instructions;

pub(crate) type Simd = calvaria_system::simd::Simd<calvaria_system::simd::BitSets>;

/// Values that the wide loops handle side by side.
pub(crate) const LANES: usize = 16;

impl Instructions {
    pub(crate) fn simd(self) -> Simd {
        match self {
            Self::Widest => Simd::widest(),
            Self::Portable => Simd::PORTABLE,
        }
    }
}

/// Whether a level looks sums up byte by byte, for want of a wider table.
#[inline(always)]
pub(crate) fn shuffles_bytes(simd: Simd) -> bool {
    match simd.extension() {
        #[cfg(target_arch = "x86_64")]
        Extension::Avx2 => true,
        _ => false,
    }
}

/// The least value, or infinity. Written in lanes, which the compiler will not do for floats.
#[inline(always)]
pub(crate) fn minimum(values: &[f32]) -> f32 {
    let lesser = |a: f32, b: f32| if b < a { b } else { a };
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut least = rest.iter().copied().fold(f32::INFINITY, lesser);
    if let Some((&first, others)) = chunks.split_first() {
        let mut lanes = first;
        for chunk in others {
            lanes = std::array::from_fn(|lane| lesser(lanes[lane], chunk[lane]));
        }
        let half: [f32; 8] = std::array::from_fn(|lane| lesser(lanes[lane], lanes[lane + 8]));
        let quarter: [f32; 4] = std::array::from_fn(|lane| lesser(half[lane], half[lane + 4]));
        least = quarter.into_iter().fold(least, lesser);
    }
    least
}

/// The first least value and its index, unless all are infinite.
#[inline(always)]
pub(crate) fn least(values: &[f32]) -> Option<(usize, f32)> {
    let least = Some(minimum(values)).filter(|&least| least < f32::INFINITY)?;
    let (chunks, _) = values.as_chunks::<LANES>();
    let found = |chunk: &[f32; LANES]| chunk.iter().fold(false, |any, &v| any | (v == least));
    let start = chunks.iter().position(found).unwrap_or(chunks.len()) * LANES;
    Some((start + values[start..].iter().position(|&value| value == least)?, least))
}

/// The scalar product of two vectors, one of them given eight entries at a time.
#[inline(always)]
pub(crate) fn dot<'a>(a: impl Iterator<Item = &'a [f64; 8]>, b: &[f64]) -> f64 {
    let mut lanes = [0.0; 8];
    for (a, b) in a.zip(b.as_chunks::<8>().0) {
        lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
    }
    let half: [f64; 4] = std::array::from_fn(|lane| lanes[lane] + lanes[lane + 4]);
    (half[0] + half[2]) + (half[1] + half[3])
}

/// Marks a loop whose body is already one vector wide. It costs no instruction, and keeps the
/// compiler from vectorising across the iterations as well, which it does with slow gathers.
#[inline(always)]
pub(crate) fn keep_loop() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}

/// Asks for the first of these values to be brought into the cache.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub(crate) fn prefetch<T>(values: &[T]) {
    // SAFETY: a prefetch reads nothing, and every x86-64 processor has it.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
            values.as_ptr().cast(),
        );
    }
}
