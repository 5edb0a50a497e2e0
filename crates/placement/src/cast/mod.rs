//! Casts a fixed bundle of rays at one piece under many motions.
//!
//! The rays move into the piece's frame and descend a 16-way tree level by level, in single
//! precision and without branches. That only proposes triangles, with a margin for rounding;
//! double precision decides. So every processor gets the same hits.

mod bundle;
mod kernel;
mod lanes;
mod order;
mod tree;
mod view;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use bundle::Bundle;
pub use bundle::Probe;
pub(crate) use kernel::Scratch;
pub(crate) use tree::Tree;
pub(crate) use view::View;

use kernel::Cast;

/// The vector instructions to use.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Instructions {
    /// Those that this processor has, the fastest last.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let all = [
            Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ];
        all.into_iter().flatten()
    }

    pub(crate) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// Reports each hit as the probe's index and the distance along it, in no fixed order.
    pub(crate) fn cast(
        self,
        bundle: &Bundle,
        tree: &Tree,
        view: &View,
        scratch: &mut Scratch,
        found: impl FnMut(usize, f64),
    ) {
        let cast = Cast { bundle, tree, view };
        match self {
            Self::Portable => cast.run(lanes::Portable, scratch, found),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(lanes) => lanes.run(cast, scratch, found),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(lanes) => lanes.run(cast, scratch, found),
        }
    }
}
