//! A library of normal vaults: their mean, how they vary, and how far another is from them.

mod components;
mod model;
mod nearest;
mod outliers;
mod shape;
#[cfg(test)]
mod tests;
mod variation;

pub use model::{Departure, Library, OwnScores};
pub use nearest::IdealShape;
pub use outliers::Outlier;
pub use shape::HeadShape;
