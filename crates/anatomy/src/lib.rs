//! Head frame, vault, regions, measurements, synthetic skulls and libraries of normal ones.
//! Knows no cuts and no solver, and only [`intake`] knows files.
//!
//! A [`Scan`] of any quality gives a clean [`Vault`]. The patient's vault gives [`Regions`], and
//! a normal one the [`Ideal`]. All of these are in the head frame: millimetres, x to the right,
//! y to the front, z up, and the origin in the middle of the base plane z = 0.
//!
//! Internal to Calvaria.

mod advance;
mod aim;
mod brow;
mod dome;
mod error;
mod finding;
mod ideal;
pub mod intake;
mod library;
mod operate;
mod outline;
mod regions;
mod scaling;
mod scan;
mod synthetic;
#[cfg(test)]
mod tests;
mod vault;

pub use advance::Advance;
pub use brow::{BANDEAU_HEIGHT, FrontoOrbital, Lowered};
pub use error::{AnatomyError, NameError};
pub use finding::{Doubt, Finding, Hole, Level};
pub use ideal::Ideal;
pub use library::{Departure, HeadShape, IdealShape, Library, Outlier, OwnScores};
pub use operate::Operate;
pub use regions::{Region, Regions, SINUS_WIDTH};
pub use scaling::Scaling;
pub use scan::{BASE_OFFSET, Landmarks, Scan, Sighting};
pub use synthetic::{Condition, Sex, Synthetic};
pub use vault::{Measurements, Vault};
