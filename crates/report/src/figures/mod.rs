//! One kind of plot a file.

pub(crate) mod comparison;
pub(crate) mod convergence;
pub(crate) mod curves;
pub(crate) mod distance;
mod marks;
pub(crate) mod objective;
pub(crate) mod overview;
pub(crate) mod pieces;
pub(crate) mod profile;
pub(crate) mod ratios;
pub(crate) mod run_time;
pub(crate) mod severity;
pub(crate) mod shape_score;
pub(crate) mod steps;
mod strips;
