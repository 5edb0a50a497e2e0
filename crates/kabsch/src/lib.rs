//! Kabsch's rotation and rigid fits, and closest-point refinement.
//! Knows no skulls and no cost: callers bring the surface and the price of a motion.
//!
//! Internal to Calvaria.

mod fit;
mod matching;
mod refine;
#[cfg(test)]
mod tests;

pub use fit::{
    FitError, WeightedPair, rigid_fit, rotation_fit, rotation_from_covariance, weighted_fit,
};
pub use matching::{Match, match_surfaces};
pub use refine::{Freedom, Priced, refine};
