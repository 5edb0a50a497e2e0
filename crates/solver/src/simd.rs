//! Vector instructions chosen at run time, so that one binary runs everywhere.
//! Every level does the same arithmetic in the same order, and so gives the same bits.

/// Values that the wide loops handle side by side.
pub(crate) const LANES: usize = 16;

/// A set of instructions that this processor has. Only this module can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Simd(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Simd {
    pub(crate) const PORTABLE: Self = Self(Level::Portable);

    /// The levels that can run here, widest last.
    pub(crate) fn available() -> Vec<Self> {
        let mut levels = vec![Self::PORTABLE];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
        {
            levels.push(Self(Level::Avx2));
            if is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512vpopcntdq")
            {
                levels.push(Self(Level::Avx512));
            }
        }
        levels
    }

    pub(crate) fn of(instructions: crate::Instructions) -> Self {
        match instructions {
            crate::Instructions::Widest => Self::available().pop().unwrap_or(Self::PORTABLE),
            crate::Instructions::Portable => Self::PORTABLE,
        }
    }

    pub(crate) fn level(self) -> Level {
        self.0
    }

    /// Whether the level looks sums up byte by byte, for want of a wider table.
    pub(crate) fn shuffles_bytes(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        return self.0 == Level::Avx2;
        #[cfg(not(target_arch = "x86_64"))]
        false
    }

    /// Runs `body`, compiled for this level. It and its hot callees must be `#[inline(always)]`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn run<R>(self, body: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,bmi1,popcnt")]
        fn avx2<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx512f,avx512vl,avx512vpopcntdq,bmi1,popcnt")]
        fn avx512<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        match self.0 {
            Level::Portable => body(),
            // SAFETY: `available` has detected the level's features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2(body) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512(body) },
        }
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
