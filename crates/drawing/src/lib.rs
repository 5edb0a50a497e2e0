//! The palette of every picture and figure, and a small SVG writer.
//!
//! Internal to Calvaria.

pub mod palette;
