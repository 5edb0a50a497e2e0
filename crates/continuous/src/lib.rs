//! Moves cuts and rigid motions together to lower the true mean distance, within limits that hold
//! on the full meshes. Knows no files, no anatomy and no placement table.
//!
//! [`solve`] searches a smooth model of the audit. [`Problem::check`] then carves the exact pieces
//! and audits them, and only that decides whether a [`Design`] is a plan.
//!
//! Internal to Calvaria.

mod carve;
mod check;
mod descent;
mod design;
mod finish;
mod limits;
mod model;
mod moves;
mod population;
mod problem;
mod request;
mod search;
pub mod slide;
#[cfg(test)]
mod tests;

pub use carve::Carving;
pub use check::Checked;
pub use design::{Cut, Design, Placement};
pub use limits::{Breach, Limit, Limits, MOST_CUTS, SMALLEST_PIECE};
pub use problem::Problem;
pub use request::{Monitor, Options, Outcome, Progress};
pub use search::solve;
