//! What a plan does to the bone, measured at full resolution.
//! Knows no integer program and no files. Lengths are mm, and the rim lies in the plane z = 0.
//!
//! Internal to Calvaria.

mod gap;
mod measures;
mod samples;
mod target;
#[cfg(test)]
mod tests;

pub use measures::{Audit, Goal};
pub use target::{Bone, Surgery, Target};
