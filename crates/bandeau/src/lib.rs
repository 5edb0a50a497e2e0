//! Reshaping the bandeau, the strip of bone above the eyes, as a curve in the plane: by
//! rearranging pre-cut segments, or by bending it at kerfs. Knows no meshes and no files.
//!
//! Internal to Calvaria.

mod area;
mod bandeau;
mod curve;
mod error;
mod kerfs;
mod picture;
mod rearrange;
#[cfg(test)]
mod tests;

pub use bandeau::{Bandeau, Piece, Scale};
pub use curve::{Curve, Point};
pub use error::BandeauError;
pub use kerfs::{Bending, Kerf, KerfSettings};
pub use rearrange::{Cuts, Placed, RearrangeSettings, Rearrangement};
