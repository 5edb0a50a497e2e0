//! What the machine provides: its clock, its memory, its processes and its vector instructions.
//!
//! Internal to Calvaria.

pub mod clock;
pub mod memory;
pub mod process;
pub mod simd;
