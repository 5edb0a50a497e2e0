//! Reshaping the bandeau, the strip of bone above the eyes, as a curve in the plane: by
//! rearranging pre-cut segments, or by bending it at kerfs. Knows no meshes and no files.

mod area;
mod curve;
mod error;
mod kerfs;
mod picture;
mod rearrange;
mod strip;
#[cfg(test)]
mod tests;

pub use curve::{Curve, PlanePoint};
pub use error::BandeauError;
pub use kerfs::{Bending, Kerf, KerfSettings};
pub use rearrange::{Cuts, Placed, RearrangeSettings, Rearrangement};
pub use strip::{Bandeau, BandeauPiece};
