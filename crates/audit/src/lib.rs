//! What a plan does to the bone, measured at full resolution.
//! Knows no integer program and no files. Lengths are mm, and the rim lies in the plane z = 0.
//!
//! Internal to Calvaria.

mod advancement;
mod bone;
mod edge;
mod envelope;
mod fixed;
mod gap;
mod head;
mod joins;
mod measures;
mod outline;
mod samples;
mod sawing;
mod sawn;
mod strain;
mod symmetry;
mod target;
#[cfg(test)]
mod tests;

pub use advancement::{Advancement, Brow};
pub use bone::{Bent, Bone};
pub use edge::EdgePoint;
pub use envelope::Envelope;
pub use fixed::FixedBone;
pub use gap::{Disc, Gaps};
pub use head::HeadMeasures;
pub use joins::{Across, BESIDE, Joins, Owner, Step};
pub use measures::{Audit, Goal};
pub use outline::Borders;
pub use sawing::Sawability;
pub use sawn::{Allowance, SawLine, Sawn};
pub use strain::{Bending, KERF_WIDTH};
pub use target::{Clash, Surgery, Target};
