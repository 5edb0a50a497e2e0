//! Pictures of meshes, drawn without a GPU.
//!
//! Fill a [`Scene`], put views of it on a [`Sheet`], and take its PNG bytes. Drawing uses only
//! arithmetic and square roots, which every machine rounds alike. This crate must not know what
//! a plan is, and touches no files.

mod canvas;
mod colour;
mod encode;
mod legend;
mod panel;
mod raster;
mod scene;
mod sheet;
#[cfg(test)]
mod tests;
pub mod text;
mod view;

pub use colour::{Colour, ColourScale};
pub use encode::encode_png;
pub use scene::Scene;
pub use sheet::Sheet;
pub use view::View;
