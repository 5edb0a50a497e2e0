//! Vector instructions chosen at run time, so that one binary runs everywhere.

mod fused;
mod lanes;

use std::marker::PhantomData;

pub use lanes::{Row, Rows, WIDTH, single};

/// What a kernel asks of AVX-512.
pub trait Work: Copy {
    /// Whether it counts the bits of whole vectors, which the first such processors cannot.
    const COUNTS_BITS: bool;
}

/// Work on floating-point numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {}

/// Work on sets of bits as well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitSets {}

impl Work for Numbers {
    const COUNTS_BITS: bool = false;
}

impl Work for BitSets {
    const COUNTS_BITS: bool = true;
}

/// A set of instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    /// Those that every processor has.
    Portable,
    /// AVX2, FMA, BMI1 and POPCNT.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// Those, AVX-512 F and VL, and for [`BitSets`] VPOPCNTDQ.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A level that this processor has. Only this crate can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd<W = Numbers>(Extension, PhantomData<W>);

impl<W: Work> Simd<W> {
    /// No vector instructions but those that every processor has.
    pub const PORTABLE: Self = Self(Extension::Portable, PhantomData);

    /// The levels that can run here, widest last.
    pub fn available() -> Vec<Self> {
        let mut levels = vec![Self::PORTABLE];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
        {
            levels.push(Self(Extension::Avx2, PhantomData));
            if is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512vl")
                && (!W::COUNTS_BITS || is_x86_feature_detected!("avx512vpopcntdq"))
            {
                levels.push(Self(Extension::Avx512, PhantomData));
            }
        }
        levels
    }

    /// The widest level that can run here.
    pub fn widest() -> Self {
        Self::available().pop().unwrap_or(Self::PORTABLE)
    }

    /// Which level this is.
    #[inline(always)]
    pub fn extension(self) -> Extension {
        self.0
    }

    /// Runs `body`, compiled for this level. It and its hot callees must be `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce() -> R) -> R {
        self.run_knowing(
            #[inline(always)]
            |_| body(),
        )
    }

    /// As [`Self::run`]. Each copy of `body` gets its level as a constant, so a match on it is free.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn run_knowing<R>(self, body: impl FnOnce(Self) -> R) -> R {
        match self.0 {
            Extension::Portable => body(Self::PORTABLE),
            // SAFETY: `available` has detected the level's features.
            #[cfg(target_arch = "x86_64")]
            Extension::Avx2 => unsafe { x86::avx2(body) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            Extension::Avx512 => unsafe {
                if W::COUNTS_BITS { x86::avx512_with_bit_counts(body) } else { x86::avx512(body) }
            },
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Extension, PhantomData, Simd};

    #[target_feature(enable = "avx2,fma,bmi1,popcnt")]
    pub(super) fn avx2<W, R>(body: impl FnOnce(Simd<W>) -> R) -> R {
        body(Simd(Extension::Avx2, PhantomData))
    }

    #[target_feature(enable = "avx512f,avx512vl,bmi1,popcnt")]
    pub(super) fn avx512<W, R>(body: impl FnOnce(Simd<W>) -> R) -> R {
        body(Simd(Extension::Avx512, PhantomData))
    }

    #[target_feature(enable = "avx512f,avx512vl,avx512vpopcntdq,bmi1,popcnt")]
    pub(super) fn avx512_with_bit_counts<W, R>(body: impl FnOnce(Simd<W>) -> R) -> R {
        body(Simd(Extension::Avx512, PhantomData))
    }
}
