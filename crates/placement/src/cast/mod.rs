//! Casts a fixed bundle of rays at one piece under many motions.
//!
//! The rays move into the piece's frame and descend a 16-way tree level by level, in single
//! precision and without branches. That only proposes triangles, with a margin for rounding;
//! double precision decides. So every processor gets the same hits.

mod bundle;
mod kernel;
mod order;
mod tree;
mod view;

pub(crate) use bundle::Bundle;
pub use bundle::Probe;
pub(crate) use kernel::Scratch;
pub(crate) use tree::Tree;
pub(crate) use view::View;

use kernel::Cast;

pub(crate) type Simd = calvaria_system::simd::Simd<calvaria_system::simd::Numbers>;

/// Reports each hit as the probe's index and the distance along it, in no fixed order.
pub(crate) fn cast(
    simd: Simd,
    bundle: &Bundle,
    tree: &Tree,
    view: &View,
    scratch: &mut Scratch,
    found: impl FnMut(usize, f64),
) {
    let cast = Cast { bundle, tree, view };
    simd.run_knowing(
        #[inline(always)]
        |simd| cast.run(simd, scratch, found),
    );
}
