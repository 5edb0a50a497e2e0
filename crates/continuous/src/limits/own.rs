//! Limits that a caller brings.

use calvaria_geometry::Point;

/// A limit of your own, which every point of every placed piece must keep.
///
/// The search steers by it, and a design is a plan only if it holds at every vertex of the pieces.
pub trait OwnLimit: Sync {
    /// What messages call it.
    fn name(&self) -> &str;

    /// How far past the limit a point of bone is, in mm, that was at `from` and is put at `to`.
    /// It is negative within the limit, and should change smoothly. Both are in the head frame.
    fn excess(&self, from: &Point, to: &Point) -> f64;
}
