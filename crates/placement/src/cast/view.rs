//! The map from the ideal into the frame of a placed piece.

use calvaria_geometry::{Motion, Point, Vector};
use nalgebra::Matrix3;

use super::tree::{ENTRY_BITS, Tree};

/// The ideal as a placed piece sees it.
pub(crate) struct View {
    pub(super) rotation: Matrix3<f64>,
    pub(super) shift: Vector,
    /// The same map for single precision, from the bundle's centre.
    pub(super) rows: [[f32; 4]; 3],
}

impl View {
    /// `placed` takes the tree's frame to the ideal. `None` if single precision cannot serve.
    pub(crate) fn new(placed: &Motion, centre: &Point, tree: &Tree) -> Option<Self> {
        let rotation = placed.rotation.inverse().to_rotation_matrix().into_inner();
        let seen = rotation * (centre.coords - placed.translation.vector);
        let row =
            |i| [rotation[(i, 0)], rotation[(i, 1)], rotation[(i, 2)], seen[i]].map(|x| x as f32);
        let fits = seen.norm_squared() <= tree.range.powi(2) && tree.leaves.len() < 1 << ENTRY_BITS;
        let shift = -(rotation * placed.translation.vector);
        fits.then(|| Self { rotation, shift, rows: [row(0), row(1), row(2)] })
    }
}
