//! The palette of every picture and figure, and a small SVG writer.
//!
//! Internal to Calvaria.

mod markup;
pub mod palette;
mod svg;

pub use markup::escape_markup;
pub use svg::{Svg, Text};
